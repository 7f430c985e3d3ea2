"""What a simulation reports."""

import math
from typing import Literal, Self

import numpy as np

from sellthrough.errors import Notice
from sellthrough.estimation import Method
from sellthrough.fields import Array, Result
from sellthrough.policies import PolicyName

_LEVELS = np.array([0.05, 0.5, 0.95])


class Statistics(Result):
    """A quantity's distribution over the paths, in its own units. q05 is the 5% quantile."""

    mean: float
    std: float
    standard_error: float
    """Of the mean."""
    q05: float
    q50: float
    q95: float

    @classmethod
    def of(cls, sample: Array) -> Self:
        std = float(sample.std(ddof=1)) if len(sample) > 1 else 0.0
        q05, q50, q95 = np.quantile(sample, _LEVELS)
        error = std / math.sqrt(len(sample))
        return cls(mean=sample.mean(), std=std, standard_error=error, q05=q05, q50=q50, q95=q95)


class Band(Result):
    """Quantiles at one time, over the first 10,000 paths. q05 is the 5% quantile."""

    t: float
    """Time since the start, in the set's time units."""
    q05: float
    q50: float
    q95: float

    @classmethod
    def of(cls, t: float, sample: Array) -> Self:
        ordered = np.sort(sample)  # several times quicker than np.quantile
        q05, q50, q95 = ordered[np.rint(_LEVELS * (len(sample) - 1)).astype(int)]
        return cls(t=t, q05=q05, q50=q50, q95=q95)


class Histogram(Result):
    """Forty bins over the middle 99% of the paths. The rest are counted in the end bins."""

    edges: list[float]
    counts: list[int]

    @classmethod
    def of(cls, sample: Array) -> Self:
        low, high = np.quantile(sample, [0.005, 0.995])
        high = max(high, low + 1e-9 * max(abs(low), 1))
        counts, edges = np.histogram(np.clip(sample, low, high), 40, (low, high))
        return cls(edges=edges.tolist(), counts=counts.tolist())


class Outcome(Result):
    """How one strategy fared."""

    policy: Literal[PolicyName, "fixed"]
    estimator: Literal[Method, "exact"]
    profit: Statistics
    """Revenue less costs, in currency."""
    loss_probability: float
    """The share of paths with a profit below 0."""
    worst_five_percent: float
    """The mean profit of the worst 5% of the paths, in currency."""
    certainty_equivalent: float
    """The sure profit that is as good, by the set's `risk`. Without that, the mean."""
    sell_through: Statistics
    """The share of the initial stock that was sold."""
    price: list[Band]
    """The price set at each step, on the paths that still have stock. It ends when none has."""
    stock: list[Band]
    """Units on hand at each step and at the horizon."""


class Comparison(Result):
    """A later strategy against the first, path by path. Positive means that the first is ahead."""

    strategy: int
    """The later strategy's position in `strategies`."""
    relative_loss: Statistics | None
    """1 − its profit / the first's. Null if the first's profit is 0 on every path."""
    absolute_difference: Statistics
    """The first's profit less its own, in currency."""
    histogram: Histogram | None
    """Of `relative_loss`."""
    win_rate: float
    """The share of paths on which the later strategy earns more than the first."""
    price_difference: list[Band]
    """The first's price less its own, where both have stock."""

    @classmethod
    def of(cls, strategy: int, first: Array, later: Array, price_difference: list[Band]) -> Self:
        difference = first - later
        defined = np.abs(first) > 1e-100 * np.maximum(np.abs(difference), 1)
        loss = difference[defined] / first[defined]
        return cls(
            strategy=strategy,
            relative_loss=Statistics.of(loss) if loss.size else None,
            absolute_difference=Statistics.of(difference),
            histogram=Histogram.of(loss) if loss.size else None,
            win_rate=float(np.mean(later - first > 1e-12 * np.abs(first))),
            price_difference=price_difference,
        )


class Simulation(Result):
    """Simulated results. They are only as true as the parameters."""

    seed: int
    paths: int
    steps: int
    strategies: list[Outcome]
    comparisons: list[Comparison]
    """One for each strategy after the first."""
    warnings: list[Notice]
