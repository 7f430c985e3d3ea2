"""What a simulation is asked to do."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from sellthrough.demand import Demand
from sellthrough.errors import InputError
from sellthrough.estimation import Method
from sellthrough.fields import WHOLE, Flag, Frozen, NonNegative, Positive, Signed
from sellthrough.parameters import Deviation, Parameters, Seasonality
from sellthrough.parameters.dynamics import Dynamics
from sellthrough.parameters.members import Stocks
from sellthrough.policies import PolicyName

MAX_PATH_STEPS = 100_000_000
DEFAULT_STEPS = 100


class Strategy(Frozen):
    """A way to set prices: a policy, and the estimator that gives it g."""

    policy: Literal[PolicyName, "fixed"] = "optimal"
    estimator: Literal[Method, "exact"] | None = None
    """By default, the one that serves this set. `exact` sees the true level."""
    price: NonNegative | None = None
    """The price that the `fixed` policy charges."""

    @model_validator(mode="after")
    def _only_fixed_has_a_price(self) -> Self:
        if (self.policy == "fixed") != (self.price is not None):
            raise InputError("the fixed policy needs a price, and no other takes one", "price")
        return self


def usual_strategies() -> tuple[Strategy, ...]:
    return Strategy(policy="optimal"), Strategy(policy="deterministic")


# A generated Java client sends a list that was never set as an empty one.
Strategies = Annotated[
    tuple[Strategy, ...],
    Field(max_length=8),
    AfterValidator(lambda given: given or usual_strategies()),
]


def _true(name: str) -> Any:
    return Field(default=None, description=Parameters.model_fields[name].description)


class World(Frozen):
    """Fields of the parameter set that differ in truth from what the strategies believe."""

    demand: Demand | None = _true("demand")
    initial_stock: Positive | None = _true("initial_stock")
    volatility: NonNegative | None = _true("volatility")
    disposal_cost: Signed | None = _true("disposal_cost")
    seasonality: Seasonality | None = _true("seasonality")
    sales_noise: Deviation | None = _true("sales_noise")
    initial_uncertainty: Deviation | None = _true("initial_uncertainty")
    whole_units: Flag | None = _true("whole_units")
    dynamics: Dynamics | None = _true("dynamics")


class Scenario(Frozen):
    """Strategies to compare, on the same random paths of demand."""

    strategies: Strategies = Field(default_factory=usual_strategies)
    """If left out or empty: optimal, then deterministic. Each is compared with the first."""
    paths: Annotated[int, Field(strict=True, ge=1, le=1_000_000), WHOLE] = 10_000
    """Selling periods to simulate. paths × steps may be at most 100,000,000. With `members`, the
    default is 1,000 and that limit 250,000."""
    steps: Annotated[int, Field(strict=True, ge=1, le=5_000), WHOLE] | None = None
    """Evenly spaced times at which stock is counted and the price is set. 100 by default.
    A set with `review_every` has a step for each review instead."""
    seed: Annotated[int, Field(strict=True, ge=0, le=2**53 - 1), WHOLE] = 0
    """The same seed gives the same result."""
    world: World | None = None
    stocks: Stocks | None = None
    """For a set with `members`: the units of each at the start. By default `initial_stock` is split
    by their shares."""

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        check_size(self.paths, self.steps or 1)
        return self


def check_size(paths: int, steps: int, most: int = MAX_PATH_STEPS) -> None:
    if paths * steps > most:
        raise InputError(
            f"paths × steps may be at most {most:,}: "
            f"with {steps:,} steps, ask for {most // steps:,} paths or fewer",
            "paths",
        )
