"""`sellthrough simulate`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from sellthrough_service.cli import options
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.cli.outputs.terminal import number, percent

if TYPE_CHECKING:
    from sellthrough import Simulation


def simulate(
    config: options.Config = None,
    parameter_set: options.Set = None,
    strategies: options.Strategies = None,
    paths: Annotated[int, typer.Option(help="Selling periods to simulate.")] = 10_000,
    steps: Annotated[
        int | None, typer.Option(help="Times at which the price is set: each review, or 100.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same result.")] = 0,
    initial_stock: Annotated[
        float | None, typer.Option(help="Units at t = 0, in place of the set's.")
    ] = None,
    world: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="A set that is true, while the strategies believe in --set."
        ),
    ] = None,
    plot: options.Plot = None,
    as_json: options.Json = False,
) -> None:
    """Compare pricing strategies on simulated demand."""
    import sellthrough
    from sellthrough_service.cli.inputs.sets import Sets
    from sellthrough_service.cli.inputs.spelling import strategies_from
    from sellthrough_service.cli.outputs import plots
    from sellthrough_service.cli.outputs.saving import check_targets

    check_targets(config, plot=plot)
    plots.check(plot)
    sets = Sets(config)
    name, parameters = sets.choose(parameter_set)
    truth: dict[str, Any] | None = None
    if world is not None:
        truth = sets.as_world(world, parameters) | options.given(initial_stock=initial_stock)
    if initial_stock is not None:
        parameters = parameters.replace(initial_stock=initial_stock)
    scenario = sellthrough.Scenario(
        **options.given(strategies=strategies_from(strategies), world=truth),
        paths=paths,
        steps=steps,
        seed=seed,
    )
    with terminal.progress("Simulating"):
        result = sellthrough.simulate(parameters, scenario)
    labels = strategies or [strategy.policy for strategy in scenario.strategies]
    if as_json:
        terminal.show_json(result.model_dump(mode="json"))
    else:
        _show(name, labels, result)
    terminal.warn(notice.detail for notice in result.warnings)
    if plot:
        plots.draw_simulation(plot, name, labels, result)


def _show(name: str, labels: list[str], result: "Simulation") -> None:
    terminal.show(
        f"{name}: {result.paths:,} simulated paths of {result.steps:,} steps, seed {result.seed}"
    )
    terminal.show()
    terminal.show_table(
        ["strategy", "estimator", "mean profit", "5%", "95%", "worst 5%", "loss", "sell-through"],
        [
            (
                label,
                outcome.estimator,
                f"{number(outcome.profit.mean)} ± {number(outcome.profit.standard_error)}",
                outcome.profit.q05,
                outcome.profit.q95,
                outcome.worst_five_percent,
                percent(outcome.loss_probability),
                percent(outcome.sell_through.mean),
            )
            for label, outcome in zip(labels, result.strategies, strict=True)
        ],
    )
    if result.comparisons:
        terminal.show()
        terminal.show_table(
            [f"against {labels[0]}", "mean loss", "as a share", "earns more on"],
            [
                (
                    labels[each.strategy],
                    f"{number(each.absolute_difference.mean)} ± "
                    f"{number(each.absolute_difference.standard_error)}",
                    percent(each.relative_loss.mean, 2) if each.relative_loss else None,
                    f"{percent(each.win_rate)} of paths",
                )
                for each in result.comparisons
            ],
        )
