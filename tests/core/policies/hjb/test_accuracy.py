"""Optimal prices against solutions found by other methods."""

import csv
import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from sellthrough import Exponential, InputError, Isoelastic, Linear, Parameters, solve
from tests.core.policies.hjb.method_of_lines import solve_by_lines
from tests.core.sets import (
    FEATURES,
    FORMULAS,
    PAPER,
    REFERENCE,
    SETS,
    price_error,
    random_set,
    solved,
)


def samples(name):
    with (REFERENCE / "continuous_prices.csv").open() as file:
        rows = [row[1:] for row in csv.reader(file) if row[0] == name]
    return np.array(rows, dtype=float).T


@pytest.mark.parametrize("name", SETS)
def test_reference_prices_and_values(name):
    parameters, (t, s, g, price, value) = SETS[name], samples(name)
    policy = solved(parameters)
    band = 1e-4 if name in ("costly-disposal", "coat", "seasonal") else 1e-5
    assert price_error(parameters, policy.price(t, s, g), price) < band
    # A value may be 0, so it is measured against the money at stake.
    stake = s * (price + abs(parameters.disposal_cost))
    assert np.max(np.abs(policy.value(t, s, g) - value) / stake) < 1e-5


@pytest.mark.parametrize("name", ["paper", "juice", "seasonal"])
def test_the_second_solver_reproduces_the_reference(name):
    t, s, g, price, _ = samples(name)
    answers = solve_by_lines(SETS[name], shares=[0])
    spline = CubicSpline(answers.s[0], answers.price[0])
    found = spline((s / g)[t == 0], extrapolate=False)
    covered = np.isfinite(found)
    assert covered.sum() >= 5
    assert found[covered] == pytest.approx(price[t == 0][covered], rel=1e-6)


@pytest.mark.parametrize("kind", FORMULAS)
@pytest.mark.parametrize(
    ("feature", "seed"), [*((feature, 0) for feature in FEATURES), ("plain", 1), ("plain", 2)]
)
def test_random_sets_agree_with_a_second_solver(kind, feature, seed):
    parameters = random_set(kind, feature, seed)
    policy, (t, s, price, value) = solved(parameters), solve_by_lines(parameters)
    band = 1e-5 if feature == "plain" else 1e-4
    assert price_error(parameters, policy.price(t, s), price) < band
    stake = s * (price + abs(parameters.disposal_cost))
    assert np.max(np.abs(policy.value(t, s) - value) / stake) < band
    assert policy.diagnostics.bytes <= 1e6


@pytest.mark.parametrize(("volatility", "band"), [(0.4, 1e-5), (1, 1e-4)])
@pytest.mark.parametrize(
    ("demand", "cost"),
    [
        (Linear(q1=1.5, q2=1), 1.49),
        (Linear(q1=223, q2=135), 1.3),
        (Exponential(q1=2, q2=1), 0.99),
        (Isoelastic(q1=2, q2=1.2), -0.5),
        (Isoelastic(q1=2, q2=15), -0.5),
    ],
)
def test_the_bands_hold_at_their_largest_volatility(demand, cost, volatility, band):
    """Prices that fall almost to 0, and elasticities beyond those of the random sets."""
    parameters = Parameters(demand=demand, horizon=1, volatility=volatility, disposal_cost=cost)
    t, s, price, _ = solve_by_lines(parameters)
    assert price_error(parameters, solve(parameters).price(t, s), price) < band


def test_twelve_weeks_of_daily_seasonality_with_closed_days_and_limits():
    parameters = SETS["coat"].replace(seasonality=[0, 0.8, 0.8, 0.9, 1, 1.5, 2] * 12)
    t, s, price, _ = solve_by_lines(parameters)
    assert price_error(parameters, solve(parameters).price(t, s), price) < 1e-4


@pytest.mark.parametrize("cost", [0, 2])
def test_isoelastic_demand_with_no_salvage_has_an_exact_solution(cost):
    demand = Isoelastic(q1=40, q2=2.5)
    policy = solve(Parameters(demand=demand, horizon=4, volatility=0.3, disposal_cost=cost))
    t, s = np.meshgrid([0, 2, 3.96], np.geomspace(0.01, 1e4, 7))
    discount = 0.3**2 * (1 - 1 / 2.5) / 2
    demand_to_come = 1.3 * (1 - np.exp(-discount * (4 - t))) / discount
    price = (40 * demand_to_come / s) ** (1 / 2.5)
    assert policy.price(t, s, 1.3) == pytest.approx(price, rel=1e-12)
    assert policy.value(t, s, 1.3) == pytest.approx(s * price, rel=1e-12)


def test_the_price_does_not_jump_where_the_mesh_ends():
    s = np.linspace(0.2, 3, 50_001)
    # Neighbouring steps differ by the curvature, under 1e-7 here, plus any jump.
    assert np.abs(np.diff(solved(PAPER).price(0, s), 2)).max() < 1e-6


def test_closed_days_at_the_end_only_shorten_the_horizon():
    padded = solve(PAPER.replace(horizon=2, seasonality=(1, 0)))
    t, s = np.meshgrid([0, 0.5, 0.99], np.geomspace(0.005, 2, 60))
    assert padded.price(t, s) == pytest.approx(solved(PAPER).price(t, s), rel=1e-6)
    assert padded.value(1.5, 3) == -0.5 * 3


def test_a_constant_season_only_scales_the_level():
    doubled = solve(PAPER.replace(seasonality=(2, 2, 2)))
    t, s = np.meshgrid([0, 0.5, 0.99], np.geomspace(0.005, 4, 60))
    assert doubled.price(t, s) == pytest.approx(solved(PAPER).price(t, s, 2), rel=1e-6)


def test_a_hard_set_says_that_its_prices_are_less_accurate():
    season = [1, 0, 0, 30, 0.01] * 20
    hard = SETS["coat"].replace(volatility=2 / math.sqrt(12), seasonality=season)
    policy = solve(hard)
    assert policy.diagnostics.error_estimate > 1e-4
    assert [notice.code for notice in policy.warnings] == ["solver_accuracy"]
    assert solved(PAPER).warnings == ()


def test_a_set_that_cannot_be_solved_is_refused():
    with pytest.raises(InputError, match="use deterministic"):
        solve(PAPER.replace(disposal_cost=1e14))


@pytest.mark.parametrize("q2", [1e-2, 1e-7])
def test_a_price_held_at_its_maximum_is_worth_the_same_however_flat_the_curve(q2):
    def held(slope, **limits):
        demand = Linear(q1=1 + slope, q2=slope)
        return solve(PAPER.replace(demand=demand, disposal_cost=-0.5, max_price=1, **limits))

    s = np.linspace(0.7, 1.4, 30)
    assert held(q2).value(0, s) == pytest.approx(held(1, min_price=1).value(0, s), rel=1e-5)
