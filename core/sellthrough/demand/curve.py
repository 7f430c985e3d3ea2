"""What the rest of the library needs from a demand curve."""

import math
from abc import abstractmethod
from typing import Annotated

import numpy as np
from pydantic import Field

from sellthrough.demand.frontier import Frontier
from sellthrough.fields import Array, Finite, Frozen, requiring

# An isoelastic q1 is a rate times a power of a price, so it outgrows the usual range.
Scale = Annotated[Finite, Field(ge=1e-100, le=1e100)]


class Curve(Frozen):
    """Sales per time unit at each price, when the demand level is 1."""

    model_config = requiring("kind")

    @abstractmethod
    def rate(self, price: Array | float) -> Array:
        """q(price), never negative."""

    @abstractmethod
    def price_for(self, rate: Array) -> Array:
        """The inverse of `rate`: the highest price that sells at that rate."""

    @abstractmethod
    def frontier(self, low: float, high: float) -> Frontier:
        """The choices worth making between two price limits; `high` may be infinite."""

    @property
    def known_prices(self) -> tuple[float, float]:
        """The range of prices that the curve speaks for."""
        return 0.0, math.inf


class Formula(Curve):
    """A curve whose revenue is concave in the sales rate, with closed forms for what follows."""

    @abstractmethod
    def best_price(self, marginal: Array) -> Array:
        """The price a that maximises (a − marginal)·q(a), with no limits."""

    @abstractmethod
    def marginal(self, price: Array) -> Array:
        """The inverse of `best_price`: marginal revenue."""

    @property
    @abstractmethod
    def discount(self) -> float:
        """k/σ²: scarce stock is priced as if demand to come were discounted at the rate k."""

    @property
    def small_price(self) -> float:
        """Below this price, errors are measured against it, since a price may reach 0."""
        return 0.0

    def frontier(self, low: float, high: float) -> Frontier:
        return ExactFrontier(self, low, high)


class ExactFrontier(Frontier):
    """A formula's own closed forms, held within the limits."""

    def __init__(self, curve: Formula, low: float, high: float) -> None:
        self.curve = curve
        self.low, self.high = low, high
        self.slowest, self.fastest = float(curve.rate(high)), float(curve.rate(low))
        self.discount = curve.discount

    def price(self, rate: Array) -> Array:
        return self.curve.price_for(rate).clip(self.low, self.high)

    def unit_revenue(self, rate: Array) -> Array:
        return self.price(rate)

    def marginal(self, rate: Array) -> Array:
        return self.curve.marginal(self.curve.price_for(rate))

    def best_price(self, marginal: Array) -> Array:
        return self.curve.best_price(marginal).clip(self.low, self.high)

    def best_rate(self, marginal: Array) -> Array:
        return self.curve.rate(self.best_price(marginal))

    def error(self, marginal: Array, true_marginal: Array) -> Array:
        price = self.best_price(true_marginal)
        # An unresolved isoelastic price can come out as 0, which must count as a large error.
        floor = max(self.curve.small_price, 1e-100)
        return np.abs(self.best_price(marginal) - price) / np.maximum(price, floor)
