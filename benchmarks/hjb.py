"""Solving the paper's example, beside the paper's grid under SciPy's banded LSODA."""

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.measuring import race, report
from sellthrough import Linear, Parameters, solve

Q1, COST, VOLATILITY = 1.5, 0.5, 0.1
PAPER = Parameters(demand=Linear(q1=Q1, q2=1), horizon=1, disposal_cost=COST, volatility=VOLATILITY)
# At t = 0, s = g = 1, from an independent solver that is good to 1e-7.
FIRST_PRICE = 0.5256191


def papers_grid(nodes: int = 4000, reach: float = 3) -> float:
    """Central differences, uniform in s/g. Returns the first price."""
    xi, h = np.linspace(0, reach, nodes + 1, retstep=True)
    diffusion = VOLATILITY**2 * xi[1:-1] ** 2 / (2 * h**2)

    def change(tau: float, inner: np.ndarray) -> np.ndarray:
        phi = np.concatenate(([0], inner, [tau * (Q1 + COST) ** 2 / 4 - COST * reach]))
        return diffusion * np.diff(phi, 2) + (Q1 - (phi[2:] - phi[:-2]) / (2 * h)) ** 2 / 4

    times = np.linspace(0, 1, 101)  # a policy needs more than the first price
    options = {"lband": 1, "uband": 1, "rtol": 1e-6, "atol": 1e-8, "t_eval": times}
    phi = solve_ivp(change, (0, 1), -COST * xi[1:-1], method="LSODA", **options).y[:, -1]
    return float(np.interp(1, xi[1:-1], (Q1 + np.gradient(phi, h)) / 2))


def main() -> None:
    theirs, ours = race(papers_grid, lambda: solve(PAPER), rounds=15)
    detail = f"{ours * 1e3:.2f} ms against {theirs * 1e3:.0f} ms"
    report("Solving, times faster", theirs / ours, detail, least=100)
    their_error = abs(papers_grid() - FIRST_PRICE)
    # The true price is not known more closely than this.
    our_error = max(abs(solve(PAPER).price(0, 1) - FIRST_PRICE), 1e-7)
    detail = f"first price off by at most {our_error:.1e} against {their_error:.1e}"
    report("Solving, times more accurate", their_error / our_error, detail, least=50)
    hard = PAPER.replace(min_price=0.6, max_price=1, seasonality=[1, 1, 1, 1, 2, 3, 0] * 52)
    sizes = [solve(parameters).diagnostics.bytes / 1e6 for parameters in (PAPER, hard)]
    detail = f"364 slices and two binding limits; the paper's example takes {sizes[0]:.2f}"
    report("A policy, MB", sizes[1], detail, most=1)


if __name__ == "__main__":
    main()
