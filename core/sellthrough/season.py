"""Integrals of the seasonal multiplier m(t), which is constant on equal slices of the horizon."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array
from sellthrough.kernel import kernel


class Span(NamedTuple):
    """How demand is spread over an interval. F(u) is the share of it that falls before u."""

    length: float
    exposure: float
    """∫m: the interval's worth in time units of ordinary demand."""
    lead: float
    """∫(1 − F): the covariance, over σ², of log sales with the closing log level. Δ/2 if flat."""
    spread: float
    """∫(1 − F)²: the variance, over σ², that the moving level gives log sales. Δ/3 if flat."""
    bunching: float
    """∫m²/(∫m)²: the share of one time unit's noise that is left in the total. 1/Δ if flat."""

    def noise_variance(self, sales_noise: float) -> float:
        """The variance that passing noise gives log sales."""
        return math.log1p(math.expm1(sales_noise**2) * self.bunching)


class Season:
    def __init__(self, horizon: float, multipliers: Sequence[float] | None) -> None:
        self.horizon = horizon
        self.multipliers = np.array(multipliers or [1.0], dtype=float)
        self.edges = np.arange(len(self.multipliers) + 1) / len(self.multipliers) * horizon

    def left(self, t: Array) -> Array:
        """Λ: ∫m from t to the horizon."""
        return _left(t, self.edges, self.multipliers, 0.0)

    def urgency(self, t: Array, k: float) -> Array:
        """Λ over ∫ m(u)·exp(−k(u − t)) du from t to the horizon; 1 when nothing is left."""
        return _urgency(t, self.edges, self.multipliers, k)

    def span(self, start: float, end: float) -> Span:
        return Span(end - start, *_moments(start, end, self.edges, self.multipliers))


@kernel
def _left(t: Array, edges: Array, multipliers: Array, k: float) -> Array:
    slices = len(multipliers)
    at_edge = np.zeros(slices + 1)
    for i in range(slices - 1, -1, -1):
        at_edge[i] = _prepend(edges[i + 1] - edges[i], multipliers[i], at_edge[i + 1], k)
    left = np.empty(len(t))
    for j in range(len(t)):
        i = min(int(np.searchsorted(edges, t[j], side="right")) - 1, slices - 1)
        left[j] = _prepend(edges[i + 1] - t[j], multipliers[i], at_edge[i + 1], k)
    return left


@kernel
def _urgency(t: Array, edges: Array, multipliers: Array, k: float) -> Array:
    discounted = _left(t, edges, multipliers, k)
    return np.where(discounted > 0, _left(t, edges, multipliers, 0.0) / discounted, 1.0)


@kernel
def _prepend(length: float, multiplier: float, later: float, k: float) -> float:
    if k * length < 1e-16:
        return multiplier * length + later
    lost = -math.expm1(-k * length)
    return multiplier * lost / k + (1 - lost) * later


@kernel
def _moments(
    start: float, end: float, edges: Array, multipliers: Array
) -> tuple[float, float, float, float]:
    exposure = lead = spread = squares = 0.0
    for i in range(len(multipliers) - 1, -1, -1):
        length = min(end, edges[i + 1]) - max(start, edges[i])
        # A sliver left by rounding must not open a closed day.
        if length > 1e-9 * (end - start):
            after = exposure
            exposure += multipliers[i] * length
            lead += length * (after + exposure) / 2
            spread += length * (after**2 + after * exposure + exposure**2) / 3
            squares += multipliers[i] ** 2 * length
    if exposure**2 == 0:
        return 0.0, 0.0, 0.0, 0.0
    return exposure, lead / exposure, spread / exposure**2, squares / exposure**2
