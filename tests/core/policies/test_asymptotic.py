import numpy as np
import pytest

from sellthrough import InputError, Isoelastic, Table, solve
from sellthrough.policies.asymptotic import inner_layer
from tests.core.sets import PAPER, SETS


def test_the_inner_layer_has_its_known_values():
    f, _ = inner_layer(np.array([-1.0, 0, 1]))
    assert f == pytest.approx([1.034959, 0.279510, 0.016671], abs=1e-6)


def test_at_the_kink_the_price_rises_by_the_inner_layer():
    policy = solve(PAPER.replace(volatility=1e-4), "asymptotic")
    # β = 1, so the paper's correction is σ√τ·F(0).
    assert policy.price(0.75, 0.25) - 0.5 == pytest.approx(1e-4 * 0.5 * 0.279510, rel=1e-3)


def test_scarce_stock_gets_the_papers_outer_correction():
    s = np.array([0.1, 0.3, 0.5])
    assert solve(PAPER, "asymptotic").price(0, s) == pytest.approx(1.5 - s - 0.1**2 * s / 2)


def test_overstock_gets_the_closed_form():
    policy = solve(PAPER, "asymptotic")
    assert (policy.price(0, 3), policy.value(0, 3)) == pytest.approx((0.5, 1 - 0.5 * 3))


@pytest.mark.parametrize("name", ["paper", "exponential", "juice"])
def test_the_error_is_of_second_order_in_price_and_third_in_value(name):
    parameters, errors = SETS[name], []
    s = parameters.initial_stock * np.geomspace(0.2, 10, 2000)
    for total in (0.1, 0.05):
        quiet = parameters.replace(volatility=total / parameters.horizon**0.5)
        expansion, optimal = solve(quiet, "asymptotic"), solve(quiet)
        price = optimal.price(0, s)
        in_price = np.abs(expansion.price(0, s) / price - 1)
        in_value = np.abs(expansion.value(0, s) - optimal.value(0, s)) / (s * price)
        errors.append([in_price.max(), in_value.max()])
    assert np.log2(np.divide(*errors)) == pytest.approx([2, 3], abs=0.2)
    assert errors[0][0] < 0.3 * 0.1**2


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"disposal_cost": 1.5}, "disposal_cost"),
        ({"disposal_cost": -2}, "disposal_cost"),
        ({"min_price": 0.6}, "min_price"),
        ({"max_price": 1.2}, "max_price"),
        ({"seasonality": (1, 2)}, "seasonality"),
        ({"demand": Table(prices=(0, 1.5), rates=(1.5, 0))}, "demand"),
        ({"demand": Isoelastic(q1=1, q2=0.5), "max_price": 2}, "demand"),
    ],
)
def test_the_expansion_is_refused_where_its_assumptions_fail(changes, cause):
    with pytest.raises(InputError, match=f"this set's {cause}|or {cause}") as refusal:
        solve(PAPER.replace(**changes), "asymptotic")
    assert refusal.value.path == ("policy",)


def test_limits_that_never_bind_change_nothing():
    limited = solve(PAPER.replace(min_price=0.3, max_price=1.5), "asymptotic")
    s = np.linspace(0.01, 2, 50)
    assert np.array_equal(limited.price(0, s), solve(PAPER, "asymptotic").price(0, s))


def test_large_volatility_is_warned_of():
    assert solve(PAPER, "asymptotic").warnings == ()
    (notice,) = solve(SETS["paper-volatile"], "asymptotic").warnings
    assert notice.code == "large_volatility"
