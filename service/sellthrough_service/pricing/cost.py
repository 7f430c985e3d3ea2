"""Rough guesses at the seconds that pricing takes, for sharing it out."""

from collections.abc import Iterable, Iterator, Sequence

from sellthrough import Parameters
from sellthrough_service.pricing.questions import Question

_AN_ITEM = 5e-5
# A state that looks a period ahead.
_A_HARD_ITEM = 3e-3
_A_TURN = 0.1
_A_RUNG_AT_A_REVIEW, _A_MEMBER = 3e-5, 5e-5


def seconds_for(sets: Iterable[Parameters], items: int = 0) -> float:
    """To solve these sets, and to price so many plain items."""
    return items * _AN_ITEM + sum(map(_seconds_to_solve, sets))


def _seconds_to_solve(parameters: Parameters) -> float:
    rules, extended = parameters.rules, parameters.risk or parameters.dynamics
    every_level = parameters.whole_units or parameters.target or (rules and rules.change_cost)
    return 1 if (every_level or extended) and not parameters.members else 0.02


def turns(places: list[int], questions: Sequence[Question]) -> Iterator[tuple[list[int], float]]:
    """These questions of one set in short turns, each with its seconds."""
    parameters = questions[places[0]].parameters
    if not parameters.review_every:
        yield places, len(places) * _AN_ITEM
        return
    tabled = set() if parameters.members else set(parameters.review_times().tolist())
    untabled = _seconds_without_a_table(parameters)
    turn, seconds = [], 0.0
    # States that share a time are priced together.
    for place in sorted(places, key=lambda place: questions[place].state.t):
        turn.append(place)
        seconds += _AN_ITEM if questions[place].state.t in tabled else untabled
        if seconds >= _A_TURN:
            yield turn, seconds
            turn, seconds = [], 0.0
    if turn:
        yield turn, seconds


def _seconds_without_a_table(parameters: Parameters) -> float:
    if not parameters.members:
        return _A_HARD_ITEM
    programme = len(parameters.rungs()) * len(parameters.review_times()) * _A_RUNG_AT_A_REVIEW
    return programme + len(parameters.members.names) * _A_MEMBER
