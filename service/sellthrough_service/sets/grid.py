"""A sample of a policy's prices over time and stock, for plotting."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from sellthrough import InputError, Policy
from sellthrough.fields import LARGEST, SMALLEST, Frozen, Result
from sellthrough.policies import PolicyName
from sellthrough.state import State
from sellthrough.state.group import Group

# Each is solved by itself.
_MOST_GROUPS = 2000


class Sampling(Frozen):
    policy: PolicyName = "optimal"
    times: Annotated[int, Field(ge=1, le=200)] = 20
    """How many times, evenly spaced from 0 up to the horizon. With reviews: at most this many."""
    stocks: Annotated[int, Field(ge=1, le=200)] = 40
    """How many stock levels, evenly spaced up to `max_stock`. Rounded, with `whole_units`."""
    max_stock: Annotated[float, Field(ge=SMALLEST, le=LARGEST)] | SkipJsonSchema[None] = None
    """In units. By default, the set's `initial_stock`. Members share it out by their shares."""
    g: Annotated[float, Field(ge=0, le=LARGEST)] = 1
    """The demand level."""
    current_price: Annotated[float, Field(ge=0, le=LARGEST)] | SkipJsonSchema[None] = None
    """For a set with rules: the price being charged. Without it any rung is allowed."""


class Grid(Result):
    """A policy's prices over time and stock."""

    policy: PolicyName
    g: float
    """The demand level."""
    t: list[float]
    """Times since the start, in the set's time units."""
    s: list[float]
    """Stock levels, in units."""
    price: list[list[float]]
    """`price[i][j]` is the price, in currency, at `t[i]` with the stock `s[j]`."""


def sample(policy: Policy, sampling: Sampling) -> Grid:
    parameters = policy.parameters
    most = sampling.max_stock or parameters.initial_stock
    if most is None:
        raise InputError("is needed, since this set has no initial_stock", "max_stock")
    if sampling.current_price is not None and not parameters.rules:
        raise InputError("has no use, since this set has no rules", "current_price")
    if sampling.current_price == 0:  # As /price does: markdown_only would give the stock away.
        raise InputError("is 0: send the price being charged", "current_price")
    t = np.linspace(0, parameters.horizon, sampling.times, endpoint=False)
    if parameters.review_every:
        reviews = parameters.review_times()[:-1]
        t = reviews[:: math.ceil(len(reviews) / sampling.times)]
    s = np.linspace(0, most, sampling.stocks + 1)[1:]
    if parameters.whole_units:
        s = np.unique(np.rint(s).clip(1))
    state = State.broadcast(t=t[:, None], s=s, g=sampling.g, current_price=sampling.current_price)
    if members := parameters.members:
        if len(state.s) > _MOST_GROUPS:
            raise InputError(
                f"with members, times × stocks may be {_MOST_GROUPS:,} at most", "stocks"
            )
        state = state._replace(group=Group.unseen(members, members.split(state.s)))
    price = policy.decide(state).reshape(len(t), len(s))
    return Grid(
        policy=sampling.policy, g=sampling.g, t=t.tolist(), s=s.tolist(), price=price.tolist()
    )
