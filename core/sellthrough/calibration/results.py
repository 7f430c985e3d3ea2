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
from sellthrough.parameters.dynamics import STEADY, Dynamics
from sellthrough.parameters.members import Members


class FittedParameters(Result):
    """A parameter set but for its `horizon`. Its time unit is one row of the history."""

    demand: Annotated[Linear | Exponential | Isoelastic, Field(discriminator="kind")]
    """At the level reached by the end of the series, with each feature at its baseline. Members
    that have sold out by then are no part of it."""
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
    """The trend, as `drift`. If the history shows a pull back there is `mean_reversion` too, and
    `drift` then says where the long-run level lies from the present one."""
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
    list_price: float | None = None
    """The full price, at which the series' elasticities were compared."""
    shrinkage: Quantities
    """The share of each estimate that comes from the other series, from 0 to 1."""


class Fit(Result):
    """What one series' history shows."""

    id: str
    category: str | None = None
    parameters: FittedParameters
    standard_errors: StandardErrors
    effects: list[Effect]
    cross_elasticity: Effect | None = None
    """The same for the mean log price of the category's other series, each over its list price."""
    weekly_pattern: list[float] | None
    """Multipliers on demand for the seven days from `end` on, if days differ. Their mean is 1."""
    yearly_pattern: list[float] | None = None
    """The same for a year of rows from `end` on, where there was a year to fit. The first is 1."""
    members: Members | None = None
    """Those that have stock at the end, if the series has several. A set with rules can take it."""
    diagnostics: FitDiagnostics
    warnings: list[Notice]

    def to_parameters(self, horizon: float, **fields: Any) -> Parameters:
        """A parameter set that starts at the series' end, with the patterns as its season.

        A drift that would move the level over a hundredfold within the horizon is cut to that.
        """
        return Parameters(**fields_from(self, self.diagnostics.end, horizon, **fields))

    def season(self, t: Array) -> Array:
        """What the weekday and the time of year do to `demand`, at `t` on the history's clock."""
        rows = np.rint(t - self.diagnostics.end).astype(int)
        week, year = (np.array(one or [1.0]) for one in (self.weekly_pattern, self.yearly_pattern))
        return np.asarray(week[rows % len(week)] * year[rows % len(year)])

    def multiplier(self, t: Array, features: Mapping[str, Array]) -> Array:
        """The same, with what features do."""
        lift = sum(e.coefficient * (features[e.name] - e.baseline) for e in self.effects)
        if (cross := self.cross_elasticity) and cross.name in features:
            lift += cross.coefficient * np.nan_to_num(features[cross.name] - cross.baseline)
        return np.asarray(self.season(t) * np.exp(np.clip(lift, -30, 30)))


def fields_from(fit: Fit, start: float, horizon: float, **fields: Any) -> dict[str, Any]:
    """Those of `to_parameters`, for a `start` that may be after the series' end."""
    fitted, motion = fit.parameters, fit.parameters.dynamics or STEADY
    if fitted.dynamics and horizon > 0:
        most = math.log(100) / float(motion.faded(horizon))
        drift = min(max(motion.drift, -most), most)
        fields.setdefault("dynamics", motion.model_copy(update={"drift": drift}))
    if (unseen := start - fit.diagnostics.end) > 0:
        walk = fitted.volatility * math.sqrt(motion.faded(unseen, 2))
        doubt = math.hypot(fitted.initial_uncertainty * motion.kept(unseen), walk)
        fields.setdefault("initial_uncertainty", min(doubt, 2))
    if (fit.weekly_pattern or fit.yearly_pattern) and "seasonality" not in fields:
        if fit.weekly_pattern and (horizon % 1 or not 0 < horizon <= MAX_SEASON_SLICES):
            detail = f"must be from 1 to {MAX_SEASON_SLICES} whole days, for the weekly pattern"
            raise InputError(detail, "horizon")
        if 0 < horizon < math.inf:
            slices = min(math.ceil(horizon), MAX_SEASON_SLICES)
            rows = np.floor((np.arange(slices) + 0.5) * horizon / slices)
            fields["seasonality"] = fit.season(start + rows).tolist()
    return vars(fitted) | fields | {"horizon": horizon}


class CategoryFit(Result):
    """What is typical of a category, and so of a new product in it."""

    name: str | None
    """Null for the series that have none."""
    series: int
    elasticity: float
    """At the list price, or for a linear curve at the mean price."""
    elasticity_error: float
    """A standard error, as is `trend_error`."""
    trend: float | None
    """The growth of log demand in a time unit. Null where the level reverts."""
    trend_error: float | None


class ElasticitySources(Result):
    """The shares of what is known about the mean elasticity. They add up to 1."""

    between_series: float
    """From prices that differed between series at one time. This is the firmest."""
    shared_steps: float
    """From price changes that all series took together, or that a lone series took."""
    prior: float
    """From what was believed before."""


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
    categories: list[CategoryFit] = Field(default_factory=list)
    elasticity_sources: ElasticitySources | None = None
    time_unit: TimeUnit | None
    """The length of one row, where the history says."""
    warnings: list[Notice]
