"""`sellthrough backtest`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from sellthrough_service.cli import options
from sellthrough_service.cli.inputs import sales, shop
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.cli.outputs.terminal import count, number, percent

if TYPE_CHECKING:
    from sellthrough import Backtest
    from sellthrough.backtesting.results import Forecasts


@options.including(shop.OPTIONS, sales.OPTIONS)
def backtest(
    file: sales.File,
    kind: shop.Kind = "exponential",
    elasticity: shop.Belief = None,
    start: Annotated[
        float | None,
        typer.Option(help="The t of the first period to replay. By default 70% are fitted."),
    ] = None,
    strategies: options.Strategies = None,
    plot: options.Plot = None,
    as_json: options.Json = False,
    horizon: Annotated[
        int | None, typer.Option(help="Periods to replay. By default the rest, up to 400.")
    ] = None,
    initial_stock: Annotated[
        float | None,
        typer.Option(help="Units of each series at the start, if not as counted."),
    ] = None,
    review_every: Annotated[
        int | None, typer.Option(help="Periods between price reviews. 1 by default.")
    ] = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    **typed: Any,
) -> None:
    """Replay the later part of a sales file under other prices."""
    import sellthrough
    from sellthrough_service.cli.inputs.spelling import elasticity_from, strategies_from
    from sellthrough_service.cli.outputs import plots
    from sellthrough_service.cli.outputs.saving import check_targets
    from sellthrough_service.cli.workers import open_workers

    check_targets(file, plot=plot)
    plots.check(plot)
    plan = sellthrough.Replay(
        **shop.fields_from(
            typed,
            kind=kind,
            elasticity=elasticity_from(elasticity),
            start=start,
            strategies=strategies_from(strategies),
            horizon=horizon,
            initial_stock=initial_stock,
            review_every=review_every,
        )
    )
    with (
        open_workers(workers, scheduler) as opened,
        sales.read(file, typed) as read,
        terminal.progress("Replaying") as advance,
    ):
        slow = plan.rules and (plan.rules.change_cost or plan.rules.target_sell_through)
        seconds = len(read.history.ids) * (1 if slow else 0.1)
        result = sellthrough.backtest(read.history, plan, progress=advance, map=opened(seconds))
    labels = strategies or [strategy.policy for strategy in plan.strategies]
    if as_json:
        terminal.show_json(sales.document(result, read))
    else:
        _show(labels, result)
    sales.warn_of(result, read)
    if plot:
        plots.draw_backtest(plot, labels, result)


def _show(labels: list[str], result: "Backtest") -> None:
    if len(result.series) > 1:
        terminal.show_table(
            ["series", "stock", "real profit", *labels],
            [
                (
                    each.id,
                    each.parameters.initial_stock,
                    *(path.profit for path in (each.real, *each.strategies)),
                )
                for each in result.series
            ],
        )
        terminal.show()
    stock = sum(each.parameters.initial_stock or 0 for each in result.series)
    terminal.show(
        f"Replayed {count(result.horizon, result.time_unit or 'period')} from t = "
        f"{result.start:.15g}, with {number(float(stock))} units in {len(result.series):,} series."
    )
    terminal.show()
    terminal.show_table(
        ["prices", "profit", "over the elasticity's 90% interval", "sell-through"],
        [
            ("real", result.real.profit, None, percent(result.real.sell_through)),
            *(
                (
                    label,
                    each.profit,
                    " to ".join(map(number, each.profit_range)),
                    percent(each.sell_through),
                )
                for label, each in zip(labels, result.strategies, strict=True)
            ),
        ],
    )
    if result.forecasts:
        terminal.show()
        _show_forecasts(result.forecasts)


def _show_forecasts(forecasts: "Forecasts") -> None:
    ways = {
        "filter": forecasts.filter,
        "last_interval (the paper's)": forecasts.last_interval,
        "constant level": forecasts.constant,
    }
    terminal.show_table(
        [f"{count(forecasts.rows, 'one-step forecast')}", "error in log sales", "in 90% interval"],
        [
            (name, f"{way.mean_absolute_error:.3f}", percent(way.coverage))
            for name, way in ways.items()
        ],
    )
    if totals := forecasts.totals:
        terminal.show(
            f"The filter's totals over {totals.periods} periods had an error of "
            f"{totals.mean_absolute_error:.3f}, and {percent(totals.coverage)} were covered."
        )
