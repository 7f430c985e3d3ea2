"""The policies for a set with continuous prices and risk or dynamics."""

from abc import abstractmethod

import numpy as np

from sellthrough.errors import Notice
from sellthrough.fields import Array, Mask
from sellthrough.parameters import Parameters
from sellthrough.policies.closed_form import NO_DEMAND, ClosedForm, pace_of
from sellthrough.policies.general.built_in import Response, equation_of
from sellthrough.policies.general.solver import refined
from sellthrough.policies.policy import Diagnostics, Policy
from sellthrough.policies.quotes import Quotes
from sellthrough.state import State

_OUTSIDE = Notice(
    code="state_out_of_range",
    detail="The stock, level, disposal cost or sensitivity is beyond the range that this set is "
    "solved for, so the price and its figures are approximate.",
)


def extended(parameters: Parameters) -> Policy:
    motion = parameters.motion
    moves = parameters.volatility or motion.cost_volatility or motion.sensitivity_volatility
    return Extended(parameters) if moves else ClosedForm(parameters)


def certain(parameters: Parameters) -> Policy:
    motion = parameters.motion
    varies = motion.cost_volatility or motion.sensitivity_volatility
    return AsTheyStand(parameters) if varies else ClosedForm(parameters)


class _Varying(Policy):
    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.season, self.response = parameters.season(), Response(parameters)
        self.warnings = self.response.frontier.warnings

    @abstractmethod
    def worth(self, state: State) -> tuple[Array, Array]:
        """The value, and the marginal value of stock."""

    def doubts(self, state: State) -> list[tuple[Notice, Mask]]:
        return [(NO_DEMAND, self.season.demand(state.t, state.g) == 0)]

    def quote(self, state: State) -> Quotes:
        response, sensitivity = self.response, state.sensitivity(self.parameters)
        price, demand = self.decide(state), self.season.demand(state.t, state.g)
        unlimited = response.best_price(-state.disposal_cost(self.parameters), sensitivity)
        return Quotes(
            price,
            *self.worth(state),
            expected_sales=np.minimum(state.s, demand * response.rate(price, sensitivity)),
            sells_out=state.s <= demand * response.rate(unlimited, sensitivity),
            binding=np.where(price >= response.high, 2, price <= response.low),
            warnings=[doubt for doubt in self.doubts(state) if doubt[1].any()],
        )


class AsTheyStand(_Varying):
    """The closed form, if the disposal cost and the sensitivity stayed as they are now."""

    diagnostics = Diagnostics(method="closed_form")

    def decide(self, state: State) -> Array:
        response, sensitivity = self.response, state.sensitivity(self.parameters)
        pace = pace_of(state.s, self.season.demand(state.t, state.g))
        unlimited = response.best_price(-state.disposal_cost(self.parameters), sensitivity)
        return np.maximum(response.price_for(pace, sensitivity), unlimited)

    def worth(self, state: State) -> tuple[Array, Array]:
        cost, extra = state.disposal_cost(self.parameters), np.maximum(1e-7 * state.s, 1e-200)
        gain, more = self._gain(state), self._gain(state._replace(s=state.s + extra))
        return gain - cost * state.s, (more - gain) / extra - cost

    def _gain(self, state: State) -> Array:
        price = self.decide(state)
        rate = self.response.rate(price, state.sensitivity(self.parameters))
        sold = np.minimum(state.s, self.season.demand(state.t, state.g) * rate)
        return (price + state.disposal_cost(self.parameters)) * sold


class Extended(_Varying):
    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.equation = equation_of(parameters)
        self.solution, self.diagnostics, doubts = refined(self.equation)
        self.warnings += doubts

    def decide(self, state: State) -> Array:
        return self.solution.price(*self._scaled(state)[1])

    def worth(self, state: State) -> tuple[Array, Array]:
        level, scaled = self._scaled(state)
        reading, cost = self.solution.read(*scaled), self.equation.cost(scaled[2])
        # One more unit also lowers the wealth that is assured.
        return level * reading.gain - cost * state.s, reading.per_unit - cost * (
            1 + reading.per_wealth
        )

    def doubts(self, state: State) -> list[tuple[Notice, Mask]]:
        t, s, theta, _ = self._scaled(state)[1]
        size, place = self.equation.size(t, theta), self.equation.place_of(theta)
        return [*super().doubts(state), (_OUTSIDE, self.solution.lattice.outside(s, size, place))]

    def _scaled(self, state: State) -> tuple[Array, tuple[Array, Array, Array, Array]]:
        theta, level = self.equation.locate(state)
        spared = (self.parameters.disposal_cost - self.equation.cost(theta)) * state.s
        assured = state.assured(self.parameters) + spared
        return level, (state.t, state.s / level, theta, assured / level)
