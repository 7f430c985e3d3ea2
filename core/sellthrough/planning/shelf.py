"""A style's own ladder, and the prices that its rows show to have stood on the shelf."""

import math
from collections.abc import Sequence
from decimal import ROUND_FLOOR, ROUND_HALF_UP
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sellthrough.currencies import decimals_of, to_coins
from sellthrough.fields import Array
from sellthrough.history.facts import COUPONS
from sellthrough.parameters.ladder import rungs_of
from sellthrough.parameters.rules import Rules
from sellthrough.planning.brief import Brief, PercentOff, RangeRules
from sellthrough.planning.styles import Style
from sellthrough.state.labels import Charge
from sellthrough.state.reports import near

# An average this close under a new price needs no warning.
_FEW_COUPONS = 0.03
# From here up, a unit of currency is under a per cent of the price.
_DEAR = 100
# A range has few different prices, so their ladders are worth keeping.
_PRICE_POINTS = 1024


class Standing(NamedTuple):
    charges: list[Charge]
    """Each price that stood on the shelf, at times counted from now. The last is today's."""
    is_clear: bool


def decimals_for(styles: Sequence[Style], brief: Brief) -> int:
    """The currency's, or else those that the prices given have."""
    if brief.currency:
        return decimals_of(brief.currency)
    ladder = brief.rules.ladder
    given = list(ladder.endings or ()) if isinstance(ladder, PercentOff) else rungs_of(ladder)
    for style in styles:
        latest = [price for price in style.rows.price[-1:].tolist() if _looks_set(price)]
        given += [style.list_price, style.stated_price or 0, *latest]
    prices = np.array(given)
    fits = {n: np.isclose(prices, prices.round(n), 1e-9, 0).all() for n in (0, 2, 3)}
    if fits[0] and all(style.list_price >= _DEAR for style in styles):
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
    rules: RangeRules,
    rungs: tuple[float, ...],
    current: float,
    floor: float,
    reviews: int,
    decimals: int,
) -> Rules:
    """Today's price is a rung too, so that being off the ladder forces no markdown."""
    if rungs and isinstance(rules.ladder, PercentOff):
        rules = _allowing(rules, 10**-decimals / rungs[-1])
    others = [rung for rung in rungs if rung >= floor and not near(current, rung)]
    ladder = _within_reach(np.array([current, *others]), rules)
    if current < floor <= max(ladder):
        ladder.remove(current)
    frozen = [review for review in rules.frozen or () if review < reviews]
    return Rules.model_validate(dict(rules) | {"ladder": ladder, "frozen": frozen or None})


def standing(style: Style, list_price: float, rungs: Sequence[float], decimals: int) -> Standing:
    """A row's price may be an average, which is no change."""
    known = [list_price, *rungs]
    prices = style.rows.price.tolist()
    charges: list[Charge] = []
    shelf, is_clear = None, True
    for place, (t, price) in enumerate(zip(style.rows.t.tolist(), prices, strict=True)):
        if not (is_clear and price == shelf):
            others = prices[max(place - 1, 0) : place] + prices[place + 1 : place + 2]
            shelf, is_clear = _meant(price, shelf, known, others, decimals)
            _note(charges, t, shelf)
    if style.stated_price or not charges:
        _note(charges, 0, style.stated_price or list_price)
    return Standing(charges, is_clear or bool(style.stated_price))


def _note(charges: list[Charge], t: float, price: float) -> None:
    if charges and near(price, charges[-1].price or 0):
        t = charges.pop().t
    charges.append(Charge(t, price))


def _meant(
    price: float, before: float | None, known: list[float], others: list[float], decimals: int
) -> tuple[float, bool]:
    coins = round(price, decimals) or price
    recurs = any(math.isclose(price, other, rel_tol=1e-4) for other in others)
    nearest = min(known, key=lambda one: abs(one - price))
    if near(price, nearest):
        # 34.95 may be the shop's own way to write 30% off.
        return (coins if recurs and _looks_set(price) else nearest), True
    if recurs:
        return coins, True
    above = [one for one in (*known, before or 0) if 1 - COUPONS < price / (one or math.inf) < 1.01]
    if above and not (_looks_set(price) and before and coins < 0.9 * before):
        meant = min(above)
        return meant, before in (None, meant) or near(price, meant, _FEW_COUPONS)
    if _looks_set(price):
        return coins, True
    # Most likely the price was cut within the period. If not, no change is listed for it.
    return max((one for one in known if one < price), default=coins), False


def _looks_set(price: float) -> bool:
    """Whether it ends as the prices on shelves do."""
    cents = round(price * 100)
    return math.isclose(price * 100, cents, abs_tol=1e-6) and cents % 10 in (0, 5, 9)


def _allowing(rules: RangeRules, coin: float) -> RangeRules:
    """A step of 20% includes the coin by which 20% off 49.99 is rounded down."""
    steps = {
        "min_step": rules.min_step and max(rules.min_step - coin, 0),
        "max_step": rules.max_step and min(rules.max_step + coin, 100),
    }
    return rules.model_copy(update=steps)


def _within_reach(prices: Array, rules: Rules) -> list[float]:
    """The first price, and those to which the rules allow some way from it."""
    allowed = np.ones((len(prices), len(prices)), bool)
    for broken in rules.broken_by(prices[:, None], prices).values():
        allowed &= ~broken
    reached = prices == prices[0]
    while (wider := reached | allowed[reached].any(axis=0)).sum() > reached.sum():
        reached = wider
    return list(prices[reached].tolist())
