"""The gain, which is the value over that of salvaging all the stock, on a lattice.

The stock axis is x = log(stock/size), in which selling out stands still and the closed form's kink
stays near 0, where the nodes are closest. A layer holds gain·(1/stock + 1/size), which is bounded
and smooth. Its axes are θ, the logarithm of assured wealth, and x, each joined by cubics.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sellthrough.fields import Array, Indices, Mask
from sellthrough.kernel import kernel
from sellthrough.policies.general.equation import Equation

# x is _CORE·sinh of an even coordinate. Beyond the ends it is followed straight, for a while.
_LOWEST, _HIGHEST, _CORE, _BEYOND = -12.0, 8.0, 0.4, 3.0
_FIRST, _LAST = math.asinh(_LOWEST / _CORE), math.asinh(_HIGHEST / _CORE)
# Wealth is resolved from this share of a typical gain, up to where it makes the shop neutral.
_POOR, _RICH = 0.02, 300.0

Layers = NDArray[np.float32] | Array


class Reading(NamedTuple):
    gain: Array
    per_unit: Array
    """Its slope in stock."""
    per_wealth: Array


class Lattice:
    def __init__(self, equation: Equation, fineness: float) -> None:
        self.equation = equation
        thetas = 2 * round(equation.theta_nodes // 2 * fineness) + 1
        wealths = round(20 * fineness) if equation.wealths else 1
        # With all three axes, fewer stock nodes keep the time in bounds.
        stocks = round((110 if min(thetas, wealths) > 1 else 220) * fineness)
        self.shape = thetas, wealths, stocks
        self.theta = equation.theta_at(np.linspace(0, 1, thetas))[:, None, None]
        self.ratio = np.exp(_CORE * np.sinh(np.linspace(_FIRST, _LAST, stocks)))
        least, _, typical = equation.wealths or (0, 0, 1)
        self._pole, self._unit = least - _POOR * typical, _POOR * typical
        self._wealth_step = math.log(_RICH / _POOR) / max(wealths - 1, 1)
        self.wealth = (self._pole + self._unit * np.exp(self._wealth_step * np.arange(wealths)))[
            :, None
        ]
        self.least_wealth = least

    def layer_of(self, gain: Array, size: Array) -> Array:
        return np.ascontiguousarray(gain * ((1 + 1 / self.ratio) / size))

    def read(
        self,
        layers: Layers,
        which: Indices | int,
        s: Array,
        size: Array,
        place: Array,
        wealth: Array,
    ) -> Reading:
        """At any states that broadcast together. `which` picks a layer for each."""
        shape = np.broadcast_shapes(*map(np.shape, (s, size, place, wealth)))
        flat = tuple(np.broadcast_to(c, shape).ravel().copy() for c in (s, size, place, wealth))
        which = np.broadcast_to(which, shape).ravel().copy()
        found = _read(layers, which, flat, (self._pole, self._unit, self._wealth_step))
        return Reading(*found.reshape(3, *shape))

    def outside(self, s: Array, size: Array, place: Array) -> Mask:
        beyond_theta = (np.abs(place - 0.5) > 0.5) & (self.shape[0] > 1)
        return np.asarray(beyond_theta | (s < size * math.exp(_LOWEST)))


@kernel
def _stencil(position: float, nodes: int, weights: Array) -> tuple[int, int]:
    """Fill in Lagrange's weights and their slopes. Returns the first node, and how many."""
    if nodes == 1:
        weights[0, 0], weights[1, 0] = 1.0, 0.0
        return 0, 1
    position = min(max(position, 0.0), nodes - 1.0)
    first = min(max(int(position) - 1, 0), nodes - 4)
    a = position - first
    b, c, d = a - 1, a - 2, a - 3
    weights[0, 0], weights[1, 0] = -b * c * d / 6, -(c * d + b * d + b * c) / 6
    weights[0, 1], weights[1, 1] = a * c * d / 2, (c * d + a * d + a * c) / 2
    weights[0, 2], weights[1, 2] = -a * b * d / 2, -(b * d + a * d + a * b) / 2
    weights[0, 3], weights[1, 3] = a * b * c / 6, (b * c + a * c + a * b) / 6
    return first, 4


@kernel
def _read(
    layers: Layers,
    which: Indices,
    states: tuple[Array, ...],
    wealth_axis: tuple[float, float, float],
) -> Array:
    s, size, place, wealth = states
    pole, unit, wealth_step = wealth_axis
    _, thetas, wealths, stocks = layers.shape
    out, step = np.empty((3, len(s))), (_LAST - _FIRST) / (stocks - 1)
    by_theta, by_wealth, by_stock = np.empty((2, 4)), np.empty((2, 4)), np.empty((2, 4))
    for n in range(len(s)):
        x = math.log(max(s[n], 1e-300) / size[n])
        inside = min(max(x, _LOWEST), _HIGHEST)
        root = math.sqrt(inside**2 + _CORE**2)
        even = math.copysign(math.log((abs(inside) + root) / _CORE), inside)
        k, _ = _stencil((even - _FIRST) / step, stocks, by_stock)
        i, rows = _stencil(place[n] * (thetas - 1), thetas, by_theta)
        above = max(wealth[n] - pole, unit)
        position = math.log(above / unit) / wealth_step if wealths > 1 else 0.0
        j, columns = _stencil(position, wealths, by_wealth)
        level = along = across = 0.0
        for a in range(rows):
            if abs(by_theta[0, a]) < 1e-12:
                continue
            for b in range(columns):
                value = slope = 0.0
                for c in range(4):
                    node = layers[which[n], i + a, j + b, k + c]
                    value, slope = value + by_stock[0, c] * node, slope + by_stock[1, c] * node
                level += by_theta[0, a] * by_wealth[0, b] * value
                along += by_theta[0, a] * by_wealth[0, b] * slope
                across += by_theta[0, a] * by_wealth[1, b] * value
        along /= step * root
        level += along * min(max(x - inside, -_BEYOND), _BEYOND)
        along *= abs(x - inside) < _BEYOND
        share = size[n] / (s[n] + size[n])
        out[0, n] = s[n] * share * level
        out[1, n] = share * (share * level + along)
        out[2, n] = s[n] * share * across / (wealth_step * above) * (position < wealths - 1 + 1e-9)
    return out
