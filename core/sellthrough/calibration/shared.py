"""What moves all series together: passing shocks, a lasting walk, and the time of year.

Their sum is a Gaussian process, with one value for each slot of time. Price changes that all series
took together compete with it, and so count for less than prices that differed between series.
"""

import math

import numpy as np

from sellthrough.calibration.sample import Sample
from sellthrough.calibration.spreads import spread_about_zero
from sellthrough.fields import Array

_HARMONICS = 26


class Shared:
    """`gradient` and `information` are the likelihood's, with all else integrated out."""

    def __init__(self, sample: Sample) -> None:
        self._times = times = sample.slot_times
        self._year = sample.year
        self._roots: dict[str, Array] = {}
        if len(sample.ids) > 1:  # One series' own level and noise cannot be told from these.
            gaps = np.diff(times, prepend=times[0])
            self._roots = {"shock": np.eye(len(times)), "walk": np.tri(len(times)) * np.sqrt(gaps)}
        if self._year:
            self._roots["season"] = self._waves(times)
        self._shapes = {name: root @ root.T for name, root in self._roots.items()}
        self._usual = {"shock": 0.1, "walk": 0.02 * sample.pace, "season": 0.1}
        self.size = {name: usual * (name in self._roots) for name, usual in self._usual.items()}
        self.moves = np.zeros(len(times))
        self.doubt = np.zeros(len(times))
        """For each slot: the variance of its move, if those around it were known."""

    def learn_sizes(self, gradient: Array, information: Array) -> None:
        """Each in turn, given the others. With many slots, they hardly depend on each other."""
        for name, root in [*reversed(self._roots.items())] * (3 if len(gradient) < 80 else 1):
            others = self._prior(*self._roots.keys() - {name})
            given = np.column_stack((gradient, information @ root))
            left = root.T @ np.linalg.solve(self._identity() + information @ others, given)
            precision, axes = np.linalg.eigh(left[:, 1:])
            pull = left[:, 0] @ axes
            self.size[name] = spread_about_zero(precision.clip(0), pull, self._usual[name])

    def learn_moves(self, gradient: Array, information: Array) -> None:
        self._information = information
        prior = self._prior(*self._roots)
        self._weights = np.linalg.solve(self._identity() + information @ prior, gradient)
        self.moves = prior @ self._weights
        passing = self.size["shock"] ** 2 + self.size["walk"] ** 2 / 2
        self.doubt = passing / (1 + passing * information.diagonal().clip(0))

    def covariances(self) -> tuple[Array, Array, Array]:
        """Of the moves; of them with their lasting part; and that part's own variances."""
        prior, lasting = self._prior(*self._roots), self._prior("walk", "season")
        told = np.linalg.solve(self._identity() + self._information @ prior, self._information)
        left = self._identity() - prior @ told
        return left @ prior, left @ lasting, (lasting - lasting @ told @ lasting).diagonal()

    def unbounded(self) -> Array:
        """The moves' covariance, were a shock of any size as likely as another."""
        return np.linalg.inv(self._information + self._identity() / 100).astype(float)

    def walk(self) -> Array:
        return self._prior("walk") @ self._weights

    def season(self, t: Array) -> Array:
        """In logarithms, for the rows that start at these times."""
        if not self._year:
            return np.zeros(len(t))
        strengths = self.size["season"] ** 2 * (self._weights @ self._roots["season"])
        return np.asarray(self._waves(t) @ strengths)

    def _waves(self, t: Array) -> Array:
        """The kth harmonic is expected to be a kth as strong as the first."""
        assert self._year
        slots_a_year = self._year / np.median(np.diff(self._times))
        k = np.arange(1, max(min(_HARMONICS, math.floor(slots_a_year / 2)), 1) + 1)
        angles = 2 * np.pi * np.outer(t - self._times[0], k) / self._year
        return np.hstack((np.cos(angles) / k, np.sin(angles) / k))

    def _prior(self, *names: str) -> Array:
        parts = (
            self.size[name] ** 2 * self._shapes[name] for name in sorted(names) if self.size[name]
        )
        return sum(parts, np.zeros((len(self._times),) * 2))

    def _identity(self) -> Array:
        return np.eye(len(self._times))
