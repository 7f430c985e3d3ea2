"""What a period between reviews may bring: how much is wanted, and what that shows of the level.

The planner follows the filter's own model. Its variance P does not depend on the prices, except
with whole units, where the plan takes the path that P has at the expected rate of sales.
"""

import math
from typing import NamedTuple

import numpy as np

from sellthrough.estimation.counts import given_count
from sellthrough.estimation.filter import Filter
from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.parameters.span import Span

# Outcomes cover this many standard deviations, in steps of these. Selling out puts a kink in the
# profit, which later periods smooth out; the last ones have only small steps to resolve it.
_REACH = 4.8
_STEP, _LAST_STEPS = 0.6, (0.14, 0.3)
# Where the stock is known, the kink goes this far into a step, which cancels its leading error.
_KINK_OFFSET = 0.2113
# Larger counts are grouped in bins of at most this many standard deviations.
_BIN = 0.3
# A count with a larger mean is as good as log-normal, and its probability loses precision.
_MANY = 1e5


class Outcomes(NamedTuple):
    """Each has a row for each mean asked about, and a column for each outcome."""

    demand: Array
    chance: Array
    growth: Array
    """g'/g."""


class Period(NamedTuple):
    span: Span
    log_variance: float
    """P at its start."""
    variance: float
    """V, of log demand."""
    gain: float
    """b: log g moves by this for each standard deviation of log demand."""
    learnt: float
    """The variance of log g', by which P falls."""
    whole_units: bool
    step: float

    @property
    def exposure(self) -> float:
        return self.span.exposure

    def traffic(self, g: Array) -> Array:
        """Units expected to be wanted, for each unit of the demand curve's rate."""
        return self.span.mean_level(g, self.log_variance) * self.exposure

    def outcomes(self, g: Array, rate: Array, stock: Array | None = None) -> Outcomes:
        """For periods that open at the level `g`, with `stock` if it is known."""
        found = self._about(rate * self.traffic(g), stock)
        if self.span.motion:
            g = np.maximum(g, 1e-100)
            found.growth[:] *= (self.span.closing_level(g, self.log_variance) / g)[:, None]
        return found

    def _about(self, mean: Array, stock: Array | None) -> Outcomes:
        if self.whole_units and self.exposure:
            # Means that differ only by rounding share the work.
            fraction, exponent = np.frexp(mean)
            distinct, index = np.unique(np.ldexp(fraction.round(12), exponent), return_inverse=True)
            return Outcomes(*(column[index] for column in self._counts(distinct)))
        if self.variance == 0:
            return Outcomes(mean[:, None].copy(), *np.ones((2, len(mean), 1)))
        stock = np.zeros(0) if stock is None else stock
        return Outcomes(*_log_normal(mean, stock, math.sqrt(self.variance), self.gain, self.step))

    def _counts(self, mean: Array) -> Outcomes:
        modelled = mean.clip(1e-30, _MANY)
        counts, widths = _bins(modelled, self.variance)
        used = widths > 0
        means = np.broadcast_to(modelled[:, None], used.shape)[used]
        found, centre, spread = given_count(counts[used], means, np.full_like(means, self.variance))
        chance, growth = np.zeros_like(counts), np.ones_like(counts)
        chance[used] = found * widths[used]
        chance /= chance.sum(axis=1, keepdims=True)
        growth[used] = np.exp(self.gain * centre + self.gain**2 * spread / 2)
        # Slow sales teach less than the plan's P assumes. Make that up, or uncertainty is lost.
        taught = np.log(_mean(growth**2, chance) / _mean(growth, chance) ** 2)
        growth **= np.sqrt(self.learnt / np.maximum(taught, 1e-12)).clip(0, 3)
        growth /= _mean(growth, chance)
        # Binning shifts the mean a little. The counts that stand for several take that up.
        binned = counts * (widths > 1)
        missing = modelled - (counts * chance).sum(axis=1)
        share = (missing / np.maximum((binned * chance).sum(axis=1), 1e-30)).clip(-0.02, 0.02)
        demand = (counts + binned * share[:, None]) * np.maximum(mean / _MANY, 1)[:, None]
        return Outcomes(demand, chance, growth)


def _mean(values: Array, chance: Array) -> Array:
    return np.asarray((values * chance).sum(axis=1, keepdims=True))


@kernel
def _log_normal(
    mean: Array, stock: Array, sd: float, gain: float, step: float
) -> tuple[Array, Array, Array]:
    """The trapezoidal rule in z, with exact means."""
    step = min(step, 0.3 / sd)
    count = int((2 * _REACH + sd) / step + 2)
    demand, chance = np.empty((len(mean), count)), np.empty((len(mean), count))
    growth = np.empty((len(mean), count))
    by_demand, by_growth, bend = math.exp(sd * step), math.exp(gain * step), math.exp(-(step**2))
    for i in range(len(mean)):
        z = -_REACH
        if len(stock) and mean[i] > 0 and stock[i] > 0:
            kink = math.log(stock[i] / mean[i]) / sd + sd / 2
            z += ((kink + _REACH) / step + _KINK_OFFSET) % 1 * step - step
        weight, ratio, wanted, grown = 1.0, math.exp(-step * (z + step / 2)), 1.0, 1.0
        total = total_wanted = total_grown = 0.0
        for k in range(count):
            chance[i, k], demand[i, k], growth[i, k] = weight, wanted, grown
            total += weight
            total_wanted, total_grown = total_wanted + weight * wanted, total_grown + weight * grown
            weight, ratio = weight * ratio, ratio * bend
            wanted, grown = wanted * by_demand, grown * by_growth
        for k in range(count):
            chance[i, k] *= 1 / total
            demand[i, k] *= mean[i] * total / total_wanted
            growth[i, k] *= total / total_grown
    return demand, chance, growth


@kernel
def _bins(mean: Array, variance: float) -> tuple[Array, Array]:
    """Middles and widths of runs of counts that cover each distribution. Padding has width 0."""
    most, used, sd = 256, 1, math.sqrt(variance)
    counts, widths = np.zeros((len(mean), most)), np.zeros((len(mean), most))
    for i in range(len(mean)):
        low = mean[i] * math.exp(-_REACH * sd - variance / 2)
        high = mean[i] * math.exp(_REACH * sd + variance / 2)
        count = np.floor(max(low - 6 * math.sqrt(low), 0))
        for k in range(most):
            width = max(np.floor(_BIN * math.sqrt(count + variance * count**2)), 1)
            counts[i, k], widths[i, k] = count + (width - 1) / 2, width
            count, used = count + width, max(used, k + 1)
            if count > high + 6 * math.sqrt(high) + 6:
                break
    return counts[:, :used].copy(), widths[:, :used].copy()


class Schedule:
    """The reviews of a set, and the period that follows each. `certain` removes all chance."""

    def __init__(self, parameters: Parameters, *, certain: bool) -> None:
        self.certain = certain or not parameters.is_uncertain
        self.whole_units = parameters.whole_units and not self.certain
        self.times = parameters.review_times()
        self.reviews = len(self.times) - 1
        self.season = parameters.season()
        self._filter = Filter(parameters)
        self._log_variances = [0.0 if self.certain else parameters.initial_uncertainty**2]
        self.periods: list[Period] = []
        self._pace = _planned_rate(parameters) if self.whole_units else math.inf
        for review in range(self.reviews):
            period = self._period(review, self.times[review])
            self.periods.append(period)
            aged = self._filter.aged_variance(period.log_variance, period.span)
            self._log_variances.append(0.0 if self.certain else max(aged - period.learnt, 0.0))

    def review_at(self, t: Array) -> Indices:
        """The review whose period holds each time. Rounding does not put a review in the past."""
        review: Indices = self.times.searchsorted(t + 1e-9 * self.times[-1], side="right") - 1
        return np.minimum(review, self.reviews - 1)

    def is_review(self, review: int, t: float) -> bool:
        return bool(t - self.times[review] < 1e-9 * self.times[-1])

    def rest_of(self, review: int, t: float) -> Period:
        """From `t` to the next review."""
        start = self.times[review] if self.is_review(review, t) else t
        return self._period(review, start)

    def deviation(self, review: int) -> float:
        """A bound on the standard deviation of log demand from this review on."""
        later = self.periods[review:]
        return math.sqrt(max(p.variance for p in later) + sum(p.gain**2 for p in later[:-1]))

    def _period(self, review: int, start: float) -> Period:
        span = self.season.span(float(start), float(self.times[review + 1]))
        variance = gain = learnt = 0.0
        if span.exposure and not self.certain:
            variance, covariance = self._filter.forecast(self._log_variances[review], span)
        if variance:
            gain = covariance / math.sqrt(variance)
            counting = math.log1p(math.exp(-variance) / (self._pace * span.exposure))
            learnt = covariance**2 / (variance + counting)
        later = self.reviews - 1 - review
        step = _LAST_STEPS[later] if later < len(_LAST_STEPS) else _STEP
        return Period(
            span, self._log_variances[review], variance, gain, learnt, self.whole_units, step
        )


def _planned_rate(parameters: Parameters) -> float:
    """The rate of sales to expect, within what the prices allow."""
    frontier = parameters.frontier()
    fastest = float(frontier.best_rate(np.array(-parameters.disposal_cost)))
    pace = (parameters.initial_stock or math.inf) / parameters.season().left(np.zeros(1))[0]
    return float(max(min(pace, fastest), frontier.slowest, 1e-30))
