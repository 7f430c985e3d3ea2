"""The best revenue to be had at each sales rate: all that continuous pricing asks of a curve."""

from abc import ABC, abstractmethod

import numpy as np

from sellthrough.errors import Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.kernel import kernel


class Frontier(ABC):
    """Revenue as a concave function of the sales rate, for prices from `low` to `high`."""

    low: float
    high: float
    slowest: float
    fastest: float
    discount: float | None = None
    """As `Formula.discount`, where the sell-out regime has an exact solution."""
    corners: tuple[float, ...] = ()
    """Rates at which revenue stops or starts being strictly concave."""
    warnings: tuple[Notice, ...] = ()

    @abstractmethod
    def price(self, rate: Array) -> Array:
        """The price to charge now in order to sell at this rate on average."""

    @abstractmethod
    def unit_revenue(self, rate: Array) -> Array:
        """The mean price earned by selling at this rate."""

    @abstractmethod
    def marginal(self, rate: Array) -> Array:
        """The slope of revenue, for rates from `slowest` to `fastest`."""

    @abstractmethod
    def best_price(self, marginal: Array) -> Array:
        """The best price when a unit kept is worth `marginal`."""

    @abstractmethod
    def best_rate(self, marginal: Array) -> Array:
        """The sales rate at `best_price`."""

    @abstractmethod
    def error(self, marginal: Array, true_marginal: Array) -> Array:
        """The relative error in price that a wrong marginal value causes."""


class SampledFrontier(Frontier):
    """The concave hull of a finely sampled curve, for curves with no closed form.

    Where revenue is not concave the hull bridges a gap: two prices in turn earn more than any
    price between them. The higher one is charged first, so that the plan is a markdown.
    """

    def __init__(self, prices: Array, rates: Array) -> None:
        """Take samples in order of falling price."""
        kept = _upper_hull(rates, prices * rates)
        self._prices, self._rates = prices[kept], rates[kept]
        self._gap = np.append(np.diff(kept) > 1, False)
        self._marginals = _slopes(self._rates, self._prices, self._gap)
        self.low, self.high = float(self._prices[-1]), float(self._prices[0])
        self.slowest, self.fastest = float(self._rates[0]), float(self._rates[-1])
        self._note_wide_gaps()

    def price(self, rate: Array) -> Array:
        return np.interp(self._charged(rate), self._rates, self._prices)

    def unit_revenue(self, rate: Array) -> Array:
        rate = np.clip(rate, self.slowest, self.fastest)
        revenue = np.interp(rate, self._rates, self._rates * self._prices)
        return np.divide(revenue, rate, out=np.full_like(revenue, self.high), where=rate > 0)

    def marginal(self, rate: Array) -> Array:
        return np.interp(rate, self._rates, self._marginals)

    def best_price(self, marginal: Array) -> Array:
        return np.interp(self.best_rate(marginal), self._rates, self._prices)

    def best_rate(self, marginal: Array) -> Array:
        return self._charged(np.interp(-marginal, -self._marginals, self._rates))

    def error(self, marginal: Array, true_marginal: Array) -> Array:
        # The price jumps across a gap between two equally good choices, which is no error.
        least, most = self._marginals[-1], self._marginals[0]
        difference = np.clip(marginal, least, most) - np.clip(true_marginal, least, most)
        return np.abs(difference) / self.high

    def _charged(self, rate: Array) -> Array:
        """The rate at the price charged now, which inside a gap is the gap's higher price."""
        corner = np.maximum(np.searchsorted(self._rates, rate, side="right") - 1, 0)
        return np.where(self._gap[corner], self._rates[corner], rate)

    def _note_wide_gaps(self) -> None:
        widths = np.where(self._gap[:-1], -np.diff(self._prices), 0.0)
        wide = [i for i in np.argsort(-widths)[:3] if widths[i] > 0.02 * self._prices[i]]
        self.corners = tuple(float(self._rates[i + end]) for i in wide for end in (0, 1))
        if wide:
            above, below = self._prices[wide[0] :][:2]
            detail = (
                f"On this demand curve, charging {above:.4g} and then {below:.4g} earns more than "
                "any price between them, so the price will jump. Check the curve and min_price."
            )
            self.warnings = (Notice(code="price_gap", detail=detail),)


def _slopes(rates: Array, prices: Array, gap: Mask) -> Array:
    """Marginal revenue at each corner, strictly falling so that it has an inverse."""
    if len(rates) == 1:
        return prices
    widths = np.pad(np.diff(rates), 1)
    rises = np.pad(np.diff(rates * prices), 1)
    slopes = (rises[:-1] + rises[1:]) / (widths[:-1] + widths[1:])
    # A gap slopes by more than the solver's error, which then cannot flip the price across it.
    slopes += 1e-4 * prices[0] * np.diff(gap.astype(float), prepend=0)
    tilt: Array = 1e-9 * prices[0] * np.linspace(1, -1, len(rates))
    return np.minimum.accumulate(slopes) + tilt


@kernel
def _upper_hull(x: Array, y: Array) -> Indices:
    """Andrew's monotone chain. Of points with the same x, the first is the highest."""
    kept = np.zeros(len(x), np.int64)
    count = 1
    for new in range(1, len(x)):
        if x[new] <= x[kept[count - 1]]:
            continue
        while count > 1:
            a, b = kept[count - 2], kept[count - 1]
            if (y[b] - y[a]) * (x[new] - x[a]) > (y[new] - y[a]) * (x[b] - x[a]):
                break
            count -= 1
        kept[count] = new
        count += 1
    return kept[:count]
