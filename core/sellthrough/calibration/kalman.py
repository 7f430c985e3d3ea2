"""The filter's model as a likelihood, for all series in one pass.

A row's residual is its log sales less what the coefficients and the shared moves explain. It is
the mean log level within the row, plus noise, plus `blur`: the variance of what is not seen
exactly, as with a count. The state is the log level x and its expected growth d:

    dx = d·dt + σ dW,    dd = −κ dx.

d starts with the variance κσ²/2 that it has in the long run. So a long-run level needs no estimate
of its own, which would make a short random walk look as if it reverted, and κ = 0 is that walk.
A series' quantities θ are its coefficients, then log κ if it reverts, log σ and log noise.
"""

import math
from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel

# The variance of a log level of which nothing is known.
UNKNOWN = 1e4
_NUDGE = 1e-5
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_SHARES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class Rows(NamedTuple):
    starts: Indices
    leaps: Array
    """The variance that x gains just before each row, besides its walk. For a first row, all."""
    t: Array
    residual: Array
    blur: Array


@kernel
def score(
    rows: Rows, design: Array, logs: Array, covariance: Array, doubt: Array
) -> tuple[Array, Array, Array, Array]:
    """For each series: the gradient and Fisher information in θ, and where its filter ends.

    The filter also runs on each column of `design`, and again with each of `logs` nudged. Allowing
    for the coefficients' `covariance`, and for each row's `doubt` about the shared move, makes the
    likelihood the restricted one, whose variances are not too small.
    """
    count, k, runs = len(logs), design.shape[1], logs.shape[1] + 1
    size = k + runs - 1
    gradient, information = np.zeros((count, size)), np.zeros((count, size, size))
    closing, closing_variance = np.zeros((count, 2, k + 1)), np.zeros((count, 2))
    longest = np.diff(rows.starts).max()
    error, steps = np.empty((runs, longest, k + 1)), np.empty((longest, 5))
    total, misfit = np.empty((runs, longest)), np.empty((runs, longest))
    for i in range(count):
        first, length = rows.starts[i], rows.starts[i + 1] - rows.starts[i]
        for run in range(runs - 1, -1, -1):
            nudged = logs[i].copy()
            nudged[run - 1] += _NUDGE * (run > 0)
            closing_variance[i] = _steps(rows, i, nudged, steps, total[run])
            closing[i], carried = 0, 0.0
            for row in range(length):
                for j in range(k + 1):
                    value = design[first + row, j] if j < k else rows.residual[first + row]
                    x, d = closing[i, 0, j], closing[i, 1, j]
                    miss = error[run, row, j] = value - x - steps[row, 2] * d
                    closing[i, 0, j] = x + steps[row, 3] * d + steps[row, 0] * miss
                    closing[i, 1, j] = steps[row, 4] * d + steps[row, 1] * miss
                squares = error[run, row, k] ** 2 + carried + doubt[first + row]
                for a in range(k):
                    for b in range(k):
                        squares += error[run, row, a] * covariance[i, a, b] * error[run, row, b]
                misfit[run, row] = squares / total[run, row]
                gain = steps[row, 0]
                carried = (1 - gain) ** 2 * carried + gain**2 * doubt[first + row]
        for row in range(length):
            weight = 1 / total[0, row]
            for a in range(k):
                gradient[i, a] += error[0, row, a] * error[0, row, k] * weight
                for b in range(k):
                    information[i, a, b] += error[0, row, a] * error[0, row, b] * weight
            for a in range(1, runs):
                widening = (total[a, row] - total[0, row]) * weight
                shift = (error[a, row, k] - error[0, row, k]) * weight
                gradient[i, k - 1 + a] -= (widening + misfit[a, row] - misfit[0, row]) / (
                    2 * _NUDGE
                )
                for b in range(1, runs):
                    both = widening * (total[b, row] - total[0, row]) * weight / 2
                    both += shift * (error[b, row, k] - error[0, row, k])
                    information[i, k - 1 + a, k - 1 + b] += both / _NUDGE**2
    return gradient, information, closing, closing_variance


@kernel
def score_shared(
    rows: Rows, design: Array, logs: Array, slot: Indices, slots: int
) -> tuple[Array, Array, Array, Array]:
    """The same for a move that all rows in one slot of time share.

    The gradient and information in those moves; then for each series the information between its
    coefficients and them, and the share of each that its closing x has taken up.
    """
    count, k, longest = len(logs), design.shape[1], np.diff(rows.starts).max()
    gradient, lower = np.zeros(slots), np.zeros((slots, slots))
    cross, taken_x, taken_d = np.zeros((count, k, slots)), np.zeros((count, slots)), np.zeros(slots)
    steps, total = np.empty((longest, 5)), np.empty(longest)
    weighed, ties = np.empty(longest), np.empty((longest, 3))
    for i in range(count):
        first, end = rows.starts[i], rows.starts[i + 1]
        _steps(rows, i, logs[i], steps, total)
        for j in range(k + 1):
            _weigh(
                steps, total, design[first:end, j] if j < k else rows.residual[first:end], weighed
            )
            into = cross[i, j] if j < k else gradient
            for row in range(first, end):
                into[slot[row]] += weighed[row - first]
        _tie(steps, total, ties[: end - first])
        taken_d[:] = 0
        for row in range(end - first):
            gain_x, gain_d, shown, faded, kept = steps[row]
            precision, tie_x, tie_d = ties[row]
            at, since = slot[first + row], slot[first]
            line, xs, ds = lower[at, since : at + 1], taken_x[i, since:], taken_d[since:]
            for earlier in range(len(line)):
                x, d = xs[earlier], ds[earlier]
                line[earlier] -= tie_x * x + tie_d * d
                xs[earlier] = x + faded * d - gain_x * (x + shown * d)
                ds[earlier] = kept * d - gain_d * (x + shown * d)
            lower[at, at] += precision / 2
            taken_x[i, at] += gain_x
            taken_d[at] += gain_d
    return gradient, lower + lower.T, cross, taken_x


@kernel
def leave_one_out(rows: Rows, logs: Array) -> tuple[Array, Array]:
    """How far each row is from what all the others suggest, and the variance of that."""
    error, variance = np.empty(len(rows.t)), np.empty(len(rows.t))
    longest = np.diff(rows.starts).max()
    steps, total, ties = np.empty((longest, 5)), np.empty(longest), np.empty((longest, 3))
    for i in range(len(logs)):
        first, end = rows.starts[i], rows.starts[i + 1]
        _steps(rows, i, logs[i], steps, total)
        _weigh(steps, total, rows.residual[first:end], error[first:end])
        _tie(steps, total, ties[: end - first])
        variance[first:end] = 1 / ties[: end - first, 0]
    return error * variance, variance


@kernel
def deviance(rows: Rows, logs: Array) -> float:
    """−2 times the log likelihood of all series, but for a constant."""
    longest, found = np.diff(rows.starts).max(), 0.0
    steps, total, weighed = np.empty((longest, 5)), np.empty(longest), np.empty(longest)
    for i in range(len(logs)):
        residual = rows.residual[rows.starts[i] : rows.starts[i + 1]]
        _steps(rows, i, logs[i], steps, total)
        _weigh(steps, total, residual, weighed)
        for row in range(len(residual)):
            found += math.log(total[row]) + residual[row] * weighed[row]
    return found


@kernel
def _steps(rows: Rows, i: int, logs: Array, steps: Array, total: Array) -> tuple[float, float]:
    """Fills in, for each row, the two gains and what d adds to it, to the next x and the next d.

    `total` gets each row's forecast variance. Returns the closing variance of x, and that of
    d + κx, which is κ times the long-run level.
    """
    t, blur = rows.t[rows.starts[i] : rows.starts[i + 1]], rows.blur[rows.starts[i] :]
    rate = math.exp(logs[0]) if len(logs) > 2 else 0.0
    variance, noise = math.exp(2 * logs[-2]), math.exp(2 * logs[-1])
    shown = within = 0.0
    for node in range(len(_SHARES)):
        so_far = _faded(rate, _SHARES[node])
        shown += _WEIGHTS[node] * so_far
        within += _WEIGHTS[node] * so_far**2 * variance
    leaps = rows.leaps[rows.starts[i] :]
    spread = 0.0, 0.0, rate * variance / 2
    known = faded = kept = walk = lead = 0.0
    for row in range(len(t)):
        if (length := t[row + 1] - t[row] if row + 1 < len(t) else 1.0) != known:
            known, faded, kept = length, _faded(rate, length), math.exp(-rate * length)
            walk = variance * _faded(2 * rate, length)
            lead = variance * _faded(rate, 1.0) ** 2 / 2 * math.exp(-rate * (length - 1))
        spread = spread[0] + leaps[row], spread[1], spread[2]
        rest = within + noise + blur[row]
        total[row] = _product(spread, 1.0, shown, 1.0, shown) + rest
        gain_x = (_product(spread, 1.0, faded, 1.0, shown) + lead) / total[row]
        gain_d = (_product(spread, 0.0, kept, 1.0, shown) - rate * lead) / total[row]
        steps[row, 0], steps[row, 1], steps[row, 2] = gain_x, gain_d, shown
        steps[row, 3], steps[row, 4] = faded, kept
        # Joseph's form, which stays precise when x is unknown.
        a, b, c, d = 1 - gain_x, faded - gain_x * shown, -gain_d, kept - gain_d * shown
        shocks = walk, lead, rest
        spread = (
            _product(spread, a, b, a, b) + _product(shocks, 1.0, -gain_x, 1.0, -gain_x),
            _product(spread, a, b, c, d) + _product(shocks, 1.0, -gain_x, -rate, -gain_d),
            _product(spread, c, d, c, d) + _product(shocks, -rate, -gain_d, -rate, -gain_d),
        )
    return spread[0], _product(spread, rate, 1.0, rate, 1.0)


@kernel
def _weigh(steps: Array, total: Array, values: Array, weighed: Array) -> None:
    """Fills in the values times the inverse of their covariance (de Jong, 1989)."""
    x = d = 0.0
    for row in range(len(values)):
        miss = weighed[row] = values[row] - x - steps[row, 2] * d
        x += steps[row, 3] * d + steps[row, 0] * miss
        d = steps[row, 4] * d + steps[row, 1] * miss
    x = d = 0.0
    for row in range(len(values) - 1, -1, -1):
        pull = weighed[row] = weighed[row] / total[row] - steps[row, 0] * x - steps[row, 1] * d
        x, d = x + pull, steps[row, 3] * x + steps[row, 4] * d + steps[row, 2] * pull


@kernel
def _tie(steps: Array, total: Array, ties: Array) -> None:
    """Fills in that inverse's diagonal, and how each row's entry hangs on the x and d before it."""
    stiffness = 0.0, 0.0, 0.0
    for row in range(len(ties) - 1, -1, -1):
        gain_x, gain_d, shown = steps[row, 0], steps[row, 1], steps[row, 2]
        a, b, c, d = (
            1 - gain_x,
            -gain_d,
            steps[row, 3] - gain_x * shown,
            steps[row, 4] - gain_d * shown,
        )
        weight = 1 / total[row]
        ties[row, 0] = weight + _product(stiffness, gain_x, gain_d, gain_x, gain_d)
        ties[row, 1] = weight - _product(stiffness, a, b, gain_x, gain_d)
        ties[row, 2] = weight * shown - _product(stiffness, c, d, gain_x, gain_d)
        stiffness = (
            _product(stiffness, a, b, a, b) + weight,
            _product(stiffness, a, b, c, d) + weight * shown,
            _product(stiffness, c, d, c, d) + weight * shown**2,
        )


@kernel
def _product(matrix: tuple[float, float, float], a: float, b: float, c: float, d: float) -> float:
    """(a, b)·matrix·(c, d), from the upper triangle of a symmetric matrix."""
    return a * c * matrix[0] + (a * d + b * c) * matrix[1] + b * d * matrix[2]


@kernel
def _faded(rate: float, time: float) -> float:
    return -math.expm1(-rate * time) / rate if rate else time
