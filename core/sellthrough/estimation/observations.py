"""From stock counts, as feeds send them, to periods of sales that an estimator can believe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sellthrough.errors import InputError, Notice
from sellthrough.fields import Frozen, NonNegative, Positive, Signed
from sellthrough.parameters import Parameters
from sellthrough.parameters.span import Span

MAX_OBSERVATIONS = 10_000
# Counts closer than this share of the horizon would turn a rounding error into a leap in g.
_INSTANT = 1e-6
# Sales this many times those expected say that the curve is wrong, not that the level is high.
_ABSURD = 1e9

_DOUBTS = {
    "first_count": "The first count opens the record, so its sold and received were not used",
    "counts_joined": "Counts less than a millionth of the horizon apart were joined with their "
    "neighbour, or left out if they had none",
    "stock_rose": "Stock rose with no received or sold to explain it; left out",
    "returns_exceed_sales": "Net sales were negative; left out",
    "stock_mismatch": "The change in stock differs from sold and received, as after a write-off "
    "or an unreported delivery; sold was used",
    "empty_shelf": "There was no stock, which says nothing about demand; left out",
    "closed": "The seasonality has the shop closed, which says nothing about demand; left out",
    "sold_while_closed": "Stock was sold while the seasonality has the shop closed; left out",
    "curve_mismatch": "The demand curve cannot account for sales at this price, so it is wrong "
    "there; left out",
    "no_demand_at_price": "The curve expects no sales at this price, and there were none; left out",
    "stock_out": "The shelf was empty for part of the time, so demand was at least what was sold",
    "no_sales": "Nothing was sold",
    "fractional_sales": "This set has whole_units, but sales were not a whole number: check their "
    "unit",
    "sensitivity_missing": "The sensitivity was not given, and was taken as 1",
    "sensitivity_unused": "The set has no sensitivity_volatility, so sensitivity was not used",
    "surprising_sales": "Sales were further from the forecast than volatility, sales_noise and "
    "initial_uncertainty allow, and were believed: check them, and those fields",
}


class Observation(Frozen):
    """A stock count, and what happened since the previous one."""

    t: NonNegative
    """When the stock was counted, in time units from the start."""
    s: NonNegative
    """Units counted."""
    price: NonNegative | None = None
    """The price charged since the previous count. Only the first count may omit it."""
    received: NonNegative | None = None
    """Units delivered since the previous count."""
    sold: Signed | None = None
    """Units sold since the previous count, less returns. Trusted over the change in stock."""
    sensitivity: Positive | None = None
    """The multiplier on q2 since the previous count, for a set with `sensitivity_volatility`."""


@dataclass(frozen=True)
class Period:
    """The time between two counts. See `Sales` for the fields."""

    end: float
    span: Span
    expected: float
    sold: float
    censored: bool


@dataclass(frozen=True)
class Record:
    counts: list[Observation]
    """In order of time, each once."""
    periods: list[Period]
    warnings: list[Notice]


def read_record(parameters: Parameters, observations: Sequence[Observation]) -> Record:
    counts = _ordered(observations, parameters.horizon)
    reader = _Reader(parameters)
    if counts[0].sold or counts[0].received:
        reader.doubt("first_count", counts[0].t)
    periods = [reader.period(run) for run in _runs(counts, _INSTANT * parameters.horizon)]
    return Record(counts, periods, reader.warnings())


def doubts(code: str, times: list[float]) -> list[Notice]:
    """One warning for all the counts that raise the same doubt, if there are any."""
    return [Notice(code=code, detail=f"{_DOUBTS[code]}: {_listed(times)}.")] if times else []


def _ordered(observations: Sequence[Observation], horizon: float) -> list[Observation]:
    if not 0 < len(observations) <= MAX_OBSERVATIONS:
        raise InputError(f"send from 1 to {MAX_OBSERVATIONS:,} stock counts", "observations")
    by_time: dict[float, Observation] = {}
    start = min(count.t for count in observations)
    for index, count in enumerate(observations):
        if count.t > horizon:
            raise InputError(f"is after the horizon, {horizon:g}", "observations", index, "t")
        if count.price is None and count.t > start:
            detail = "send the price charged since the previous count"
            raise InputError(detail, "observations", index, "price")
        if by_time.setdefault(count.t, count) != count:
            detail = f"there are two different counts for t = {count.t:g}: send the right one only"
            raise InputError(detail, "observations", index)
    return [by_time[t] for t in sorted(by_time)]


def _runs(counts: list[Observation], instant: float) -> list[list[Observation]]:
    """Consecutive counts, in pairs, except that an instant joins the interval before it."""
    runs: list[list[Observation]] = []
    for before, after in pairwise(counts):
        if runs and min(after.t - before.t, before.t - runs[-1][0].t) < instant:
            runs[-1].append(after)
        else:
            runs.append([before, after])
    return runs


class _Reader:
    """Judges each period, and keeps the times of each kind of doubt."""

    def __init__(self, parameters: Parameters) -> None:
        self._curve, self._season = parameters.curve, parameters.season()
        self._instant = _INSTANT * parameters.horizon
        self._sensitive = parameters.motion.sensitivity_volatility > 0
        self._whole_units = parameters.whole_units
        self._doubts: dict[str, list[float]] = {}

    def doubt(self, code: str, t: float) -> None:
        self._doubts.setdefault(code, []).append(t)

    def warnings(self) -> list[Notice]:
        return [notice for code, times in self._doubts.items() for notice in doubts(code, times)]

    def period(self, run: list[Observation]) -> Period:
        first, last = run[0], run[-1]
        span = self._season.span(first.t, last.t)
        sold = sum(self._sold(before, after) for before, after in pairwise(run))
        expected = sum(self._expected(before, after) for before, after in pairwise(run))
        if len(run) > 2 or span.length < self._instant:
            self.doubt("counts_joined", last.t)
        if span.length < self._instant:
            return Period(last.t, span, 0, 0, censored=False)
        if fault := _fault(run, span, expected, sold):
            self.doubt(fault, last.t)
            return Period(last.t, span, 0, 0, censored=False)
        if self._whole_units and sold % 1:
            self.doubt("fractional_sales", last.t)
        censored = _ran_empty(run)
        if censored or sold == 0:
            self.doubt("stock_out" if censored else "no_sales", last.t)
        return Period(last.t, span, expected, sold, censored)

    def _expected(self, before: Observation, after: Observation) -> float:
        exposure = self._season.span(before.t, after.t).exposure
        if self._sensitive == (after.sensitivity is None):
            self.doubt("sensitivity_missing" if self._sensitive else "sensitivity_unused", after.t)
        felt = np.array(after.price) * ((self._sensitive and after.sensitivity) or 1)
        return exposure and exposure * float(self._curve.rate(felt))

    def _sold(self, before: Observation, after: Observation) -> float:
        available = before.s + (after.received or 0)
        rounding = 1e-12 * available
        gone = 0 if abs(available - after.s) <= rounding else available - after.s
        if after.sold is None:
            return gone
        if not math.isclose(gone, after.sold, rel_tol=1e-6, abs_tol=rounding):
            self.doubt("stock_mismatch", after.t)
        return after.sold


def _fault(run: list[Observation], span: Span, expected: float, sold: float) -> str | None:
    """Why a period says nothing about the level, if so."""
    if sold < 0:
        explained = any(count.sold is not None or count.received for count in run[1:])
        return "returns_exceed_sales" if explained else "stock_rose"
    if span.exposure == 0:
        return "sold_while_closed" if sold else "closed"
    if sold == 0 and _ran_empty(run):
        return "empty_shelf"
    if sold > _ABSURD * expected or expected > 1e100:
        return "curve_mismatch"
    return "no_demand_at_price" if expected < 1e-100 else None


def _ran_empty(run: list[Observation]) -> bool:
    """At any count: a delivery that is counted an instant later must not hide a stock-out."""
    return any(count.s == 0 for count in run)


def _listed(times: list[float]) -> str:
    if len(times) == 1:
        return f"the count at t = {times[0]:g}"
    return f"{len(times)} counts, the latest at t = {', '.join(f'{t:g}' for t in times[-3:])}"
