"""A file of products: its rows as price requests, and their answers as CSV."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from sellthrough import InputError, Parameters
from sellthrough_service.answers import Price
from sellthrough_service.cli.chunks import Item, Outcome
from sellthrough_service.cli.inputs.reading import find_columns
from sellthrough_service.errors import UnknownSetError
from sellthrough_service.files import Table
from sellthrough_service.files.column import as_text, marks_shown
from sellthrough_service.files.names import fold

MAX_PRODUCTS = 1_000_000
_NUMBERS = ("t", "s", "g", "current_price", "changes_made", "held_for")
COLUMNS = ("parameter_set", "policy", *_NUMBERS)
_ANSWERS = [name for name in Price.model_fields if name not in ("outlook", "warnings")]


def requests_from(
    table: Table, defaults: Item, sets: Mapping[str, Parameters]
) -> tuple[dict[int, Item], dict[int, Outcome]]:
    """The rows that can be asked about, and what is wrong with each of the others."""
    if len(table) > MAX_PRODUCTS:
        raise InputError(f"may have {MAX_PRODUCTS:,} products at most: split it")
    headings = find_columns(table, COLUMNS)
    for field, flag in {"parameter_set": "--set", "t": "--t", "s": "--s"}.items():
        if field not in headings and field not in defaults:
            raise InputError(f"add a column {field}, or give {flag}. {table.describe()}")
    numeric = {field: headings[field] for field in _NUMBERS if field in headings}
    columns: dict[str, list[Any]] = _numbers(table, numeric)
    columns |= {field: table.text(headings[field]) for field in headings.keys() - numeric.keys()}
    items: dict[int, Item] = {}
    failed: dict[int, Outcome] = {}
    for index in range(len(table)):
        item = defaults | {f: cells[index] for f, cells in columns.items() if cells[index] != ""}
        faults = [cell for cell in item.values() if isinstance(cell, InputError)]
        if item.get("parameter_set") not in sets:
            faults.append(UnknownSetError("no set has this name", "parameter_set"))
        if faults:
            failed[index] = faults
        else:
            items[index] = item
    return items, failed


def _numbers(table: Table, headings: Mapping[str, str]) -> dict[str, list[Any]]:
    """Unlike `Table.numbers`, this puts a cell's fault in that cell's place."""
    columns = {field: table.column(heading) for field, heading in headings.items()}
    readings = {field: column.readings()[:2] for field, column in columns.items()}
    shown = {mark for both in readings.values() for mark in marks_shown(*both)}
    marks = {table.decimal} if table.decimal else shown if len(shown) == 1 else {"point", "comma"}
    numbers = {}
    for field, column in columns.items():
        by_mark = dict(zip(("point", "comma"), readings[field], strict=True))
        possible = np.array([by_mark[mark] for mark in marks]).T.tolist()
        values = [
            _number(field, as_text(cell), each)
            for cell, each in zip(column.cells, possible, strict=True)
        ]
        numbers[field] = [values[code] for code in column.codes.tolist()]
    return numbers


def _number(field: str, text: str, possible: list[float]) -> float | str | InputError:
    """Only an empty cell takes the default: #N/A is a lookup that failed."""
    match list(set(filter(math.isfinite, possible))):
        case []:
            return text and InputError(f"{text[:40]!r} is not a number", field)
        case [value]:
            return value
    return InputError(f"{text[:40]!r} reads in two ways: give --decimal point or comma", field)


def cells_of(outcome: Outcome) -> tuple[object, ...]:
    if isinstance(outcome, list):
        return "error", *[None] * len(_ANSWERS), "; ".join(map(str, outcome))
    warnings = " ".join(warning["detail"] for warning in outcome["warnings"])
    return *(outcome[name] for name in _ANSWERS), warnings, None


def csv_rows(table: Table, answers: Mapping[int, Any]) -> Iterator[tuple[object, ...]]:
    """The file's own columns, and then the `cells_of` each row's outcome."""
    added = (*_ANSWERS, "warnings", "error")
    taken = {fold(name) for name in added}
    yield *(f"input_{name}" if fold(name) in taken else name for name in table.header), *added
    for index, own in enumerate(zip(*table.cells, strict=True)):
        yield *map(as_text, own), *answers[index]
