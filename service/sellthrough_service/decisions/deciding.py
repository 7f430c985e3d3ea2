"""Making a decision. The same case always gives the same one, which is how the log is checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from typing import NamedTuple

from sellthrough import Notice, Parameters
from sellthrough.parameters.rules import SAME
from sellthrough_service.counts.models import Count, lowest_price
from sellthrough_service.decisions.carrying import carry_forward
from sellthrough_service.decisions.ledger import Ledger, ProductState
from sellthrough_service.decisions.models import Advice, Conditions, Decision, DecisionInputs
from sellthrough_service.errors import ConflictError
from sellthrough_service.pricing.answering import Answer
from sellthrough_service.pricing.questions import Question
from sellthrough_service.products.money import chargeable, rounded
from sellthrough_service.products.terms import Terms
from sellthrough_service.products.times import local

_VERSION = version("sellthrough")
# A count is stale after this share of a review period or, with no reviews, of the horizon.
_STALE_PERIOD, _STALE_HORIZON = 0.5, 0.05
_COARSE = 0.02
_DOUBTS = {
    "stale_count": "The latest count is old, so the stock and price since then are a guess: post "
    "a new count.",
    "later_counts": "There are counts dated after this decision's time. They were not used.",
    "advice_unconfirmed": "An earlier decision advised another price, and no count says whether it "
    "was charged. This one starts from the last price counted: if that has changed, post a count.",
    "coarse_rounding": "Rounding to the currency moved the price by over 2%: check that the set "
    "is in this currency.",
}


@dataclass(frozen=True)
class Case:
    """All that a decision depends on."""

    product: str
    product_version: int
    terms: Terms
    parameters: Parameters
    parameters_revision: str
    counts: Sequence[Count]
    """In order of time."""
    advice: list[Advice]
    at: datetime
    conditions: Conditions


class Draft(NamedTuple):
    """A case, ready to be priced."""

    case: Case
    ledger: Ledger
    t: float
    state: ProductState
    question: Question


def draft(case: Case) -> Draft:
    parameters = case.terms.fit(case.parameters)
    counts = [count for count in case.counts if count.at <= case.at]
    if not counts:
        raise ConflictError("the product has no stock count at or before this time: post one", "at")
    ledger = Ledger(case.terms, parameters, counts, case.conditions.current_sensitivity)
    t = max(ledger.calendar.t(case.at), 0)
    t = parameters.horizon if t > parameters.horizon * (1 - SAME) else t
    state = ledger.state(t)
    return Draft(case, ledger, t, state, carry_forward(ledger, state, t, case.conditions))


def choose(draft: Draft, found: Answer, id: str, now: datetime) -> Decision:
    """The price to give, from the policy's answer."""
    case, ledger, t, state, question = draft
    terms, parameters, counts = case.terms, ledger.parameters, ledger.counts
    doubts = {"later_counts": len(counts) < len(case.counts)}
    stands, next_review = False, None
    if found["status"] == "selling":
        if stands := _stands(ledger, t, case.advice):
            found = _holding(found, state.current_price)
        exact = found["price"]
        found["price"] = chargeable(exact, parameters, terms.currency)
        unconfirmed = {one.price for one in case.advice if one.at >= counts[-1].at}
        doubts |= {
            "stale_count": _is_stale(ledger, ledger.calendar.t(case.at)),
            "advice_unconfirmed": bool(unconfirmed - {None, state.current_price, found["price"]}),
            "coarse_rounding": abs(found["price"] - exact) > _COARSE * exact,
        }
        next_review = _next_review(ledger, t)
    own = [Notice(code=code, detail=_DOUBTS[code]) for code, holds in doubts.items() if holds]
    lowest = lowest_price(counts, case.at, terms.zone)
    inputs = DecisionInputs(
        terms=terms,
        parameters_revision=case.parameters_revision,
        product_version=case.product_version,
        advice=case.advice,
        state=state,
        t=question.state.t,
        s=question.state.s,
        **case.conditions._asdict(),
        service_version=_VERSION,
    )
    return Decision.model_validate(
        found
        | {
            "id": id,
            "product": case.product,
            "at": local(case.at, terms.zone),
            "decided_at": now,
            "currency": terms.currency,
            "stands": stands,
            "next_review": next_review,
            "lowest_price_30_days": lowest and rounded(lowest, terms.currency),
            "warnings": [*own, *found["warnings"]],
            "inputs": inputs,
        }
    )


def _stands(ledger: Ledger, t: float, advice: Sequence[Advice]) -> bool:
    """Whether the counts show a new price since this review, or that its advice was followed."""
    low, high = ledger.parameters.limits
    if not (ledger.parameters.review_every and ledger.price and low <= ledger.price <= high):
        return False
    review = ledger.parameters.review_at(t)
    return ledger.set_in == review or any(
        one.price == ledger.price
        and one.at < ledger.counts[-1].at
        and ledger.times[-1] > 0
        and ledger.parameters.review_at(ledger.calendar.t(one.at)) == review
        for one in advice
    )


def _holding(found: Answer, price: float | None) -> Answer:
    if found["price"] == price:
        return found
    # The other figures are those of a price that is not to be charged.
    hold = found["outlook"]["hold"]
    unknown = dict.fromkeys(("marginal_value", "expected_sales", "binding", "outlook"))
    return found | unknown | {"price": price, "value": hold and hold["value"]}


def _is_stale(ledger: Ledger, t: float) -> bool:
    every, horizon = ledger.parameters.review_every, ledger.parameters.horizon
    return t - ledger.times[-1] > (_STALE_PERIOD * every if every else _STALE_HORIZON * horizon)


def _next_review(ledger: Ledger, t: float) -> datetime | None:
    later = ledger.parameters.review_times()[ledger.parameters.review_at(t) + 1 : -1]
    return local(ledger.calendar.time(float(later[0])), ledger.terms.zone) if len(later) else None
