"""The holdout's interval, on seasons for which both ways of pricing are known."""

import numpy as np
import pytest

from sellthrough.planning.holdout import effect, held_out
from tests.core.ranges import Shop, by_calendar, when_behind


def outcomes(season, habit):
    season.play(habit)
    return ((1 - season.off) * season.sold)[:, 2:].sum(axis=1) / season.left[:, 1]


@pytest.mark.parametrize("advice", [when_behind, by_calendar], ids=["a gain", "no gain"])
@pytest.mark.parametrize("styles", [200, 50])
def test_the_interval_covers_the_true_gain_nine_times_in_ten(advice, styles):
    misses = []
    for seed in range(25):
        season = Shop(seed, styles=styles).season()
        usual, advised = outcomes(season, by_calendar), outcomes(season, advice)
        baselines = (7 * season.sold[:, :2].sum(axis=1) / season.left[:, 1]).clip(0, 1)
        for draw in range(40):
            is_held = held_out([""] * styles, baselines, 0.2, seed=1000 * seed + draw)
            found = effect(np.where(is_held, usual, advised), baselines, is_held)
            misses.append(abs((advised - usual).mean() - found.gain) / (found.high - found.gain))
    assert 0.85 < np.mean(np.array(misses) < 1) < 0.95
    # An interval a third too narrow or too wide would fail.
    assert np.mean(np.array(misses) < 0.7) < 0.85 < 0.95 < np.mean(np.array(misses) < 1.3)


def test_both_sides_are_alike_and_the_draw_is_seeded():
    baselines = np.random.default_rng(0).random(200)
    is_held = held_out(["a", "b"] * 100, baselines, 0.2, seed=1)
    assert (is_held[::2].sum(), is_held[1::2].sum()) == (20, 20)
    assert baselines[is_held].mean() == pytest.approx(baselines.mean(), abs=0.01)
    assert (held_out(["a", "b"] * 100, baselines, 0.2, seed=1) == is_held).all()
    assert effect(baselines[:20], baselines[:20], np.arange(20) < 4) is None
