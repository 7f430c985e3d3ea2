"""What the served prices earn, by a plain programme on a much finer grid than the solver's."""

import math

import numpy as np
import pytest

from sellthrough import solve
from tests.core.policies.reviews.shops import CLEARANCE, with_rules

SHORT = CLEARANCE.replace(horizon=5, initial_stock=450)
QUIET = SHORT.replace(volatility=0.02, sales_noise=0, initial_uncertainty=0)
SHOPS = {
    "two rungs": with_rules(SHORT, ladder=[45, 15]),
    "uneven": with_rules(SHORT, ladder=[400, 90, 35, 34.5, 34, 20, 1, 0.01]),
    "dense": with_rules(SHORT, ladder={"min": 20, "max": 44, "step": 2}),
    "almost certain": QUIET,
    "very uncertain": SHORT.replace(volatility=0.5, sales_noise=0.8, initial_uncertainty=1),
    "some never sell": SHORT.replace(demand={"kind": "linear", "q1": 350, "q2": 10}),
}


def earned_and_optimum(shop, policy):
    prices, drift, variance = shop.rungs(), shop.volatility**2, shop.initial_uncertainty**2
    periods = []
    for _ in range(5):
        sd = math.sqrt(variance + drift / 3 + shop.sales_noise**2)
        periods.append((sd, (variance + drift / 2) / sd))
        variance += drift - periods[-1][1] ** 2
    xi = np.append(0, 450 * np.sinh(np.linspace(0, 9, 1500)[1:]) / 20)
    z = np.linspace(-5, 6, 67)
    chance = np.exp(-(z**2) / 2) / np.exp(-(z**2) / 2).sum()
    served, best = np.zeros((2, len(prices), len(xi)))
    for t, (sd, gain) in reversed(list(enumerate(periods))):
        luck, growth = np.exp(sd * z - sd**2 / 2), np.exp(gain * z - gain**2 / 2)
        for rung, price in enumerate(prices):
            sold = np.minimum(xi[:, None], shop.curve.rate(price) * luck)
            for value in (served, best):
                later = np.interp((xi[:, None] - sold) / growth, xi, value[rung])
                value[rung] = (price * sold + growth * later) @ chance
        best = np.maximum.accumulate(best[::-1])[::-1]
        chosen = policy.price(t, np.maximum(xi, 1e-9), current_price=prices[:, None])
        served = np.take_along_axis(served, np.searchsorted(-prices, -chosen), axis=0)
    return (np.interp([100, 450, 1200], xi, value[0]) for value in (served, best))


@pytest.mark.parametrize("name", SHOPS)
def test_the_served_policy_earns_the_optimum(name):
    earned, optimum = earned_and_optimum(SHOPS[name], solve(SHOPS[name]))
    assert (earned >= 0.9999 * optimum).all()
