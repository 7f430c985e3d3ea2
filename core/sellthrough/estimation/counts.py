"""Whole-unit sales: a Poisson count whose mean is log-normal.

The mean is μ·exp(√V·z − V/2), with z standard normal. Both the filter and the planner ask how
likely a count is and what it says about z.
"""

import math

import numpy as np
from scipy.special import gammainc

from sellthrough.fields import Array
from sellthrough.kernel import kernel

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(11)
_WEIGHTS /= _WEIGHTS.sum()


@kernel
def given_count(count: Array, mean: Array, variance: Array) -> tuple[Array, Array, Array]:
    """The chance of each count, and the mean and variance of z given it."""
    chance, centre, spread = np.empty(len(count)), np.zeros(len(count)), np.ones(len(count))
    for i in range(len(count)):
        n, sd = count[i], math.sqrt(variance[i])
        median = math.log(mean[i]) - variance[i] / 2
        if sd < 1e-9:
            chance[i] = math.exp(n * median - mean[i] - math.lgamma(n + 1))
            continue
        if n * variance[i] > 1e6:  # counting adds nothing, and the sums below would lose precision
            centre[i], spread[i] = (math.log(n) - median) / sd, 0.0
            chance[i] = math.exp(-(centre[i] ** 2) / 2) / (math.sqrt(2 * math.pi) * n * sd)
            continue
        mode = _mode(n, median, sd)
        peak = math.exp(median + sd * mode)
        width = 1 / math.sqrt(1 + variance[i] * peak)
        # Gauss–Hermite quadrature, centred on the mode and scaled to its curvature.
        total = first = second = 0.0
        for k in range(len(_NODES)):
            z = width * _NODES[k]
            change = n * sd * z - peak * math.expm1(sd * z) - z * (mode + z / 2)
            weight = _WEIGHTS[k] * math.exp(change + _NODES[k] ** 2 / 2)
            total, first, second = total + weight, first + weight * z, second + weight * z * z
        height = n * (median + sd * mode) - peak - math.lgamma(n + 1) - mode**2 / 2
        chance[i] = math.exp(height) * width * total
        centre[i], spread[i] = mode + first / total, second / total - (first / total) ** 2
    return chance, centre, spread


@kernel
def _mode(n: float, median: float, sd: float) -> float:
    """Newton's method, from above the root, whence it cannot overshoot."""
    z = min(n * sd, (math.log(max(n, 1) + max(median, 0) / sd**2) - median) / sd)
    for _ in range(100):
        rate = math.exp(median + sd * z)
        step = (sd * (n - rate) - z) / (1 + sd * sd * rate)
        z += step
        if abs(step) < 1e-4:
            break
    return z


def given_at_least(count: Array, mean: Array, variance: Array) -> tuple[Array, Array]:
    """The mean and variance of z, given that at least `count` units were wanted."""
    _, centre, spread = given_count(count, mean, variance)
    z = np.maximum(centre, 0)[:, None] + np.linspace(-6, 6, 241)
    rate = mean[:, None] * np.exp(np.sqrt(variance)[:, None] * z - variance[:, None] / 2)
    weight = np.exp((z[:, :1] ** 2 - z**2).clip(-700, 700) / 2) * gammainc(count[:, None], rate)
    total = weight.sum(axis=1)
    # Where even this many is beyond belief, more is hardly possible: it is as good as exact.
    usable = total > 1e-250
    weight /= np.where(usable, total, 1)[:, None]
    first = (weight * z).sum(axis=1)
    second = (weight * (z - first[:, None]) ** 2).sum(axis=1)
    return np.where(usable, first, centre), np.where(usable, second, spread)
