"""From a model's quantities to each series' curve and level at its end, with their errors."""

import math

import numpy as np
from scipy.special import expit

from sellthrough.calibration.model import (
    ELASTICITY,
    NOISE,
    REVERSION,
    TREND,
    VOLATILITY,
    Model,
    lift,
)
from sellthrough.fields import Array

# A level with no trend in its logarithm has the drift σ²/2. Above this σ that would make it soar.
_MOST_LIFTED = 0.3


class Figures:
    """Each array has an entry for each series. Shared moves count as its own noise and walk."""

    def __init__(self, model: Model) -> None:
        self._model = model
        sample, theta, size = model.sample, model.theta, model.shared.size
        self.moves_covariance, self._with_lasting, self._lasting_variance = (
            model.shared.covariances()
        )
        self._loadings = model.pool.loadings(model.pool.series)
        self._last_slot = sample.slot[sample.starts[1:] - 1]
        self.errors = self.errors_in(model.pool.series.given_moves, self._loadings)
        """The standard errors of θ."""
        self.volatility = np.hypot(np.exp(theta[:, VOLATILITY]), size["walk"])
        self.noise = np.hypot(np.exp(theta[:, NOISE]), size["shock"])
        self.days = (
            np.exp(theta[:, model.days]) if model.form.weekdays else np.ones((len(theta), 7))
        )
        self.days *= ~sample.closed_days
        self._find_curve()
        self.has_clear_trend = False
        self._find_dynamics()

    def errors_in(self, given_moves: Array, loadings: Array) -> Array:
        variance = np.einsum("iaa->ia", given_moves).copy()
        for j in range(loadings.shape[1]):
            variance[:, j] += ((loadings[:, j] @ self.moves_covariance) * loadings[:, j]).sum(
                axis=1
            )
        return np.asarray(np.sqrt(variance.clip(0)))

    def _find_curve(self) -> None:
        """At the mean price seen, which is where a level is best known."""
        model, sample, kind = self._model, self._model.sample, self._model.form.kind
        pooled, error = model.theta[:, ELASTICITY], self.errors[:, ELASTICITY]
        ratio = sample.reference_price / model.pivot
        raised, slope = lift(kind, pooled, ratio)
        scale = ratio if kind == "exponential" else 1  # A line's pivot is that price.
        self.elasticity = pooled * scale
        self.elasticity_error = error * scale
        self.doubt = self._level_error(slope)
        q1_slope = {"linear": 1 / (1 + pooled), "isoelastic": np.log(model.pivot)}
        self.q1_share = self._level_error(q1_slope.get(kind, 1))
        """The standard error of log q1."""
        self.q2_share = self._level_error(1 / pooled) if kind == "linear" else error / pooled

        level = model.base + model.closing[:, 0, -1] + raised - model.first_lift()[0]
        level += (model.at_end * model.theta[:, : model.at_end.shape[1]]).sum(axis=1)
        level += model.shared.walk()[self._last_slot] + model.shared.season(sample.end)
        # That is the level of median sales, in a row within which it also moves.
        self.log_rate = level + (self.doubt**2 - self.volatility**2 / 6 + self.noise**2) / 2

    def _find_dynamics(self) -> None:
        model, theta = self._model, self._model.theta
        if not model.form.reverts:
            self.reversion = np.zeros(len(theta))
            self.drift = self._lasting_trend() + np.minimum(self.volatility, _MOST_LIFTED) ** 2 / 2
            self.drift_error = self.errors[:, TREND]
            return
        rate, variance = np.exp(theta[:, REVERSION]), self.volatility**2
        level, growth = model.closing.transpose(1, 0, 2)
        self.reversion = rate
        # The growth is drift − σ²/2 − κ·log G, and a G with the mean 1 has a mean log below 0.
        self.drift = growth[:, -1] + (variance - rate * self.doubt**2) / 2
        weights = np.column_stack(
            (-(growth + rate[:, None] * level)[:, :-1], growth[:, -1], variance)
        )
        covariance = model.pool.series.given_moves[:, :-1, :-1]
        from_theta = np.einsum("ia,iab,ib->i", weights, covariance, weights).clip(0)
        self.drift_error = np.sqrt(model.closing_variance[:, 1] + from_theta)

    def _lasting_trend(self) -> Array:
        """Restocked goods mostly have none, so theirs counts by the chance that it is real.

        The fit itself always allows for one, or the elasticity would take its place.
        """
        model, trend = self._model, self._model.theta[:, TREND]
        column = model.at_end.shape[1] - 1
        before, variance = model.pool.variances_of_mean(column, self.moves_covariance)
        variance = max(variance, 1e-100)
        surprise = float(trend.mean()) ** 2 / variance
        self.has_clear_trend = surprise > 9
        if model.sample.is_clearance:
            return trend
        return np.asarray(
            trend - trend.mean() * expit((math.log(before / variance) - surprise) / 2)
        )

    def _level_error(self, elasticity_weight: Array | float) -> Array:
        """Of the log level at the model's pivot, plus a multiple of the elasticity."""
        model, slot = self._model, self._last_slot
        weights = model.at_end - model.closing[:, 0, :-1]
        weights[:, ELASTICITY] += elasticity_weight - model.first_lift()[1]
        if model.form.weekdays:
            weights[:, model.days] += self.days / self.days.sum(axis=1, keepdims=True)
        k = weights.shape[1]
        variance = np.einsum(
            "ia,iab,ib->i", weights, model.pool.series.given_moves[:, :k, :k], weights
        )
        loading = np.einsum("ia,iam->im", weights, self._loadings) - model.taken_up
        variance += (
            (loading @ self.moves_covariance + 2 * self._with_lasting.T[slot]) * loading
        ).sum(axis=1)
        variance += self._lasting_variance[slot] + model.closing_variance[:, 0]
        return np.asarray(np.sqrt(variance.clip(0)))
