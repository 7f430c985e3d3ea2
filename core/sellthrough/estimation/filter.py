"""A Kalman filter on log G, which tells a change in the level from passing noise.

With P the variance of log G and n that of the period's noise, log sales have the variance
V = P + σ²Δ/3 + n, and the covariance b·√V = P + σ²Δ/2 with the closing log G. One standard normal
z then carries all that the period can show:

    sales = expected·g·exp(√V·z − V/2),    g' = g·exp(b·z − b²/2),    P' = P + σ²Δ − b².

Where sales do not give z exactly (a count, a zero, a stock-out), z keeps a mean and a variance,
and the belief is matched to those. Drift and mean reversion change the moments: see `Span`.
"""

import math

import numpy as np
from scipy.special import erfcx

from sellthrough.estimation.counts import given_at_least, given_count
from sellthrough.estimation.estimator import Belief, Estimator, Sales
from sellthrough.fields import Array, Numbers
from sellthrough.parameters.span import Span


class Filter(Estimator):
    def update(self, belief: Belief, sales: Sales) -> Belief:
        variance, covariance = self.forecast(belief.log_variance, sales.span)
        informative = (sales.expected > 0) & (variance > 1e-18)
        variance = np.where(informative, variance, 1.0)
        level = sales.span.mean_level(belief.g, belief.log_variance)
        mean = np.where(informative, sales.expected * level, 1.0)
        gain = np.where(informative, covariance / np.sqrt(variance), 0.0)
        likelihood = counted if self.parameters.whole_units else measured
        return self.moved(belief, sales, gain, *likelihood(sales, mean, variance))

    def moved(
        self, belief: Belief, sales: Sales, gain: Array, centre: Array, spread: Array
    ) -> Belief:
        """Once z is known to have this mean and variance. `gain` is b."""
        learnt = gain**2 * (1 - spread)
        change = gain * centre - learnt / 2
        # Selling out is never bad news, whatever the matching of moments leaves.
        change = np.where(sales.censored, np.maximum(change, 0), change)
        aged = self.aged(belief, sales.span)
        g = (aged.g * np.exp(change.clip(-50, 50))).clip(1e-12, 1e12)
        return Belief(g, np.maximum(aged.log_variance - learnt, 0))

    def forecast(self, log_variance: Numbers, span: Span) -> tuple[Numbers, Numbers]:
        """V, and the covariance of log sales with the closing log G."""
        noise = self.noise_variance(span)
        variance = span.carry**2 * log_variance + self.variance_rate * span.spread + noise
        return variance, span.carry * span.kept * log_variance + self.variance_rate * span.lead

    def noise_variance(self, span: Span) -> float:
        return span.noise_variance(self.parameters.sales_noise)

    def surprise(self, belief: Belief, sales: Sales) -> Array:
        variance, _ = self.forecast(belief.log_variance, sales.span)
        level = sales.span.mean_level(belief.g, belief.log_variance)
        mean = np.maximum(sales.expected * level, 1e-100)
        if self.parameters.whole_units:
            half = 0.5
            variance = variance + 2 / (mean + sales.sold + 1)
        else:
            half = 0.0
        sold = np.where(sales.sold > 0, sales.sold, 0 if half else _too_few(mean))
        z = np.log((sold + half) / (mean * np.exp(-variance / 2) + half))
        z = np.where(sales.censored, np.maximum(z, 0), z) / np.sqrt(np.maximum(variance, 1e-12))
        return np.where(sales.expected > 0, z, 0.0)


def measured(sales: Sales, mean: Array, variance: Array) -> tuple[Array, Array]:
    """The mean and variance of z, for sales on a continuous scale."""
    sold = np.where(sales.sold > 0, sales.sold, _too_few(mean))
    centre = (np.log(sold / mean) + variance / 2) / np.sqrt(variance)
    spread = np.zeros_like(centre)
    bounded = np.flatnonzero((sales.censored | (sales.sold == 0)) & (sales.expected > 0))
    if bounded.size:
        side = np.where(sales.censored[bounded], 1.0, -1.0)
        bound = side * centre[bounded]
        # The moments of a normal above a bound.
        above = math.sqrt(2 / math.pi) / erfcx(bound / math.sqrt(2))
        centre[bounded] = side * above
        spread[bounded] = np.where(bound < 1e3, (1 - above * (above - bound)).clip(0, 1), 0)
    return centre, spread


def _too_few(mean: Array) -> Array:
    """No sales means fewer than this: half a unit, or less where a unit is a lot."""
    return np.minimum(0.5, mean / 4)


def counted(sales: Sales, mean: Array, variance: Array) -> tuple[Array, Array]:
    """The mean and variance of z, for a Poisson count."""
    _, centre, spread = given_count(sales.sold, mean, variance)
    cut = np.flatnonzero(sales.censored & (sales.expected > 0))
    if cut.size:
        centre[cut], spread[cut] = given_at_least(sales.sold[cut], mean[cut], variance[cut])
    return centre, spread
