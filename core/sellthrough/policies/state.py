"""Where a product stands when its price is asked for."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.errors import InputError, Notice
from sellthrough.fields import LARGEST, SMALLEST, Array, Indices, Mask
from sellthrough.parameters import Parameters
from sellthrough.parameters.rules import SAME

_NONE: Array = np.empty(0)
_LEAST = {"current_disposal_cost": -LARGEST, "current_sensitivity": SMALLEST}


class State(NamedTuple):
    """Many states, as one-dimensional arrays. `t` may have one entry that all of them share.

    Only some sets read those after `g`, in which NaN is unknown.
    """

    t: Array
    s: Array
    g: Array
    current_price: Array = _NONE
    changes_made: Array = _NONE
    held_for: Array = _NONE
    revenue: Array = _NONE
    current_disposal_cost: Array = _NONE
    current_sensitivity: Array = _NONE

    def take(self, rows: Indices | slice) -> Self:
        t = self.t if len(self.t) == 1 else self.t[rows]
        return type(self)(t, *(column[rows] if len(column) else column for column in self[1:]))

    def disposal_cost(self, parameters: Parameters) -> Array:
        varies = parameters.motion.cost_volatility > 0
        return self._or(self.current_disposal_cost if varies else _NONE, parameters.disposal_cost)

    def sensitivity(self, parameters: Parameters) -> Array:
        varies = parameters.motion.sensitivity_volatility > 0
        return self._or(self.current_sensitivity if varies else _NONE, 1.0)

    def assured(self, parameters: Parameters) -> Array:
        """Wealth and revenue, less the bill if nothing more were sold."""
        held = (parameters.wealth or 0) + self._or(self.revenue, 0.0)
        return held - parameters.disposal_cost * self.s

    def _or(self, column: Array, default: float) -> Array:
        return (
            np.where(np.isnan(column), default, column)
            if len(column)
            else np.full_like(self.s, default)
        )

    def changes_to(self, price: Array) -> Mask:
        """The first price is not a change."""
        return np.abs(price - self.current_price) > SAME * price

    def after(self, price: Array, sold: Array | float = 0.0) -> Self:
        """At the next review, once `sold` units have gone at `price`. The time and level stay."""
        changed = self.changes_to(price)
        held = np.where(changed | np.isnan(self.current_price), 1, self.held_for + 1)
        made = np.nan_to_num(self.changes_made) + changed
        then = self._replace(s=self.s - sold, current_price=price, changes_made=made, held_for=held)
        return then._replace(revenue=self._or(self.revenue, 0.0) + price * sold)


HISTORY = tuple(State._field_defaults)


def needs(parameters: Parameters) -> tuple[str, ...]:
    """What a caller must say about a product after t = 0, beside t, s and g."""
    motion = parameters.motion
    others = parameters.wealth, motion.cost_volatility, motion.sensitivity_volatility
    for_rules = parameters.rules.needs if parameters.rules else ()
    return (*for_rules, *compress(HISTORY[-3:], others))


def has_history(parameters: Parameters) -> bool:
    return bool(parameters.review_every or parameters.risk or parameters.dynamics)


def require_history(parameters: Parameters, t: Any, s: Any, given: Mapping[str, Any]) -> None:
    """After t = 0, what the price depends on is never assumed."""
    if parameters.rules and np.any(np.asarray(given["current_price"]) == 0):
        # Feeds send it for "unknown", and markdown_only would then give the stock away.
        raise InputError("is 0: send the price being charged", "current_price")
    for name in needs(parameters):
        if given[name] is None and np.any(t):
            raise InputError("this set's price depends on it after t = 0: send it", name)
    if wealth := parameters.wealth:
        revenue = 0 if given["revenue"] is None else np.asarray(given["revenue"])
        if np.any(wealth + revenue <= parameters.disposal_cost * s):
            raise InputError("would cost more to dispose of than wealth and revenue can pay", "s")


def unused_history(parameters: Parameters, sent: Sequence[str]) -> list[Notice]:
    """A caller who sends what nothing reads may believe in a rule that the set lacks."""
    used = needs(parameters) + (("current_price",) if parameters.review_every else ())
    unused = " and ".join(name for name in sent if name not in used)
    detail = f"Nothing in this set reads {unused}, so it had no effect."
    return [Notice(code="unused_state", detail=detail)] if unused else []


def checked_state(
    parameters: Parameters, **given: ArrayLike | None
) -> tuple[State, tuple[int, ...]]:
    """Validate and flatten a caller's numbers; also return the shape that they broadcast to."""
    given = dict.fromkeys(HISTORY) | given
    columns = {name: _column(name, value, parameters.horizon) for name, value in given.items()}
    require_history(parameters, columns["t"], columns["s"], given)
    shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
    flat = {name: np.broadcast_to(column, shape).flatten() for name, column in columns.items()}
    return State(**flat), shape


def _column(name: str, value: ArrayLike | None, horizon: float) -> Array:
    if value is None and name in HISTORY:
        return np.array(np.nan)
    column = checked(name, value, _LEAST.get(name, 0), horizon if name == "t" else LARGEST)
    if name in ("changes_made", "held_for") and (column % 1).any():
        raise InputError("must be a whole number", name)
    return column


def checked(name: str, value: object, least: float, most: float) -> Array:
    column = np.asarray(value)
    if column.dtype.kind not in "iuf":
        raise InputError("must be a number or an array of numbers", name)
    if (outside := ~((column >= least) & (column <= most))).any():
        raise InputError(
            f"must be from {least:g} to {most:g}, not {column[outside].flat[0]:g}", name
        )
    return column.astype(float)
