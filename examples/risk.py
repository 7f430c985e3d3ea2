"""Simulate what caution costs, and which uncertainties move the price: for docs/extensions.md.

pip install . matplotlib
python examples/risk.py risk.png
"""

import argparse
from pathlib import Path

from matplotlib.figure import Figure

from sellthrough import Exponential, Linear, Parameters, Scenario, Strategy, simulate, solve

PAPER = Parameters(
    demand=Linear(q1=1.5, q2=1), horizon=1, initial_stock=0.8, disposal_cost=0.5, volatility=0.4
)
CLEARANCE = Parameters(
    demand=Exponential(q1=550, q2=0.0625),
    horizon=12,
    review_every=1,
    initial_stock=1000,
    volatility=0.1,
    sales_noise=0.2,
    initial_uncertainty=0.3,
    rules={"ladder": [40, 36, 32, 28, 24, 20, 16, 12], "markdown_only": True},
)
EXTENSIONS = {
    "Exponential utility, aversion 2": {"risk": {"utility": "exponential", "aversion": 2}},
    "Exponential utility, aversion 10": {"risk": {"utility": "exponential", "aversion": 10}},
    "Power utility, aversion 3, wealth 1": {
        "risk": {"utility": "power", "aversion": 3, "wealth": 1}
    },
    "`drift` −0.5": {"dynamics": {"drift": -0.5}},
    "`drift` 0.5": {"dynamics": {"drift": 0.5}},
    "`mean_reversion` 1.5": {"dynamics": {"mean_reversion": 1.5}},
    "`cost_volatility` 0.25": {"dynamics": {"cost_volatility": 0.25}},
    "`sensitivity_volatility` 0.3": {"dynamics": {"sensitivity_volatility": 0.3}},
}


def plot() -> Figure:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    shops = {
        "The paper's example, σ = 0.4, stock 0.8": (PAPER, [0, 1, 2, 5, 10, 20]),
        "clearance": (CLEARANCE, [0, 1e-4, 2e-4, 3e-4, 5e-4]),
    }
    scenario = Scenario(strategies=[Strategy()], paths=40_000)
    for axes, (title, (shop, aversions)) in zip(figure.subplots(1, 2), shops.items(), strict=True):
        points = []
        for aversion in aversions:
            risk = {"utility": "exponential", "aversion": aversion} if aversion else None
            (outcome,) = simulate(shop.replace(risk=risk), scenario).strategies
            points.append((outcome.worst_five_percent, outcome.profit.mean))
            axes.annotate(f"{aversion:g}", points[-1], (5, 3), textcoords="offset points")
            print(title, aversion, "worst 5% and mean:", *points[-1])
        axes.plot(*zip(*points, strict=True), marker="o")
        axes.set(
            title=title, xlabel="mean profit of the worst 5% (simulated)", ylabel="mean profit"
        )
        axes.margins(0.15)
        axes.grid(alpha=0.3)
    return figure


def print_table() -> None:
    plain, scenario = solve(PAPER), Scenario(strategies=[Strategy(estimator="exact")], paths=40_000)
    print(
        "\n| field | first price | mid-season price | lost by ignoring it |\n" + "| --- " * 4 + "|"
    )
    for name, fields in EXTENSIONS.items():
        shop = PAPER.replace(**fields)
        policy = solve(shop)
        # At half time, with demand down by a fifth.
        later = {"t": 0.5, "s": 0.35, "g": 0.8}
        seen = {"revenue": 0.3, "current_disposal_cost": 0.5, "current_sensitivity": 1}
        moves = (
            policy.price(0, 0.8) / plain.price(0, 0.8),
            policy.price(**later, **seen) / plain.price(**later),
        )
        aware, unaware = (
            simulate(shop, scenario, solved={"optimal": used}).strategies[0].certainty_equivalent
            for used in (policy, plain)
        )
        print(f"| {name} | {moves[0] - 1:+.1%} | {moves[1] - 1:+.1%} | {1 - unaware / aware:.2%} |")


def main() -> None:
    parser = argparse.ArgumentParser(description="Simulate what caution costs.")
    parser.add_argument("picture", type=Path, help="the PNG file to write")
    picture = parser.parse_args().picture
    if not picture.parent.is_dir():
        parser.error(f"there is no folder {picture.parent}")
    plot().savefig(picture, dpi=90)
    print_table()


if __name__ == "__main__":
    main()
