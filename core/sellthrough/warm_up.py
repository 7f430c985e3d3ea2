"""Compiling ahead of need, so that no caller's first price waits for the compiler."""

from sellthrough.calibration import calibrate
from sellthrough.demand import Linear, Table
from sellthrough.history import History
from sellthrough.parameters import Parameters
from sellthrough.policies import solve
from sellthrough.simulation import simulate
from sellthrough.simulation.scenario import Scenario


def warm_up() -> None:
    """Run every kernel once, on problems that take milliseconds."""
    plain = Parameters(demand=Linear(q1=2, q2=1), horizon=1, initial_stock=1, volatility=0.01)
    solve(plain, "asymptotic")
    solve(plain.replace(demand=Table(prices=(0, 2), rates=(2, 0))), "deterministic")
    solve(plain).value(0, 1)
    simulate(plain, Scenario(paths=2, steps=2))
    shop = plain.replace(review_every=0.5, whole_units=True, rules={"ladder": [1.5, 1]})
    simulate(shop, Scenario(paths=2))
    solve(shop.replace(whole_units=False))
    group = shop.replace(review_every=0.3, members={"shares": {"S": 0.5, "M": 0.5}})
    solve(group).value(0, stocks={"S": 1, "M": 2})
    solve(plain.replace(dynamics={"drift": 0.1})).parameters.season().span(0, 1)
    history = History(t=range(4), price=[1, 2, 1, 2], sold=[9, 3, 8, 4])
    calibrate(history)
    History(t=[0, 0], member=["S", "M"], price=[1, 1], sold=[2, 3])
