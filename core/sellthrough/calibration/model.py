"""Fitting every series at once, by Fisher scoring.

Counts, zeros and stock-outs have no exact log sales. Each stands in the Kalman filter as a blurred
reading that gives the same two moments, given all the other rows (expectation propagation).
"""

import math
from typing import NamedTuple

import numpy as np

from sellthrough.calibration import kalman
from sellthrough.calibration.belief import Elasticity
from sellthrough.calibration.kalman import Rows
from sellthrough.calibration.pooling import Evidence, Pool, Prior
from sellthrough.calibration.sample import Sample
from sellthrough.calibration.shared import Shared
from sellthrough.checkpoint import checkpoint
from sellthrough.demand import FormulaKind
from sellthrough.estimation.estimator import Sales
from sellthrough.estimation.filter import counted, measured
from sellthrough.fields import Array, Mask
from sellthrough.parameters.span import Span

ELASTICITY, TREND, REVERSION, VOLATILITY, NOISE = 0, -3, -3, -2, -1
# Of κ, σ and noise. A level that forgets faster could not be told from noise.
LOG_BOUNDS = np.log([[1e-4, 1e-4, 1e-3], [1, 1.5, 2]])
_ROUNDS = 60
_ONE_ROW = Span(1, 1, 1 / 2, 1 / 3, 1)
_BLOCK = 20_000
# The variance of the log level's move when a product stops selling all at once, or comes back.
_LEAP = 4.0
# A week's usual fade, and its usual spread: for restocked goods, and for those being cleared.
_TRENDS = {False: (0, 0.006), True: (0.025, 0.01)}


class Form(NamedTuple):
    """What a model has in it."""

    kind: FormulaKind
    elasticity: Elasticity
    unpriced: Mask | None = None
    """The series whose own prices are to say nothing of the elasticity."""
    weekdays: bool = False
    reverts: bool = False
    trend_doubt: float = 0.05
    """The standard deviation of what is believed of a week's fade."""


class Model:
    """θ is the elasticity at the pivot, then the coefficients of the features, the weekdays
    and the opening stock, then the trend or else log κ, and last log σ and log noise.
    """

    def __init__(self, sample: Sample, form: Form) -> None:
        """It starts from a guess: call `settle`."""
        self.sample = sample
        history = sample.history
        self._lay_out(form)
        self.shared = Shared(sample)
        self.pivot = _pivot(sample, form)
        self._log_on_sale = np.log(history.on_sale)
        self._ratio = history.price / self.pivot[history.series]
        count = sample.is_counts[history.series]
        inexact = count | history.sold_out | (history.sold == 0)
        self._inexact = [(counted, count.nonzero()[0]), (measured, (inexact & ~count).nonzero()[0])]
        least = np.clip(sample.mean_sold, 1e-9, 0.5)[history.series]
        self._reading = np.log(history.sold + least * inexact)
        self._blur = np.where(inexact, 1 / (history.sold * count + 1), 0.0)

    def change(self, form: Form) -> None:
        """Goes on from what has been learnt of the quantities that every form has."""
        theta, spread = self.theta, self.pool.series.spread
        kept = [*range(self.days.start), VOLATILITY, NOISE]
        self._lay_out(form)
        self.theta[:, kept] = theta[:, kept]
        self.pool.series.spread[kept] = spread[kept]

    def settle(self, leeway: float) -> None:
        """Until a step is this share of a standard error."""
        series, k = self.pool.series, self._design.shape[1]
        for turn in range(_ROUNDS):
            checkpoint()
            if turn:
                self._reread()
            moves = self.shared.moves
            # The shared moves' sizes are slow to find, and soon settle.
            self._estimate(with_sizes=turn in (2, 10, 25))
            step = self._bounded(series.theta) - self.theta
            moved = np.abs(step) / np.sqrt(np.einsum("iaa->ia", series.given_moves))
            if (turn > 2 and np.quantile(moved.max(axis=1), 0.99) < leeway) or turn == _ROUNDS - 1:
                break
            self.pool.learn_spreads()
            # The likelihood is far from quadratic in the variances, where full steps can cycle.
            step[:, k:] = step[:, k:].clip(-1, 1) * min(1, 8 / (turn + 4))
            self.theta += step
        # The filters' ends, for the estimates as they finally stand.
        self.closing[:, :, -1] -= np.einsum("isk,ik->is", self.closing[:, :, :-1], step[:, :k])
        self.closing[:, 0, -1] -= self.taken_up @ (self.shared.moves - moves)
        self.theta[:, :k] += step[:, :k]
        self.settled: Mask = moved.max(axis=1) < 0.5

    @property
    def logs(self) -> Array:
        return self.theta[:, self._design.shape[1] :].copy()

    def rows(self) -> Rows:
        """With what the fit leaves for the level and the noise."""
        sample = self.sample
        residual = self._reading - self._explained()
        return Rows(sample.starts, self._leaps, sample.history.t, residual, self._blur)

    def first_lift(self) -> tuple[Array, Array]:
        """A level is that at the first price, so the opening stock says nothing of the curve."""
        return lift(self.form.kind, self.theta[:, ELASTICITY], self._ratio[self.sample.starts[:-1]])

    def surprises(self) -> Array:
        """Each row's standard deviations from what the others suggest, shared moves aside."""
        rows = self.rows()
        rows = rows._replace(residual=rows.residual + self.shared.moves[self.sample.slot])
        error, variance = kalman.leave_one_out(rows, self.logs)
        return np.asarray(error / np.sqrt(variance + self.shared.size["shock"] ** 2))

    def _lay_out(self, form: Form) -> None:
        """The design, with each column's prior as its centre, doubt and usual spread."""
        sample, series = self.sample, self.sample.history.series
        self.form = form
        self.unpriced = np.zeros(len(sample.ids), bool) if form.unpriced is None else form.unpriced
        features, pace = sample.features.shape[1], sample.pace
        days = sample.weekday[:, None] == np.arange(7 * form.weekdays)
        self.days = slice(1 + features, 1 + features + days.shape[1])
        priors: list[tuple[float, float, float]]
        priors = [(form.elasticity.mean, form.elasticity.sd, 1)]
        priors += [(0, 10, 0.1)] * features + [(0, 1, 0.1)] * days.shape[1]

        # The level starts from a multiple of the opening stock, or else anywhere.
        is_bought = np.isfinite(log_stock := np.log(sample.opening_stock))
        self.base = np.where(is_bought, log_stock, np.log(sample.mean_sold.clip(1e-100)))
        self._leaps = (sample.is_stop | sample.opens_season) * _LEAP
        self._leaps[sample.starts[:-1]] = np.where(is_bought, 0.0, kalman.UNKNOWN)
        lasting = []
        if is_bought.any():
            lasting = [is_bought * 1.0, np.nan_to_num(log_stock - log_stock[is_bought].mean())]
            priors += [(-3, 5, 0.5), (0, 0.3, 0.001)]
            if np.ptp(launch := sample.launch[is_bought]):  # Less is bought for a late launch.
                lasting.append(is_bought * (sample.launch - launch.min()) / np.ptp(launch))
                priors.append((0, 1, 0.001))
            if np.ptp(sample.is_past[is_bought] * 1):  # A buyer may be bolder in one year.
                lasting.append(1.0 * (is_bought & sample.is_past))
                priors.append((0, 0.5, 0.001))
        columns = [np.zeros(len(series)), sample.features, days, *(one[series] for one in lasting)]
        if form.reverts:
            priors.append((math.log(0.1), 1.5, 0.3))
        else:
            columns.append(sample.age)
            lasting.append(sample.age[sample.starts[1:] - 1] + 0.5)
            fade, spread = _TRENDS[sample.is_clearance]
            priors.append((-fade * pace**2, form.trend_doubt * pace, spread * pace))
        priors += [(math.log(0.05), 1.5, 0.5), (math.log(0.2), 1.5, 0.5)]
        self._design = np.column_stack(columns)
        self.at_end = np.column_stack((np.zeros((len(sample.ids), self.days.stop)), *lasting))
        """The design at each series' end, for the columns that are part of its level."""
        self.pool = Pool(sample.category, Prior(*np.array(priors).T))
        self.theta = np.tile(self.pool.prior.centre, (len(sample.ids), 1))
        self.theta[:, ELASTICITY] = 0

    def _estimate(self, *, with_sizes: bool) -> None:
        """One step of Fisher scoring, for every quantity and every shared move at once."""
        rows, logs, shared, slot = self.rows(), self.logs, self.shared, self.sample.slot
        k, covariance = self._design.shape[1], self.pool.series.given_moves
        found = kalman.score(rows, self._design, logs, covariance, shared.doubt[slot])
        gradient, information, self.closing, self.closing_variance = found
        found = kalman.score_shared(rows, self._design, logs, slot, len(shared.moves))
        shared_pull, shared_information, cross, self.taken_up = found
        pull = gradient + np.einsum("iab,ib->ia", information, self.theta)
        pull[:, :k] += cross @ shared.moves
        shared_pull += shared_information @ shared.moves + np.tensordot(self.theta[:, :k], cross)
        self.pool.rise(Evidence(pull, information, cross), shared_pull, shared_information)
        if with_sizes:
            shared.learn_sizes(shared_pull, shared_information)
        shared.learn_moves(shared_pull, shared_information)
        self.pool.descend(shared.moves)

    def _explained(self) -> Array:
        """Log sales over the level, at the present θ. Also sets their slope in the elasticity."""
        series = self.sample.history.series
        explained, slope = lift(self.form.kind, self.theta[:, ELASTICITY].take(series), self._ratio)
        first, first_slope = self.first_lift()
        explained += self._log_on_sale - first.take(series)
        self._design[:, ELASTICITY] = np.where(
            self.unpriced[series], 0, slope - first_slope[series]
        )
        for j in range(1, self._design.shape[1]):
            explained += self._design[:, j] * self.theta[:, j].take(series)
        return np.asarray(explained + self.base[series] + self.shared.moves[self.sample.slot])

    def _reread(self) -> None:
        if not any(rows.size for _, rows in self._inexact):
            return
        history = self.sample.history
        error, total = kalman.leave_one_out(self.rows(), self.logs)
        for likelihood, inexact in self._inexact:
            for rows in np.split(inexact, range(_BLOCK, len(inexact), _BLOCK)):
                checkpoint()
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
        logs = theta[:, self._design.shape[1] :]
        logs[:] = logs.clip(*LOG_BOUNDS[:, -logs.shape[1] :])
        if self.form.kind == "linear":
            # The line must sell something at every price seen. Approach that edge by halves.
            cheapest, dearest = self.sample.price_range.T / self.pivot
            edges = 1 / np.array([np.minimum(cheapest - 1, -1e-9), np.maximum(dearest - 1, 1e-9)])
            halfway = (0.999 * edges + self.theta[:, ELASTICITY]) / 2
            theta[:, ELASTICITY] = theta[:, ELASTICITY].clip(*halfway)
        return theta


def _pivot(sample: Sample, form: Form) -> Array:
    """The prices at which θ has the elasticities, and so at which they are compared."""
    if form.kind == "linear":  # A line may end near the list price, or below it.
        return np.asarray(sample.reference_price)
    if form.elasticity != Elasticity():
        return sample.list_price
    # A typical elasticity is not one at list prices that nobody was charged.
    return sample.list_price * min(
        float(np.median(sample.price_range[:, 1] / sample.list_price)), 1
    )


def lift(kind: FormulaKind, elasticity: Array, ratio: Array) -> tuple[Array, Array]:
    """Log sales at this multiple of the pivot over those at it, and their slope in e."""
    slope = -np.log(ratio) if kind == "isoelastic" else 1 - ratio
    if kind == "linear":
        return np.log1p(elasticity * slope), slope / (1 + elasticity * slope)
    return elasticity * slope, slope
