"""How periods of sales teach the demand level, however often the stock was counted.

Sales are not spread evenly over a week: nights, Sundays and wet afternoons say nothing of the
level. So the steps that end within one review period are added up and read as one, and a part of
a period counts for only its share.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from sellthrough.estimation.estimator import Belief, Estimator, Factors, MemberSales, Sales
from sellthrough.parameters import Parameters
from sellthrough.parameters.rules import SAME
from sellthrough.parameters.span import Span

# A horizon of fewer time units is dimensionless, as in the paper: its unit is no day or week.
_FEWEST_CYCLES = 3
# A count up to a day after a weekly review still closes the week before.
GRACE = 1 / 7
_UNPUNCTUAL = 0.02


class Period(NamedTuple):
    """What sold from `start` to `end`, as in `Sales`: numbers for one product, or arrays."""

    start: float
    end: float
    seen: float = 0.0
    """How much of that time the other fields cover."""
    expected: Any = 0.0
    sold: Any = 0.0
    censored: Any = False
    members: MemberSales | None = None

    def joined(self, later: "Period") -> "Period":
        mine, theirs = self.members, later.members
        return Period(
            self.start,
            later.end,
            self.seen + later.seen,
            self.expected + later.expected,
            self.sold + later.sold,
            self.censored | later.censored,
            mine.joined(theirs) if mine and theirs else mine or theirs,
        )

    def unseen(self) -> "Period":
        return Period(self.start, self.end)


class Learner:
    """A set's estimator, reading whole cycles."""

    def __init__(self, estimator: Estimator, latest: float = 0.0) -> None:
        """If the `latest` count is on the morning after a review, such counts close the cycles."""
        self.estimator = estimator
        self.season = estimator.parameters.season()
        self.cycle = cycle_of(estimator.parameters)
        late = latest / self.cycle % 1 if self.cycle else 0
        self._grace = late + _UNPUNCTUAL if SAME < late <= GRACE else 0

    def cycle_at(self, step: Period) -> int | None:
        """Neighbouring steps in the same cycle are added up. None if the set has no cycles."""
        if not self.cycle:
            return None
        start, end = step.start / self.cycle, step.end / self.cycle
        # Weekly counts that fall now before a review and now after it each cover their own week.
        if end - start > 0.5:
            return math.ceil((start + end) / 2 - SAME) - 1
        last = math.ceil(end - SAME) - 1
        return last - (start + SAME < last and end - last <= self._grace)

    def share(self, period: Period) -> float:
        return min(period.seen / self.cycle + SAME, 1) if self.cycle else 1

    def sales(self, period: Period, span: Span | None = None) -> Sales:
        span = span or self.season.span(period.start, period.end)
        columns = period.expected, period.sold, period.censored
        expected, sold, censored = (np.array(column, copy=None, ndmin=1) for column in columns)
        return Sales(span, expected, sold, censored, period.members)

    def revised(self, belief: Belief, period: Period, span: Span | None = None) -> Belief:
        """The belief at the period's end. `span` spares working that out again."""
        sales = self.sales(period, span)
        taught = self.estimator.update(belief, sales)
        if (share := self.share(period)) == 1:
            return taught
        aged = self.estimator.aged(belief, sales.span)
        # Going part of the way removes this much of the error that going all the way would.
        gained = share * (2 - share)
        factors = taught.factors
        if factors and aged.factors:
            pairs = zip(aged.factors, factors, strict=True)
            factors = Factors._make(old + share * (new - old) for old, new in pairs)
        return Belief(
            aged.g + share * (taught.g - aged.g),
            aged.log_variance + gained * (taught.log_variance - aged.log_variance),
            factors,
        )


class Tracker:
    """The belief about many products' levels, as their steps come in."""

    def __init__(self, learner: Learner, belief: Belief) -> None:
        self._learner = learner
        self.belief = self._at_cycle_start = belief
        self._cycle: int | None = None
        self._so_far = Period(0, 0)

    def add(self, step: Period, span: Span | None = None) -> None:
        cycle = self._learner.cycle_at(step)
        if cycle is not None and cycle == self._cycle:
            self._so_far = self._so_far.joined(step)
            span = None
        else:
            self._at_cycle_start = self.belief
            self._cycle = cycle
            self._so_far = step
        self.belief = self._learner.revised(self._at_cycle_start, self._so_far, span)


def cycle_of(parameters: Parameters) -> float | None:
    """The review period, or else the time unit whose total `sales_noise` describes."""
    is_noisy = parameters.sales_noise and parameters.horizon >= _FEWEST_CYCLES
    return parameters.review_every or (1.0 if is_noisy else None)
