"""An interval of the season, as the estimators, the planner and the simulator need to know it."""

import math
from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array


class Motion(NamedTuple):
    """See `Span` for the first three."""

    carry: float
    kept: float
    walk: float
    lift: float
    """The logarithm of the mean level over the interval, from a level of 1."""
    trend: float
    """The same at its end."""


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

    motion: Motion | None = None
    """With drift or mean reversion, which `lead` and `spread` then allow for too."""

    @property
    def carry(self) -> float:
        """The share of the opening log level that shows in log sales."""
        return self.motion.carry if self.motion else 1.0

    @property
    def kept(self) -> float:
        """The share of the opening log level that is left at the end."""
        return self.motion.kept if self.motion else 1.0

    @property
    def walk(self) -> float:
        """The variance, over σ², that the interval adds to the log level."""
        return self.motion.walk if self.motion else self.length

    def mean_level(self, g: Array, log_variance: Array | float = 0.0) -> Array:
        """The level to expect over the interval, from a belief at its start."""
        return _moved(g, log_variance, self.carry, self.motion.lift) if self.motion else g

    def closing_level(self, g: Array, log_variance: Array | float = 0.0) -> Array:
        return _moved(g, log_variance, self.kept, self.motion.trend) if self.motion else g

    def noise_variance(self, sales_noise: float) -> float:
        """The variance that passing noise gives log sales."""
        return math.log1p(math.expm1(sales_noise**2) * self.bunching)


def _moved(g: Array, log_variance: Array | float, power: float, log_factor: float) -> Array:
    return np.asarray(g**power * np.exp(log_factor + power * (power - 1) * log_variance / 2))
