"""Where a product stands when its price is asked for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.errors import InputError
from sellthrough.fields import LARGEST, Array


class State(NamedTuple):
    """Many states, as one-dimensional arrays. `t` may have one entry that all of them share."""

    t: Array
    s: Array
    g: Array


def checked_state(horizon: float, **given: ArrayLike) -> tuple[State, tuple[int, ...]]:
    """Validate and flatten a caller's numbers; also return the shape that they broadcast to."""
    columns = {name: _checked(name, value, horizon) for name, value in given.items()}
    shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
    flat = {name: np.broadcast_to(column, shape).flatten() for name, column in columns.items()}
    return State(**flat), shape


def _checked(name: str, value: ArrayLike, horizon: float) -> Array:
    column = np.asarray(value)
    if column.dtype.kind not in "iuf":
        raise InputError("must be a number or an array of numbers", name)
    most = horizon if name == "t" else LARGEST
    outside = ~((column >= 0) & (column <= most))
    if outside.any():
        raise InputError(f"must be from 0 to {most:g}, not {column[outside].flat[0]:g}", name)
    return column.astype(float)
