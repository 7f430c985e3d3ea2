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
        """The same moments by the midpoint rule, with each moment weighed by its mean level."""
        dynamics, length = self._dynamics, span.length
        steps = 64 + min(int(20 * dynamics.mean_reversion * length), 2000)
        cuts = np.linspace(0, length, steps + 1)
        u, share = (
            (cuts[1:] + cuts[:-1]) / 2,
            -np.diff(self.left((start + cuts).clip(0, self.horizon))),
        )
        share = (share + (span.exposure == 0)) / (share + (span.exposure == 0)).sum()
        levels = np.exp(dynamics.trend(u, self._volatility))
        lift = math.log(share @ levels)
        share = share * levels / math.exp(lift)
        # What a shock at each moment does to log sales.
        fade = float(dynamics.kept(length / steps))
        effect = _discounted(share, fade) - share / 2
        motion = Motion(
            carry=float(share @ dynamics.kept(u)),
            kept=float(dynamics.kept(length)),
            walk=float(dynamics.faded(length, 2)),
            lift=lift,
            trend=float(dynamics.trend(length, self._volatility)),
        )
        lead, spread = length / steps * np.array([dynamics.kept(length - u), effect]) @ effect
        return span._replace(lead=float(lead), spread=float(spread), motion=motion)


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
def _discounted(values: Array, factor: float) -> Array:
    """Each value plus all the later ones, which count for less by `factor` at each step."""
    sums = values.copy()
    for i in range(len(sums) - 2, -1, -1):
        sums[i] += factor * sums[i + 1]
    return sums
