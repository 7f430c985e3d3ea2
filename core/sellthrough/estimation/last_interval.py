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
        span = sales.span
        g = sales.sold / (sales.expected + 1e-250)
        # The closing log level is about this multiple of the period's.
        ratio = span.kept / span.carry
        if span.motion:
            g = g**ratio * np.exp(span.motion.trend - ratio * span.motion.lift)
        lag = max(span.walk - 2 * ratio * span.lead + ratio**2 * span.spread, 0)
        noise = span.noise_variance(self.parameters.sales_noise)
        log_variance = np.full_like(g, self.variance_rate * lag + ratio**2 * noise)
        if self.parameters.whole_units:
            log_variance += ratio**2 * np.log1p(1 / np.maximum(sales.sold, 1))
        _keep_if_no_news(g, log_variance, *self.aged(belief, span), sales.expected, sales.censored)
        return Belief(g, log_variance)


@kernel
def _keep_if_no_news(
    g: Array, variance: Array, old_g: Array, old_variance: Array, expected: Array, censored: Mask
) -> None:
    for i in range(len(g)):
        # A lower bound that is under the present estimate is no news either.
        if expected[i] == 0 or (censored[i] and g[i] < old_g[i]):
            g[i], variance[i] = old_g[i], old_variance[i]
