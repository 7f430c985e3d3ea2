"""What an upload makes of a plan's rows, and of what the plan remembers."""

from collections.abc import Iterator
from hashlib import sha256

import numpy as np

from sellthrough import InputError, Notice
from sellthrough.errors import ManyFaultsError
from sellthrough.fields import Flag, Frozen
from sellthrough_service.errors import ConflictError
from sellthrough_service.files import SalesOptions
from sellthrough_service.files.limits import SERVED
from sellthrough_service.files.products import Listed, ProductList
from sellthrough_service.files.sales.stock import after_sales, is_opening
from sellthrough_service.files.source import listed
from sellthrough_service.plans.joining import join
from sellthrough_service.plans.season import SeasonRows
from sellthrough_service.plans.sources import Sources
from sellthrough_service.plans.stored import packing
from sellthrough_service.plans.stored.arrivals import NotArrived, not_arrived
from sellthrough_service.plans.stored.merging import Merged, in_place_of, merge
from sellthrough_service.plans.stored.questions import questions
from sellthrough_service.plans.stored.reading import Read, require_storable
from sellthrough_service.plans.stored.state import Stored
from sellthrough_service.plans.stored.terms import Kind, Memory
from sellthrough_service.plans.stored.uploads import Taken, Upload
from sellthrough_service.studies.routing import MAX_SERIES

MAX_SEASON_ROWS = 2 * SERVED.rows
# A product list may yet put these into fewer styles.
_MOST_SKUS = 20 * MAX_SERIES
_OPENING = Notice(
    code="opening_stock",
    detail="The uploads together show that the stock is that before each row's sales, so those "
    "were taken off.",
)
_EARLY = Notice(
    code="list_before_sales",
    detail="It has less stock than the list before it, and no sales have come in between. If "
    "there were any, upload them before you use the prices.",
)


class Sending(Frozen):
    past: Flag = False
    """The rows are of an earlier season."""
    replace: Flag = False
    """Drop all the rows that were uploaded before, of this season or with `past` of that."""
    confirmed: Flag = False
    """Store the rows, however wrong they look."""

    @property
    def kind(self) -> Kind:
        return "past" if self.past else "sales"


def take_sales(stored: Stored, read: Read, sending: Sending) -> Taken:
    memory, kind = stored.kept.memory, sending.kind
    old = packing.unpack_season(stored.rows[kind]) if kind in stored.rows else None
    omits_zeros = not sending.past and (
        read.omits_zeros or (memory.omits_zeros and not sending.replace)
    )
    if old and sending.past and (sending.replace or old.clock.unit != read.season.clock.unit):
        old = None
    if old and sending.replace:
        merged = in_place_of(old, read.season)
    else:
        merged = merge(old, read.season, omits_zeros=omits_zeros)
    season, options, warnings = merged.season, read.options, list(_kept(merged))
    _require_room(season)
    if old and read.report and not options.stock_at and _has_opening_stock(season):
        season = season.with_stock(after_sales(season.rows.stock, season.rows.sold))
        options = options.model_copy(update={"stock_at": "opening"})
        warnings.append(_OPENING)
    learnt: dict[str, object] = {"options": memory.options | {kind: options}}
    missed = []
    if kind == "sales":
        if not sending.confirmed and (doubts := list(questions(old, merged, read.report))):
            advice = "If the file is right, send it again as confirmed"
            raise ManyFaultsError(
                [ConflictError(f"{one}. {advice}", "confirmed") for one in doubts]
            )
        currency = memory.currency or (read.report and read.report.currency)
        counted = _counted(memory, season)
        learnt |= {"clock": season.clock, "omits_zeros": omits_zeros, "currency": currency}
        learnt |= {"counted": counted, "fallen": memory.fallen * (season.clock == memory.clock)}
        missed = _not_arrived(stored, season, counted)
    upload = Upload.of(
        kind,
        rows_added=merged.added,
        rows_restated=merged.restated,
        not_arrived=missed,
        warnings=warnings + ([_missed(missed)] if missed else []),
        file=read.report,
    )
    has_news = merged.has_news or options != memory.options.get(kind)
    rows = packing.pack_season(season) if has_news else None
    return Taken(upload, memory.model_copy(update=learnt), rows)


def take_products(stored: Stored, products: ProductList, content: bytes) -> Taken:
    require_storable(name for row in products.rows for name in (row.sku, row.style, row.category))
    memory, warnings = stored.kept.memory, list(products.warnings)
    if "sales" in stored.rows:
        warnings += join(packing.unpack_season(stored.rows["sales"]), products.rows).warnings
    old = {row[:3]: row for row in packing.unpack_products(stored.rows.get("products"))}
    pairs = [(old.get(row[:3], row), row) for row in products.rows]
    is_for_the_same_review = memory.counted == stored.kept.now
    fallen = sum(_fall(*pair) for pair in pairs) if is_for_the_same_review else 0
    upload = Upload.of(
        "products",
        rows_added=sum(row[:3] not in old for row in products.rows),
        rows_restated=sum(before != row for before, row in pairs),
        warnings=warnings + [_EARLY] * bool(fallen),
    )
    # All of it counts, since an export for Shopify is made from its other columns.
    digest = sha256(content).hexdigest()
    options = memory.options | {"products": SalesOptions()}
    learnt = {"options": options, "counted": None, "fallen": fallen, "products_digest": digest}
    is_the_same = digest == memory.products_digest and all(one == two for one, two in pairs)
    return Taken(
        upload,
        memory.model_copy(update=learnt),
        None if is_the_same else packing.pack_products(products.rows),
    )


def _require_room(season: SeasonRows) -> None:
    series = {one.series for one in season.shelves}
    if len(season.rows.t) > MAX_SEASON_ROWS or len(series) > _MOST_SKUS:
        most = f"{MAX_SEASON_ROWS:,} rows of {_MOST_SKUS:,} series"
        raise InputError(f"a plan may have {most}: split the range")


def _has_opening_stock(season: SeasonRows) -> bool:
    """One period's rows cannot show it."""
    rows = season.rows.take(np.lexsort((season.rows.t, season.rows.member)))
    return is_opening("", rows.stock, rows.sold, rows.member)


def _fall(before: Listed, now: Listed) -> float:
    return 0 if now.stock is None else max((before.stock or 0) - now.stock, 0)


def _counted(memory: Memory, season: SeasonRows) -> int | None:
    """A list that came just ahead of its sales has lost about as much stock as they sold."""
    if memory.counted is None or memory.counted > season.clock.end:
        return None
    sold = np.nansum(season.rows.sold[season.rows.t >= memory.counted])
    return season.clock.end if sold / 2 < memory.fallen < 2 * sold else memory.counted


def _not_arrived(stored: Stored, season: SeasonRows, counted: int | None) -> list[NotArrived]:
    if not stored.expected.approved:
        return []
    if products := packing.unpack_products(stored.rows.get("products")):
        season, _ = Sources.of(season, None, products, counted).as_charged(stored.kept.terms.rules)
    return not_arrived(season, stored.expected.awaited(season))


def _kept(merged: Merged) -> Iterator[Notice]:
    if merged.lacked:
        names = listed(list(dict.fromkeys(" ".join(shelf[:2]) for shelf in merged.lacked)))
        detail = f"It begins with the season, and lacks rows of {names} that were uploaded before"
        yield Notice(code="rows_kept", detail=f"{detail}. To drop those, send it as a replacement.")


def _missed(missed: list[NotArrived]) -> Notice:
    names = listed([one.series for one in missed])
    return Notice(
        code="price_not_arrived", detail=f"The price approved is not on every shelf of {names}."
    )
