"""A slow solver of the HJB equation that shares no code and no method with the library's.

The library steps the marginal value on a moving mesh. This integrates the value per unit of stock,
u = v/s, with LSODA and five-point differences on a fixed grid in x = log(s/(gΛ)):

    u_τ = ½σ²(u_xx + u_x) + (m/Λ)·(u_x + e^−x·max over a of (a − u − u_x)·q(a)).

The ends hold the value under certain demand, and are too far out to be felt.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.integrate import odeint

# Each formula's rate at a price, price at a rate, and best price when a unit kept is worth p.
_FORMULAS = {
    "linear": (
        lambda q1, q2, a: q1 - q2 * a,
        lambda q1, q2, rate: (q1 - rate) / q2,
        lambda q1, q2, p: (q1 / q2 + p) / 2,
    ),
    "exponential": (
        lambda q1, q2, a: q1 * np.exp(-q2 * a),
        lambda q1, q2, rate: np.log(q1 / rate) / q2,
        lambda q1, q2, p: p + 1 / q2,
    ),
    "isoelastic": (
        lambda q1, q2, a: q1 * a**-q2,
        lambda q1, q2, rate: (q1 / rate) ** (1 / q2),
        lambda q1, q2, p: p * q2 / (q2 - 1),
    ),
}


class Answers(NamedTuple):
    """States at g = 1 with their optimal prices and values, a row for each time."""

    t: np.ndarray
    s: np.ndarray
    price: np.ndarray
    value: np.ndarray


class _Product:
    def __init__(self, parameters):
        kind, q1, q2 = parameters.demand.kind, parameters.demand.q1, parameters.demand.q2
        rate, price_for, best = _FORMULAS[kind]
        low = parameters.min_price
        high = min(parameters.max_price or math.inf, q1 / q2 if kind == "linear" else math.inf)
        self.rate = lambda price: rate(q1, q2, price)
        self.price_for = lambda pace: np.clip(price_for(q1, q2, pace), low, high)
        self.best = lambda marginal: np.minimum(np.maximum(best(q1, q2, marginal), low), high)
        self.cost = parameters.disposal_cost
        self.base = self.best(-self.cost)
        rates = self.rate(self.base), self.rate(high)
        self.kinks = np.log([rate for rate in rates if rate > 1e-12 * rates[0]])

    def certain_unit_value(self, pace):
        price = np.maximum(self.price_for(pace), self.base)
        return (price + self.cost) * np.minimum(self.rate(price) / pace, 1) - self.cost


def solve_by_lines(parameters, shares=(0, 0.3, 0.6, 0.9, 0.99), spacing=0.04):
    """Answers at these shares of the horizon, for a formula curve whose season ends open."""
    product, horizon = _Product(parameters), parameters.horizon
    volatility = parameters.volatility * math.sqrt(horizon)
    margin = 5.5 * volatility
    asked = product.kinks.min() - margin, product.kinks.max() + margin
    x = _grid(product.kinks, asked[0] - margin, asked[1] + margin, volatility, spacing)
    inner, (first, second) = x[2:-2], _differences(x)
    diffusion, inverse_pace = volatility**2 / 2 * (first + second), np.exp(-inner)
    stencils = np.arange(5)[:, None] + np.arange(len(inner))
    start = product.certain_unit_value(np.exp(x))

    def change(u, elapsed, multiplier, demand):
        near = u[stencils]
        slope = (first * near).sum(axis=0)
        marginal = u[2:-2] + slope
        price = product.best(marginal)
        gain = (price - marginal) * product.rate(price) * inverse_pace
        turnover = multiplier / (demand + multiplier * elapsed)
        du = np.zeros_like(u)
        du[2:-2] = (diffusion * near).sum(axis=0) + turnover * (slope + gain)
        return du

    def jacobian(u, elapsed, multiplier, demand):
        """In LAPACK's banded layout. The maximum's slope is minus the best sales rate."""
        sales = product.rate(product.best(u[2:-2] + (first * u[stencils]).sum(axis=0)))
        turnover = multiplier / (demand + multiplier * elapsed)
        entries = diffusion + turnover * (1 - sales * inverse_pace) * first
        entries[2] -= turnover * sales * inverse_pace
        bands = np.zeros((5, len(u)))
        bands[np.arange(4, -1, -1)[:, None], stencils] = entries
        return bands

    season = parameters.seasonality or (1,)
    stops = {1 - share for share in shares}
    # An error in the start, at τ₀, has shrunk by τ₀/τ at the time τ.
    u, tau, rows = start, 1e-6, []
    demand, kept = season[-1] * tau, (asked[0] < inner) & (inner < asked[1])
    # Higher orders in time are unstable where sales outrun diffusion.
    options = {"ml": 2, "mu": 2, "mxords": 3, "mxstep": 10**5}
    options |= {"rtol": 1e-9, "atol": 1e-10 * product.price_for(np.exp(product.kinks[0] - 1))}
    for stop in sorted(stops | {i / len(season) for i in range(1, len(season))}):
        multiplier = season[int((1 - (tau + stop) / 2) * len(season))]
        u = odeint(change, u, [0, stop - tau], (multiplier, demand), jacobian, **options)[-1]
        demand, tau = demand + multiplier * (stop - tau), stop
        if stop in stops:
            s = horizon * demand / inverse_pace
            price = product.best(u[2:-2] + (first * u[stencils]).sum(axis=0))
            row = np.full_like(s, horizon * (1 - stop)), s, price, s * u[2:-2]
            rows.append(np.array(row)[:, kept])
    return Answers(*np.stack(rows, axis=1))


def _grid(kinks, low, high, volatility, spacing):
    """Nodes whose spacing grows with their distance from a kink, to fit layers of any width."""
    finest = 0.03 * volatility
    offsets = finest * np.sinh(np.linspace(-12, 12, 20_001))
    fine = np.unique(np.clip(kinks[:, None] + offsets, low, high))
    z = np.arcsinh((fine[:, None] - kinks) / finest).sum(axis=1) + 0.5 * fine
    return np.interp(np.arange(z[0], z[-1], spacing), z, fine)


def _differences(x):
    """Weights of the first and second derivative, exact for quartics."""
    offsets = np.lib.stride_tricks.sliding_window_view(x, 5) - x[2:-2, None]
    unit = offsets[:, 3:4]
    coefficients = np.linalg.inv((offsets / unit)[:, :, None] ** np.arange(5))
    return (coefficients[:, 1] / unit).T.copy(), (2 * coefficients[:, 2] / unit**2).T.copy()
