"""From the steps between counts to periods of sales that an estimator can believe."""

import math
from collections.abc import Sequence
from functools import reduce
from itertools import accumulate, pairwise
from typing import NamedTuple

from sellthrough.parameters import Parameters
from sellthrough.state.findings import Finding
from sellthrough.state.level import Learner, Period
from sellthrough.state.members import member_sales
from sellthrough.state.record import Count
from sellthrough.state.stock import Step, units_gone, units_sold

# Counts closer than this share of the horizon would turn a rounding error into a leap in g.
_INSTANT = 1e-6
# Sales this many times those expected say that the curve is wrong, not that the level is high.
_ABSURD = 1e9
# A rise in stock up to this share of a cycle's other sales is returns. More is a delivery.
_MOST_RETURNS = 0.5
_FEW_RETURNS = 0.1


class Cycle(NamedTuple):
    """Steps that are read as one period."""

    steps: list[Step]
    parts: list[Period]
    """One for each step."""
    total: Period

    def so_far(self) -> list[Period]:
        """What the cycle showed at each of its counts."""
        sums = list(accumulate(self.parts[:-1], Period.joined))
        usable = self.total.expected > 0
        return [*(one if usable and one.sold >= 0 else one.unseen() for one in sums), self.total]


class SalesReader:
    def __init__(self, parameters: Parameters, learner: Learner, findings: list[Finding]) -> None:
        """Adds to `findings`."""
        self._learner = learner
        self._findings = findings
        self._instant = _INSTANT * parameters.horizon
        self._whole_units = parameters.whole_units
        self._weights = parameters.members.weights if parameters.members else None

    def cycles(self, steps: Sequence[Step]) -> list[Cycle]:
        runs: list[list[Step]] = []
        for before, after in pairwise(steps):
            if runs and self._continues(runs[-1], after.counted):
                runs[-1].append(after)
            else:
                runs.append([before, after])
        return [self._cycle(run) for run in runs]

    def _continues(self, run: list[Step], after: Count) -> bool:
        last = Period(run[-2].counted.t, run[-1].counted.t)
        if not self._learner.cycle:  # Then only an instant joins its neighbour.
            return min(after.t - last.end, last.end - run[0].counted.t) < self._instant
        cycle = self._learner.cycle_at(last)
        return cycle is not None and cycle == self._learner.cycle_at(Period(last.end, after.t))

    def _cycle(self, run: list[Step]) -> Cycle:
        steps = run[1:]
        parts = [self._part(before.counted, step) for before, step in pairwise(run)]
        if self._learner.cycle and len(parts) > 1:
            gross = sum(max(part.sold, 0) for part in parts)
            parts = [self._sifted(*each, gross) for each in zip(steps, parts, strict=True)]
        total = reduce(Period.joined, parts)
        length = total.end - total.start
        if not self._learner.cycle and (len(parts) > 1 or length < self._instant):
            self._note("counts_joined", steps[-1])
            parts = [part.unseen() for part in parts]
        if not total.seen or length < self._instant:
            return Cycle(steps, parts, total.unseen())
        # A few hours with no sale, with the doors shut or with a return are nothing to warn of.
        is_brief = self._learner.share(total) < 0.5
        if fault := self._fault(steps, total):
            is_ordinary = (
                fault == "closed" or 0 < -total.sold <= _FEW_RETURNS * steps[-1].in_a_cycle
            )
            if not (is_brief and is_ordinary):
                self._note(fault, steps[-1])
            return Cycle(steps, parts, total.unseen())
        if self._whole_units and total.sold % 1:
            self._note("fractional_sales", steps[-1])
        if total.censored:
            self._note("stock_out", steps[-1])
        elif total.sold == 0 and not is_brief:
            self._note("no_sales", steps[-1])
        return Cycle(steps, parts, total)

    def _part(self, before: Count, step: Step) -> Period:
        after = step.counted
        if after.sold is not None:
            rounding = 1e-12 * (before.s + (after.received or 0))
            if not math.isclose(
                units_gone(before, after), after.sold, rel_tol=1e-6, abs_tol=rounding
            ):
                self._note("stock_mismatch", step)
        if step.price is None:
            return Period(before.t, after.t)
        # A delivery that is counted an instant later must not hide a stock-out.
        ran_empty = before.s == 0 or after.s == 0
        sold = units_sold(before, after)
        period = Period(before.t, after.t, after.t - before.t, step.expected, sold, ran_empty)
        if self._weights is None:
            return period
        members = member_sales(self._weights, before, after, step.expected, sold)
        return period._replace(members=members)

    def _sifted(self, step: Step, part: Period, gross: float) -> Period:
        """Without what would spoil the rest of its cycle. Returns and closed days stay in."""
        fault = self._fault([step], part) if part.seen else None
        is_delivery = fault == "stock_rose" and -part.sold > _MOST_RETURNS * gross
        if fault and (is_delivery or fault in ("empty_shelf", "curve_mismatch")):
            self._note(fault, step)
            return part.unseen()
        return part

    def _fault(self, steps: list[Step], period: Period) -> str | None:
        """Why a period says nothing about the level, if so."""
        if period.sold < 0:
            explained = any(s.counted.sold is not None or s.counted.received for s in steps)
            return "returns_exceed_sales" if explained else "stock_rose"
        if not period.expected and not self._learner.season.span(period.start, period.end).exposure:
            return "sold_while_closed" if period.sold else "closed"
        if period.sold == 0 and period.censored:
            return "empty_shelf"
        if period.sold > _ABSURD * period.expected or period.expected > 1e100:
            return "curve_mismatch"
        return "no_demand_at_price" if period.expected < 1e-100 else None

    def _note(self, code: str, step: Step) -> None:
        self._findings.append(Finding(code, step.place))
