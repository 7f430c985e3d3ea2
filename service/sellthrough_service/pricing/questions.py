"""From a price request to what a policy is asked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from sellthrough import InputError, Notice, Observation, Parameters
from sellthrough.parameters.rules import SAME
from sellthrough.policies import PolicyName
from sellthrough.state import State
from sellthrough.state.estimate import told_by_t
from sellthrough.state.group import Group
from sellthrough.state.needs import OPTIONAL, members_for, require_needs, unused
from sellthrough.state.reading import Reading
from sellthrough.state.record import stated_record
from sellthrough_service.pricing.requests import Sent

_LIKE_A_PERCENTAGE = Notice(
    code="level_far_from_plan",
    detail="g says that demand is over ten times the forecast. It is a multiple: send 0.8 for 80%.",
)
_OPTIONAL = frozenset(OPTIONAL)
# State(t, s, g) would take a tenth of all the time that an item of a batch does.
_new_state = partial(tuple.__new__, State)
_UNSTATED = tuple(State._field_defaults.values())


@dataclass(slots=True)  # Twice as quick to make as a named tuple.
class Question:
    """One product's state, and the policy that is to price it."""

    parameters: Parameters
    policy: PolicyName
    state: State[float]
    warnings: Sequence[Notice] = ()
    is_counted: bool = False
    """The state was read from counts, in which a slip may hide."""
    initial_stock: float | None = None
    """The product's own, in place of the set's."""


def pose(parameters: Parameters, sent: Sent, policy: PolicyName = "optimal") -> Question:
    """`policy` is for a request that names none."""
    warnings: Sequence[Notice] = ()
    counts = sent.get("observations")
    if counts is not None:
        state, warnings = _observed(parameters, sent, counts)
    elif 10 < (state := _stated(parameters, sent)).g <= 1000:
        warnings = [_LIKE_A_PERCENTAGE]
    if not _OPTIONAL.isdisjoint(sent):
        more: Sent = {name: float(sent[name]) for name in OPTIONAL if sent.get(name) is not None}
        state = state._replace(**more)
        warnings = [*warnings, *unused(parameters, list(more))]
    if not parameters.is_plain and state.s > 0 and state.t < parameters.horizon:
        require_needs(parameters, state)
    return Question(parameters, sent.get("policy") or policy, state, warnings, counts is not None)


def _stated(parameters: Parameters, sent: Sent) -> State[float]:
    t, s, g, by_member = sent.get("t"), sent.get("s"), sent.get("g"), sent.get("stocks")
    if t is None or (s is None and not (by_member or parameters.members)):
        raise InputError("send t and s, or observations", "t" if t is None else "s")
    if sent.get("method") is not None:
        raise InputError("has no use without observations", "method")
    if t > parameters.horizon:
        raise InputError(f"is after the horizon: send from 0 to {parameters.horizon:g}", "t")
    g = 1.0 if g is None else g
    if by_member is None and s is not None and not parameters.members:
        return _new_state((t, s, g) + _UNSTATED)  # noqa: RUF005
    members = members_for(parameters, by_member, s, "s")
    assert members
    stocks = members.stocks(by_member or {})
    return State(t, float(stocks.sum()), g, group=Group.unseen(members, stocks))


def _observed(
    parameters: Parameters, sent: Sent, counts: list[Observation]
) -> tuple[State[float], list[Notice]]:
    for name in ("t", "s", "stocks", "g"):
        if sent.get(name) is not None:
            raise InputError("the observations give this: send one or the other", name)
    if (felt := sent.get("current_sensitivity")) and parameters.motion.sensitivity_volatility:
        counts = [one.model_copy(update={"sensitivity": one.sensitivity or felt}) for one in counts]
    record = stated_record(counts, parameters)
    opening, *later = record.counts
    if later and opening.t == 0:  # Its price was charged before the season.
        record = record._replace(counts=[opening._replace(price=None), *later])
    reading = Reading(parameters, record, sent.get("method"))
    latest = reading.record.counts[-1]
    shown = reading.state(math.ceil(latest.t / (parameters.review_every or math.inf) - SAME))
    told = {finding.place for finding in reading.findings}
    untold = [doubt for doubt in reading.doubts if doubt.place not in told]
    warnings = told_by_t(reading, reading.findings + untold)
    # The observations may be only the last few, so the rest of the state is the caller's to give.
    state = State(shown.t, shown.s, shown.g, shown.current_price, group=shown.group)
    return state, warnings + _contradictions(parameters, sent, shown)


def _contradictions(parameters: Parameters, sent: Sent, shown: State[float]) -> list[Notice]:
    """Only a warning, since a count's price may be an average and not the one on the shelf."""
    if not (parameters.rules and shown.changes_made):
        return []
    changes = sent.get("changes_made")
    wrong = {
        "changes_made": changes is not None and changes < shown.changes_made,
        "held_for": (sent.get("held_for") or 0) > shown.held_for,
    }
    return [
        Notice(
            code="state_contradicts_counts",
            detail=f"The observations show more price changes, or a later one, than {name} says. "
            "It was believed, so this price may break a rule.",
        )
        for name in parameters.rules.needs
        if wrong.get(name)
    ]
