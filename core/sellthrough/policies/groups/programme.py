"""The programme for one state: its grid, the value of each price, and what will follow."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.policies.groups import sweeps
from sellthrough.policies.groups.sweeps import Axes, Menu, Payoff, Periods
from sellthrough.policies.groups.uptake import Uptake
from sellthrough.policies.quotes import Prospect

# Nodes reach this many standard deviations, and are at most about this far apart in logarithms.
_REACH = 3.2
_X_SPACING = 0.2
_G_SPACING = 0.25
# A lone member sells out all at once, which needs finer ones.
_ALONE = 0.7
MOST_XS = 64
MOST_GS = 21
_PATHS = 128
_SURE = np.zeros(1), np.ones(1)


def _hermite(count: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(count)
    return nodes, weights / weights.sum()


# The first period has the most doubt, and decides the price.
_LATER, _FIRST = _hermite(5), _hermite(41)


class Stock(NamedTuple):
    """The members that have any."""

    units: Array
    share: Array
    """Of the exposure."""
    shape: Array | None
    """None if each is asked for exactly its share."""


class Outcome(NamedTuple):
    """What is expected of following the programme."""

    prospect: Prospect
    leftover_probability: float
    shortfall: float
    reached: float
    next_unit: float
    """What one more unit would add to the gain, if it went to the members by their shares."""


class Programme:
    def __init__(
        self, parameters: Parameters, stock: Stock, periods: Periods, menu: Menu, slots: Indices
    ) -> None:
        """`slots` has the one that each price leads to if it is charged now."""
        self._stock = stock
        self._periods = periods
        self._menu = menu
        self._slots = slots
        self._is_random = bool(periods.sd.any())
        self._axes, least, most = _lay_out(stock, periods, menu.rate)
        self._uptake = uptake = Uptake(*stock, least, most)
        self._shortfall = self._reached = 0 * uptake.sold
        if parameters.target:
            self._shortfall, self._reached = uptake.beyond(parameters.allowance)
        self._penalty = parameters.target.penalty if parameters.target else 0.0
        self._payoff = Payoff(
            uptake.low,
            uptake.step,
            uptake.sold,
            uptake.any_left,
            self._penalty * self._shortfall,
            float(parameters.rules.change_cost if parameters.rules else 0),
            float(parameters.disposal_cost),
        )
        self._tables, self.gains = self._solve(self._payoff)
        """For each price: the profit over salvaging it all, but for the cost of changing now."""

    def place_of(self, price: float) -> int:
        return int(np.abs(self._menu.price - price).argmin())

    def untargeted_gains(self) -> Array:
        return self._solve(self._payoff._replace(penalty=0 * self._shortfall))[1]

    def outcome(self, place: int) -> Outcome:
        """If the price at this place in the menu is charged now."""
        menu, uptake, payoff = self._menu, self._uptake, self._payoff
        z = _luck(len(menu.frozen)) if self._is_random else np.zeros((1, len(menu.frozen)))
        weights, steady, prices = sweeps.forward(
            self._tables, int(self._slots[place]), self._periods, menu, payoff, self._axes, z
        )
        first_period, at_end, takings, changes = weights
        shortfall = float(at_end @ self._shortfall)
        reached = float(at_end @ self._reached)
        prospect = Prospect(
            sales=np.minimum(np.maximum(uptake.each @ at_end, 0), self._stock.units),
            period_sales=np.minimum(np.maximum(uptake.each @ first_period, 0), self._stock.units),
            revenue=float(takings @ uptake.sold),
            costs=payoff.change_cost * float(changes @ uptake.any_left) + self._penalty * shortfall,
            path=np.sort(prices[1:])[:, len(z) // 2],
            prices=menu.price,
            steady_sales=steady @ uptake.sold,
            steady_costs=steady @ payoff.penalty,
        )
        by_unit = self._stock.share @ uptake.next_unit() / self._stock.share.sum()
        next_unit = (takings + payoff.disposal_cost * at_end) @ by_unit
        next_unit -= self._penalty * (1 - reached) * (1 - at_end @ by_unit)
        return Outcome(prospect, float(at_end @ uptake.any_left), shortfall, reached, next_unit)

    def _solve(self, payoff: Payoff) -> tuple[Array, Array]:
        given = self._periods, self._menu, payoff, self._axes
        tables, second = sweeps.backward(*given, *(_LATER if self._is_random else _SURE))
        first = _FIRST if self._is_random else _SURE
        gains = sweeps.opening_values(second, self._slots, *given, *first)
        # With no demand to speak of, no price is better than another.
        grain = 1e-12 * self._menu.price.max() * self._stock.units.sum()
        return tables, np.rint(gains / grain) * grain


def periods_of(spans: Array, volatility: float, log_variance: float, g: float) -> Periods:
    """From a row for each period: traffic, growth, and `Span`'s lead, spread, walk and noise."""
    return Periods(*_forecasts(spans, volatility**2, log_variance, g))


@kernel
def _forecasts(
    spans: Array, variance_rate: float, log_variance: float, g: float
) -> tuple[Array, Array, Array]:
    """As if each period's multiplier were seen exactly: X then has the right distribution."""
    traffic, sd, gain = np.zeros(len(spans)), np.zeros(len(spans)), np.zeros(len(spans))
    for k in range(len(spans)):
        exposure, growth, lead, spread, walk, noise = spans[k]
        traffic[k] = g * exposure
        variance = log_variance + variance_rate * spread + noise
        if exposure > 0 and variance > 1e-12:
            sd[k] = math.sqrt(variance)
            gain[k] = (log_variance + variance_rate * lead) / sd[k]
        log_variance = max(log_variance + variance_rate * walk - gain[k] ** 2, 0.0)
        g *= growth
    return traffic, sd, gain


def _lay_out(stock: Stock, periods: Periods, rates: Array) -> tuple[Axes, float, float]:
    """The axes, and the least and most X that matter."""
    slowest, fastest = float(rates.min()), float(rates.max())
    so_far, deviation = _scatter(periods)
    enough = float(stock.units.sum() / stock.share.sum())
    scale = min(enough, fastest * so_far[-1])
    # Far under the stock, sales are linear in X, and need few nodes.
    offset = 0.03 * scale
    low = np.log(slowest * so_far * np.exp(-_REACH * deviation) + offset)[:-1]
    high = np.log(fastest * so_far * np.exp(_REACH * deviation) + offset)[:-1]
    reach = np.maximum(high - low, 0.01)
    # The less chance there is to round them off, the finer the nodes that corners need.
    chance = periods.sd[-1] ** 2 + (0 if stock.shape is None else 1 / stock.units.max())
    fineness = _ALONE if len(stock.units) == 1 else 1
    spacing = min(math.sqrt(chance) + 1e-9, fineness * _X_SPACING)
    xs = min(max(math.ceil(reach.max() / spacing), 6), MOST_XS * (1 if periods.sd.any() else 4))

    level = math.sqrt(periods.gain[:-1] @ periods.gain[:-1])
    g_reach = 2 * _REACH * level + level**2 / 2 + 1e-3
    gs = min(max(math.ceil(g_reach / (fineness * _G_SPACING)) + 1, 4), MOST_GS)
    g_low = _REACH * level + 5e-4 - g_reach
    axes = Axes(offset, low, reach / (xs - 1), xs, g_low, g_reach / (gs - 1), gs)

    swing = math.exp(min(4 * math.hypot(level, float(periods.sd.max())), 20))
    least = max(slowest * periods.traffic[0] / swing, 1e-4 * scale)
    all_gone = 1e3 * float(((stock.units + 10) / stock.share).max())
    return axes, least, max(min(fastest * so_far[-1] * swing, all_gone), least)


@kernel
def _scatter(periods: Periods) -> tuple[Array, Array]:
    """At each review and at the end: the traffic so far, and the deviation of log(X/g)."""
    so_far, variance = np.full(len(periods.sd) + 1, 1e-100), np.zeros(len(periods.sd) + 1)
    for k in range(len(periods.sd)):
        so_far[k + 1] = so_far[k] + periods.traffic[k]
        old = so_far[k] / so_far[k + 1]
        variance[k + 1] = old**2 * variance[k] + ((1 - old) * periods.sd[k] - periods.gain[k]) ** 2
    return so_far, np.sqrt(variance)


@cache
def _luck(reviews: int) -> Array:
    """Standard normals, the same each time, with exact means, variances and near covariances."""
    half = _PATHS // 2
    steps = np.sqrt(np.arange(reviews) * 4 + 2.0) * np.pi
    ranks = (np.outer(np.arange(1, half + 1) ** 2, steps) % 1).argsort(axis=0).argsort(axis=0)
    z = ndtri((ranks + 0.5) / half)
    for start in range(0, reviews, half // 2):
        block = slice(start, start + half // 2)
        z[:, block] = np.linalg.qr(z[:, block])[0] * math.sqrt(half)
    return np.vstack((z, -z))
