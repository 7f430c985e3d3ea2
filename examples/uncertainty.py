"""Simulate what planning for uncertainty is worth: the plot and tables of docs/reviews.md.

pip install . matplotlib
python examples/uncertainty.py uncertainty.png
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from sellthrough import Exponential, Parameters, Rules, Scenario, Strategy, World, simulate

PATHS = 100_000
LADDER = (40, 36, 32, 28, 24, 20, 16, 12)
CLEARANCE = Parameters(
    demand=Exponential(q1=550, q2=0.0625),
    horizon=12,
    review_every=1,
    initial_stock=1000,
    volatility=0.1,
    sales_noise=0.2,
    initial_uncertainty=0.3,
    rules=Rules(ladder=LADDER, markdown_only=True),
)
MAY_RISE = CLEARANCE.replace(rules=Rules(ladder=LADDER))
STRATEGIES = {
    "optimal": Strategy(policy="optimal", estimator="filter"),
    "deterministic": Strategy(policy="deterministic", estimator="filter"),
    "rounded": Strategy(policy="rounded", estimator="filter"),
    "rounded, last_interval": Strategy(policy="rounded", estimator="last_interval"),
}


def compare(shop: Parameters, world: World | None = None) -> list[float]:
    """The mean profit of `optimal`, then the percentage of it that each other strategy loses."""
    scenario = Scenario(strategies=tuple(STRATEGIES.values()), paths=PATHS, world=world)
    best, *others = (result.profit.mean for result in simulate(shop, scenario).strategies)
    return [best, *(100 * (1 - other / best) for other in others)]


def uncertain(shop: Parameters, times: float) -> Parameters:
    names = "volatility", "sales_noise", "initial_uncertainty"
    return shop.replace(**{name: times * getattr(shop, name) for name in names})


def elasticity(times: float) -> World:
    """A curve that sells the same at 32, near the usual price, but is steeper or flatter."""
    q2 = 0.0625 * times
    return World(demand=Exponential(q1=550 * float(np.exp(32 * (q2 - 0.0625))), q2=q2))


def plot() -> Figure:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    panels, scales = figure.subplots(1, 2, sharey=True), np.linspace(0, 2, 9).tolist()
    shops = {"Prices may only fall": CLEARANCE, "Prices may rise too": MAY_RISE}
    for axes, (title, shop) in zip(panels, shops.items(), strict=True):
        losses = [compare(uncertain(shop, times))[1:] for times in scales]
        axes.plot(scales, losses, marker=".", label=list(STRATEGIES)[1:])
        axes.set(title=title, xlabel="uncertainty, as a multiple of clearance's")
        axes.grid(alpha=0.3)
    panels[0].set(ylabel="% of optimal's profit lost (simulated)")
    panels[1].legend()
    return figure


def print_table(title: str, rows: dict[str, list[float]]) -> None:
    print(f"\n| {title} | {' | '.join(STRATEGIES)} |\n" + "| --- " * 5 + "|")
    for name, (profit, *losses) in rows.items():
        print(f"| {name} | {profit:,.0f} | " + " | ".join(f"{x:.1f}%" for x in losses) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description="Simulate what uncertainty is worth.")
    parser.add_argument("picture", type=Path, help="the PNG file to write")
    picture = parser.parse_args().picture
    if not picture.parent.is_dir():
        parser.error(f"there is no folder {picture.parent}")
    shops = {
        "clearance": CLEARANCE,
        "Twice the uncertainty": uncertain(CLEARANCE, 2),
        "Volatility only": CLEARANCE.replace(sales_noise=0, initial_uncertainty=0),
        "No uncertainty": uncertain(CLEARANCE, 0),
        "300 units": CLEARANCE.replace(initial_stock=300),
        "1,600 units": CLEARANCE.replace(initial_stock=1600),
        "5,000 units": CLEARANCE.replace(initial_stock=5000),
        "Prices may rise": MAY_RISE,
        "No rules": CLEARANCE.replace(rules=None),
    }
    print_table("Set", {name: compare(shop) for name, shop in shops.items()})
    rows = {}
    for times in (0.5, 0.7, 1.3, 1.5):
        world = elasticity(times)
        rows[f"× {times}"] = compare(CLEARANCE, world)
        rows[f"× {times}, known"] = compare(CLEARANCE.replace(demand=world.demand))
    print_table("True elasticity", rows)
    plot().savefig(picture, dpi=90)


if __name__ == "__main__":
    main()
