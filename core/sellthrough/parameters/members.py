"""Sizes or stores that share one price, each with its own stock."""

from collections.abc import Mapping
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from sellthrough.errors import InputError
from sellthrough.fields import Array, Finite, Frozen, NonNegative

MAX_MEMBERS = 5_000
# Shares that were rounded may add up to this much more or less than 1.
_ROUNDING = 0.02
# With less, a member's factor is as good as known, and the sums about it would lose precision.
LEAST_SPREAD = 1e-3

Name = Annotated[str, Field(strict=True)]
Stocks = Annotated[dict[Name, NonNegative], Field(max_length=MAX_MEMBERS)]


class Members(Frozen):
    """Sizes or stores that share the price. No stock moves between them."""

    shares: Annotated[
        dict[Name, Annotated[Finite, Field(ge=1e-9, le=1)]],
        Field(min_length=1, max_length=MAX_MEMBERS),
    ]
    """Each member's expected part of `demand`, by name. They add up to 1."""
    spread: Annotated[Finite, Field(ge=0, le=2)] = 0.4
    """The standard deviation of a member's own lasting factor, whose mean is 1."""

    def __hash__(self) -> int:
        return hash((frozenset(self.shares.items()), self.spread))

    @model_validator(mode="after")
    def _add_up(self) -> Self:
        if abs((total := sum(self.shares.values())) - 1) > _ROUNDING:
            raise InputError(f"must add up to 1, and not to {total:.4g}", "shares")
        return self

    @property
    def names(self) -> list[str]:
        """In the order of every array that has an entry for each member."""
        return sorted(self.shares)

    @property
    def weights(self) -> Array:
        shares = np.array([self.shares[name] for name in self.names])
        return np.asarray(shares / shares.sum())

    @property
    def shape(self) -> float:
        """Of the gamma distribution that an own factor has before any sale."""
        return max(self.spread, LEAST_SPREAD) ** -2

    def split(self, stock: Array | float) -> Array:
        """Whole units by share, along a new last axis."""
        return whole_parts(np.asarray(stock)[..., None] * self.weights)

    def stocks(self, given: Mapping[str, float]) -> Array:
        """A member that is left out is not taken as empty, since that would look like sales."""
        stocks = self.in_order(given, "stocks")
        if missing := self.shares.keys() - given.keys():
            raise InputError(f"lacks the member {min(missing)!r}: send 0 if it has none", "stocks")
        return stocks

    def in_order(self, given: Mapping[str, float], field: str) -> Array:
        if strangers := given.keys() - self.shares.keys():
            raise InputError("is not among the set's members.shares", field, min(strangers))
        return np.array([given.get(name, 0) for name in self.names], dtype=float)


def whole_parts(parts: Array) -> Array:
    """Each rounded up or down, so that their total along the last axis is rounded only once."""
    return np.asarray(np.diff(np.floor(parts.cumsum(axis=-1) + 0.5), axis=-1, prepend=0))
