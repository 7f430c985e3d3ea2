"""The policies that pick from a ladder. Each scores every rung, and takes the best one allowed."""

from abc import abstractmethod

import numpy as np

from sellthrough.errors import Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.parameters import Parameters
from sellthrough.parameters.ladder import rungs_of, snapped
from sellthrough.policies.policy import Diagnostics
from sellthrough.policies.quotes import BINDINGS, Binding, Quotes
from sellthrough.policies.reviews import figures as f
from sellthrough.policies.reviews.moves import Moves, Rulebook
from sellthrough.policies.reviews.policy import Choice, ReviewPolicy
from sellthrough.policies.reviews.programme import Programme
from sellthrough.state import State

# Scores this close are equal, as far as single-precision tables can tell.
_TIE = 3e-7
_OFF_LADDER = Notice(
    code="off_ladder",
    detail="current_price is not within 1% of any of the ladder's prices within the limits. "
    "That alone forces a change wherever the rules allow one: check the price.",
)
_STUCK = Notice(
    code="no_allowed_move",
    detail="The rules allow no rung from current_price, so it is held if it is within the limits, "
    "or else moved to the nearest rung, against the rules. The expected figures are rough.",
)
_MEMBERS_SUMMED = Notice(
    code="members_summed",
    detail="rounded takes the members' stock as one, as if any unit could meet any customer. Its "
    "price and figures are for comparison: use optimal.",
)


class OnLadder(ReviewPolicy):
    def __init__(self, parameters: Parameters, *, certain: bool) -> None:
        super().__init__(parameters, certain=certain)
        assert parameters.rules
        self.rulebook = Rulebook(parameters.rules, parameters.rungs(), self.schedule.reviews)
        self.rungs = self.rulebook.rungs
        self.rows_at_once = max(60_000 // len(self.rungs) ** 2, 1)
        # What ends the ladder at each end: a limit that has cut it, or only itself.
        given = rungs_of(parameters.rules.ladder)
        low, high = parameters.limits
        self._ends: tuple[Binding, Binding] = (
            "max_price" if given[0] >= high else "ladder",
            "min_price" if given[-1] <= low else "ladder",
        )

    @abstractmethod
    def scores(self, review: int, state: State, moves: Moves) -> Array:
        """For each state and rung: figures, or just a score where the gain would be."""

    def costs(self, moves: Moves) -> Array:
        """What is taken off each score for changing."""
        return np.where(moves.changes, self.change_cost, 0.0)

    def decide(self, state: State) -> Array:
        return super().decide(self._on_rungs(state))

    def quote(self, state: State) -> Quotes:
        return super().quote(self._on_rungs(state))

    def choose(self, review: int, state: State) -> Array:
        moves = self.rulebook.moves(review, state)
        return self.pick(state, moves, self.scores(review, state, moves))

    def pick(self, state: State, moves: Moves, scores: Array) -> Array:
        return self._price(state, moves, best(scores[..., f.GAIN] - self.costs(moves), moves))

    def explain(self, review: int, state: State) -> Choice:
        moves = self.rulebook.moves(review, state)
        return self.explain_scores(state, moves, self.scores(review, state, moves))

    def explain_scores(self, state: State, moves: Moves, scores: Array) -> Choice:
        costs = self.costs(moves)
        gains, rows = scores[..., f.GAIN] - costs, np.arange(len(scores))
        rung = best(gains, moves)
        price = self._price(state, moves, rung)
        # Each reason is a rung that would be better but for one thing. Later ones outrank earlier.
        binding = self._end_binding(state, price)
        target_cost = np.zeros(len(rows))
        if (target := self.parameters.target) and scores.shape[2] > f.UNTARGETED:
            untargeted = scores[..., f.UNTARGETED] - costs
            wished = best(untargeted, moves)
            binding[wished != rung] = BINDINGS.index("target_sell_through")
            earned = gains[rows, rung] + target.penalty * scores[rows, rung, f.SHORTFALL]
            target_cost = (untargeted[rows, wished] - earned).clip(0)
        binding[best(scores[..., f.GAIN], moves) != rung] = BINDINGS.index("change_cost")
        wished = best(gains, moves._replace(breaks=np.zeros_like(moves.breaks)))
        binding = np.where(moves.breaks[rows, wished], moves.breaks[rows, wished], binding)
        low, high = self.parameters.limits
        forced = moves.breaks.all(axis=1) & state.changes_to(price)
        binding[forced & (state.current_price < low)] = BINDINGS.index("min_price")
        binding[forced & (state.current_price > high)] = BINDINGS.index("max_price")

        higher = (self.rungs > price[:, None]).sum(axis=1) - 1
        lower = (self.rungs >= price[:, None]).sum(axis=1)
        rungs = np.append(self.rungs, np.nan)
        breaks = np.column_stack((moves.breaks, 0 * rows))
        held_off = np.where(moves.holds.any(axis=1), 0, BINDINGS.index("ladder"))
        return Choice(
            np.column_stack((price, state.current_price, rungs[higher], rungs[lower])),
            np.column_stack((0 * rows, held_off, breaks[rows, higher], breaks[rows, lower])),
            binding,
            target_cost,
        )

    def doubts(self, state: State, price: Array) -> list[tuple[Notice, Mask]]:
        off, stuck = np.zeros((2, len(price)), bool)
        for rows, review, part in self._by_time(state):
            moves = self.rulebook.moves(review, part)
            off[rows], stuck[rows] = moves.changes.all(axis=1), moves.breaks.all(axis=1)
        return [*super().doubts(state, price), (_OFF_LADDER, off), (_STUCK, stuck)]

    def _on_rungs(self, state: State) -> State:
        return state._replace(current_price=snapped(state.current_price, self.rungs))

    def _price(self, state: State, moves: Moves, rung: Indices) -> Array:
        price, stuck = self.rungs[rung], moves.breaks.all(axis=1)
        if stuck.any():
            (low, high), current = self.parameters.limits, state.current_price[stuck]
            nearest = current.clip(self.rungs[-1], self.rungs[0])
            price[stuck] = np.where((low <= current) & (current <= high), current, nearest)
        return price

    def _end_binding(self, state: State, price: Array) -> Indices:
        """Where the closed form, too, presses against the end of the ladder."""
        pressed = self.closed.decide(state) == price
        ends = [pressed & (price == self.rungs[0]), pressed & (price == self.rungs[-1])]
        return np.select(ends, [BINDINGS.index(name) for name in self._ends], 0)


def best(scores: Array, moves: Moves) -> Indices:
    """The best allowed rung. Of equals, the current price, or else the highest."""
    allowed = np.where(moves.breaks == 0, scores, -np.inf)
    most = allowed.max(axis=1, keepdims=True)
    equal = allowed >= most - _TIE * np.abs(most)
    rung: Indices = (equal * (1 + moves.holds)).argmax(axis=1)
    return rung


class Rounded(OnLadder):
    """The closed form, moved to the nearest allowed rung."""

    diagnostics = Diagnostics(method="closed_form")

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters, certain=True)
        self.warnings = (_MEMBERS_SUMMED,) if parameters.members else ()

    def scores(self, review: int, state: State, moves: Moves) -> Array:
        return -np.abs(self.closed.decide(state)[:, None] - self.rungs)[..., None]

    def costs(self, moves: Moves) -> Array:
        return np.zeros(moves.changes.shape)


class Planned(OnLadder):
    """The programme's choice: by default, for demand that is certain."""

    def __init__(self, parameters: Parameters, *, certain: bool = True) -> None:
        super().__init__(parameters, certain=certain)
        self.programme = Programme(parameters, self.schedule, self.rulebook)
        self.diagnostics, self.warnings = self.programme.appraisal

    def scores(self, review: int, state: State, moves: Moves) -> Array:
        if self.schedule.is_review(review, state.t[0]):
            return self.programme.figures(review, state, moves.memory)
        count, rungs = len(state.s), len(self.rungs)
        cases = state.take(np.arange(count).repeat(rungs))
        figures = self.looking_ahead(review, cases, np.tile(self.rungs, count), self.tabled)
        return figures.reshape(count, rungs, -1)

    def tabled(self, review: int, state: State) -> Array:
        """As `ahead`, from the tables."""
        moves = self.rulebook.moves(review, state)
        scores = self.programme.figures(review, state, moves.memory)
        costs, rows = self.costs(moves) * (state.s > 0)[:, None], np.arange(len(scores))
        scores[..., f.GAIN] -= costs
        figures = scores[rows, best(scores[..., f.GAIN], moves)]
        if self.parameters.target:
            untargeted = scores[..., f.UNTARGETED] - costs
            figures[:, f.UNTARGETED] = untargeted[rows, best(untargeted, moves)]
        if (stuck := np.flatnonzero(moves.breaks.all(axis=1))).size:
            figures[stuck] = OnLadder.ahead(self, review, state.take(stuck))
        return figures

    def doubts(self, state: State, price: Array) -> list[tuple[Notice, Mask]]:
        return [*super().doubts(state, price), self.programme.grid.doubt(state)]


class LadderOptimal(Planned):
    """The programme's choice under uncertainty. Its figures, too, come from the tables."""

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters, certain=False)

    def ahead(self, review: int, state: State) -> Array:
        return super().ahead(review, state) if self.schedule.certain else self.tabled(review, state)

    def charging(self, review: int, state: State, price: Array) -> Array:
        if self.schedule.certain or not self.schedule.is_review(review, state.t[0]):
            return super().charging(review, state, price)
        on_rung = price[:, None] == self.rungs
        scores = self.scores(review, state, self.rulebook.moves(review, state))
        figures: Array = scores[np.arange(len(price)), on_rung.argmax(axis=1)]
        if (off := np.flatnonzero(~on_rung.any(axis=1))).size:
            figures[off] = super().charging(review, state.take(off), price[off])
        return figures
