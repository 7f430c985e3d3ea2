"""Seasons played week by week. `benchmarks/seasons.py` plays the full-sized ones."""

import numpy as np
import pytest

from sellthrough import calibrate
from sellthrough.calibration.mix import Mix
from tests.core.ranges import Knowing, Shop, SizedSeason, by_calendar, when_behind


@pytest.mark.slow
def test_a_plan_loses_little_against_knowing_the_curves():
    lost = []
    for seed, habit in enumerate((when_behind, by_calendar)):
        shop = Shop(seed, styles=50)
        past, season = shop.season().play(habit).history(), shop.season()
        best = season.play(Knowing(season)).revenue
        lost.append(
            [1 - season.planned_with(past).revenue / best, 1 - season.play(habit).revenue / best]
        )
    ours, habits = np.mean(lost, axis=0)
    assert ours < 0.015 < 0.03 < habits


@pytest.mark.slow
def test_a_season_spends_its_budget():
    shop = Shop(2, styles=30, weeks=10)
    past, season = shop.season().play(when_behind).history(), shop.season()
    budget = 0.6 * season.planned_with(past).spend
    assert season.planned_with(past, budget).spend == pytest.approx(budget, rel=0.05)


@pytest.mark.slow
def test_the_members_earn_more_than_their_sums():
    shop = Shop(3, styles=60, weeks=10)
    past, season = SizedSeason(shop).play(when_behind), SizedSeason(shop)
    by_member = season.planned_with(past.history()).revenue
    past.is_summed = season.is_summed = True
    assert by_member > season.planned_with(past.history()).revenue


@pytest.mark.parametrize(("rate", "spread"), [(45, 0.4), (8, 0.4), (45, 0.15), (45, 0.7)])
def test_shares_and_spread_are_recovered_though_members_sell_out(rate, spread):
    season = SizedSeason(Shop(1, styles=120, rate=rate), spread=spread).play(when_behind)
    history = season.history()
    assert (season.left_each[..., -1] == 0).mean() > 0.15
    mix = Mix(history)
    assert mix.spread == pytest.approx(spread, rel=0.15)
    expected = mix.expected_shares.reshape(120, -1).mean(axis=0)
    assert expected == pytest.approx(season.shares, rel=0.25)
    own = season.own / season.own.sum(axis=1, keepdims=True)
    errors = [
        np.abs(np.log(found.ravel() / own.ravel())).mean()
        for found in (mix.shares, np.tile(season.shares, 120))
    ]
    assert errors[0] < 0.9 * errors[1]


def test_rows_left_out_for_selling_nothing_change_nothing():
    season = SizedSeason(Shop(1, styles=40, rate=12)).play(when_behind)
    whole, sparse = Mix(season.history(6)), Mix(season.history(6, omit_zeros=True))
    assert sparse.shares == pytest.approx(whole.shares)


def test_broken_runs_are_not_taken_for_a_fade_or_a_weak_response():
    shop = Shop(5, styles=120, fade=0.02)
    season = SizedSeason(shop, spread=0.6).play(when_behind)
    (by_member,) = calibrate(season.history()).categories
    season.is_summed = True
    (summed,) = calibrate(season.history()).categories
    assert by_member.elasticity == pytest.approx(shop.elasticity[0], rel=0.1)
    assert by_member.trend == pytest.approx(-0.0225, abs=0.015)
    assert summed.trend < by_member.trend - 0.015
