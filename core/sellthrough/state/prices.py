"""From the prices charged to what the rules remember of them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sellthrough.state import State


class Change(NamedTuple):
    """A price, and the review that put it on the shelf."""

    review: int
    price: float


def remembered(changes: Iterable[Change], review: int) -> State[float]:
    """The price, the changes made and the reviews held at `review`, as a policy's own moves."""
    state = State.broadcast(changes_made=0)
    reached = 0
    for change in changes:
        state = state.later(change.review - reached).charging(np.array([change.price]))
        reached = change.review
    return state.later(max(review - reached, 0)).single()
