"""Options that several commands share.

Importing the models would cost --help a second, so their choices are repeated here. A test keeps
the two the same.
"""

import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

PolicyName = Literal["optimal", "deterministic", "asymptotic", "rounded"]
MethodName = Literal["last_interval", "filter"]

Config = Annotated[
    Path | None,
    typer.Option(
        envvar="SELLTHROUGH_CONFIG", help="YAML parameter sets. Without it: built-in examples."
    ),
]
Set = Annotated[
    str | None,
    typer.Option("--set", metavar="NAME", help="A parameter set. Not needed if there is only one."),
]
Method = Annotated[
    MethodName | None,
    typer.Option(help="How counts give the demand level. By default, as suits the set."),
]
Strategies = Annotated[
    list[str] | None,
    typer.Option(
        "--strategy",
        metavar="POLICY[:ESTIMATOR]",
        help="Such as optimal, deterministic:exact or fixed:29.99. Repeat it to compare several.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, as the HTTP route gives it.")]
Workers = Annotated[
    int | None,
    typer.Option(min=1, max=256, help="Processes. By default one a core, or none for a small job."),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler.")
]
Plot = Annotated[Path | None, typer.Option(help="Save a picture: .png, .svg or .pdf.")]


def given(**options: Any) -> dict[str, Any]:
    """Those that were typed. The models have the defaults of the others."""
    return {name: value for name, value in options.items() if value is not None}


def is_amount(text: str) -> bool:
    """For an option that takes a number or a column."""
    try:
        return float(text) is not None
    except ValueError:
        return False


def option(kind: Any, meaning: str, *flags: str, metavar: str | None = None) -> Any:
    """The annotation of an option that may be left out."""
    return Annotated[kind | None, typer.Option(*flags, help=meaning, metavar=metavar)]


FILE = {
    "decimal": option(Literal["point", "comma"], "The file's decimal mark."),
    "separator": option(Literal["comma", "semicolon", "tab", "pipe"], "What parts its columns."),
    "encoding": option(str, "Its encoding, such as cp1250.", metavar="NAME"),
    "sheet": option(str, "The sheet of a workbook, or the file in a zip.", metavar="NAME"),
    "where": option(
        list[str], "Keep only such rows: Status=paid|shipped, or Store!=web.", metavar="TEST"
    ),
}
DATED = {
    "date": option(str, "The column of dates, or of numbered periods.", metavar="COLUMN"),
    "price": option(str, "The column of prices charged for one unit.", metavar="COLUMN"),
    "sold": option(str, "The column of units sold.", metavar="COLUMN"),
    "stock": option(str, "The column of units in stock, or none.", metavar="COLUMN"),
    "date_order": option(Literal["dmy", "mdy", "ymd"], "How to read a date such as 02/01/2017."),
    "timezone": option(str, "The shop's, for times in UTC: Europe/Oslo.", metavar="NAME"),
    "year_starts": option(str, "The first day of week 1 in a fiscal year.", metavar="DATE"),
}
COUNTS = {
    **DATED,
    "starts_at": option(str, "For counts with dates: when t is 0.", metavar="DATE"),
    "time_unit": option(Literal["hour", "day", "week"], "For counts with dates: the set's."),
}


def including(*groups: Mapping[str, Any]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command these groups of options, which it receives in its `**typed`."""

    def extend(command: Callable[..., None]) -> Callable[..., None]:
        *own, _ = inspect.signature(command).parameters.values()
        shared = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
            for group in groups
            for name, kind in group.items()
        ]
        command.__signature__ = inspect.Signature(own + shared)  # type: ignore[attr-defined]
        return command

    return extend
