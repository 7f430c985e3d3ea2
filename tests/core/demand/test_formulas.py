import math

import numpy as np
import pytest
from pydantic import ValidationError

from sellthrough import Exponential, Isoelastic, Linear, Parameters, Reference, solve
from tests.core.sets import FORMULAS


@pytest.mark.parametrize(
    ("curve", "price", "rate"),
    [
        (Linear(q1=10, q2=2), 3, 4),
        (Linear(q1=10, q2=2), 6, 0),
        (Exponential(q1=10, q2=0.5), 2, 10 / math.e),
        (Isoelastic(q1=10, q2=3), 2, 1.25),
    ],
)
def test_a_curve_sells_what_its_formula_says(curve, price, rate):
    assert curve.rate(price) == pytest.approx(rate)


@pytest.mark.parametrize("kind", FORMULAS)
@pytest.mark.parametrize("elasticity", [2.5, -2.5])
def test_a_reference_point_gives_the_curve_through_it_with_that_elasticity(kind, elasticity):
    known = Reference(kind=kind, reference_price=40, reference_demand=7, elasticity=elasticity)
    below, at, above = known.curve().rate(40 * np.exp([-1e-5, 0, 1e-5]))
    assert at == pytest.approx(7)
    assert math.log(below / above) / 2e-5 == pytest.approx(2.5)
    assert solve(Parameters(demand=known, horizon=2)).price(0, 14) == pytest.approx(40)


def test_an_elasticity_of_0_is_refused():
    with pytest.raises(ValidationError, match="must not be 0"):
        Reference(kind="linear", reference_price=40, reference_demand=7, elasticity=0)


@pytest.mark.parametrize("elasticity", [0.5, 1])
def test_inelastic_demand_needs_a_max_price_and_then_charges_it(elasticity):
    fields = {"demand": Isoelastic(q1=10, q2=elasticity), "horizon": 1, "volatility": 0.2}
    with pytest.raises(ValidationError, match="set a max_price"):
        Parameters(**fields)
    policy = solve(Parameters(**fields, max_price=4))
    assert policy.price(0, [0.1, 2, 5, 100]) == pytest.approx(4)


@pytest.mark.parametrize("policy", ["optimal", "deterministic"])
@pytest.mark.parametrize(("q1", "highest"), [(10, 4), (0.11, 9.9)])
def test_at_unit_elasticity_every_price_earns_the_same_so_the_highest_is_charged(
    q1, highest, policy
):
    flat = Parameters(demand=Isoelastic(q1=q1, q2=1), horizon=2, volatility=0.2, max_price=highest)
    ample = q1 * np.geomspace(10, 1e6, 30)
    assert solve(flat, policy).price(0, ample) == pytest.approx(highest)
    assert solve(flat, policy).value(0, ample) == pytest.approx(2 * q1, rel=1e-4)


def test_an_elasticity_a_hair_above_1_is_priced_with_a_warning():
    demand = Isoelastic(q1=1.4, q2=1 + 1e-9)
    edge = Parameters(demand=demand, horizon=6, volatility=0.5, disposal_cost=4.6, max_price=9.6)
    policy = solve(edge)
    assert [notice.code for notice in policy.warnings] == ["solver_accuracy"]
    assert policy.price(0, [0.1, 1e6]) == pytest.approx([9.6, 1.4 * 6 / 1e6])
