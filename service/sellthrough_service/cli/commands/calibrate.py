"""`sellthrough calibrate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sellthrough_service.cli import options
from sellthrough_service.cli.faults import PARTLY_FAILED
from sellthrough_service.cli.inputs import sales, shop
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.cli.outputs.terminal import number, percent

if TYPE_CHECKING:
    from sellthrough import Calibration, Fit, History
    from sellthrough.calibration.results import CategoryFit
    from sellthrough_service.cli.workers import Workers

DEFAULT_HORIZON = 12
_MANY_SLOW_SETS = 10


@options.including(shop.OPTIONS, sales.OPTIONS)
def calibrate(
    file: sales.File,
    kind: shop.Kind = "exponential",
    elasticity: shop.Belief = None,
    output: Annotated[
        Path | None, typer.Option(help="Write a config, with a parameter set for each series.")
    ] = None,
    plot: options.Plot = None,
    as_json: options.Json = False,
    horizon: Annotated[
        float | None,
        typer.Option(help=f"Periods of the file left to sell in. {DEFAULT_HORIZON} by default."),
    ] = None,
    initial_stock: Annotated[
        float | None,
        typer.Option(help="Units of each series. By default the file's last count."),
    ] = None,
    review_every: Annotated[
        float | None, typer.Option(help="Periods between price reviews. 1 with a ladder.")
    ] = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    **typed: Any,
) -> None:
    """Fit demand to a sales file, and write parameter sets."""
    import sellthrough
    from sellthrough_service.cli.inputs.spelling import elasticity_from
    from sellthrough_service.cli.outputs import plots
    from sellthrough_service.cli.outputs.saving import check_targets
    from sellthrough_service.cli.workers import open_workers

    check_targets(file, output=output, plot=plot)
    plots.check(plot)
    for option in () if output else options.given(workers=workers, scheduler=scheduler):
        raise sellthrough.InputError("is for the sets of --output: the fit is one job", option)
    fields = shop.fields_from(
        typed, horizon=horizon, initial_stock=initial_stock, review_every=review_every
    )
    belief = elasticity_from(elasticity)
    with open_workers(workers, scheduler) as opened:
        with sales.read(file, typed) as read, terminal.progress("Fitting"):
            result = sellthrough.calibrate(read.history, kind=kind, elasticity=belief)
        if as_json:
            terminal.show_json(sales.document(result, read))
        else:
            _show(result)
        sales.warn_of(result, read)
        if plot:
            plots.draw_fits(plot, read.history, result)
        if output:
            _write_config(output, read.history, result, fields, opened)
        elif fields:
            terminal.warn(["The stock, horizon, limits and rules have no effect without --output."])


def _show(result: "Calibration") -> None:
    header = ["series", "rows", "prices seen", "elasticity", "borrowed", "volatility", "noise"]
    terminal.show_table([*header, "drift", "at price", "sells"], map(_row, result.series))
    if effects := [(fit.id, effect) for fit in result.series for effect in fit.effects]:
        terminal.show()
        terminal.show_table(
            ["series", "feature", "effect on log sales"],
            [
                (name, effect.name, f"{effect.coefficient:.3f} ± {effect.standard_error:.3f}")
                for name, effect in effects
            ],
        )
    terminal.show()
    header = ["category", "series", "elasticity at list price", "trend"]
    terminal.show_table(header, map(_category_row, result.categories))
    terminal.show()
    unit = result.time_unit or "row"
    terminal.show(f"± is a standard error. Sales, volatility, noise and drift are per {unit}.")
    terminal.show("Borrowed is the share of the elasticity that comes from the other series.")
    if sources := result.elasticity_sources:
        terminal.show(
            f"The mean elasticity is {percent(sources.between_series, 0)} from prices that "
            f"differed between series, {percent(sources.shared_steps, 0)} from steps that all "
            f"took, and {percent(sources.prior, 0)} from belief."
        )
    found: dict[str, list[object]] = {
        "A weekday pattern": [fit.weekly_pattern for fit in result.series],
        "A yearly season": [fit.yearly_pattern for fit in result.series],
        "A pull back to a long-run level": [
            fit.standard_errors.mean_reversion for fit in result.series
        ],
    }
    for what, each in found.items():
        if count := sum(map(bool, each)):
            terminal.show(f"{what} was found in {count:,} series.")


def _row(fit: "Fit") -> list[terminal.Cell]:
    found, facts = fit.parameters, fit.diagnostics
    return [
        fit.id,
        facts.rows,
        f"{number(found.prices_seen.min)} to {number(found.prices_seen.max)}",
        f"{facts.elasticity:.2f} ± {fit.standard_errors.elasticity:.2f}",
        percent(facts.shrinkage.elasticity, 0),
        f"{found.volatility:.3f}",
        f"{found.sales_noise:.3f}",
        f"{found.dynamics.drift:.3f}" if found.dynamics else None,
        facts.reference_price,
        float(found.demand.rate(facts.reference_price)),
    ]


def _category_row(found: "CategoryFit") -> list[terminal.Cell]:
    trend = None if found.trend is None else f"{found.trend:.3f} ± {found.trend_error:.3f}"
    elasticity = f"{found.elasticity:.2f} ± {found.elasticity_error:.2f}"
    return [found.name or "none", found.series, elasticity, trend]


def _write_config(
    output: Path,
    history: "History",
    result: "Calibration",
    fields: dict[str, Any],
    workers: "Workers",
) -> None:
    from sellthrough_service.cli.outputs.fitted_config import config_text, sets_from
    from sellthrough_service.cli.outputs.saving import save

    if "horizon" not in fields:
        periods = f"{DEFAULT_HORIZON} {result.time_unit or 'period'}s"
        terminal.warn([f"The horizon is assumed to be {periods}. Give your own with --horizon."])
    with terminal.progress("Checking the sets") as advance:
        fields = {"horizon": DEFAULT_HORIZON} | fields
        made = sets_from(result.series, history, fields, workers, advance)
    save(output, config_text(made.sets, result.time_unit), "output")
    terminal.warn_of_each("series", made.warnings)
    terminal.note(f"Wrote {terminal.count(len(made.sets), 'parameter set')} to {output}.")
    if (slow := sum(each.whole_units for each in made.sets.values())) >= _MANY_SLOW_SETS:
        terminal.note(
            f"{slow:,} of them have small counts, and take about a second each to solve. `price` "
            "solves only those it needs; `serve` solves all that fit its cache before it is ready."
        )
    if len(made.sets) < len(result.series):
        raise typer.Exit(PARTLY_FAILED)
