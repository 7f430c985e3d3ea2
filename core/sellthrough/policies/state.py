"""Where a product stands when its price is asked for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.errors import InputError, Notice
from sellthrough.fields import LARGEST, Array, Indices, Mask
from sellthrough.parameters import Parameters
from sellthrough.rules import SAME

_NONE: Array = np.empty(0)


class State(NamedTuple):
    """Many states, as one-dimensional arrays. `t` may have one entry that all of them share.

    Only sets with reviews read the last three, in which NaN is unknown.
    """

    t: Array
    s: Array
    g: Array
    current_price: Array = _NONE
    changes_made: Array = _NONE
    held_for: Array = _NONE

    def take(self, rows: Indices | slice) -> Self:
        t = self.t if len(self.t) == 1 else self.t[rows]
        return type(self)(t, *(column[rows] for column in self[1:]))

    def changes_to(self, price: Array) -> Mask:
        """The first price is not a change."""
        return np.abs(price - self.current_price) > SAME * price

    def after(self, price: Array) -> Self:
        """What the rules remember at the next review, once `price` has been charged."""
        changed = self.changes_to(price)
        held = np.where(changed | np.isnan(self.current_price), 1, self.held_for + 1)
        made = np.nan_to_num(self.changes_made) + changed
        return self._replace(current_price=price, changes_made=made, held_for=held)


HISTORY = tuple(State._field_defaults)


def require_history(parameters: Parameters, t: float, given: Mapping[str, object]) -> None:
    """After t = 0, what the rules depend on is never assumed."""
    if parameters.rules and np.any(np.asarray(given["current_price"]) == 0):
        # Feeds send it for "unknown", and markdown_only would then give the stock away.
        raise InputError("is 0: send the price being charged", "current_price")
    if parameters.rules and t > 0:
        for name in parameters.rules.needs:
            if given[name] is None:
                raise InputError("this set's rules need it after t = 0", name)


def unused_history(parameters: Parameters, sent: Sequence[str]) -> list[Notice]:
    """A caller who sends what no rule reads may believe in a rule that the set lacks."""
    used = parameters.rules.needs if parameters.rules else ()
    used += ("current_price",) if parameters.review_every else ()
    unused = " and ".join(name for name in sent if name not in used)
    detail = f"This set has no rule that reads {unused}, so it had no effect."
    return [Notice(code="unused_state", detail=detail)] if unused else []


def checked_state(
    parameters: Parameters, **given: ArrayLike | None
) -> tuple[State, tuple[int, ...]]:
    """Validate and flatten a caller's numbers; also return the shape that they broadcast to."""
    given = dict.fromkeys(HISTORY) | given
    columns = {name: _checked(name, value, parameters.horizon) for name, value in given.items()}
    require_history(parameters, columns["t"].max(initial=0), given)
    shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
    flat = {name: np.broadcast_to(column, shape).flatten() for name, column in columns.items()}
    return State(**flat), shape


def _checked(name: str, value: ArrayLike | None, horizon: float) -> Array:
    if value is None and name in HISTORY:
        return np.array(np.nan)
    column = np.asarray(value)
    if column.dtype.kind not in "iuf":
        raise InputError("must be a number or an array of numbers", name)
    most = horizon if name == "t" else LARGEST
    outside = ~((column >= 0) & (column <= most))
    if outside.any():
        raise InputError(f"must be from 0 to {most:g}, not {column[outside].flat[0]:g}", name)
    if name in ("changes_made", "held_for") and (column % 1).any():
        raise InputError("must be a whole number", name)
    return column.astype(float)
