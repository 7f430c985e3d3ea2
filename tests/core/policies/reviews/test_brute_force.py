"""Against a search of the whole tree of prices and sales, which shares no code with the solver."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.optimize import minimize_scalar
from scipy.special import ndtr
from scipy.stats import norm, poisson

from sellthrough import Exponential, Parameters, solve
from tests.core.policies.reviews.shops import EACH_RULE, is_allowed, with_rules

SMALL = Parameters(
    demand=Exponential(q1=12, q2=0.5),
    horizon=4.5,
    review_every=1,
    initial_stock=10,
    disposal_cost=0.2,
    seasonality=[2, 0.5, 1],
    rules={"ladder": [5, 4, 3, 2]},
)
TOGETHER = {name: value for name, value in EACH_RULE.items() if name != "max_step"}
RULES = {"none": {}, **{name: {name: value} for name, value in EACH_RULE.items()}}
RULES["together"] = TOGETHER | {"max_changes": 2, "frozen": [1], "max_step": 0.5}


def exposure(parameters, start, end):
    t = np.linspace(start, end, 600, endpoint=False) + (end - start) / 1200
    multipliers = np.array(parameters.seasonality or [1])
    return multipliers[(t / parameters.horizon * len(multipliers)).astype(int)].mean() * (
        end - start
    )


@cache
def counts(mean, stock):
    chances = poisson.pmf(range(stock), mean).tolist()
    return [*enumerate(chances), (stock, 1 - sum(chances))]


def searched(parameters, t, s, g=1, current=None, made=0, held=0):
    """The value of each rung that is allowed."""
    rules, first = parameters.rules, math.floor(t)
    times = [t, *range(first + 1, math.ceil(parameters.horizon)), parameters.horizon]
    exposures = [exposure(parameters, *period) for period in pairwise(times)]

    def outcomes(step, price, stock):
        mean = g * exposures[step] * 12 * math.exp(-price / 2)
        return counts(mean, stock) if parameters.whole_units else [(min(mean, stock), 1)]

    @cache
    def best(step, stock, *memory):
        if step < len(exposures) and stock:
            return max(options(step, stock, *memory).values())
        target = rules.target_sell_through
        short = max(target.share * 10 - (10 - stock), 0) * target.penalty if target else 0
        return -parameters.disposal_cost * stock - short

    def options(step, stock, current, made, held):
        values = {}
        for price in rules.ladder:
            if is_allowed(rules, first + step, price, current, made, held):
                changed = current not in (None, price)
                memory = price, made + changed, held + 1 if price == current else 1
                values[price] = -rules.change_cost * changed + sum(
                    chance * (price * sold + best(step + 1, stock - sold, *memory))
                    for sold, chance in outcomes(step, price, stock)
                )
        return values

    return options(0, s, current, made, held)


@pytest.mark.parametrize("rules", RULES)
def test_each_rule_with_whole_units(rules):
    parameters = with_rules(SMALL.replace(whole_units=True), **RULES[rules])
    policy = solve(parameters)
    for t, s, current, made, held in [(0, 10, None, 0, 0), (1, 9, 4, 0, 1), (2.25, 6, 4, 0, 2)]:
        values = searched(parameters, t, s, 1, current, made, held)
        history = {"current_price": current, "changes_made": made, "held_for": held}
        assert policy.value(t, s, **history) == pytest.approx(max(values.values()), rel=2e-6)
        assert policy.price(t, s, **history) == max(values, key=values.get)


def test_each_rule_matters_in_that_example():
    values = {
        name: max(searched(with_rules(SMALL.replace(whole_units=True), **rules), 0, 10).values())
        for name, rules in RULES.items()
    }
    free = values.pop("none")
    assert [name for name, value in values.items() if value > free - 1e-3] == []


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("policy", ["optimal", "deterministic"])
def test_each_rule_with_certain_demand(rules, policy):
    parameters = with_rules(SMALL, **RULES[rules])
    believed = parameters.replace(volatility=0.2) if policy == "deterministic" else parameters
    solved = solve(believed, policy)
    random = np.random.default_rng(1)
    states = [
        (0, 10, 1),
        *zip([0, 0.5, 1, 2] * 2, *random.uniform([4, 0.5], [14, 2], (8, 2)).T, strict=True),
    ]
    for t, s, g in states:
        best = max(searched(parameters, t, s, g, 5, 0, 2).values())
        found = solved.value(t, s, g, current_price=5, changes_made=0, held_for=2)
        assert best * (1 - 1e-3) <= found <= best * (1 + 1e-9)


def two_reviews(parameters, s, prices):
    """The value of the best first price, by quadrature over the first period's sales."""
    noise, level = parameters.sales_noise**2, parameters.initial_uncertainty**2
    drift = parameters.volatility**2
    first = level + drift / 3 + noise
    gain = (level + drift / 2) / math.sqrt(first)
    second = level + drift - gain**2 + drift / 3 + noise
    z = np.linspace(-6, 6, 401)
    g = np.exp(gain * z - gain**2 / 2)[:, None]

    def value(price):
        sold = np.minimum(12 * math.exp(-price / 2) * np.exp(first**0.5 * z - first / 2), s)
        left, mean = np.maximum(s - sold, 1e-12)[:, None], g * 12 * np.exp(-prices(price) / 2)
        d = (np.log(mean / left) + second / 2) / second**0.5
        later = mean * ndtr(-d) + left * ndtr(d - second**0.5)
        rest = ((prices(price) + parameters.disposal_cost) * later).max(axis=1)
        profit = price * sold + rest - parameters.disposal_cost * left[:, 0]
        return np.average(profit, weights=norm.pdf(z))

    return value


NOISY = SMALL.replace(
    horizon=2, seasonality=None, volatility=0.2, sales_noise=0.2, initial_uncertainty=0.4
)


@pytest.mark.parametrize("s", [1, 4, 8, 30])
def test_learning_under_markdown_only(s):
    parameters, ladder = with_rules(NOISY, markdown_only=True), np.array([5, 4, 3, 2])
    value = two_reviews(parameters, s, lambda price: ladder[ladder <= price])
    assert solve(parameters).value(0, s) == pytest.approx(max(map(value, ladder)), rel=3e-4)


@pytest.mark.parametrize("limits", [(0, None), (2.5, 4)])
def test_learning_with_any_price(limits):
    parameters = NOISY.replace(rules=None, min_price=limits[0], max_price=limits[1])
    low, high = limits[0], limits[1] or 25
    policy, prices = solve(parameters), np.linspace(low, high, 150)
    for s in (1, 5, 30):
        value = two_reviews(parameters, s, lambda _: prices)
        best = minimize_scalar(lambda a, value=value: -value(a), bounds=(low, high))
        assert policy.price(0, s) == pytest.approx(best.x, rel=3e-3)
        assert policy.value(0, s) == pytest.approx(-best.fun, rel=1e-3)


@pytest.mark.parametrize("limits", [(0, None), (2.5, 4)])
def test_whole_units_with_any_price(limits):
    shop = SMALL.replace(rules=None, whole_units=True, min_price=limits[0], max_price=limits[1])
    policy, stocks = solve(shop), np.arange(1, 21)
    prices, value = np.linspace(limits[0], limits[1] or 15, 1500)[:, None], -0.2 * np.arange(21)
    for t in reversed(range(5)):
        mean = exposure(shop, t, min(t + 1, 4.5)) * 12 * np.exp(-prices / 2)
        sales = poisson.sf(stocks - 1, mean).cumsum(axis=1)
        later = poisson.pmf(range(20), mean) @ np.triu(toeplitz(value[1:]))
        options = prices * sales + later
        value = np.append(0, options.max(axis=0))
        assert policy.value(t, stocks) == pytest.approx(value[1:], rel=1e-4)
        assert policy.price(t, stocks) == pytest.approx(prices[options.argmax(axis=0), 0], rel=5e-3)
