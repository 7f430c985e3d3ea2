"""Isoelastic demand: q(a) = q1·a^−q2."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field

from sellthrough.demand.curve import Formula, Scale
from sellthrough.demand.frontier import Frontier, SampledFrontier
from sellthrough.errors import InputError
from sellthrough.fields import Array, Finite

MAX_ELASTICITY = 50


class Isoelastic(Formula):
    """Sales per time unit are q1·price^−q2."""

    kind: Literal["isoelastic"] = "isoelastic"
    q1: Scale
    """Units sold per time unit at a price of 1."""
    q2: Annotated[Finite, Field(ge=1e-3, le=MAX_ELASTICITY)]
    """The price elasticity, as a positive number. At 1 or less the set needs a `max_price`."""

    @classmethod
    def through(cls, price: float, rate: float, elasticity: float) -> Self:
        log_q1 = math.log(rate) + elasticity * math.log(price)
        return cls(q1=math.exp(min(log_q1, 700)), q2=elasticity)

    def rate(self, price: Array | float) -> Array:
        with np.errstate(divide="ignore", over="ignore"):
            rate: Array = self.q1 * np.asarray(price, dtype=float) ** -self.q2
        return rate

    def price_for(self, rate: Array) -> Array:
        price: Array = (self.q1 / rate) ** (1 / self.q2)
        return price

    def best_price(self, marginal: Array) -> Array:
        return marginal * (self.q2 / (self.q2 - 1))

    def marginal(self, price: Array) -> Array:
        return price * (1 - 1 / self.q2)

    @property
    def discount(self) -> float:
        return (1 - 1 / self.q2) / 2

    def frontier(self, low: float, high: float) -> Frontier:
        if self.q2 > 1:
            return super().frontier(low, high)
        if math.isinf(high):
            raise InputError(
                "with isoelastic demand and q2 of 1 or less, revenue never falls as the price "
                "rises, so no price is best: set a max_price",
                "max_price",
            )
        # Only the two limits can be best. A price of 0 would sell without bound, so stop short.
        prices = np.geomspace(high, max(low, 1e-3 * high), 3)
        # At q2 = 1 all prices earn the same: a dip keeps rounding from favouring the middle one.
        return SampledFrontier(prices, self.rate(prices) * [1, 1 - 1e-9, 1])
