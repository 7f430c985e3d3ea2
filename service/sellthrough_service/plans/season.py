"""A season's rows by shelf, in a form that can be joined with a product list or with more rows."""

import datetime
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple, Self

import numpy as np

from sellthrough import History, InputError
from sellthrough.fields import Array, Mask
from sellthrough.history import TimeUnit
from sellthrough.history.facts import highest, is_charged
from sellthrough.history.groups import Labels
from sellthrough.history.shelves import Shelves
from sellthrough.history.totals import Rows
from sellthrough_service.files import SalesFile
from sellthrough_service.files.times.periods import periods_between


class Shelf(NamedTuple):
    """One member of one series."""

    series: str
    member: str
    skus: tuple[str, ...] = ()
    store: str = ""
    category: str = ""


class Clock(NamedTuple):
    unit: TimeUnit | None
    end: int
    """The `t` at which the last period ends."""
    ends_at: datetime.datetime | None
    """The same on the shop's clock face, if the rows have dates."""

    @staticmethod
    def of(file: SalesFile) -> "Clock":
        ends_at = file.report.ends_at
        return Clock(
            file.history.time_unit,
            file.end,
            datetime.datetime.fromisoformat(ends_at) if ends_at else None,
        )

    def periods_to(self, time: datetime.datetime, field: str) -> float:
        if not (self.ends_at and self.unit):
            raise InputError("needs rows with dates: give the periods left as the horizon", field)
        return periods_between(self.ends_at, time, self.unit)


@dataclass(frozen=True)
class SeasonRows:
    shelves: list[Shelf]
    rows: Rows
    """Their `member` is a position in `shelves`, and their `series` means nothing."""
    facts: Array
    """For each row, its series' list price and cost."""
    features: list[str]
    clock: Clock

    @classmethod
    def of_file(cls, file: SalesFile) -> Self:
        skus, stores = defaultdict(list), {}
        for series, member, sku, store in file.tags:
            skus[series, member].append(sku)
            stores[series, member] = store
        plain = cls.of(file.history, Clock.of(file))
        if not skus:
            return plain
        shelves = [
            one._replace(skus=tuple(skus.get(one[:2], ())), store=stores.get(one[:2], ""))
            for one in plain.shelves
        ]
        return replace(plain, shelves=shelves)

    @classmethod
    def of(cls, history: History, clock: Clock) -> Self:
        rows = history.members
        found = Shelves(rows)
        shelves = [
            Shelf(
                history.ids[series], history.member_names[member], category=history.category[series]
            )
            for series, member in zip(found.series.tolist(), found.member.tolist(), strict=True)
        ]
        facts = np.column_stack((history.list_price, history.cost))[rows.series]
        rows = rows._replace(member=found.of_row, t=rows.t + round(history.origin))
        return cls(shelves, rows, facts, list(history.features), clock)

    def on_clock(self, other: Clock) -> Self:
        """If both have dates."""
        if not (self.clock.ends_at and other.ends_at):
            return self
        end = other.end + round(other.periods_to(self.clock.ends_at, "date"))
        rows = self.rows._replace(t=self.rows.t + end - self.clock.end)
        return replace(self, rows=rows, clock=self.clock._replace(end=end))

    def without(self, shelves: Mask) -> Self:
        if not shelves.any():
            return self
        stays = ~shelves[self.rows.member]
        rows = self.rows.take(stays)
        rows = rows._replace(member=((~shelves).cumsum() - 1)[rows.member])
        kept = list(compress(self.shelves, (~shelves).tolist()))
        return replace(self, shelves=kept, rows=rows, facts=self.facts[stays])

    def series(self) -> Labels:
        """Of each row."""
        names, codes = Labels.of([shelf.series for shelf in self.shelves])
        return Labels(names, codes[self.rows.member])

    def repriced(self, factors: Mapping[str, float]) -> Self:
        """By series. A list price that only the rows gave goes with them."""
        series = self.series()
        each = np.array([factors[name] for name in series.names])
        price, (list_price, cost) = self.rows.price, self.facts.T
        is_own = is_charged(highest(list_price, series), highest(price, series))
        facts = np.column_stack((list_price * np.where(is_own, each, 1)[series.codes], cost))
        return replace(self, rows=self.rows._replace(price=price * each[series.codes]), facts=facts)

    def with_stock(self, stock: Array) -> Self:
        return replace(self, rows=self.rows._replace(stock=stock))

    def restatable(self) -> Self:
        """With a list price only on the dearest rows, so that a slip's goes when it is mended."""
        series = self.series()
        price, (list_price, cost) = self.rows.price, self.facts.T
        top = highest(price, series)[series.codes]
        shown = np.where((price == top) | np.isnan(top), list_price, np.minimum(price, list_price))
        return replace(self, facts=np.column_stack((np.where(shown > 0, shown, np.nan), cost)))

    def history(self) -> History:
        members, categories = (
            Labels.of([getattr(shelf, name) for shelf in self.shelves])
            for name in ("member", "category")
        )
        rows = self.rows
        return History(
            t=rows.t,
            price=rows.price,
            sold=rows.sold,
            stock=rows.stock,
            series=self.series(),
            member=Labels(members.names, members.codes[rows.member]),
            category=Labels(categories.names, categories.codes[rows.member]),
            features=dict(zip(self.features, rows.features.T, strict=True)),
            list_price=self.facts[:, 0],
            cost=self.facts[:, 1],
            time_unit=self.clock.unit,
        )
