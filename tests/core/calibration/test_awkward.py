"""Histories that say little, or say it badly."""

import numpy as np
import pytest

from sellthrough import Elasticity, History, InputError, calibrate, solve
from tests.core.calibration.histories import generate

WEEKS = np.arange(40)
PRICES = np.resize([8.0, 8, 10, 10, 12], 40)
NOISE = np.exp(0.1 * np.random.default_rng(0).normal(size=40))


def among_others(price, sold, **more):
    columns, _ = generate(series=8, rows=40)
    added = {"series": ["odd"] * len(sold), "t": WEEKS[: len(sold)], "price": price, "sold": sold}
    joined = {name: np.concatenate((columns[name], added[name])) for name in added}
    for name, values in more.items():
        joined[name] = np.concatenate((np.full(320, np.nan), values))
    return calibrate(History(**joined))


def codes(result):
    return [warning.code for warning in result.warnings]


@pytest.mark.parametrize(
    ("price", "sold", "code", "words"),
    [
        (np.full(40, 9.99), 100 * NOISE, "constant_price", "never changed"),
        (PRICES, PRICES**2 * NOISE, "sales_rise_with_price", "do not fall"),
    ],
)
def test_with_no_elasticity_of_its_own_a_series_takes_the_pools(price, sold, code, words):
    result = among_others(price, sold)
    fit = result.series[-1]
    assert code in codes(fit)
    at_list_price = fit.parameters.demand.q2 * price.max()
    assert at_list_price == pytest.approx(result.categories[0].elasticity, rel=0.01)
    assert result.pooled.elasticity == pytest.approx(2, abs=0.2)
    assert fit.diagnostics.shrinkage.elasticity == pytest.approx(1)
    with pytest.raises(InputError, match=words):
        calibrate(History(t=WEEKS, price=price, sold=sold))


def test_a_short_series_leans_on_the_pool_more_than_a_long_one():
    short, long = (
        among_others(PRICES[:rows], (1e5 * PRICES**-3 * NOISE)[:rows]).series[-1]
        for rows in (4, 40)
    )
    assert "short_history" in codes(short)
    assert short.diagnostics.shrinkage.elasticity > 0.5 > long.diagnostics.shrinkage.elasticity
    assert 2 < short.diagnostics.elasticity < long.diagnostics.elasticity < 3.1


def test_mostly_zeros_are_counts_and_all_zeros_are_refused_alone():
    sparse = among_others(PRICES, (WEEKS % 5 == 0).astype(float)).series[-1]
    assert sparse.parameters.whole_units
    assert sparse.parameters.demand.rate(9.6) == pytest.approx(0.2, rel=0.5)
    result = among_others(PRICES, np.zeros(40))
    assert [(one.id, one.code) for one in result.refused] == [("odd", "no_sales")]
    assert len(result.series) == 8


def test_an_empty_shelf_is_not_a_lack_of_demand():
    empty = WEEKS >= 25
    sold = np.where(empty, 0, np.rint(900 * PRICES**-2 * NOISE))
    result = among_others(PRICES, sold, stock=np.where(empty, 0, 50))
    assert codes(result) == ["empty_shelf"]
    assert result.series[-1].parameters.demand.rate(10) == pytest.approx(9, rel=0.25)


def test_a_stray_zero_among_large_sales_is_left_out():
    fit = among_others(PRICES, 9e4 * PRICES**-2 * NOISE * (WEEKS != 20)).series[-1]
    assert "unexplained_zeros" in codes(fit)
    assert fit.parameters.sales_noise < 0.2


@pytest.mark.parametrize("kind", ["linear", "exponential", "isoelastic"])
@pytest.mark.parametrize("elasticity", [0.5, 3])
def test_a_fit_needs_only_a_horizon_to_give_prices(kind, elasticity):
    sold = 100 * (PRICES / 10) ** -elasticity * NOISE
    (fit,) = calibrate(History(t=WEEKS, price=PRICES, sold=sold), kind=kind).series
    assert solve(fit.to_parameters(12)).price(0, 1000) > 0
    assert ("inelastic" in codes(fit)) == (elasticity < 1)
    assert (fit.parameters.prices_seen.min, fit.parameters.prices_seen.max) == (8, 12)


def test_order_repeats_and_units_change_nothing():
    columns = {name: np.array(values) for name, values in generate(series=3)[0].items()}
    order = np.random.default_rng(0).permutation([*range(180), 5, 5])
    shuffled = {name: values[order] for name, values in columns.items()}
    shuffled |= {"t": shuffled["t"] + 2020.5, "price": shuffled["price"] * 100}
    plain, other = (
        {fit.id: fit.diagnostics.elasticity for fit in calibrate(History(**given)).series}
        for given in (columns, shuffled)
    )
    assert other == pytest.approx(plain, rel=1e-4)


@pytest.mark.parametrize(
    ("columns", "place"),
    [
        ({"t": [0, 0.5, 1]}, "history.1.t"),
        ({"t": [0, 1, 1]}, "history.2"),
        ({"t": [0, 1, np.nan]}, "history.2.t"),
        ({"sold": [1, np.inf, 3]}, "history.1.sold"),
        ({"price": [1, 2]}, "history.price"),
        ({"price": [0, 0, 0]}, "history"),
    ],
)
def test_a_faulty_history_is_refused_at_its_row(columns, place):
    with pytest.raises(InputError, match=f"^{place}: "):
        calibrate(History(**{"t": [0, 1, 2], "price": [1, 2, 3], "sold": [3, 2, 1]} | columns))


@pytest.mark.parametrize("seed", range(40))
def test_any_history_gets_a_valid_fit_or_a_reason(seed):
    random = np.random.default_rng(seed)
    rows, scale = random.choice([1, 2, 5, 30, 200]), 10.0 ** random.integers(-6, 9, 2)
    sold = scale[0] * np.exp(random.choice([0, 0.3, 4]) * random.normal(size=rows))
    price = scale[1] * np.exp(random.choice([0, 1e-9, 0.2, 3]) * random.normal(size=rows))
    history = History(
        series=random.integers(0, 1 + seed % 4, rows).tolist(),
        t=np.cumsum(random.choice([1, 1, 1, 2, 500], rows)),
        price=price,
        sold=np.rint(sold) if seed % 2 else sold * (scale[1] / price) ** 0.3,
        stock=random.choice([0, 5, 5, np.nan], rows),
        features={"x": random.choice([0, 1e6], rows)} if seed % 3 else None,
    )
    try:
        fits = calibrate(history, kind=["linear", "exponential", "isoelastic"][seed % 3]).series
    except InputError as error:
        fits = error
    if isinstance(fits, InputError):
        assert fits.path == ("history",)
    else:
        assert all(fit.to_parameters(1, seasonality=None).curve.q2 > 0 for fit in fits)


def test_a_shop_that_never_changed_a_price_may_ask_for_a_typical_elasticity():
    history = History(t=WEEKS, price=np.full(40, 10), sold=100 * NOISE)
    with pytest.raises(InputError, match="--elasticity typical"):
        calibrate(history)
    for belief, expected in ((Elasticity(), 2.2), (Elasticity(mean=3, sd=0.5), 3)):
        result = calibrate(history, elasticity=belief)
        assert result.series[0].diagnostics.elasticity == pytest.approx(expected, rel=1e-3)
        assert result.elasticity_sources.prior == pytest.approx(1)
        assert codes(result) == ["elasticity_assumed"]


@pytest.mark.parametrize("has_stopped", [False, True])
def test_a_sudden_silence_says_nothing_of_the_elasticity(has_stopped):
    sold = np.rint(3e3 * PRICES**-2 * NOISE)
    whole = among_others(PRICES, sold).series[-1]
    sold[32 if has_stopped else 22 :][:8] = 0
    fit = among_others(PRICES, sold).series[-1]
    assert fit.diagnostics.elasticity == pytest.approx(whole.diagnostics.elasticity, rel=0.1)
    assert (fit.parameters.demand.rate(10) < 2) == ("sudden_stop" in codes(fit)) == has_stopped
