"""Solving sets with reviews, beside a plain NumPy programme and QuantEcon's DiscreteDP."""

import math
import time
import tracemalloc
import warnings

import numpy as np
from quantecon.markov import DiscreteDP, backward_induction
from scipy import sparse
from scipy.stats import poisson

from benchmarks.measuring import race, report
from sellthrough import InputError, Parameters, Table, solve
from sellthrough_service.sets.config import EXAMPLES, load_sets

CLEARANCE = load_sets(EXAMPLES)["clearance"]
PRICES, RATES = np.array([1, 0.7, 0.5, 0.3]), np.array([0.5, 1, 1.5, 2.5])


def plain_numpy(shop: Parameters = CLEARANCE, nodes: int = 600, points: int = 81) -> float:
    """The markdown-only programme, with one np.interp for each rung and review."""
    prices, drift, noise = shop.rungs(), shop.volatility**2, shop.sales_noise**2
    variance, periods = shop.initial_uncertainty**2, []
    for _ in range(round(shop.horizon)):
        sd = math.sqrt(variance + drift / 3 + noise)
        periods.append((sd, (variance + drift / 2) / sd))
        variance += drift - periods[-1][1] ** 2
    xi = np.append(0, np.geomspace(1, 30 * shop.initial_stock, nodes - 1))
    z, chance = np.polynomial.hermite_e.hermegauss(points)
    chance /= chance.sum()
    value = np.zeros((len(prices), nodes))
    for sd, gain in reversed(periods):
        luck, growth = np.exp(sd * z - sd**2 / 2), np.exp(gain * z - gain**2 / 2)
        for rung, price in enumerate(prices):
            sold = np.minimum(xi[:, None], shop.curve.rate(price) * luck)
            later = np.interp((xi[:, None] - sold) / growth, xi, value[rung])
            value[rung] = (price * sold + growth * later) @ chance
        value = np.maximum.accumulate(value[::-1])[::-1]
    return float(np.interp(shop.initial_stock, xi, value[0]))


def quantecon(units: int) -> float:
    stock, rung = np.divmod(np.arange((units + 1) * len(PRICES)), len(PRICES))
    sold, means = np.arange(units + 1), RATES[:, None] * units / 12
    exactly, at_least = poisson.pmf(sold, means), poisson.sf(sold - 1, means)
    taken = stock[:, None] - sold  # the columns are the stock that is left
    moves = np.where(taken >= 0, exactly[rung[:, None], taken], 0)
    moves[:, 0] = at_least[rung, stock]
    revenue = PRICES[rung] * (moves * taken).sum(axis=1)
    moves = sparse.csr_matrix(np.where(moves > 1e-16, moves, 0))
    with warnings.catch_warnings(action="ignore"):  # it warns of a discount factor of 1
        return backward_induction(DiscreteDP(revenue, moves, 1, stock, rung), 8)[0][0, units]


def whole_units(units: int) -> float:
    demand = Table(prices=PRICES.tolist(), rates=(RATES * units / 12).tolist())
    rules = {"ladder": PRICES.tolist()}
    shop = Parameters(demand=demand, horizon=8, review_every=1, whole_units=True, rules=rules)
    return solve(shop).value(0, units)


def with_rules(shop: Parameters, **rules: object) -> Parameters:
    return shop.replace(rules=dict(shop.rules) | rules)


def report_memory(what: str, shop: Parameters) -> None:
    tracemalloc.start()  # it sees NumPy's and Numba's arrays
    start = time.perf_counter()
    kept = solve(shop).diagnostics.bytes
    detail = f"{kept / 1e6:.0f} MB kept; solved in {time.perf_counter() - start:.1f} s"
    report(f"{what}, peak MB", tracemalloc.get_traced_memory()[1] / 1e6, detail, most=200)
    tracemalloc.stop()


def main() -> None:
    theirs, ours = race(plain_numpy, lambda: solve(CLEARANCE), rounds=15)
    values = f"values {solve(CLEARANCE).value(0, 1000):.1f} and {plain_numpy():.1f}"
    detail = f"{ours * 1e3:.1f} ms against {theirs * 1e3:.0f} ms; {values}"
    report("Solving clearance, times faster", theirs / ours, detail, least=20)
    for units in (12, 100, 1000):
        theirs, ours = race(lambda n=units: quantecon(n), lambda n=units: whole_units(n))
        print(
            f"{units} whole units, times faster than QuantEcon: {theirs / ours:.3g} "
            f"({ours * 1e3:.1f} ms against {theirs * 1e3:.1f} ms; "
            f"values {whole_units(units):.6f} and {quantecon(units):.6f})"
        )

    ladder = {"min": 12, "max": 50, "step": 2}
    year = with_rules(CLEARANCE.replace(horizon=52), ladder=ladder, max_changes=5, min_hold=3)
    report_memory("52 reviews, 20 rungs, max_changes 5, min_hold 3", year)
    target = {"share": 0.9, "penalty": 10}
    costs = {"change_cost": 50, "target_sell_through": target}
    steps = {"min_step": 0.1, "max_step": 0.35, "frozen": [1]}
    every = with_rules(CLEARANCE, max_changes=3, min_hold=2, **steps, **costs)
    report_memory("clearance with every rule", every)
    start = time.perf_counter()
    try:
        solve(with_rules(year, **costs))
    except InputError as error:
        print(f"Refused in {(time.perf_counter() - start) * 1e3:.0f} ms: {error.detail}")


if __name__ == "__main__":
    main()
