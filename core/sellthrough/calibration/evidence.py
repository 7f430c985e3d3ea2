"""Whether a history shows more than a random walk: a pull back to a long-run level, or a trend.

Each test is a likelihood ratio for all series together, on what the steady fit leaves unexplained.
All volatilities are scaled alike to suit each model, and so are all noises.
"""

import math

import numpy as np

from sellthrough.calibration import kalman, reverting
from sellthrough.calibration.kalman import Rows
from sellthrough.calibration.model import LOG_BOUNDS, VOLATILITY, Model, Movement
from sellthrough.calibration.sample import Sample
from sellthrough.fields import Array, Indices

# Chance exceeds one or the other about once in a hundred times, for a single series.
_REVERTS, _TRENDS = 7.3, 11
_ROUNDS = 12
_FIRST_GUESS = 0.1
# A search is given up once this multiple of its next gain would not be enough.
_HOPE = 4
# Beyond this, the drift found is mostly σ²/2: it mends the median by making the mean soar.
_MOST_VOLATILITY = 0.5
_DRIFT_SPREADS = np.append(0, np.geomspace(1e-4, 0.3, 20))


def movement_in(steady: Model) -> Movement:
    """Reversion comes first: under it, a trend is the way to the long-run level."""
    if np.median(steady.theta[:, VOLATILITY]) > math.log(_MOST_VOLATILITY):
        return "steady"
    rows, variances = steady.rows(), steady.theta[:, -2:]
    echo = _echo(steady.sample, rows, steady.theta)
    if _reverts(rows, variances, _REVERTS * echo):
        return "reverting"
    if _trends(rows, variances, steady.sample.age, steady.sample.history.series, _TRENDS * echo):
        return "trending"
    return "steady"


def _echo(sample: Sample, rows: Rows, theta: Array) -> float:
    """How many series count as one, since they move together and so repeat each other's luck."""
    error, variance = kalman.leave_one_out(rows, theta)
    # Up to a factor for each series, these are the likeliest moves of its level, less any trend.
    moves, series = np.cumsum(error / variance), sample.history.series
    moves -= sample.mean(moves)[series]
    moves /= np.sqrt(sample.mean(moves**2))[series] + 1e-9
    together = np.bincount(np.rint(sample.history.t - sample.history.t.min()).astype(int), moves)
    return max(float(together @ together / (moves @ moves + 1e-100)), 1.0)


def _reverts(rows: Rows, variances: Array, enough: float) -> bool:
    """With one κ for all series."""
    theta = _walk(variances)
    needed = reverting.deviance(rows, theta) - _scoring(rows, theta)[1] - enough
    theta[:, 0] = math.log(_FIRST_GUESS)
    for _ in range(_ROUNDS):
        if (short := reverting.deviance(rows, theta) - needed) < 0:
            return True
        theta, promise = _scoring(rows, theta)
        if _HOPE * promise < short:
            break
    return False


def _trends(rows: Rows, variances: Array, age: Array, series: Indices, enough: float) -> bool:
    """With drifts that are normal across series."""
    starts, t, residual, blur = rows

    def less(drifts: Array | float, theta: Array) -> Rows:
        """What is left of the rows is a walk with no drift in its logarithm."""
        growth = drifts - np.exp(2 * theta[:, VOLATILITY]) / 2
        return starts, t, residual - growth[series] * age, blur

    theta = _walk(variances)
    drifts, gain = _drifts(rows, theta, age)
    if _HOPE * gain < enough:
        return False
    needed = reverting.deviance(less(0, theta), theta) - enough
    for _ in range(_ROUNDS):
        # The steady fit took some of any trend for volatility.
        theta, promise = _scoring(less(drifts, theta), theta)
        drifts, gain = _drifts(rows, theta, age)
        short = reverting.deviance(less(0, theta), theta) - gain - needed
        if short < 0 or _HOPE * promise < short:
            break
    return short < 0


def _walk(variances: Array) -> Array:
    """The θ of `reverting` with next to no pull."""
    return np.column_stack((np.full(len(variances), LOG_BOUNDS[0, 0] - 10), variances))


def _scoring(rows: Rows, theta: Array) -> tuple[Array, float]:
    """θ after a step that all series take alike, and what that should take off the deviance."""
    no_design, no_doubt = np.empty((len(rows[1]), 0)), np.empty((len(theta), 0, 0))
    gradient, information, _, _ = reverting.score(rows, no_design, theta, no_doubt)
    slope = gradient.sum(axis=0)
    step = np.linalg.solve(information.sum(axis=0) + np.eye(3), slope)
    moved = theta + step / max(np.abs(step).max() / 1.5, 1)
    return np.minimum(moved, LOG_BOUNDS[1]), float(step @ slope)


def _drifts(rows: Rows, theta: Array, age: Array) -> tuple[Array, float]:
    """Each series' drift, at the likeliest mean and spread, and what they take off the deviance."""
    steady = theta * (0, 1, 1)
    gradient, information, _, _ = kalman.score(
        rows, age.reshape(-1, 1), steady, np.zeros((len(theta), 3, 3))
    )
    pull, precision, variance = gradient[:, 0], information[:, 0, 0], _DRIFT_SPREADS**2
    damping = 1 / (1 + variance[:, None] * precision)
    votes, weight = damping @ pull, damping @ precision + 1e-100
    gain = np.log(damping).sum(axis=1) + variance * (damping @ pull**2) + votes**2 / weight
    best = gain.argmax()
    return damping[best] * (votes[best] / weight[best] + variance[best] * pull), float(gain[best])
