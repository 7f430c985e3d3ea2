"""Prices for stock that must sell by a date.

The names here are the library's public interface. Its submodules may change.
"""

from sellthrough.backtesting import backtest
from sellthrough.backtesting.replay import Replay
from sellthrough.backtesting.results import Backtest
from sellthrough.calibration import calibrate
from sellthrough.calibration.belief import Elasticity
from sellthrough.calibration.results import Calibration, Fit
from sellthrough.demand import Exponential, Isoelastic, Linear, Reference, Table
from sellthrough.diffusion import Diffusion
from sellthrough.errors import InputError, Notice, SellthroughError
from sellthrough.history import History
from sellthrough.parameters import Parameters
from sellthrough.parameters.dynamics import Dynamics
from sellthrough.parameters.ladder import Discounts, PriceRange
from sellthrough.parameters.members import Members
from sellthrough.parameters.risk import ExponentialUtility, PowerUtility
from sellthrough.parameters.rules import Rules, Target
from sellthrough.planning import plan
from sellthrough.planning.results import Plan
from sellthrough.policies import solve
from sellthrough.policies.policy import Policy
from sellthrough.simulation import simulate
from sellthrough.simulation.results import Simulation
from sellthrough.simulation.scenario import Scenario, Strategy, World
from sellthrough.state.estimate import Estimate, estimate
from sellthrough.state.record import Observation

__all__ = [
    "Backtest",
    "Calibration",
    "Diffusion",
    "Discounts",
    "Dynamics",
    "Elasticity",
    "Estimate",
    "Exponential",
    "ExponentialUtility",
    "Fit",
    "History",
    "InputError",
    "Isoelastic",
    "Linear",
    "Members",
    "Notice",
    "Observation",
    "Parameters",
    "Plan",
    "Policy",
    "PowerUtility",
    "PriceRange",
    "Reference",
    "Replay",
    "Rules",
    "Scenario",
    "SellthroughError",
    "Simulation",
    "Strategy",
    "Table",
    "Target",
    "World",
    "backtest",
    "calibrate",
    "estimate",
    "plan",
    "simulate",
    "solve",
]
