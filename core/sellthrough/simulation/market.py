"""The simulated customers: paths of the demand level, and the sales that they bring.

Sales in a step come from the integral of G over it. Its logarithm is drawn as a normal, jointly
with the step in log G, with the exact mean and the variance to first order in σ²Δ. Passing noise
adds to that variance, and whole units are Poisson counts about the result.
"""

import math

import numpy as np

from sellthrough.fields import Array
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.season import Span


class Market:
    """Every strategy sells into the same one, so luck cancels when they are compared."""

    def __init__(self, truth: Parameters, paths: int, random: np.random.Generator) -> None:
        self._truth, self._curve, self._random = truth, truth.curve, random
        self.level = np.ones(paths)
        if spread := truth.initial_uncertainty:
            self.level = np.exp(spread * random.standard_normal(paths) - spread**2 / 2)
        self._traffic, self._counting_luck = np.zeros((2, paths))

    def advance(self, span: Span) -> None:
        """Move to the end of a step."""
        volatility = self._truth.volatility
        shock, other = self._random.standard_normal((2, len(self.level)))
        step = volatility * math.sqrt(span.length)
        shared = volatility * span.lead / math.sqrt(span.length)
        variance = volatility**2 * span.spread + span.noise_variance(self._truth.sales_noise)
        own = math.sqrt(max(variance - shared**2, 0))
        luck = np.exp(shared * shock + own * other - variance / 2)
        self._traffic = self.level * span.exposure * luck
        self.level = self.level * np.exp(step * shock - step**2 / 2)
        if self._truth.whole_units:
            self._counting_luck = self._random.standard_normal(len(self.level))

    def demand(self, price: Array) -> Array:
        """Units wanted in the last step at these prices."""
        mean = np.minimum(self._curve.rate(price), 1e100) * self._traffic
        return _poisson(mean, self._counting_luck) if self._truth.whole_units else mean


@kernel
def _poisson(mean: Array, luck: Array) -> Array:
    """The count at the quantile of a standard normal, so that one luck serves every price."""
    counts = np.zeros(len(mean))
    for i in range(len(mean)):
        if mean[i] > 200:  # the Cornish–Fisher expansion is then right but for rare near ties
            skew = (luck[i] ** 2 - 1) / 6
            counts[i] = np.rint(mean[i] + math.sqrt(mean[i]) * luck[i] + skew)
            continue
        left, chance = math.erfc(-luck[i] / math.sqrt(2)) / 2, math.exp(-mean[i])
        while left > chance > 0:
            counts[i] += 1
            left, chance = left - chance, chance * mean[i] / counts[i]
    return counts
