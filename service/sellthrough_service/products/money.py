"""Prices that a till can charge."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP

from sellthrough import InputError, Parameters
from sellthrough.currencies import ALSO_IN_HUNDREDTHS, decimals_of, to_coins
from sellthrough.parameters.ladder import Discounts, rungs_of
from sellthrough.parameters.rules import SAME


def decimals_for(parameters: Parameters, currency: str) -> int:
    """The currency's, unless a ladder names hundredths that it may also have."""
    ladder = parameters.rules and parameters.rules.ladder
    if currency in ALSO_IN_HUNDREDTHS and ladder and not isinstance(ladder, Discounts):
        return 2 if any(abs(rung - round(rung)) > SAME * rung for rung in rungs_of(ladder)) else 0
    return decimals_of(currency)


def chargeable(price: float, parameters: Parameters, decimals: int) -> float:
    """The nearest price in the currency that is within the limits. Only 0 is rounded to 0."""
    low, high = _limits(parameters, decimals)
    least = 10.0**-decimals if price > 0 else 0.0
    return min(max(to_coins(min(price, 1e18), decimals), low, least), high)


def in_currency(parameters: Parameters, currency: str) -> Parameters:
    """The set with rungs that can be charged, so that its rules are solved on the real prices."""
    decimals = decimals_for(parameters, currency)
    low, high = _limits(parameters, decimals)
    if low > high or high == 0:
        raise InputError(f"no price in {currency} is within the set's limits", "currency")
    if not (rules := parameters.rules):
        return parameters
    rungs = rungs_of(rules.ladder)
    # Down, so that no discount is smaller than advertised.
    goes_down = isinstance(rules.ladder, Discounts)
    coins = [to_coins(r, decimals, ROUND_FLOOR if goes_down else ROUND_HALF_UP) for r in rungs]
    for rung, coin in zip(rungs, coins, strict=True):
        if coin == 0 or not (goes_down or math.isclose(rung, coin, rel_tol=SAME)):
            detail = f"the ladder has {rung:.12g}, which cannot be charged in {currency}"
            raise InputError(detail, "currency")
    if coins == rungs:
        return parameters
    return parameters.replace(rules=dict(rules) | {"ladder": tuple(coins)})


def _limits(parameters: Parameters, decimals: int) -> tuple[float, float]:
    low, high = parameters.limits
    return to_coins(low, decimals, ROUND_CEILING), to_coins(min(high, 1e18), decimals, ROUND_FLOOR)
