"""The paper's expansion for small volatility, for any formula curve.

With ε = σ√τ and y = log(pace/β)/ε, the inner layer sells at the rate β·exp(−ε·F(y)), where

    F'' + (3y + 2F)·F' − F = 0,    F' → −1 as y → −∞,    F → 0 as y → ∞.

To leading order this is the paper's f(η) = β·F(η/β); the logarithm keeps the rate positive. The
outer correction multiplies the rate by 1 + kτ/2, which for linear demand is the paper's −σ²ξ/2.
−F' runs from 1 to 0 across the layer, so it blends the two.
"""

from functools import cache

import numpy as np
from scipy.integrate import solve_bvp
from scipy.interpolate import PPoly

from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.policy import Diagnostics

# Beyond this, F is within 1e-10 of its asymptotes.
_EDGE = 6.0
# The error grows as σ²T, and here reaches about 1% of the price.
_SMALL = 0.3


class Asymptotic(ClosedForm):
    diagnostics = Diagnostics(method="expansion")

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self._discount_rate = self._checked_discount() * parameters.volatility**2
        if parameters.volatility * parameters.horizon**0.5 > _SMALL:
            detail = f"The expansion is for volatility·√horizon up to {_SMALL}: use optimal."
            self.warnings += (Notice(code="large_volatility", detail=detail),)
        _profile()

    def price_at(self, t: Array, pace: Array) -> Array:
        return self.certain_price(self._layer(t, pace)[0])

    def evaluate(self, t: Array, pace: Array) -> tuple[Array, Array, Array]:
        rate, loss = self._layer(t, pace)
        marginal, _ = self.certain_values(rate, rate)
        certain_marginal, unit_value = self.certain_values(pace, pace)
        margin = self.certain_price(pace) - certain_marginal
        sold = np.minimum(self.base_rate / pace, 1)
        return self.certain_price(rate), marginal, unit_value - loss * margin * sold

    def _layer(self, t: Array, pace: Array) -> tuple[Array, Array]:
        """The sales rate, and the share of the margin on sales that uncertainty takes."""
        left = self.parameters.horizon - t
        width = np.maximum(self.parameters.volatility * np.sqrt(left), 1e-100)
        with np.errstate(divide="ignore"):
            y = np.clip(np.log(pace / self.base_rate) / width, -_EDGE, _EDGE)
        f, slope = inner_layer(y)
        below = np.minimum(y, 0)
        inner = np.minimum(pace, self.base_rate) * np.exp(-width * (f + below))
        # The integral of F from y up, by its own equation, less that of the closed form.
        area = (-slope - 3 * y * f - f**2) / 4 - below**2 / 2
        discount = self._discount_rate * left
        return inner * (1 - slope * discount / 2), 2 * discount * area

    def _checked_discount(self) -> float:
        for name in ("review_every", "risk", "dynamics"):
            if getattr(self.parameters, name):
                raise InputError(f"asymptotic cannot be used with {name}: use optimal", "policy")
        frontier = self.frontier
        floor_binds = self.base_price <= frontier.low and np.isfinite(self.base_rate)
        obstacles = {
            "demand": frontier.discount is None,
            "seasonality": np.ptp(self.season.multipliers) > 0,
            "max_price": frontier.slowest > 0,
            "min_price or disposal_cost": floor_binds,
            "disposal_cost": self.base_rate == 0,
        }
        if found := [name for name, present in obstacles.items() if present]:
            raise InputError(
                f"asymptotic cannot be used with this set's {' and '.join(found)}: it needs a "
                "formula curve, steady demand and a best price inside the limits. Use optimal",
                "policy",
            )
        return frontier.discount or 0.0


def inner_layer(y: Array) -> tuple[Array, Array]:
    """F and F' for y from −6 to 6."""
    f, slope = _profile()(y)
    return f, slope


@cache
def _profile() -> "PPoly[np.float64]":
    y = np.linspace(-_EDGE, _EDGE, 400)
    solution = solve_bvp(
        lambda y, u: np.array([u[1], u[0] - (3 * y + 2 * u[0]) * u[1]]),
        lambda left, right: np.array([left[0] - _EDGE, right[0]]),
        y,
        np.array([np.logaddexp(0, -2 * y) / 2, (np.tanh(y) - 1) / 2]),
        tol=1e-8,
        max_nodes=10_000,
    )
    return solution.sol
