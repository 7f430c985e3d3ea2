"""Whether a set can be solved, without the seconds that solving for whole units takes.

Those solvers refuse a set while they lay out its grid. Here they do that, and leave it empty.
"""

import numpy as np

from sellthrough import Parameters, solve
from sellthrough.fields import Array
from sellthrough.policies.reviews.free import FreeOptimal
from sellthrough.policies.reviews.grid import Table
from sellthrough.policies.reviews.moves import Rulebook
from sellthrough.policies.reviews.periods import Schedule
from sellthrough.policies.reviews.programme import Programme


def check_solvable(parameters: Parameters) -> None:
    """Raises what `solve` would."""
    if not parameters.whole_units:
        solve(parameters)
    elif rules := parameters.rules:
        schedule = Schedule(parameters, certain=False)
        _EmptyProgramme(parameters, schedule, Rulebook(parameters, rules, schedule.reviews))
    else:
        _EmptyFree(parameters)


class _EmptyProgramme(Programme):
    def _solve(self, all_nodes: list[Array]) -> list[Table]:
        return []


class _EmptyFree(FreeOptimal):
    def _solve(self, review: int, nodes: Array) -> Table:
        return Table(nodes, np.zeros((0, 1), np.float32))
