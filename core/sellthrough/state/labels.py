"""The earlier prices that a label may have to show beside a reduced one."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sellthrough.state.reports import near

# Thirty days, or the least whole number of months that covers them.
LOOK_BACK = {"hour": 720.0, "day": 30.0, "week": 30 / 7, "month": 2.0}


class Charge(NamedTuple):
    """A price, from its time until the next one's."""

    t: float
    price: float | None
    """None if it is unknown. 0 is a giveaway, which was no price on offer."""
    is_temporary: bool = False


class Label(NamedTuple):
    prior_price: float | None = None
    price_before_markdowns: float | None = None


def label_for(price: float, now: float, charges: Sequence[Charge], look_back: float) -> Label:
    """For a price that stands already, or else begins `now`."""
    steps: list[tuple[float, float]] = []
    for t, charged, is_temporary in [*charges, Charge(now, price)]:
        if charged and not is_temporary and not (steps and near(charged, steps[-1][1])):
            steps.append((t, charged))
    if len(steps) < 2:
        return Label()
    before = _prices_before(steps[-1][0], charges, look_back)
    is_known = charges[0].t <= steps[-1][0] - look_back * (1 - 1e-9) and None not in before
    first = len(steps) - 1
    while first and steps[first - 1][1] > steps[first][1]:
        first -= 1
    is_a_markdown = first < len(steps) - 1
    return Label(
        _lowest(before) if is_known else None,
        _lowest(_prices_before(steps[first + 1][0], charges, look_back)) if is_a_markdown else None,
    )


def _prices_before(t: float, charges: Sequence[Charge], look_back: float) -> list[float | None]:
    ends = [*(charge.t for charge in charges[1:]), math.inf]
    since = t - look_back * (1 - 1e-9)
    return [one.price for one, end in zip(charges, ends, strict=True) if one.t < t and end > since]


def _lowest(prices: list[float | None]) -> float | None:
    return min(filter(None, prices), default=None)
