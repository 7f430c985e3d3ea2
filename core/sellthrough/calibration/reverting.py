"""The likelihood of `kalman` for a level that reverts, at the rate κ, to an unknown long-run one.

The state is the log level x and its expected growth d, which is κ times the way back:

    dx = d·dt + σ dW,    dd = −κ dx.

x starts unknown, and d with the variance κσ²/2 that it has in the long run. So the long-run level
needs no estimate of its own, which would make a short random walk look as if it reverted, and
κ = 0 is that walk. A series' quantities θ are its coefficients, then log κ, log σ and log √n.
"""

import math

import numpy as np

from sellthrough.calibration.kalman import NUDGE, UNKNOWN, Rows
from sellthrough.fields import Array
from sellthrough.kernel import kernel

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_SHARES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


@kernel
def score(
    rows: Rows, design: Array, theta: Array, covariance: Array
) -> tuple[Array, Array, Array, Array]:
    """As `kalman.score`, but each filter ends with both x and d."""
    starts, t, residual, blur = rows
    count, k = len(theta), design.shape[1]
    gradient, information = np.zeros((count, k + 3)), np.zeros((count, k + 3, k + 3))
    closing, closing_variance = np.zeros((count, 2, k + 1)), np.zeros((count, 2))
    misfit = np.empty(4)
    for i in range(count):
        own, size = slice(starts[i], starts[i + 1]), starts[i + 1] - starts[i]
        error, total = np.empty((4, size, k + 1)), np.empty((4, size))
        for run in range(3, -1, -1):
            nudged = theta[i, k:].copy()
            nudged[run - 1] += NUDGE * (run > 0)
            steps = _steps(t[own], blur[own], nudged, total[run], closing_variance[i])
            for j in range(k + 1):
                values = design[own, j].copy() if j < k else residual[own]
                closing[i, 0, j], closing[i, 1, j] = _follow(steps, values, error[run, :, j])
        for row in range(1, size):
            for run in range(4):
                squares = error[run, row, k] ** 2
                for a in range(k):
                    for b in range(k):
                        squares += error[run, row, a] * covariance[i, a, b] * error[run, row, b]
                misfit[run] = squares / total[run, row]
            weight = 1 / total[0, row]
            for a in range(k):
                gradient[i, a] += error[0, row, a] * error[0, row, k] * weight
                for b in range(k):
                    information[i, a, b] += error[0, row, a] * error[0, row, b] * weight
            for a in range(1, 4):
                widening = (total[a, row] - total[0, row]) * weight
                shift = (error[a, row, k] - error[0, row, k]) * weight
                gradient[i, k - 1 + a] -= (widening + misfit[a] - misfit[0]) / (2 * NUDGE)
                for b in range(1, 4):
                    both = widening * (total[b, row] - total[0, row]) * weight / 2
                    both += shift * (error[b, row, k] - error[0, row, k])
                    information[i, k - 1 + a, k - 1 + b] += both / NUDGE**2
    return gradient, information, closing, closing_variance


@kernel
def deviance(rows: Rows, theta: Array) -> float:
    """−2 times the log likelihood of all series, but for a constant."""
    starts, t, residual, blur = rows
    error, total, found = np.empty(len(t)), np.empty(len(t)), 0.0
    for i in range(len(theta)):
        own = slice(starts[i], starts[i + 1])
        steps = _steps(t[own], blur[own], theta[i, -3:], total[own], np.empty(2))
        _follow(steps, residual[own], error[own])
        for row in range(starts[i] + 1, starts[i + 1]):
            found += math.log(total[row]) + error[row] ** 2 / total[row]
    return found


@kernel
def leave_one_out(rows: Rows, theta: Array) -> tuple[Array, Array]:
    """As `kalman.leave_one_out`."""
    starts, t, residual, blur = rows
    error, total = np.empty(len(t)), np.empty(len(t))
    for i in range(len(theta)):
        own = slice(starts[i], starts[i + 1])
        steps = _steps(t[own], blur[own], theta[i, -3:], total[own], np.empty(2))
        _follow(steps, residual[own], error[own])
        pull_x = pull_d = 0.0
        stiffness = 0.0, 0.0, 0.0
        for row in range(starts[i + 1] - 1, starts[i] - 1, -1):
            gain_x, gain_d, shown, faded, kept = steps[row - starts[i]]
            weight = 1 / total[row]
            pull = error[row] * weight - gain_x * pull_x - gain_d * pull_d
            precision = weight + _product(stiffness, gain_x, gain_d, gain_x, gain_d)
            pull_x, pull_d = pull_x + pull, faded * pull_x + kept * pull_d + shown * pull
            a, b, c, d = 1 - gain_x, -gain_d, faded - gain_x * shown, kept - gain_d * shown
            stiffness = (
                _product(stiffness, a, b, a, b) + weight,
                _product(stiffness, a, b, c, d) + weight * shown,
                _product(stiffness, c, d, c, d) + weight * shown**2,
            )
            error[row], total[row] = pull / precision, 1 / precision
    return error, total


@kernel
def _steps(t: Array, blur: Array, theta: Array, total: Array, closing_variance: Array) -> Array:
    """For each row: the two gains, and what d adds to it, to the next x and to the next d.

    Also fills in `total`, each row's forecast variance, and `closing_variance`: that of x, and
    that of d + κx, which is κ times the long-run level.
    """
    rate, variance, noise = math.exp(theta[0]), math.exp(2 * theta[1]), math.exp(2 * theta[2])
    shown = within = 0.0
    for node in range(len(_SHARES)):
        so_far = _faded(rate, _SHARES[node])
        shown += _WEIGHTS[node] * so_far
        within += _WEIGHTS[node] * so_far**2 * variance
    spread, steps = (UNKNOWN, 0.0, rate * variance / 2), np.empty((len(t), 5))
    known = faded = kept = walk = lead = 0.0
    for row in range(len(t)):
        if (length := t[row + 1] - t[row] if row + 1 < len(t) else 1.0) != known:
            known, faded, kept = length, _faded(rate, length), math.exp(-rate * length)
            walk = variance * _faded(2 * rate, length)
            lead = variance * _faded(rate, 1.0) ** 2 / 2 * math.exp(-rate * (length - 1))
        rest = within + noise + blur[row]
        total[row] = _product(spread, 1.0, shown, 1.0, shown) + rest
        gain_x = (_product(spread, 1.0, faded, 1.0, shown) + lead) / total[row]
        gain_d = (_product(spread, 0.0, kept, 1.0, shown) - rate * lead) / total[row]
        steps[row] = gain_x, gain_d, shown, faded, kept
        # Joseph's form, which stays precise when x is unknown.
        a, b, c, d = 1 - gain_x, faded - gain_x * shown, -gain_d, kept - gain_d * shown
        shocks = walk, lead, rest
        spread = (
            _product(spread, a, b, a, b) + _product(shocks, 1.0, -gain_x, 1.0, -gain_x),
            _product(spread, a, b, c, d) + _product(shocks, 1.0, -gain_x, -rate, -gain_d),
            _product(spread, c, d, c, d) + _product(shocks, -rate, -gain_d, -rate, -gain_d),
        )
    closing_variance[0], closing_variance[1] = spread[0], _product(spread, rate, 1.0, rate, 1.0)
    return steps


@kernel
def _follow(steps: Array, values: Array, error: Array) -> tuple[float, float]:
    """The closing x and d. Fills in each row's forecast error."""
    x = d = 0.0
    for row in range(len(values)):
        miss = error[row] = values[row] - x - steps[row, 2] * d
        x += steps[row, 3] * d + steps[row, 0] * miss
        d = steps[row, 4] * d + steps[row, 1] * miss
    return x, d


@kernel
def _product(matrix: tuple[float, float, float], a: float, b: float, c: float, d: float) -> float:
    """(a, b)·matrix·(c, d), from the upper triangle of a symmetric matrix."""
    return a * c * matrix[0] + (a * d + b * c) * matrix[1] + b * d * matrix[2]


@kernel
def _faded(rate: float, time: float) -> float:
    return -math.expm1(-rate * time) / rate
