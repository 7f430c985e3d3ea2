"""Telling a mistyped stock count from a true one, by the counts on either side of it."""

from collections.abc import Sequence
from typing import NamedTuple

from sellthrough.state.findings import Finding
from sellthrough.state.record import Count

# Unexplained, a gain or a loss of these shares of the stock is a leap, if it also passes a cycle's
# usual sales. Returns stay under the first, and most write-offs under the second.
_GAIN = 0.1
_LOSS = 0.5
# With no `sold` to go by, a loss may be a good week's sales, up to this many times the usual.
_GOOD_WEEK = 5
_FEW_UNITS = 3
# An opening stock this many times the planned one is more often mistyped than real.
_OVERSTOCK = 5
# In counts: a week of hourly ones.
_LONGEST_SLIP = 170


class Step(NamedTuple):
    """A count of the season, and what a level of 1 would have sold since the one before."""

    place: int
    counted: Count
    expected: float = 0.0
    in_a_cycle: float = 0.0
    """The same over a whole cycle, or since the count before if that is longer."""
    price: float | None = None
    """The mean price of those sales. None if it is unknown."""


class Checked(NamedTuple):
    steps: list[Step]
    """With the stock of each slip worked out from its neighbours."""
    findings: list[Finding]
    likely_stock: float | None
    """What the latest count should have been, if that is in doubt."""


def check_stock(steps: Sequence[Step], planned: float | None, *, mend: bool) -> Checked:
    steps, findings = list(steps), []
    opening = steps[0].counted
    is_overstocked = bool(planned and opening.s >= _OVERSTOCK * planned and not opening.confirmed)
    likely = planned if is_overstocked else None
    sold = expected = 0.0
    for i in range(1, len(steps)):
        before, step = steps[i - 1].counted, steps[i]
        # A rough level will do. It starts from the plan, which weighs as much as one cycle.
        level = (sold + step.in_a_cycle) / (expected + step.in_a_cycle or 1)
        leap = _leap(before, step, level)
        likely = None
        if not leap:
            sold += max(units_sold(before, step.counted), 0) * bool(step.expected)
            expected += step.expected
        elif mend and i == 1 and is_overstocked and leap < 0:
            steps[0] = _with_stock(steps[0], _opening_for(step, level))
            findings.append(Finding("stock_mended", steps[0].place))
        elif step.counted.confirmed:
            continue
        elif mend and (end := _end_of_slip(steps, i, leap, level)):
            for k in range(i, end):
                steps[k] = _with_stock(steps[k], _between(steps[k - 1].counted, steps[k : end + 1]))
                findings.append(Finding("stock_mended", steps[k].place))
        else:
            likely = _left(before, step, level)
    return Checked(steps, findings, likely)


def units_sold(before: Count, after: Count) -> float:
    return units_gone(before, after) if after.sold is None else after.sold


def units_gone(before: Count, after: Count) -> float:
    available = before.s + (after.received or 0)
    return 0.0 if abs(available - after.s) <= 1e-12 * available else available - after.s


def _leap(before: Count, step: Step, level: float) -> int:
    """1 for a gain in stock that nothing explains, −1 for such a loss, and otherwise 0."""
    after = step.counted
    gain = (after.sold or 0) - units_gone(before, after)
    usual = level * step.in_a_cycle
    few = 0 if before.s % 1 or after.s % 1 else _FEW_UNITS
    if gain > max(_GAIN * before.s, usual, few):
        return 1
    most_sold = usual * (_GOOD_WEEK if after.sold is None else 1)
    return -1 if -gain > max(_LOSS * (before.s + (after.received or 0)), most_sold, few) else 0


def _left(before: Count, step: Step, level: float) -> float:
    after = step.counted
    sold = level * step.expected if after.sold is None else after.sold
    likely = before.s + (after.received or 0) - sold
    return likely if likely > 0 else after.s


def _opening_for(step: Step, level: float) -> float:
    after = step.counted
    sold = level * step.expected if after.sold is None else after.sold
    return after.s + sold - (after.received or 0)


def _end_of_slip(steps: Sequence[Step], first: int, leap: int, level: float) -> int | None:
    """The count that takes a leap back, if it is the next one or comes within a cycle."""
    expected = 0.0
    for i in range(first + 1, min(first + _LONGEST_SLIP, len(steps))):
        if other := _leap(steps[i - 1].counted, steps[i], level):
            return i if other == -leap else None
        expected += steps[i].expected
        if steps[i].counted.confirmed or expected >= steps[i].in_a_cycle:
            break
    return None


def _between(before: Count, steps: Sequence[Step]) -> float:
    """The stock at the first of these steps. What went by the last is shared out as expected."""
    first = steps[0].counted
    available = before.s + (first.received or 0)
    if first.sold is not None:
        return available - first.sold
    gone = available + sum(step.counted.received or 0 for step in steps[1:]) - steps[-1].counted.s
    return available - gone * (steps[0].expected / (sum(step.expected for step in steps) or 1))


def _with_stock(step: Step, stock: float) -> Step:
    stock = max(stock if step.counted.s % 1 else round(stock), 0)
    return step._replace(counted=step.counted._replace(s=float(stock)))
