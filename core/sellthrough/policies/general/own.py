"""Solving a user's own `Diffusion`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.diffusion import Diffusion
from sellthrough.errors import InputError
from sellthrough.fields import LARGEST, Array, Mask
from sellthrough.parameters.season import Season
from sellthrough.policies.general.equation import Equation
from sellthrough.policies.general.solver import refined
from sellthrough.policies.policy import shaped
from sellthrough.state import State
from sellthrough.state.needs import checked

# Together these find a price to 1/1,000 of the range allowed, and a parabola does the rest.
_SCANNED, _HALVINGS = 33, 5


class _Posed(Equation):
    theta_nodes = 41

    def __init__(self, problem: Diffusion) -> None:
        self.problem, self.start = problem, problem.initial_theta
        self.season, self.averse = Season(problem.horizon, None), problem.utility is not None
        self._thetas = np.linspace(*problem.theta_range, 2001)
        # Nodes are even in how far θ wanders, so that a geometric θ gets geometric nodes.
        times = np.linspace(0, problem.horizon, 9)
        wander = sum(np.abs(problem.call("volatility", t, self._thetas)) for t in times)
        density = 1 / np.maximum(wander, 0.01 * np.max(wander) + 1e-100)
        lengths = np.cumulative_sum(density[1:] + density[:-1], include_initial=True)
        self._places = lengths / lengths[-1]
        pull = max(
            np.abs(np.gradient(problem.call("drift", t, self._thetas), self._thetas)).max()
            for t in times
        )
        self.stiffness = 4 * pull * problem.horizon

        start = np.array([self.start])
        # Where salvage beats every sale, the price that earns most revenue sets the scale instead.
        prices, rates = self.respond(np.append(-self.cost(start), 0), start)
        self._usual_price, self._usual_rate = prices[int(rates[0] == 0)], rates[int(rates[0] == 0)]
        self.typical_price = max(self._usual_price, problem.max_price / 4)
        if self.averse:
            bills = self.cost(self._thetas) * problem.initial_stock
            typical = problem.max_price * min(
                problem.initial_stock, self._usual_rate * problem.horizon
            )
            self.wealths = (
                -max(bills.max(), 0),
                -self.cost(start)[0] * problem.initial_stock,
                typical,
            )

    def theta_at(self, place: Array) -> Array:
        return np.asarray(np.interp(place, self._places, self._thetas))

    def place_of(self, theta: Array) -> Array:
        return np.asarray(np.interp(theta, self._thetas, self._places))

    def moved(self, start: float, end: float, theta: Array, shock: Array) -> Array:
        return self.problem.moved(start, end, theta, shock)

    def size(self, t: Array, theta: Array) -> Array:
        rate = self.problem.call("demand", self._usual_price, theta)
        # A soft floor, since a size with a kink would put one in the layers.
        rate = np.hypot(rate, 0.05 * self._usual_rate)
        return np.asarray(rate * np.maximum(self.problem.horizon - t, 1e-100))

    def cost(self, theta: Array) -> Array:
        return self.problem.call("disposal_cost", theta)

    def respond(self, marginal: Array, theta: Array) -> tuple[Array, Array]:
        """A scan of the prices, and then ever smaller steps to either side of the best."""
        problem, limits = self.problem, (self.problem.min_price, self.problem.max_price)

        def surplus(price: Array) -> Array:
            return np.asarray((price - marginal) * problem.call("demand", price, theta))

        prices, step = np.linspace(problem.max_price, problem.min_price, _SCANNED, retstep=True)
        best, most = np.zeros(()), np.array(-np.inf)
        for price in prices:
            found = surplus(np.array(price))
            best, most = np.where(found > most, price, best), np.maximum(found, most)
        for width in -step * 0.5 ** np.arange(1, _HALVINGS + 1):
            start = best
            for price in (start - width, start + width):
                found = surplus(price := price.clip(*limits))
                best, most = np.where(found > most, price, best), np.maximum(found, most)
        below, above = (surplus((best + side).clip(*limits)) - most for side in (-width, width))
        shift = np.divide(
            below - above, below + above, np.zeros_like(most), where=below + above < 0
        )
        vertex = (best + width / 2 * shift.clip(-1, 1)).clip(*limits)
        best = np.where(surplus(vertex) > most, vertex, best)
        return best, problem.call("demand", best, theta)

    def certain(self, gains: Array, chance: Array, sure: Array) -> Array:
        return self.problem.certain(gains, chance, sure)


class DiffusionPolicy:
    """A price for every time `t`, stock `s`, `theta` and `revenue` so far. Get one from `solve`."""

    def __init__(self, problem: Diffusion, *, certain: bool) -> None:
        self.parameters = problem
        posed = _Posed(problem)
        if certain:  # the nodes stay where they were
            posed.problem = problem.model_copy(update={"volatility": lambda t, theta: 0.0})
        self._solution, self.diagnostics, self.warnings = refined(posed)

    def price(
        self, t: ArrayLike, s: ArrayLike, theta: ArrayLike, revenue: ArrayLike | None = None
    ) -> Any:
        """The price to charge, for scalars or arrays. NaN once sold out or at the horizon."""
        state, shape = self._checked(t, s, theta, revenue)
        return shaped(np.where(self._selling(state), self.decide(state), np.nan), shape)

    def value(
        self, t: ArrayLike, s: ArrayLike, theta: ArrayLike, revenue: ArrayLike | None = None
    ) -> Any:
        """The expected profit still to come, or with a utility its certainty equivalent."""
        state, shape = self._checked(t, s, theta, revenue)
        gain = self._solution.read(*self._located(state)).gain * self._selling(state)
        return shaped(gain - self.parameters.call("disposal_cost", state.g) * state.s, shape)

    def decide(self, state: State) -> Array:
        """Prices for valid states, whose `g` is θ."""
        return self._solution.price(*self._located(state))

    def _selling(self, state: State) -> Mask:
        return (state.s > 0) & (state.t < self.parameters.horizon)

    def _located(self, state: State) -> tuple[Array, Array, Array, Array]:
        bill = self.parameters.call("disposal_cost", state.g) * state.s
        return state.t, state.s, state.g, state.revenue - bill

    def _checked(
        self, t: ArrayLike, s: ArrayLike, theta: ArrayLike, revenue: ArrayLike | None
    ) -> tuple[State, tuple[int, ...]]:
        problem = self.parameters
        columns = np.broadcast_arrays(
            checked("t", t, 0, problem.horizon),
            checked("s", s, 0, problem.initial_stock if problem.utility else LARGEST),
            checked("theta", theta, *problem.theta_range),
            checked("revenue", 0 if revenue is None else revenue, 0, LARGEST),
        )
        if problem.utility and revenue is None and columns[0].any():
            raise InputError("the utility needs it after t = 0", "revenue")
        t, s, theta, revenue = (column.flatten() for column in columns)
        return State(t, s, theta, revenue=revenue), columns[0].shape
