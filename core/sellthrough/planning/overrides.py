"""What a planner's own price for a style would cost, and which rule it breaks."""

from typing import Literal, NamedTuple

from sellthrough.planning.brief import Brief
from sellthrough.planning.cases import FREE, StyleCase
from sellthrough.planning.shelf import own_rungs
from sellthrough.policies.quotes import BINDINGS, Binding
from sellthrough.state.reports import near

Breach = Literal[Binding, "floor_at_cost"]


class Override(NamedTuple):
    cost: float
    breaks: Breach | None


def appraise(
    case: StyleCase, price: float, advised: float, brief: Brief, decimals: int
) -> Override:
    """Against the price `advised`, with the best prices from the next review on."""
    parameters, rules = case.parameters, case.parameters.rules
    assert rules
    ladder = tuple(sorted({*parameters.rungs().tolist(), price, advised}, reverse=True))
    wider = {"rules": rules.model_copy(update={"ladder": ladder}), "max_price": ladder[0]}
    found = case._replace(parameters=parameters.model_copy(update=wider)).foresee(FREE)
    place = ladder.index(price)
    cost = float(found.values[ladder.index(advised)] - found.values[place])
    breaks: Breach | None = BINDINGS[found.breaks[place]]
    if breaks or price == case.current_price:
        return Override(cost, breaks)
    if brief.floor_at_cost and price < (case.cost or 0):
        return Override(cost, "floor_at_cost")
    rungs = own_rungs(brief.rules, case.list_price, decimals)
    return Override(cost, None if any(near(price, rung) for rung in rungs) else "ladder")
