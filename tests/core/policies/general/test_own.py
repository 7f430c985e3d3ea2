"""A user's own diffusion, against the plain solver and the built-in cases."""

import numpy as np
import pytest
from pydantic import ValidationError

from sellthrough import Diffusion, InputError, Scenario, simulate, solve
from tests.core.sets import PAPER, solved

PAPERS = {
    "drift": lambda t, g: 0,
    "volatility": lambda t, g: 0.4 * g,
    "demand": lambda price, g: g * np.maximum(1.5 - price, 0),
    "disposal_cost": lambda g: 0.5,
    "initial_theta": 1,
    "theta_range": (0.1, 8),
    "horizon": 1,
    "initial_stock": 1,
    "max_price": 1.5,
}
STOCKS = np.linspace(0.1, 1, 10)


def test_the_papers_example():
    own, plain = solve(Diffusion(**PAPERS)), solved(PAPER.replace(volatility=0.4))
    state = np.meshgrid([0, 0.5, 0.9], STOCKS, [0.6, 1, 1.8])
    assert own.price(*state) == pytest.approx(plain.price(*state), abs=1e-3)
    assert own.value(*state) == pytest.approx(plain.value(*state), abs=1e-4)


def test_a_utility_of_ones_own():
    own = solve(Diffusion(**PAPERS, utility=lambda profit: -((0.6 + profit) ** -2)))
    built_in = solved(
        PAPER.replace(volatility=0.4, risk={"utility": "power", "aversion": 3, "wealth": 0.6})
    )
    for t, revenue in [(0, 0), (0.5, 0.3)]:
        state = {"t": t, "s": STOCKS, "revenue": revenue}
        assert own.price(theta=1, **state) == pytest.approx(built_in.price(**state), abs=2e-3)
        assert own.value(theta=1, **state) == pytest.approx(built_in.value(**state), abs=3e-4)


@pytest.mark.slow
def test_a_cost_of_ones_own():
    changes = {
        "volatility": lambda t, cost: 0.5,
        "demand": lambda price, cost: np.maximum(1.5 - price, 0),
        "disposal_cost": lambda cost: cost,
        "initial_theta": 0.5,
        "theta_range": (-2, 3),
    }
    own = solve(Diffusion(**PAPERS | changes))
    built_in = solve(PAPER.replace(volatility=0, dynamics={"cost_volatility": 0.5}))
    assert own.price(0, STOCKS, 0.5) == pytest.approx(built_in.price(0, STOCKS), abs=2e-3)
    assert own.value(0, STOCKS, 0.5) == pytest.approx(built_in.value(0, STOCKS), abs=3e-4)


@pytest.mark.slow
def test_the_simulator_runs_a_model_that_is_not_built_in():
    # What customers will pay wanders about a falling trend, and salvage goes with it.
    problem = Diffusion(
        drift=lambda t, worth: 2 * (30 - 10 * t - worth),
        volatility=lambda t, worth: 8,
        demand=lambda price, worth: 300 / (1 + np.exp((price - worth) / 4)),
        disposal_cost=lambda worth: -0.2 * worth,
        initial_theta=30,
        theta_range=(5, 50),
        horizon=1,
        initial_stock=120,
        max_price=70,
    )
    policy = solve(problem)
    result = simulate(problem, Scenario(paths=2000, steps=50), solved={"optimal": policy})
    profit, lead = result.strategies[0].profit, result.comparisons[0].absolute_difference
    assert profit.mean == pytest.approx(policy.value(0, 120, 30), abs=4 * profit.standard_error)
    assert lead.mean > -2 * lead.standard_error


def test_faulty_functions_and_states_are_named():
    with pytest.raises(ValidationError, match="demand: must not be negative"):
        Diffusion(**PAPERS | {"demand": lambda price, g: g * (1 - price)})
    with pytest.raises(InputError, match="utility: is not finite"):
        solve(Diffusion(**PAPERS, utility=np.log))
    with pytest.raises(InputError, match=r"theta: must be from 0\.1 to 8"):
        solve(Diffusion(**PAPERS), "deterministic").price(0, 1, 9)
