"""A style as a parameter set and a state: all that its price depends on."""

import math
from typing import NamedTuple

from sellthrough.currencies import to_coins
from sellthrough.history import TimeUnit
from sellthrough.parameters import Parameters
from sellthrough.parameters.ladder import rungs_of
from sellthrough.parameters.rules import SAME
from sellthrough.planning.brief import Brief, PercentOff
from sellthrough.planning.doubts import HOLDING
from sellthrough.planning.shelf import own_rules, own_rungs, standing
from sellthrough.planning.styles import Style
from sellthrough.policies.groups.policy import Foresight, GroupOptimal
from sellthrough.state import State
from sellthrough.state.group import Group
from sellthrough.state.labels import LOOK_BACK, Charge, Label, label_for
from sellthrough.state.reports import BEYOND_LADDER, near

_ABOVE_LIST = 1.1


class Tilt(NamedTuple):
    """What a budget or a target for the whole range adds to each style's problem."""

    on_spend: float = 0.0
    """The cost of each unit of currency that is given away."""
    on_leftover: float = 0.0
    """The cost of each unit that is left."""


FREE = Tilt()


class StyleCase(NamedTuple):
    series: str
    category: str | None
    list_price: float
    cost: float | None
    parameters: Parameters
    """It starts now, at a level of 1."""
    stocks: dict[str, float]
    charges: list[Charge]
    """As in `Standing`."""
    doubts: list[str]

    @property
    def stock(self) -> float:
        return sum(self.stocks.values())

    @property
    def current_price(self) -> float:
        return self.charges[-1].price or self.list_price

    def label(self, price: float, unit: TimeUnit | None) -> Label:
        return label_for(price, 0, self.charges, LOOK_BACK[unit]) if unit else Label()

    @property
    def is_held_back(self) -> bool:
        return not HOLDING.isdisjoint(self.doubts)

    @property
    def is_list_price_doubted(self) -> bool:
        """If so, its spend is unknown, and must not decide the other styles' prices."""
        return "doubtful_list_price" in self.doubts

    def state(self) -> State:
        members, rules = self.parameters.members, self.parameters.rules
        assert members
        assert rules
        charges = _without_dips(self.charges) if rules.markdown_only else self.charges
        group = Group.unseen(members, members.stocks(self.stocks))
        held_for = math.floor(-charges[-1].t / (self.parameters.review_every or 1) + SAME)
        single = State(0.0, self.stock, 1.0, self.current_price, len(charges) - 1, held_for)
        return State.stacked([single._replace(group=group)], self.parameters)

    def foresee(self, tilt: Tilt) -> Foresight:
        """Its `values` allow for the tilt."""
        policy = GroupOptimal(_tilted(self.parameters, self.list_price, tilt))
        found = policy.foresee(self.state(), keep=self.is_held_back)
        return found._replace(values=found.values * (1 + tilt.on_spend))


def pose(style: Style, brief: Brief, decimals: int) -> StyleCase:
    list_price = to_coins(style.list_price, decimals) or style.list_price
    rungs = own_rungs(brief.rules, list_price, decimals)
    charges, is_clear = standing(style, list_price, rungs, decimals)
    current = charges[-1].price or list_price
    floor = (style.cost or 0) if brief.floor_at_cost else 0
    horizon = style.demand["horizon"]
    reviews = math.ceil(horizon / brief.between_reviews * (1 - SAME))
    rules = own_rules(brief.rules, rungs, current, floor, reviews, decimals)
    has_cuts = any(floor <= rung < current and not near(current, rung) for rung in rungs)
    found = _against_the_ladder(brief, list_price, rungs, charges) | {
        "price_unclear": not is_clear,
        "list_price_unclear": abs(list_price / style.list_price - 1) > SAME
        and "prices_lack_vat" not in style.doubts,
        "no_step_allowed": has_cuts and min(rungs_of(rules.ladder)) >= current,
        "below_cost": current < floor,
        "no_cost": brief.floor_at_cost and style.cost is None,
    }
    own = {
        "review_every": brief.between_reviews,
        "rules": rules,
        "members": style.members,
        "initial_stock": max(round(sum(style.stocks.values()) + style.sold), 1),
        "disposal_cost": 0.0 - brief.salvage_share * list_price,
        "max_price": max((current, *rungs)),
    }
    return StyleCase(
        series=style.series,
        category=style.category,
        list_price=list_price,
        cost=style.cost,
        parameters=Parameters.model_validate(style.demand | own),
        stocks=style.stocks,
        charges=charges,
        doubts=list(dict.fromkeys([*style.doubts, *(code for code in found if found[code])])),
    )


def _against_the_ladder(
    brief: Brief, list_price: float, rungs: tuple[float, ...], charges: list[Charge]
) -> dict[str, bool]:
    current = charges[-1].price or list_price
    is_foreign = not rungs or not rungs[-1] / BEYOND_LADDER <= current <= rungs[0] * BEYOND_LADDER
    if not isinstance(brief.rules.ladder, PercentOff):
        return {"doubtful_price": is_foreign}
    was_charged = any(near(one.price or 0, list_price) for one in charges)
    is_above = bool(rungs) and current > _ABOVE_LIST * max(list_price, rungs[0])
    return {
        "doubtful_price": is_foreign and was_charged and charges[-1].t >= -1,
        "doubtful_list_price": is_above or (is_foreign and not was_charged),
    }


def _without_dips(charges: list[Charge]) -> list[Charge]:
    """Where prices may not rise, one row at a lower price was a coupon or a promotion."""
    kept: list[Charge] = []
    for one in charges:
        if len(kept) > 1 and one.t - kept[-1].t <= 1 and near(one.price or 0, kept[-2].price or 0):
            kept.pop()
        else:
            kept.append(one)
    return kept


def _tilted(parameters: Parameters, list_price: float, tilt: Tilt) -> Parameters:
    """Profit less λ times the spend is 1 + λ times a profit with other costs, and a constant."""
    if tilt == FREE:
        return parameters
    assert parameters.rules
    scale = 1 + tilt.on_spend
    leftover = parameters.disposal_cost + tilt.on_leftover - tilt.on_spend * list_price
    target = parameters.target
    costs = {
        "change_cost": parameters.rules.change_cost / scale,
        "target_sell_through": target
        and target.model_copy(update={"penalty": target.penalty / scale}),
    }
    rules = parameters.rules.model_copy(update=costs)
    return parameters.model_copy(update={"disposal_cost": leftover / scale, "rules": rules})
