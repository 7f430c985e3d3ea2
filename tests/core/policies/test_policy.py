"""Rules that every policy keeps."""

import math

import numpy as np
import pytest

from sellthrough import InputError, Table, solve
from tests.core.sets import FORMULAS, PAPER, SETS, random_set, solved

PRODUCTS = {
    **SETS,
    **{f"random-{kind}": random_set(kind, "everything", 0) for kind in FORMULAS},
    "table": PAPER.replace(demand=Table(prices=(0.3, 0.6, 1, 1.4), rates=(1.3, 0.9, 0.45, 0.1))),
}
CASES = [
    *((name, policy) for name in PRODUCTS for policy in ("optimal", "deterministic")),
    *((name, "asymptotic") for name in ("paper", "exponential", "juice")),
]
every_policy = pytest.mark.parametrize(("name", "policy"), CASES)
SHARES = np.array([0, 0.17, 0.5, 0.83, 0.99, 0.9999])[:, None]


def states(parameters, count):
    stock = parameters.initial_stock * (1 - SHARES) * np.geomspace(1e-3, 30, count)
    return SHARES * parameters.horizon, stock


def largest_rise(prices):
    """Relative to the highest price, and measured from the lowest one so far."""
    return np.max(prices - np.minimum.accumulate(prices, axis=1)) / prices.max()


@every_policy
def test_the_price_never_rises_with_stock(name, policy):
    prices = solved(PRODUCTS[name], policy).price(*states(PRODUCTS[name], 3000))
    assert largest_rise(prices) < 1e-7


@every_policy
def test_the_price_never_falls_with_the_level(name, policy):
    t, s = states(PRODUCTS[name], 1)
    prices = solved(PRODUCTS[name], policy).price(t, 1e3 * s, np.geomspace(1e3, 0.03, 3000))
    assert largest_rise(prices) < 1e-7


def in_other_units(parameters, money, time, pack):
    """Each factor is the number of new units in an old one."""
    demand, per_unit, rate = parameters.demand, money / pack, pack / time
    if demand.kind == "table":
        prices, rates = np.multiply(demand.prices, per_unit), np.multiply(demand.rates, rate)
        curve = {"prices": prices.tolist(), "rates": rates.tolist()}
    elif demand.kind == "isoelastic":
        curve = {"q1": demand.q1 * rate * per_unit**demand.q2, "q2": demand.q2}
    else:
        slope = rate if demand.kind == "linear" else 1
        curve = {"q1": demand.q1 * rate, "q2": demand.q2 * slope / per_unit}
    return parameters.replace(
        demand={"kind": demand.kind, **curve},
        horizon=parameters.horizon * time,
        volatility=parameters.volatility / math.sqrt(time),
        disposal_cost=parameters.disposal_cost * per_unit,
        min_price=parameters.min_price * per_unit,
        max_price=parameters.max_price and parameters.max_price * per_unit,
    )


@every_policy
@pytest.mark.parametrize(
    ("money", "time", "pack"),
    [(157.3, 1, 1), (1, 168, 1), (1, 1, 1 / 24)],
    ids=["currency", "time", "pack"],
)
def test_a_change_of_units_changes_nothing_else(name, policy, money, time, pack):
    parameters = PRODUCTS[name]
    before = solved(parameters, policy)
    after = solve(in_other_units(parameters, money, time, pack), policy)
    t, s = states(parameters, 200)
    prices = before.price(t, s)
    assert (
        np.abs(after.price(t * time, s * pack) * pack / money - prices).max() < 1e-7 * prices.max()
    )
    gap = after.value(t * time, s * pack) / money - before.value(t, s)
    assert np.abs(gap / s).max() < 1e-7 * prices.max()


@every_policy
def test_extreme_states_get_a_finite_price_inside_the_limits(name, policy):
    parameters = PRODUCTS[name]
    last = math.nextafter(parameters.horizon, 0)
    state = np.meshgrid([0, last], [1e-12, 1, 1e12], [0, 1e-12, 1, 1e12])
    prices = solved(parameters, policy).price(*state)
    assert np.isfinite([prices, solved(parameters, policy).value(*state)]).all()
    assert parameters.min_price <= prices.min() <= prices.max() <= (parameters.max_price or np.inf)


@pytest.mark.parametrize("policy", ["optimal", "deterministic", "asymptotic"])
def test_there_is_no_price_once_sold_out_or_ended(policy):
    paper = solved(PAPER, policy)
    assert np.isnan(paper.price([0.5, 1], [0, 3])).all()
    assert paper.value([0.5, 1, 0.5], [0, 3, 3], [1, 1, 0]).tolist() == [0, -1.5, -1.5]


@pytest.mark.parametrize("policy", ["optimal", "deterministic"])
@pytest.mark.parametrize(("name", "highest"), [("paper", 1.5), ("coat", 40)])
def test_salvage_above_every_sale_gets_the_highest_price(name, highest, policy):
    hoarding = solve(SETS[name].replace(disposal_cost=-100), policy)
    assert hoarding.price(0, [0.5, 1e4]).tolist() == [highest, highest]


def test_stock_that_no_customer_pays_enough_for_is_salvaged():
    assert solve(PAPER.replace(disposal_cost=-100)).value(0, 2) == 200


def test_arrays_broadcast_and_agree_with_scalars():
    policy, t, s = solved(PAPER), [0, 0.5], np.linspace(0.4, 1.1, 100)
    one_by_one = [[policy.price(when, stock, 0.9) for stock in s] for when in t]
    assert isinstance(one_by_one[0][0], float)
    assert policy.price(np.c_[t], s, 0.9).tolist() == one_by_one
    assert policy.price(0, []).shape == (0,)


@pytest.mark.parametrize("field", ["t", "s", "g"])
@pytest.mark.parametrize("bad", [-1e-9, math.nan, math.inf, 1e16, True, "1", None, [0.5, -1]])
def test_a_bad_state_is_refused_by_name(field, bad):
    with pytest.raises(InputError) as refusal:
        solved(PAPER).price(**{"t": 0, "s": 1, "g": 1, field: bad})
    assert refusal.value.path == (field,)


def test_a_time_after_the_horizon_is_refused():
    with pytest.raises(InputError, match="t: must be from 0 to 1"):
        solved(PAPER).value(1.01, 1)


def test_an_unknown_policy_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="optimal, deterministic"):
        solve(PAPER, "best")
