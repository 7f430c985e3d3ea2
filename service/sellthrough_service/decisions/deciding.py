"""Making a decision. The same case always gives the same one, which is how the log is checked."""

from dataclasses import replace
from datetime import datetime
from importlib.metadata import version
from typing import NamedTuple

import numpy as np

from sellthrough import Notice
from sellthrough.currencies import to_coins
from sellthrough.parameters.rules import SAME
from sellthrough.policies.groups.thin import ALONE, as_group
from sellthrough.state.group import Group
from sellthrough.state.needs import unused
from sellthrough_service.counts.models import lowest_price
from sellthrough_service.decisions.carrying import carry_forward
from sellthrough_service.decisions.ledger import Case, Ledger
from sellthrough_service.decisions.models import Decision, DecisionInputs, ProductState
from sellthrough_service.pricing.answering import Answer
from sellthrough_service.pricing.questions import Question
from sellthrough_service.products.money import chargeable
from sellthrough_service.products.times import local

VERSION = version("sellthrough")
# A count is stale after this share of a review period or, with no reviews, of the horizon.
_STALE_PERIOD = 0.5
_STALE_HORIZON = 0.05
_COARSE = 0.02
_OF_A_MOVE = ("large_move", "off_ladder", "no_allowed_move")
_DOUBTS = {
    "held_back": "The price is kept while a report is in doubt: see the other warnings. If a count "
    "is wrong, withdraw it and post the right one. If it is right, post it again as confirmed.",
    "stale_count": "The latest count is old, so the stock and price since then are a guess: post "
    "a new count.",
    "later_counts": "There are counts dated after this decision's time. They were not used.",
    "advice_unconfirmed": "An earlier decision advised another price, and no count says whether it "
    "was charged. This one starts from the last price counted: if that has changed, post a count.",
    "coarse_rounding": "Rounding to the currency moved the price by over 2%: check that the set "
    "is in this currency.",
}


class Draft(NamedTuple):
    """A case, ready to be priced."""

    ledger: Ledger
    t: float
    state: ProductState
    question: Question
    earlier_warnings: list[Notice]


def draft(case: Case) -> Draft:
    ledger = Ledger(case)
    horizon = ledger.parameters.horizon
    t = max(ledger.calendar.t(case.at), 0)
    t = horizon if t > horizon * (1 - SAME) else t
    state = ledger.state(t)
    before_latest_count = [one for one in case.advice if one.at < ledger.counts[-1].at]
    news, earlier = ledger.warnings(after=before_latest_count[-1] if before_latest_count else None)
    sent = [name for name, value in case.conditions._asdict().items() if value is not None]
    question = Question(
        ledger.parameters,
        case.terms.policy,
        carry_forward(ledger, state, t),
        news + unused(ledger.parameters, sent),
        is_counted=True,
        initial_stock=ledger.initial_stock,
    )
    if alone := as_group(ledger.parameters, case.terms.policy):
        group = Group.unseen(ALONE, np.array([question.state.s]))
        question = replace(question, parameters=alone, state=question.state._replace(group=group))
    return Draft(ledger, t, state, question, earlier)


def choose(draft: Draft, found: Answer, id: str, now: datetime) -> Decision:
    """The price to give, from the policy's answer."""
    ledger, case, terms = draft.ledger, draft.ledger.case, draft.ledger.case.terms
    if not ledger.parameters.members:
        found = found | {"members": None}
    chosen = _while_selling(draft, found) if found["status"] == "selling" else found
    later = _notices(later_counts=len(ledger.counts) < len(case.counts))
    lowest = lowest_price(ledger.counts, ledger.posted, case.at, terms.zone)
    inputs = DecisionInputs(
        terms=terms,
        parameters_revision=case.parameters_revision,
        product_version=case.product_version,
        advice=case.advice,
        state=draft.state,
        t=draft.question.state.t,
        s=draft.question.state.s,
        **case.conditions._asdict(),
        service_version=VERSION,
    )
    return Decision.model_validate(
        {"stands": False}
        | chosen
        | (ledger.label(chosen["price"])._asdict() if chosen["price"] else {})
        | {
            "id": id,
            "product": case.product,
            "at": local(case.at, terms.zone),
            "decided_at": now,
            "currency": terms.currency,
            "lowest_price_30_days": lowest and to_coins(lowest, ledger.decimals),
            "warnings": [*later, *chosen["warnings"]],
            "earlier_warnings": draft.earlier_warnings,
            "inputs": inputs,
        }
    )


def _while_selling(draft: Draft, found: Answer) -> Answer:
    ledger, case, current = draft.ledger, draft.ledger.case, draft.state.current_price
    held_back = bool(ledger.reading.doubts)
    stands = not held_back and _stands(ledger, draft.t, current)
    if current and (held_back or stands):
        found = _holding(found, current)
        price = exact = current
    else:
        exact = found["price"]
        price = chargeable(exact, ledger.parameters, ledger.decimals)
    reported_at = max([ledger.counts[-1].at, *(price.at for price in ledger.posted)])
    unconfirmed = {one.price for one in case.advice if one.at >= reported_at and not one.held_back}
    own = _notices(
        held_back=held_back,
        stale_count=_is_stale(ledger),
        advice_unconfirmed=bool(unconfirmed - {None, current, price}),
        coarse_rounding=abs(price - exact) > _COARSE * exact,
    )
    return found | {
        "price": price,
        "stands": stands,
        "held_back": held_back,
        "next_review": _next_review(ledger, draft.t),
        "warnings": [*own, *found["warnings"]],
    }


def _stands(ledger: Ledger, t: float, price: float | None) -> bool:
    """Whether the shop has set a new price since this review, or has followed its advice."""
    parameters = ledger.parameters
    low, high = parameters.limits
    if not (parameters.review_every and price and low <= price <= high):
        return False
    review = parameters.review_at(t)
    return ledger.reading.shelf.set_in == review or any(
        one.price == price
        and not one.held_back
        and one.at < ledger.counts[-1].at
        and ledger.counted_t > 0
        and parameters.review_at(ledger.calendar.t(one.at)) == review
        for one in ledger.case.advice
    )


def _holding(found: Answer, price: float) -> Answer:
    if found["price"] == price:
        return found
    # The other figures, and the warnings of a move, are those of a price that is not to be charged.
    hold = found["outlook"] and found["outlook"]["hold"]
    unknown = dict.fromkeys(("marginal_value", "expected_sales", "binding", "outlook", "members"))
    warnings = [one for one in found["warnings"] if one["code"] not in _OF_A_MOVE]
    return found | unknown | {"value": hold and hold["value"], "warnings": warnings}


def _is_stale(ledger: Ledger) -> bool:
    every, horizon = ledger.parameters.review_every, ledger.parameters.horizon
    age = ledger.calendar.t(ledger.case.at) - ledger.counted_t
    return age > (_STALE_PERIOD * every if every else _STALE_HORIZON * horizon)


def _next_review(ledger: Ledger, t: float) -> datetime | None:
    later = ledger.parameters.review_times()[ledger.parameters.review_at(t) + 1 : -1]
    if not len(later):
        return None
    return local(ledger.calendar.time(float(later[0])), ledger.case.terms.zone)


def _notices(**raised: bool) -> list[Notice]:
    return [Notice(code=code, detail=_DOUBTS[code]) for code, holds in raised.items() if holds]
