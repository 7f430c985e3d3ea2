"""Risk and dynamics with continuous prices."""

import numpy as np
import pytest
from pydantic import ValidationError

from sellthrough import InputError, Scenario, Strategy, World, simulate, solve
from sellthrough.state.needs import checked_state
from tests.core.sets import PAPER, solved

VOLATILE = PAPER.replace(volatility=0.4)
AT_FIRST = {"revenue": 0, "current_disposal_cost": 0.5, "current_sensitivity": 1}


def case(name, size):
    if name in ("exponential", "power"):
        wealth = {"wealth": 0.6} if name == "power" else {}
        return VOLATILE.replace(risk={"utility": name, "aversion": size, **wealth})
    return VOLATILE.replace(dynamics={name: size})


SIZES = {
    "exponential": 10,
    "power": 3,
    "drift": -0.7,
    "mean_reversion": 1.5,
    "cost_volatility": 0.5,
    "sensitivity_volatility": 0.3,
}
CASES = {name: case(name, size) for name, size in SIZES.items()}
CASES["power, reverting"] = CASES["power"].replace(dynamics={"mean_reversion": 1.5, "drift": 0.3})
CASES["seasonal, with limits"] = CASES["exponential"].replace(
    seasonality=[1, 0, 2.5, 1, 0], min_price=0.55, max_price=0.8, dynamics={"drift": 0.4}
)


@pytest.mark.parametrize("name", SIZES)
def test_each_tends_to_the_plain_solution(name):
    t, pace, g = np.meshgrid([0, 0.5, 0.9, 0.99], np.geomspace(0.01, 3, 40), [0.5, 1, 1.7])
    state = t, pace * (1 - t) / 3, g
    slight, plain = solve(case(name, 1e-7)), solved(VOLATILE)
    assert slight.price(*state, **AT_FIRST) == pytest.approx(plain.price(*state), abs=1e-3)
    assert slight.value(*state, **AT_FIRST) == pytest.approx(plain.value(*state), abs=1e-4)


@pytest.mark.parametrize(
    ("name", "price", "value"),
    [("exponential", 0.5438, 0.4174), ("mean_reversion", 0.6846, 0.5360)],
)
def test_against_a_separate_lattice(name, price, value):
    policy = solved(CASES[name])
    assert (policy.price(0, 0.8), policy.value(0, 0.8)) == pytest.approx((price, value), abs=3e-4)


def test_drift_is_a_season_that_the_plain_solver_knows():
    edges = np.exp(-0.7 * np.linspace(0, 1, 201))
    seasonal = solve(VOLATILE.replace(seasonality=(np.diff(edges) / (-0.7 / 200)).tolist()))
    s, drifting = np.geomspace(0.05, 2, 20), solved(CASES["drift"])
    assert drifting.price(0.5, s / 2, edges[100]) == pytest.approx(
        seasonal.price(0.5, s / 2), abs=5e-4
    )
    certain = solve(CASES["drift"], "deterministic").price(0, s)
    assert certain == pytest.approx(solve(seasonal.parameters, "deterministic").price(0, s))


@pytest.mark.parametrize("name", CASES)
def test_the_simulation_earns_the_value_and_beats_the_plain_policy(name):
    parameters, scenario = CASES[name], Scenario(strategies=[Strategy(estimator="exact")], steps=50)
    own, plain = (
        simulate(parameters, scenario, solved={"optimal": solved(believed)}).strategies[0]
        for believed in (parameters, parameters.replace(risk=None, dynamics=None))
    )
    # Aversion weighs the rare bad paths, which makes the estimate noisier than the mean.
    error = own.profit.standard_error * (8 if parameters.risk else 3.5)
    assert own.certainty_equivalent == pytest.approx(solved(parameters).value(0, 1), abs=error)
    assert own.certainty_equivalent > plain.certainty_equivalent


@pytest.mark.parametrize("name", ["power", "cost_volatility", "sensitivity_volatility"])
@pytest.mark.slow
def test_a_later_state_is_a_fresh_problem(name):
    later = {"revenue": 0.3, "current_disposal_cost": 0.1, "current_sensitivity": 1.3}
    changes = {
        "power": {"risk": {"utility": "power", "aversion": 3, "wealth": 0.9}},
        "cost_volatility": {"disposal_cost": 0.1},
        "sensitivity_volatility": {"demand": {"kind": "linear", "q1": 1.5, "q2": 1.3}},
    }
    s = np.linspace(0.1, 1, 10)
    for policy in ("optimal", "deterministic"):
        going, fresh = (
            solved(CASES[name], policy),
            solve(CASES[name].replace(horizon=0.6, **changes[name]), policy),
        )
        assert going.price(0.4, s, **later) == pytest.approx(fresh.price(0, s), abs=1.5e-3)
        assert going.value(0.4, s, **later) == pytest.approx(fresh.value(0, s), abs=3e-4)
        with pytest.raises(InputError, match="after t = 0"):
            going.price(0.4, s)


@pytest.mark.parametrize("name", CASES)
def test_extreme_states_have_finite_prices_within_the_limits(name):
    parameters = CASES[name]
    t, s, g = np.meshgrid([0, 0.3, 1 - 1e-13], [1e-12, 1, 1e12], [0, 1e-9, 1, 1e15])
    more = {"revenue": 1e13, "current_disposal_cost": -40, "current_sensitivity": 1e-3}
    quotes = solved(parameters).quote(checked_state(parameters, t=t, s=s, g=g, **more)[0])
    assert np.isfinite([quotes.price, quotes.value, quotes.marginal_value]).all()
    assert (quotes.price.clip(*parameters.limits) == quotes.price).all()
    assert "state_out_of_range" in [notice.code for notice, _ in quotes.warnings]


def test_a_world_may_have_dynamics_that_the_policy_ignores():
    fixed = [Strategy(policy="fixed", price=1.3)]
    scenario = Scenario(strategies=fixed, world=World(dynamics={"drift": 1}), steps=10)
    sold = simulate(PAPER, scenario).strategies[0].sell_through
    assert sold.mean == pytest.approx(0.2 * (np.e - 1), abs=4 * sold.standard_error)


def test_what_a_cautious_manager_is_told():
    # Nothing sells, so the profit is −C, which is normal with mean −0.5 and deviation 0.5.
    parameters = CASES["cost_volatility"]
    scenario = Scenario(strategies=[Strategy(policy="fixed", price=1.5)], steps=2, paths=100_000)
    (outcome,) = simulate(parameters, scenario).strategies
    assert outcome.loss_probability == pytest.approx(0.8413, abs=0.004)
    assert outcome.worst_five_percent == pytest.approx(-0.5 - 0.5 * 2.0627, abs=0.012)
    averse = VOLATILE.replace(risk={"utility": "exponential", "aversion": 2})
    world = scenario.model_copy(update={"world": World(dynamics=parameters.dynamics)})
    equivalent = simulate(averse, world).strategies[0].certainty_equivalent
    assert equivalent == pytest.approx(-0.5 - 2 * 0.5**2 / 2, abs=0.012)


POWER = {"utility": "power", "aversion": 2, "wealth": 9}


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"dynamics": {"cost_volatility": 1, "mean_reversion": 1}}, "cost_volatility.*reversion"),
        ({"dynamics": {"cost_volatility": 1}, "risk": POWER}, "cost_volatility.*power"),
        (
            {"dynamics": {"sensitivity_volatility": 1}, "review_every": 1},
            "sensitivity.*review_every",
        ),
        ({"risk": POWER, "review_every": 1, "whole_units": True}, "power.*whole_units"),
        ({"risk": POWER | {"wealth": 0.5}}, "wealth: must exceed the worst disposal bill, 0.5"),
        ({"dynamics": {"drift": 6}}, "drift: may be at most 5"),
    ],
)
def test_what_cannot_be_solved_is_refused_by_name(fields, named):
    with pytest.raises(ValidationError, match=named):
        PAPER.replace(**fields)


def test_stock_that_wealth_could_not_dispose_of_is_refused():
    with pytest.raises(InputError, match="wealth and revenue"):
        solved(CASES["power"]).price(0.5, 2, revenue=0.1)
