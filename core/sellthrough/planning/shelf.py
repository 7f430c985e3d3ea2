"""A style's own ladder, and the prices that its rows show to have stood on the shelf."""

import math
from collections.abc import Sequence
from decimal import ROUND_FLOOR, ROUND_HALF_UP
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sellthrough.currencies import decimals_of, to_coins
from sellthrough.fields import Array
from sellthrough.parameters.rules import Rules
from sellthrough.planning.brief import Brief, PercentOff, RangeRules
from sellthrough.planning.styles import Style
from sellthrough.state.reports import near

# Takings over units fall this far short of the shelf price through coupons and staff discounts.
_COUPONS = 0.07
# From here up, a unit of currency is under a per cent of the price.
_DEAR = 100
# A range has few different prices, so their ladders are worth keeping.
_PRICE_POINTS = 1024


class Standing(NamedTuple):
    """The price on the shelf."""

    price: float
    since: float
    """Counted from now."""
    changes: int
    is_clear: bool


def decimals_for(styles: Sequence[Style], brief: Brief) -> int:
    """The currency's, or else those that the list prices have."""
    if brief.currency:
        return decimals_of(brief.currency)
    prices = np.array([style.list_price for style in styles])
    fits = {n: np.isclose(prices, prices.round(n), 1e-9, 0).all() for n in (0, 2, 3)}
    if fits[0] and (prices >= _DEAR).all():
        return 0
    return 3 if fits[3] and not fits[2] else 2


@lru_cache(maxsize=_PRICE_POINTS)
def own_rungs(rules: RangeRules, list_price: float, decimals: int) -> tuple[float, ...]:
    """Discounts are rounded down, so that none is smaller than advertised."""
    rounding = ROUND_FLOOR if isinstance(rules.ladder, PercentOff) else ROUND_HALF_UP
    coins = {to_coins(rung, decimals, rounding) for rung in rules.rungs(list_price)}
    return tuple(sorted(coins - {0}, reverse=True))


@lru_cache(maxsize=_PRICE_POINTS)
def own_rules(
    rules: RangeRules, rungs: tuple[float, ...], current: float, floor: float, reviews: int
) -> Rules:
    """Today's price is a rung too, so that being off the ladder forces no markdown."""
    others = [rung for rung in rungs if rung >= floor and not near(current, rung)]
    ladder = _within_reach(np.array([current, *others]), rules)
    if current < floor <= max(ladder):
        ladder.remove(current)
    frozen = [review for review in rules.frozen or () if review < reviews]
    return Rules.model_validate(dict(rules) | {"ladder": ladder, "frozen": frozen or None})


def standing(style: Style, list_price: float, rungs: Sequence[float], decimals: int) -> Standing:
    """A row's price may be an average, which is no change."""
    known = [list_price, *rungs]
    prices, times = style.prices.tolist(), style.times.tolist()
    found: Standing | None = None
    for place, price in enumerate(prices):
        if found and found.is_clear and price == found.price:
            continue
        others = prices[max(place - 1, 0) : place] + prices[place + 1 : place + 2]
        shelf, is_clear = _meant(price, found.price if found else None, known, others, decimals)
        found = _then(found, shelf, times[place])._replace(is_clear=is_clear)
    if style.stated_price:
        return _then(found, style.stated_price, 0)._replace(is_clear=True)
    return found or Standing(list_price, 0, 0, is_clear=True)


def _then(before: Standing | None, price: float, t: float) -> Standing:
    if before and near(price, before.price):
        return before._replace(price=price)
    return Standing(price, t, before.changes + 1 if before else 0, is_clear=True)


def _meant(
    price: float, before: float | None, known: list[float], others: list[float], decimals: int
) -> tuple[float, bool]:
    coins = round(price, decimals) or price
    is_exact = math.isclose(price, coins, rel_tol=1e-6)
    recurs = any(math.isclose(price, other, rel_tol=1e-4) for other in others)
    nearest = min(known, key=lambda one: abs(one - price))
    if near(price, nearest):
        # 34.95 may be the shop's own way to write 30% off.
        return (coins if recurs and is_exact and _looks_set(coins) else nearest), True
    if recurs:
        return coins, True
    above = [
        one for one in (*known, before or 0) if 1 - _COUPONS < price / (one or math.inf) < 1.01
    ]
    if above and not (is_exact and _looks_set(coins) and before and coins < 0.9 * before):
        return min(above), True
    if is_exact and _looks_set(coins):
        return coins, True
    # Most likely the price was cut within the period. If not, no change is listed for it.
    return max((one for one in known if one < price), default=coins), False


def _looks_set(price: float) -> bool:
    return round(price * 100) % 10 in (0, 5, 9)


def _within_reach(prices: Array, rules: Rules) -> list[float]:
    """The first price, and those to which the rules allow some way from it."""
    allowed = np.ones((len(prices), len(prices)), bool)
    for broken in rules.broken_by(prices[:, None], prices).values():
        allowed &= ~broken
    reached = prices == prices[0]
    while (wider := reached | allowed[reached].any(axis=0)).sum() > reached.sum():
        reached = wider
    return list(prices[reached].tolist())
