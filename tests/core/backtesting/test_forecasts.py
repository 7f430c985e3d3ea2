import math

import numpy as np
import pytest

from sellthrough import Observation, Replay, backtest, calibrate, estimate
from tests.core.backtesting.worlds import END, START, columns, fixed, history

PLAN = Replay(start=START, horizon=1, strategies=fixed(10))
# The mean of |Z|.
HALF_NORMAL = math.sqrt(2 / math.pi)


def test_errors_and_coverage_are_those_of_theory():
    step, noise = 0.1**2, 0.2**2
    forecasts = backtest(history(columns(30, 160, volatility=0.1, noise=0.2)), PLAN).forecasts
    # The steady state of a random walk seen through noise.
    best = (step + math.sqrt(step**2 + 4 * step * noise)) / 2 + noise
    error = forecasts.filter.mean_absolute_error
    assert error == pytest.approx(HALF_NORMAL * math.sqrt(best), rel=0.05)
    last = forecasts.last_interval.mean_absolute_error
    assert last == pytest.approx(HALF_NORMAL * math.sqrt(step + 2 * noise), rel=0.05)
    assert forecasts.filter.coverage == pytest.approx(0.9, abs=0.03)
    assert forecasts.last_interval.coverage == pytest.approx(0.9, abs=0.03)
    assert forecasts.constant.mean_absolute_error > 2 * error
    assert forecasts.constant.coverage < 0.7


def test_small_counts_are_covered_nine_times_in_ten_and_no_more():
    table = columns(30, 160, rate=1, volatility=0, counts=True)
    forecasts = backtest(history(table), PLAN).forecasts
    assert forecasts.rows == 3000
    assert forecasts.filter.coverage == pytest.approx(0.9, abs=0.03)
    assert forecasts.constant.coverage == pytest.approx(0.9, abs=0.03)
    assert forecasts.filter.mean_absolute_error < forecasts.last_interval.mean_absolute_error


def test_a_promotion_that_is_flagged_is_foreseen():
    table = columns(3, 100, volatility=0)
    deal = np.random.default_rng(1).random(300) < 0.3
    table["sold"] *= np.where(deal, 3, 1)
    forecasts = backtest(history(table, features={"deal": deal}), PLAN).forecasts
    for accuracy in (forecasts.filter, forecasts.constant):
        assert accuracy.mean_absolute_error == pytest.approx(HALF_NORMAL * 0.1, rel=0.25)


def test_forecasts_are_the_served_estimators_through_a_gap_a_zero_and_a_stock_out():
    table = columns(2)
    table["sold"][[START + 4, START + 7]], table["stock"][START + 4] = [20, 0], 0
    # The other series ends sooner, so that the two are filtered side by side only in part.
    table["category"] = table["series"]  # so that neither has a rival
    past = history(table, (table["t"] != START + 2) & (np.arange(2 * END) < 2 * END - 5))
    fit = calibrate(past.where(past.t < START)).series[0]
    parameters, counts, errors = fit.to_parameters(END - START), [Observation(t=0, s=1)], []
    for t, row in enumerate(range(START, END)):
        price, sold, level = table["price"][row], table["sold"][row], estimate(parameters, counts)
        doubt, span = math.log1p(level.variance / level.g**2), parameters.season().span(t, t + 1)
        variance = doubt + parameters.volatility**2 * span.spread + parameters.sales_noise**2
        median = parameters.curve.rate(price) * span.mean_level(level.g) * math.exp(-variance / 2)
        if t not in (2, 4):
            errors.append(abs(math.log(max(sold, 0.5) / median)))
        # Net returns leave a period out; a count of 0 marks a stock-out, here refilled at once.
        counts.append(Observation(t=t + 1, s=float(t != 4), price=price, sold=sold))
        if t == 2:
            counts[-1] = Observation(t=t + 1, s=1, price=price, sold=-1)
        if t == 4:
            counts.append(Observation(t=t + 1 + 1e-9, s=1, price=price, sold=0))
    forecasts = backtest(past, PLAN).series[0].forecasts
    assert forecasts.rows == 10
    assert forecasts.filter.mean_absolute_error == pytest.approx(np.mean(errors), rel=1e-6)


def test_the_papers_forecast_is_the_last_rows_sales_unless_it_ran_out():
    table = columns(rows=START + 4)
    table["price"][START - 1 :] = 10
    table["sold"][START - 1 :], table["stock"][START + 1] = [400, 800, 50, 200, 0], 0
    result = backtest(history(table), PLAN)
    forecasts, growth = result.forecasts, math.exp(result.series[0].parameters.dynamics.drift)
    by_hand = np.log([800 / (400 * growth), 800 * growth**2 / 200, 200 * growth / 0.5]).mean()
    assert forecasts.last_interval.mean_absolute_error == pytest.approx(by_hand)


def test_stock_outs_alone_leave_nothing_to_score():
    table = columns()
    table["stock"][START:] = 0
    assert backtest(history(table), PLAN).forecasts is None


@pytest.mark.parametrize("world", [{}, {"rate": 3, "counts": True}])
def test_totals_over_eight_periods_are_as_wrong_as_theory_says_and_are_covered(world):
    table = columns(40, 160, volatility=0.05, noise=0.2, **world)
    totals = backtest(history(table), PLAN).forecasts.totals
    assert (totals.periods, totals.totals) == (8, 40 * (100 - 7))
    assert totals.coverage == pytest.approx(0.9, abs=0.035)
    if not world:
        step, noise = 0.05**2, 0.2**2
        level = (step + math.sqrt(step**2 + 4 * step * noise)) / 2
        variance = level + step * sum(k**2 for k in range(8)) / 64 + noise / 7
        assert totals.mean_absolute_error == pytest.approx(HALF_NORMAL * variance**0.5, rel=0.1)
