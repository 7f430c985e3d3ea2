"""The reasons that come with a price."""

import math

import numpy as np
import pytest
from scipy.stats import poisson

from sellthrough import InputError, Scenario, Strategy, simulate, solve
from sellthrough.policies.quotes import BINDINGS
from sellthrough.state.needs import checked_state
from tests.core.policies.reviews.shops import CLEARANCE, with_rules

FREE = with_rules(CLEARANCE, markdown_only=False)
TARGET = {"share": 0.98, "penalty": 30}


def quote(shop, t, s, g=1, policy="optimal", **history):
    return solve(shop, policy).quote(checked_state(shop, t=t, s=s, g=g, **history)[0])


def codes(quotes):
    return [notice.code for notice, _ in quotes.warnings]


def test_the_last_period_is_a_poisson_sum():
    shop = CLEARANCE.replace(whole_units=True, volatility=0, sales_noise=0, initial_uncertainty=0)
    quotes = quote(shop, 11, 5, 0.07, current_price=36)
    outlook = quotes.outlook

    def sales(price, stock=5):
        return poisson.sf(range(stock), 0.07 * 550 * math.exp(-price / 16)).sum()

    assert quotes.price == max(shop.rungs()[1:], key=lambda price: price * sales(price)) == 32
    assert [quotes.expected_sales, outlook.period_sales] == pytest.approx([sales(32)] * 2, rel=2e-3)
    assert quotes.marginal_value == pytest.approx(32 * (sales(32, 6) - sales(32)), rel=1e-2)
    left = poisson.cdf(4, 0.07 * 550 * math.exp(-2))
    assert outlook.leftover_probability == pytest.approx(left, abs=0.01)
    for other, price in [(outlook.hold, 36), (outlook.higher, 36), (outlook.lower, 28)]:
        assert (other.price, other.value) == (price, pytest.approx(price * sales(price), rel=2e-3))
    assert np.isnan(outlook.next_review)


def test_a_target_has_the_cost_and_chance_that_a_simulation_finds():
    aimed = with_rules(CLEARANCE, target_sell_through=TARGET)
    policy = solve(aimed)
    quotes = policy.quote(checked_state(aimed, t=0, s=1000, g=1)[0])
    scenario = Scenario(strategies=[Strategy()], paths=10_000)
    # The same policy and paths, but with no penalty to pay; and with one that counts the misses.
    plain, unpaid = (
        simulate(CLEARANCE, scenario, solved=solved).strategies[0]
        for solved in ({}, {"optimal": policy})
    )
    missed = [
        simulate(counted, scenario, solved={"optimal": policy}).strategies[0].profit.mean
        for counted in (
            with_rules(CLEARANCE, target_sell_through={"share": share, "penalty": 1})
            for share in (0.98, 0.98 - 1e-7)
        )
    ]
    outlook = quotes.outlook
    assert outlook.target_cost == pytest.approx(plain.profit.mean - unpaid.profit.mean, rel=0.15)
    assert outlook.target_probability == pytest.approx(1 - np.diff(missed) / 1e-4, abs=0.01)
    assert quotes.expected_sales == pytest.approx(1000 * unpaid.sell_through.mean, rel=2e-3)


@pytest.mark.parametrize(
    ("rules", "s", "binding", "price"),
    [
        ({}, 700, None, 32),
        ({}, 20, "ladder", 40),
        ({"markdown_only": True}, 100, "markdown_only", 32),
        ({"max_changes": 1}, 2000, "max_changes", 32),
        ({"min_hold": 3}, 2000, "min_hold", 32),
        ({"frozen": [3]}, 2000, "frozen", 32),
        ({"max_step": 0.15}, 2000, "max_step", 28),
        ({"min_step": 0.5}, 100, "min_step", 32),
        ({"change_cost": 1e5}, 2000, "change_cost", 32),
        ({"target_sell_through": TARGET}, 4000, "target_sell_through", 12),
    ],
)
def test_the_rule_that_binds(rules, s, binding, price):
    quotes = quote(with_rules(FREE, **rules), 3, s, current_price=32, changes_made=1, held_for=2)
    assert (BINDINGS[quotes.binding[0]], quotes.price[0]) == (binding, price)


def test_a_limit_that_cuts_the_ladder_binds():
    quotes = quote(FREE.replace(min_price=22), 3, 5000)
    assert (BINDINGS[quotes.binding[0]], quotes.price[0]) == ("min_price", 24)


def test_a_limit_that_outranks_a_rule_binds():
    quotes = quote(CLEARANCE.replace(min_price=11), 3, 500, current_price=10)
    assert (BINDINGS[quotes.binding[0]], quotes.price[0]) == ("min_price", 12)


def test_a_forbidden_neighbour_names_its_rule():
    higher = quote(CLEARANCE, 3, 100, current_price=32).outlook.higher
    assert (higher.price[0], BINDINGS[higher.breaks[0]]) == (36, "markdown_only")


@pytest.mark.parametrize("policy", ["optimal", "deterministic", "rounded"])
@pytest.mark.parametrize(
    ("limits", "current", "price", "warnings"),
    [
        ({}, 37.5, 36, ["off_ladder"]),
        ({}, 10, 10, ["off_ladder", "no_allowed_move"]),
        ({"min_price": 15}, 10, 16, ["off_ladder", "no_allowed_move"]),
        ({"max_price": 35}, 40, 32, ["off_ladder"]),
    ],
)
def test_a_price_off_the_ladder(policy, limits, current, price, warnings):
    quotes = quote(CLEARANCE.replace(**limits), 3, 50, policy=policy, current_price=current)
    assert (quotes.price[0], codes(quotes)) == (price, warnings)
    assert quotes.value == pytest.approx(50 * price, rel=1e-3)


def test_what_the_rules_need_is_never_assumed():
    policy = solve(with_rules(CLEARANCE, max_changes=2))
    assert policy.price(0, 10) == 40
    with pytest.raises(InputError, match="changes_made"):
        policy.price(1, 10, current_price=40)
    with pytest.raises(InputError, match="current_price: is 0"):
        policy.price(1, 10, current_price=0, changes_made=0)


@pytest.mark.parametrize("policy", ["optimal", "deterministic", "rounded"])
@pytest.mark.parametrize(
    "shop",
    [
        CLEARANCE,
        with_rules(CLEARANCE, change_cost=50, target_sell_through=TARGET),
        CLEARANCE.replace(rules=None),
        CLEARANCE.replace(whole_units=True, seasonality=[1, 0, 2, 0]),
    ],
)
def test_extreme_states_have_finite_answers(shop, policy):
    shop = shop.replace(review_every=3)
    t, s, g = np.meshgrid([0, 4, 12 - 1e-12], [1e-12, 100, 1e12], [0, 1e-9, 1, 1e15])
    quotes = quote(shop, t, s, g, policy, current_price=40)
    figures = quotes.price, quotes.value, quotes.marginal_value, quotes.outlook.period_sales
    assert np.isfinite(figures).all()
    assert (quotes.price >= 12).all()
    assert (quotes.value <= quotes.price.max() * s.ravel() * 1.01).all()
    assert "no_demand" in codes(quotes)


def test_a_set_that_would_not_fit_is_refused_with_the_limit():
    large = with_rules(FREE, ladder={"min": 1, "max": 50, "step": 0.5}, max_changes=9, min_hold=9)
    with pytest.raises(InputError, match="the limit is 150 MB"):
        solve(large.replace(review_every=0.1))


def test_a_set_that_would_take_too_long_is_refused_with_the_limit():
    with pytest.raises(InputError, match="operations to solve, and the limit is"):
        solve(CLEARANCE.replace(rules=None, whole_units=True, horizon=400))
