"""What the state of a set with `members` holds beside their total."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sellthrough.estimation.estimator import Belief, Factors
from sellthrough.fields import Array, Indices
from sellthrough.parameters.members import Members


class Group(NamedTuple):
    """Each has a row for each state, and all but the last a column for each member."""

    stocks: Array
    factor: Array
    """The mean of a member's own factor."""
    shape: Array
    """Of the gamma belief about that factor."""
    log_variance: Array
    """Of the common level. NaN for what is usual by that time."""

    @staticmethod
    def unseen(members: Members, stocks: Array) -> "Group":
        """With no sales to go by."""
        stocks = np.atleast_2d(stocks)
        ones = np.ones_like(stocks)
        return Group(stocks, ones, members.shape * ones, np.full(len(stocks), np.nan))

    @staticmethod
    def believed(belief: Belief, stocks: Array) -> "Group":
        factors: Factors | None = belief.factors
        assert factors
        return Group(np.atleast_2d(stocks), factors.mean, factors.shape, belief.log_variance)

    @staticmethod
    def stacked(groups: "Sequence[Group]") -> "Group":
        return Group._make(map(np.concatenate, zip(*groups, strict=True)))

    def take(self, rows: Indices | slice) -> "Group":
        return Group._make(column[rows] for column in self)
