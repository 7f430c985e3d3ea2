"""The exact HJB solution away from the closed form's kinks.

Far into overstock it is the closed form. Far into the sell-out regime it is the closed form for
demand to come that is discounted at the curve's rate k: stock is sold at the rate s/(g·B), with
B = ∫ m(u)·exp(−k(u − t)) du.

Here τ is the time left until the last open moment, as a share of the time from 0 to then.
"""

import math

import numpy as np

from sellthrough.fields import Array
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.hjb.mesh import reach

# A table has no exact solution, so its mesh spans all its rates, down to this share of the base.
_LEAST_RATE = 1e-4


class Outer:
    def __init__(self, closed: ClosedForm) -> None:
        self.closed = closed
        self.multipliers = closed.season.multipliers[
            : closed.season.multipliers.nonzero()[0][-1] + 1
        ]
        self.closing = float(closed.season.edges[len(self.multipliers)])
        self.volatility = closed.parameters.volatility * math.sqrt(self.closing)
        self._discount_rate = (closed.frontier.discount or 0) * closed.parameters.volatility**2

    def tau(self, t: Array) -> Array:
        return (self.closing - t) / self.closing

    def rate(self, t: Array, pace: Array) -> Array:
        """The rate at which scarce stock is sold."""
        return pace * self.closed.season.urgency(t, self._discount_rate)

    def values(self, tau: Array, pace: Array) -> tuple[Array, Array]:
        """The marginal value and the value per unit of stock."""
        t = self.closing * np.maximum(1 - tau, 0)
        urgency = self.closed.season.urgency(t.ravel(), self._discount_rate).reshape(t.shape)
        return self.closed.certain_values(pace, pace * urgency)

    def kinks(self) -> list[list[float]]:
        """Where the closed form has kinks, in log pace, grouped by whether they interact."""
        frontier, base = self.closed.frontier, self.closed.base_rate
        if base < 1e-90:
            return []
        slowest = frontier.slowest
        if frontier.discount is None and slowest == 0:
            slowest = _LEAST_RATE * base
        rates = slowest, base, *(rate for rate in frontier.corners if slowest < rate < base)
        kinks = sorted({math.log(rate) for rate in rates if 1e-90 < rate < 1e90})
        if not kinks:
            return []
        apart = frontier.discount is not None and kinks[-1] - kinks[0] > 2 * reach(self.volatility)
        return [kinks[:1], kinks[1:]] if apart else [kinks]
