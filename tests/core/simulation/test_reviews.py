"""The simulated shop: noise, counts, costs, and worlds that differ from what is believed."""

import math

import numpy as np
import pytest
from scipy.stats import poisson

from sellthrough import InputError, Linear, Parameters, Scenario, Strategy, World, simulate
from sellthrough.simulation.market import SetMarket

# The price 1 sells 10 a time unit, so that profit at that price is the units sold.
PLAIN = Parameters(demand=Linear(q1=20, q2=10), horizon=4, initial_stock=10_000, review_every=1)
ONE = Strategy(policy="fixed", price=1)


def coats(elasticity=2, level=1):
    point = {"reference_price": 32, "reference_demand": 75 * level, "elasticity": elasticity}
    return {"kind": "exponential", **point}


CLEARANCE = Parameters(
    demand=coats(),
    horizon=8,
    initial_stock=700,
    volatility=0.1,
    sales_noise=0.2,
    initial_uncertainty=0.3,
    review_every=1,
    rules={"ladder": [40, 32, 24, 16], "markdown_only": True},
)


def outcome(parameters, strategy=ONE, **scenario):
    return simulate(parameters, Scenario(strategies=[strategy], **scenario)).strategies[0]


@pytest.mark.parametrize(
    ("fields", "variance"),
    [
        ({"sales_noise": 0.3}, 4 * 100 * math.expm1(0.09)),
        ({"sales_noise": 0.3, "review_every": 0.5}, 4 * 100 * math.expm1(0.09)),
        ({"sales_noise": 0.3, "review_every": 3}, 4 * 100 * math.expm1(0.09)),
        ({"sales_noise": 0.3, "seasonality": (3, 0, 1, 0), "review_every": 2}, 1000 * 0.09417),
        ({"initial_uncertainty": 0.3}, 1600 * math.expm1(0.09)),
        ({"whole_units": True}, 40),
        ({"whole_units": True, "initial_uncertainty": 0.3}, 40 + 1600 * math.expm1(0.09)),
    ],
)
def test_each_doubt_adds_its_variance_and_leaves_the_mean(fields, variance):
    profit = outcome(PLAIN.replace(**fields), paths=10_000).profit
    assert profit.mean == pytest.approx(40, abs=3 * profit.standard_error)
    assert profit.std == pytest.approx(math.sqrt(variance), rel=0.03)


@pytest.mark.parametrize("mean", [0.3, 8, 190, 210, 5000])
def test_counts_are_poisson_and_one_luck_serves_every_price(mean):
    truth = PLAIN.replace(demand=Linear(q1=2 * mean, q2=mean), whole_units=True)
    market = SetMarket(truth, 20_000, np.random.default_rng(1))
    market.advance(0, truth.season().span(0, 1))
    counts, dearer = (market.demand(np.full(20_000, price)) for price in (1, 1.1))
    values, times = np.unique(counts, return_counts=True)
    assert not (values % 1).any()
    # Kolmogorov's distance, at the 1% level.
    assert np.abs(times.cumsum() / 20_000 - poisson.cdf(values, mean)).max() < 0.0115
    assert (dearer <= counts).all()


def test_a_fixed_price_needs_no_rung_and_pays_for_no_change():
    shop = PLAIN.replace(review_every=1.5, rules={"ladder": [1.5, 0.5], "change_cost": 7})
    found = outcome(shop, paths=1)
    assert found.profit.mean == pytest.approx(40)
    assert [(band.t, band.q50) for band in found.price] == [(0, 1), (1.5, 1), (3, 1)]


@pytest.mark.parametrize(("cost", "profit"), [(0, 35), (2, 33), (6, 30)])
def test_a_change_is_paid_for_once_and_only_made_if_it_pays(cost, profit):
    # Two periods at each price sell all 30 for 35. Either price alone earns 30.
    rules = {"ladder": [1.5, 1], "markdown_only": True, "change_cost": cost}
    found = outcome(PLAIN.replace(initial_stock=30, rules=rules), Strategy(), paths=1)
    assert found.profit.mean == pytest.approx(profit)


@pytest.mark.parametrize(("share", "short"), [(0.3, 0), (0.4, 0), (0.9, 50)])
def test_each_unit_short_of_the_target_is_penalised(share, short):
    rules = {"ladder": [1], "target_sell_through": {"share": share, "penalty": 0.3}}
    found = outcome(PLAIN.replace(initial_stock=100, disposal_cost=0.1, rules=rules), paths=1)
    assert found.profit.mean == pytest.approx(40 - 0.1 * 60 - 0.3 * short)
    assert found.sell_through.mean == pytest.approx(0.4)


def test_the_reviews_set_the_steps_and_the_size_limit():
    result = simulate(PLAIN, Scenario(strategies=[ONE], paths=1, steps=50))
    assert (result.steps, [notice.code for notice in result.warnings]) == (4, ["steps_unused"])
    with pytest.raises(InputError, match="250,000 paths or fewer"):
        outcome(PLAIN.replace(review_every=0.01), paths=250_001)


@pytest.mark.parametrize(
    "wrong",
    [
        {"demand": coats(elasticity=3.5)},
        {"demand": coats(level=0.5)},
        {"volatility": 0.4},
        {"sales_noise": 0, "initial_uncertainty": 0, "whole_units": True},
    ],
)
def test_a_world_changes_the_customers_and_not_the_belief(wrong):
    truth, world = CLEARANCE.replace(**wrong), World(**wrong)
    fixed = Strategy(policy="fixed", price=24)
    assert outcome(CLEARANCE, fixed, paths=50, world=world) == outcome(truth, fixed, paths=50)
    misled = outcome(CLEARANCE, Strategy(), paths=2000, world=world)
    assert misled.price[0] == outcome(CLEARANCE, Strategy(), paths=1).price[0]
    # Both meet the same customers, so the one that knows the truth earns more.
    assert misled.profit.mean < outcome(truth, Strategy(), paths=2000).profit.mean


def test_a_world_that_the_set_cannot_have_is_refused_at_its_field():
    with pytest.raises(InputError, match="review_every") as refusal:
        outcome(PLAIN.replace(review_every=None), world=World(whole_units=True))
    assert refusal.value.path == ("world", "whole_units")


def test_the_filter_earns_more_than_believing_every_count():
    strategies = [Strategy(policy="rounded", estimator=name) for name in (None, "last_interval")]
    noisy = CLEARANCE.replace(sales_noise=0.45)
    result = simulate(noisy, Scenario(strategies=strategies, paths=2000))
    gain = result.comparisons[0].absolute_difference
    assert result.strategies[0].estimator == "filter"
    assert gain.mean > 5 * gain.standard_error
