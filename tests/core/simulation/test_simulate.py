import math

import pytest
from pydantic import ValidationError

from sellthrough import InputError, Linear, Scenario, Strategy, World, simulate
from tests.core.sets import PAPER, SETS, solved

HALF = Strategy(policy="fixed", price=0.5)


@pytest.mark.parametrize("name", SETS)
def test_the_mean_profit_is_the_value(name):
    parameters = SETS[name]
    scenario = Scenario(strategies=[Strategy(estimator="exact")], paths=10_000, steps=120)
    profit = simulate(parameters, scenario).strategies[0].profit
    value = solved(parameters).value(0, parameters.initial_stock)
    assert profit.mean == pytest.approx(value, abs=3 * profit.standard_error)


def test_with_certain_demand_every_path_earns_the_closed_forms_value():
    certain = PAPER.replace(volatility=0, initial_stock=0.8)
    for outcome in simulate(certain, Scenario(paths=3)).strategies:
        assert (outcome.profit.q05, outcome.profit.q95) == pytest.approx((0.56, 0.56))
        assert outcome.sell_through.mean == pytest.approx(1)


@pytest.mark.parametrize("steps", [1, 7])
def test_sales_come_from_the_integral_of_the_level(steps):
    ample = PAPER.replace(initial_stock=10, disposal_cost=0)
    scenario = Scenario(strategies=[HALF], paths=40_000, steps=steps)
    profit = simulate(ample, scenario).strategies[0].profit
    # The variance of ∫G over [0, 1].
    variance = 2 * (math.expm1(0.01) - 0.01) / 0.01**2 - 1
    assert profit.mean == pytest.approx(0.5, abs=3 * profit.standard_error)
    assert profit.std == pytest.approx(0.5 * math.sqrt(variance), rel=0.012)


def test_stock_stops_at_zero_inside_a_step():
    scenario = Scenario(strategies=[HALF], paths=100, steps=2)
    (outcome,) = simulate(PAPER.replace(initial_stock=0.2), scenario).strategies
    assert (outcome.profit.mean, outcome.profit.std) == pytest.approx((0.1, 0))
    assert [band.q05 for band in outcome.stock] == [0.2, 0, 0]
    assert [band.t for band in outcome.price] == [0]


def test_the_seed_decides_the_result():
    first, again, other = (simulate(PAPER, Scenario(paths=50, seed=seed)) for seed in (4, 4, 5))
    assert first == again
    assert first.strategies[0].profit.mean != other.strategies[0].profit.mean


def test_strategies_see_the_same_paths_whatever_their_company():
    def run(*strategies):
        # More than one block of paths.
        return simulate(PAPER, Scenario(strategies=strategies, paths=10_050, steps=5))

    together = run(Strategy(), HALF, Strategy())
    assert together.strategies[1] == run(HALF).strategies[0]
    twin = together.comparisons[1]
    assert (twin.absolute_difference.mean, twin.absolute_difference.std, twin.win_rate) == (0, 0, 0)
    assert sum(together.comparisons[0].histogram.counts) == 10_050


def test_the_estimator_learns_a_world_that_the_strategy_does_not_believe():
    world = World(demand=Linear(q1=3, q2=2), volatility=0)
    scenario = Scenario(
        strategies=[Strategy(policy="deterministic")], paths=1, steps=4, world=world
    )
    (outcome,) = simulate(PAPER, scenario).strategies
    # Half the stock goes in the first quarter, which shows that g is 2.
    assert [band.q50 for band in outcome.price] == pytest.approx([0.5] + [1.5 - 0.5 / 1.5] * 3)


def test_profit_near_zero_is_warned_of():
    warnings = simulate(PAPER.replace(initial_stock=2), Scenario(paths=50, steps=5)).warnings
    assert [notice.code for notice in warnings] == ["profit_near_zero"]


@pytest.mark.parametrize(
    ("changes", "scenario", "path"),
    [
        ({"initial_stock": None}, {}, ("parameters", "initial_stock")),
        ({}, {"world": World(volatility=4)}, ("world", "volatility")),
        ({"min_price": 0.6}, {"strategies": [HALF]}, ("strategies", 0, "price")),
        (
            {"min_price": 0.6},
            {"strategies": [Strategy(), Strategy(policy="asymptotic")]},
            ("strategies", 1, "policy"),
        ),
    ],
)
def test_an_impossible_run_is_refused_at_its_field(changes, scenario, path):
    with pytest.raises(InputError) as refusal:
        simulate(PAPER.replace(**changes), Scenario(**scenario))
    assert refusal.value.path == path


def test_the_size_limit_says_how_many_paths_fit():
    with pytest.raises(ValidationError, match="100,000 paths or fewer"):
        Scenario(paths=100_001, steps=1000)
