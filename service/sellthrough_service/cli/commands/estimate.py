"""`sellthrough estimate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from sellthrough_service.cli import options
from sellthrough_service.cli.outputs import terminal


@options.including(options.COUNTS, options.FILE)
def estimate(
    counts: Annotated[
        Path,
        typer.Argument(
            metavar="COUNTS", help="A file with a time, the stock and the price in each row."
        ),
    ],
    config: options.Config = None,
    parameter_set: options.Set = None,
    method: options.Method = None,
    plot: options.Plot = None,
    as_json: options.Json = False,
    **typed: Any,
) -> None:
    """Estimate the demand level from one product's stock counts."""
    import sellthrough
    from sellthrough_service.cli.inputs.counts import counts_from
    from sellthrough_service.cli.inputs.sets import Sets
    from sellthrough_service.cli.outputs import plots
    from sellthrough_service.cli.outputs.saving import check_targets

    check_targets(counts, config, plot=plot)
    plots.check(plot)
    name, parameters = Sets(config).choose(parameter_set)
    with (
        counts_from(counts, typed, parameters.horizon) as observations,
        terminal.progress("Estimating"),
    ):
        level = sellthrough.estimate(parameters, observations, method=method)
    if as_json:
        terminal.show_json(level.model_dump(mode="json"))
    else:
        terminal.show_table(
            ["t", "level", "standard deviation"],
            [(step.t, step.g, step.variance**0.5) for step in level.path],
        )
        terminal.show()
        terminal.show_facts(
            {
                "set": name,
                "demand level": level.g,
                "90% interval": " to ".join(map(terminal.number, level.interval)),
                "method": level.method,
            }
        )
    terminal.warn(notice.detail for notice in level.warnings)
    if plot:
        plots.draw_level(plot, name, level)
