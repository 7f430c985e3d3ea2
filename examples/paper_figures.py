"""Redraw the figures and the table of Riseth's paper (arXiv 1709.09852) through the library.

    pip install . matplotlib
    python examples/paper_figures.py FOLDER [--paths 100000]

The pictures are numbered as in the paper.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sellthrough import (
    Linear,
    Observation,
    Parameters,
    Scenario,
    Simulation,
    Strategy,
    World,
    estimate,
    simulate,
    solve,
)
from sellthrough.fields import Array

EXAMPLE = Parameters(
    demand=Linear(q1=1.5, q2=1), horizon=1, initial_stock=1, disposal_cost=0.5, volatility=0.1
)
# The price that sells one unit per time unit, and the best one when stock is ample.
BASE_PRICE = 0.5
STATES = np.meshgrid(np.linspace(0, 0.995, 400), np.linspace(0.001, 1, 400))


def panels(rows: int = 1, columns: int = 1, height: float = 3.6) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(5.2 * columns, height * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def brownian_stock() -> Figure:
    """The model that the paper rejects, and so the library lacks: dS = −q·dt + 0.05·dW."""
    t = np.linspace(0, 1, 5001)
    moves = np.random.default_rng(0).normal(scale=np.sqrt(t[1]), size=(len(t) - 1, 6))
    noise = np.pad(moves, ((1, 0), (0, 0))).cumsum(axis=0)
    stock = 1 - EXAMPLE.curve.rate(BASE_PRICE) * t[:, None] + 0.05 * noise
    stock[np.minimum.accumulate(stock) <= 0] = 0
    figure, (whole, close) = panels(columns=2)
    whole.plot(t, stock, linewidth=1)
    whole.set(title="Brownian increments in sales", xlabel="time", ylabel="stock")
    close.plot(t[:101], stock[:101], linewidth=1)
    close.set(title=f"Stock rises in {np.mean(np.diff(stock[:101], axis=0) > 0):.0%} of steps")
    close.set(xlabel="time", xticks=[0, 0.01, 0.02])
    return figure


def diffusion_stock() -> Figure:
    figure, (axes,) = panels()
    fixed = Strategy(policy="fixed", price=BASE_PRICE)
    for seed in range(6):
        # With one path, every quantile is that path.
        bands = (
            simulate(EXAMPLE, Scenario(strategies=(fixed,), paths=1, seed=seed)).strategies[0].stock
        )
        axes.plot([band.t for band in bands], [band.q50 for band in bands], linewidth=1)
    axes.set(title="A diffusing demand level: stock only falls", xlabel="time", ylabel="stock")
    return figure


def estimator_error(paths: int) -> Figure:
    """The level is drawn here, finely, since a simulation does not report it."""
    random, length, ticks = np.random.default_rng(0), 0.01, 20
    step = EXAMPLE.volatility * np.sqrt(length / ticks)
    moves = random.normal(-(step**2) / 2, step, (paths, ticks))
    level = np.exp(np.pad(moves, ((0, 0), (1, 0))).cumsum(axis=1))
    opening = Observation(t=0, s=1)
    estimates = (
        estimate(EXAMPLE, [opening, Observation(t=length, s=1 - sold, price=BASE_PRICE)])
        for sold in np.trapezoid(level, dx=length / ticks)
    )
    g, variance, paper_variance = np.transpose(
        [(found.g, found.variance, found.paper_variance or 0) for found in estimates]
    )
    figure, (axes,) = panels()
    error = np.linspace(-0.025, 0.025, 81)
    axes.hist(1 - g / level[:, -1], error.tolist(), density=True, color="lightgrey")
    for label, spread in (("variance", variance.mean()), ("paper_variance", paper_variance.mean())):
        density = np.exp(-(error**2) / (2 * spread)) / np.sqrt(2 * np.pi * spread)
        axes.plot(error, density, label=label)
    axes.set(title="Error in the estimated level", xlabel="1 − Ĝ/G", ylabel="density")
    axes.legend(fontsize="small")
    return figure


def draw_surface(axes: Axes, values: Array, title: str, *, signed: bool = False) -> None:
    most = np.abs(values).max()
    low, high, colours = (-most, most, "RdBu") if signed else (0.5, 1.5, "viridis")
    image = axes.pcolormesh(*STATES, values, vmin=low, vmax=high, cmap=colours)
    axes.figure.colorbar(image)
    axes.set(title=title, xlabel="time", ylabel="stock")


def deterministic_price() -> Figure:
    figure, (axes,) = panels()
    draw_surface(axes, solve(EXAMPLE, "deterministic").price(*STATES), "Deterministic price, g = 1")
    return figure


def optimal_price() -> Figure:
    figure, (left, right) = panels(columns=2)
    optimal = solve(EXAMPLE).price(*STATES)
    draw_surface(left, optimal, "Optimal price, g = 1")
    gap = solve(EXAMPLE, "deterministic").price(*STATES) - optimal
    draw_surface(right, gap, "Deterministic less optimal", signed=True)
    return figure


def kink() -> Figure:
    volatile = EXAMPLE.replace(volatility=0.2)
    figure, both = panels(columns=2)
    for axes, t in zip(both, (0.5, 0.3), strict=True):
        s = (1 - t) * np.linspace(0.65, 1.3, 300)
        axes.plot(s, solve(volatile).price(t, s), label="optimal")
        axes.plot(s, solve(volatile, "deterministic").price(t, s), label="deterministic")
        axes.plot(s, solve(volatile, "asymptotic").price(t, s), "k:", label="asymptotic")
        axes.set(title=f"Around the kink at t = {t}, σ = 0.2", xlabel="s/g", ylabel="price")
        axes.legend()
    return figure


def price_quantiles(run: Simulation) -> Figure:
    series = {
        "Optimal price": run.strategies[0].price,
        "Deterministic price": run.strategies[1].price,
        "Optimal less deterministic": run.comparisons[0].price_difference,
    }
    figure, column = panels(rows=3, height=2.3)
    for axes, (title, bands) in zip(column, series.items(), strict=True):
        quantiles = [(band.q95, band.q50, band.q05) for band in bands]
        axes.plot([band.t for band in bands], quantiles, label=["95%", "50%", "5%"])
        axes.set(title=title)
    column[0].legend(fontsize="small")
    column[-1].set(xlabel="time")
    return figure


def profit_histogram(run: Simulation) -> Figure:
    histogram = run.comparisons[0].histogram
    assert histogram is not None
    figure, (axes,) = panels()
    axes.stairs(
        np.divide(histogram.counts, run.paths), np.multiply(histogram.edges, 1e3), fill=True
    )
    axes.set(title="What the deterministic policy loses", ylabel="share of paths")
    axes.set(xlabel="1 − P(deterministic)/P(optimal), in thousandths\n(end bins hold the tails)")
    return figure


def inner_layer() -> Figure:
    """f(η) is the expansion's price above the base price, over σ, at s = β + σ·η and t = 0."""
    figure, (axes,) = panels()
    eta, volatility = np.linspace(-3, 3, 300), 1e-4
    for beta in (0.5, 1, 2):
        demand = Linear(q1=2 * beta, q2=1)
        policy = solve(Parameters(demand=demand, horizon=1, volatility=volatility), "asymptotic")
        f = (policy.price(0, beta + volatility * eta) - beta) / volatility
        axes.plot(eta, f, label=f"β = {beta}")
    axes.set(title="The inner layer", xlabel="η", ylabel="f(η)")
    axes.legend()
    return figure


def profit_table(runs: dict[float, Simulation]) -> str:
    lines = [
        "1 − P(deterministic)/P(optimal) in thousandths, simulated, with the policy solved for "
        f"σ = {EXAMPLE.volatility}.\n",
        "| the world's σ | mean | std | q05 | q50 | q95 |",
        "| --- " * 6 + "|",
    ]
    for volatility, run in runs.items():
        loss = run.comparisons[0].relative_loss
        assert loss is not None
        cells = (f"{1e3 * x:.2f}" for x in (loss.mean, loss.std, loss.q05, loss.q50, loss.q95))
        lines.append(f"| {volatility} | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Redraw the paper's figures and its table.")
    parser.add_argument("folder", type=Path, help="where to write them")
    parser.add_argument("--paths", type=int, default=100_000, help="paths in each simulation")
    options = parser.parse_args(arguments)
    if not 1 <= options.paths <= 1_000_000:
        parser.error("--paths must be from 1 to 1,000,000")
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"cannot make the folder {options.folder}: {error.strerror}")
    runs = {
        volatility: simulate(
            EXAMPLE, Scenario(paths=options.paths, world=World(volatility=volatility))
        )
        for volatility in (0.05, 0.1, 0.2, 0.4)
    }
    figures = {
        "brownian-stock": brownian_stock(),
        "diffusion-stock": diffusion_stock(),
        "estimator-error": estimator_error(options.paths),
        "deterministic-price": deterministic_price(),
        "optimal-price": optimal_price(),
        "kink": kink(),
        "price-quantiles": price_quantiles(runs[0.1]),
        "profit-histogram": profit_histogram(runs[0.1]),
        "inner-layer": inner_layer(),
    }
    for number, (name, figure) in enumerate(figures.items(), start=1):
        figure.savefig(options.folder / f"{number}-{name}.png")
    (options.folder / "profit-table.md").write_text(profit_table(runs), encoding="utf-8")
    print(f"Wrote {len(figures)} figures and profit-table.md to {options.folder}")


if __name__ == "__main__":
    main()
