"""The deterministic policy against the paper's formulas, and against trying every price."""

import math

import numpy as np
import pytest

from sellthrough import Exponential, Linear, Parameters, solve
from tests.core.sets import FORMULAS, PAPER, SETS, random_set

T, S, G = np.meshgrid([0, 0.4, 0.99], np.geomspace(0.002, 4, 25), [0.5, 1, 1.7])
DEMAND_LEFT = (1 - T) * G


def deterministic(demand, cost):
    return solve(Parameters(demand=demand, horizon=1, disposal_cost=cost), "deterministic")


@pytest.mark.parametrize("cost", [0, 0.5, 1.5, 2])
def test_linear_demand_follows_the_papers_formulas(cost):
    q1 = 1.5
    scarce = DEMAND_LEFT * min(q1, (q1 + cost) / 2) >= S
    surplus = ((q1 + cost) / 2) ** 2 if cost < q1 else q1 * cost
    price = np.where(scarce, q1 - S / DEMAND_LEFT, max(0, q1 - cost) / 2)
    value = np.where(scarce, q1 * S - S**2 / DEMAND_LEFT, surplus * DEMAND_LEFT - cost * S)
    policy = deterministic(Linear(q1=q1, q2=1), cost)
    assert policy.price(T, S, G) == pytest.approx(price, abs=1e-12)
    assert policy.value(T, S, G) == pytest.approx(value, abs=1e-12)


@pytest.mark.parametrize("cost", [0, 0.5, 1, 1.5])
def test_exponential_demand_follows_the_papers_formulas_with_the_threshold_capped(cost):
    q1 = 1.2
    scarce = q1 * DEMAND_LEFT * min(1, math.exp(cost - 1)) >= S
    surplus = q1 * (math.exp(cost - 1) if cost < 1 else cost)
    price = np.where(scarce, np.log(q1 * DEMAND_LEFT / S), max(0, 1 - cost))
    value = np.where(scarce, S * price, surplus * DEMAND_LEFT - cost * S)
    policy = deterministic(Exponential(q1=q1, q2=1), cost)
    assert policy.price(T, S, G) == pytest.approx(price, abs=1e-12)
    assert policy.value(T, S, G) == pytest.approx(value, abs=1e-12)


def test_costly_disposal_gives_stock_away_but_never_pays_for_it():
    assert deterministic(Exponential(q1=1.2, q2=1), 1.5).price(0, 1.5) == 0


@pytest.mark.parametrize("kind", FORMULAS)
@pytest.mark.parametrize("seed", range(3))
def test_no_constant_price_earns_more(kind, seed):
    parameters = random_set(kind, "everything", seed)
    policy, season = solve(parameters, "deterministic"), np.array(parameters.seasonality)
    prices = np.linspace(parameters.min_price, parameters.max_price, 20_001)
    # Halfway through the second slice.
    width, g = parameters.horizon / len(season), 0.8
    t, demand_left = 1.5 * width, g * width * (season[1] / 2 + season[2:].sum())
    wanted = demand_left * parameters.curve.rate(prices)
    for s in wanted[0] * np.geomspace(0.03, 2, 12):
        sold = np.minimum(wanted, s)
        profits = prices * sold - parameters.disposal_cost * (s - sold)
        step = prices[1] - prices[0]
        assert policy.price(t, s, g) == pytest.approx(prices[profits.argmax()], abs=step)
        assert -1e-9 * s < policy.value(t, s, g) - profits.max() < step * s


@pytest.mark.parametrize("name", SETS)
def test_volatility_0_gives_the_closed_form(name):
    parameters = SETS[name]
    certain, closed = solve(parameters.replace(volatility=0)), solve(parameters, "deterministic")
    state = T * parameters.horizon, S * parameters.initial_stock, G
    assert np.array_equal(certain.price(*state), closed.price(*state))
    assert np.array_equal(certain.value(*state), closed.value(*state))


@pytest.mark.parametrize("volatility", [1e-7, 1e-5, 1e-3])
def test_the_optimal_price_tends_to_the_closed_form(volatility):
    s = 1 + volatility * np.linspace(-5, 5, 41)
    gap = solve(PAPER.replace(volatility=volatility)).price(0, s) - np.maximum(1.5 - s, 0.5)
    assert np.abs(gap).max() < 0.3 * volatility
