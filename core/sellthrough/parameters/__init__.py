"""The parameter set: one product's pricing problem, in the user's own units."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from sellthrough.demand import Curve, Demand, Reference
from sellthrough.demand.frontier import Frontier
from sellthrough.errors import InputError
from sellthrough.fields import Array, Finite, Flag, Frozen, NonNegative, Positive, Signed
from sellthrough.parameters.combinations import EXPONENTIAL, POWER, refuse_clashes
from sellthrough.parameters.dynamics import STEADY, Dynamics
from sellthrough.parameters.ladder import rungs_of
from sellthrough.parameters.members import Members
from sellthrough.parameters.risk import PowerUtility, Risk
from sellthrough.parameters.rules import MAX_REVIEWS, SAME, Rules, Target
from sellthrough.parameters.season import Season

# At this σ√T the level is expected to move twentyfold; more is a mistake of units.
MAX_TOTAL_VOLATILITY = 3.0
MAX_SEASON_SLICES = 400

_Multiplier = Annotated[Finite, Field(ge=0, le=1e6)]
Seasonality = Annotated[tuple[_Multiplier, ...], Field(min_length=1, max_length=MAX_SEASON_SLICES)]
Deviation = Annotated[Finite, Field(ge=0, le=2)]
_EXAMPLE: dict[str, Any] = {
    "demand": {"kind": "linear", "q1": 1.5, "q2": 1},
    "horizon": 1,
    "initial_stock": 1,
    "disposal_cost": 0.5,
    "volatility": 0.1,
}


class PriceSpan(Frozen):
    """The prices from one to another."""

    min: NonNegative
    """The lowest, in currency."""
    max: NonNegative
    """The highest, in currency."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min > self.max:
            raise InputError(f"is above max, {self.max:g}", "min")
        return self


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
    sales_noise: Deviation = 0.0
    """Log standard deviation of the passing noise in one time unit's sales: 0.2 is about 20%."""
    initial_uncertainty: Deviation = 0.0
    """Log standard deviation of the demand level at t = 0: how wrong the forecast may be."""
    whole_units: Flag = False
    """Sales are Poisson counts about their expected value. Needs `review_every`."""
    review_every: Positive | None = None
    """Time units between price reviews, from t = 0. Without it the price may change at any time."""
    rules: Rules | None = None
    """The ladder of prices, and what may be done at a review. Needs `review_every`."""
    risk: Risk | None = None
    """Aversion to risk. The optimal policy then maximises the expected utility of the profit."""
    dynamics: Dynamics | None = None
    """A trend in the demand level, its pull back, or an uncertain disposal cost or sensitivity."""
    prices_seen: PriceSpan | None = None
    """The prices that `demand` was fitted on. A price outside them comes with a warning."""
    members: Members | None = None
    """Sizes or stores that share the price, each with its own stock. Needs `rules`, and makes
    sales `whole_units`."""

    @property
    def curve(self) -> Curve:
        return self.demand.curve() if isinstance(self.demand, Reference) else self.demand

    @property
    def limits(self) -> tuple[float, float]:
        """The lowest and highest price that may be recommended."""
        cheapest, dearest = self.curve.known_prices
        return max(self.min_price, cheapest), min(self.max_price or math.inf, dearest)

    @property
    def is_plain(self) -> bool:
        """Whether a price depends on t, s and g alone, as in the paper."""
        return not (self.review_every or self.risk or self.dynamics)

    @property
    def is_uncertain(self) -> bool:
        others = self.motion.cost_volatility or self.motion.sensitivity_volatility
        return bool(self.volatility or self.has_noisy_counts or others)

    @property
    def motion(self) -> Dynamics:
        return self.dynamics or STEADY

    @property
    def wealth(self) -> float | None:
        """Where the utility depends on it."""
        return self.risk.wealth if isinstance(self.risk, PowerUtility) else None

    @property
    def has_noisy_counts(self) -> bool:
        """Whether one period's sales are too little to know the level from."""
        return bool(self.sales_noise or self.initial_uncertainty or self.whole_units)

    @property
    def target(self) -> Target | None:
        return self.rules.target_sell_through if self.rules else None

    @property
    def allowance(self) -> float:
        """Units that may be left unsold with the target still reached."""
        if not self.target:
            return 0.0
        # Rounded, so that 1 − 0.9 of 1,000 whole units is not a hair under 100.
        return float(f"{(1 - self.target.share) * (self.initial_stock or 0):.12g}")

    def rungs(self) -> Array:
        """The ladder's prices that are within the limits, from the highest down."""
        low, high = self.limits
        prices = np.array(rungs_of(self.rules.ladder) if self.rules else [], dtype=float)
        return prices[(prices >= low) & (prices <= high)]

    def review_times(self) -> Array:
        """The time of each review, and then the horizon."""
        every = self.review_every or self.horizon
        return np.append(np.arange(self._reviews(every)) * every, self.horizon)

    def review_at(self, t: float) -> int:
        """The review whose period holds `t`."""
        return math.floor(max(t, 0) / self.review_every + SAME) if self.review_every else 0

    def frontier(self) -> Frontier:
        if self.rules:
            rungs = self.rungs()
            return self.curve.frontier(float(rungs[-1]), float(rungs[0]))
        return self.curve.frontier(self.min_price, self.max_price or math.inf)

    def season(self) -> Season:
        return Season(self.horizon, self.seasonality, self.motion, self.volatility)

    def closing_value(self, stock: Array, disposal_cost: Array | None = None) -> Array:
        """What stock left at the horizon adds to the profit."""
        penalty = self.target.penalty * np.maximum(stock - self.allowance, 0) if self.target else 0
        cost = self.disposal_cost if disposal_cost is None else disposal_cost
        return 0.0 - cost * stock - penalty

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed."""
        return self.model_validate({**dict(self), **changes})

    def _reviews(self, every: float) -> int:
        return math.ceil(self.horizon / every * (1 - SAME))

    @model_validator(mode="before")
    @classmethod
    def _members_sell_whole_units(cls, given: Any) -> Any:
        if not (isinstance(given, dict) and given.get("members")):
            return given
        if not given.get("rules"):
            raise InputError("needs rules, with the ladder of prices that they share", "members")
        return given | {"whole_units": True}

    @model_validator(mode="after")
    def _limits_leave_a_market(self) -> Self:
        if self.max_price is not None and self.min_price > self.max_price:
            raise InputError(
                f"min_price {self.min_price:g} is above max_price {self.max_price:g}", "min_price"
            )
        if self.rules and not (self.curve.rate(self.rungs()) >= 1e-100).any():
            low, high = self.limits
            detail = f"has no price that sells and is within the limits, {low:g} to {high:g}"
            raise InputError(detail, "rules", "ladder")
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

    @model_validator(mode="after")
    def _reviews_can_keep_the_rules(self) -> Self:
        if self.review_every is None:
            if self.rules or self.whole_units:
                name = "rules" if self.rules else "whole_units"
                raise InputError("needs review_every, the time between price reviews", name)
            return self
        if (reviews := self._reviews(self.review_every)) > MAX_REVIEWS:
            detail = f"gives {reviews:,} reviews; the limit is {MAX_REVIEWS}"
            raise InputError(detail, "review_every")
        if self.whole_units and (self.initial_stock or 0) % 1:
            raise InputError("must be a whole number, with whole_units", "initial_stock")
        if self.target and self.initial_stock is None:
            raise InputError("rules.target_sell_through needs it", "initial_stock")
        if self.rules:
            try:
                self.rules.check_against(self.rungs(), reviews)
            except InputError as error:
                raise error.within("rules") from None
        return self

    @model_validator(mode="after")
    def _extensions_can_be_solved(self) -> Self:
        if not (self.risk or self.dynamics):
            return self
        try:
            self.motion.check_against(self.horizon)
        except InputError as error:
            raise error.within("dynamics") from None
        parts = {"": self, "dynamics.": self.motion, "rules.": self.rules}
        fields = {path: vars(part) for path, part in parts.items() if part}
        used = {path + name for path, own in fields.items() for name in own if own[name]}
        used |= {f"{self.demand.kind} demand"}
        used |= set() if self.min_price else {"a min_price of 0"}
        refuse_clashes(used | {POWER if self.wealth else EXPONENTIAL} if self.risk else used)
        bill = self.disposal_cost * (self.initial_stock or 0)
        if self.wealth and self.wealth <= bill:
            raise InputError(f"must exceed the worst disposal bill, {bill:g}", "risk", "wealth")
        return self
