"""The paper's estimator: Ĝ is what was sold in the last period over what was expected.

Ĝ measures the period's mean level, not its closing one. The difference has the variance
⅓·Ĝ²σ²Δ to first order, where the paper's trapezoidal approximation gives ¼.
"""

import numpy as np

from sellthrough.estimation.estimator import Belief, Estimator, Sales


class LastInterval(Estimator):
    def update(self, belief: Belief, sales: Sales) -> Belief:
        span, informative = sales.span, sales.expected > 0
        g = sales.sold / (sales.expected + 1e-250)
        # A lower bound that is under the present estimate is no news.
        taken = informative & ~(sales.censored & (g < belief.g))
        lag = self.variance_rate * max(span.length - 2 * span.lead + span.spread, 0)
        log_variance = np.full_like(g, lag + span.noise_variance(self.parameters.sales_noise))
        if self.parameters.whole_units:
            log_variance += np.log1p(1 / np.maximum(sales.sold, 1))
        if not taken.all():
            kept = np.flatnonzero(~taken)
            g[kept] = belief.g[kept]
            log_variance[kept] = belief.log_variance[kept] + self.variance_rate * span.length
        return Belief(g, log_variance)
