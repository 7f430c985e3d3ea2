"""From price requests to answers, many at a time. Answers are plain dicts, for speed."""

from collections.abc import Sequence
from math import isfinite
from typing import Any, Literal, NamedTuple

import numpy as np

from sellthrough import InputError, Notice, Parameters, Policy, estimate
from sellthrough.fields import Result
from sellthrough.policies.policy import BINDINGS, Binding
from sellthrough.policies.state import State
from sellthrough_service.requests import PriceRequest

Answer = dict[str, Any]


class Price(Result):
    """The price to charge, and why."""

    status: Literal["selling", "sold_out", "ended"]
    price: float | None
    """In the set's currency. Null unless selling."""
    value: float
    """Expected profit still to come, in currency. `deterministic` takes demand to be certain."""
    marginal_value: float | None
    """What one more unit of stock would add to `value`. Null when sold out."""
    g: float
    """The demand level used."""
    next_review: float | None
    """When to ask again. Null where the price may change at any time."""
    regime: Literal["sell_out", "overstock"] | None
    """`sell_out` if scarce stock holds the price up; `overstock` if some is best left unsold."""
    expected_sales: float | None
    """Units that would sell by the horizon if this price and demand level held."""
    binding: Binding | None
    """The limit that the price is held at."""
    warnings: list[Notice]


class Position(NamedTuple):
    """Where one request's product stands."""

    t: float
    s: float
    g: float
    warnings: Sequence[Notice]


def locate(parameters: Parameters, request: PriceRequest) -> Position:
    t, s, g = request.t, request.s, request.g
    if request.observations is not None:
        for name in ("t", "s", "g"):
            if getattr(request, name) is not None:
                raise InputError("the observations give this: send one or the other", name)
        level = estimate(parameters, request.observations, method=request.method)
        latest = max(request.observations, key=lambda count: count.t)
        return Position(latest.t, latest.s, level.g, level.warnings)
    if t is None or s is None:
        raise InputError("send t and s, or observations", "t" if t is None else "s")
    if request.method is not None:
        raise InputError("has no use without observations", "method")
    if t > parameters.horizon:
        raise InputError(f"is after the horizon: send from 0 to {parameters.horizon:g}", "t")
    return Position(t, s, 1.0 if g is None else g, ())


def answer(policy: Policy, positions: Sequence[Position]) -> list[Answer | InputError]:
    """A `Price` for each position, or why there is none."""
    *columns, doubts = zip(*positions, strict=True)
    state = State(*np.array(columns))
    quotes = policy.quote(state)
    shared = [notice.model_dump() for notice in policy.warnings]
    answers: list[Answer] = [
        {
            "status": "selling",
            "price": price,
            "value": value,
            "marginal_value": marginal_value,
            "g": g,
            "next_review": None,
            "regime": "sell_out" if sells_out else "overstock",
            "expected_sales": sales,
            "binding": BINDINGS[binding],
            "warnings": [*shared, *(notice.model_dump() for notice in own)] if own else shared,
        }
        for price, value, marginal_value, g, sells_out, sales, binding, own in zip(
            quotes.price.tolist(),
            quotes.value.tolist(),
            quotes.marginal_value.tolist(),
            columns[2],
            quotes.sells_out.tolist(),
            quotes.expected_sales.tolist(),
            quotes.binding.tolist(),
            doubts,
            strict=True,
        )
    ]
    for notice, concerned in quotes.warnings:
        warning = notice.model_dump()
        for index in np.flatnonzero(concerned).tolist():
            answers[index]["warnings"] = [*answers[index]["warnings"], warning]
    horizon = policy.parameters.horizon
    results: list[Answer | InputError] = list(answers)
    for index, position in enumerate(positions):
        if position.s == 0 or position.t == horizon:
            results[index] = _closed(policy.parameters, position)
        elif not isfinite(answers[index]["price"] + answers[index]["value"]):
            # JSON would carry this as a null with status 200.
            results[index] = InputError("has no finite price: check the units of s, g and the set")
    return results


def _closed(parameters: Parameters, position: Position) -> Answer:
    return dict.fromkeys(Price.model_fields) | {
        "status": "ended" if position.s else "sold_out",
        "value": float(parameters.closing_value(np.array(position.s))),
        "marginal_value": 0.0 - parameters.disposal_cost if position.s else None,
        "g": position.g,
        "warnings": [notice.model_dump() for notice in position.warnings],
    }
