"""What a group has sold by the time that it has had the exposure X.

Member i is asked for a negative binomial number N, with the mean μ = mᵢX and the shape a, and sells
min(N, s). With θ = μ/a, F = Pr(N < s) and p = Pr(N = s), the recursion of the probabilities gives

    M = E[N; N < s] = μF − (1 + θ)·s·p,    E[N²; N < s] = (1 + θ)·(M − s(s − 1)p) + μM.
"""

import math

import numpy as np
from scipy.special import betainc, ndtr

from sellthrough.fields import Array
from sellthrough.kernel import kernel

# Up to this stock, adding up the probabilities is quicker than the beta function, and as exact.
_SMALL = 400
# Between nodes, in log X.
_SPACING = 0.1
_FEWEST_NODES = 8
_MOST_NODES = 160


class Uptake:
    """Tables over nodes that are evenly spaced in log X, from `low` on."""

    def __init__(
        self, stocks: Array, means: Array, shapes: Array | None, least: float, most: float
    ) -> None:
        """`least` and `most` bound X. With no `shapes`, each member is asked for just its mean."""
        self.low = math.log(least)
        reach = max(math.log(most / least), 0.1)
        count = min(max(math.ceil(reach / _SPACING), _FEWEST_NODES), _MOST_NODES)
        if shapes is None or len(stocks) == 1:  # Nothing rounds off the corner of selling out.
            count = _MOST_NODES
        self.step = reach / (count - 1)
        self._stocks = stocks[:, None]
        self._wanted = np.outer(means, np.exp(self.low + self.step * np.arange(count)))
        self._shapes = shapes
        if shapes is None:
            self._below, self._at = (self._wanted < self._stocks) * 1.0, 0 * self._wanted
            self._widening: Array | float = 0.0
        else:
            self._below, self._at = _chances(stocks, self._wanted, shapes)
            self._widening = 1 + self._wanted / shapes[:, None]
        self._short_of_all = self._wanted * self._below - self._widening * self._stocks * self._at
        self.each = self._short_of_all + self._stocks * (1 - self._below)
        """For each member and node, the expected sales."""
        self.sold: Array = self.each.sum(axis=0)
        self.any_left: Array = 1 - (1 - self._below).prod(axis=0)

    def next_unit(self) -> Array:
        """For each member and node, the chance that one more unit would have sold."""
        return np.asarray((1 - self._below - self._at).clip(0))

    def beyond(self, allowance: float) -> tuple[Array, Array]:
        """The mean of the units left over this many, and the chance of none.

        The members' total is taken as normal, with each whole number standing for a step of one.
        """
        excess = self._stocks.sum() - self.sold - allowance
        if self._shapes is None:
            return excess.clip(0), (excess <= 0) * 1.0
        if allowance < min(self._stocks.min(), 1):
            return excess + allowance * (1 - self.any_left), 1 - self.any_left
        stocks, first = self._stocks, self._short_of_all
        second = self._widening * (first - stocks * (stocks - 1) * self._at) + self._wanted * first
        variance = (second + stocks**2 * (1 - self._below) - self.each**2).clip(0).sum(axis=0)
        sd = np.sqrt(variance + 1e-9)
        z = excess / sd
        shortfall = excess * ndtr(z) + sd * np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
        return shortfall, ndtr((0.5 - allowance % 1 - excess) / sd)


def _chances(stocks: Array, wanted: Array, shapes: Array) -> tuple[Array, Array]:
    """F and p."""
    scale = wanted / shapes[:, None]
    is_large = (stocks > _SMALL) | (stocks % 1 > 0)
    at = np.exp(-shapes[:, None] * np.log1p(scale))
    below = _added_up(np.where(is_large, 0, stocks), shapes, scale / (1 + scale), at)
    if is_large.any():
        stock, shape = stocks[is_large, None], shapes[is_large, None]
        missed = 1 / (1 + scale[is_large])
        below[is_large] = betainc(shape, stock, missed)
        at[is_large] = betainc(shape, stock + 1, missed) - below[is_large]
    return below, at


@kernel
def _added_up(stocks: Array, shapes: Array, ratio: Array, chance: Array) -> Array:
    """Turns `chance` from that of 0 into that of the stock, and returns the sum on the way."""
    below = np.zeros_like(chance)
    for member in range(len(stocks)):
        chances, sums, ratios = chance[member], below[member], ratio[member]
        for count in range(int(stocks[member])):
            growth = (shapes[member] + count) / (count + 1)
            for node in range(len(chances)):
                sums[node] += chances[node]
                chances[node] *= growth * ratios[node]
    return below
