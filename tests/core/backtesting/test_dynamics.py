import math

import numpy as np
import pytest

from sellthrough import History, Observation, Replay, backtest, calibrate, estimate
from tests.core.backtesting.worlds import fixed
from tests.core.calibration.histories import PRICE, generate

START = 60
WORLDS = [{"drift": -0.05}, {"reversion": 0.3, "volatility": 0.3, "noise": 0.1}]


@pytest.mark.parametrize("world", WORLDS)
def test_forecasts_are_the_served_filters_through_a_gap(world):
    columns, _ = generate(rows=START + 8, **world)
    past = History(**columns, category=columns["series"])  # so that none has rivals
    past = past.where((past.t != START + 2) & (past.t != START + 3))
    parameters = calibrate(past.where(past.t < START)).series[0].to_parameters(8)
    assert parameters.dynamics
    counts, errors = [Observation(t=0, s=1)], []
    for t in range(8):
        price, sold = columns["price"][START + t], columns["sold"][START + t]
        level, row = estimate(parameters, counts), parameters.season().span(t, t + 1)
        doubt = math.log1p(level.variance / level.g**2)
        variance = row.carry**2 * doubt + parameters.volatility**2 * row.spread
        mean = parameters.curve.rate(price) * row.mean_level(level.g, doubt)
        if t not in (2, 3):
            errors.append(abs(math.log(sold / mean) + (variance + parameters.sales_noise**2) / 2))
        # Net returns leave a period out.
        counts.append(Observation(t=t + 1, s=1, price=price, sold=-1 if t in (2, 3) else sold))
    forecasts = backtest(past, Replay(start=START, strategies=fixed(PRICE))).series[0].forecasts
    assert forecasts.filter.mean_absolute_error == pytest.approx(np.mean(errors), rel=1e-3)


@pytest.mark.parametrize("world", WORLDS)
def test_forecasts_cover_and_the_assumed_stock_is_what_sells(world):
    past = History(**generate(series=40, rows=START + 20, rate=5000, **world)[0])
    result = backtest(past, Replay(start=START, strategies=fixed(PRICE)))
    assert result.forecasts.filter.coverage == pytest.approx(0.9, abs=0.03)
    sold = np.bincount(past.series, past.sold * (past.t >= START))
    stock = [one.parameters.initial_stock for one in result.series]
    assert np.mean(sold / stock) == pytest.approx(1, abs=0.12)
