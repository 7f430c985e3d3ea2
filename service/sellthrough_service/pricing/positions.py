"""From a price request to the state that a policy needs."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sellthrough import InputError, Notice, Observation, Parameters, estimate
from sellthrough.parameters.rules import SAME
from sellthrough.policies.state import HISTORY, has_history, require_history, unused_history
from sellthrough_service.pricing.requests import PriceRequest

_UNKNOWN = (None,) * len(HISTORY)


class Position(NamedTuple):
    """Where one request's product stands."""

    t: float
    s: float
    g: float
    history: tuple[float | None, ...]
    """The fields of `State` that follow these."""
    warnings: Sequence[Notice]


def locate(parameters: Parameters, request: PriceRequest) -> Position:
    t, s, g, current = request.t, request.s, request.g, request.current_price
    warnings: Sequence[Notice] = ()
    if request.observations is not None:
        for name in ("t", "s", "g"):
            if getattr(request, name) is not None:
                raise InputError("the observations give this: send one or the other", name)
        counts = request.observations
        if (felt := request.current_sensitivity) and parameters.motion.sensitivity_volatility:
            counts = [
                one.model_copy(update={"sensitivity": one.sensitivity or felt}) for one in counts
            ]
        level = estimate(parameters, counts, method=request.method)
        latest = max(request.observations, key=lambda count: count.t)
        t, s, g, warnings = latest.t, latest.s, level.g, level.warnings
        current = latest.price if current is None else current
        warnings = [*warnings, *_contradictions(parameters, request, counts)]
    elif t is None or s is None:
        raise InputError("send t and s, or observations", "t" if t is None else "s")
    elif request.method is not None:
        raise InputError("has no use without observations", "method")
    elif t > parameters.horizon:
        raise InputError(f"is after the horizon: send from 0 to {parameters.horizon:g}", "t")

    history = (
        current,
        request.changes_made,
        request.held_for,
        request.revenue,
        request.current_disposal_cost,
        request.current_sensitivity,
    )
    if has_history(parameters) and s > 0 and t < parameters.horizon:
        require_history(parameters, t, s, dict(zip(HISTORY, history, strict=True)))
    if history != _UNKNOWN:
        sent = [name for name in HISTORY if getattr(request, name) is not None]
        warnings = [*warnings, *unused_history(parameters, sent)]
    return Position(t, s, 1.0 if g is None else g, history, warnings)


def _contradictions(
    parameters: Parameters, request: PriceRequest, counts: Sequence[Observation]
) -> list[Notice]:
    """Only a warning, since a count's price may be an average and not the one on the shelf."""
    if not (parameters.rules and parameters.review_every):
        return []
    ordered = sorted(counts, key=lambda count: count.t)
    # The price of the count at t = 0 was charged before the season.
    changed_at = [
        before.t
        for before, after in pairwise(ordered)
        if before.t
        and before.price
        and not math.isclose(before.price, after.price or 0, rel_tol=SAME)
    ]
    if not changed_at:
        return []
    held = math.ceil((ordered[-1].t - changed_at[-1]) / parameters.review_every - SAME)
    wrong = {
        "changes_made": request.changes_made is not None and request.changes_made < len(changed_at),
        "held_for": (request.held_for or 0) > held,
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
