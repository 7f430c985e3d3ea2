"""The filter against textbook Kalman matrices, and against Bayes' rule on a grid."""

import math

import numpy as np
import pytest
from scipy.stats import norm, poisson

from sellthrough import Linear, Observation, Parameters, estimate

# The price 1 sells 10 a time unit.
SHOP = Parameters(
    demand=Linear(q1=20, q2=10),
    horizon=12,
    volatility=0.1,
    sales_noise=0.2,
    initial_uncertainty=0.3,
    review_every=1,
)
COUNTED = SHOP.replace(whole_units=True)


def after(parameters, sold, *, left=1000, price=1.0):
    """The estimate after one time unit."""
    counts = [Observation(t=0, s=left + sold), Observation(t=1, s=left, price=price)]
    return estimate(parameters, counts)


def codes(found):
    return [notice.code for notice in found.warnings]


def kalman(times, prices, sold, season):
    """The mean and variance of G at each count. The state is log G at each of many instants."""
    step = 0.01
    instants = np.arange(step / 2, SHOP.horizon, step)
    multiplier = np.repeat(season, len(instants) // len(season))
    when = np.concatenate((instants, times))
    covariance = 0.3**2 + 0.1**2 * np.minimum.outer(when, when)
    mean = -np.diag(covariance) / 2
    prior, levels = covariance.copy(), []
    for k in range(1, len(times)):
        demand = multiplier * step * ((times[k - 1] < instants) & (instants < times[k]))
        row = np.pad(demand / demand.sum(), (0, len(times)))
        noise = math.log1p(math.expm1(0.2**2) * (row @ row) / step)
        # Sales have the mean that the curve gives, which fixes the constant in their logarithm.
        offset = (row @ np.diag(prior) - row @ prior @ row - noise) / 2
        seen = math.log(sold[k - 1] / ((20 - 10 * prices[k - 1]) * demand.sum())) - offset
        gain = covariance @ row / (row @ covariance @ row + noise)
        mean = mean + gain * (seen - row @ mean)
        covariance = covariance - np.outer(gain, row @ covariance)
        closing = len(instants) + k
        g = math.exp(mean[closing] + covariance[closing, closing] / 2)
        levels.append((g, g**2 * math.expm1(covariance[closing, closing])))
    return levels


@pytest.mark.parametrize("season", [(1,), (1, 3, 0, 0.5, 2, 1)])
def test_uneven_counts_give_the_kalman_filters_level(season):
    times, prices = [0.5, 1.5, 2.6, 4.5, 7, 8.75, 12], [1, 1.2, 0.9, 1.5, 0.5, 1]
    sold = [14, 6, 40, 4, 9, 70]
    stock = 200 - np.cumsum([0, *sold])
    counts = [
        Observation(t=t, s=s, price=price)
        for t, s, price in zip(times, stock, [None, *prices], strict=True)
    ]
    found = estimate(SHOP.replace(seasonality=season), counts)
    assert (found.method, found.paper_variance) == ("filter", None)
    assert [(level.g, level.variance) for level in found.path[1:]] == [
        pytest.approx(level, rel=2e-4) for level in kalman(times, prices, sold, season)
    ]


def bayes(expected, likelihood):
    """The mean and variance of log G at t = 1, given the likelihood of each mean of sales."""
    sales, closing = np.meshgrid(np.linspace(-4, 4, 4000), np.linspace(-4, 4, 161))
    variance = 0.3**2 + 0.1**2 / 3 + 0.2**2
    slope = (0.3**2 + 0.1**2 / 2) / variance
    prior = norm.pdf(sales[0], -variance / 2, math.sqrt(variance))
    centre = -0.1 / 2 + slope * (sales + variance / 2)
    weight = np.exp(-((closing - centre) ** 2) / (2 * (0.1 - slope**2 * variance)))
    weight *= prior * likelihood(expected * np.exp(sales[0]))
    mean = np.average(closing, weights=weight)
    return mean, np.average((closing - mean) ** 2, weights=weight)


@pytest.mark.parametrize(
    ("parameters", "price", "sold", "left", "likelihood"),
    [
        (COUNTED, 1.8, 0, 9, lambda mean: poisson.pmf(0, mean)),
        (COUNTED, 1.8, 1, 9, lambda mean: poisson.pmf(1, mean)),
        (COUNTED, 1.8, 9, 9, lambda mean: poisson.pmf(9, mean)),
        (COUNTED, 1, 0, 9, lambda mean: poisson.pmf(0, mean)),
        (COUNTED, 1, 60, 9, lambda mean: poisson.pmf(60, mean)),
        (COUNTED, 1.8, 1, 0, lambda mean: poisson.sf(0, mean)),
        (COUNTED, 1, 25, 0, lambda mean: poisson.sf(24, mean)),
        (SHOP, 1, 3, 0, lambda mean: mean > 3),
        (SHOP, 1, 14, 0, lambda mean: mean > 14),
        (SHOP, 1.8, 0, 9, lambda mean: mean < 0.5),
    ],
)
def test_counts_zeros_and_stock_outs_follow_bayes_rule(parameters, price, sold, left, likelihood):
    found = after(parameters, sold, left=left, price=price)
    variance = math.log1p(found.variance / found.g**2)
    expected = bayes(20 - 10 * price, likelihood)
    assert math.log(found.g) - variance / 2 == pytest.approx(expected[0], abs=1e-3)
    assert variance == pytest.approx(expected[1], rel=2e-3)


@pytest.mark.parametrize("parameters", [SHOP, COUNTED])
@pytest.mark.parametrize("left", [0, 5])
def test_more_sales_never_mean_a_lower_level(parameters, left):
    levels = [after(parameters, sold, left=left).g for sold in (0, 1, 2, 5, 30, 1e3, 1e6, 1e9)]
    assert levels == sorted(levels)
    assert levels[0] >= 1 if left == 0 else 0 < levels[0] < 1


def test_a_large_count_is_as_good_as_a_measure():
    big = {"demand": Linear(q1=2e6, q2=1e6)}
    counted, measured = (after(shop.replace(**big), 1.3e6) for shop in (COUNTED, SHOP))
    assert counted.interval == pytest.approx(measured.interval, rel=1e-4)


def test_with_nothing_but_a_moving_level_it_is_close_to_the_papers_estimator():
    quiet = SHOP.replace(sales_noise=0, volatility=1e-3)
    assert after(quiet, 12).g == pytest.approx(1.2, rel=1e-4)


@pytest.mark.parametrize("parameters", [SHOP, COUNTED])
def test_sales_that_chance_cannot_explain_are_warned_of(parameters):
    assert codes(after(parameters, 20)) == []
    assert codes(after(parameters, 120)) == ["surprising_sales"]
    assert codes(after(parameters, 1, left=0)) == ["stock_out"]


@pytest.mark.parametrize("parameters", [SHOP, COUNTED])
def test_a_level_known_for_certain_stays_but_the_surprise_is_named(parameters):
    found = after(parameters.replace(volatility=0, initial_uncertainty=0), 100)
    assert (found.g, found.interval, codes(found)) == (1, (1, 1), ["surprising_sales"])
