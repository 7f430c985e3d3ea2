"""What holds for any set of rules."""

import numpy as np
import pytest

from sellthrough import Scenario, Strategy, Table, simulate, solve
from tests.core.policies.reviews.shops import CLEARANCE, is_allowed, random_shop, with_rules


def some_rules(seed):
    parameters, rules = random_shop(seed)
    return with_rules(parameters, **dict(list(rules.items())[: 1 + seed % 8]))


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 7])
@pytest.mark.parametrize("name", ["optimal", "deterministic", "rounded"])
def test_no_price_breaks_a_rule(seed, name):
    parameters = some_rules(seed)
    rules, random, count = parameters.rules, np.random.default_rng(seed), 120
    times = parameters.review_times()
    review = random.integers(0, len(times) - 1, count)
    t = times[review] + np.diff(times)[review] * random.choice([0, 0, 0.5], count)
    s = np.ceil(parameters.initial_stock * 10 ** random.uniform(-2, 1, count))
    g = 10 ** random.uniform(-2, 2, count) * (random.random(count) > 0.05)
    current, (made, held) = random.choice(rules.ladder, count), random.integers(0, 4, (2, count))
    policy = solve(parameters, name)
    prices = policy.price(t, s, g, current_price=current, changes_made=made, held_for=held)
    assert set(prices) <= set(rules.ladder)
    assert all(map(is_allowed, [rules] * count, review, prices, current, made, held))


@pytest.mark.parametrize("seed", [12, 15])
def test_adding_a_rule_never_raises_the_value(seed):
    parameters, rules = random_shop(seed)
    stocks = np.ceil(parameters.initial_stock * np.array([0.4, 1, 2]))
    before = solve(parameters.replace(rules=None)).value(0, stocks)
    for rule in [("ladder", parameters.rules.ladder), *rules.items()]:
        parameters = with_rules(parameters, **dict([rule]))
        after = solve(parameters).value(0, stocks)
        assert (after <= before + 2e-4 * np.abs(before)).all(), rule
        before = after


@pytest.mark.parametrize("seed", range(20, 28))
def test_the_value_is_the_simulated_profit(seed):
    parameters = some_rules(seed) if seed % 4 else random_shop(seed)[0].replace(rules=None)
    policy = solve(parameters)
    scenario = Scenario(strategies=[Strategy()], paths=10_000)
    profit = simulate(parameters, scenario, solved={"optimal": policy}).strategies[0].profit
    value = policy.value(0, parameters.initial_stock)
    # With whole units the plan takes the estimate's variance to follow its expected path.
    bias = value * (6e-3 if parameters.whole_units else 2e-4)
    assert value == pytest.approx(profit.mean, abs=3.5 * profit.standard_error + bias)


@pytest.mark.parametrize("certain", [False, True])
def test_any_price_does_as_well_as_a_ladder_where_revenue_has_several_peaks(certain):
    steps = Table(prices=(10, 19, 20, 29, 30, 40), rates=(200, 150, 90, 80, 40, 35))
    shop = with_rules(CLEARANCE, ladder={"min": 10, "max": 40, "step": 1}, markdown_only=False)
    shop, s = shop.replace(demand=steps, horizon=4), np.linspace(50, 1000, 200)
    if certain:
        shop = shop.replace(volatility=0, sales_noise=0, initial_uncertainty=0)
    free, ladder = (solve(shop.replace(rules=rules)).value(1, s) for rules in (None, shop.rules))
    assert (free >= ladder * (0.995 if certain else 0.9995)).all()


def test_a_moment_after_a_review_is_like_the_review():
    policy, s = solve(CLEARANCE), np.linspace(100, 1500, 15)
    at, after = (policy.value(t, s, 0.9, current_price=36) for t in (3, 3 + 1e-6))
    assert after == pytest.approx(at, rel=2e-4)


def test_frequent_reviews_of_any_price_approach_the_continuous_price():
    continuous = CLEARANCE.replace(
        rules=None, review_every=None, sales_noise=0, initial_uncertainty=0
    )
    reviewed, s = solve(continuous.replace(review_every=0.5)), [500, 1000, 2400, 4000]
    assert reviewed.price(0, s) == pytest.approx(solve(continuous).price(0, s), rel=5e-3)
    assert reviewed.value(0, s) == pytest.approx(solve(continuous).value(0, s), rel=2e-3)


def test_units_change_nothing_but_the_units():
    pounds = with_rules(CLEARANCE, change_cost=100)
    ladder = [100 * price for price in CLEARANCE.rules.ladder]
    pence = with_rules(CLEARANCE, ladder=ladder, change_cost=10_000).replace(
        demand={"kind": "exponential", "q1": 550, "q2": 0.000625}
    )
    state = {"t": 4, "s": np.linspace(50, 1500, 30), "g": 0.8}
    expected = 100 * solve(pounds).price(**state, current_price=36)
    assert (solve(pence).price(**state, current_price=3600) == expected).all()
