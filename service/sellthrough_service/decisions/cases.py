"""Reading what a decision depends on."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import Any

from sqlalchemy import Connection, Row, bindparam, select

from sellthrough_service.counts.queries import COUNTS, PRICES
from sellthrough_service.db.schema import decisions
from sellthrough_service.decisions.ledger import Case
from sellthrough_service.decisions.models import Advice, Conditions, Decision
from sellthrough_service.products.queries import SetsInUse, Stored, find
from sellthrough_service.products.times import local
from sellthrough_service.sets.queries import Configured
from sellthrough_service.sets.revisions import read_revision

# Each decision logs the advice that it read, so that it can be made again.
MAX_ADVICE = 100

_c = decisions.c
_ADVICE = (
    select(_c.product, _c.at, _c.price, _c.held_back, _c.decided_in)
    .where(_c.product.in_(bindparam("ids", expanding=True)))
    .order_by(_c.product, _c.at, _c.id)
)
_Given = Row[*tuple[Any, ...]]


class Cases:
    """Of many products as they are now, read with a fixed number of queries."""

    def __init__(
        self, connection: Connection, configured: Configured, found: Mapping[str, Stored]
    ) -> None:
        self.set_of = SetsInUse(connection, configured).of
        versions = {id: product.version for id, product in found.items()}
        self._counts = COUNTS.as_of(connection, versions)
        self._posted = PRICES.as_of(connection, versions)
        self._given: dict[str, list[_Given]] = {id: [] for id in found}
        for row in connection.execute(_ADVICE, {"ids": list(found)}):
            if row.decided_in >= found[row.product].created_in:
                self._given[row.product].append(row)

    def at(self, product: Stored, at: datetime, conditions: Conditions) -> Case:
        revised = self.set_of(product)
        return Case(
            product=product.id,
            product_version=product.version,
            terms=product.terms,
            parameters=revised.parameters,
            parameters_revision=revised.revision,
            counts=self._counts[product.id],
            posted=self._posted[product.id],
            advice=self._advice(product, at),
            at=at,
            conditions=conditions,
        )

    def latest(self, product: Stored) -> Case | None:
        """As of its latest report, if it has a count."""
        if not (counts := self._counts[product.id]):
            return None
        at = max([counts[-1].at, *(price.at for price in self._posted[product.id])])
        return self.at(product, at, Conditions(None, None))

    def _advice(self, product: Stored, at: datetime) -> list[Advice]:
        """Of the decisions between two counts, the first and the last, unless they add nothing.

        The first too, or asking twice would hide advice that may have been followed.
        """
        times = [count.at for count in self._counts[product.id] if count.at <= at]
        review_at = self.set_of(product).parameters.review_at
        calendar = product.terms.calendar()
        given = (row for row in self._given[product.id] if row.at <= at)
        ends: list[_Given] = []
        for _, between in groupby(given, lambda row: bisect_right(times, row.at)):
            first, *others = between
            ends += [first, *others[-1:]]
        # The last three are the one before the latest count and those since, at most.
        older = groupby(ends[:-3], lambda r: (r.price, r.held_back, review_at(calendar.t(r.at))))
        kept: Sequence[_Given] = [next(alike) for _, alike in older] + ends[-3:]
        return [
            Advice(
                at=local(row.at, product.terms.zone),
                price=row.price,
                held_back=row.held_back,
                product_version=row.decided_in,
            )
            for row in kept[-MAX_ADVICE:]
        ]


def latest_case(connection: Connection, configured: Configured, id: str) -> Case | None:
    product = find(connection, id)
    return Cases(connection, configured, {id: product}).latest(product)


def case_of(connection: Connection, decision: Decision) -> Case:
    """As it was when the decision was made, whatever has changed since."""
    id, inputs = decision.product, decision.inputs
    return Case(
        product=id,
        product_version=inputs.product_version,
        terms=inputs.terms,
        parameters=read_revision(connection, inputs.parameters_revision).parameters,
        parameters_revision=inputs.parameters_revision,
        counts=COUNTS.as_of(connection, {id: inputs.product_version})[id],
        posted=PRICES.as_of(connection, {id: inputs.product_version})[id],
        advice=inputs.advice,
        at=decision.at,
        conditions=inputs.conditions,
    )
