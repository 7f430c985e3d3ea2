"""A semi-Lagrangian solver, of second order in time and third in space.

Each step back in time lets chance act for half of it, sells at one price for all of it, and lets
chance act again (Strang's splitting). Chance is a certainty equivalent over Gauss–Hermite shocks.
Selling looks up what is left where it ends, so no slope is taken upwind.
"""

import math
from itertools import pairwise

import numpy as np

from sellthrough.checkpoint import checkpoint
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array
from sellthrough.policies.general.equation import Equation
from sellthrough.policies.general.lattice import Lattice, Reading
from sellthrough.policies.policy import Diagnostics

# Steps are at most 1/_STEPS of the horizon, and shrink the demand left by at most exp(−_SHRINK).
_STEPS, _SHRINK, _MOST_STEPS = 24, 0.3, 150
# For this last share of the demand, chance has no time to act.
_CERTAIN_END = 1e-3
_SETTLED, _DOUBTFUL, _UNUSABLE = 1e-3, 3e-3, 2e-2


class Solution:
    def __init__(self, equation: Equation, fineness: float) -> None:
        self.equation, self.lattice = equation, Lattice(equation, fineness)
        self._place = np.linspace(0, 1, self.lattice.shape[0])[:, None, None]
        self._shocks, chance = np.polynomial.hermite_e.hermegauss(4 if equation.averse else 3)
        self._chance = chance / chance.sum()
        self.times = _times(equation, fineness)
        self.layers = np.empty((len(self.times), *self.lattice.shape), np.float32)
        layer, marginal = self._last_layer()
        self.layers[-1] = layer
        for index, (start, end) in reversed(list(enumerate(pairwise(self.times)))):
            checkpoint()
            span = equation.season.span(start, end)
            middle = start + min(span.lead, end - start)
            layer = self._shake(layer, middle, end, end)
            layer, marginal = self._sell(layer, marginal, start, end)
            self.layers[index] = layer = self._shake(layer, start, middle, start)

    def read(self, t: Array, s: Array, theta: Array, wealth: Array) -> Reading:
        """Between layers, in proportion to the demand that has passed."""
        left, lefts = self.equation.season.left(t), self.equation.season.left(self.times)
        index = (self.times.searchsorted(t, side="right") - 1).clip(0, len(self.times) - 2)
        passed = (t - self.times[index]) / np.diff(self.times)[index]
        step = -np.diff(lefts)[index]
        share = np.divide(lefts[index] - left, step, passed, where=step > 1e-12 * lefts[0]).clip(
            0, 1
        )
        state = s, self.equation.size(t, theta), self.equation.place_of(theta), wealth
        before, after = (self.lattice.read(self.layers, index + i, *state) for i in (0, 1))
        return Reading(*(a + share * (b - a) for a, b in zip(before, after, strict=True)))

    def marginal(self, reading: Reading, theta: Array) -> Array:
        """The revenue that is worth as much as a unit kept."""
        return reading.per_unit / np.maximum(1 + reading.per_wealth, 0.1) - self.equation.cost(
            theta
        )

    def price(self, t: Array, s: Array, theta: Array, wealth: Array) -> Array:
        return self.equation.respond(self.marginal(self.read(t, s, theta, wealth), theta), theta)[0]

    def _size(self, t: float, theta: Array) -> Array:
        return self.equation.size(np.array([t]), theta.ravel()).reshape(theta.shape)

    def _last_layer(self) -> tuple[Array, Array]:
        """With demand certain, one price sells out if that pays. Bisection finds its marginal."""
        equation, theta, t = self.equation, self.lattice.theta, self.times[-1]
        size, cost = self._size(t, theta), equation.cost(theta)
        s, left = size * self.lattice.ratio, equation.season.left(self.times[-1:])
        typical = np.abs(cost) + equation.typical_price
        low, high = np.full(s.shape, -40.0), np.full(s.shape, 20.0)
        for _ in range(40):
            middle = (low + high) / 2
            too_fast = equation.respond(typical * np.exp(middle) - cost, theta)[1] * left > s
            low, high = np.where(too_fast, middle, low), np.where(too_fast, high, middle)
        # Where revenue is not concave the two ends stay apart, and selling at both in turn is best.
        kept = typical * np.exp(high)
        price, rate = equation.respond(kept - cost, theta)
        sold = np.minimum(rate * left, s)
        gain = (price + cost) * sold + (s - sold) * kept * (low > -40)
        layer = np.broadcast_to(self.lattice.layer_of(gain, size), self.lattice.shape).copy()
        return layer, np.broadcast_to(np.minimum(kept - cost, price), layer.shape)

    def _sell(self, later: Array, marginal: Array, start: float, end: float) -> tuple[Array, Array]:
        """The best price depends on the marginal value where it ends, so iterate from the last."""
        equation, lattice, theta = self.equation, self.lattice, self.lattice.theta
        size, later_size = self._size(start, theta), self._size(end, theta)
        s, exposure = size * lattice.ratio, equation.season.span(start, end).exposure
        best = np.full(lattice.shape, -np.inf)
        for _ in range(3):
            price, rate = equation.respond(marginal, theta)
            sold = np.minimum(rate * exposure, s)
            earned = (price + equation.cost(theta)) * sold
            reading = lattice.read(
                later[None], 0, s - sold, later_size, self._place, lattice.wealth + earned
            )
            best = np.maximum(best, earned + reading.gain)
            # Selling more now raises that value, so a full step would overshoot.
            marginal = marginal + 0.8 * (self.marginal(reading, theta) - marginal)
        return lattice.layer_of(best, size), marginal

    def _shake(self, later: Array, start: float, end: float, at: float) -> Array:
        """Let chance act from `start` to `end`, on the nodes that the time `at` has."""
        equation, lattice, length = self.equation, self.lattice, end - start
        theta, wealth = lattice.theta[..., None], lattice.wealth[..., None]
        size = self._size(at, lattice.theta)
        s = (size * lattice.ratio)[..., None]
        if lattice.shape[0] > 1:
            moved = equation.moved(start, end, theta, self._shocks)
            windfall = (equation.cost(theta) - equation.cost(moved)) * s
            after = (
                np.maximum(wealth + windfall, lattice.least_wealth) if equation.wealths else wealth
            )
            state = s, self._size(at, moved), equation.place_of(moved), after
            gains = lattice.read(later[None], 0, *state).gain
            later = self._settle(gains + (after - wealth if equation.wealths else windfall), size)
        if any(equation.level):
            drift, volatility = equation.level
            growth = np.exp(volatility * math.sqrt(length) * self._shocks)
            growth *= math.exp(drift * length) / (growth @ self._chance)
            state = s / growth, size[..., None], self._place[..., None], wealth / growth
            later = self._settle(growth * lattice.read(later[None], 0, *state).gain, size)
        return later

    def _settle(self, gains: Array, size: Array) -> Array:
        sure = np.broadcast_to(self.lattice.wealth, self.lattice.shape)
        return self.lattice.layer_of(self.equation.certain(gains, self._chance, sure), size)


def refined(equation: Equation) -> tuple[Solution, Diagnostics, tuple[Notice, ...]]:
    """Add nodes and steps until prices settle. The error goes as the square of their spacing."""
    place = equation.place_of(np.array(equation.start)) + np.array([-0.12, 0, 0.12])
    shares, places, x = np.meshgrid(
        [0, 0.5, 0.9], place.clip(0, 1), np.sinh(np.linspace(-2.8, 1.8, 150))
    )
    solution = Solution(equation, 0.3)
    t, theta = shares.ravel() * solution.times[-1], equation.theta_at(places.ravel())
    wealth = np.full(len(t), equation.wealths[1] if equation.wealths else 0.0)
    state = t, equation.size(t, theta) * np.exp(x.ravel()), theta, wealth
    for fineness in (0.55, 1):
        coarse, solution = solution.price(*state), Solution(equation, fineness)
        fine = solution.price(*state)
        errors = np.abs(fine - coarse) / np.maximum(fine, equation.typical_price) / 2.3
        # Where the price jumps, a few states always differ.
        error, is_usable = float(errors.max()), np.quantile(errors, 0.95) < _UNUSABLE
        # With three axes, the next would take ten times as long.
        if error < _SETTLED or (is_usable and min(solution.lattice.shape) > 1):
            break
    if not (is_usable and np.isfinite(solution.layers).all()):
        raise InputError(
            f"the optimal price cannot be found to within {_UNUSABLE:.0%} for this risk and "
            "these dynamics: make them less extreme, or use deterministic",
            "policy",
        )
    nodes, size = solution.layers.size, solution.layers.nbytes
    diagnostics = Diagnostics(method="general_hjb", nodes=nodes, bytes=size, error_estimate=error)
    detail = f"This problem is hard to solve: a few prices may be off by up to {error:.1%}."
    return (
        solution,
        diagnostics,
        (Notice(code="solver_accuracy", detail=detail),) * (error > _DOUBTFUL),
    )


def _times(equation: Equation, fineness: float) -> Array:
    season = equation.season
    at_edges = season.left(season.edges)
    marks = np.interp(-at_edges[0] * np.geomspace(1, _CERTAIN_END, 400), -at_edges, season.edges)
    t = np.union1d(np.linspace(0, marks[-1], 400), marks[1:])
    steps = min(max(_STEPS, equation.stiffness), _MOST_STEPS)
    effort = steps * t / season.horizon - np.log(season.left(t) / at_edges[0]) / _SHRINK
    return np.asarray(
        np.interp(np.linspace(0, effort[-1], math.ceil(effort[-1] * fineness) + 1), effort, t)
    )
