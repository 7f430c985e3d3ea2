"""The dynamic programme for a ladder of prices.

    W_k(s, g, rung, memory) = E[ price·sold + V_{k+1}(s − sold, g', rung, memory) ]
    V_k(s, g, rung, memory) = max over allowed moves of W_k, less the cost of a change

W is what is stored, so that every rung can be valued from any state, allowed or not.
"""

import numpy as np

from sellthrough.checkpoint import checkpoint
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.policies.policy import Diagnostics
from sellthrough.policies.reviews.figures import GAIN, UNTARGETED, closing, rewards
from sellthrough.policies.reviews.grid import Grid, Table
from sellthrough.policies.reviews.moves import Rulebook
from sellthrough.policies.reviews.periods import Schedule
from sellthrough.policies.reviews.tables import expect
from sellthrough.state import State

MAX_BYTES = 150_000_000
# Multiplications and additions, roughly: about half a minute.
MAX_WORK = 6e10
# Node spacing in log stock. Without chance to smooth them, kinks need finer nodes.
_SPACING, _CERTAIN_SPACING, _COARSEST = 0.04, 0.004, 0.12
# Finer nodes than `_SPACING` are worth this much memory.
_SPARE_BYTES = 30_000_000


class Programme:
    def __init__(self, parameters: Parameters, schedule: Schedule, rulebook: Rulebook) -> None:
        self.schedule, self.rulebook = schedule, rulebook
        self.rates = parameters.curve.rate(rulebook.rungs)
        self.grid, nodes = lay_out(parameters, schedule, rulebook)
        self.rewards = rewards(parameters, rulebook.rungs)
        self.tables = self._solve(nodes)
        self.appraisal = appraise(self.grid, nodes, rulebook)

    def figures(self, review: int, state: State, memory: Indices) -> Array:
        """W, for each state and rung."""
        return self.grid.read(self.tables[review], state, memory, self.grid.figures)

    def _solve(self, all_nodes: list[Array]) -> list[Table]:
        grid, book = self.grid, self.rulebook
        later_nodes = grid.closing_nodes
        shape = len(grid.levels), len(later_nodes), len(book.rungs), book.memories, grid.figures
        at_horizon = closing(grid.parameters, grid.stocks(later_nodes))
        later = np.broadcast_to(at_horizon[:, :, None, None], shape).copy()
        g, rates = grid.levels.repeat(len(self.rates)), np.tile(self.rates, len(grid.levels))
        risk = grid.risk.aversion if grid.risk else 0.0, grid.wealth
        choices, tables = {}, []
        for review in reversed(range(self.schedule.reviews)):
            checkpoint()
            period, nodes = self.schedule.periods[review], all_nodes[review]
            outcomes = period.outcomes(g, rates)
            later = expect(
                later, later_nodes, nodes, grid.pivot, tuple(outcomes), self.rewards, risk
            )
            tables.append(Table(nodes, later.astype(np.float32)))
            if (frozen := review in book.frozen) not in choices:
                moves = book.every_move(review)
                choices[frozen] = moves.breaks == 0, moves.changes, moves.memory
            _choose(later, *choices[frozen], book.rules.change_cost)
            later_nodes = nodes
        return tables[::-1]


def lay_out(parameters: Parameters, schedule: Schedule, book: Rulebook) -> tuple[Grid, list[Array]]:
    """The grid and each review's nodes. This is quick, and refuses a set that is too large."""
    rates = parameters.curve.rate(book.rungs)
    fastest = float(rates[-1])
    slowest = max(float(rates[rates > 0][0]), 1e-9 * fastest)
    grid = Grid(parameters, schedule, (slowest, fastest))
    return grid, _affordable_nodes(grid, schedule, book)


def appraise(
    grid: Grid, nodes: list[Array], book: Rulebook
) -> tuple[Diagnostics, tuple[Notice, ...]]:
    return grid.appraise(nodes, len(book.rungs) * book.memories, grid.figures)


def _affordable_nodes(grid: Grid, schedule: Schedule, book: Rulebook) -> list[Array]:
    """The finest nodes that fit the limits on memory and time."""
    per_node = len(grid.levels) * len(book.rungs) * book.memories
    outcomes = 1 if schedule.certain else 40 if schedule.whole_units else 20
    effort = outcomes * (grid.figures + 10 / book.memories) * (15 if len(grid.levels) > 1 else 4)
    effort *= 2 if grid.risk else 1
    # One period's spread of sales is the scale on which the tables vary.
    spread = min(period.variance for period in schedule.periods[-3:]) ** 0.5
    spacing = _SPACING if schedule.whole_units else min(max(spread / 4, _CERTAIN_SPACING), _SPACING)
    while True:
        nodes = [grid.nodes(review, spacing) for review in range(schedule.reviews)]
        counts = [len(row) for row in nodes]
        # While solving, two tables and one rung's three coefficients are in double precision.
        working = max(counts) * (16 + 24 / len(book.rungs))
        size = per_node * grid.figures * (4 * sum(counts) + working)
        work = per_node * sum(counts) * (effort + 2 * len(book.rungs))
        excess = max(size / (MAX_BYTES if spacing >= _SPACING else _SPARE_BYTES), work / MAX_WORK)
        if excess <= 1:
            return nodes
        if spacing >= _COARSEST:
            raise too_large(size, work)
        spacing = min(spacing * 1.05 * excess, _SPACING if spacing < _SPACING else _COARSEST)


def too_large(size: float, work: float) -> InputError:
    need = (
        f"{size / 1e6:,.0f} MB to solve, and the limit is {MAX_BYTES / 1e6:.0f} MB"
        if size > MAX_BYTES
        else f"{work:.1e} operations to solve, and the limit is {MAX_WORK:.0e}"
    )
    return InputError(
        f"this set needs {need}. Raise review_every, or make it simpler: a short ladder, a lower "
        "max_changes or min_hold, or none of change_cost, target_sell_through, whole_units, risk "
        "and mean_reversion, which take 31 times the room",
        "policy",
    )


@kernel
def _choose(table: Array, allowed: Mask, changes: Mask, memory: Indices, cost: float) -> None:
    """Turn W into V, in place. The moves have a row for each rung and memory."""
    _, _, rungs, memories, figures = table.shape
    flat = table.reshape(-1, rungs * memories, figures)
    before = np.empty((rungs * memories, figures))
    for node in range(len(flat)):
        for state in range(rungs * memories):
            for f in range(figures):
                before[state, f] = flat[node, state, f]
        for state in range(rungs * memories):
            best, best_gain, untargeted = 0, -np.inf, -np.inf
            for rung in range(rungs):
                if allowed[state, rung]:
                    move = rung * memories + memory[state, rung]
                    paid = cost * changes[state, rung]
                    if before[move, GAIN] - paid > best_gain:
                        best, best_gain = move, before[move, GAIN] - paid
                    if figures > UNTARGETED:
                        untargeted = max(untargeted, before[move, UNTARGETED] - paid)
            for f in range(figures):
                flat[node, state, f] = before[best, f]
            flat[node, state, GAIN] = best_gain
            if figures > UNTARGETED:
                flat[node, state, UNTARGETED] = untargeted
