"""Forecasting each later row from those before it, at the price that was really charged."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import gammaincc, ndtri

from sellthrough.backtesting.results import Accuracy, Forecasts, TotalsAccuracy
from sellthrough.backtesting.totals import PERIODS, Known, lift_noise, score_totals
from sellthrough.calibration.results import Fit
from sellthrough.checkpoint import checkpoint
from sellthrough.estimation.estimator import Belief, Sales
from sellthrough.estimation.filter import Filter
from sellthrough.estimation.last_interval import LastInterval
from sellthrough.fields import Z95, Array
from sellthrough.history import History
from sellthrough.parameters import Parameters
from sellthrough.parameters.span import Motion, Span

_STILL = Motion(carry=1, kept=1, walk=1, lift=0, trend=0)
_EQUALLY_LIKELY = ndtri((np.arange(60) + 0.5) / 60)


class Forecast(NamedTuple):
    """Log-normal, for each later row: of its sales, or with counts of their Poisson mean."""

    median: Array
    log_variance: Array


class Track:
    """One series' rows, beside what its fit expects of them at a level of 1."""

    def __init__(self, fit: Fit, rows: History, start: float) -> None:
        self._fit = fit
        self._rows = rows
        self.parameters = fit.to_parameters(1, seasonality=None)
        self.sold, self.sold_out = rows.sold, rows.sold_out
        rate = fit.parameters.demand.rate(rows.price)
        self.expected = np.minimum(rate * fit.multiplier(rows.t, rows.features), 1e100)
        self.expected[self.expected < 1e-100] = 0
        split = int(rows.t.searchsorted(start))
        self.earlier, self.later = slice(split), slice(split, None)
        self.gaps = np.maximum(np.diff(rows.t[split:], prepend=fit.diagnostics.end - 1) - 1, 0)
        self.row = self.parameters.season().span(0, 1)
        motion, volatility = self.parameters.motion, self.parameters.volatility
        kept, walk = motion.kept(self.gaps), motion.faded(self.gaps, 2)
        # What the gap before each later row does to the level, as the fields of a `Motion`.
        self.unseen = np.array([kept, kept, walk, 0 * walk, motion.trend(self.gaps, volatility)])
        # Nothing has no logarithm. It counts as half a unit, or less where a unit is a lot.
        before = self.sold[self.earlier]
        self.floor = before[before > 0].min(initial=1) / 2

    @cached_property
    def lift(self) -> Array:
        """How far each row is expected to sell above its series' usual, in logs."""
        expected = np.log(self.expected.clip(1e-100))
        return np.asarray((expected - np.median(expected[self.earlier])).clip(0, 3))

    def residuals(self) -> Array:
        return np.asarray(
            np.log(self.sold.clip(self.floor) / self.expected.clip(1e-100))[self.earlier]
        )

    def last_interval(self) -> Forecast:
        # Each row gives a level by itself, so all are read at once; a few then keep the last one.
        estimator, rows = LastInterval(self.parameters), len(self.sold)
        sales = Sales(self.row, self.expected, self.sold, np.zeros(rows, dtype=bool))
        g, variance, _ = estimator.update(estimator.prior(0, rows), sales)
        for row in np.flatnonzero((self.sold_out | (self.expected == 0))[1:]) + 1:
            aged = estimator.aged(Belief(g[row - 1], variance[row - 1]), self.row)
            if not self.expected[row] or g[row] < aged.g:
                g[row], variance[row] = aged.g, aged.log_variance
        previous = slice(self.later.start - 1, -1)
        aged = estimator.aged(Belief(g[previous], variance[previous]), _spans(self.unseen))
        spread, _ = Filter(self.parameters).forecast(aged.log_variance, self.row)
        return Forecast(
            self.expected[self.later] * self.row.mean_level(aged.g, aged.log_variance), spread
        )

    def constant(self) -> Forecast:
        usable = self.expected[self.earlier] > 0
        if (whole := usable & ~self.sold_out[self.earlier]).any():
            usable = whole
        sold, expected = self.sold[self.earlier][usable], self.expected[self.earlier][usable]
        if self.parameters.whole_units:
            level = max(sold.sum(), self.floor) / expected.sum()
            mean = level * expected
            variance = np.log1p(max(((sold - mean) ** 2 - sold).sum() / (mean @ mean), 0))
            level *= np.exp(-variance / 2)
        else:
            residuals = np.log(np.maximum(sold, self.floor) / expected)
            level, variance = np.exp(residuals.mean()), residuals.var()
        return Forecast(level * self.expected[self.later], np.full_like(self.gaps, variance))

    def scores(self, filtered: Forecast, before: Belief, noise_per_lift: float) -> "Scores":
        forecasts = filtered, self.last_interval(), self.constant()
        later = self._rows.where(self.later)
        more_noise = self.lift[self.later] ** 2 - (self.lift[self.earlier] ** 2).mean()
        known = Known(
            self.expected[self.later],
            before,
            noise_per_lift * more_noise,
            self._rows.where(self.earlier),
            self.floor,
        )
        totals = score_totals(self._fit, later, known)
        return Scores(np.array(list(map(self._score, forecasts))), totals)

    def _score(self, forecast: Forecast) -> Array:
        """Each row's absolute error and whether it was covered. Stock-outs hide their demand."""
        scored = ~self.sold_out[self.later]
        sold, median = self.sold[self.later][scored], forecast.median[scored]
        deviation = np.sqrt(forecast.log_variance[scored])
        seen, said, low, high = (
            np.log(np.maximum(sales, self.floor))
            for sales in (sold, *(median * np.exp(z * deviation) for z in (0, -Z95, Z95)))
        )
        if self.parameters.whole_units:
            return np.array([np.abs(seen - said), _count_covered(sold, median, deviation)])
        return np.array([np.abs(seen - said), (low <= seen) & (seen <= high)])


class Scores(NamedTuple):
    rows: Array
    """By method, then error and coverage, then row."""
    totals: Array


def score(tracks: Sequence[Track]) -> list[Scores]:
    filtered: dict[Track, tuple[Forecast, Belief]] = {}
    for counts in (False, True):
        if alike := [track for track in tracks if track.parameters.whole_units == counts]:
            filtered.update(zip(alike, _filtered(alike), strict=True))
    large = [track for track in tracks if not track.parameters.whole_units]
    noise = lift_noise([t.lift[t.earlier] for t in large], [t.residuals() for t in large])
    return [track.scores(*filtered[track], noise) for track in tracks]


def summarise(*scores: Scores) -> Forecasts | None:
    rows, totals = (np.concatenate(part, axis=-1) for part in zip(*scores, strict=True))
    if not rows.size:
        return None
    filtered, last, constant = (
        Accuracy(mean_absolute_error=error, coverage=covered) for error, covered in rows.mean(2)
    )
    ahead = None
    if count := totals.shape[1]:
        error, covered = totals.mean(axis=1)
        ahead = TotalsAccuracy(
            mean_absolute_error=error, coverage=covered, periods=PERIODS, totals=count
        )
    return Forecasts(
        rows=rows.shape[2], filter=filtered, last_interval=last, constant=constant, totals=ahead
    )


class _Filters(Filter):
    """The filter for many series at once, each with its own volatility and noise."""

    def __init__(self, like: Parameters, volatility: Array, noise: Array) -> None:
        super().__init__(like)
        self.variance_rate, self._noise = volatility**2, noise**2  # type: ignore[assignment]

    def noise_variance(self, span: Span) -> Any:
        return self._noise


def _spans(motions: Array, lead: Any = 0, spread: Any = 0) -> Span:
    """Many spans as one, with an array in place of each number."""
    return Span(1, 1, lead, spread, 1, Motion(*motions))


def _filtered(tracks: Sequence[Track]) -> list[tuple[Forecast, Belief]]:
    """And the level before each row. It takes every series' first later row, then every second."""
    sets = [track.parameters for track in tracks]
    volatility, noise, doubt = np.array(
        [(p.volatility, p.sales_noise, p.initial_uncertainty) for p in sets]
    ).T
    expected = np.concatenate([track.expected[track.later] for track in tracks])
    sold = np.concatenate([track.sold[track.later] for track in tracks])
    sold_out = np.concatenate([track.sold_out[track.later] for track in tracks])
    unseen = np.concatenate([track.unseen for track in tracks], axis=1)
    motions = np.array([track.row.motion or _STILL for track in tracks], dtype=float).T
    shapes = np.array([(track.row.lead, track.row.spread) for track in tracks]).T
    lengths = np.array([len(track.gaps) for track in tracks])
    firsts = lengths.cumsum() - lengths
    g, log_variance = np.ones(len(tracks)), doubt**2
    found = median, spread, level, level_variance = np.empty((4, len(sold)))
    for step in range(lengths.max()):
        checkpoint()
        live = np.flatnonzero(lengths > step)
        rows, filters = firsts[live] + step, _Filters(sets[0], volatility[live], noise[live])
        belief = filters.aged(Belief(g[live], log_variance[live]), _spans(unseen[:, rows]))
        level[rows], level_variance[rows] = belief.g, belief.log_variance
        row = _spans(motions[:, live], *shapes[:, live])
        spread[rows], _ = filters.forecast(belief.log_variance, row)
        mean = expected[rows] * row.mean_level(belief.g, belief.log_variance)
        median[rows] = mean * np.exp(-spread[rows] / 2)
        sales = Sales(row, expected[rows], sold[rows], sold_out[rows])
        g[live], log_variance[live], _ = filters.update(belief, sales)
    return [(Forecast(*own[:2]), Belief(*own[2:])) for own in np.split(found, firsts[1:], axis=1)]


def _count_covered(count: Array, median: Array, deviation: Array) -> Array:
    """The share of each count's own probability that lies between the 5% and 95% points.

    Whole intervals would hold well over 90% of small counts, even from a perfect forecast.
    """
    below, up_to = np.zeros((2, len(count)))
    for z in _EQUALLY_LIKELY:
        mean = np.maximum(median * np.exp(z * deviation), 1e-100)
        below += gammaincc(count, mean) / len(_EQUALLY_LIKELY)
        up_to += gammaincc(count + 1, mean) / len(_EQUALLY_LIKELY)
    up_to = np.maximum(up_to, below + 1e-12)
    covered: Array = (up_to.clip(0.05, 0.95) - below.clip(0.05, 0.95)) / (up_to - below)
    return covered
