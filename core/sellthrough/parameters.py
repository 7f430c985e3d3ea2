"""The parameter set: one product's pricing problem, in the user's own units."""

import math
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, model_validator

from sellthrough.demand import Curve, Demand, Reference
from sellthrough.demand.frontier import Frontier
from sellthrough.errors import InputError
from sellthrough.fields import Array, Finite, Frozen, NonNegative, Positive, Signed
from sellthrough.season import Season

# At this σ√T the level is expected to move twentyfold; more is a mistake of units.
MAX_TOTAL_VOLATILITY = 3.0
MAX_SEASON_SLICES = 400

_Multiplier = Annotated[Finite, Field(ge=0, le=1e6)]
Seasonality = Annotated[tuple[_Multiplier, ...], Field(min_length=1, max_length=MAX_SEASON_SLICES)]
_EXAMPLE: dict[str, Any] = {
    "demand": {"kind": "linear", "q1": 1.5, "q2": 1},
    "horizon": 1,
    "initial_stock": 1,
    "disposal_cost": 0.5,
    "volatility": 0.1,
}


class Parameters(Frozen):
    """One product's pricing problem, in one time unit, one currency and units of stock."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    demand: Demand
    """Units sold per time unit at each price, at a demand level of 1."""
    horizon: Positive
    """Length of the selling period, in time units."""
    initial_stock: Positive | None = None
    """Units on hand at t = 0. A simulation needs it; prices are served for any stock."""
    volatility: NonNegative = 0.0
    """σ of the demand level, per square root of a time unit. σ·√horizon may be at most 3."""
    disposal_cost: Signed = 0.0
    """Currency paid for each unit unsold at the horizon. Negative is a salvage value."""
    min_price: NonNegative = 0.0
    """The lowest price allowed."""
    max_price: Positive | None = None
    """The highest price allowed."""
    seasonality: Seasonality | None = None
    """Multipliers on demand for equal slices of the horizon. 0 is a closed day."""

    @property
    def curve(self) -> Curve:
        return self.demand.curve() if isinstance(self.demand, Reference) else self.demand

    @property
    def limits(self) -> tuple[float, float]:
        """The lowest and highest price that may be recommended."""
        cheapest, dearest = self.curve.known_prices
        return max(self.min_price, cheapest), min(self.max_price or math.inf, dearest)

    def frontier(self) -> Frontier:
        return self.curve.frontier(self.min_price, self.max_price or math.inf)

    def season(self) -> Season:
        return Season(self.horizon, self.seasonality)

    def closing_value(self, stock: Array) -> Array:
        """What stock left at the horizon adds to the profit."""
        return 0.0 - self.disposal_cost * stock

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed."""
        return self.model_validate({**dict(self), **changes})

    @model_validator(mode="after")
    def _limits_leave_a_market(self) -> Self:
        if self.max_price is not None and self.min_price > self.max_price:
            raise InputError(
                f"min_price {self.min_price:g} is above max_price {self.max_price:g}", "min_price"
            )
        if self.curve.rate(self.min_price) < 1e-100:
            raise InputError(
                "nothing sells at any allowed price: check the units of demand and min_price",
                "min_price" if self.min_price else "demand",
            )
        if self.frontier().slowest > 1e100:
            raise InputError("demand is above 1e100 even at max_price: check the units", "demand")
        return self

    @model_validator(mode="after")
    def _volatility_is_solvable(self) -> Self:
        most = MAX_TOTAL_VOLATILITY / math.sqrt(self.horizon)
        if self.volatility > most:
            raise InputError(
                f"volatility·√horizon may be at most {MAX_TOTAL_VOLATILITY:g}, so volatility at "
                f"most {most:.4g} here; it is a fraction per square root of one time unit",
                "volatility",
            )
        return self

    @model_validator(mode="after")
    def _shop_opens(self) -> Self:
        if self.seasonality and not any(self.seasonality):
            raise InputError("every slice is closed: at least one must be above 0", "seasonality")
        if any(0 < multiplier < 1e-6 for multiplier in self.seasonality or ()):
            raise InputError("a multiplier must be 0 or at least 1e-6", "seasonality")
        return self
