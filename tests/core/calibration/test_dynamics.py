"""A trend or a pull back is found where there is one, and seldom where there is none."""

import numpy as np
import pytest

from sellthrough import History, calibrate, solve
from sellthrough.calibration import kalman
from tests.core.calibration.histories import PRICE, generate, history

REVERTING = {"reversion": 0.15, "volatility": 0.2, "noise": 0.15, "drift": 0.03}


def fits_with_truth(seeds, **world):
    for seed in seeds:
        columns, truth = generate(seed, **world)
        yield from zip(calibrate(History(**columns)).series, truth.final_rate, strict=True)


def covered(error, scale):
    return (np.abs(error) < 1.645 * scale).mean(axis=-1)


def level_error(fit, final_rate):
    doubt = fit.parameters.initial_uncertainty
    return np.log(fit.parameters.demand.rate(PRICE) / final_rate) - doubt**2 / 2, doubt


@pytest.mark.slow
def test_a_random_walk_is_seldom_taken_for_more():
    fits = [calibrate(history(seed, series=1 + seed % 3)).series[0] for seed in range(120)]
    # A rate of 1% gives more than this once in a hundred times.
    assert np.std([fit.parameters.dynamics.drift for fit in fits]) < 0.008
    assert sum(fit.parameters.dynamics.mean_reversion > 0 for fit in fits) <= 4


def test_a_walk_that_series_share_is_not_counted_for_each():
    found = []
    for seed in range(20):
        columns, _ = generate(seed, volatility=0.02)
        shared = np.random.default_rng(seed).normal(0, 0.1, 60).cumsum()
        columns["sold"] *= np.tile(np.exp(shared), 20)
        found.append(calibrate(History(**columns)).series[0])
    # Counted for each, it would pass for a trend most of the time.
    assert sum("trend_assumed" in [n.code for n in fit.warnings] for fit in found) <= 1
    assert np.mean([fit.parameters.volatility for fit in found]) == pytest.approx(0.1, rel=0.2)


def test_trends_that_differ_come_back():
    found = []
    for seed, drifts in enumerate(np.random.default_rng(99).normal(-0.02, 0.015, (15, 20))):
        for (fit, rate), drift in zip(fits_with_truth([seed], drift=drifts), drifts, strict=True):
            error = fit.parameters.dynamics.drift - drift
            found.append([(error, fit.standard_errors.drift), level_error(fit, rate)])
    error, scale = np.array(found).T
    assert (np.abs(error.mean(axis=1)) < [0.002, 0.02]).all()
    assert covered(error, scale) == pytest.approx([0.9, 0.9], abs=0.06)


@pytest.mark.parametrize("world", [{}, {"rate": 15, "counts": True}])
def test_a_pull_back_and_its_long_run_level_come_back(world):
    found = []
    for fit, rate in fits_with_truth(range(15), **REVERTING, **world):
        dynamics, errors = fit.parameters.dynamics, fit.standard_errors
        pull = dynamics.mean_reversion
        # The set's level of 1 is this far from the generator's.
        offset = np.log(fit.parameters.demand.rate(PRICE) / world.get("rate", 200))
        found.append(
            [
                (np.log(pull / 0.15), errors.mean_reversion / pull),
                (dynamics.drift - (0.03 - 0.15 * offset), errors.drift),
                level_error(fit, rate),
            ]
        )
    error, scale = np.array(found).T
    assert (np.abs(error.mean(axis=1)) < [0.15, 0.006, 0.03]).all()
    assert covered(error, scale) == pytest.approx([0.9] * 3, abs=0.095)


def test_the_reverting_filter_agrees_with_the_dense_covariance():
    rate, volatility, noise = 0.3, 0.2, 0.1
    t, random = np.array([0.0, 1, 2, 5, 6, 8, 9]), np.random.default_rng(0)
    values, blur = random.normal(size=7), random.random(7) / 50
    moments = (t[:, None] + (np.arange(200) + 0.5) / 200).ravel()
    fine = volatility**2 / (2 * rate) * np.exp(-rate * np.abs(moments[:, None] - moments))
    # The constant is the long-run level, of which nothing is known.
    covariance = fine.reshape(7, 200, 7, 200).mean(axis=(1, 3)) + np.diag(noise**2 + blur) + 1e4
    precision = np.linalg.inv(covariance)
    rows = kalman.Rows(np.array([0, 7]), np.eye(7)[0] * 1e4, t, values, blur)
    logs = np.log([[rate, volatility, noise]])
    error, variance = kalman.leave_one_out(rows, logs)
    assert variance == pytest.approx(1 / precision.diagonal(), rel=1e-3)
    assert error == pytest.approx(precision @ values / precision.diagonal(), abs=1e-3)
    slot, design = np.array([0, 0, 1, 2, 2, 2, 3]), random.normal(size=(7, 2))
    gradient, information, cross, _ = kalman.score_shared(rows, design, logs, slot, 4)
    weighed = precision @ np.eye(4)[slot]
    assert gradient == pytest.approx(values @ weighed, abs=0.02)
    assert information == pytest.approx(np.eye(4)[slot].T @ weighed, abs=0.02)
    assert cross[0] == pytest.approx(design.T @ weighed, abs=0.02)


@pytest.mark.parametrize("drift", [-0.08, 0.08])
def test_a_steep_trend_is_cut_to_suit_the_horizon(drift):
    fit = calibrate(history(drift=drift, rows=30)).series[0]
    assert "trend_assumed" in [notice.code for notice in fit.warnings]
    assert fit.to_parameters(12).dynamics == fit.parameters.dynamics
    long = fit.to_parameters(200, initial_stock=1000)
    assert np.exp(200 * abs(long.dynamics.drift)) == pytest.approx(100)
    assert solve(long).price(0, 1000) > 0
    assert fit.to_parameters(12, dynamics=None).dynamics is None


@pytest.mark.parametrize(("volatility", "warned"), [(0.1, False), (0.7, True)])
def test_a_wild_level_is_doubted_and_is_not_expected_to_soar(volatility, warned):
    (fit,) = calibrate(history(series=1, volatility=volatility, drift=volatility**2 / 2)).series
    assert ("high_volatility" in [notice.code for notice in fit.warnings]) == warned
    assert abs(fit.parameters.dynamics.drift) < 0.06
