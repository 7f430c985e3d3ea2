"""From questions to answers, many at a time. Answers are plain dicts, for speed."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

import numpy as np

from sellthrough import InputError, Notice, Parameters, Policy
from sellthrough.fields import Array, Mask
from sellthrough.parameters.ladder import snapped
from sellthrough.parameters.rules import SAME
from sellthrough.policies.quotes import BINDINGS, Alternatives, Outlooks
from sellthrough.state import State
from sellthrough_service.pricing.answers import Price
from sellthrough_service.pricing.questions import Question

Answer = dict[str, Any]

LARGE_MOVE = Notice(
    code="large_move",
    detail="The price moves by two rungs or more at once. Before you change it, check the latest "
    "counts for returns, a delivery or closed days that were not reported.",
)
# On a ladder as fine as this, nearly every move is of several rungs.
_SMALL_MOVE = 0.05


def answer(policy: Policy, questions: Sequence[Question]) -> list[Answer | InputError]:
    """A `Price` for each question, or why there is none."""
    state = State.stacked([question.state for question in questions], policy.parameters)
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
            "outlook": None,
            "members": None,
            "warnings": [*shared, *(notice.model_dump() for notice in own)] if own else shared,
        }
        for price, value, marginal_value, g, sells_out, sales, binding, own in zip(
            quotes.price.tolist(),
            quotes.value.tolist(),
            quotes.marginal_value.tolist(),
            state.g.tolist(),
            quotes.sells_out.tolist(),
            quotes.expected_sales.tolist(),
            quotes.binding.tolist(),
            [question.warnings for question in questions],
            strict=True,
        )
    ]
    if quotes.outlook:
        opening = [one.initial_stock or policy.parameters.initial_stock for one in questions]
        left = (state.s - quotes.expected_sales) / np.array(opening, dtype=float)
        _add_outlooks(answers, policy.parameters, left, quotes.outlook)
    if state.group and (members := policy.parameters.members):
        for one, stocks, prospect in zip(
            answers, state.group.stocks, quotes.prospects, strict=False
        ):
            each = _records(
                expected_sales=prospect.sales.tolist(),
                expected_leftover=(stocks - prospect.sales).tolist(),
            )
            one["members"] = dict(zip(members.names, each, strict=True))
    doubts = quotes.warnings + _untried(policy.parameters, quotes.price)
    if policy.parameters.rules:
        is_counted = np.array([question.is_counted for question in questions])
        doubts.append(
            (LARGE_MOVE, is_counted & _skips_a_rung(policy.parameters, state, quotes.price))
        )
    for notice, concerned in doubts:
        warning = notice.model_dump()
        for index in np.flatnonzero(concerned).tolist():
            answers[index]["warnings"] = [*answers[index]["warnings"], warning]
    results: list[Answer | InputError] = list(answers)
    usable = policy.selling(state) & np.isfinite(quotes.price + quotes.value)
    for index in (~usable).nonzero()[0].tolist():
        if state.s[index] == 0 or state.t[index] == policy.parameters.horizon:
            results[index] = _closed(questions[index])
        else:  # JSON would carry this as a null with status 200.
            results[index] = InputError("has no finite price: check the units of s, g and the set")
    return results


def _skips_a_rung(parameters: Parameters, state: State, price: Array) -> Mask:
    rungs = parameters.rungs()
    current = snapped(state.current_price, rungs)
    low, high = np.minimum(current, price), np.maximum(current, price)
    skips = ((rungs > low[:, None]) & (rungs < high[:, None])).any(axis=1)
    return np.asarray(skips & (high - low > _SMALL_MOVE * current) & (state.t > 0))


def _untried(parameters: Parameters, price: Array) -> list[tuple[Notice, Mask]]:
    if not (seen := parameters.prices_seen):
        return []
    detail = (
        f"Demand was fitted on prices from {seen.min:.6g} to {seen.max:.6g}. This one is outside "
        "them, so its sales are a guess from the curve's shape."
    )
    outside = (price < seen.min * (1 - SAME)) | (price > seen.max * (1 + SAME))
    return [(Notice(code="outside_prices_seen", detail=detail), outside)]


def _closed(question: Question) -> Answer:
    parameters, state = question.parameters, question.state
    cost = State.stacked([state], parameters).disposal_cost(parameters)
    missed = parameters.target if state.s >= parameters.allowance else None
    marginal_value = 0.0 - cost.item() - (missed.penalty if missed else 0)
    return dict.fromkeys(Price.model_fields) | {
        "status": "ended" if state.s else "sold_out",
        "value": parameters.closing_value(np.array(state.s), cost).item(),
        "marginal_value": marginal_value if state.s else None,
        "g": state.g,
        "warnings": [notice.model_dump() for notice in question.warnings],
    }


def _add_outlooks(
    answers: list[Answer], parameters: Parameters, left: Array, outlook: Outlooks
) -> None:
    """`left` is the share of the opening stock that is expected to be left."""
    targets = _records(
        probability=_nullable(outlook.target_probability),
        expected_penalty=outlook.target_penalty.tolist(),
        cost=outlook.target_cost.tolist(),
    )
    outlooks = _records(
        period_sales=outlook.period_sales.tolist(),
        sell_through=_nullable((1 - left).clip(0)),
        leftover_probability=_nullable(outlook.leftover_probability),
        hold=_alternatives(outlook.hold),
        higher=_alternatives(outlook.higher),
        lower=_alternatives(outlook.lower),
        target=targets if parameters.target else [None] * len(answers),
    )
    for one, review, found in zip(answers, _nullable(outlook.next_review), outlooks, strict=True):
        one["next_review"], one["outlook"] = review, found


def _alternatives(given: Alternatives) -> list[Answer | None]:
    return [
        {"price": price, "value": value, "breaks": BINDINGS[breaks]} if isfinite(price) else None
        for price, value, breaks in zip(*(column.tolist() for column in given), strict=True)
    ]


def _records(**columns: Sequence[object]) -> list[Answer]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _nullable(column: Array) -> list[float | None]:
    return [number if isfinite(number) else None for number in column.tolist()]
