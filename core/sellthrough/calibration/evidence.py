"""Whether the level is pulled back to a long-run one, by more than a random walk would seem to be.

The test is a likelihood ratio for all series together, with one κ, on what their own levels must
explain. All volatilities are scaled alike to suit each model, and so are all noises.
"""

import math

import numpy as np

from sellthrough.calibration import kalman
from sellthrough.calibration.kalman import Rows
from sellthrough.calibration.model import LOG_BOUNDS, TREND, VOLATILITY, Model
from sellthrough.fields import Array

# Chance exceeds it under once in a hundred times, for a single series.
_ENOUGH = 7.3
_ROUNDS = 12
_FIRST_GUESS = 0.1
# A search is given up once this multiple of its next gain would not be enough.
_HOPE = 4
_MOST_VOLATILITY = 0.5


def reverts(model: Model) -> bool:
    if np.median(model.theta[:, VOLATILITY]) > math.log(_MOST_VOLATILITY):
        return False
    sample, rows = model.sample, model.rows()
    # Any walk seems to revert to a line that was drawn through it, so the trend goes back in.
    trends = model.theta[sample.history.series, TREND] * sample.age
    rows = rows._replace(residual=rows.residual + trends)
    logs = np.column_stack((np.full(len(sample.ids), LOG_BOUNDS[0, 0] - 10), model.logs))
    needed = kalman.deviance(rows, logs) - _scoring(rows, logs)[1] - _ENOUGH
    logs[:, 0] = math.log(_FIRST_GUESS)
    for _ in range(_ROUNDS):
        if (short := kalman.deviance(rows, logs) - needed) < 0:
            return True
        logs, promise = _scoring(rows, logs)
        if _HOPE * promise < short:
            break
    return False


def _scoring(rows: Rows, logs: Array) -> tuple[Array, float]:
    """After a step that all series take alike, and what that should take off the deviance."""
    no_design, no_covariance = np.empty((len(rows.t), 0)), np.empty((len(logs), 0, 0))
    gradient, information, _, _ = kalman.score(rows, no_design, logs, no_covariance, 0 * rows.t)
    slope = gradient.sum(axis=0)
    step = np.linalg.solve(information.sum(axis=0) + np.eye(3), slope)
    moved = logs + step / max(np.abs(step).max() / 1.5, 1)
    return np.minimum(moved, LOG_BOUNDS[1]), float(step @ slope)
