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
        # The closing log level is about this multiple of the period's.
        ratio = span.kept / span.carry
        lag = self.variance_rate * max(
            span.walk - 2 * ratio * span.lead + ratio**2 * span.spread, 0
        )
        noise = span.noise_variance(self.parameters.sales_noise)
        log_variance = np.full_like(g, lag + ratio**2 * noise)
        if self.parameters.whole_units:
            log_variance += ratio**2 * np.log1p(1 / np.maximum(sales.sold, 1))
        if span.motion:
            g = g**ratio * np.exp(span.motion.trend - ratio * span.motion.lift)
        # A lower bound that is under the present estimate is no news.
        taken = informative & ~(sales.censored & (g < span.closing_level(*belief)))
        if not taken.all():
            kept = np.flatnonzero(~taken)
            aged = self.aged(Belief(belief.g[kept], belief.log_variance[kept]), span)
            g[kept], log_variance[kept] = aged
        return Belief(g, log_variance)
