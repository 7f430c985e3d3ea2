import numpy as np
import pytest

from sellthrough import Observation, Replay, Scenario, backtest, estimate, simulate, solve
from sellthrough.backtesting.setting import smoothed
from tests.core.backtesting.worlds import END, Q2, START, codes, columns, fixed, history


def replay(table, keep=slice(None), **plan):
    return backtest(history(table, keep), Replay(start=START, **plan))


def test_the_real_earnings_are_those_worked_by_hand():
    table = columns(rows=START + 4)
    table["price"][START:], table["sold"][START:] = [10, 10, 8, 7], [100, 50, 200, 400]
    plan = {"rules": {"ladder": [10, 8], "change_cost": 5}, "disposal_cost": 2}
    short = replay(table, initial_stock=300, **plan)
    assert short.real.profit == pytest.approx(1000 + 500 + 8 * 150 - 5)
    assert (short.real.sell_through, short.series[0].real.prices) == (1, [10, 10, 8, None])
    assert "sales_exceed_stock" in codes(short)
    ample = replay(table, initial_stock=1000, **plan)
    assert ample.real.profit == pytest.approx(1000 + 500 + 1600 + 2800 - 2 * 5 - 2 * 250)
    assert ample.real.sell_through == pytest.approx(0.75)
    assert codes(ample) == ["rests_on_elasticity"]


@pytest.mark.parametrize("kind", ["linear", "exponential", "isoelastic"])
@pytest.mark.parametrize("price", [9, 40])
def test_charging_the_real_price_earns_the_real_profit_whatever_the_curve(kind, price):
    table = columns()
    table["price"][START:] = price
    result = replay(table, kind=kind, strategies=fixed(price), initial_stock=1e5, disposal_cost=1)
    assert result.strategies[0].profit_range == pytest.approx([result.real.profit] * 2)
    assert ("outside_prices_seen" in codes(result)) == (price == 40)


def test_sales_move_along_the_curve_at_each_end_of_the_elasticitys_interval():
    table = columns()
    table["price"][START:] = 10
    (series,) = replay(table, kind="isoelastic", strategies=fixed(8), initial_stock=1e6).series
    low, high = series.elasticity_interval
    assert low < series.elasticity < high
    least, fitted, most = (
        8 * table["sold"][START:].sum() * 1.25 ** np.array([low, series.elasticity, high])
    )
    assert series.strategies[0].profit == pytest.approx(fitted)
    assert series.strategies[0].profit_range == pytest.approx((least, most))


def test_the_range_holds_the_true_profit_about_nine_times_in_ten():
    held = []
    for seed in range(30):
        table = columns(seed=seed)
        truth = 7 * (table["sold"] * np.exp(-Q2 * (7 - table["price"])))[START:].sum()
        low, high = replay(table, strategies=fixed(7), initial_stock=1e6).strategies[0].profit_range
        held.append(low <= truth <= high)
        assert high - low < 0.2 * truth
    assert sum(held) >= 23


def test_each_price_is_the_one_that_would_have_been_served():
    table, rules = columns(), {"ladder": {"min": 7, "max": 12, "step": 0.1}, "max_step": 0.03}
    (series,) = replay(table, rules=rules, review_every=2).series
    parameters, prices = series.parameters, series.strategies[0].prices
    policy, stock = solve(parameters), parameters.initial_stock
    counts, price = [Observation(t=0, s=stock)], None
    for t, row in enumerate(range(START, END)):
        if t % 2 == 0:
            price = policy.price(t, stock, estimate(parameters, counts).g, current_price=price)
        assert prices[t] == (price if stock else None)
        wanted = table["sold"][row] * np.exp(-parameters.demand.q2 * (price - table["price"][row]))
        stock = max(stock - wanted, 0)
        counts.append(Observation(t=t + 1, s=stock, price=price))
    assert len(set(prices)) > 2


@pytest.mark.parametrize("known", [0, 5])
@pytest.mark.parametrize("world", [{}, {"rate": 3, "counts": True}])
def test_changing_later_rows_never_changes_earlier_decisions(known, world):
    table, other = columns(3, **world), columns(3, seed=1, **world)
    other["sold"] *= 3
    other["price"] *= 1.5
    other["stock"][:] = 7
    changed = table | {
        name: np.where(table["t"] < START + known, table[name], other[name])
        for name in ("price", "sold", "stock")
    }
    limits = {"min_price": 7, "max_price": 12}  # By default they are those of all real prices.
    one, two = replay(table, **limits), replay(changed, **limits)
    assert one.strategies != two.strategies
    for before, after in zip(one.series, two.series, strict=True):
        assert before.parameters == after.parameters
        for first, second in zip(before.strategies, after.strategies, strict=True):
            assert first.prices[: known + 1] == second.prices[: known + 1]


def test_smoothing_counts_costs_next_to_no_profit_and_is_reported():
    result = replay(columns(rate=2, counts=True), horizon=5)
    assert "counts_smoothed" in codes(result)
    counted, scenario = result.series[0].parameters, Scenario(strategies=[{}], paths=2000)
    exact, smooth = (
        simulate(counted, scenario, solved={"optimal": solve(planned)}).strategies[0].profit.mean
        for planned in (counted, smoothed(counted, 10))
    )
    assert smooth == pytest.approx(exact, rel=0.005)


def test_a_missing_row_sells_nothing_and_a_stock_out_is_a_doubt():
    table = columns()
    table["price"][START:], table["stock"][START + 1] = 10, 0
    kept = table["t"] != START + 3
    result = replay(table, kept, strategies=fixed(10), initial_stock=1e6)
    assert result.strategies[0].profit == pytest.approx(10 * table["sold"][kept][START:].sum())
    assert result.series[0].real.prices[2:5] == [10, None, 10]
    assert codes(result) == ["rests_on_elasticity", "stock_out", "missing_rows"]


def test_a_real_stock_out_is_not_taken_for_weak_demand():
    table = columns()
    table["sold"][START] = 1
    believed = replay(table).series[0].strategies[0].prices
    table["stock"][START] = 0
    censored = replay(table).series[0].strategies[0].prices
    assert believed[1] == 7 < censored[1]


def test_totals_weigh_each_series_by_its_stock():
    table = columns(2)
    table["stock"][[START - 1, END + START - 1]] = 1000, 99_000
    result, second = replay(table), table["sold"][END + START :].sum()
    assert result.real.sell_through == pytest.approx((1000 + second) / 100_000)
    for index, total in enumerate(result.strategies):
        assert total.profit == pytest.approx(sum(s.strategies[index].profit for s in result.series))
