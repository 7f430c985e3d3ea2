"""The paper's estimator: Ĝ is what was sold in the last period over what was expected.

Ĝ measures the period's mean level, not its closing one. The difference has the variance
⅓·Ĝ²σ²Δ to first order, where the paper's trapezoidal approximation gives ¼.
"""

import numpy as np

from sellthrough.estimation.estimator import Belief, Estimator, Sales
from sellthrough.fields import Array, Mask
from sellthrough.kernel import kernel


class LastInterval(Estimator):
    def update(self, belief: Belief, sales: Sales) -> Belief:
        span, sold, expected = sales.span, sales.sold, sales.expected
        # The closing log level is about this multiple of the period's.
        ratio = span.kept / span.carry
        if span.motion:
            sold = sold**ratio * np.exp(span.motion.trend - ratio * span.motion.lift)
            expected = np.where(expected > 0, expected**ratio, 0)
        lag = max(span.walk - 2 * ratio * span.lead + ratio**2 * span.spread, 0)
        variance = self.variance_rate * lag
        variance += ratio**2 * span.noise_variance(self.parameters.sales_noise)
        aged = self.aged(belief, span)
        g, log_variance, is_news = _revised(
            aged.g, aged.log_variance, sold, expected, sales.censored, variance
        )
        if self.parameters.whole_units:
            log_variance += is_news * ratio**2 * np.log1p(1 / np.maximum(sales.sold, 1))
        return Belief(g, log_variance)


@kernel
def _revised(
    old_g: Array, old_variance: Array, sold: Array, expected: Array, censored: Mask, variance: float
) -> tuple[Array, Array, Mask]:
    g, log_variance, news = np.empty(len(sold)), np.empty(len(sold)), np.empty(len(sold), np.bool_)
    for i in range(len(sold)):
        level = sold[i] / max(expected[i], 1e-250)
        # A lower bound that is under the present estimate is no news.
        is_news = (expected[i] > 0) & ~(censored[i] & (level < old_g[i]))
        g[i], news[i] = level if is_news else old_g[i], is_news
        log_variance[i] = variance if is_news else old_variance[i]
    return g, log_variance, news
