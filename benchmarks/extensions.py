"""Solving with risk and dynamics, beside LSODA on the paper's grid for the plain problem."""

import tracemalloc

from benchmarks.hjb import PAPER, papers_grid
from benchmarks.measuring import race, report
from sellthrough import solve

POWER = {"utility": "power", "aversion": 3, "wealth": 0.6}
CASES = {
    "Exponential utility": {"risk": {"utility": "exponential", "aversion": 10}},
    "Power utility": {"risk": POWER},
    "Drift": {"dynamics": {"drift": -0.7}},
    "Mean reversion": {"dynamics": {"mean_reversion": 1.5}},
    "Uncertain cost": {"dynamics": {"cost_volatility": 0.5}},
    "Uncertain sensitivity": {"dynamics": {"sensitivity_volatility": 0.3}},
    "Power utility and mean reversion": {"risk": POWER, "dynamics": {"mean_reversion": 1.5}},
    "Power utility and sensitivity": {"risk": POWER, "dynamics": {"sensitivity_volatility": 0.3}},
}


def main() -> None:
    for name, fields in CASES.items():
        parameters = PAPER.replace(volatility=0.4, **fields)
        theirs, ours = race(papers_grid, lambda shop=parameters: solve(shop), rounds=3)
        tracemalloc.start()
        error = solve(parameters).diagnostics.error_estimate
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        detail = f"{ours * 1e3:.0f} ms against {theirs * 1e3:.0f} ms"
        report(f"{name}, times as long", ours / theirs, detail, most=10)
        report("  its error", error, "estimated by refining", most=1e-3)
        report("  its peak MB", peak, "arrays", most=200)


if __name__ == "__main__":
    main()
