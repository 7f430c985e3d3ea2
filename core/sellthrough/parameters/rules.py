"""The rules that a shop's prices must keep."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from sellthrough.errors import InputError
from sellthrough.fields import WHOLE, Array, Finite, Flag, Frozen, Mask, NonNegative
from sellthrough.parameters.ladder import Ladder

MAX_REVIEWS = 400
# Prices this close, as a share of the price, are the same price.
SAME = 1e-9

Count = Annotated[int, Field(strict=True, ge=0, le=1_000_000), WHOLE]


class Target(Frozen):
    """A share of the initial stock to sell by the horizon."""

    share: Annotated[Finite, Field(gt=0, le=1)]
    """Of `initial_stock`: 0.9 is 90%."""
    penalty: NonNegative
    """Currency that each unit short of that share costs."""


class Rules(Frozen):
    """What may be charged at a review. The first price is free, and is not a change."""

    ladder: Ladder
    """The prices allowed. Those outside the set's limits are left out."""
    markdown_only: Flag = False
    """The price may never rise."""
    max_changes: Count | None = None
    """The most times that the price may change."""
    min_hold: Count | None = None
    """Reviews for which a price must stand before it may change."""
    min_step: Annotated[Finite, Field(ge=0, le=100)] | None = None
    """The smallest change, as a fraction of the current price: 0.1 is 10%."""
    max_step: Annotated[Finite, Field(gt=0, le=100)] | None = None
    """The largest change, as a fraction of the current price."""
    change_cost: NonNegative = 0.0
    """Currency that each change costs."""
    frozen: Annotated[tuple[Count, ...], Field(max_length=MAX_REVIEWS)] | None = None
    """Reviews, counted from 0, at which the price may not change."""
    target_sell_through: Target | None = None

    @model_validator(mode="after")
    def _steps_agree(self) -> Self:
        if self.min_step and self.max_step and self.min_step > self.max_step:
            raise InputError(f"is above max_step, {self.max_step:g}", "min_step")
        return self

    @property
    def needs(self) -> tuple[str, ...]:
        """What a caller must say about a product after t = 0."""
        counts = {
            "changes_made": self.max_changes is not None,
            "held_for": (self.min_hold or 0) > 1,
        }
        others = self.markdown_only, self.min_step, self.max_step, self.change_cost, self.frozen
        needed = {"current_price": any(others) or any(counts.values()), **counts}
        return tuple(name for name, is_needed in needed.items() if is_needed)

    def broken_by(self, current: Array, new: Array) -> dict[str, Mask]:
        """For each rule on the size of a change, which of these changes break it."""
        size, broken = np.abs(new - current), {}
        if self.markdown_only:
            broken["markdown_only"] = new > current
        if self.min_step:
            broken["min_step"] = size < (self.min_step - SAME) * current
        if self.max_step:
            broken["max_step"] = size > (self.max_step + SAME) * current
        return broken

    def check_against(self, rungs: Array, reviews: int) -> None:
        """Refuse rules that cannot all mean something on this ladder and these reviews."""
        if max(self.frozen or (0,)) >= reviews:
            raise InputError(f"the reviews run from 0 to {reviews - 1}", "frozen")
        allowed = ~np.eye(len(rungs), dtype=bool)
        for name, broken in self.broken_by(rungs[:, None], rungs).items():
            if allowed.any() and not (allowed := allowed & ~broken).any():
                raise InputError(
                    "allows no move between any two rungs of the ladder; "
                    "it is a fraction of the current price, so 10% is 0.1",
                    name,
                )
