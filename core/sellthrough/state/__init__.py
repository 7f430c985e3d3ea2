"""Where a product stands when its price is asked for, and how one price leads to the next state.

`needs` checks a state that a caller gives. `reading` works one out from a shop's `record`: by its
`prices`, its `stock` and the `sales` between its counts, which teach the demand `level`. What it
had to assume or doubt goes in the `findings`.
"""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any, Generic, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from typing_extensions import TypeVar

from sellthrough.fields import Array, Indices, Mask
from sellthrough.parameters import Parameters
from sellthrough.parameters.rules import SAME
from sellthrough.state.group import Group

Column = TypeVar("Column", Array, float, default=Array)
UNKNOWN: Any = math.nan


class State(NamedTuple, Generic[Column]):
    """Of one product, as numbers, or of many, as one-dimensional arrays.

    In arrays, `t` may have one entry that all share. Only some sets read the fields after `g`.
    """

    t: Column
    s: Column
    g: Column
    current_price: Column = UNKNOWN
    changes_made: Column = UNKNOWN
    held_for: Column = UNKNOWN
    revenue: Column = UNKNOWN
    current_disposal_cost: Column = UNKNOWN
    current_sensitivity: Column = UNKNOWN
    group: Group | None = None

    @staticmethod
    def stacked(states: "Sequence[State[float]]", parameters: Parameters) -> "State":
        """With only the fields that this set can read, since each costs time."""
        columns = islice(zip(*states, strict=True), 3 if parameters.is_plain else len(NUMBERS))
        arrays: list[Any] = list(map(np.array, columns))
        state: State = State(*arrays)
        if not parameters.members:
            return state
        return state._replace(group=Group.stacked([one.group for one in states if one.group]))

    @staticmethod
    def broadcast(**given: ArrayLike | None) -> "State":
        """From numbers and arrays of any shape. What is left out or None is unknown."""
        columns: list[Array] = [np.asarray(given.get(name), dtype=float) for name in NUMBERS]
        shape: tuple[int, ...] = np.broadcast(*columns).shape
        return State._make([*(np.full(shape, column).ravel() for column in columns), None])

    def single(self: "State[Any]") -> "State[float]":
        """From arrays of one entry."""
        *columns, group = self
        return State._make([*(column.item() for column in columns), group])

    def take(self: "State[Any]", rows: Indices | slice) -> "State":
        t, *others, group = self
        taken: list[Array] = [column if column is UNKNOWN else column[rows] for column in others]
        return State._make([t if len(t) == 1 else t[rows], *taken, group and group.take(rows)])

    def disposal_cost(self: "State[Any]", parameters: Parameters) -> Array:
        varies = parameters.motion.cost_volatility > 0
        return self._or(self.current_disposal_cost if varies else UNKNOWN, parameters.disposal_cost)

    def sensitivity(self: "State[Any]", parameters: Parameters) -> Array:
        varies = parameters.motion.sensitivity_volatility > 0
        return self._or(self.current_sensitivity if varies else UNKNOWN, 1.0)

    def assured(self: "State[Any]", parameters: Parameters) -> Array:
        """Wealth and revenue, less the bill if nothing more were sold."""
        bill: Array = parameters.disposal_cost * self.s
        return (parameters.wealth or 0) + self._or(self.revenue, 0.0) - bill

    def changes_to(self: "State[Any]", price: Array) -> Mask:
        """The first price is not a change."""
        step: Array = np.abs(price - self.current_price)
        return step > SAME * price

    def charging(self: "State[Any]", price: Array) -> "State":
        """Once this price is on the shelf."""
        changed = self.changes_to(price)
        return self._replace(
            current_price=price,
            changes_made=np.nan_to_num(self.changes_made) + changed,
            held_for=np.where(changed | np.isnan(self.current_price), 0, self.held_for),
        )

    def later(self: "State[Any]", reviews: int) -> "State":
        """After so many more reviews with no change. The time and the level stay."""
        return self._replace(held_for=self.held_for + reviews)

    def after(self: "State[Any]", price: Array, sold: Array) -> "State":
        """At the next review, once `sold` units have gone at `price`."""
        revenue = self._or(self.revenue, 0.0) + price * sold
        return self.charging(price).later(1)._replace(s=self.s - sold, revenue=revenue)

    def _or(self: "State[Any]", column: Array, default: float) -> Array:
        return np.where(np.isnan(column), np.full_like(self.s, default), column)


NUMBERS: tuple[str, ...] = State._fields[:-1]


def known(value: float) -> float | None:
    """A field of one product's state, as an answer shows it."""
    return None if math.isnan(value) else value
