"""Letting series borrow strength: first from their category, then from all (empirical Bayes).

Each quantity is normal about that of the tier above. Near the present estimates the likelihood is
taken as normal too, so the tiers are integrated out one by one, and the shared moves last.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from sellthrough.calibration.spreads import spread_in_groups
from sellthrough.fields import Array, Indices


class Prior(NamedTuple):
    """What is believed of each quantity before any data. It matters only where data are few."""

    centre: Array
    doubt: Array
    """The standard deviation of the mean over series."""
    usual_spread: Array
    """The mean of an exponential prior on the standard deviation within a tier."""


class Evidence(NamedTuple):
    """For each member of a tier, the log likelihood pull·θ − θ·information·θ/2 − θ·cross·moves."""

    pull: Array
    information: Array
    cross: Array
    """Only for the coefficients, which come first in θ."""


class Tier:
    """The series, the categories, or the one mean of all."""

    def __init__(self, parents: Indices, spread: Array) -> None:
        self.parents = parents
        self.spread = spread
        self.given_moves = np.zeros((len(parents), len(spread), len(spread)))
        members = np.arange(len(parents))
        self.families = csr_array((np.ones(len(parents)), (parents, members)))

    def rise(self, evidence: Evidence, gradient: Array, information: Array) -> Evidence:
        """What the tier says of the one above. Takes its part out of the moves' two arrays."""
        self._evidence = evidence
        _, k, slots = evidence.cross.shape
        tightness = self.spread**-2.0
        self.given_parent = np.linalg.inv(evidence.information + np.diag(tightness)).astype(float)
        self.borrowed = self.given_parent * tightness
        """How each member's θ follows its parent's."""
        self.moved = self.given_parent[:, :k, :k] @ evidence.cross
        """How it falls as the moves rise."""
        moved = self.moved.reshape(-1, slots)
        information -= evidence.cross.reshape(-1, slots).T @ moved
        gradient -= evidence.pull[:, :k].ravel() @ moved
        return Evidence(
            self._summed(np.einsum("iab,ia->ib", self.borrowed, evidence.pull)),
            self._summed(self.borrowed.transpose(0, 2, 1) @ evidence.information),
            self._summed(self.moved) * tightness[:k, None],
        )

    def descend(self, means: Array, covariances: Array, moves: Array) -> None:
        """From the tier above's estimates, and their covariance if the moves were known."""
        tightness, means = self.spread**-2.0, means[self.parents]
        self.theta = np.einsum(
            "iab,ib->ia", self.given_parent, self._evidence.pull + tightness * means
        )
        self.theta[:, : self.moved.shape[1]] -= self.moved @ moves
        inherited = self.borrowed @ covariances[self.parents] @ self.borrowed.transpose(0, 2, 1)
        self.given_moves = self.given_parent + inherited
        variance = np.einsum("iaa->ia", self.given_parent)
        self.own_precision = np.maximum(1 / variance - tightness, 0)
        self.own_pull = self.theta / variance - tightness * means
        """Over `own_precision`, it is what a member's own rows say of each quantity."""
        del self._evidence

    def learn_spread(self, usual: Array, centre: Array, doubt: Array) -> None:
        precision, pull = self.own_precision.T, self.own_pull.T
        self.spread = np.array(
            [
                spread_in_groups(
                    precision[j], pull[j], usual[j], self.families, centre[j], doubt[j]
                )
                for j in range(len(usual))
            ]
        )

    def _summed(self, values: Array) -> Array:
        return np.asarray(self.families @ values.reshape(len(values), -1)).reshape(
            -1, *values.shape[1:]
        )


class Pool:
    def __init__(self, category: Indices, prior: Prior) -> None:
        self.prior = prior
        self.series = Tier(category, 2 * prior.usual_spread)
        self.top = Tier(np.zeros(1, np.int64), prior.doubt)
        self.categories = self.top
        self.tiers = [self.series, self.top]
        if count := int(category.max()):
            self.categories = Tier(np.zeros(count + 1, np.int64), prior.usual_spread)
            self.tiers.insert(1, self.categories)

    def rise(self, evidence: Evidence, gradient: Array, information: Array) -> None:
        """Leaves `gradient` and `information` as those of the moves alone."""
        for tier in self.tiers:
            evidence = tier.rise(evidence, gradient, information)
        gradient -= self.prior.centre[: evidence.cross.shape[1]] @ evidence.cross[0]

    def descend(self, moves: Array) -> None:
        size = len(self.prior.centre)
        means, covariances = self.prior.centre[None], np.zeros((1, size, size))
        for tier in reversed(self.tiers):
            tier.descend(means, covariances, moves)
            means, covariances = tier.theta, tier.given_moves

    def learn_spreads(self) -> None:
        centre, doubt, usual = self.prior
        if self.categories is not self.top:
            self.categories.learn_spread(usual, centre, doubt)
            centre, doubt = self.top.theta[0], self.categories.spread
        self.series.learn_spread(usual, centre, doubt)

    def loadings(self, tier: Tier) -> Array:
        """How each of its members' coefficients change with the moves."""
        found: Array = -self.top.moved
        k = found.shape[1]
        for lower in reversed(self.tiers[self.tiers.index(tier) : -1]):
            found = lower.borrowed[:, :k, :k] @ found[lower.parents]
            found -= lower.moved
        return found

    def variances_of_mean(self, j: int, moves_covariance: Array) -> tuple[float, float]:
        """Of a coefficient's mean over the series: before any data, and now."""
        shares = np.full(len(self.series.parents), 1 / len(self.series.parents))
        weights = np.outer(shares, np.arange(len(self.prior.centre)) == j)
        before = variance = 0.0
        loading = np.zeros(self.top.moved.shape[2])
        for tier in self.tiers:
            before += shares @ shares * tier.spread[j] ** 2
            variance += np.einsum("ia,iab,ib->", weights, tier.given_parent, weights)
            loading -= np.tensordot(weights[:, : tier.moved.shape[1]], tier.moved)
            weights = tier.families @ np.einsum("iab,ia->ib", tier.borrowed, weights)
            shares = tier.families @ shares
        return float(before), float(variance) + float(loading @ moves_covariance @ loading)
