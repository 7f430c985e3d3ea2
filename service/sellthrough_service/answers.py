"""What a price request is told. The descriptions here become those of the API."""

from typing import Any, Literal

from pydantic import ConfigDict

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


_EXAMPLE: dict[str, Any] = {
    "status": "selling",
    "price": 0.525619,
    "value": 0.497874,
    "marginal_value": -0.448762,
    "g": 1,
    "next_review": None,
    "regime": "sell_out",
    "expected_sales": 0.974381,
    "binding": None,
    "outlook": None,
    "warnings": [],
}


class Price(Result):
    """The price to charge, and why."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    status: Literal["selling", "sold_out", "ended"]
    price: float | None
    """In the set's currency. Null unless selling."""
    value: float
    """Expected profit still to come, in currency, after the costs of disposal, changes and a missed
    target. `deterministic` and `rounded` take demand to be certain."""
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
    warnings: list[Notice]
