"""A budget or a sell-through target for the whole range, by one multiplier.

Each style then solves its own problem with a cost on spend or on leftovers, which is raised until
the range as a whole keeps the limit. Each run does so anew, with what is left of the season.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from scipy.optimize import brentq

from sellthrough.errors import Notice
from sellthrough.planning.brief import Brief
from sellthrough.planning.cases import FREE, Tilt
from sellthrough.planning.valuing import Valued, Valuer

# The search is over x = λ/(1 + λ). At the last, a unit of the limit outweighs 49 of profit.
_TRIALS = (0.25, 0.98)
_MOST_STEPS = 8
# As a share of the free spend, or of the units.
_CLOSE_ENOUGH = 0.003


class Limited(NamedTuple):
    valued: list[Valued]
    tilt: Tilt = FREE
    is_met: bool | None = None
    cost: float | None = None
    warnings: Sequence[Notice] = ()


def sell_through(valued: Sequence[Valued], sold: float) -> float:
    units = sold + sum(one.case.stock for one in valued)
    return (sold + sum(one.sales for one in valued)) / units if units else 1.0


def markdown_spend(valued: Sequence[Valued]) -> float:
    return sum(one.spend for one in valued if not one.case.is_list_price_doubted)


def less_spent(brief: Brief, spent: Mapping[str, float], valued: Sequence[Valued]) -> Brief:
    """With what is left of its budget. `spent` is by series."""
    if not brief.budget:
        return brief
    doubted = {one.case.series for one in valued if one.case.is_list_price_doubted}
    gone = sum(amount for series, amount in spent.items() if series not in doubted)
    return brief.model_copy(update={"budget": max(brief.budget - gone, 0)})


def within_limit(free: list[Valued], brief: Brief, sold: float, valuer: Valuer) -> Limited:
    """`sold` is the range's units so far."""
    budget, target = brief.budget, brief.target_sell_through
    if not free or (budget is None and target is None):
        return Limited(free)
    cases = [one.case for one in free]
    a_unit = sum(case.list_price for case in cases) / len(cases)
    scale = max(markdown_spend(free), 1e-9 * a_unit)

    def tilt(x: float) -> Tilt:
        return Tilt(on_leftover=a_unit * x / (1 - x)) if target else Tilt(on_spend=x / (1 - x))

    def excess(valued: list[Valued]) -> float:
        if target:
            return target - sell_through(valued, sold)
        return (markdown_spend(valued) - (budget or 0)) / scale - 1e-9

    tried = {0.0: free}

    def excess_at(x: float) -> float:
        if x not in tried:
            tried[x] = valuer.again(cases, tilt(x))
        return excess(tried[x])

    is_met = any(excess_at(x) <= 0 for x in (0.0, *_TRIALS))
    # If it cannot be met, come near to the best that can be, and spare the dear last step.
    allowed = 0 if is_met else excess_at(_TRIALS[-1]) + _CLOSE_ENOUGH
    x = _least(lambda x: excess_at(x) - allowed, tried)
    cost = max(sum(one.value for one in free) - sum(one.value for one in tried[x]), 0)
    warnings = [] if is_met else [_unmet(tried[x], brief, sold, cost)]
    return Limited(tried[x], tilt(x), is_met, cost, warnings)


def _least(excess: Callable[[float], float], tried: dict[float, list[Valued]]) -> float:
    """The least x found at which there is no excess."""

    def kept() -> float:
        return min(x for x in tried if excess(x) <= 0)

    def missed_by(x: float) -> float:
        return 0 if -_CLOSE_ENOUGH < excess(x) <= 0 else excess(x) + _CLOSE_ENOUGH / 2

    if high := kept():
        low = max(x for x in tried if x < high)
        brentq(missed_by, low, high, xtol=2e-3, maxiter=_MOST_STEPS, disp=False)
    return kept()


def _unmet(valued: list[Valued], brief: Brief, sold: float, cost: float) -> Notice:
    if brief.target_sell_through:
        code = "target_out_of_reach"
        why = f"the prices allowed sell about {sell_through(valued, sold):.1%} at most"
    else:
        code = "budget_too_small"
        why = f"the markdowns already made will cost about {markdown_spend(valued):,.0f}"
    return Notice(
        code=code,
        detail=f"The {'target' if brief.target_sell_through else 'budget'} cannot be met: {why}. "
        f"These prices come as near as they can, which costs {cost:,.0f}. Think of easing it.",
    )
