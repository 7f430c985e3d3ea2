"""The simulated customers: paths of the demand level, and the sales that they bring.

Sales in a step come from the integral of G over it. Its logarithm is drawn as a normal, jointly
with the step in log G, with the exact mean and the variance to first order in σ²Δ. Passing noise
adds to that variance, and whole units are Poisson counts about the result.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from sellthrough.diffusion import Diffusion
from sellthrough.fields import Array
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.parameters.span import Span
from sellthrough.state import State


class Market(ABC):
    """Every strategy sells into the same one, so luck cancels when they are compared."""

    level: Array

    def shown_in(self, state: State) -> State:
        """With the true level, and whatever else of the market a shop can see."""
        return state._replace(g=self.level)

    @abstractmethod
    def advance(self, start: float, span: Span) -> None:
        """Move to the end of a step."""

    @abstractmethod
    def demand(self, price: Array) -> Array:
        """Units wanted in the last step at these prices."""

    @abstractmethod
    def closing_value(self, stock: Array) -> Array:
        """What stock adds to the profit if it is left now."""


class SetMarket(Market):
    def __init__(self, truth: Parameters, paths: int, random: np.random.Generator) -> None:
        self._truth = truth
        self._curve = truth.curve
        self._random = random
        self.level = np.ones(paths)
        if spread := truth.initial_uncertainty:
            self.level = np.exp(spread * random.standard_normal(paths) - spread**2 / 2)
        self._traffic, self._counting_luck = np.zeros((2, paths))
        self._cost = np.full(paths, truth.disposal_cost)
        self._sensitivity = np.ones(paths)
        self._felt: Array | None = None

    def shown_in(self, state: State) -> State:
        return state._replace(
            g=self.level, current_disposal_cost=self._cost, current_sensitivity=self._sensitivity
        )

    def advance(self, start: float, span: Span) -> None:
        volatility, motion = self._truth.volatility, self._truth.motion
        step = volatility * math.sqrt(span.walk)
        shared = volatility * span.lead / math.sqrt(span.walk)
        variance = volatility**2 * span.spread + span.noise_variance(self._truth.sales_noise)
        own = math.sqrt(max(variance - shared**2, 0))
        shock, other = self._random.standard_normal((2, len(self.level)))
        growth, luck = _factors(shock, other, step, shared, own)
        self._traffic = span.mean_level(self.level) * span.exposure * luck
        self.level = span.closing_level(self.level) * growth
        if self._truth.whole_units:
            self._counting_luck = self._random.standard_normal(len(self.level))
        if motion.cost_volatility or motion.sensitivity_volatility:
            # Only one of them can move, so one shock serves.
            shock = math.sqrt(span.length) * self._random.standard_normal(len(self.level))
            spread = motion.sensitivity_volatility
            self._felt = self._sensitivity
            self._sensitivity = self._felt * np.exp(spread * shock - spread**2 * span.length / 2)
            self._cost = self._cost + motion.cost_volatility * shock

    def demand(self, price: Array) -> Array:
        rate = self._curve.rate(price if self._felt is None else price * self._felt)
        mean = _wanted(rate, self._traffic)
        return poisson_at(mean, self._counting_luck) if self._truth.whole_units else mean

    def closing_value(self, stock: Array) -> Array:
        return self._truth.closing_value(stock, self._cost)


class DiffusionMarket(Market):
    """Its level is θ. Sales in a step are by the trapezoidal rule."""

    def __init__(self, problem: Diffusion, paths: int, random: np.random.Generator) -> None:
        self._problem, self._random, self._length = problem, random, 0.0
        self._before = self.level = np.full(paths, problem.initial_theta)

    def advance(self, start: float, span: Span) -> None:
        shock, self._before = self._random.standard_normal(len(self.level)), self.level
        self.level = self._problem.moved(start, start + span.length, self.level, shock)
        self._length = span.length

    def demand(self, price: Array) -> Array:
        rates = self._problem.call("demand", price, np.array([self._before, self.level]))
        return np.asarray(rates.mean(axis=0) * self._length)

    def closing_value(self, stock: Array) -> Array:
        return -self._problem.call("disposal_cost", self.level) * stock


@kernel
def _factors(
    shock: Array, other: Array, step: float, shared: float, own: float
) -> tuple[Array, Array]:
    """The closing level and the sales over their means, from standard normals."""
    growth, luck = np.empty(len(shock)), np.empty(len(shock))
    for i in range(len(shock)):
        growth[i] = _exp(step * shock[i] - step**2 / 2)
        luck[i] = _exp(shared * shock[i] + own * other[i] - (shared**2 + own**2) / 2)
    return growth, luck


@kernel
def _exp(x: float) -> float:
    """Within 1e-12 up to ±15. The compiler can vectorise this, and not the C library's."""
    x, power = x / 128, 1.0
    for k in (1 / 9, 1 / 8, 1 / 7, 1 / 6, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 1.0):
        power = 1 + power * x * k
    for _ in range(7):
        power *= power
    return power


@kernel
def _wanted(rate: Array, traffic: Array) -> Array:
    return np.minimum(rate, 1e100) * traffic


@kernel
def poisson_at(mean: Array, luck: Array) -> Array:
    """The count at the quantile of a standard normal, so that one luck serves every price."""
    counts = np.zeros(len(mean))
    for i in range(len(mean)):
        if mean[i] > 200:  # the Cornish–Fisher expansion is then right but for rare near ties
            skew = (luck[i] ** 2 - 1) / 6
            counts[i] = np.rint(mean[i] + math.sqrt(mean[i]) * luck[i] + skew)
            continue
        left, chance = math.erfc(-luck[i] / math.sqrt(2)) / 2, math.exp(-mean[i])
        while left > chance > 0:
            counts[i] += 1
            left, chance = left - chance, chance * mean[i] / counts[i]
    return counts
