"""From a shop's files to what the library's `plan` takes."""

import datetime
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, get_args

import numpy as np

from sellthrough import History, InputError, Notice
from sellthrough.errors import ManyFaultsError
from sellthrough.history import TimeUnit
from sellthrough.planning import Planned, make_plan
from sellthrough.planning.brief import Brief, Planning, RangeRules, SeriesTerms
from sellthrough.planning.valuing import Valued, Valuer
from sellthrough.planning.vat import Vat, missing_vat
from sellthrough_service.files import SalesFile, SalesOptions, read_sales
from sellthrough_service.files.limits import Limits
from sellthrough_service.files.products import Listed
from sellthrough_service.plans.joining import Joined, in_styles, join
from sellthrough_service.plans.season import Clock, SeasonRows

_UNITS = get_args(TimeUnit)
_DAY = datetime.timedelta(days=1)
# Dropping one of these would change what the rows mean.
_NEVER_DROPPED = {"where", "returns"}


class Sources(NamedTuple):
    history: History
    past: History | None
    clock: Clock
    joined: Joined | None = None
    counted: int | None = None
    """The `t` of the product list's stock and prices. By default the end of the rows."""

    @staticmethod
    def of(
        season: SeasonRows,
        past: SeasonRows | None,
        products: list[Listed],
        counted: int | None = None,
    ) -> "Sources":
        joined = join(season, products, counted)
        earlier = in_styles(past, products).on_clock(season.clock).history() if past else None
        return Sources(joined.season.history(), earlier, season.clock, joined, counted)

    @staticmethod
    def of_files(sales: SalesFile, past: SalesFile | None, products: list[Listed]) -> "Sources":
        if not (past or products):
            return Sources(sales.history, None, Clock.of(sales))
        return Sources.of(SeasonRows.of_file(sales), past and SeasonRows.of_file(past), products)

    def planned(
        self,
        planning: Planning,
        valuer: Valuer,
        more: Sequence[Notice] = (),
        held_out: Callable[[list[Valued]], Collection[str]] = lambda _: (),
        spent: Mapping[str, float] | None = None,
    ) -> Planned:
        """`more` are warnings to add."""
        joined = self.joined
        mixed = joined.mixed() if joined else {}

        def left_off(valued: list[Valued]) -> Collection[str]:
            return [*mixed, *held_out([one for one in valued if one.case.series not in mixed])]

        vat = self.vat(planning.rules)
        found = make_plan(self.history, self.past, planning, valuer, left_off, vat, spent)
        added = {
            "warnings": [*found.plan.warnings, *(joined.warnings if joined else ()), *more],
            "refused": found.plan.refused
            + [mixed[one.case.series] for one in found.free if one.case.series in mixed],
        }
        free = [one for one in found.free if one.case.series not in mixed]
        return found._replace(plan=found.plan.model_copy(update=added), free=free)

    def vat(self, rules: RangeRules) -> Vat:
        """Only the product list can show it: a price that was approved may be any."""
        listed = self.joined.products if self.joined else {}
        stated = np.array([_price(listed.get(name, [])) for name in self.history.ids], float)
        at = self.clock.end if self.counted is None else self.counted
        return missing_vat(self.history, stated, rules, at)

    def as_charged(self, rules: RangeRules) -> tuple[SeasonRows, History]:
        """This season's rows with any VAT that they lack, to set beside prices on the shelf."""
        assert self.joined
        season, factors = self.joined.season, self.vat(rules).factors
        if (factors == 1).all():
            return season, self.history
        season = season.repriced(dict(zip(self.history.ids, factors.tolist(), strict=True)))
        return season, season.history()

    def planning(
        self, brief: Brief, horizon: float | None, ends: datetime.datetime | None, **more: Any
    ) -> Planning:
        """`ends` is on the shop's clock face."""
        if ends and horizon:
            raise InputError("gives the horizon too: send one of them", "ends_at")
        if ends and (horizon := self.clock.periods_to(ends, "ends_at")) <= 0:
            detail = f"must be after the last row's period, which ends at {self.clock.ends_at}"
            raise InputError(detail, "ends_at")
        listed = self.joined.products if self.joined else {}
        own = {name: self._terms(listed[name]) for name in self.history.ids if name in listed}
        if not (horizon or any(terms.horizon is not None for terms in own.values())):
            raise InputError(
                "say when selling stops, or give the periods left as the horizon", "ends_at"
            )
        fields = {name: getattr(brief, name) for name in Brief.model_fields}
        return Planning(**fields | more, horizon=horizon, products=own)

    def _terms(self, rows: list[Listed]) -> SeriesTerms:
        last_day = min((row.ends for row in rows if row.ends), default=None)
        ends = last_day and datetime.datetime.fromisoformat(min(last_day, "9000-01-01")) + _DAY
        return SeriesTerms(
            horizon=self.clock.periods_to(ends, "products") if ends else None,
            current_price=_price(rows),
        )


def _price(rows: list[Listed]) -> float | None:
    """Where its SKUs differ, no cut from the lowest is a rise for any."""
    return min((row.price for row in rows if row.price), default=None)


def read_by(
    unit: TimeUnit | None, content: bytes, options: SalesOptions, limits: Limits
) -> SalesFile:
    """In the periods of other rows. Shorter ones are added up, and longer ones refused."""
    if not unit or options.period:
        return read_sales(content, options, as_range=True, limits=limits)
    try:
        file = read_sales(content, options, as_range=True, limits=limits)
    except InputError as error:
        if ("period",) not in [fault.path for fault in error.faults]:
            raise
    else:
        own = file.history.time_unit
        if own in (None, unit):
            return file
        is_assumed = any(one.code == "period_assumed" for one in file.report.warnings)
        if _UNITS.index(own) > _UNITS.index(unit) and not is_assumed:
            detail = f"its rows are {own}s, and this season's are {unit}s: add those up to {own}s"
            raise InputError(detail, "period")
    return read_by(unit, content, options.model_copy(update={"period": unit}), limits)


def read_past(content: bytes, options: SalesOptions, sales: SalesFile, limits: Limits) -> SalesFile:
    """With this season's options, but for those that name columns which it lacks."""
    options = options.model_copy(update={"period": None})
    try:
        return read_by(sales.history.time_unit, content, options, limits)
    except InputError as error:
        absent = [one for one in error.faults if one.detail.startswith("there is no column")]
        if not (lacking := {str(one.path[0]) for one in absent if one.path} - _NEVER_DROPPED):
            raise
    return read_past(content, SalesOptions(**options.model_dump(exclude=lacking)), sales, limits)


@contextmanager
def about(field: str) -> Iterator[None]:
    """A fault of one file among several says which."""
    try:
        yield
    except InputError as error:
        faults = [InputError(str(fault), field) for fault in error.faults]
        raise ManyFaultsError(faults) from None
