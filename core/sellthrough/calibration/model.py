"""Fitting every series at once, by Fisher scoring.

Counts, zeros and stock-outs have no exact log sales. Each stands in the Kalman filter as a blurred
reading that gives the same two moments, given all the other rows (expectation propagation).
"""

import math
from typing import Literal

import numpy as np

from sellthrough.calibration import kalman, reverting
from sellthrough.calibration.kalman import Rows
from sellthrough.calibration.pooling import Prior, pool
from sellthrough.calibration.sample import Sample
from sellthrough.demand import FormulaKind
from sellthrough.estimation.estimator import Sales
from sellthrough.estimation.filter import counted, measured
from sellthrough.fields import Array, Mask
from sellthrough.parameters.span import Span

Movement = Literal["steady", "trending", "reverting"]

ELASTICITY, MOVEMENT, VOLATILITY, NOISE = 0, -3, -2, -1
# Of κ, σ and noise. A level that forgets faster could not be told from noise.
LOG_BOUNDS = np.log([[1e-4, 1e-4, 1e-3], [1, 1.5, 2]])
_ROUNDS = 60
# A step of this share of a standard error is none.
_SETTLED = 0.02
_ONE_ROW = Span(1, 1, 1 / 2, 1 / 3, 1)
_BLOCK = 20_000
_MOVEMENT_PRIORS: dict[Movement, list[tuple[float, float, float]]] = {
    "trending": [(0, 0.3, 0.01)],
    "reverting": [(math.log(0.1), 1.5, 0.3)],
}


class Model:
    """θ is the elasticity, the features' coefficients, the weekdays', log σ and log noise.

    Before log σ comes the drift if the level is trending, or log κ if it is reverting.
    """

    def __init__(
        self,
        sample: Sample,
        kind: FormulaKind,
        *,
        weekdays: bool,
        unpriced: Mask,
        movement: Movement = "steady",
    ) -> None:
        """`unpriced` marks the series whose own prices are to say nothing of the elasticity."""
        self.sample, self.kind, self.weekdays, self.unpriced = sample, kind, weekdays, unpriced
        history, features = sample.history, sample.features.shape[1]
        days = sample.weekday[:, None] == np.arange(7 * weekdays)
        trend = [sample.age] if movement == "trending" else []
        self._design = np.column_stack((np.zeros(len(history)), sample.features, days, *trend))
        self.movement, self.days = movement, slice(1 + features, 1 + features + days.shape[1])
        self._filter = reverting if movement == "reverting" else kalman
        self._logs = slice(self._design.shape[1], None)
        self._prior = Prior(
            *np.array(
                [
                    (0, 100, 1),
                    *[(0, 10, 0.1)] * features,
                    *[(0, 1, 0.1)] * days.shape[1],
                    *_MOVEMENT_PRIORS.get(movement, []),
                    (math.log(0.05), 1.5, 0.5),
                    (math.log(0.2), 1.5, 0.5),
                ]
            ).T
        )
        self._ratio = history.price / sample.reference_price[history.series]
        count = sample.is_counts[history.series]
        inexact = count | history.sold_out | (history.sold == 0)
        self._inexact = [(counted, count.nonzero()[0]), (measured, (inexact & ~count).nonzero()[0])]
        least = np.minimum(sample.mean_sold, 0.5)[history.series]
        self._reading = np.log(history.sold + least * inexact)
        self._blur = np.where(inexact, 1 / (history.sold * count + 1), 0.0)
        self.theta = np.tile(self._prior.centre, (len(sample.ids), 1))
        self.settled = self._fit()

    def rows(self) -> Rows:
        """With what the fit leaves for the level and the noise."""
        return self._rows(self._explained())

    def surprises(self) -> Array:
        """Each row's standard deviations from what the others suggest."""
        error, variance = self._filter.leave_one_out(self.rows(), self.theta)
        return np.asarray(error / np.sqrt(variance))

    def _fit(self) -> Mask:
        spread, size = 2 * self._prior.usual_spread, self.theta.shape[1]
        covariance = np.zeros((len(self.theta), size, size))
        for turn in range(_ROUNDS):
            explained = self._explained()
            if turn:
                self._reread(explained)
            found = self._filter.score(self._rows(explained), self._design, self.theta, covariance)
            gradient, information, closing, closing_variance = found
            pull = gradient + np.einsum("iab,ib->ia", information, self.theta)
            self.pooled = pool(pull, information, spread, self._prior)
            spread, covariance = self.pooled.spread, self.pooled.given_pool
            step = self._bounded(self.pooled.theta) - self.theta
            moved = np.abs(step) / np.sqrt(np.einsum("iaa->ia", self.pooled.covariance))
            if (
                turn > 2 and np.quantile(moved.max(axis=1), 0.99) < _SETTLED
            ) or turn == _ROUNDS - 1:
                break
            # The likelihood is far from quadratic in the variances, where full steps can cycle.
            step[:, self._logs] = step[:, self._logs].clip(-1, 1) * min(1, 8 / (turn + 4))
            self.theta += step
        # For each series: the log level, and then its growth if it reverts.
        self.closing = closing.reshape(len(closing), -1, closing.shape[-1])
        self.closing_variance = closing_variance.reshape(len(closing), -1)
        return np.asarray(moved.max(axis=1) < 0.5)

    def _explained(self) -> Array:
        """Log sales over the level, at the present θ. Also sets their slope in the elasticity."""
        series = self.sample.history.series
        elasticity, rise = self.theta[series, ELASTICITY], self._ratio - 1
        slope = -np.log(self._ratio) if self.kind == "isoelastic" else -rise
        explained = elasticity * slope
        if self.kind == "linear":
            explained, slope = np.log1p(explained), slope / (1 + explained)
        self._design[:, ELASTICITY] = np.where(self.unpriced[series], 0, slope)
        for j in range(1, self._design.shape[1]):
            explained += self._design[:, j] * self.theta[series, j]
        return np.asarray(explained)

    def _rows(self, explained: Array) -> Rows:
        return self.sample.starts, self.sample.history.t, self._reading - explained, self._blur

    def _reread(self, explained: Array) -> None:
        if not any(rows.size for _, rows in self._inexact):
            return
        history = self.sample.history
        error, total = self._filter.leave_one_out(self._rows(explained), self.theta)
        for likelihood, inexact in self._inexact:
            for rows in np.split(inexact, range(_BLOCK, len(inexact), _BLOCK)):
                centre = (self._reading[rows] - error[rows]).clip(-40, 40)
                variance = (total[rows] - self._blur[rows]).clip(1e-8, 25)
                sales = Sales(
                    _ONE_ROW, np.ones(len(rows)), history.sold[rows], history.stock[rows] == 0
                )
                z, left = likelihood(sales, np.exp(centre + variance / 2), variance)
                left = left.clip(1e-9, 1 - 1e-6)
                precision = (1 / left - 1) / variance
                pull = centre * precision + z / (left * np.sqrt(variance))
                # All rows move at once, so each goes only part of the way.
                precision = 0.7 * precision + 0.3 / self._blur[rows]
                pull = 0.7 * pull + 0.3 * self._reading[rows] / self._blur[rows]
                self._reading[rows], self._blur[rows] = pull / precision, 1 / precision

    def _bounded(self, theta: Array) -> Array:
        theta = theta.copy()
        logs = theta[:, self._logs]
        logs[:] = logs.clip(*LOG_BOUNDS[:, -logs.shape[1] :])
        if self.kind == "linear":
            # The line must sell something at every price seen. Approach that edge by halves.
            cheapest, dearest = self.sample.price_range.T / self.sample.reference_price
            edges = np.array([-1 / (1 - cheapest + 1e-9), 1 / (dearest - 1 + 1e-9)])
            halfway = (0.999 * edges + self.theta[:, ELASTICITY]) / 2
            theta[:, ELASTICITY] = theta[:, ELASTICITY].clip(*halfway)
        return theta
