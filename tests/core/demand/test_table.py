import numpy as np
import pytest
from pydantic import ValidationError

from sellthrough import Parameters, Table, solve
from tests.core.sets import PAPER, SETS, solved


@pytest.mark.parametrize("policy", ["optimal", "deterministic"])
@pytest.mark.parametrize(
    ("name", "cheapest", "dearest"),
    [("paper", 0, 1.5), ("seasonal", 0, 60), ("coat", 15, 50), ("juice", 1.5, 5)],
)
def test_a_table_agrees_with_the_curve_that_it_samples(name, cheapest, dearest, policy):
    parameters, prices = SETS[name], np.linspace(cheapest, dearest, 200)
    table = Table(prices=prices.tolist(), rates=parameters.curve.rate(prices).tolist())
    sampled = solve(parameters.replace(demand=table), policy)
    formula = solve(parameters.replace(max_price=parameters.max_price or dearest), policy)
    share = np.c_[[0, 0.4, 0.9, 0.99]]
    t = share * parameters.horizon
    s = parameters.initial_stock * (1 - share) * np.geomspace(0.01, 5, 300)
    price = formula.price(t, s)
    assert np.abs(sampled.price(t, s) / price - 1).max() < 1e-4
    assert np.abs((sampled.value(t, s) - formula.value(t, s)) / (s * price)).max() < 1e-4


def test_the_curve_passes_through_the_points_and_never_rises():
    table = Table(prices=(9, 1, 2, 2.5), rates=(0.5, 100, 99, 3))
    assert table.rate(np.array([1, 2, 2.5, 9])) == pytest.approx([100, 99, 3, 0.5])
    rates = table.rate(np.linspace(0, 20, 2001))
    assert np.diff(rates).max() <= 0 <= rates.min()


@pytest.mark.parametrize("policy", ["optimal", "deterministic"])
def test_no_price_outside_the_table_is_recommended(policy):
    narrow = PAPER.replace(demand=Table(prices=(0.7, 1), rates=(0.8, 0.5)))
    assert solved(narrow, policy).price(0, [1e-6, 1e6]).tolist() == [1, 0.7]


def test_where_two_prices_in_turn_beat_one_the_higher_comes_first():
    table = Table(prices=(1, 1.2, 2.8, 3), rates=(10, 2.2, 2.1, 2))
    policy = solve(Parameters(demand=table, horizon=1))
    assert [notice.code for notice in policy.warnings] == ["price_gap"]
    # The best split of the horizon between any two prices that sells exactly 6 units.
    prices = np.linspace(1, 3, 1001)
    rates = table.rate(prices)
    slow, fast = np.ix_(rates < 6, rates > 6)
    share = (rates[fast] - 6) / (rates[fast] - rates[slow])
    revenue = share * (prices * rates)[slow] + (1 - share) * (prices * rates)[fast]
    higher, _ = np.unravel_index(revenue.argmax(), revenue.shape)
    assert policy.value(0, 6) == pytest.approx(revenue.max(), rel=1e-5)
    assert policy.price(0, 6) == pytest.approx(prices[slow[higher, 0]], abs=0.005)


@pytest.mark.parametrize(
    ("prices", "rates", "reason"),
    [
        ((1, 2), (1, 2), "must not rise with price"),
        ((1, 1), (2, 1), "listed twice"),
        ((1, 2, 3), (2, 1), "one rate for each"),
        ((1,), (1,), "at least 2"),
    ],
)
def test_a_bad_table_is_refused_with_the_reason(prices, rates, reason):
    with pytest.raises(ValidationError, match=reason):
        Table(prices=prices, rates=rates)


def test_limits_must_leave_some_of_the_table():
    with pytest.raises(ValidationError, match="none of the table's prices"):
        PAPER.replace(demand=Table(prices=(1, 2), rates=(2, 1)), max_price=0.5)
