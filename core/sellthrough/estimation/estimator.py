"""What every estimator of the demand level does: revise a belief after a period of sales."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Mask, Numbers
from sellthrough.parameters import Parameters
from sellthrough.parameters.span import Span


class Factors(NamedTuple):
    """A gamma belief about each member's own factor. Each has a column for each member."""

    shape: Array
    rate: Array

    @property
    def mean(self) -> Array:
        return self.shape / self.rate


class Belief(NamedTuple):
    """A log-normal belief about G, for each of many products or paths."""

    g: Array
    """The mean of G."""
    log_variance: Array
    factors: Factors | None = None


class MemberSales(NamedTuple):
    """As in `Sales`, with a last axis for the members. `expected` is 0 for one with no stock."""

    expected: Array
    sold: Array
    censored: Mask

    def joined(self, later: "MemberSales") -> "MemberSales":
        return MemberSales(
            self.expected + later.expected, self.sold + later.sold, self.censored | later.censored
        )


class Sales(NamedTuple):
    """What one period showed, for each of many products or paths."""

    span: Span
    expected: Array
    """Units that a level of 1 would have sold. 0 where the period says nothing."""
    sold: Array
    censored: Mask
    """Where the shelf was empty for part of the period, so that demand was at least `sold`."""
    members: MemberSales | None = None


class Estimator(ABC):
    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self.variance_rate = parameters.volatility**2

    def prior(self, t: float, size: int = 1) -> Belief:
        """The belief at `t` before any sale has been seen."""
        start = Belief(np.ones(size), np.full(size, self.parameters.initial_uncertainty**2))
        return self.aged(start, self.parameters.season().span(0, t)) if t else start

    def aged(self, belief: Belief, span: Span) -> Belief:
        """The belief after a period of which nothing is seen."""
        g = span.closing_level(belief.g, belief.log_variance)
        return Belief(g, self.aged_variance(belief.log_variance, span), belief.factors)

    def aged_variance(self, log_variance: Numbers, span: Span) -> Numbers:
        kept = span.kept**2 * log_variance if span.motion else log_variance
        return kept + self.variance_rate * span.walk

    @abstractmethod
    def update(self, belief: Belief, sales: Sales) -> Belief:
        """The belief at the end of the period, from the one at its start."""

    def surprise(self, belief: Belief, sales: Sales) -> Array:
        """Standard deviations between the sales and the forecast, if the estimator makes one."""
        return np.zeros_like(belief.g)
