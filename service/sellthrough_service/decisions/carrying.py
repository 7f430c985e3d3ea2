"""From the latest count to where the product is expected to stand when it is priced."""

import numpy as np

from sellthrough import InputError
from sellthrough.parameters.span import Span
from sellthrough.state import State
from sellthrough.state.needs import needs, unused
from sellthrough_service.decisions.ledger import Ledger, ProductState
from sellthrough_service.decisions.models import Conditions
from sellthrough_service.errors import ConflictError
from sellthrough_service.pricing.questions import Question

# Only a count can say that the stock is gone, so a forecast leaves at least this share of it.
_LEAST_LEFT = 0.01


def carry_forward(
    ledger: Ledger, state: ProductState, t: float, conditions: Conditions
) -> Question:
    parameters, price = ledger.parameters, state.current_price
    stock, g, revenue = state.stock, state.g, state.revenue
    sent = [name for name, value in conditions._asdict().items() if value is not None]
    counted = min(max(ledger.times[-1], 0), t)
    if stock > 0 and t < parameters.horizon:
        _require_price(ledger, t)
        for name in needs(parameters):
            if t > 0 and name in Conditions._fields and name not in sent:
                raise InputError("this set's price depends on it after the start: send it", name)
        if price is None:
            # Nothing says what has sold since. On plan, the price then is still the price now.
            t = counted
        elif t > counted:
            span = parameters.season().span(counted, t)
            stock = _stock_left(ledger, state, price, span)
            g = float(span.closing_level(np.array(g)))
            revenue += price * (state.stock - stock)
        if parameters.wealth and parameters.wealth + revenue <= parameters.disposal_cost * stock:
            detail = "the stock would cost more to dispose of than wealth and revenue can pay"
            raise ConflictError(f"{detail}: check the latest count, and the set's wealth", "at")
    fields = dict(state) | conditions._asdict() | {"t": t, "s": stock, "g": g, "revenue": revenue}
    carried = State.broadcast(**fields).single()
    warnings = ledger.warnings() + unused(parameters, sent)
    return Question(parameters, ledger.terms.policy, carried, warnings)


def _require_price(ledger: Ledger, t: float) -> None:
    if not (rules := ledger.parameters.rules):
        return
    if ledger.price == 0:
        detail = "the last price counted is 0: withdraw that count, and post it with its price"
        raise ConflictError(detail, "at")
    if ledger.price is None and rules.needs and ledger.parameters.review_at(t) > 0:
        detail = "by now the set's rules need the price being charged: post a count with it"
        raise ConflictError(detail, "at")


def _stock_left(ledger: Ledger, state: ProductState, price: float, span: Span) -> float:
    """Pricing an old count as today's stock would mark down what has already been sold."""
    parameters, felt = ledger.parameters, price * (ledger.sensitivity or 1)
    rate = min(float(parameters.curve.rate(np.array(felt))), 1e100)
    sold = float(span.mean_level(np.array(state.g))) * rate * float(span.exposure)
    if parameters.whole_units:
        return max(state.stock - round(sold), min(state.stock, 1))
    return max(state.stock - sold, _LEAST_LEFT * state.stock)
