"""The estimator's error bars against finely sampled paths of the level."""

import math

import numpy as np
import pytest

from sellthrough import Observation, estimate
from tests.core.sets import PAPER

LENGTH, PATHS, STEPS = 0.1, 20_000, 50


def after_selling(parameters, sold):
    counts = [Observation(t=0, s=1), Observation(t=LENGTH, s=1 - sold, price=0.5)]
    return estimate(parameters, counts)


def simulated(weights):
    """Units sold at a price of 0.5 with a multiplier for each small step, and the closing level."""
    step = PAPER.volatility * math.sqrt(LENGTH / STEPS)
    moves = step * np.random.default_rng(1).standard_normal((PATHS, STEPS)) - step**2 / 2
    level = np.exp(np.pad(moves, ((0, 0), (1, 0))).cumsum(axis=1))
    return (level[:, 1:] + level[:, :-1]) / 2 @ weights * LENGTH / STEPS, level[:, -1]


@pytest.mark.parametrize("halves", [(1, 1), (3, 0.5), (0, 1)])
def test_the_variance_is_that_of_the_error(halves):
    parameters = PAPER.replace(seasonality=halves * 10)
    sold, level = simulated(np.repeat(halves, STEPS // 2))
    error = level / (sold / (np.mean(halves) * LENGTH)) - 1
    found = after_selling(parameters, 0.12)
    # The sample variance has a standard error of 1%.
    assert found.variance / found.g**2 == pytest.approx(error.var(), rel=0.03)


def test_the_variance_is_a_third_where_the_paper_has_a_quarter():
    found, unit = after_selling(PAPER, 0.12), 1.2**2 * 0.1**2 * LENGTH
    assert found.variance / unit == pytest.approx(1 / 3, rel=1e-3)
    assert found.paper_variance / unit == pytest.approx(1 / 4, rel=1e-3)


def test_the_interval_holds_the_level_nine_times_in_ten():
    sold, level = (column[:2500] for column in simulated(np.ones(STEPS)))
    low, high = np.transpose([after_selling(PAPER, units).interval for units in sold])
    # Three standard errors.
    assert np.mean(level < low) == pytest.approx(0.05, abs=0.013)
    assert np.mean(level > high) == pytest.approx(0.05, abs=0.013)


def test_doubt_grows_while_nothing_is_learnt():
    counts = [Observation(t=0.2, s=0), Observation(t=0.7, s=0, price=0.5)]
    path = estimate(PAPER, counts).path
    assert [level.variance for level in path] == pytest.approx(np.expm1([0.002, 0.007]))


def test_the_path_has_the_level_at_each_count():
    stock = [1, 0.88, 0.8, 0.69]
    counts = [Observation(t=i / 10, s=s, price=0.5) for i, s in enumerate(stock)]
    assert [level.g for level in estimate(PAPER, counts).path] == pytest.approx([1, 1.2, 0.8, 1.1])
