"""`sellthrough plan`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from sellthrough_service.cli import options
from sellthrough_service.cli.inputs import sales, shop
from sellthrough_service.cli.outputs import terminal

if TYPE_CHECKING:
    from sellthrough import Plan
    from sellthrough.planning import Planned
    from sellthrough.planning.reasons import Words
    from sellthrough_service.files import SalesFile
    from sellthrough_service.plans.files import RangeFiles

_SECONDS_A_STYLE = 0.004
_SUFFIXES = (".csv", ".json", ".xlsx")
_BRIEF = {
    "horizon": options.option(float, "Periods of the file left to sell in, in place of --ends."),
    "review_every": options.option(float, "Periods between price reviews. 1 by default."),
    "salvage_share": options.option(
        float, "What a leftover fetches: 0.1 is 10% of its list price."
    ),
    "floor_at_cost": options.option(
        bool, "Never cut a price to below its cost.", "--floor-at-cost"
    ),
    "budget": options.option(float, "The most to give away from now on, against list prices."),
    "target_sell_through": options.option(float, "The share of all units to sell: 0.9 is 90%."),
    "currency": options.option(str, "Such as EUR or JPY, for rounding.", metavar="CODE"),
}


@options.including(_BRIEF, shop.RULES, sales.OPTIONS)
def plan(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="This season's sales so far, as they were saved.")
    ],
    past: Annotated[
        Path | None, typer.Option(help="Earlier seasons' sales, to learn from.")
    ] = None,
    products: Annotated[
        Path | None,
        typer.Option(help="A list of SKUs, with style, category, list price, cost, end or stock."),
    ] = None,
    ends_at: Annotated[
        str | None, typer.Option("--ends", metavar="DATE", help="The last day of sale.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(help="Write the list to a .xlsx, .csv or .json file.")
    ] = None,
    format: Annotated[
        Literal["csv", "xlsx", "woocommerce", "shopify"] | None,
        typer.Option(help="Write only the changes to --output, with a row for each SKU."),
    ] = None,
    was: Annotated[
        Literal["list_price", "prior_price"], typer.Option(help="With --format: the was-price.")
    ] = "list_price",
    as_json: options.Json = False,
    kind: shop.Kind = "exponential",
    elasticity: shop.Belief = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    **typed: Any,
) -> None:
    """Price a whole range from its sales file."""
    from sellthrough import InputError
    from sellthrough.planning.valuing import Valuer
    from sellthrough_service.cli.inputs.spelling import elasticity_from
    from sellthrough_service.cli.outputs.saving import check_targets, save
    from sellthrough_service.cli.workers import open_workers
    from sellthrough_service.plans.requests import FileBrief
    from sellthrough_service.plans.tills import till_file

    check_targets(file, past, products, output=output)
    if format and not output:
        raise InputError("needs --output, the file to write", "format")
    if output and not format and output.suffix.lower() not in _SUFFIXES:
        raise InputError(f"must end in {', '.join(_SUFFIXES)}", "output")
    if output and format and (output.suffix.lower() == ".xlsx") != (format == "xlsx"):
        raise InputError(f"must end in {'.xlsx' if format == 'xlsx' else '.csv'}", "output")
    if not (rules := shop.rules_from(typed)):
        raise InputError("say which prices are allowed, as in 0,20,30,50", "percent_off")
    fields = {name: typed[name] for name in _BRIEF}
    brief = FileBrief(
        **options.given(
            **fields,
            rules=rules,
            ends_at=ends_at,
            kind=kind,
            elasticity=elasticity_from(elasticity),
        )
    )
    with open_workers(workers, scheduler) as opened, sales.read(file, typed, as_range=True) as read:
        files = _beside(read, past, products, typed)
        passes = 1 if brief.budget is None and not brief.target_sell_through else 6
        seconds = len(files.sources.history.ids) * _SECONDS_A_STYLE * passes
        with terminal.progress("Pricing") as advance:
            planned = files.planned(brief, Valuer(opened(seconds), advance))
    _tell(planned, files, as_json=as_json, has_table=not output)
    if output and format:
        changes = files.changes(planned, was)
        save(
            output, till_file(changes, format, planned.words.decimals, files.product_file), "output"
        )
        terminal.note(f"Wrote the changes of {terminal.count(len(changes), 'SKU')} to {output}.")
    elif output:
        save(output, _list(planned, files, output.suffix.lower()), "output")
        terminal.note(f"Wrote {terminal.count(len(planned.plan.items), 'price')} to {output}.")


def _beside(
    read: "SalesFile", past: Path | None, products: Path | None, typed: dict[str, Any]
) -> "RangeFiles":
    from sellthrough_service.cli.inputs.reading import content_of
    from sellthrough_service.files.limits import LOCAL
    from sellthrough_service.plans.files import RangeFiles
    from sellthrough_service.plans.sources import about

    contents = []
    for name, path in {"past": past, "products": products}.items():
        with about(name):
            contents.append(content_of(path) if path else None)
    earlier, listed = contents
    files = RangeFiles.beside(read, earlier, listed, sales.options_from(typed), LOCAL)
    if files.past:
        terminal.note("The past:")
        sales.describe(files.past.report.model_copy(update={"warnings": []}))
    if files.products:
        used = ", ".join(f"{field} = {name}" for field, name in files.products.columns.items())
        terminal.note(f"The product list has {len(files.products.rows):,} rows. Columns: {used}.")
    return files


def _tell(planned: "Planned", files: "RangeFiles", *, as_json: bool, has_table: bool) -> None:
    from sellthrough_service.plans.lists import summary

    result, told = planned.plan, files.sales.report.warnings
    terminal.warn(one.detail for one in result.warnings if one not in told)
    terminal.warn_of_each("left out series", ((r.id, r.code, r.detail) for r in result.refused))
    if as_json:
        terminal.show_json(sales.document(result, files.sales))
        return
    terminal.show(summary(result))
    if has_table:
        _show(result, planned.words)
    else:
        warned = [(item.series, w.code, w.detail) for item in result.items for w in item.warnings]
        terminal.warn_of_each("series", warned)


def _list(planned: "Planned", files: "RangeFiles", suffix: str) -> bytes:
    from sellthrough_service.plans.lists import list_csv, list_workbook

    if suffix == ".json":
        return json.dumps(sales.document(planned.plan, files.sales), indent=2).encode()
    return (list_csv if suffix == ".csv" else list_workbook)(planned.plan, planned.words.decimals)


def _show(result: "Plan", words: "Words") -> None:
    terminal.show()
    terminal.show_table(
        ["style", "was", "now", "off", "stock", "cover", "gain", "reason"],
        [
            (
                item.series,
                words.money(item.current_price),
                "keep" if item.price == item.current_price else words.money(item.price),
                f"{item.percent_off:z.0f}%",
                item.stock,
                None if item.cover is None else f"{item.cover:,.1f}",
                f"{item.gain:z,.0f}",
                " ".join([item.reason, *(f"Warning: {one.detail}" for one in item.warnings)]),
            )
            for item in result.items
        ],
        ends_in_text=True,
    )
