"""The stored stock counts."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, tzinfo
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, func, insert, select, update

from sellthrough import InputError
from sellthrough.errors import attempted
from sellthrough.estimation.observations import MAX_OBSERVATIONS
from sellthrough_service.counts.models import Count, CountRequest, StoredCount
from sellthrough_service.db.paging import TimePaging, page_by_time
from sellthrough_service.db.schema import new_id, observations
from sellthrough_service.errors import ConflictError, NotFoundError
from sellthrough_service.products.queries import Stored, existing, find, find_all, summarise
from sellthrough_service.products.times import local

_c = observations.c
_AMONG = _c.product.in_(bindparam("ids", expanding=True))
_IN_USE = _AMONG, _c.withdrawn_in.is_(None)
_AT = select(observations).where(*_IN_USE, _c.at.in_(bindparam("times", expanding=True)))
_TOTALS = select(_c.product, func.count()).where(*_IN_USE).group_by(_c.product)
_EVER = (
    select(_c.product, _c.recorded_in, _c.withdrawn_in, *(_c[name] for name in Count._fields))
    .where(_AMONG)
    .order_by(_c.product, _c.at)
)


class Added(NamedTuple):
    stored: StoredCount
    is_new: bool


def add_counts(
    connection: Connection, items: Sequence[tuple[str, CountRequest]], field: str
) -> list[Added | InputError]:
    """One that is refused leaves the others to be stored. `field` is where its product is named.

    The number of queries is fixed, since every product stays locked until the last.
    """
    found = find_all(connection, (id for id, _ in items), lock=True)

    def placed(id: str, request: CountRequest) -> tuple[Stored, Count]:
        product = existing(found.get(id), field)
        return product, request.count(product.terms.zone)

    read = [attempted(placed, *item) for item in items]
    additions = _Additions(connection, [one for one in read if isinstance(one, tuple)])
    results = [additions.add(*one) if isinstance(one, tuple) else one for one in read]
    if additions.rows:
        connection.execute(insert(observations), additions.rows)
        summarise(connection, {row["product"] for row in additions.rows}, counts_changed=True)
    return results


def withdraw_count(connection: Connection, id: str, count_id: str) -> StoredCount:
    product = find(connection, id, lock=True)
    this = _c.product == id, _c.id == count_id
    change = update(observations).where(*this, _c.withdrawn_in.is_(None))
    change = change.values(withdrawn_at=datetime.now(UTC), withdrawn_in=product.version + 1)
    if connection.execute(change).rowcount:
        summarise(connection, [id], counts_changed=True)
    if row := connection.execute(select(observations).where(*this)).mappings().first():
        return stored_count(row, product.terms.zone)
    raise NotFoundError("the product has no count with this id", "observation")


def counts_as_of(connection: Connection, versions: Mapping[str, int]) -> dict[str, list[Count]]:
    """For each product, the counts in use at that version of it, in order of time."""
    counts: dict[str, list[Count]] = {id: [] for id in versions}
    for id, recorded_in, withdrawn_in, *fields in connection.execute(
        _EVER, {"ids": list(versions)}
    ):
        if recorded_in <= versions[id] < (withdrawn_in or math.inf):
            counts[id].append(Count(*fields))
    return counts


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


class _Additions:
    """The rows to insert, each checked against those stored and those before it."""

    def __init__(self, connection: Connection, items: Sequence[tuple[Stored, Count]]) -> None:
        keys = {
            "ids": list({product.id for product, _ in items}),
            "times": list({count.at for _, count in items}),
        }
        self._known: dict[tuple[str, datetime], Mapping[Any, Any]] = {
            (row["product"], row["at"]): row for row in connection.execute(_AT, keys).mappings()
        }
        self._totals = Counter(dict(connection.execute(_TOTALS, keys).all()))
        self.rows: list[dict[str, Any]] = []

    def add(self, product: Stored, count: Count) -> Added | InputError:
        if old := self._known.get((product.id, count.at)):
            if count == tuple(old[name] for name in Count._fields):
                return Added(stored_count(old, product.terms.zone), is_new=False)
            detail = f"a different count is stored for this time: withdraw it first ({old['id']})"
            return ConflictError(detail, "at")
        if self._totals[product.id] >= MAX_OBSERVATIONS:
            return ConflictError(f"a product may have {MAX_OBSERVATIONS:,} counts in use", "at")
        self._known[product.id, count.at] = row = count._asdict() | {
            "id": new_id(),
            "product": product.id,
            "recorded_at": datetime.now(UTC),
            "recorded_in": product.version + 1,
            "withdrawn_at": None,
        }
        self._totals[product.id] += 1
        self.rows.append(row)
        return Added(stored_count(row, product.terms.zone), is_new=True)
