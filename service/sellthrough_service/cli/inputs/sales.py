"""A sales file, for the commands that fit one: its options, and the account of how it was read."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from sellthrough_service.cli.options import DATED, FILE, given, is_amount, option
from sellthrough_service.cli.outputs import terminal

if TYPE_CHECKING:
    from sellthrough import Backtest, Calibration, Plan
    from sellthrough_service.files import FileReport, SalesFile, SalesOptions

File = Annotated[
    Path,
    typer.Argument(
        metavar="FILE", help="Past sales: text, a workbook or Parquet, as it was saved."
    ),
]
OPTIONS = {
    **DATED,
    "revenue": option(str, "The column of money taken, in place of prices.", metavar="COLUMN"),
    "series": option(
        list[str],
        "The columns that tell series apart, or none. sku:9 is the first 9 characters of sku.",
        metavar="COLUMNS",
    ),
    "member": option(
        list[str], "Columns of sizes or stores that share a price, or none.", metavar="COLUMNS"
    ),
    "category": option(
        str, "The column that says which series are alike, or none.", metavar="COLUMN"
    ),
    "cost": option(str, "The column of what a unit cost to buy, or none.", metavar="COLUMN"),
    "discount": option(
        str, "The column of discounts still to be taken off, or none.", metavar="COLUMN"
    ),
    "discount_is": option(
        Literal["percent", "each", "total"], "Or money off each unit, or off the row."
    ),
    "returns": option(str, "The rows that are returns: Type=R.", metavar="TEST"),
    "stock_at": option(Literal["opening", "closing"], "Before each row's sales, or after them."),
    "features": option(list[str], "Columns to control for, such as promotions.", metavar="COLUMNS"),
    "period": option(Literal["hour", "day", "week", "month"], "The time unit to sum rows up to."),
    "rows": option(
        Literal["periods", "lines"],
        "Totals for periods (a gap is unknown), or till lines (a gap sold nothing).",
    ),
    **FILE,
}


def options_from(typed: Mapping[str, Any]) -> "SalesOptions":
    from sellthrough import InputError
    from sellthrough_service.files import SalesOptions

    chosen = given(**{name: typed[name] for name in OPTIONS})
    for name in chosen.keys() & {"series", "member", "features"}:
        chosen[name] = [column.strip() for text in chosen[name] for column in text.split(",")]
    if chosen.get("stock", "").replace(".", "").isdecimal():
        raise InputError("names a column: give a number of units with --initial-stock", "stock")
    if (full_price := typed.get("list_price")) and not is_amount(full_price):
        chosen["list_price"] = full_price
    return SalesOptions(**chosen)


@contextmanager
def read(path: Path, typed: Mapping[str, Any], *, as_range: bool = False) -> Iterator["SalesFile"]:
    """If the work within the block fails, the reader's warnings may hold the reason."""
    from sellthrough_service.cli.inputs.reading import blaming, content_of
    from sellthrough_service.files import read_sales
    from sellthrough_service.files.limits import LOCAL

    options = options_from(typed)
    with blaming(path):
        with terminal.progress("Reading"):
            file = read_sales(content_of(path), options, as_range=as_range, limits=LOCAL)
        describe(file.report)
        yield file


def describe(report: "FileReport") -> None:
    used = [
        f"{role} = {heading if isinstance(heading, str) else ' + '.join(heading)}"
        for role, heading in report.columns
        if heading
    ]
    kind = " as till lines" if report.rows == "lines" else ""
    terminal.note(
        f"Read {terminal.count(report.rows_read, 'row')}{kind}, from {report.first_date} to "
        f"{report.last_date}, by {report.period or 'period'}. Left out {report.rows_left_out:,}."
    )
    unused = f" Not used: {', '.join(report.unused_columns)}." if report.unused_columns else ""
    terminal.note(f"Columns: {', '.join(used)}.{unused}")
    terminal.warn(notice.detail for notice in report.warnings)


def document(result: "Calibration | Backtest | Plan", file: "SalesFile") -> dict[str, Any]:
    return result.model_dump(mode="json") | {"file": file.report.model_dump(mode="json")}


def warn_of(result: "Calibration | Backtest", file: "SalesFile") -> None:
    """Every warning that the account of the file has not already given."""
    terminal.warn(each.detail for each in result.warnings if each not in file.report.warnings)
    summed_up = {notice.code for notice in result.warnings}
    terminal.warn_of_each(
        "series",
        (
            (series.id, notice.code, notice.detail)
            for series in result.series
            for notice in series.warnings
            if notice.code not in summed_up
        ),
    )
    terminal.warn_of_each("left out series", ((r.id, r.code, r.detail) for r in result.refused))
