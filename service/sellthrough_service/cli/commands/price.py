"""`sellthrough price`."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sellthrough_service.cli import options
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.cli.outputs.terminal import number, percent

if TYPE_CHECKING:
    from sellthrough import Parameters, Policy
    from sellthrough.state import State
    from sellthrough_service.pricing.answering import Answer
    from sellthrough_service.pricing.questions import Question

_STATE = {
    "t": options.option(float, "Time since the start, in the set's time units.", "--t"),
    "s": options.option(float, "Units in stock.", "--s"),
    "g": options.option(float, "The demand level, as a multiple of the set's curve.", "--g"),
    "current_price": options.option(float, "The price being charged, for a set with reviews."),
    "changes_made": options.option(int, "Price changes so far, for max_changes."),
    "held_for": options.option(int, "Reviews since the price was set, for min_hold."),
    "revenue": options.option(float, "Currency taken so far, for power utility."),
    "current_disposal_cost": options.option(float, "The cost now, for cost_volatility."),
    "current_sensitivity": options.option(float, "The multiplier now, for sensitivity_volatility."),
    "policy": options.option(options.PolicyName, "optimal by default."),
}


@options.including(_STATE, options.COUNTS, options.FILE)
def price(
    products: Annotated[
        Path | None,
        typer.Argument(
            metavar="[PRODUCTS]",
            help="A file with a row for each product, and columns such as parameter_set, t and s.",
        ),
    ] = None,
    config: options.Config = None,
    parameter_set: options.Set = None,
    observations: Annotated[
        Path | None,
        typer.Option("--counts", help="A file of stock counts, in place of --t, --s and --g."),
    ] = None,
    method: options.Method = None,
    output: Annotated[Path | None, typer.Option(help="Write the prices of PRODUCTS here.")] = None,
    plot: options.Plot = None,
    as_json: options.Json = False,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    **typed: Any,
) -> None:
    """Give the price for one product, or for a file of them.

    With no --t and --s, it gives the opening price for the set's initial stock.
    """
    from sellthrough import InputError, solve
    from sellthrough_service.cli.catalogue import price_file
    from sellthrough_service.cli.inputs.counts import counts_from
    from sellthrough_service.cli.inputs.sets import Sets
    from sellthrough_service.cli.outputs import plots
    from sellthrough_service.cli.outputs.saving import check_targets
    from sellthrough_service.cli.workers import open_workers
    from sellthrough_service.pricing.answering import answer
    from sellthrough_service.pricing.questions import pose
    from sellthrough_service.pricing.requests import PriceRequest

    state = options.given(**{name: typed.pop(name) for name in _STATE})
    check_targets(products, config, observations, output=output, plot=plot)
    sets = Sets(config)
    if products:
        for option in options.given(observations=observations, method=method, plot=plot):
            raise InputError("is for one product, not a file of them", option)
        for option in options.given(**{name: typed.pop(name) for name in options.COUNTS}):
            raise InputError("is for a file of counts: give --counts", option)
        if parameter_set is not None or len(sets.named) == 1:
            state["parameter_set"], _ = sets.choose(parameter_set)
        PriceRequest.model_validate(state)
        with open_workers(workers, scheduler) as opened:
            price_file(products, typed, state, sets, output, opened, as_json=as_json)
        return
    for option in options.given(workers=workers, scheduler=scheduler):
        raise InputError("is for a file of products: name one", option)
    if output:
        raise InputError("is for a file of products: name one, or use --json", "output")
    plots.check(plot)
    name, parameters = sets.choose(parameter_set)
    if not observations:
        for option in options.given(**typed):
            raise InputError("is for a file: name one of products, or give --counts", option)
        state = _opening(parameters, state) | state
    with (
        counts_from(observations, typed, parameters.horizon)
        if observations
        else nullcontext() as counts
    ):
        request = PriceRequest(**state, observations=counts, method=method)
        question = pose(parameters, vars(request))
    with terminal.progress("Solving"):
        policy = solve(parameters, question.policy)
        [result] = answer(policy, [question])
    if isinstance(result, InputError):
        raise result
    if as_json:
        terminal.show_json(result)
    else:
        _show(name, question.state, result)
    terminal.warn(warning["detail"] for warning in result["warnings"])
    if plot:
        now = question.state.s, result["price"]
        plots.draw_prices(plot, name, _by_stock(policy, question), now)


def _opening(parameters: "Parameters", state: dict[str, Any]) -> dict[str, float]:
    """Only for a wholly unstated state: half of one is more likely a slip."""
    from sellthrough import InputError

    if "t" in state or "s" in state:
        for missing in {"t", "s"} - state.keys():
            raise InputError("give both --t and --s, or else --counts", missing)
        return {}
    if parameters.initial_stock is None:
        raise InputError("this set has no initial_stock: give the state, as in --t 0 --s 500", "s")
    return {"t": 0, "s": parameters.initial_stock}


def _by_stock(policy: "Policy", question: "Question") -> list[tuple[float, float | None]]:
    from sellthrough_service.pricing.answering import answer

    stocks = [question.state.s * step / 50 for step in range(10, 101)]
    if policy.parameters.whole_units:
        stocks = sorted({float(round(stock)) for stock in stocks})
    states = (question.state._replace(s=stock) for stock in stocks)
    answers = answer(policy, [replace(question, state=state) for state in states])
    return [(s, a["price"]) for s, a in zip(stocks, answers, strict=True) if isinstance(a, dict)]


def _show(name: str, state: "State[float]", result: "Answer") -> None:
    outlook = result["outlook"] or {}
    terminal.show_facts(
        {
            "set": name,
            "state": f"t = {state.t:.15g}, s = {state.s:.15g}, g = {number(state.g)}",
            "price": result["price"] if result["status"] == "selling" else result["status"],
            "held there by": result["binding"],
            "expected profit": result["value"],
            "expected sales": result["expected_sales"],
            "sell-through": percent(outlook.get("sell_through")),
            "chance of target": percent((outlook.get("target") or {}).get("probability")),
            "one more unit adds": result["marginal_value"],
            "next review at t": result["next_review"],
        }
    )
    others = {move: outlook[move] for move in ("hold", "higher", "lower") if outlook.get(move)}
    if others:
        terminal.show()
        terminal.show_table(
            ["instead", "price", "expected profit", "breaks"],
            [(move, each["price"], each["value"], each["breaks"]) for move, each in others.items()],
        )
