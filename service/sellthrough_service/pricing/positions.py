"""From a price request to the state that a policy needs."""

from collections.abc import Sequence
from typing import NamedTuple

from sellthrough import InputError, Notice, Parameters, estimate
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
