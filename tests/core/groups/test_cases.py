"""The four groups of the manual, against a prototype's figures and a plain NumPy shop."""

import numpy as np
import pytest

from sellthrough import Observation, Scenario, estimate, simulate, solve
from sellthrough.state import State
from sellthrough.state.reading import Reading
from sellthrough.state.record import stated_record
from tests.core.groups.cases import CASES, SIZES, World, group, sized
from tests.core.groups.plain import PlainShop
from tests.core.policies.reviews.shops import CLEARANCE
from tests.core.sets import solved


class ServedShop:
    """Priced from its counts, as `/price` does it."""

    def __init__(self, parameters, stocks):
        self.set, self.stocks = parameters, np.array(list(stocks.values()), float)
        self.policy = solve(parameters)
        self.counts = [Observation(t=0, stocks=stocks)]

    def price(self, week, current):
        state = Reading(self.set, stated_record(self.counts, self.set)).state(week)
        state = state._replace(current_price=current or np.nan)
        return self.policy.decide(State.stacked([state], self.set)).item()

    def learn(self, price, sold):
        self.stocks = self.stocks - sold
        stocks = dict(zip(self.set.members.shares, self.stocks.tolist(), strict=True))
        self.counts.append(Observation(t=len(self.counts), stocks=stocks, price=float(price)))


def takings(kind, case, seed):
    world, shop = World(case.parameters, seed), kind(case.parameters, case.stocks)
    price, total = case.current_price, 0
    for week in range(int(case.parameters.horizon)):
        if shop.stocks.any():
            price = shop.price(week, price)
            sold = world.sold(week, price, shop.stocks)
            shop.learn(price, sold)
            total += price * sold.sum()
    return total


@pytest.mark.parametrize("name", CASES)
def test_first_prices_and_values(name):
    parameters, stocks, current, first, (profit, error) = CASES[name]
    policy = solve(parameters)
    assert policy.price(0, stocks=stocks, current_price=current) == first
    value = policy.value(0, stocks=stocks, current_price=current)
    assert value == pytest.approx(profit, abs=2 * error)


def test_the_sum_of_a_broken_run_would_be_cut_too_soon():
    parameters, stocks, *_ = CASES["broken run"]
    summed = solve(parameters.replace(members=None, whole_units=False))
    assert summed.price(0, sum(stocks.values()), g=0.7, current_price=36) == 32


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_it_earns_what_the_plain_shop_does(name):
    ours, plain = (
        sum(takings(kind, CASES[name], seed) for seed in range(25))
        for kind in (ServedShop, PlainShop)
    )
    assert ours > 0.997 * plain


def test_the_filter_agrees_with_the_plain_one():
    parameters, stocks, *_ = CASES["thin"]
    world, served, plain = (
        World(parameters, 3),
        ServedShop(parameters, stocks),
        PlainShop(parameters, stocks),
    )
    for week in range(9):
        sold = world.sold(week, 20, served.stocks)
        served.learn(20, sold)
        plain.learn(20, sold)
    assert 0 < (served.stocks == 0).sum() < 5
    expected = np.exp(plain.log_g + plain.doubt / 2) * plain.a / plain.b
    found = estimate(parameters, served.counts).members
    assert [found[name].g for name in SIZES] == pytest.approx(expected, rel=0.01)


def test_a_members_interval_covers_its_level():
    parameters, stocks, *_ = CASES["five sizes"]
    covered = []
    for seed in range(120):
        world, shop = World(parameters, seed), ServedShop(parameters, stocks)
        for week in range(5):
            shop.learn(28, world.sold(week, 28, shop.stocks))
        found = estimate(parameters, shop.counts).members
        for name, truth in zip(SIZES, world.closing_level[4] * world.own, strict=True):
            covered.append(found[name].interval[0] < truth < found[name].interval[1])
    assert 0.87 < np.mean(covered) < 0.96


@pytest.mark.parametrize(
    "changes", [{}, {"dynamics": {"drift": -0.05}}, {"seasonality": [0, 1, 3, 2, 0.5, 1]}]
)
@pytest.mark.parametrize("t", [0, 3.5, 11])
def test_one_member_is_a_product_in_whole_units(changes, t):
    demand = {"kind": "exponential", "q1": 55, "q2": 0.0625}
    alone = CLEARANCE.replace(demand=demand, initial_stock=100, whole_units=True, **changes)
    policy = solve(alone.replace(members={"shares": {"all": 1}, "spread": 0}))
    stock = round(100 - 8 * t)
    expected = solved(alone).value(t, stock, current_price=36)
    assert policy.value(t, stocks={"all": stock}, current_price=36) == pytest.approx(
        expected, 0.008
    )


def test_the_simulator_earns_the_value_and_more_than_the_sum_would():
    parameters = group(206.25, horizon=5, seasonality=[2, 1], dynamics={"drift": -0.04})
    stocks = sized(70, 12, 0, 25, 110)
    strategies = [{"policy": "optimal"}, {"policy": "rounded"}, {"estimator": "exact"}]
    result = simulate(parameters, Scenario(stocks=stocks, paths=400, strategies=strategies))
    profit = result.strategies[0].profit
    value = solve(parameters).value(0, stocks=stocks)
    assert profit.mean == pytest.approx(value, abs=3 * profit.standard_error)
    over_the_sum, over_knowing = (one.absolute_difference for one in result.comparisons)
    assert over_the_sum.mean > 2 * over_the_sum.standard_error
    assert over_knowing.mean < 0
    assert [notice.code for notice in result.warnings] == ["members_summed"]
