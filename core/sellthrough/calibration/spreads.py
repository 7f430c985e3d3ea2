"""How widely a set of unknown numbers is spread, from what the data say of each.

The data give each number x the log likelihood pull·x − precision·x²/2. The spread has an
exponential prior, and is averaged over its posterior: the likeliest is too often 0.
"""

import numpy as np
from scipy.sparse import csr_array

from sellthrough.fields import Array

# Those that are weighed, as multiples of the usual one.
_SPREADS = np.geomspace(0.01, 20, 32)


def spread_about_zero(precision: Array, pull: Array, usual: float) -> float:
    return _averaged(_evidence(precision, pull, usual)[1], usual)


def spread_in_groups(
    precision: Array, pull: Array, usual: float, groups: csr_array, centre: float, doubt: float
) -> float:
    """About each group's own mean, which is believed to be within `doubt` of `centre`."""
    pull = pull - precision * centre
    damping, evidence = _evidence(precision, pull, usual)
    weight = groups @ (damping * precision[:, None]) + doubt**-2
    votes = groups @ (damping * pull[:, None])
    return _averaged(evidence + (votes**2 / weight - np.log(weight)).sum(axis=0), usual)


def _evidence(precision: Array, pull: Array, usual: float) -> tuple[Array, Array]:
    variance = (usual * _SPREADS) ** 2
    damping = 1 / (1 + precision[:, None] * variance)
    return damping, np.log(damping).sum(axis=0) + variance * (pull**2 @ damping)


def _averaged(evidence: Array, usual: float) -> float:
    log_chance = evidence / 2 + np.log(_SPREADS) - _SPREADS
    chance = np.exp(log_chance - log_chance.max())
    return float(usual * np.sqrt(chance @ _SPREADS**2 / chance.sum()))
