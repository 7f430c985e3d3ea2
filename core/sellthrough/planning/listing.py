"""From the styles' values to a list for a planner."""

from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from sellthrough.errors import Notice
from sellthrough.planning.doubts import HOLDING, notice
from sellthrough.planning.limits import Limited, markdown_spend, sell_through
from sellthrough.planning.reasons import Words
from sellthrough.planning.results import Clearing, PlanItem, PlanTotals
from sellthrough.planning.valuing import Valued
from sellthrough.policies.quotes import BINDINGS

# Shares of a style's stock: much is left over, and it is as good as cleared.
_MUCH_LEFT = 0.25
_CLEARED = 0.05
_FEWEST_UNITS = 2
# A warning on more of the rows than this is about the range.
_MOST_ROWS = 0.8
_FEWEST_ROWS = 5
# With these doubts, the best price may itself rest on the slip.
_UNPRICED = {"doubtful_price", "doubtful_list_price", "price_unconfirmed", "no_sales_yet"}


def listed(valued: Sequence[Valued], words: Words) -> tuple[list[PlanItem], list[Notice]]:
    """The items in their order, and the warnings that are too common to put on each."""
    counts = Counter(code for one in valued for code in one.case.doubts)
    most = max(_MOST_ROWS * len(valued), _FEWEST_ROWS)
    common = {code: count for code, count in counts.items() if count > most}
    items = [item_of(one, words, common.keys()) for one in valued]
    items.sort(key=lambda item: (item.price == item.current_price, -item.gain, item.series))
    warnings = [
        Notice(code=code, detail=f"For each of {count:,} styles: {notice(code).detail}")
        for code, count in common.items()
    ]
    return items, warnings


def item_of(valued: Valued, words: Words, untold: Collection[str] = ()) -> PlanItem:
    case, (_, values, breaks, prospect) = valued
    price, prices = valued.price, prospect.prices.tolist()
    kept_value, left_if_kept = valued.steady(case.current_price)
    left = case.stock - valued.sales
    item = PlanItem(
        series=case.series,
        category=case.category,
        list_price=case.list_price,
        current_price=case.current_price,
        price=price,
        percent_off=round(100 * (1 - price / case.list_price), 1) + 0.0,
        **case.label(price, words.unit)._asdict(),
        margin=None if case.cost is None else 1 - case.cost / price,
        stock=case.stock,
        cover=_cover(valued),
        value=valued.value,
        gain=_gain(valued.value, kept_value),
        cost_of_waiting=max(
            values[prices.index(price)] - values[prices.index(case.current_price)], 0
        ),
        markdown_spend=valued.spend,
        expected_leftover=max(left, 0),
        path=prospect.path.tolist(),
        clearing=_clearing(valued) if left > max(_MUCH_LEFT * case.stock, _FEWEST_UNITS) else None,
        binding=BINDINGS[breaks[values[: len(breaks)].argmax()]],
        held_back=case.is_held_back,
        reason="",
        warnings=[_warning(code, valued, words) for code in case.doubts if code not in untold],
    )
    horizon = case.parameters.horizon
    reason = words.reason(item, horizon, left_if_kept, is_lowest=price == min(prices))
    return item.model_copy(update={"reason": reason})


def totals_of(items: Sequence[PlanItem], limited: Limited, sold: float) -> PlanTotals:
    sums = ("value", "gain", "stock", "expected_leftover")
    return PlanTotals(
        changes=sum(item.price != item.current_price for item in items),
        sell_through=sell_through(limited.valued, sold),
        markdown_spend=markdown_spend(limited.valued),
        limit_met=limited.is_met,
        cost_of_limit=limited.cost,
        **{name: sum(getattr(item, name) for item in items) for name in sums},
    )


def _gain(value: float, kept: float) -> float:
    """What is within the programme's own error is none."""
    return 0.0 if -1e-3 * abs(kept) < value - kept < 1e-9 * abs(kept) else value - kept


def _cover(valued: Valued) -> float | None:
    case = valued.case
    rate = float(case.parameters.curve.rate(case.current_price))
    rate *= float(np.mean((case.parameters.seasonality or (1,))[:7]))
    return case.stock / rate if rate > 1e-9 * case.stock else None


def _clearing(valued: Valued) -> Clearing | None:
    """At the highest lower price that clears it, or else at the lowest."""
    lower = [one for one in valued.foresight.prospect.prices.tolist() if one < valued.price]
    for price in lower:
        value, left = valued.steady(price)
        if price == lower[-1] or left <= _CLEARED * valued.case.stock:
            cost = valued.value - value
            is_worth_saying = cost > 0 and left < valued.case.stock - valued.sales - 1
            return (
                Clearing(price=price, expected_leftover=left, cost=cost)
                if is_worth_saying
                else None
            )
    return None


def _warning(code: str, valued: Valued, words: Words) -> Notice:
    found, best = notice(code), valued.foresight.price
    if code not in HOLDING or best == valued.price or code in _UNPRICED:
        return found
    return Notice(code=code, detail=f"{found.detail} If all is well, charge {words.money(best)}.")
