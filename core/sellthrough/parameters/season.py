"""Integrals of the seasonal multiplier m(t), which is constant on equal slices of the horizon."""

import math
from collections.abc import Sequence

import numpy as np

from sellthrough.fields import Array
from sellthrough.kernel import kernel
from sellthrough.parameters.dynamics import STEADY, Dynamics
from sellthrough.parameters.span import Motion, Span

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_SHARES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class Season:
    def __init__(
        self,
        horizon: float,
        multipliers: Sequence[float] | None,
        dynamics: Dynamics = STEADY,
        volatility: float = 0.0,
    ) -> None:
        self.horizon, self._dynamics, self._volatility = horizon, dynamics, volatility
        self._moves = dynamics.moves_level
        self.multipliers = np.array(multipliers or [1.0], dtype=float)
        self.edges = np.arange(len(self.multipliers) + 1) / len(self.multipliers) * horizon

    def demand(self, t: Array, g: Array) -> Array:
        """∫m·G to expect from t to the horizon, from the level g."""
        left = self.left(t)
        if not self._moves:
            return g * left
        # The times at which given shares of the seasonal demand are still to come.
        at_edges = self.left(self.edges)
        ahead = np.interp(-left[:, None] * _SHARES, -at_edges, self.edges) - t[:, None]
        ahead, log_g = ahead.clip(0), np.log(np.maximum(g, 1e-300))[:, None]
        trend = self._dynamics.trend(ahead, self._volatility)
        return np.asarray(
            left * (np.exp(self._dynamics.kept(ahead) * log_g + trend) @ _WEIGHTS) * (g > 0)
        )

    def left(self, t: Array) -> Array:
        """Λ: ∫m from t to the horizon."""
        return _left(t, self.edges, self.multipliers, 0.0)

    def urgency(self, t: Array, k: float) -> Array:
        """Λ over ∫ m(u)·exp(−k(u − t)) du from t to the horizon; 1 when nothing is left."""
        return _urgency(t, self.edges, self.multipliers, k)

    def span(self, start: float, end: float) -> Span:
        span = Span(end - start, *_moments(start, end, self.edges, self.multipliers))
        return self._moving(start, span) if self._moves and end > start else span

    def _moving(self, start: float, span: Span) -> Span:
        rates = self._dynamics.drift, self._dynamics.mean_reversion, self._volatility**2
        lead, spread, *motion = _moving_moments(
            float(start), float(span.length), self.edges, self.multipliers, *map(float, rates)
        )
        return Span(span.length, span.exposure, lead, spread, span.bunching, Motion(*motion))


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


@kernel
def _moving_moments(
    start: float,
    length: float,
    edges: Array,
    multipliers: Array,
    drift: float,
    reversion: float,
    variance: float,
) -> tuple[float, ...]:
    """Lead, spread and a `Motion`, by the midpoint rule. Each moment weighs as its mean level."""
    steps = 64 + min(int(20 * reversion * length), 2000)
    cuts = np.linspace(0, length, steps + 1)
    u = (cuts[1:] + cuts[:-1]) / 2
    left = _left(np.minimum(np.maximum(start + cuts, 0), edges[-1]), edges, multipliers, 0.0)
    share = left[:-1] - left[1:]
    if _moments(start, start + length, edges, multipliers)[0] == 0:
        share += 1
    share /= share.sum()
    for i in range(steps):
        share[i] *= math.exp(_trend(u[i], drift, reversion, variance))
    lift = math.log(share.sum())
    share /= share.sum()
    fade = math.exp(-reversion * length / steps)
    later = lead = spread = carry = 0.0
    for i in range(steps - 1, -1, -1):
        later = share[i] + fade * later
        # What a shock at this moment does to log sales.
        effect = later - share[i] / 2
        lead += effect * math.exp(-reversion * (length - u[i])) * length / steps
        spread += effect**2 * length / steps
        carry += share[i] * math.exp(-reversion * u[i])
    kept, walk = math.exp(-reversion * length), _faded(2 * reversion, length)
    return lead, spread, carry, kept, walk, lift, _trend(length, drift, reversion, variance)


@kernel
def _trend(time: float, drift: float, reversion: float, variance: float) -> float:
    """As `Dynamics.trend`."""
    walk = variance / 2 * _faded(2 * reversion, time)
    return (drift - variance / 2) * _faded(reversion, time) + walk


@kernel
def _faded(rate: float, time: float) -> float:
    return -math.expm1(-rate * time) / rate if rate > 1e-100 else time
