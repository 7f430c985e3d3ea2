"""The optimal policy with continuous prices: the solution of the HJB equation.

With v = g·φ(τ, s/g), the equation is

    φ_τ = ½σ²ξ²·φ_ξξ + m·max over a of (a − φ_ξ)·q(a),    φ(0, ξ) = −Cξ,    φ(τ, 0) = 0.

It is solved numerically in layers around the closed form's kinks, and exactly elsewhere.
"""

import copy

import numpy as np

from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.hjb.layer import Layer, LayerProblem
from sellthrough.policies.hjb.outer import Outer
from sellthrough.policies.policy import Diagnostics

# Eight bytes each, which with the mesh's own arrays is under 1 MB.
_MOST_NODES = 110_000
# Below this σ√T the closed form is within 1e-6.
_NEGLIGIBLE = 3e-6
_DOUBTFUL, _UNUSABLE = 1e-4, 1e-2


class Optimal(ClosedForm):
    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.outer = Outer(copy.copy(self))  # with no cycle, a cache frees this at once
        groups = self.outer.kinks() if self.outer.volatility > _NEGLIGIBLE else []
        solved = [LayerProblem(self.outer, g, _MOST_NODES // len(groups)).solve() for g in groups]
        self.layers: list[Layer] = [layer for layer, _ in solved]
        error = float(np.max([error for _, error in solved], initial=0))
        if not error < _UNUSABLE:
            raise InputError(
                "the optimal price cannot be found to within 1% for this demand, volatility, "
                "disposal_cost and seasonality: make them less extreme, or use deterministic",
                "policy",
            )
        if error > _DOUBTFUL:
            detail = f"This set is hard to solve: prices may be off by {error:.2%}."
            self.warnings += (Notice(code="solver_accuracy", detail=detail),)
        nodes = sum(layer.marginals.size for layer in self.layers)
        self.diagnostics = Diagnostics(
            method="hjb", nodes=nodes, bytes=8 * nodes, error_estimate=error
        )

    def price_at(self, t: Array, pace: Array) -> Array:
        price = self.certain_price(self.outer.rate(t, pace))
        tau, x = self.outer.tau(t), np.log(pace)
        for layer in self.layers:
            price = _inside(self._best_price(layer.marginal(tau, x)), price)
        return price

    def evaluate(self, t: Array, pace: Array) -> tuple[Array, Array, Array]:
        rate = self.outer.rate(t, pace)
        price = self.certain_price(rate)
        marginal, unit_value = self.certain_values(pace, rate)
        tau, x = self.outer.tau(t), np.log(pace)
        for layer in self.layers:
            found = layer.marginal(tau, x)
            price, marginal = _inside(self._best_price(found), price), _inside(found, marginal)
            unit_value = _inside(layer.unit_value(tau, x), unit_value)
        return price, marginal, unit_value

    def _best_price(self, marginal: Array) -> Array:
        return np.maximum(self.frontier.best_price(marginal), self.base_price)


@kernel
def _inside(layer: Array, outer: Array) -> Array:
    return np.where(np.isnan(layer), outer, layer)
