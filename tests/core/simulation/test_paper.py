"""The paper's simulated results, with the policy solved for σ = 0.1 in every world."""

from functools import cache

import numpy as np
import pytest

from sellthrough import Scenario, World, simulate
from tests.core.sets import PAPER

# Thousandths of 1 − P(deterministic)/P(optimal): mean, standard deviation, q05, q50, q95.
TABLE = {
    0.05: (0.0, 0.4, -0.5, -0.2, 0.9),
    0.1: (0.2, 0.6, -0.4, -0.1, 1.4),
    0.2: (0.3, 0.7, -0.3, 0.0, 1.8),
    0.4: (0.4, 1.2, -0.3, 0.1, 1.8),
}


@cache
def run(volatility):
    return simulate(PAPER, Scenario(paths=20_000, world=World(volatility=volatility)))


def quantiles(bands):
    return np.array([(band.q05, band.q50, band.q95) for band in bands]).T


@pytest.mark.parametrize("volatility", TABLE)
def test_the_profit_table(volatility):
    loss = run(volatility).comparisons[0].relative_loss
    mean, std, *levels = np.array(TABLE[volatility]) / 1000
    found = loss.mean, loss.q05, loss.q50, loss.q95
    assert found == pytest.approx([mean, *levels], abs=1e-4)
    # At 0.4 a few profits near zero make the standard deviation unstable.
    if volatility < 0.4:
        assert loss.std == pytest.approx(std, abs=1e-4)


def test_the_closed_form_wins_on_most_paths_yet_loses_on_average():
    (comparison,) = run(0.1).comparisons
    difference = comparison.absolute_difference
    assert comparison.win_rate > 0.5
    assert difference.mean > 10 * difference.standard_error


def test_the_median_optimal_price_starts_higher_and_falls_towards_the_base_price():
    low, median, _ = quantiles(run(0.1).strategies[0].price)
    assert median[0] == pytest.approx(0.5256191, abs=1e-6)
    assert np.all(np.diff(median[::10]) < 0)
    assert median[-1] == pytest.approx(0.5, abs=1e-3)
    assert low[50:] == pytest.approx(0.5, abs=1e-3)


def test_the_deterministic_price_mostly_stays_at_the_base_price():
    low, median, high = quantiles(run(0.1).strategies[1].price)
    assert low == pytest.approx(0.5)
    assert median == pytest.approx(0.5, abs=1e-3)
    assert np.all(np.diff(high[::10]) > 0)


def test_the_deterministic_price_overtakes_the_optimal_one_at_about_a_fifth_of_the_horizon():
    low, _, _ = quantiles(run(0.1).comparisons[0].price_difference)
    assert low[:10].min() > 0 > low[25:].max()


def test_price_quantiles_agree_with_a_plain_simulation_of_the_closed_form():
    random, paths, steps, ticks = np.random.default_rng(3), 10_000, 100, 4
    level, guess, stock, expected = np.ones(paths), np.ones(paths), np.ones(paths), []
    for t in np.arange(steps) / steps:
        price = np.maximum(1.5 - stock / (guess * (1 - t)), 0.5)
        expected.append(np.quantile(price[stock > 0], [0.05, 0.5, 0.95]))
        move = 0.1 / np.sqrt(steps * ticks)
        path = level * np.exp(
            (move * random.standard_normal((ticks, paths)) - move**2 / 2).cumsum(0)
        )
        guess = np.trapezoid([level, *path], axis=0) / ticks
        level, stock = path[-1], np.maximum(stock - (1.5 - price) * guess / steps, 0)
    found = quantiles(run(0.1).strategies[1].price)
    # The 95% quantile of either sample has a standard error of 0.002.
    assert found == pytest.approx(np.transpose(expected), abs=0.008)
