"""From a price request to what a policy is asked."""

import math
from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from sellthrough import InputError, Notice, Observation, Parameters
from sellthrough.parameters.rules import SAME
from sellthrough.policies import PolicyName
from sellthrough.state import State
from sellthrough.state.estimate import told_by_t
from sellthrough.state.group import Group
from sellthrough.state.needs import OPTIONAL, members_for, require_needs, unused
from sellthrough.state.reading import Reading
from sellthrough.state.record import stated_record
from sellthrough_service.pricing.requests import PriceRequest

_LIKE_A_PERCENTAGE = Notice(
    code="level_far_from_plan",
    detail="g says that demand is over ten times the forecast. It is a multiple: send 0.8 for 80%.",
)
_optional = attrgetter(*OPTIONAL)
_NONE_SENT = (None,) * len(OPTIONAL)


class Question(NamedTuple):
    """One product's state, and the policy that is to price it."""

    parameters: Parameters
    policy: PolicyName
    state: State[float]
    warnings: Sequence[Notice] = ()
    is_counted: bool = False
    """The state was read from counts, in which a slip may hide."""
    initial_stock: float | None = None
    """The product's own, in place of the set's."""


def pose(parameters: Parameters, request: PriceRequest, policy: PolicyName = "optimal") -> Question:
    """`policy` is for a request that names none."""
    warnings: Sequence[Notice] = ()
    if request.observations is None:
        state = _stated(parameters, request)
        warnings = [_LIKE_A_PERCENTAGE] if 10 < state.g <= 1000 else ()
    else:
        state, warnings = _observed(parameters, request, request.observations)
    if (values := _optional(request)) != _NONE_SENT:
        named = zip(OPTIONAL, values, strict=True)
        sent: dict[str, Any] = {name: float(value) for name, value in named if value is not None}
        state = state._replace(**sent)
        warnings = [*warnings, *unused(parameters, list(sent))]
    if not parameters.is_plain and state.s > 0 and state.t < parameters.horizon:
        require_needs(parameters, state)
    return Question(
        parameters, request.policy or policy, state, warnings, request.observations is not None
    )


def _stated(parameters: Parameters, request: PriceRequest) -> State[float]:
    if request.t is None or (request.s is None and not (request.stocks or parameters.members)):
        raise InputError("send t and s, or observations", "t" if request.t is None else "s")
    if request.method is not None:
        raise InputError("has no use without observations", "method")
    if request.t > parameters.horizon:
        raise InputError(f"is after the horizon: send from 0 to {parameters.horizon:g}", "t")
    g = 1.0 if request.g is None else request.g
    if not (members := members_for(parameters, request.stocks, request.s, "s")):
        return State(request.t, request.s or 0.0, g)
    stocks = members.stocks(request.stocks or {})
    return State(request.t, float(stocks.sum()), g, group=Group.unseen(members, stocks))


def _observed(
    parameters: Parameters, request: PriceRequest, counts: list[Observation]
) -> tuple[State[float], list[Notice]]:
    for name in ("t", "s", "stocks", "g"):
        if getattr(request, name) is not None:
            raise InputError("the observations give this: send one or the other", name)
    if (felt := request.current_sensitivity) and parameters.motion.sensitivity_volatility:
        counts = [one.model_copy(update={"sensitivity": one.sensitivity or felt}) for one in counts]
    record = stated_record(counts, parameters)
    opening, *later = record.counts
    if later and opening.t == 0:  # Its price was charged before the season.
        record = record._replace(counts=[opening._replace(price=None), *later])
    reading = Reading(parameters, record, request.method)
    latest = reading.record.counts[-1]
    shown = reading.state(math.ceil(latest.t / (parameters.review_every or math.inf) - SAME))
    told = {finding.place for finding in reading.findings}
    untold = [doubt for doubt in reading.doubts if doubt.place not in told]
    warnings = told_by_t(reading, reading.findings + untold)
    # The observations may be only the last few, so the rest of the state is the caller's to give.
    state = State(shown.t, shown.s, shown.g, shown.current_price, group=shown.group)
    return state, warnings + _contradictions(parameters, request, shown)


def _contradictions(
    parameters: Parameters, request: PriceRequest, shown: State[float]
) -> list[Notice]:
    """Only a warning, since a count's price may be an average and not the one on the shelf."""
    if not (parameters.rules and shown.changes_made):
        return []
    wrong = {
        "changes_made": request.changes_made is not None
        and request.changes_made < shown.changes_made,
        "held_for": (request.held_for or 0) > shown.held_for,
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
