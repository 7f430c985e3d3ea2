"""Storing an upload: whole or not at all, with the body that was sent kept as the record."""

import zlib
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from hashlib import sha256
from typing import NamedTuple

from pydantic import Field
from sqlalchemy import Connection, insert, select

from sellthrough import InputError, Notice
from sellthrough.errors import ManyFaultsError
from sellthrough.fields import Result
from sellthrough_service.db.paging import TimePaging, page_by_time
from sellthrough_service.db.schema import new_id, plan_uploads
from sellthrough_service.engine import Engine
from sellthrough_service.errors import BusyError, ConflictError
from sellthrough_service.files import FileReport, SalesOptions
from sellthrough_service.files.limits import SERVED
from sellthrough_service.files.products import ProductList
from sellthrough_service.files.source import listed
from sellthrough_service.plans.joining import in_styles, join
from sellthrough_service.plans.stored import packing
from sellthrough_service.plans.stored.arrivals import (
    Expected,
    NotArrived,
    not_arrived,
    read_expected,
)
from sellthrough_service.plans.stored.merging import merge
from sellthrough_service.plans.stored.queries import Kept, find_plan, put_rows, read_plan, remember
from sellthrough_service.plans.stored.questions import questions
from sellthrough_service.plans.stored.reading import Read, require_storable
from sellthrough_service.plans.stored.terms import Kind, Memory
from sellthrough_service.studies.routing import MAX_SERIES

MAX_SEASON_ROWS = 2 * SERVED.rows
# A product list may yet put these into fewer styles.
_MOST_SKUS = 20 * MAX_SERIES
_TRIES = 5


class Upload(Result):
    """What an upload brought. A row is one period of one size or store."""

    id: str | None
    """Null if it brought nothing new, and so was not stored."""
    kind: Kind
    at: datetime
    key: str | None
    """The start of the SHA-256 digest of the API key that sent it."""
    rows_added: int
    rows_restated: int
    """Those that replace other figures."""
    not_arrived: list[NotArrived] = Field(default_factory=list)
    """The last review's approved prices that the rows do not show."""
    warnings: list[Notice]
    file: FileReport | None = None


class Stored(NamedTuple):
    """A plan as it was read."""

    kept: Kept
    rows: dict[Kind, bytes]
    expected: Expected


class Taken(NamedTuple):
    """What is to be stored."""

    upload: Upload
    memory: Memory
    rows: bytes | None
    """None if they are as they were."""


async def store(
    engine: Engine, name: str, content: bytes, key: str | None, take: Callable[[Stored], Taken]
) -> Upload:
    """No lock is held while the file is read. If the plan changes meanwhile, it is read again."""
    with engine.histories.place():
        for _ in range(_TRIES):
            stored = await engine.database.read(read_stored, name)
            taken = await engine.histories.run(partial(take, stored))
            upload = taken.upload.model_copy(update={"key": key})
            if taken.rows is None:
                return upload
            upload = upload.model_copy(update={"id": new_id()})
            record = await engine.histories.run(partial(zlib.compress, content, 1))
            if await engine.database.write(
                _keep, stored.kept, taken._replace(upload=upload), record
            ):
                return upload
    raise BusyError("Other uploads to this plan came first. Send the request again shortly.")


def take_sales(stored: Stored, read: Read, kind: Kind, *, is_confirmed: bool) -> Taken:
    memory = stored.kept.memory
    old = packing.unpack_season(stored.rows[kind]) if kind in stored.rows else None
    omits_zeros = kind == "sales" and (memory.omits_zeros or read.omits_zeros)
    merged = merge(old, read.season, omits_zeros=omits_zeros)
    season = merged.season
    if (
        len(season.rows.t) > MAX_SEASON_ROWS
        or len({one.series for one in season.shelves}) > _MOST_SKUS
    ):
        detail = (
            f"a plan may have {MAX_SEASON_ROWS:,} rows of {_MOST_SKUS:,} series: split the range"
        )
        raise InputError(detail)
    learnt: dict[str, object] = {"options": memory.options | {kind: read.options}}
    missed = []
    if kind == "sales":
        if not is_confirmed and (doubts := list(questions(old, merged, read.report))):
            advice = "If the file is right, send it again as confirmed"
            raise ManyFaultsError(
                [ConflictError(f"{one}. {advice}", "confirmed") for one in doubts]
            )
        currency = memory.currency or (read.report and read.report.currency)
        learnt |= {"clock": season.clock, "omits_zeros": omits_zeros, "currency": currency}
        if stored.expected.approved:
            styled = in_styles(season, packing.unpack_products(stored.rows.get("products")))
            missed = not_arrived(styled, stored.expected.awaited(styled))
    upload = Upload(
        id=None,
        kind=kind,
        at=datetime.now(UTC),
        key=None,
        rows_added=merged.added,
        rows_restated=merged.restated,
        not_arrived=missed,
        warnings=[_missed(missed)] if missed else [],
        file=read.report,
    )
    rows = packing.pack_season(season) if merged.has_news else None
    return Taken(upload, memory.model_copy(update=learnt), rows)


def take_products(stored: Stored, products: ProductList, content: bytes) -> Taken:
    require_storable(name for row in products.rows for name in (row.sku, row.style, row.category))
    warnings = list(products.warnings)
    if "sales" in stored.rows:
        warnings += join(packing.unpack_season(stored.rows["sales"]), products.rows).warnings
    old = {row[:3]: row for row in packing.unpack_products(stored.rows.get("products"))}
    upload = Upload(
        id=None,
        kind="products",
        at=datetime.now(UTC),
        key=None,
        rows_added=sum(row[:3] not in old for row in products.rows),
        rows_restated=sum(old.get(row[:3], row) != row for row in products.rows),
        warnings=warnings,
    )
    memory = stored.kept.memory
    # All of it counts, since an export for Shopify is made from its other columns.
    digest = sha256(content).hexdigest()
    options = memory.options | {"products": SalesOptions()}
    learnt = {"options": options, "counted": None, "products_digest": digest}
    is_the_same = digest == memory.products_digest
    return Taken(
        upload,
        memory.model_copy(update=learnt),
        None if is_the_same else packing.pack_products(products.rows),
    )


def list_uploads(
    connection: Connection, name: str, page: TimePaging
) -> tuple[list[Upload], str | None]:
    find_plan(connection, name)
    c = plan_uploads.c
    query = select(c.id, c.at, c.document).where(c.plan == name)
    rows, cursor = page_by_time(connection, plan_uploads, query, page)
    return [Upload.model_validate_json(row.document) for row in rows], cursor


def sent_body(connection: Connection, name: str, /, **wanted: str) -> bytes | None:
    """Of the latest upload with this `id` or `kind`."""
    query = select(plan_uploads.c.content).filter_by(plan=name, **wanted)
    content = connection.scalar(query.order_by(plan_uploads.c.id.desc()).limit(1))
    return content and zlib.decompress(content)


def read_stored(connection: Connection, name: str) -> Stored:
    kept, rows = read_plan(connection, name)
    end = kept.memory.clock.end if kept.memory.clock else 0
    return Stored(kept, rows, read_expected(connection, name, end))


def _keep(connection: Connection, read: Kept, taken: Taken, record: bytes) -> bool:
    if find_plan(connection, read.name, lock=True) != read:
        return False
    upload = taken.upload
    row = {"id": upload.id, "plan": read.name, "kind": upload.kind, "at": upload.at}
    connection.execute(
        insert(plan_uploads), row | {"document": upload.model_dump_json(), "content": record}
    )
    put_rows(connection, read.name, upload.kind, taken.rows or b"")
    remember(connection, read._replace(memory=taken.memory, version=read.version + 1))
    return True


def _missed(missed: list[NotArrived]) -> Notice:
    names = listed([one.series for one in missed])
    return Notice(
        code="price_not_arrived", detail=f"The price approved is not on every shelf of {names}."
    )
