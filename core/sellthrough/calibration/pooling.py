"""Letting series borrow strength: each quantity is normal across series (empirical Bayes).

Near its present estimate, a series' log likelihood is taken as pull·θ − θ·information·θ/2.
"""

from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array

# Spreads across series that are weighed, as multiples of the usual one.
_SPREADS = np.geomspace(0.01, 12, 32)


class Prior(NamedTuple):
    """What is believed of each quantity before any data. It matters only where data are few."""

    centre: Array
    doubt: Array
    """The standard deviation of the mean over series."""
    usual_spread: Array
    """The mean of an exponential prior on the standard deviation across series."""


class Pooled(NamedTuple):
    theta: Array
    """For each series, its estimates."""
    given_pool: Array
    """Their covariance if the pool's mean were known."""
    covariance: Array
    own_precision: Array
    own_pull: Array
    """Over `own_precision`, it is what a series' own rows say of each quantity."""
    mean: Array
    mean_error: Array
    spread: Array
    """Across series, for the next round to use."""


def pool(pull: Array, information: Array, spread: Array, prior: Prior) -> Pooled:
    tightness = spread**-2.0
    given_pool = np.linalg.inv(information + np.diag(tightness)).astype(float)
    borrowed = given_pool * tightness  # how each series' θ follows the mean
    weight = (borrowed.transpose(0, 2, 1) @ information).sum(axis=0)
    mean_covariance = np.linalg.inv(weight + np.diag(prior.doubt**-2.0))
    votes = np.einsum("iab,ia->b", borrowed, pull)
    mean = mean_covariance @ (votes + prior.centre / prior.doubt**2)
    theta = np.einsum("iab,ib->ia", given_pool, pull + tightness * mean)
    variance = np.einsum("iaa->ia", given_pool)
    own_precision = np.maximum(1 / variance - tightness, 0)
    own_pull = theta / variance - tightness * mean
    return Pooled(
        theta=theta,
        given_pool=given_pool,
        covariance=given_pool + borrowed @ mean_covariance @ borrowed.transpose(0, 2, 1),
        own_precision=own_precision,
        own_pull=own_pull,
        mean=mean,
        mean_error=np.sqrt(np.diag(mean_covariance)),
        spread=_spread(own_precision, own_pull, prior),
    )


def _spread(precision: Array, pull: Array, prior: Prior) -> Array:
    """Averaged over its posterior: the likeliest spread of a few series is too often 0."""
    spreads = np.empty_like(prior.centre)
    for j, usual in enumerate(prior.usual_spread):
        variance = (usual * _SPREADS) ** 2
        damping = 1 / (1 + variance[:, None] * precision[:, j])
        weight = damping @ precision[:, j] + prior.doubt[j] ** -2
        votes = damping @ pull[:, j] + prior.centre[j] / prior.doubt[j] ** 2
        evidence = np.log(damping).sum(axis=1) + variance * (damping @ pull[:, j] ** 2)
        log_chance = (
            (evidence + votes**2 / weight - np.log(weight)) / 2 + np.log(_SPREADS) - _SPREADS
        )
        chance = np.exp(log_chance - log_chance.max())
        spreads[j] = np.sqrt(chance @ variance / chance.sum())
    return spreads
