"""On generated histories, the truth comes back without bias and inside its intervals."""

import numpy as np
import pytest
from scipy.optimize import minimize

from sellthrough import History, calibrate
from tests.core.calibration.histories import PRICE, assert_honest, generate

WORLDS = {
    "exponential": {},
    "isoelastic": {"kind": "isoelastic"},
    "linear": {"kind": "linear"},
    "one series": {"series": 1, "rows": 100},
    "short": {"rows": 15},
    "small counts": {"rate": 4, "counts": True, "noise": 0.3},
    "stock-outs": {"shelf": 1.6},
    "promotions": {"deal": 0.4},
}


def errors(world):
    """For each series: the errors in elasticity, volatility, noise and level, and their scale."""
    options = {"series": 30, "spread": 0.15} | world
    for seed in range(12 if options["series"] > 1 else 150):
        columns, truth = generate(seed, **options)
        for fit in calibrate(History(**columns), kind=options.get("kind", "exponential")).series:
            i, found, error = int(fit.id[1:]), fit.parameters, fit.standard_errors
            median = found.demand.rate(PRICE) * np.exp(-(found.initial_uncertainty**2) / 2)
            yield [
                (
                    fit.diagnostics.elasticity / truth.elasticity[i] - 1,
                    error.elasticity / truth.elasticity[i],
                ),
                (
                    np.log(found.volatility / truth.volatility[i]),
                    error.volatility / found.volatility,
                ),
                (
                    np.log(found.sales_noise / truth.sales_noise[i]),
                    error.sales_noise / found.sales_noise,
                ),
                (np.log(median / truth.final_rate[i]), found.initial_uncertainty),
            ]


@pytest.mark.parametrize("world", WORLDS)
def test_no_bias_and_honest_intervals(world):
    error, scale = np.array(list(errors(WORLDS[world]))).T
    assert (np.abs(error.mean(axis=1)) < [0.03, 0.12, 0.05, 0.03]).all()
    assert (np.abs(error) < 1.645 * scale).mean(axis=1) == pytest.approx([0.9] * 4, abs=0.085)
    # Volatility and noise have skewed errors, for which the coverage above must do.
    assert_honest(error[0], scale[0])
    assert_honest(error[3], scale[3])


def test_a_promotion_is_not_taken_for_the_price():
    columns, _ = generate(deal=0.5, series=60)
    flagged = calibrate(History(**columns))
    unflagged = calibrate(History(**columns | {"features": None}))
    assert flagged.pooled.elasticity == pytest.approx(2, abs=0.1)
    assert unflagged.pooled.elasticity > 2.4
    (effect,) = flagged.series[0].effects
    assert (effect.name, effect.baseline) == ("deal", 0)
    assert effect.coefficient == pytest.approx(0.5, abs=3 * effect.standard_error)


@pytest.mark.parametrize("options", [{}, {"rate": 6, "counts": True}])
def test_a_weekly_pattern_starts_on_the_day_after_the_history(options):
    week = [1, 0.8, 0.8, 1, 1.4, 2, 0]
    columns, truth = generate(rows=59, week=week, **options)
    fits = calibrate(History(**columns)).series
    assert fits[0].weekly_pattern == pytest.approx(np.roll(week, -59), rel=0.15)
    rates = [fit.parameters.demand.rate(PRICE) for fit in fits]
    assert np.mean(rates / truth.final_rate) == pytest.approx(1, abs=0.12)
    assert fits[0].to_parameters(10).seasonality[7:] == tuple(fits[0].weekly_pattern[:3])


def test_no_pattern_is_found_where_there_is_none():
    assert [fit.weekly_pattern for fit in calibrate(History(**generate()[0])).series] == [None] * 20


def test_one_long_series_has_the_likeliest_parameters():
    """Against the dense restricted likelihood of the same model, with missing rows."""
    columns, _ = generate(series=1, rows=110)
    kept = np.random.default_rng(0).random(110) > 0.2
    t, price, sold = (columns[name][kept] for name in ("t", "price", "sold"))
    design = np.column_stack((np.ones(len(t)), -np.log(price), t))

    def misfit(theta):
        drift, noise = np.exp(2 * theta)
        covariance = drift * (np.minimum.outer(t, t) + 1 / 2) + (noise - drift / 6) * np.eye(len(t))
        root = np.linalg.cholesky(covariance)
        white = np.linalg.solve(root, np.column_stack((design, np.log(sold))))
        coefficients, squares, _, singular = np.linalg.lstsq(white[:, :3], white[:, 3])
        return squares[0] + 2 * np.log([*np.diag(root), *singular]).sum(), coefficients[1]

    best = minimize(lambda theta: misfit(theta)[0], [-2.5, -1.6]).x
    (fit,) = calibrate(History(t=t, price=price, sold=sold), kind="isoelastic").series
    found = fit.parameters.volatility, fit.parameters.sales_noise, fit.parameters.demand.q2
    assert found == pytest.approx((*np.exp(best), misfit(best)[1]), rel=0.015)
