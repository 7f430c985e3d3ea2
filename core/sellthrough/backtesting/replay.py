"""What a backtest is asked to do."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from sellthrough.calibration.belief import Elasticity
from sellthrough.demand import FormulaKind
from sellthrough.errors import InputError
from sellthrough.fields import WHOLE, Frozen, NonNegative, Positive, Signed
from sellthrough.parameters.rules import MAX_REVIEWS, Rules
from sellthrough.simulation.scenario import Strategies, usual_strategies

Rows = Annotated[int, Field(strict=True, ge=1, le=MAX_REVIEWS), WHOLE]


class Replay(Frozen):
    """Strategies to run on the later part of a history. Each field applies to every series."""

    kind: FormulaKind = "exponential"
    """The demand curve to fit."""
    elasticity: Elasticity | None = None
    """What is believed before the data. Given one, prices need never have changed."""
    start: Signed | None = None
    """Rows before this `t` are fitted, and the rest replayed. By default 70% are fitted."""
    strategies: Strategies = Field(default_factory=usual_strategies)
    """If left out or empty: optimal, then deterministic."""
    horizon: Rows | None = None
    """Time units to sell in. By default to the history's end, or as far as is solvable."""
    initial_stock: Positive | None = None
    """Units on hand at `start`. By default the stock last counted, or else what the fit expects
    to sell at recent prices."""
    review_every: Rows = 1
    """Time units between price reviews."""
    rules: Rules | None = None
    """By default, any of 11 evenly spaced prices from `min_price` to `max_price` may be charged."""
    disposal_cost: Signed = 0.0
    """Currency paid for each unit unsold at the horizon. Negative is a salvage value."""
    min_price: NonNegative | None = None
    """The lowest price allowed. With no `rules`, by default the lowest that the shop charged."""
    max_price: Positive | None = None
    """The highest price allowed. With no `rules`, by default the highest that the shop charged."""

    @model_validator(mode="after")
    def _can_be_replayed(self) -> Self:
        low, high = self.min_price or 0, self.max_price or float("inf")
        if low > high:
            raise InputError(f"is above max_price, {high:g}", "min_price")
        for index, strategy in enumerate(self.strategies):
            if strategy.estimator == "exact":
                detail = "the true level of a real history is unknown: use filter or last_interval"
                raise InputError(detail, "strategies", index, "estimator")
            if strategy.policy == "asymptotic":
                detail = "asymptotic cannot price at reviews, as a backtest does"
                raise InputError(detail, "strategies", index, "policy")
            if strategy.price is not None and not low <= strategy.price <= high:
                detail = f"must be within the limits, {low:g} to {high:g}"
                raise InputError(detail, "strategies", index, "price")
        return self
