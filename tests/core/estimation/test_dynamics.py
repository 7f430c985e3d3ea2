"""The estimators and the simulator under drift and mean reversion, against fine Euler paths."""

import numpy as np
import pytest

from sellthrough import Linear, Observation, Parameters, Scenario, Strategy, estimate, simulate
from sellthrough.estimation import make_estimator
from sellthrough.estimation.estimator import Sales

# At a price of 1 it sells one unit per time unit.
SHOP = Parameters(
    demand=Linear(q1=2, q2=1),
    horizon=6,
    initial_stock=1000,
    volatility=0.3,
    initial_uncertainty=0.4,
    seasonality=[1, 2, 0.5, 1],
    dynamics={"drift": -0.15, "mean_reversion": 0.5},
)


@pytest.fixture(scope="module")
def paths():
    """Sales in each time unit, and the closing level."""
    random, step, count = np.random.default_rng(0), 0.02, 10_000
    log_level, sold = 0.4 * random.normal(size=count) - 0.08, np.zeros((6, count))
    for i in range(300):
        before = np.exp(log_level)
        log_level += (-0.15 - 0.045 - 0.5 * log_level) * step + 0.3 * step**0.5 * random.normal(
            size=count
        )
        sold[i // 50] += SHOP.seasonality[i // 75] * (before + np.exp(log_level)) / 2 * step
    return sold, np.exp(log_level)


@pytest.mark.parametrize("method", ["filter", "last_interval"])
def test_the_estimate_is_unbiased_with_an_honest_variance(paths, method):
    sold, level = paths
    estimator = make_estimator(SHOP, method)
    belief = estimator.prior(0, len(level))
    for t, units in enumerate(sold):
        span = SHOP.season().span(t, t + 1)
        belief = estimator.update(belief, Sales(span, span.exposure + 0 * units, units, units < 0))
    assert np.mean(level / belief.g) == pytest.approx(1, abs=0.012)
    assert np.var(np.log(level / belief.g)) == pytest.approx(belief.log_variance[0], rel=0.06)


def test_the_prior_follows_the_dynamics(paths):
    prior = estimate(SHOP, [Observation(t=6, s=1)])
    assert (prior.g, prior.variance) == pytest.approx((paths[1].mean(), paths[1].var()), rel=0.04)


def test_the_simulator_sells_as_much(paths):
    scenario = Scenario(strategies=[Strategy(policy="fixed", price=1)], steps=6)
    sold, total = simulate(SHOP, scenario).strategies[0].sell_through, paths[0].sum(axis=0) / 1000
    assert sold.mean == pytest.approx(total.mean(), rel=0.012)
    assert sold.std == pytest.approx(total.std(), rel=0.04)


def test_sales_are_judged_at_the_sensitivity_of_their_time():
    shop = Parameters(
        demand=Linear(q1=2, q2=1), horizon=6, dynamics={"sensitivity_volatility": 0.1}
    )
    first, second = Observation(t=0, s=9), {"t": 1, "s": 8, "price": 1}
    assert estimate(shop, [first, Observation(**second, sensitivity=1.5)]).g == 2
    assumed = estimate(shop, [first, Observation(**second)])
    assert (assumed.g, assumed.warnings[0].code) == (1, "sensitivity_missing")
