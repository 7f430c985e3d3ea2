"""The filter's model as a likelihood, for all series in one pass.

A row's residual is its log sales less what price and features explain. It is the log level at the
row's start, plus the level's move within the row (variance σ²/3, covariance σ²/2 with the whole
move), plus noise (variance n), plus `blur`: the variance of what is not seen exactly, as with a
count. The level starts unknown and drifts by −σ²/2, which keeps its mean.

A series' quantities θ are its coefficients, then log σ and log √n.
"""

import math

import numpy as np

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel

Rows = tuple[Indices, Array, Array, Array]

# The variance of a log level of which nothing is known.
UNKNOWN = 1e4
NUDGE = 1e-5


@kernel
def score(
    rows: Rows, design: Array, theta: Array, covariance: Array
) -> tuple[Array, Array, Array, Array]:
    """For each series: the gradient and Fisher information in θ, and where its filter ends.

    `rows` is the series' starts, and each row's t, residual and blur. The filter also runs on each
    column of `design`, and twice more with σ and n nudged. Allowing for the coefficients'
    `covariance` makes the likelihood the restricted one, whose variances are not too small.
    """
    starts, t, residual, blur = rows
    count, k = len(theta), design.shape[1]
    gradient, information = np.zeros((count, k + 2)), np.zeros((count, k + 2, k + 2))
    closing, closing_variance = np.zeros((count, k + 1)), np.zeros(count)
    mean, error = np.empty((3, k + 1)), np.empty((3, k + 1))
    spread, total, misfit = np.empty(3), np.empty(3), np.empty(3)
    for i in range(count):
        drift = np.exp(2 * (theta[i, k] + NUDGE * np.array([0, 1, 0])))
        noise = np.exp(2 * (theta[i, k + 1] + NUDGE * np.array([0, 0, 1])))
        mean[:], spread[:] = 0, UNKNOWN
        for row in range(starts[i], starts[i + 1]):
            gap = t[row] - t[row - 1] - 1 if row > starts[i] else 0.0
            for run in range(3):
                spread[run] += drift[run] * gap
                mean[run, k] -= drift[run] * gap / 2
                rest = noise[run] + blur[row]
                total[run] = spread[run] + drift[run] / 3 + rest
                gain = (spread[run] + drift[run] / 2) / total[run]
                for j in range(k + 1):
                    error[run, j] = (design[row, j] if j < k else residual[row]) - mean[run, j]
                    mean[run, j] += gain * error[run, j]
                mean[run, k] -= drift[run] / 2
                spread[run] = _after(spread[run], drift[run], rest)
                squares = error[run, k] ** 2
                for a in range(k):
                    for b in range(k):
                        squares += error[run, a] * covariance[i, a, b] * error[run, b]
                misfit[run] = squares / total[run]
            if row == starts[i]:
                continue  # it shows only the level
            weight = 1 / total[0]
            for a in range(k):
                gradient[i, a] += error[0, a] * error[0, k] * weight
                for b in range(k):
                    information[i, a, b] += error[0, a] * error[0, b] * weight
            for a in range(1, 3):
                widening = (total[a] - total[0]) * weight / NUDGE
                gradient[i, k - 1 + a] -= (widening + (misfit[a] - misfit[0]) / NUDGE) / 2
                for b in range(1, 3):
                    both = widening * (total[b] - total[0]) / 2
                    both += (error[a, k] - error[0, k]) * (error[b, k] - error[0, k]) / NUDGE
                    information[i, k - 1 + a, k - 1 + b] += both * weight / NUDGE
        closing[i], closing_variance[i] = mean[0], spread[0]
    return gradient, information, closing, closing_variance


@kernel
def leave_one_out(rows: Rows, theta: Array) -> tuple[Array, Array]:
    """How far each row is from what all the others suggest, and the variance of that (de Jong)."""
    starts, t, residual, blur = rows
    error, total, gain = np.empty(len(t)), np.empty(len(t)), np.empty(len(t))
    for i in range(len(theta)):
        drift, noise = math.exp(2 * theta[i, -2]), math.exp(2 * theta[i, -1])
        mean, spread = 0.0, UNKNOWN
        for row in range(starts[i], starts[i + 1]):
            gap = t[row] - t[row - 1] - 1 if row > starts[i] else 0.0
            mean, spread = mean - drift * gap / 2, spread + drift * gap
            error[row], total[row] = residual[row] - mean, spread + drift / 3 + noise + blur[row]
            gain[row] = (spread + drift / 2) / total[row]
            mean += gain[row] * error[row] - drift / 2
            spread = _after(spread, drift, noise + blur[row])
        pull = stiffness = 0.0
        for row in range(starts[i + 1] - 1, starts[i] - 1, -1):
            own = error[row] / total[row] - gain[row] * pull
            precision = 1 / total[row] + gain[row] ** 2 * stiffness
            pull, stiffness = pull + own, 1 / total[row] + (1 - gain[row]) ** 2 * stiffness
            error[row], total[row] = own / precision, 1 / precision
    return error, total


@kernel
def _after(spread: float, drift: float, rest: float) -> float:
    """P + σ² − b², in a form that stays precise when P is vast."""
    kept = spread * (drift / 3 + rest) + drift * (drift / 12 + rest)
    return kept / (spread + drift / 3 + rest)
