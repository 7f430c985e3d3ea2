"""Against values from independent solvers."""

import pytest

from sellthrough import Parameters, Scenario, Strategy, Table, simulate, solve
from tests.core.policies.reviews.shops import LADDER_SETS


@pytest.mark.parametrize("name", LADDER_SETS)
def test_values_first_prices_and_mean_profits(name):
    expected = LADDER_SETS[name]
    parameters = Parameters(**expected["parameters"])
    policy = solve(parameters)
    assert policy.price(0, parameters.initial_stock) == expected["first_price"]
    assert policy.value(0, parameters.initial_stock) == pytest.approx(expected["value"], rel=1e-4)

    names = [name.split("+") for name in expected["mean_profit"]]
    strategies = [Strategy(policy=policy, estimator=estimator) for policy, estimator in names]
    result = simulate(parameters, Scenario(strategies=strategies, paths=5_000))
    best, *others = expected["mean_profit"].values()
    profit = result.strategies[0].profit
    assert profit.mean == pytest.approx(best, abs=3.5 * profit.standard_error)
    # Common paths make the gaps far more precise than the means.
    for comparison, mean in zip(result.comparisons, others, strict=True):
        gap = comparison.absolute_difference
        assert gap.mean == pytest.approx(best - mean, abs=3.5 * gap.standard_error + 5)


def test_twelve_whole_units():
    prices = (1, 0.7, 0.5, 0.3)
    parameters = Parameters(
        demand=Table(prices=prices, rates=(0.5, 1, 1.5, 2.5)),
        horizon=8,
        review_every=1,
        whole_units=True,
        rules={"ladder": prices},
    )
    assert solve(parameters).value(0, 12) == pytest.approx(5.639447, abs=1e-6)
