"""Where a programme's nodes go, and how states beyond them are read."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.policies.policy import Diagnostics
from sellthrough.policies.reviews.figures import GAIN, IS_AMOUNT, SHORTFALL, figure_count
from sellthrough.policies.reviews.periods import Schedule
from sellthrough.policies.reviews.tables import LEVELS, look_up, stretched
from sellthrough.state import State

# Standard deviations of log demand beyond which stock surely sells out, or surely does not.
_REACH = 4.5
# With log g this uncertain, one path in a hundred leaves the levels of the tables.
_WIDEST = 1.2
# Up to this many units, being whole matters more than their ratio to demand.
_FEW = 20
_TOO_WIDE = Notice(
    code="solver_accuracy",
    detail="The demand level may leave the range that this set is solved for, 1/32 to 32, so "
    "prices and figures are approximate. Check volatility and initial_uncertainty.",
)
_BEYOND = Notice(
    code="level_out_of_range",
    detail="This set is solved for g from 1/32 to 32, or with power utility for g in such a ratio "
    "to wealth, so this price and its figures are approximate.",
)


class Table(NamedTuple):
    """One review's figures. See `tables` for the axes."""

    nodes: Array
    figures: NDArray[np.float32]


class Grid:
    """Nodes are evenly spaced in log stock where prices change, and spread out beyond."""

    def __init__(
        self, parameters: Parameters, schedule: Schedule, rates: tuple[float, float]
    ) -> None:
        """`rates` are the slowest and fastest at which stock may be sold."""
        self.parameters, self.schedule, self.rates = parameters, schedule, rates
        rules = parameters.rules
        self.target = parameters.target
        self.risk = None if schedule.certain else parameters.risk
        self._reverts = parameters.motion.mean_reversion > 0
        sizes = (
            schedule.whole_units,
            self.target,
            rules and rules.change_cost,
            self.risk,
            self._reverts,
        )
        self.levels = LEVELS if any(sizes) else np.ones(1)
        self.figures = figure_count(parameters)
        self._demands = schedule.season.demand(schedule.times, np.ones(1))
        self._deviations = [schedule.deviation(review) for review in range(schedule.reviews)]
        self.pivot = parameters.allowance
        most = self._demands.max() * rates[1] * math.exp(min(self._margin(0), 30))
        most /= self.levels[0] if self._reverts else 1  # a low level recovers
        if schedule.whole_units:
            self.pivot = float(math.floor(self.pivot) + _FEW)
            most += 6 * math.sqrt(most / self.levels[0]) + _FEW
        self.top = 2 * (most + self.pivot)
        """From this node up, nothing depends on it but the disposal cost and the penalty."""
        if not 1e-20 < self.top < 1e20:
            raise InputError(
                "sales over the horizon are out of all range: check the units", "policy"
            )
        self.closing_nodes = self._closing_nodes()
        self.wealth = self._typical_wealth() if self.risk and parameters.wealth else 0.0
        """Power utility has no size of its own, so tables for this one assured wealth serve all."""

    def nodes(self, review: int, spacing: float) -> Array:
        """From 0 to `top`. `spacing` is the finest, in log stock."""
        demand = self._demands[review]
        if demand == 0:
            return self.closing_nodes
        (slowest, fastest), many = self.rates, self.pivot > 0 or self._reverts
        centre = math.log(demand * math.sqrt(slowest) * math.sqrt(fastest))
        half = math.log(fastest / slowest) / 2
        core = half + self._deviations[review] + (0.7 if many else 0.1)
        reach = half + self._margin(review) + many * math.log(self.levels[-1])
        # A price that must be held may sell out within one period.
        first = next((p.exposure for p in self.schedule.periods[review:] if p.exposure), demand)
        nodes = _spread_out(centre, core, reach + math.log(demand / first), reach, spacing)
        allowance = self.parameters.allowance
        if self.schedule.whole_units:
            few = np.arange(1, max(2 / spacing, _FEW + 1))
            nodes, allowance = np.union1d(few, np.ceil(nodes)), math.floor(allowance)
        if allowance:
            # Above the allowance the target repeats the features that selling out has above 0.
            above = allowance + nodes[nodes > 1e-4 * allowance]
            nodes = np.concatenate((nodes[nodes < allowance], [allowance], above))
        return np.concatenate(([0], nodes[nodes < self.top], [self.top]))

    def stocks(self, nodes: Array) -> Array:
        """What each node stands for, with a row for each level."""
        return np.array([stretched(nodes, self.pivot, level) for level in self.levels])

    def read(self, table: Table, state: State, memory: Indices, count: int) -> Array:
        """The first `count` figures for each state and rung, whatever its stock and level."""
        s, g = state.s, state.g
        if len(self.levels) == 1:
            return look_up(table.figures, table.nodes, 0.0, s, np.maximum(g, 1e-100), memory, count)
        # A level beyond the table is read as a larger or smaller market with the same pace.
        level = self._level(state).clip(self.levels[0], self.levels[-1])
        size = np.maximum(g, 1e-100) / level
        # In a smaller market, stock that the target allows must not be read as over it.
        allowance = self.parameters.allowance * (size < 1)
        stock = np.minimum(s / size, allowance) + np.maximum(s - allowance, 0) / size
        figures = look_up(table.figures, table.nodes, self.pivot, stock, level, memory, count)
        if (size != 1).any():
            figures[..., IS_AMOUNT[:count]] *= size[:, None, None]
        if self.target:
            beyond = (np.maximum(stock - self.pivot - (self.top - self.pivot) * level, 0) * size)[
                :, None
            ]
            figures[..., GAIN] -= self.target.penalty * beyond
            figures[..., SHORTFALL:] += beyond[..., None]
        return figures

    def appraise(
        self, stock_nodes: list[Array], slots: int, figures: int
    ) -> tuple[Diagnostics, tuple[Notice, ...]]:
        """Of tables with so many slots at each node, and so many figures in each slot."""
        count = sum(map(len, stock_nodes))
        nodes = count * len(self.levels) * slots
        size = 4 * nodes * figures + 8 * count
        spread = math.sqrt(sum(period.gain**2 for period in self.schedule.periods[:-1]))
        doubtful = len(self.levels) > 1 and spread > _WIDEST
        diagnostics = Diagnostics(method="dynamic_programme", nodes=nodes, bytes=size)
        return diagnostics, (_TOO_WIDE,) * doubtful

    def doubt(self, state: State) -> tuple[Notice, Mask]:
        g = self._level(state)
        return _BEYOND, ((g < float(LEVELS[0])) | (g > float(LEVELS[-1]))) & (len(self.levels) > 1)

    def _level(self, state: State) -> Array:
        if not self.wealth:
            return state.g
        return state.g * self.wealth / np.maximum(state.assured(self.parameters), 1e-100)

    def _typical_wealth(self) -> float:
        """Between that at the start and at the end, so that the levels cover both."""
        parameters, (slowest, fastest) = self.parameters, self.rates
        stock = parameters.initial_stock or 0
        start = (parameters.wealth or 0) - parameters.disposal_cost * stock
        sales = min(stock or math.inf, fastest * self._demands[0])
        price = parameters.curve.price_for(np.array(max(sales / self._demands[0], slowest)))
        return start * min(math.sqrt(1 + sales * abs(price + parameters.disposal_cost) / start), 12)

    def _closing_nodes(self) -> Array:
        """Straight lines between these are exact. A pair of them stands for each step."""
        allowance = self.parameters.allowance
        if self.schedule.whole_units:
            return np.unique(
                [0, 1, 2, *(math.floor(allowance) + np.arange(3)), self.pivot, self.top]
            )
        hair = 1e-9 * self._demands[0] * self.rates[0]
        return np.unique([0, hair, 2 * hair, allowance, allowance * (1 + 1e-6), self.top])

    def _margin(self, review: int) -> float:
        deviation = self._deviations[review]
        return deviation * (_REACH + deviation / 2) + 0.05


@kernel
def _spread_out(centre: float, core: float, below: float, above: float, spacing: float) -> Array:
    """All in log stock: nodes are `spacing` apart within about `core` of the centre."""
    step = spacing / core
    steps = np.arange(-math.asinh(below / core), math.asinh(above / core) + step, step)
    nodes: Array = np.exp(centre + core * np.sinh(steps))
    return nodes
