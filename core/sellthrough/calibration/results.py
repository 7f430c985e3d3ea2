"""What a calibration reports."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from sellthrough.demand import Exponential, Isoelastic, Linear
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array, Result
from sellthrough.history import TimeUnit
from sellthrough.parameters import MAX_SEASON_SLICES, Parameters, PriceSpan
from sellthrough.parameters.dynamics import Dynamics


class FittedParameters(Result):
    """A parameter set but for its `horizon`. Its time unit is one row of the history."""

    demand: Annotated[Linear | Exponential | Isoelastic, Field(discriminator="kind")]
    """At the level reached by the end of the series, with each feature at its baseline."""
    volatility: float
    sales_noise: float
    initial_uncertainty: float
    """How well that level is known."""
    whole_units: bool
    """True where sales are small counts, and were fitted as such."""
    review_every: float | None
    """1 with `whole_units`, which needs reviews. Set your own."""
    max_price: float | None
    """The highest price seen, if the curve has no best price without a limit."""
    dynamics: Dynamics | None
    """Null unless the history shows a trend or a pull back. With `mean_reversion`, the `drift`
    says where the long-run level lies from the present one."""
    prices_seen: PriceSpan


class Quantities(Result):
    """One number for each quantity that series learn from each other."""

    elasticity: float
    volatility: float
    sales_noise: float


class StandardErrors(Quantities):
    """Each in its quantity's units. Read those of volatility, noise and reversion as log-normal."""

    q1: float
    q2: float
    drift: float | None
    """Null where it was not fitted."""
    mean_reversion: float | None
    """Null where it was not fitted."""


class Effect(Result):
    """What a feature does to sales."""

    name: str
    coefficient: float
    """The change in log sales for each unit of the feature."""
    standard_error: float
    baseline: float
    """The value that `demand` assumes: 0, or the mean for a feature that is never 0."""


class FitDiagnostics(Result):
    rows: int
    """Rows used."""
    stock_outs: int
    """Rows in which the stock ran out, fitted as demand of at least what was sold."""
    end: float
    """The `t` at which the last row ends. It is t = 0 for the fitted set."""
    reference_price: float
    """The mean price seen."""
    elasticity: float
    """At `reference_price`, as a positive number."""
    shrinkage: Quantities
    """The share of each estimate that comes from the other series, from 0 to 1."""


class Fit(Result):
    """What one series' history shows."""

    id: str
    parameters: FittedParameters
    standard_errors: StandardErrors
    effects: list[Effect]
    weekly_pattern: list[float] | None
    """Multipliers on demand for the seven days from `end` on, if days differ. Their mean is 1."""
    diagnostics: FitDiagnostics
    warnings: list[Notice]

    def to_parameters(self, horizon: float, **fields: Any) -> Parameters:
        """A parameter set that starts at the series' end, with the weekly pattern as its season.

        A drift that would move the level over a hundredfold within the horizon is cut to that.
        """
        if (dynamics := self.parameters.dynamics) and horizon > 0:
            most = math.log(100) / float(dynamics.faded(horizon))
            drift = min(max(dynamics.drift, -most), most)
            fields.setdefault("dynamics", dynamics.model_copy(update={"drift": drift}))
        if self.weekly_pattern and "seasonality" not in fields:
            if horizon % 1 or not 0 < horizon <= MAX_SEASON_SLICES:
                detail = f"must be from 1 to {MAX_SEASON_SLICES} whole days, for the weekly pattern"
                raise InputError(detail, "horizon")
            fields["seasonality"] = (self.weekly_pattern * math.ceil(horizon / 7))[: int(horizon)]
        return Parameters(**dict(self.parameters) | fields, horizon=horizon)

    def multiplier(self, t: Array, features: Mapping[str, Array]) -> Array:
        """What weekdays and features do to `demand` in the rows at `t` on the history's clock."""
        days = np.rint(t - self.diagnostics.end).astype(int) % 7
        lift = sum(e.coefficient * (features[e.name] - e.baseline) for e in self.effects)
        return np.asarray(
            np.array(self.weekly_pattern or [1.0] * 7)[days] * np.exp(np.clip(lift, -30, 30))
        )


class Refusal(Result):
    """A series that has no fit."""

    id: str
    code: str
    """Stable, for programs to match on."""
    detail: str


class Calibration(Result):
    series: list[Fit]
    refused: list[Refusal]
    pooled: Quantities | None
    """What is typical of the series. Null if there is only one."""
    time_unit: TimeUnit | None
    """The length of one row, where the history says."""
    warnings: list[Notice]
