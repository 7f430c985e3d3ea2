"""The stored counts and shelf prices. Both are reports, and are kept in the same way."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, tzinfo
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from sqlalchemy import Connection, Table, bindparam, func, insert, select, update

from sellthrough import InputError
from sellthrough.errors import attempted
from sellthrough.state.record import MAX_OBSERVATIONS
from sellthrough_service.counts.models import (
    CountRequest,
    DatedCount,
    DatedPrice,
    ShelfPrice,
    ShelfPriceRequest,
    StoredCount,
)
from sellthrough_service.db.paging import TimePaging, page_by_time
from sellthrough_service.db.schema import new_id, observations, shelf_prices
from sellthrough_service.errors import ConflictError, NotFoundError
from sellthrough_service.products.queries import SetsInUse, Stored, existing, find, find_all
from sellthrough_service.products.summary import summarise
from sellthrough_service.products.times import local, read_time
from sellthrough_service.sets.queries import Configured

Shown = TypeVar("Shown", StoredCount, ShelfPrice)
Dated = TypeVar("Dated", DatedCount, DatedPrice)
Row = Mapping[Any, Any]

_FLAGS = ("promotion", "confirmed")


class Added(NamedTuple, Generic[Shown]):
    stored: Shown
    is_new: bool


class Reports(Generic[Shown, Dated]):
    def __init__(
        self,
        table: Table,
        noun: str,
        shown: type[Shown],
        dated: type[Dated],
        date_means: Literal["start"] | None,
    ) -> None:
        self._table = table
        self._noun = noun
        self._shown: type[Shown] = shown
        self._dated: type[Dated] = dated
        self._date_means = date_means
        c = table.c
        among = c.product.in_(bindparam("ids", expanding=True))
        in_use = among, c.withdrawn_in.is_(None)
        self._at = select(table).where(*in_use, c.at.in_(bindparam("times", expanding=True)))
        self._totals = select(c.product, func.count()).where(*in_use).group_by(c.product)
        lifetime = c.product, c.recorded_in.label("added_in"), c.withdrawn_in
        fields = (c[name] for name in dated._fields)
        self._ever = select(*lifetime, *fields).where(among).order_by(c.product, c.at)

    def add(
        self,
        connection: Connection,
        configured: Configured,
        items: Sequence[tuple[str, CountRequest | ShelfPriceRequest]],
        field: str,
    ) -> list[Added[Shown] | InputError]:
        """One that is refused fails alone. `field` is where its product is named.

        The number of queries is fixed, since every product stays locked until the last.
        """
        found = find_all(connection, (id for id, _ in items), lock=True)
        sets = SetsInUse(connection, configured)

        def placed(id: str, request: CountRequest | ShelfPriceRequest) -> tuple[Stored, Row]:
            product = existing(found.get(id), field)
            at = read_time(request.at, product.terms.zone, "at", date_means=self._date_means)
            # A count is still kept while its product's set is missing from the config.
            revised = attempted(sets.of, product)
            if isinstance(request, CountRequest) and not isinstance(revised, InputError):
                request.require_suits(revised.parameters)
            return product, request.row() | {"at": at}

        read = [attempted(placed, *item) for item in items]
        keys = {
            "ids": list(found),
            "times": list({r[1]["at"] for r in read if isinstance(r, tuple)}),
        }
        stored = connection.execute(self._at, keys).mappings()
        known: dict[tuple[str, datetime], Row] = {(r["product"], r["at"]): r for r in stored}
        totals = Counter(dict(connection.execute(self._totals, keys).all()))
        new: dict[tuple[str, datetime], Row] = {}
        replaced: list[tuple[Stored, str]] = []

        def added(product: Stored, sent: Row) -> Added[Shown]:
            key = product.id, sent["at"]
            if old := known.get(key):
                sent = self._reconciled(old, sent)
                if all(old[name] == value for name, value in sent.items()):
                    return Added(self.show(old, product.terms.zone), is_new=False)
                replaced.append((product, old["id"]))
            elif totals[product.id] >= MAX_OBSERVATIONS:
                detail = f"a product may have {MAX_OBSERVATIONS:,} {self._noun}s in use"
                raise ConflictError(detail, "at")
            totals[product.id] += not old
            known[key] = new[key] = {
                **sent,
                "id": new[key]["id"] if key in new else new_id(),
                "product": product.id,
                "recorded_at": datetime.now(UTC),
                "recorded_in": product.version + 1,
                "withdrawn_at": None,
            }
            return Added(self.show(new[key], product.terms.zone), is_new=True)

        results = [attempted(added, *one) if isinstance(one, tuple) else one for one in read]
        for product, id in replaced:
            self._withdraw(connection, product, id)
        if new:
            connection.execute(insert(self._table), list(new.values()))
            summarise(connection, {id for id, _ in new}, new_version=True)
        return results

    def withdraw(self, connection: Connection, id: str, report_id: str, field: str) -> Shown:
        product = find(connection, id, lock=True)
        if self._withdraw(connection, product, report_id):
            summarise(connection, [id], new_version=True)
        query = select(self._table).filter_by(product=id, id=report_id)
        if row := connection.execute(query).mappings().first():
            return self.show(row, product.terms.zone)
        raise NotFoundError(f"the product has no {self._noun} with this id", field)

    def as_of(self, connection: Connection, versions: Mapping[str, int]) -> dict[str, list[Dated]]:
        """For each product, those in use at that version of it, in order of time."""
        found: dict[str, list[Dated]] = {id: [] for id in versions}
        rows = connection.execute(self._ever, {"ids": list(versions)})
        for id, added_in, withdrawn_in, *fields in rows:
            if added_in <= versions[id] < (withdrawn_in or math.inf):
                found[id].append(self._dated._make(fields))
        return found

    def page(
        self, connection: Connection, id: str, page: TimePaging, *, withdrawn: bool
    ) -> tuple[list[Shown], str | None]:
        zone = find(connection, id, or_deleted=True).terms.zone
        query = select(self._table).filter_by(product=id)
        query = query if withdrawn else query.filter_by(withdrawn_in=None)
        rows, cursor = page_by_time(connection, self._table, query, page)
        return [self.show(row._mapping, zone) for row in rows], cursor

    def show(self, row: Row, zone: tzinfo) -> Shown:
        by_member = row.get("members") or {}
        return self._shown.model_validate({**row, **by_member, "at": local(row["at"], zone)})

    def _reconciled(self, old: Row, sent: Row) -> Row:
        """Sending a count again may add a flag. It removes none, so that a retry undoes nothing."""
        if any(old[name] != value for name, value in sent.items() if name not in _FLAGS):
            detail = f"a different {self._noun} is stored for this time: withdraw it first"
            raise ConflictError(f"{detail} ({old['id']})", "at")
        return {**sent, **{name: True for name in _FLAGS if old.get(name)}}

    def _withdraw(self, connection: Connection, product: Stored, id: str) -> bool:
        change = update(self._table).filter_by(product=product.id, id=id, withdrawn_in=None)
        change = change.values(withdrawn_at=datetime.now(UTC), withdrawn_in=product.version + 1)
        return bool(connection.execute(change).rowcount)


COUNTS = Reports(observations, "count", StoredCount, DatedCount, date_means=None)
PRICES = Reports(shelf_prices, "shelf price", ShelfPrice, DatedPrice, date_means="start")
