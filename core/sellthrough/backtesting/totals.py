"""Forecasting total sales over the next periods, from what was known before the first of them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sellthrough.calibration.results import Fit
from sellthrough.estimation.estimator import Belief
from sellthrough.fields import Z95, Array, Indices
from sellthrough.history import History
from sellthrough.parameters.dynamics import STEADY

PERIODS = 8


class Known(NamedTuple):
    """The arrays have an entry for each later row of a series."""

    expected: Array
    """Its sales at a level of 1."""
    before: Belief
    more_noise: Array
    earlier: History
    floor: float


def lift_noise(lifts: Sequence[Array], residuals: Sequence[Array]) -> float:
    """What a row's noise variance gains for each unit of its squared lift in log sales.

    No two promotions work equally well, and they make up much of a total. Each series gives its
    earlier rows. The step between two residuals is free of the level.
    """
    together = spread = 0.0
    for lift, residual in zip(lifts, residuals, strict=True):
        if len(lift) > 1:
            both = lift[1:] ** 2 + lift[:-1] ** 2
            both -= both.mean()
            together += float(both @ np.diff(residual) ** 2)
            spread += float(both @ both)
    return min(max(together / spread, 0), 1) if spread > 1e-9 else 0.0


def score_totals(fit: Fit, rows: History, known: Known) -> Array:
    """Each total's absolute error and whether it was covered.

    The total is taken as log-normal, with the mean and variance of the sum (Fenton and Wilkinson).
    """
    origins = np.flatnonzero(rows.t + PERIODS - 1 <= rows.t[-1])
    ahead = origins[:, None] + np.arange(PERIODS)
    is_there = ahead < len(rows)
    ahead = ahead.clip(max=len(rows) - 1)
    wait = rows.t[ahead] - rows.t[origins, None] + 0.5
    is_there &= wait < PERIODS
    wait = wait.clip(max=PERIODS)
    before = Belief(known.before.g[origins, None], known.before.log_variance[origins, None])
    level, covariance = _levels(fit, wait, before)

    usual = _mean_square(fit.parameters.sales_noise, fit.standard_errors.sales_noise)
    noise = np.maximum(usual + known.more_noise[ahead], usual / 4)
    covariance += noise[:, None] * np.eye(PERIODS)
    # The fit's level is that of median sales, which more noise leaves where it is.
    mean = is_there * known.expected[ahead] * level * np.exp((noise - usual) / 2)
    total = mean.sum(axis=1).clip(1e-100)
    shares = mean / total[:, None]
    spread = np.einsum("ia,iab,ib->i", shares, np.expm1(covariance.clip(max=50)), shares)
    spread = np.log1p(spread.clip(0) + fit.parameters.whole_units / total)
    median = np.maximum(total * np.exp(-spread / 2), known.floor)
    spread += _fits_doubt(fit, rows, known.earlier, shares, ahead, wait)

    sold = np.maximum((rows.sold[ahead] * is_there).sum(axis=1), known.floor)
    error = np.abs(np.log(sold / median))
    is_scored = ~(rows.sold_out[ahead] & is_there).any(axis=1)
    return np.array([error, error <= Z95 * np.sqrt(spread)])[:, is_scored]


def _levels(fit: Fit, wait: Array, before: Belief) -> tuple[Array, Array]:
    """The mean level in each row after this wait, and the covariance of their logarithms."""
    motion, volatility = fit.parameters.dynamics or STEADY, fit.parameters.volatility
    kept, doubt = motion.kept(wait), before.log_variance
    level = before.g**kept * np.exp(kept * (kept - 1) * doubt / 2 + motion.trend(wait, volatility))
    first, second = wait[:, :, None], wait[:, None, :]
    walked = motion.faded(np.minimum(first, second), 2) * motion.kept(np.abs(first - second))
    walked -= np.eye(PERIODS) / 6  # A row has the level's mean over it.
    variance = _mean_square(volatility, fit.standard_errors.volatility)
    return level, variance * walked + doubt[:, None] * kept[:, :, None] * kept[:, None, :]


def _mean_square(deviation: float, error: float) -> float:
    """Of a standard deviation that is known only to within a log-normal error."""
    return deviation**2 * math.exp(2 * min(error / deviation, 1) ** 2)


def _fits_doubt(
    fit: Fit, rows: History, earlier: History, shares: Array, ahead: Indices, wait: Array
) -> Array:
    """The variance from the trend, and from each coefficient where its cause is not as usual."""
    errors, motion = fit.standard_errors, fit.parameters.dynamics or STEADY
    price = np.log(rows.price / fit.diagnostics.reference_price)
    causes = [(motion.faded(wait), errors.drift or 0), (price[ahead], errors.elasticity)]
    for effect in filter(None, (*fit.effects, fit.cross_elasticity)):
        now, before = (
            np.nan_to_num(one.features[effect.name], nan=effect.baseline) for one in (rows, earlier)
        )
        causes.append((now[ahead] - before.mean(), effect.standard_error))
    variances = [(error * (shares * cause).sum(axis=1)) ** 2 for cause, error in causes]
    return np.asarray(sum(variances))
