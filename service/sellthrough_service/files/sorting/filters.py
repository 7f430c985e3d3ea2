"""The rows that the user keeps, and the columns that make it necessary to choose."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices, Mask
from sellthrough.history.groups import group
from sellthrough_service.files.source import Source, listed
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.numbers import CURRENCY
from sellthrough_service.files.words.values import UNIT

_CONDITION = re.compile(r"(.+?)(!?=)(.*)", re.DOTALL)
FEW_VALUES = 50
_CODE = re.compile("[A-Z]{3}")
_CURRENCY = re.compile(CURRENCY)


def keep_wanted(source: Source, conditions: Sequence[str]) -> set[str]:
    """Returns the columns that the conditions name, about which nothing more need be asked."""
    settled = set()
    for condition in conditions:
        name, holds = rows_where(source, condition, "where")
        settled.add(name)
        source.table.leave_out("filtered", f"that fail {condition[:80]!r}", ~holds)
    return settled


def rows_where(source: Source, condition: str, option: str) -> tuple[str, Mask]:
    """The column that a condition names, and the rows that it holds for."""
    if not (parts := _CONDITION.fullmatch(condition)):
        raise InputError("write a column and its values, as in Status=paid|shipped", option)
    column = source.table.column(source.table.heading(parts[1].strip(), option))
    if parts[3].strip() == "*":
        return column.name, np.ones(len(source.table), bool)
    wanted = {value.strip().casefold() for value in parts[3].split("|")}
    matches = column.where(lambda text: text.casefold() in wanted)
    if not matches.any() and parts[2] == "=" and option == "where":
        detail = f"no row has that: column {column.name!r} has {listed(column.values(), 8)}"
        raise InputError(detail, option)
    return column.name, matches if parts[2] == "=" else ~matches


def ask_which(source: Source, name: str, why: str) -> None:
    values = source.column(name).values()
    source.table.ask(
        f"column {name!r} {why}: it has {listed(values, 8)}. Keep some rows, as in "
        f"{name}={values[0][:40]}, or all with {name}=*",
        "where",
    )


def check_measures(source: Source, products: Indices, settled: Collection[str]) -> str | None:
    """Asks where a product is sold in two currencies or units. Returns the file's one currency."""
    currency = None
    for name in source.having("currency", "unit", "other", "sold", "sales", "price", "type", None):
        if not (measure := _measure(source, name)):
            continue
        column = source.column(source.use(name))
        values = {text for text in column.values() if text}
        shelves = group(products, *(source.column(one).codes for one in source.having("store")))
        if name not in settled and varies_within(shelves, column, ~column.blank):
            ask_which(source, name, f"mixes {measure} in one product")
        elif measure == "currencies" and len(values) > 1:
            detail = f"Column {name!r} has {listed(sorted(values))}: each series is in its own."
            source.table.warn("several_currencies", detail)
        elif measure == "currencies":
            currency = next(filter(_CODE.fullmatch, values), None)
    return currency


def varies_within(groups: Indices, column: Column, rows: Mask | slice = slice(None)) -> bool:
    return bool(group(groups[rows], column.codes[rows]).max() > group(groups[rows]).max())


def _measure(source: Source, name: str) -> str | None:
    column, role = source.column(name), source.meanings[name].role
    if column.size > FEW_VALUES or (source.is_known_layout and role == "other"):
        return None
    values = [text for text in column.values() if text]
    if role == "currency" or all(_CURRENCY.fullmatch(text.upper()) for text in values):
        return "currencies"
    return "units" if role == "unit" or all(map(UNIT.within, values)) else None
