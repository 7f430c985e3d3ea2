"""From the latest count to where the product is expected to stand when it is priced."""

import numpy as np

from sellthrough import InputError
from sellthrough.parameters.members import whole_parts
from sellthrough.parameters.span import Span
from sellthrough.state import State
from sellthrough.state.needs import needs
from sellthrough_service.decisions.ledger import Ledger
from sellthrough_service.decisions.models import ProductState
from sellthrough_service.errors import ConflictError

# Only a count can say that the stock is gone, so a forecast leaves at least this share of it.
_LEAST_LEFT = 0.01


def carry_forward(ledger: Ledger, state: ProductState, t: float) -> State[float]:
    parameters, conditions = ledger.parameters, ledger.case.conditions
    now = State.broadcast(
        **dict(state), **conditions._asdict(), t=t, s=ledger.reading.stock
    ).single()
    now = now._replace(group=ledger.reading.group)
    if now.s == 0 or t == parameters.horizon:
        return now
    _require_price(ledger, state.current_price, t)
    for name in needs(parameters):
        if t > 0 and name in conditions._fields and getattr(conditions, name) is None:
            raise InputError("this set's price depends on it after the start: send it", name)
    counted = min(max(ledger.counted_t, 0), t)
    if state.current_price is None:
        # Nothing says what has sold since. On plan, the price then is still the price now.
        now = now._replace(t=counted)
    elif t > counted:
        span = parameters.season().span(counted, t)
        later = _run_down(ledger, now, span)
        revenue = now.revenue + now.current_price * (now.s - later.s)
        now = later._replace(g=float(span.closing_level(np.array(now.g))), revenue=revenue)
    if parameters.wealth and parameters.wealth + now.revenue <= parameters.disposal_cost * now.s:
        detail = "the stock would cost more to dispose of than wealth and revenue can pay"
        raise ConflictError(f"{detail}: check the latest count, and the set's wealth", "at")
    return now


def _require_price(ledger: Ledger, price: float | None, t: float) -> None:
    if not (rules := ledger.parameters.rules):
        return
    if price == 0 or (price is None and ledger.counts[-1].price == 0):
        detail = "the last price counted is 0: withdraw that count, and post it with its price"
        raise ConflictError(detail, "at")
    if price is None and rules.needs and ledger.parameters.review_at(t) > 0:
        detail = "by now the set's rules need the price being charged: post a count with it"
        raise ConflictError(detail, "at")


def _run_down(ledger: Ledger, state: State[float], span: Span) -> State[float]:
    """Pricing an old count as today's stock would mark down what has already been sold."""
    parameters = ledger.parameters
    felt = state.current_price * (ledger.sensitivity or 1)
    rate = min(float(parameters.curve.rate(np.array(felt))), 1e100)
    sold = float(span.mean_level(np.array(state.g))) * rate * float(span.exposure)
    if (group := state.group) and parameters.members:
        each = np.minimum(sold * parameters.members.weights * group.factor, group.stocks)
        each *= min(max(state.s - 1, 0) / max(each.sum(), 1e-100), 1)
        stocks = (group.stocks - whole_parts(each)).clip(0)
        return state._replace(s=float(stocks.sum()), group=group._replace(stocks=stocks))
    if parameters.whole_units:
        return state._replace(s=max(state.s - round(sold), min(state.s, 1)))
    return state._replace(s=max(state.s - sold, _LEAST_LEFT * state.s))
