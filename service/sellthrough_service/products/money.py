"""Prices that a till can charge."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP

from sellthrough import InputError, Parameters
from sellthrough.currencies import ALSO_IN_HUNDREDTHS, decimals_of, to_coins
from sellthrough.parameters.ladder import Discounts, rungs_of
from sellthrough.parameters.rules import SAME


def rounded(price: float, currency: str, rounding: str = ROUND_HALF_UP) -> float:
    return to_coins(price, decimals_of(currency), rounding)


def chargeable(price: float, parameters: Parameters, currency: str) -> float:
    """The nearest price in the currency that is within the limits. Only 0 is rounded to 0."""
    low, high = _limits(parameters, currency)
    least = 10.0 ** -decimals_of(currency) if price > 0 else 0.0
    return min(max(rounded(min(price, 1e18), currency), low, least), high)


def in_currency(parameters: Parameters, currency: str) -> Parameters:
    """The set with rungs that can be charged, so that its rules are solved on the real prices."""
    low, high = _limits(parameters, currency)
    if low > high or high == 0:
        raise InputError(f"no price in {currency} is within the set's limits", "currency")
    if not (rules := parameters.rules):
        return parameters
    rungs = rungs_of(rules.ladder)
    # Down, so that no discount is smaller than advertised.
    goes_down = isinstance(rules.ladder, Discounts) or currency in ALSO_IN_HUNDREDTHS
    coins = [rounded(r, currency, ROUND_FLOOR if goes_down else ROUND_HALF_UP) for r in rungs]
    for rung, coin in zip(rungs, coins, strict=True):
        if coin == 0 or not (goes_down or math.isclose(rung, coin, rel_tol=SAME)):
            detail = f"the ladder has {rung:.12g}, which cannot be charged in {currency}"
            raise InputError(detail, "currency")
    if coins == rungs:
        return parameters
    return parameters.replace(rules=dict(rules) | {"ladder": tuple(coins)})


def _limits(parameters: Parameters, currency: str) -> tuple[float, float]:
    low, high = parameters.limits
    return rounded(low, currency, ROUND_CEILING), rounded(min(high, 1e18), currency, ROUND_FLOOR)
