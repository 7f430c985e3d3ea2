"""The stored stock counts."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, tzinfo
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, func, insert, or_, select, update

from sellthrough import InputError
from sellthrough.estimation.observations import MAX_OBSERVATIONS
from sellthrough_service.errors import ConflictError, NotFoundError
from sellthrough_service.products.counts import Count, CountRequest, StoredCount
from sellthrough_service.products.times import local
from sellthrough_service.storage.paging import TimePaging, page_by_time
from sellthrough_service.storage.products import Stored, existing, find, find_all, summarise
from sellthrough_service.storage.schema import new_id, observations

_c = observations.c
_IN_USE = _c.product == bindparam("id"), _c.withdrawn_in.is_(None)
_AT = select(observations).where(*_IN_USE, _c.at == bindparam("at"))
_TOTAL = select(func.count()).where(*_IN_USE)
_AS_OF = (
    select(*(_c[name] for name in Count._fields))
    .where(
        _c.product == bindparam("id"),
        _c.recorded_in <= bindparam("version"),
        or_(_c.withdrawn_in.is_(None), _c.withdrawn_in > bindparam("version")),
    )
    .order_by(_c.at)
)


class Added(NamedTuple):
    stored: StoredCount
    is_new: bool


def add_count(connection: Connection, id: str, request: CountRequest) -> Added:
    product = find(connection, id, lock=True)
    added = _add(connection, product, request)
    if added.is_new:
        summarise(connection, product, product.version + 1)
    return added


def add_counts(
    connection: Connection, items: Sequence[tuple[str, CountRequest]]
) -> list[StoredCount | InputError]:
    """One that is refused leaves the others to be stored."""
    found = find_all(connection, (id for id, _ in items), lock=True)
    results: list[StoredCount | InputError] = []
    changed = set()
    for id, request in items:
        try:
            count, is_new = _add(connection, existing(found.get(id), "product"), request)
        except InputError as error:
            results.append(error)
        else:
            results.append(count)
            changed |= {id} if is_new else set()
    for id in changed:
        summarise(connection, found[id], found[id].version + 1)
    return results


def withdraw_count(connection: Connection, id: str, count_id: str) -> StoredCount:
    product = find(connection, id, lock=True)
    this = _c.product == id, _c.id == count_id
    change = update(observations).where(*this, _c.withdrawn_in.is_(None))
    change = change.values(withdrawn_at=datetime.now(UTC), withdrawn_in=product.version + 1)
    if connection.execute(change).rowcount:
        summarise(connection, product, product.version + 1)
    if row := connection.execute(select(observations).where(*this)).mappings().first():
        return stored_count(row, product.terms.zone)
    raise NotFoundError("the product has no count with this id", "observation")


def counts_as_of(connection: Connection, id: str, version: int) -> list[Count]:
    """Those in use at that version of the product, in order of time."""
    return [Count(*row) for row in connection.execute(_AS_OF, {"id": id, "version": version})]


def list_counts(
    connection: Connection, id: str, page: TimePaging, *, withdrawn: bool
) -> tuple[list[StoredCount], str | None]:
    zone = find(connection, id, or_deleted=True).terms.zone
    query = select(observations).where(_c.product == id)
    query = query if withdrawn else query.where(_c.withdrawn_in.is_(None))
    rows, cursor = page_by_time(connection, observations, query, page)
    return [stored_count(row._mapping, zone) for row in rows], cursor


def stored_count(row: Mapping[Any, Any], zone: tzinfo) -> StoredCount:
    return StoredCount.model_validate({**row, "at": local(row["at"], zone)})


def _add(connection: Connection, product: Stored, request: CountRequest) -> Added:
    zone = product.terms.zone
    count = request.count(zone)
    if old := connection.execute(_AT, {"id": product.id, "at": count.at}).mappings().first():
        if count != tuple(old[name] for name in Count._fields):
            detail = f"a different count is stored for this time: withdraw it first ({old['id']})"
            raise ConflictError(detail, "at")
        return Added(stored_count(old, zone), is_new=False)
    if connection.execute(_TOTAL, {"id": product.id}).scalar_one() >= MAX_OBSERVATIONS:
        raise ConflictError(f"a product may have {MAX_OBSERVATIONS:,} counts in use", "at")
    row = count._asdict() | {
        "id": new_id(),
        "product": product.id,
        "recorded_at": datetime.now(UTC),
        "recorded_in": product.version + 1,
        "withdrawn_at": None,
    }
    connection.execute(insert(observations), row)
    return Added(stored_count(row, zone), is_new=True)
