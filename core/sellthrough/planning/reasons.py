"""Why a style has its price, in a shop's words."""

import math
from typing import NamedTuple

from sellthrough.history import TimeUnit
from sellthrough.planning.results import PlanItem
from sellthrough.policies.quotes import Binding

_RULES: dict[Binding | None, str] = {
    "min_hold": "it has not stood long enough",
    "max_changes": "it has had all its changes",
    "frozen": "prices are frozen now",
    "min_step": "the step would be too small",
    "max_step": "the step would be too large",
}
# With less than this share of its stock left, a style has sold through.
_FEW_LEFT = 0.1


class Words(NamedTuple):
    unit: TimeUnit | None
    decimals: int
    review_every: float
    is_on_a_budget: bool

    def money(self, amount: float) -> str:
        return f"{amount:,.{self.decimals}f}"

    def periods(self, count: float) -> str:
        shown = f"{count:,.0f}" if count >= 3 else f"{count:.1f}".removesuffix(".0")
        return f"{shown} {self.unit or 'period'}{'s' * (shown != '1')}"

    def reason(
        self, item: PlanItem, horizon: float, left_if_kept: float, *, is_lowest: bool
    ) -> str:
        if item.held_back:
            return "Kept until its figures have been checked: see the warning."
        left = self.periods(horizon)
        if item.cover is None or item.cover > 20 * horizon:
            facts = f"Hardly selling, with {left} to go."
        else:
            facts = f"{self.periods(item.cover)} of stock, with {left} to go."
        if item.price == item.current_price:
            advice = self._keeping(
                item, is_lowest=is_lowest, is_on_course=(item.cover or math.inf) < horizon
            )
        else:
            advice = self._changing(item, left_if_kept)
            advice += " No lower price is allowed." * (
                is_lowest and item.expected_leftover > _FEW_LEFT * item.stock
            )
        return " ".join(filter(None, (facts, advice, self._clearing(item))))

    def _changing(self, item: PlanItem, left_if_kept: float) -> str:
        if item.price > item.current_price:
            if item.gain > 0:
                return "It earns more at a higher price."
            return (
                f"It goes up for the sake of {'the budget' if self.is_on_a_budget else 'its cost'}."
            )
        later = "with later cuts " * (min(item.path, default=item.price) < item.price)
        return (
            f"Today's price would leave {left_if_kept:,.0f} of {item.stock:,.0f}; "
            f"this one {later}leaves about {item.expected_leftover:,.0f}."
        )

    def _keeping(self, item: PlanItem, *, is_lowest: bool, is_on_course: bool) -> str:
        if rule := _RULES.get(item.binding):
            return f"Another price would earn more, but {rule}."
        for reviews, price in enumerate(item.path, 1):
            if price < item.price:
                wait = self.periods(reviews * self.review_every)
                if is_on_course:
                    return f"On course. The last of it may go to {self.money(price)} in {wait}."
                return f"Too early to cut: {self.money(price)} is likely in {wait}."
        if item.expected_leftover < _FEW_LEFT * item.stock:
            return "On course to sell through at this price."
        if is_lowest:
            return (
                f"No lower price is allowed, and about {item.expected_leftover:,.0f} will be left."
            )
        if self.is_on_a_budget:
            return "A cut would bring too little for what it takes of the budget."
        return "A cut now would give away more than it brings in."

    def _clearing(self, item: PlanItem) -> str | None:
        if not (clearing := item.clearing):
            return None
        return (
            f"At {self.money(clearing.price)} from now on, {clearing.expected_leftover:,.0f} would "
            f"be left, not {item.expected_leftover:,.0f}, for {clearing.cost:,.0f} less profit."
        )
