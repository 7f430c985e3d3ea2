"""The filter's 90% interval on finely sampled paths, which owe nothing to the library's Market."""

import math
from itertools import pairwise

import numpy as np
import pytest

from sellthrough import Linear, Observation, Parameters, estimate
from sellthrough.estimation import make_estimator
from sellthrough.estimation.estimator import Sales

PATHS, STEPS = 3000, 8
WEEKLY, UNEVEN = range(13), (0, 1, 2, 5, 6, 10, 12)
SEASON = (1, 2, 0.5, 0, 1, 3, 1, 1, 0.3, 1, 2, 1)


def shop(rate, **fields):
    """It sells `rate` a week at the price 1."""
    doubts = {"volatility": 0.1, "sales_noise": 0.2, "initial_uncertainty": 0.3}
    demand = Linear(q1=2 * rate, q2=rate)
    return Parameters(demand=demand, horizon=12, review_every=1, **doubts | fields)


def weeks(parameters):
    """Units wanted in each week, and the level at its end."""
    random = np.random.default_rng(3)

    def factors(deviation, *shape):
        return random.lognormal(-(deviation**2) / 2, deviation, (*shape, PATHS))

    moves = factors(parameters.volatility / math.sqrt(STEPS), 12 * STEPS)
    level = np.vstack((factors(parameters.initial_uncertainty), moves)).cumprod(axis=0)
    mean = ((level[1:] + level[:-1]) / 2).reshape(12, STEPS, PATHS).mean(axis=1)
    season = np.reshape(parameters.seasonality or 1, (-1, 1))
    wanted = parameters.demand.q2 * season * mean * factors(parameters.sales_noise, 12)
    wanted = random.poisson(wanted).astype(float) if parameters.whole_units else wanted
    return wanted, level[::STEPS]


CASES = {
    "plain": (shop(80), WEEKLY, math.inf),
    "noisy": (shop(80, sales_noise=0.45, initial_uncertainty=0.6), WEEKLY, math.inf),
    "uneven and seasonal": (shop(80, seasonality=SEASON), UNEVEN, math.inf),
    "two units a week": (shop(2, whole_units=True), WEEKLY, math.inf),
    "half a unit a week": (shop(0.5, whole_units=True), WEEKLY, math.inf),
    "stock-outs": (shop(80), WEEKLY, 80),
    "two units a week and stock-outs": (shop(2, whole_units=True), WEEKLY, 3),
}


@pytest.mark.parametrize(("parameters", "times", "shelf"), CASES.values(), ids=CASES)
def test_the_interval_holds_the_level_nine_times_in_ten(parameters, times, shelf):
    """The shelf is refilled, and counted again, an instant after each count."""
    wanted, level = weeks(parameters)
    estimator = make_estimator(parameters, "filter")
    belief, full = estimator.prior(0, PATHS), min(shelf, 1e4)
    counts = [Observation(t=0, s=full)]
    for start, end in pairwise(times):
        span = parameters.season().span(start, end)
        sold = np.minimum(wanted[start:end].sum(axis=0), shelf)
        expected = np.full(PATHS, parameters.demand.q2 * span.exposure)
        belief = estimator.update(belief, Sales(span, expected, sold, sold == shelf))
        median = belief.g * np.exp(-belief.log_variance / 2)
        low, high = median * np.exp(np.outer([-1.64485, 1.64485], belief.log_variance**0.5))
        assert 0.88 < np.mean((low < level[end]) & (level[end] < high)) < 0.92
        counts.append(Observation(t=end - 1e-9, s=full - sold[0], price=1))
        counts.append(Observation(t=end, s=full, price=1, received=sold[0]))

    assert np.mean(level[12] / belief.g) == pytest.approx(1, abs=0.02)
    # All paths went through at once, for speed. A caller with the first gets the same interval.
    assert estimate(parameters, counts).interval == pytest.approx((low[0], high[0]), rel=1e-5)
