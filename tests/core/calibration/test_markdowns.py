"""Ranges that fade while they are marked down. With -s, the slow tests print the manual's table."""

import numpy as np
import pytest

from sellthrough import History, InputError, calibrate
from tests.core.calibration.histories import assert_honest, generate
from tests.core.ranges import Shop, by_calendar, when_behind

WORLDS = {
    "as described": {},
    "4 units a week": {"rate": 4},
    "20 styles": {"styles": 20},
    "launches over 7 weeks": {"late": 6},
    "no fade": {"fade": 0},
    "weather that lasts": {"lasting": 0.6},
    "5 categories": {"categories": 5},
}


def fitted(habit, shops, **world):
    """The mean of fitted over true elasticity, and each style's error and standard error."""
    ratios, found = [], []
    for seed in range(shops):
        season = Shop(seed, **world).season().play(habit)
        fits = calibrate(season.history()).series
        styles = [int(fit.id) for fit in fits]
        slopes = [(fit.parameters.demand.q2, fit.standard_errors.q2) for fit in fits]
        elasticity, error = np.array(slopes).T * season.list_price[styles]
        ratios.append(elasticity.mean() / season.elasticity[styles].mean())
        found.append([elasticity - season.elasticity[styles], error])
    return np.mean(ratios), *np.hstack(found)


def codes(result):
    return [notice.code for notice in result.warnings]


@pytest.mark.slow
@pytest.mark.parametrize("world", WORLDS)
@pytest.mark.parametrize(
    ("habit", "bias", "coverage"), [(when_behind, 0.05, 0.85), (by_calendar, 0.12, 0.75)]
)
def test_the_fade_is_not_taken_for_a_weak_response(world, habit, bias, coverage):
    ratio, error, scale = fitted(habit, 16 if WORLDS[world] else 48, **WORLDS[world])
    covered = np.mean(np.abs(error) < 1.645 * scale)
    print(f"\n{world}, {habit.__name__}: {ratio:.2f}, {covered:.0%}")
    assert ratio == pytest.approx(1, abs=bias)
    assert covered >= coverage


def test_a_range_has_no_bias_and_honest_errors():
    ratio, error, scale = fitted(when_behind, 4)
    assert ratio == pytest.approx(1, abs=0.05)
    assert_honest(error, scale)


def test_it_says_where_the_elasticity_comes_from():
    season = Shop(1, styles=60).season()
    apart, together = (
        calibrate(season.play(habit).history()) for habit in (when_behind, by_calendar)
    )
    assert apart.elasticity_sources.between_series > 0.7
    assert together.elasticity_sources.between_series < 0.05
    assert ("price_follows_time" in codes(apart), "price_follows_time" in codes(together)) == (
        False,
        True,
    )
    assert together.categories[0].elasticity_error > apart.categories[0].elasticity_error


def test_the_opening_of_a_sale_is_not_credited_to_its_cuts():
    season = Shop(2, styles=80).season()
    season.demand[:, 8:] *= 2.5
    season.bought *= 3
    depth = 0.1 + 0.1 * (np.arange(80) % 5)
    result = calibrate(season.play(lambda _, week: depth * (week >= 8)).history())
    assert result.categories[0].elasticity == pytest.approx(season.elasticity.mean(), rel=0.15)
    assert "sale_effect" in codes(result)


def test_a_style_that_was_never_cut_gets_its_own_categorys_curve_and_trend():
    shop = Shop(3, styles=80, categories=2, fade=0.05)
    shop.elasticity = np.array([1.5, 4])
    season = shop.season()
    season.play(lambda season, week: when_behind(season, week) * (np.arange(80) > 1))
    for fit, truth in zip(calibrate(season.history()).series, shop.elasticity, strict=False):
        assert fit.parameters.demand.q2 * fit.diagnostics.list_price == pytest.approx(
            truth, rel=0.2
        )
        assert fit.parameters.dynamics.drift == pytest.approx(-0.05, abs=0.025)


def test_a_yearly_season_reaches_the_set():
    def season(week):
        angle = 2 * np.pi * week * 7 / 365.25
        return np.exp(0.4 * np.sin(angle) + 0.2 * np.cos(3 * angle))

    columns, truth = generate(rows=115, series=12, volatility=0.02)
    columns["sold"] *= season(columns["t"])
    fit = calibrate(History(**columns, time_unit="week")).series[0]
    served = fit.to_parameters(20)
    expected = truth.final_rate[0] * season(np.arange(115, 135))
    assert served.curve.rate(10) * np.array(served.seasonality) == pytest.approx(expected, rel=0.15)
    short = History(**columns, time_unit="week").where(columns["t"] < 40)
    assert calibrate(short).series[0].yearly_pattern is None


def test_what_the_others_cost_is_allowed_for():
    columns, _ = generate(series=3, rows=150)
    logs = np.log(columns["price"]).reshape(3, 150)
    columns["sold"] *= np.exp(1.2 * (logs.sum(axis=0) - logs) / 2).ravel()
    for fit in calibrate(History(**columns)).series:
        assert fit.cross_elasticity.coefficient == pytest.approx(1.2, abs=0.35)


def drawn(share, t, level=0, **more):
    """`share` has each series' prices over 40, at which its elasticity is 2.5."""
    random = np.random.default_rng(0)
    mean = 50 * np.exp(2.5 * (1 - share) + level + random.normal(0, 0.15, share.shape))
    sold = random.poisson(mean)
    if more.pop("is_bought", False):
        more["stock"] = (3000 - sold.cumsum(axis=1)).ravel()
    names = [str(i) for i in range(len(share)) for _ in t]
    return History(
        series=names, t=np.tile(t, len(share)), price=40 * share.ravel(), sold=sold.ravel(), **more
    )


def test_a_style_that_comes_back_next_year_fades_again():
    share = np.tile(np.repeat([1, 0.8, 0.7, 0.5], 4), (30, 2))
    result = calibrate(drawn(share, np.r_[0:16, 52:68], np.tile(-0.06 * np.arange(16), 2)))
    assert result.categories[0].elasticity == pytest.approx(2.5, rel=0.12)
    assert result.categories[0].trend == pytest.approx(-0.06, abs=0.015)


def test_slow_sellers_that_were_always_cheaper_show_no_elasticity():
    share = np.resize([1, 0.8, 0.6], (40, 1)).repeat(16, axis=1)
    history = drawn(share, np.arange(16), share - 1, is_bought=True, list_price=np.full(640, 40))
    with pytest.raises(InputError, match="never changed"):
        calibrate(history)


@pytest.mark.parametrize(("kind", "others"), [("exponential", 120), ("linear", 40)])
def test_a_list_price_that_nobody_paid_leaves_the_curve_alone(kind, others):
    share = np.random.default_rng(1).choice([1, 0.9, 0.8], (12, 12))
    history = drawn(share, np.arange(12), list_price=np.repeat([120, others], 72))
    found = [fit.diagnostics.elasticity for fit in calibrate(history, kind=kind).series]
    assert np.mean(found) == pytest.approx(2.5 * 0.9, rel=0.15)
