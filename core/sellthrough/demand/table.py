"""Demand given as points, joined by a monotone cubic."""

from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.interpolate import PchipInterpolator

from sellthrough.demand.curve import Curve
from sellthrough.demand.frontier import Frontier, SampledFrontier
from sellthrough.errors import InputError
from sellthrough.fields import SMALLEST, Array, NonNegative

_Column = Annotated[tuple[NonNegative, ...], Field(min_length=2, max_length=1000)]
# Straight lines between this many samples are within about 1e-6 of the cubic.
_SAMPLES = 2001


class Table(Curve):
    """Sales per time unit at listed prices. No price outside them is recommended."""

    kind: Literal["table"] = "table"
    prices: _Column
    """Prices, in any order."""
    rates: _Column
    """Units sold per time unit at each price. They may not rise with the price."""

    @model_validator(mode="after")
    def _slopes_down(self) -> Self:
        if len(self.prices) != len(self.rates):
            raise InputError(f"send one rate for each of the {len(self.prices)} prices", "rates")
        points = sorted(zip(self.prices, self.rates, strict=True))
        for (cheap, more), (dear, fewer) in pairwise(points):
            if dear - cheap < max(1e-9 * dear, SMALLEST):
                raise InputError(f"the price {dear:g} is listed twice", "prices")
            if fewer > more:
                raise InputError(
                    f"sales rise between the prices {cheap:g} and {dear:g}; "
                    "demand must not rise with price",
                    "rates",
                )
        if any(0 < rate < SMALLEST for rate in self.rates):
            raise InputError(f"a rate must be 0 or at least {SMALLEST:g}", "rates")
        return self

    @property
    def known_prices(self) -> tuple[float, float]:
        return min(self.prices), max(self.prices)

    def rate(self, price: Array | float) -> Array:
        cubic = _cubic(self.prices, self.rates)
        # A price outside the table may still have been charged: continue along the end's tangent.
        inside = np.clip(price, cubic.x[0], cubic.x[-1])
        rate = cubic(inside) + cubic(inside, 1) * (price - inside)
        return np.where(rate > 1e-12 * max(self.rates), rate, 0.0)

    def price_for(self, rate: Array) -> Array:
        prices = self._samples(*self.known_prices)
        rates, first = np.unique(self.rate(prices), return_index=True)
        return np.interp(rate, rates, prices[first])

    def frontier(self, low: float, high: float) -> Frontier:
        cheapest, dearest = self.known_prices
        if low > dearest or high < cheapest:
            raise InputError(
                f"the limits leave none of the table's prices, {cheapest:g} to {dearest:g}",
                "min_price" if low > dearest else "max_price",
            )
        unsold = (price for price, rate in zip(self.prices, self.rates, strict=True) if not rate)
        high = max(low, min(high, dearest, *unsold))
        prices = self._samples(low, high)
        return SampledFrontier(prices, self.rate(prices))

    def _samples(self, low: float, high: float) -> Array:
        """Falling prices, evenly spaced between the table's own, however those are spread."""
        knots = np.unique(np.clip(self.prices, low, high))
        places = np.linspace(len(knots) - 1, 0, _SAMPLES)
        return np.asarray(np.interp(places, range(len(knots)), knots))


@lru_cache(maxsize=64)
def _cubic(prices: tuple[float, ...], rates: tuple[float, ...]) -> PchipInterpolator:
    order = np.argsort(prices)
    return PchipInterpolator(np.array(prices)[order], np.array(rates)[order])
