"""What a set must be told of a product beside t, s and g, and the checks on what it is told."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.errors import InputError, Notice
from sellthrough.fields import LARGEST, SMALLEST, Array
from sellthrough.parameters import Parameters
from sellthrough.parameters.members import Members
from sellthrough.state import NUMBERS, UNKNOWN, Column, State
from sellthrough.state.group import Group

OPTIONAL = tuple(name for name in NUMBERS if name in State._field_defaults)
_LEAST = {"current_disposal_cost": -LARGEST, "current_sensitivity": SMALLEST}


def needs(parameters: Parameters) -> tuple[str, ...]:
    """The fields that must be known after t = 0."""
    others = {
        "revenue": parameters.wealth,
        "current_disposal_cost": parameters.motion.cost_volatility,
        "current_sensitivity": parameters.motion.sensitivity_volatility,
    }
    for_rules = parameters.rules.needs if parameters.rules else ()
    return (*for_rules, *(name for name, is_read in others.items() if is_read))


def require_needs(parameters: Parameters, state: State[Column]) -> None:
    """After t = 0, what the price depends on is never assumed."""
    if parameters.rules and np.any(state.current_price == 0):
        # Feeds send it for "unknown", and markdown_only would then give the stock away.
        raise InputError("is 0: send the price being charged", "current_price")
    for name in needs(parameters):
        if np.isnan(getattr(state, name)).any() and np.any(state.t):
            raise InputError("this set's price depends on it after t = 0: send it", name)
    wealth = parameters.wealth
    if wealth and np.any(
        wealth + np.nan_to_num(state.revenue) <= parameters.disposal_cost * state.s
    ):
        raise InputError("would cost more to dispose of than wealth and revenue can pay", "s")


def unused(parameters: Parameters, sent: Sequence[str]) -> list[Notice]:
    """A caller who sends what nothing reads may believe in a rule that the set lacks."""
    used = needs(parameters) + (("current_price",) if parameters.review_every else ())
    names = " and ".join(name for name in sent if name not in used)
    detail = f"Nothing in this set reads {names}, so it had no effect."
    return [Notice(code="unused_state", detail=detail)] if names else []


def members_for(parameters: Parameters, stocks: object, total: object, name: str) -> Members | None:
    """The set's, once sure that their `stocks` were sent, or else a `total` called `name`."""
    if not parameters.members:
        if stocks is not None:
            raise InputError(f"is for a set with members: send {name}", "stocks")
        if total is None:
            raise InputError("this field is required", name)
    elif stocks is None or total is not None:
        raise InputError(f"this set has members: send the stock of each, and no {name}", "stocks")
    return parameters.members


def checked_state(
    parameters: Parameters, stocks: Mapping[str, float] | None = None, **given: ArrayLike | None
) -> tuple[State, tuple[int, ...]]:
    """Validate and flatten a caller's numbers; also return the shape that they broadcast to."""
    if members := members_for(parameters, stocks, given["s"], "s"):
        each = checked("stocks", members.stocks(stocks or {}), 0, LARGEST)
        given["s"] = each.sum()
    columns = {name: _column(name, value, parameters.horizon) for name, value in given.items()}
    state = State.broadcast(**columns)
    if members:
        state = state._replace(group=Group.unseen(members, np.tile(each, (len(state.s), 1))))
    require_needs(parameters, state)
    return state, np.broadcast_shapes(*(column.shape for column in columns.values()))


def _column(name: str, value: ArrayLike | None, horizon: float) -> Array:
    if name not in NUMBERS:
        raise TypeError(f"a state has no field {name!r}")
    if value is None and name in OPTIONAL:
        return np.array(UNKNOWN)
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
