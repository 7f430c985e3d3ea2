"""What a price request is told. The descriptions here become those of the API."""

from typing import Any, Literal

from sellthrough import Notice
from sellthrough.fields import Result
from sellthrough.policies.quotes import Binding


class Alternative(Result):
    """Charging another price until the next review, and following the policy from then on."""

    price: float
    """In the set's currency."""
    value: float
    """Expected profit still to come, in currency. Compare it with the answer's `value`."""
    breaks: Binding | None
    """The rule that forbids this price now. Null if it is allowed."""


class TargetOutlook(Result):
    """What becomes of `target_sell_through`."""

    probability: float | None
    """The chance of reaching it. Null where the policy takes uncertain demand to be certain."""
    expected_penalty: float
    """In currency. It is already taken off `value`."""
    cost: float
    """Expected profit, before any penalty, that is given up from now on for the target's sake."""


class MemberOutlook(Result):
    """What is expected of one member, in units."""

    expected_sales: float
    """By the horizon."""
    expected_leftover: float


class Outlook(Result):
    """What to expect if the policy is followed, and what else could be done now."""

    period_sales: float
    """Units expected to sell by the next review."""
    sell_through: float | None
    """The share of `initial_stock` expected to be gone by the horizon. Null if the set has none."""
    leftover_probability: float | None
    """The chance of stock at the horizon. Null where the policy takes uncertain demand to be
    certain."""
    hold: Alternative | None
    """Keeping `current_price`."""
    higher: Alternative | None
    """The next rung up from `price`."""
    lower: Alternative | None
    """The next rung down from `price`."""
    target: TargetOutlook | None


# For the set `clearance` at t = 4, with s = 780, g = 0.8 and a current_price of 36.
EXAMPLE_PRICE: dict[str, Any] = {
    "status": "selling",
    "price": 28,
    "value": 17655,
    "marginal_value": 7.58,
    "g": 0.8,
    "next_review": 5,
    "regime": "sell_out",
    "expected_sales": 731,
    "binding": None,
    "outlook": {
        "period_sales": 76.5,
        "sell_through": 0.951,
        "leftover_probability": 0.684,
        "hold": {"price": 36, "value": 17424, "breaks": None},
        "higher": {"price": 32, "value": 17566, "breaks": None},
        "lower": {"price": 24, "value": 17214, "breaks": None},
        "target": None,
    },
    "members": None,
    "warnings": [],
}


class Price(Result):
    """The price to charge, and why."""

    status: Literal["selling", "sold_out", "ended"]
    price: float | None
    """In the set's currency. Null unless selling."""
    value: float
    """Expected profit still to come, in currency, after the costs of disposal, changes and a missed
    target. `deterministic` and `rounded` take demand to be certain. With `risk`, `optimal` gives
    the certainty equivalent."""
    marginal_value: float | None
    """What one more unit of stock would add to `value`. Null when sold out."""
    g: float
    """The demand level used."""
    next_review: float | None
    """When to ask again. Null if the price may change at any time, or no review is left."""
    regime: Literal["sell_out", "overstock"] | None
    """`sell_out` if scarce stock holds the price up; `overstock` if some is best left unsold."""
    expected_sales: float | None
    """Units expected to sell by the horizon. With no reviews: if this price and level held."""
    binding: Binding | None
    """The limit or rule without which the price would be another."""
    outlook: Outlook | None
    """For a set with reviews."""
    members: dict[str, MemberOutlook] | None = None
    """For a set with `members`."""
    warnings: list[Notice]
