"""Risk, drift and mean reversion with reviews and rules."""

import math
from functools import cache

import numpy as np
import pytest
from scipy.stats import poisson

from sellthrough import Scenario, Strategy, simulate, solve
from tests.core.policies.reviews.shops import CLEARANCE, with_rules

SHOP = with_rules(CLEARANCE.replace(review_every=2, disposal_cost=3), ladder=[40, 34, 28, 22, 16])
EXPONENTIAL = {"utility": "exponential", "aversion": 3e-4}
POWER = {"utility": "power", "aversion": 4, "wealth": 6000}
CASES = {
    "exponential": with_rules(SHOP, max_changes=2, change_cost=100).replace(risk=EXPONENTIAL),
    "power": with_rules(SHOP, min_hold=2).replace(risk=POWER, dynamics={"drift": 0.03}),
    "power, any price": SHOP.replace(risk=POWER, rules=None, review_every=4),
    "drift": SHOP.replace(dynamics={"drift": -0.08}, seasonality=[1, 2, 0.5]),
    "mean reversion": SHOP.replace(dynamics={"mean_reversion": 0.3, "drift": -0.05}),
    "mean reversion, any price": SHOP.replace(
        dynamics={"mean_reversion": 0.3}, rules=None, review_every=4
    ),
}
HISTORY = {"current_price": 40, "changes_made": 0, "held_for": 2, "revenue": 3000}


@pytest.mark.parametrize(
    "fields",
    [
        {"risk": EXPONENTIAL | {"aversion": 1e-14}},
        {"risk": POWER | {"aversion": 1e-9}},
        {"dynamics": {"drift": 1e-9, "mean_reversion": 1e-9}},
    ],
)
def test_each_tends_to_the_plain_programme(fields):
    state = np.meshgrid([0, 2, 5], [300, 1000, 1800], [0.6, 1.3])
    slight, plain = (
        solve(shop).value(*state, **HISTORY) for shop in (SHOP.replace(**fields), SHOP)
    )
    assert slight == pytest.approx(plain, rel=2e-4)


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * ("any price" in name)) for name in CASES]
)
def test_the_simulation_earns_the_value_and_beats_the_plain_policy(name):
    shop, scenario = CASES[name], Scenario(strategies=[Strategy()], paths=20_000)
    policy = solve(shop)
    own, plain = (
        simulate(shop, scenario, solved={"optimal": used}).strategies[0]
        for used in (policy, solve(shop.replace(risk=None, dynamics=None)))
    )
    error = own.profit.standard_error * (8 if shop.risk else 3.5)
    assert own.certainty_equivalent == pytest.approx(policy.value(0, 1000), abs=error)
    assert own.certainty_equivalent > plain.certainty_equivalent
    at, after = (policy.value(t, [400, 900], **HISTORY) for t in (4, 4 + 1e-6))
    assert after == pytest.approx(at, rel=5e-4)


def test_exponential_utility_against_the_whole_tree():
    shop = SHOP.replace(
        demand={"kind": "exponential", "q1": 5, "q2": 0.0625},
        initial_stock=8,
        whole_units=True,
        risk={"utility": "exponential", "aversion": 0.05},
        **dict.fromkeys(["volatility", "sales_noise", "initial_uncertainty"], 0),
    )

    @cache
    def disutility(review, stock, highest):
        if review == 6:
            return math.exp(0.05 * 3 * stock)
        options = []
        for price in shop.rungs()[shop.rungs() <= highest]:
            mean = 10 * math.exp(-price / 16)
            chances = [*poisson.pmf(range(stock), mean), poisson.sf(stock - 1, mean)]
            later = [
                math.exp(-0.05 * price * n) * disutility(review + 1, stock - n, price)
                for n in range(stock + 1)
            ]
            options.append(np.dot(chances, later))
        return min(options)

    assert solve(shop).value(0, 8) == pytest.approx(
        -math.log(disutility(0, 8, 40)) / 0.05, rel=1e-5
    )
