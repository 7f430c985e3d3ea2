"""The simulated customers: paths of the demand level, and the sales that they bring.

Sales in a step come from the integral of G over it. Its logarithm is drawn as a normal, jointly
with the step in log G, with the exact mean and the variance to first order in σ²Δ.
"""

import math

import numpy as np

from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.season import Span


class Market:
    """Every strategy sells into the same one, so luck cancels when they are compared."""

    def __init__(self, truth: Parameters, paths: int, random: np.random.Generator) -> None:
        self._truth, self._curve, self._random = truth, truth.curve, random
        self.level = np.ones(paths)
        self._traffic = np.zeros(paths)

    def advance(self, span: Span) -> None:
        """Move to the end of a step."""
        volatility = self._truth.volatility
        shock, other = self._random.standard_normal((2, len(self.level)))
        step = volatility * math.sqrt(span.length)
        shared = volatility * span.lead / math.sqrt(span.length)
        variance = volatility**2 * span.spread
        own = math.sqrt(max(variance - shared**2, 0))
        luck = np.exp(shared * shock + own * other - variance / 2)
        self._traffic = self.level * span.exposure * luck
        self.level = self.level * np.exp(step * shock - step**2 / 2)

    def demand(self, price: Array) -> Array:
        """Units wanted in the last step at these prices."""
        return np.minimum(self._curve.rate(price), 1e100) * self._traffic
