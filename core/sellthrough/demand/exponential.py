"""Exponential demand: q(a) = q1·exp(−q2·a)."""

import math
from typing import Literal, Self

import numpy as np

from sellthrough.demand.curve import Formula, Scale
from sellthrough.fields import Array, Positive


class Exponential(Formula):
    """Sales per time unit are q1·exp(−q2·price)."""

    kind: Literal["exponential"] = "exponential"
    q1: Scale
    """Units sold per time unit at a price of 0."""
    q2: Positive
    """The fall in log sales for each unit of currency on the price."""

    @classmethod
    def through(cls, price: float, rate: float, elasticity: float) -> Self:
        return cls(q1=rate * math.exp(elasticity), q2=elasticity / price)

    def rate(self, price: Array | float) -> Array:
        return self.q1 * np.exp(-self.q2 * np.asarray(price, dtype=np.float64))

    def price_for(self, rate: Array) -> Array:
        return np.log(self.q1 / rate) / self.q2

    def best_price(self, marginal: Array) -> Array:
        return marginal + 1 / self.q2

    def marginal(self, price: Array) -> Array:
        return price - 1 / self.q2

    @property
    def discount(self) -> float:
        return 0.5

    @property
    def small_price(self) -> float:
        return 1 / self.q2
