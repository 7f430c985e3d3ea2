"""From an upload's body to rows on the plan's calendar."""

import datetime
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from pydantic import ConfigDict, Field

from sellthrough import InputError
from sellthrough.fields import Frozen, NonNegative, Positive
from sellthrough_service.files import FileReport, SalesFile, SalesOptions
from sellthrough_service.files.limits import SERVED
from sellthrough_service.files.products import MAX_PRODUCTS, Listed, once_each
from sellthrough_service.files.times.periods import periods_later
from sellthrough_service.plans.requests import EXAMPLE_ROWS
from sellthrough_service.plans.season import Clock, SeasonRows
from sellthrough_service.plans.sources import read_by
from sellthrough_service.plans.stored.queries import Kept
from sellthrough_service.plans.stored.terms import Kind
from sellthrough_service.studies.requests import HistoryRequest

_LONGEST_NAME = 500
_Text = Annotated[str, Field(strict=True, max_length=200)]
_SALES: dict[str, Any] = {"history": EXAMPLE_ROWS, "time_unit": "week"}


class SalesRequest(HistoryRequest):
    """Rows whose `t` counts from the plan's `starts_at`. Those of a past season have their own."""

    model_config = ConfigDict(json_schema_extra={"examples": [_SALES]})


class ListedProduct(Frozen):
    """A row of a product list. It needs a `sku` or a `style`."""

    sku: _Text = ""
    """As the sales have it."""
    style: _Text = ""
    """The SKUs of one share a price."""
    store: _Text = ""
    """Where its stock is."""
    category: _Text = ""
    """Says which styles are alike."""
    list_price: Positive | None = None
    """The full price."""
    current_price: Positive | None = None
    """The price on the shelf."""
    cost: NonNegative | None = None
    """What a unit cost to buy."""
    stock: NonNegative | None = None
    """Units on hand."""
    ends_at: datetime.date | None = None
    """Its last day of sale."""


class ProductListRequest(Frozen):
    """The whole product list, in place of the one before."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"products": [{"style": "coat", "cost": 30}]}]}
    )

    products: Annotated[
        list[ListedProduct], Field(min_length=1, max_length=MAX_PRODUCTS, fail_fast=True)
    ]
    """A row for each SKU or style, perhaps by store."""

    def rows(self) -> list[Listed]:
        for index, one in enumerate(self.products):
            if not (one.sku or one.style):
                raise InputError("send this or a style", "products", index, "sku")
        named = {"price": "current_price", "ends": "ends_at"}
        rows = (one.model_dump(mode="json", exclude_none=True) for one in self.products)
        fields = [(field, named.get(field, field)) for field in Listed._fields]
        return once_each(
            [
                Listed(**{ours: row[theirs] for ours, theirs in fields if theirs in row})
                for row in rows
            ]
        )


class Read(NamedTuple):
    season: SeasonRows
    options: SalesOptions
    """For the next file."""
    report: FileReport | None = None

    @property
    def omits_zeros(self) -> bool:
        report = self.report
        return bool(
            report
            and (
                report.rows == "lines" or any(one.code == "zeros_added" for one in report.warnings)
            )
        )


def from_rows(request: SalesRequest, kept: Kept, kind: Kind) -> Read:
    history = request.to_history()
    end = round(history.origin) + int(history.members.t.max()) + 1
    season = SeasonRows.of(history, Clock(history.time_unit, end, None))
    return Read(_placed(season, kept, kind), kept.memory.options.get(kind, SalesOptions()))


def from_file(content: bytes, sent: SalesOptions, kept: Kept, kind: Kind) -> Read:
    """What was `sent` outranks what is remembered."""
    clock = kept.memory.clock
    period = clock.unit if clock else kept.terms.time_unit
    remembered = kept.memory.options.get(kind, SalesOptions()).model_dump(exclude_defaults=True)
    if _is_utf8(content):  # A code page would garble it without a fault.
        remembered.pop("encoding", None)
    options = SalesOptions(**remembered | sent.model_dump(exclude_defaults=True))
    zone = options.timezone or (None if kept.terms.timezone == "UTC" else kept.terms.timezone)
    file = read_by(period, content, options.model_copy(update={"timezone": zone}), SERVED)
    currency = kept.terms.currency or kept.memory.currency
    if kind == "sales" and currency and file.report.currency not in (None, currency):
        raise InputError(f"the file is in {file.report.currency}, and the plan in {currency}")
    return Read(_placed(SeasonRows.of_file(file), kept, kind), _pinned(options, file), file.report)


def require_storable(names: Iterable[str]) -> None:
    for name in names:
        if "\0" in name or len(name) > _LONGEST_NAME:
            detail = f"has a NUL or over {_LONGEST_NAME} characters: shorten it"
            raise InputError(f"the name {name[:40]!r} {detail}")


def _is_utf8(content: bytes) -> bool:
    return not content.isascii() and content.decode(errors="ignore").encode() == content


def _pinned(options: SalesOptions, file: SalesFile) -> SalesOptions:
    """With what one week's rows could not show by themselves."""
    report, columns = file.report, file.report.columns
    is_opening = any(one.code == "opening_stock" for one in report.warnings)
    found = {
        "series": tuple(columns.series or ["none"]),
        "member": tuple(columns.member),
        "rows": "lines" if report.rows == "lines" else None,
        "stock_at": "opening" if is_opening else None,
        "date_order": file.date_order if file.date_order != "ymd" else None,
    }
    return SalesOptions.model_validate(
        found | options.model_dump(exclude_defaults=True, exclude={"period"})
    )


def _placed(season: SeasonRows, kept: Kept, kind: Kind) -> SeasonRows:
    require_storable(name for shelf in season.shelves for name in (shelf.series, shelf.category))
    season, clock = season.restatable(), season.clock
    unit = clock.unit or (kept.memory.clock.unit if kept.memory.clock else kept.terms.time_unit)
    if clock.ends_at or kind == "past":
        return replace(season, clock=clock._replace(unit=unit))
    if not (unit and (start := kept.terms.start)):
        raise InputError("the rows have no dates, so the plan needs a starts_at and a time_unit")
    return replace(season, clock=Clock(unit, clock.end, periods_later(start, clock.end, unit)))
