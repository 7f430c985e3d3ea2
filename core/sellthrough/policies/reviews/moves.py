"""Which rungs the rules allow from a state, and what each leaves for the rules to remember.

A memory is one number for the changes still allowed and the reviews still to wait.
"""

from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices, Mask
from sellthrough.parameters.rules import SAME, Rules
from sellthrough.policies.quotes import BINDINGS
from sellthrough.state import State


class Moves(NamedTuple):
    """Each has a row for each state and a column for each rung."""

    holds: Mask
    changes: Mask
    """Neither is set for the first price."""
    breaks: Indices
    """The rule that forbids the move, as a position in `BINDINGS`; 0 where none does."""
    memory: Indices

    def take(self, rows: slice) -> "Moves":
        return Moves._make(column[rows] for column in self)


class Rulebook:
    def __init__(self, rules: Rules, rungs: Array, reviews: int) -> None:
        self.rules = rules
        self.rungs = rungs
        self.frozen = frozenset(rules.frozen or ())
        self.waits = min(max(rules.min_hold or 1, 1), reviews + 1)
        # A limit on changes that cannot be reached needs no counting.
        possible = min(reviews, len(self.rungs)) if rules.markdown_only else reviews
        self.budgets = 1 if rules.max_changes is None else min(rules.max_changes, possible) + 1
        self.memories = self.budgets * self.waits

    def moves(self, review: int, state: State) -> Moves:
        rules, current = self.rules, state.current_price[:, None]
        holds = np.abs(self.rungs - current) <= SAME * self.rungs
        changes = ~holds & ~np.isnan(current)
        # At t = 0 these may be unknown: then no change has been made, and none need wait.
        made = np.fmax(state.changes_made, 0)[:, None]
        wait = np.fmax((rules.min_hold or 0) - state.held_for, 0)[:, None]
        budget = np.zeros_like(made) if rules.max_changes is None else rules.max_changes - made

        breaks = np.zeros(holds.shape, np.int64)
        broken = rules.broken_by(current, self.rungs) | {
            "max_changes": (budget <= 0) & (rules.max_changes is not None),
            "min_hold": wait > 0,
            "frozen": np.array(review in self.frozen),
        }
        # In reverse, so that the rule named is the first that applies.
        for name, mask in reversed(broken.items()):
            if mask.any():
                breaks[changes & mask] = BINDINGS.index(name)

        budget = np.maximum(np.minimum(budget, self.budgets - 1) - changes, 0)
        wait = np.where(holds, np.maximum(np.minimum(wait, self.waits) - 1, 0), self.waits - 1)
        return Moves(holds, changes, breaks, (budget * self.waits + wait).astype(np.int64))

    def every_move(self, review: int) -> Moves:
        """The moves from each rung with each memory, in the order of a table's axes."""
        rung, budget, wait = np.indices((len(self.rungs), self.budgets, self.waits)).reshape(3, -1)
        state = State.broadcast(
            current_price=self.rungs[rung],
            changes_made=(self.rules.max_changes or 0) - budget,
            held_for=(self.rules.min_hold or 0) - wait,
        )
        return self.moves(review, state)
