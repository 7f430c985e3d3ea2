"""Linear demand: q(a) = q1 − q2·a, down to nothing at the price q1/q2."""

from typing import Literal, Self

import numpy as np

from sellthrough.demand.curve import Formula
from sellthrough.demand.frontier import Frontier
from sellthrough.fields import Array, Positive


class Linear(Formula):
    """Sales per time unit are q1 − q2·price."""

    kind: Literal["linear"] = "linear"
    q1: Positive
    """Units sold per time unit at a price of 0."""
    q2: Positive
    """Units per time unit lost for each unit of currency on the price."""

    @classmethod
    def through(cls, price: float, rate: float, elasticity: float) -> Self:
        return cls(q1=rate * (1 + elasticity), q2=rate * elasticity / price)

    def rate(self, price: Array | float) -> Array:
        # In this form the rate at q1/q2 is exactly 0.
        return self.q2 * np.maximum(self.q1 / self.q2 - price, 0.0)

    def price_for(self, rate: Array) -> Array:
        return (self.q1 - rate) / self.q2

    def best_price(self, marginal: Array) -> Array:
        return (self.q1 / self.q2 + marginal) * 0.5

    def marginal(self, price: Array) -> Array:
        return 2 * price - self.q1 / self.q2

    @property
    def discount(self) -> float:
        return 1.0

    @property
    def small_price(self) -> float:
        return 0.1 * self.q1 / self.q2

    def frontier(self, low: float, high: float) -> Frontier:
        return super().frontier(low, min(high, self.q1 / self.q2))
