"""A parameter set's risk and dynamics, posed as the general equation.

θ is whichever of the log level, the disposal cost and the log sensitivity the price depends on.
Wherever the level only scales the problem, it is divided out.
"""

import math

import numpy as np

from sellthrough.demand.curve import Formula
from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.general.equation import Equation
from sellthrough.state import State


class Response:
    """The demand curve within the limits, when its q2 is multiplied by a sensitivity."""

    def __init__(self, parameters: Parameters) -> None:
        self.curve, self.frontier = parameters.curve, parameters.frontier()
        self.low, self.high = parameters.limits
        varies = parameters.motion.sensitivity_volatility and isinstance(self.curve, Formula)
        # A price a at the sensitivity k sells as k·a does at 1, if no limit is in the way.
        self._free = self.curve.frontier(0, math.inf) if varies else None

    def best_price(self, marginal: Array, sensitivity: Array) -> Array:
        if self._free:
            price = self._free.best_price(marginal * sensitivity) / sensitivity
            return price.clip(self.low, self.high)
        return self.frontier.best_price(marginal)

    def price_for(self, rate: Array, sensitivity: Array) -> Array:
        if self._free:
            return (self._free.price(rate) / sensitivity).clip(self.low, self.high)
        return self.frontier.price(rate)

    def rate(self, price: Array, sensitivity: Array) -> Array:
        return np.minimum(self.curve.rate(price * sensitivity if self._free else price), 1e100)


class BuiltIn(Equation):
    """With no θ. Its subclasses each have one."""

    theta_nodes, start = 1, 0.0
    width = reach = 1.0
    """Nodes are about even within `width` of the start, and go as far as `reach`."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters, self.motion = parameters, parameters.motion
        self.season, self.response = parameters.season(), Response(parameters)
        self.level = self.motion.drift, parameters.volatility
        self.averse = parameters.risk is not None
        closed, demand = ClosedForm(parameters), float(self.season.left(np.zeros(1))[0])
        stock, endless = parameters.initial_stock or 0, math.isinf(closed.base_rate)
        # Where a price of 0 clears any stock, disposal is never paid for.
        self._cost = 0.0 if endless else parameters.disposal_cost
        self.rate = closed.base_rate or float(closed.curve.rate(closed.low)) / 2
        if endless:
            self.rate = 20 * (stock / demand or float(closed.curve.rate(min(closed.high, 1.0))))
        usual = min(stock / demand or math.inf, self.rate)
        self.typical_price = max(
            float(closed.frontier.price(np.array(usual / 2))), closed.base_price
        )
        if wealth := parameters.wealth:
            gain = (self.typical_price + max(self._cost, 0)) * usual * demand
            self.wealths = 0.0, wealth - self._cost * stock, gain

    def locate(self, state: State) -> tuple[Array, Array]:
        """θ, and the level that is divided out."""
        return np.zeros_like(state.s), np.maximum(state.g, 1e-100)

    def theta_at(self, place: Array) -> Array:
        return self.start + self.width * np.sinh(
            (2 * place - 1) * math.asinh(self.reach / self.width)
        )

    def place_of(self, theta: Array) -> Array:
        return (
            np.arcsinh((theta - self.start) / self.width) / math.asinh(self.reach / self.width) + 1
        ) / 2

    def moved(self, start: float, end: float, theta: Array, shock: Array) -> Array:
        return theta + 0 * shock

    def size(self, t: Array, theta: Array) -> Array:
        return self._size(t, np.ones(1)) + 0 * theta

    def cost(self, theta: Array) -> Array:
        return np.full_like(theta, self._cost)

    def sensitivity(self, theta: Array) -> Array:
        return np.ones(1)

    def respond(self, marginal: Array, theta: Array) -> tuple[Array, Array]:
        # Stock can always be left unsold, so it is never worth less than that.
        marginal, sensitivity = np.maximum(marginal, -self.cost(theta)), self.sensitivity(theta)
        price = self.response.best_price(marginal, sensitivity)
        return price, self.response.rate(price, sensitivity)

    def certain(self, gains: Array, chance: Array, sure: Array) -> Array:
        risk = self.parameters.risk
        return risk.certain(gains, chance, sure) if risk else super().certain(gains, chance, sure)

    def _size(self, t: Array, g: Array) -> Array:
        return np.maximum(self.rate * self.season.demand(t, g), 1e-200)


class UncertainLevel(BuiltIn):
    theta_nodes, width, reach = 31, 0.7, math.log(32)

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.level = 0.0, 0.0
        self.stiffness = 4 * self.motion.mean_reversion * parameters.horizon

    def locate(self, state: State) -> tuple[Array, Array]:
        return np.log(np.maximum(state.g, 1e-50)), np.ones_like(state.s)

    def moved(self, start: float, end: float, theta: Array, shock: Array) -> Array:
        motion, volatility, length = self.motion, self.parameters.volatility, end - start
        centre = motion.kept(length) * theta + (motion.drift - volatility**2 / 2) * motion.faded(
            length
        )
        return np.asarray(centre + volatility * np.sqrt(motion.faded(length, 2)) * shock)

    def size(self, t: Array, theta: Array) -> Array:
        return self._size(t, np.exp(theta))

    def respond(self, marginal: Array, theta: Array) -> tuple[Array, Array]:
        price, rate = super().respond(marginal, theta)
        return price, rate * np.exp(theta)


class UncertainCost(BuiltIn):
    theta_nodes = 41

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        spread = self.motion.cost_volatility * math.sqrt(parameters.horizon)
        self.start, self.width = parameters.disposal_cost, self.typical_price / 4
        self.reach = 2 * self.typical_price + 5 * spread

    def locate(self, state: State) -> tuple[Array, Array]:
        return state.disposal_cost(self.parameters), super().locate(state)[1]

    def moved(self, start: float, end: float, theta: Array, shock: Array) -> Array:
        return theta + self.motion.cost_volatility * math.sqrt(end - start) * shock

    def cost(self, theta: Array) -> Array:
        return theta


class UncertainSensitivity(BuiltIn):
    theta_nodes, width = 31, 0.5

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.reach = 1.5 + 3 * self.motion.sensitivity_volatility * math.sqrt(parameters.horizon)

    def locate(self, state: State) -> tuple[Array, Array]:
        return np.log(state.sensitivity(self.parameters)), super().locate(state)[1]

    def moved(self, start: float, end: float, theta: Array, shock: Array) -> Array:
        spread = self.motion.sensitivity_volatility * math.sqrt(end - start)
        return theta + spread * shock - spread**2 / 2

    def sensitivity(self, theta: Array) -> Array:
        return np.exp(theta)


def equation_of(parameters: Parameters) -> BuiltIn:
    motion = parameters.motion
    if motion.cost_volatility:
        return UncertainCost(parameters)
    if motion.sensitivity_volatility:
        return UncertainSensitivity(parameters)
    # Exponential utility has a unit of currency, which does not scale with the level.
    if motion.mean_reversion or (parameters.risk and not parameters.wealth):
        return UncertainLevel(parameters)
    return BuiltIn(parameters)
