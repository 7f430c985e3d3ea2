"""From a price request to what a policy is asked."""

import math
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from sellthrough import InputError, Notice, Observation, Parameters, estimate
from sellthrough.policies import PolicyName
from sellthrough.state import UNKNOWN, State
from sellthrough.state.needs import OPTIONAL, require_needs, unused
from sellthrough.state.prices import Change, remembered
from sellthrough_service.pricing.requests import PriceRequest

_optional = attrgetter(*OPTIONAL)
_NONE_SENT = (None,) * len(OPTIONAL)


class Question(NamedTuple):
    """One product's state, and the policy that is to price it."""

    parameters: Parameters
    policy: PolicyName
    state: State[float]
    warnings: Sequence[Notice] = ()


def pose(parameters: Parameters, request: PriceRequest, policy: PolicyName = "optimal") -> Question:
    """`policy` is for a request that names none."""
    warnings: Sequence[Notice] = ()
    if request.observations is None:
        state = _stated(parameters, request)
    else:
        state, warnings = _observed(parameters, request, request.observations)
    if (values := _optional(request)) != _NONE_SENT:
        sent = {name: float(v) for name, v in zip(OPTIONAL, values, strict=True) if v is not None}
        state = state._replace(**sent)
        warnings = [*warnings, *unused(parameters, list(sent))]
    if state.s > 0 and state.t < parameters.horizon:
        require_needs(parameters, state)
    return Question(parameters, request.policy or policy, state, warnings)


def _stated(parameters: Parameters, request: PriceRequest) -> State[float]:
    if request.t is None or request.s is None:
        raise InputError("send t and s, or observations", "t" if request.t is None else "s")
    if request.method is not None:
        raise InputError("has no use without observations", "method")
    if request.t > parameters.horizon:
        raise InputError(f"is after the horizon: send from 0 to {parameters.horizon:g}", "t")
    return State(request.t, request.s, 1.0 if request.g is None else request.g)


def _observed(
    parameters: Parameters, request: PriceRequest, counts: list[Observation]
) -> tuple[State[float], list[Notice]]:
    for name in ("t", "s", "g"):
        if getattr(request, name) is not None:
            raise InputError("the observations give this: send one or the other", name)
    if (felt := request.current_sensitivity) and parameters.motion.sensitivity_volatility:
        counts = [one.model_copy(update={"sensitivity": one.sensitivity or felt}) for one in counts]
    level = estimate(parameters, counts, method=request.method)
    counts = sorted(counts, key=lambda count: count.t)
    latest = counts[-1]
    state = State(latest.t, latest.s, level.g, UNKNOWN if latest.price is None else latest.price)
    return state, level.warnings + _contradictions(parameters, request, counts)


def _contradictions(
    parameters: Parameters, request: PriceRequest, counts: Sequence[Observation]
) -> list[Notice]:
    """Only a warning, since a count's price may be an average and not the one on the shelf."""
    if not (parameters.rules and parameters.review_every):
        return []
    changes = [Change(parameters.review_at(a.t), b.price or 0) for a, b in pairwise(counts)]
    if counts[0].t and counts[0].price:  # The price at t = 0 was charged before the season.
        changes.insert(0, Change(0, counts[0].price))
    shown = remembered(changes, math.ceil(counts[-1].t / parameters.review_every))
    wrong = {
        "changes_made": request.changes_made is not None
        and request.changes_made < shown.changes_made,
        "held_for": shown.changes_made and (request.held_for or 0) > shown.held_for,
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
