import numpy as np
import pytest
from pydantic import ValidationError

from sellthrough import InputError, Replay, backtest
from sellthrough.errors import as_input_error
from tests.core.backtesting.worlds import END, Q2, START, codes, columns, fixed, history


def test_by_default_seven_tenths_are_fitted_and_all_that_was_assumed_is_shown():
    table, seen = columns(2, 100, volatility=0, noise=0.01), []
    table["stock"][69] = 4321
    result = backtest(history(table), progress=lambda *step: seen.append(step))
    assert (result.start, result.horizon, seen) == (70, 30, [(0, 2), (1, 2), (2, 2)])
    assert [s.policy for s in result.strategies] == ["optimal", "deterministic"]
    counted, expected = result.series
    assert (counted.stock_source, counted.parameters.initial_stock) == ("counted", 4321)
    usual = (500 * np.exp(-Q2 * (table["price"][140:170] - 10))).sum()
    assert expected.parameters.initial_stock == pytest.approx(usual, rel=0.02)
    assert (expected.stock_source, codes(expected)[0]) == ("expected", "stock_assumed")
    assert expected.parameters.rules.ladder == tuple(np.arange(7, 12.1, 0.5))


def test_the_weekly_pattern_keeps_its_days_across_a_gap_before_the_start():
    table = columns(rows=140, volatility=0)
    table["sold"] *= np.where(table["t"] % 7 == 5, 3, 1)
    past = history(table, (table["t"] < 123) | (table["t"] >= 126), time_unit="day")
    result = backtest(past, Replay(start=126, horizon=7, strategies=fixed(10)))
    assert np.argmax(result.series[0].parameters.seasonality) == 5
    assert result.forecasts.filter.mean_absolute_error < 0.15


def test_the_default_horizon_is_one_that_the_volatility_allows():
    past, plan = history(columns(rows=250, volatility=0.5)), {"start": 150, "strategies": fixed(9)}
    result = backtest(past, Replay(**plan))
    assert result.horizon == int(9 / result.series[0].parameters.volatility ** 2) < 100
    with pytest.raises(InputError, match=f"horizon: may be at most {result.horizon} "):
        backtest(past, Replay(**plan, horizon=100))


def test_series_that_cannot_be_replayed_are_listed_with_the_reason():
    table = columns(4)
    name, later = table["series"], table["t"] >= START
    table["price"][name == "s3"] /= 10
    kept = ~((name == "s1") & later) & ~((name == "s2") & ~later)
    result = backtest(history(table, kept), Replay(start=START, min_price=8))
    assert [series.id for series in result.series] == ["s0"]
    reasons = {refusal.id: refusal.code for refusal in result.refused}
    assert reasons.keys() == {"s1", "s2", "s3"}
    assert (reasons["s1"], reasons["s3"]) == ("no_later_rows", "cannot_be_priced")
    assert result.forecasts.rows == 2 * (END - START)


@pytest.mark.parametrize(
    ("plan", "path"),
    [
        ({"start": 0}, ("start",)),
        ({"start": END}, ("start",)),
        ({"start": START, "horizon": END - START + 1}, ("horizon",)),
        ({"min_price": 13}, ("min_price",)),
        ({"rules": {"ladder": [20]}, "max_price": 12}, ("rules", "ladder")),
        ({"rules": {"ladder": [9, 10], "frozen": [99]}}, ("rules", "frozen")),
    ],
)
def test_a_plan_that_does_not_suit_the_history_is_pointed_at(plan, path):
    with pytest.raises(InputError) as caught:
        backtest(history(columns()), Replay(**plan))
    assert caught.value.path == path


@pytest.mark.parametrize(
    ("plan", "field"),
    [
        ({"strategies": [{"estimator": "exact"}]}, "estimator"),
        ({"strategies": [{"policy": "asymptotic"}]}, "policy"),
        ({"strategies": fixed(5), "min_price": 6}, "price"),
        ({"min_price": 6, "max_price": 5}, "min_price"),
        ({"review_every": 1.5}, "review_every"),
    ],
)
def test_a_plan_that_suits_no_history_is_refused(plan, field):
    with pytest.raises(ValidationError) as caught:
        Replay(**plan)
    assert as_input_error(caught.value).path[-1] == field


def test_strategies_may_go_as_low_as_the_shop_did_and_are_told_if_that_holds_them_up():
    table = columns()
    table["price"][START + 3 :] = 4
    result = backtest(history(table), Replay(start=START, initial_stock=1e6))
    assert min(result.series[0].parameters.rules.ladder) == 4
    assert "ladder_binds" not in codes(result)  # With stock to spare, 1/Q2 is the best price.
    cleared = backtest(history(table), Replay(start=START, initial_stock=1e6, disposal_cost=3))
    assert "ladder_binds" in codes(cleared)
