"""From a shop's files to what the library's `plan` takes."""

import datetime
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, get_args

from sellthrough import History, InputError, Notice
from sellthrough.errors import ManyFaultsError
from sellthrough.history import TimeUnit
from sellthrough.planning import Planned, make_plan
from sellthrough.planning.brief import Brief, Planning, SeriesTerms
from sellthrough.planning.valuing import Valued, Valuer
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

    @staticmethod
    def of(
        season: SeasonRows,
        past: SeasonRows | None,
        products: list[Listed],
        counted: int | None = None,
    ) -> "Sources":
        joined = join(season, products, counted)
        earlier = in_styles(past, products).on_clock(season.clock).history() if past else None
        return Sources(joined.season.history(), earlier, season.clock, joined)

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
    ) -> Planned:
        """`more` are warnings to add."""
        found = make_plan(self.history, self.past, planning, valuer, held_out)
        warnings = [*found.plan.warnings, *(self.joined.warnings if self.joined else ()), *more]
        return found._replace(plan=found.plan.model_copy(update={"warnings": warnings}))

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
        # Where its SKUs differ, no cut from the lowest is a rise for any.
        prices = {row.price for row in rows if row.price}
        return SeriesTerms(
            horizon=self.clock.periods_to(ends, "products") if ends else None,
            current_price=min(prices, default=None),
        )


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
