"""A policy's answers for many states, as arrays. NaN stands for what does not apply."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from sellthrough.errors import Notice
from sellthrough.fields import Array, Indices, Mask

Binding = Literal[
    "min_price",
    "max_price",
    "ladder",
    "markdown_only",
    "min_step",
    "max_step",
    "max_changes",
    "min_hold",
    "frozen",
    "change_cost",
    "target_sell_through",
]
BINDINGS: tuple[Binding | None, ...] = (None, *get_args(Binding))


class Alternatives(NamedTuple):
    """Another price until the next review, and the policy's own from then on."""

    price: Array
    value: Array
    breaks: Indices
    """Positions in `BINDINGS`."""


class Outlooks(NamedTuple):
    """What a set with reviews adds to a quote."""

    next_review: Array
    period_sales: Array
    leftover_probability: Array
    hold: Alternatives
    higher: Alternatives
    lower: Alternatives
    target_probability: Array
    target_penalty: Array
    target_cost: Array


class Prospect(NamedTuple):
    """What is expected of one group, from now to the horizon."""

    sales: Array
    """For each member, as is `period_sales`."""
    period_sales: Array
    revenue: float
    costs: float
    """Of later changes, and of missing a target."""
    path: Array
    """The likely price at each later review."""
    prices: Array
    steady_sales: Array
    """For each of `prices`, if it stood to the end. So is `steady_costs`."""
    steady_costs: Array


@dataclass
class Quotes:
    """The entries of states that are not selling mean nothing."""

    price: Array
    value: Array
    marginal_value: Array
    expected_sales: Array
    sells_out: Mask
    binding: Indices
    """Positions in `BINDINGS`."""
    outlook: Outlooks | None = None
    prospects: Sequence[Prospect] = ()
    """For a set with `members`."""
    warnings: list[tuple[Notice, Mask]] = field(default_factory=list)
    """Each with the states that it concerns."""
