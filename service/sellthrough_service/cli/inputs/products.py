"""A file of products, whose rows become price requests a few at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from sellthrough import InputError, Parameters
from sellthrough.errors import ManyFaultsError
from sellthrough.fields import Array, Indices
from sellthrough.state import NUMBERS
from sellthrough_service.cli.chunks import Item
from sellthrough_service.cli.inputs.reading import note_columns
from sellthrough_service.errors import NotFoundError
from sellthrough_service.files import Table
from sellthrough_service.files.sorting.filters import keep_wanted
from sellthrough_service.files.source import Source
from sellthrough_service.files.tables.column import marks_shown
from sellthrough_service.files.tables.header import QUOTE_IT

MAX_PRODUCTS = 1_000_000
COLUMNS = ("parameter_set", "policy", *NUMBERS)
_ROWS_AT_ONCE = 5_000
_TWO_WAYS = -np.inf


class Products:
    def __init__(
        self, table: Table, defaults: Item, sets: Mapping[str, Parameters], where: Sequence[str]
    ) -> None:
        source = Source(table)
        keep_wanted(source, where)
        if len(table) > MAX_PRODUCTS:
            raise InputError(f"may have {MAX_PRODUCTS:,} products at most: split it")
        headings = _headings(source, defaults)
        for field, flag in {"parameter_set": "--set", "t": "--t", "s": "--s"}.items():
            if field not in headings and field not in defaults:
                raise InputError(f"add a column {field}, or give {flag}. {table.describe()}")
        self._defaults, self._sets = defaults, sets
        self._overlong = np.isin(table.row_numbers, table.overlong)
        self._cells = {field: table.column(name) for field, name in headings.items()}
        self._numbers = self._read_numbers(table, headings)
        names, codes = [""], np.zeros(len(table), np.int64)
        if "parameter_set" in headings:
            column = table.column(headings["parameter_set"])
            names, codes = column.texts, column.codes
        used = {name or defaults.get("parameter_set", "") for name in names}
        self.sets_used = [sets[name] for name in used if name in sets]
        self._order = codes.argsort(kind="stable")

    def items(self, fail: Callable[[int, InputError], None]) -> Iterator[tuple[int, Item]]:
        """The rows that can be asked about, set by set. `fail` is told of each of the others."""
        for start in range(0, len(self._order), _ROWS_AT_ONCE):
            rows = self._order[start : start + _ROWS_AT_ONCE]
            columns = {field: self._values(field, rows) for field in self._cells}
            for at, index in enumerate(rows.tolist()):
                own = {field: cells[at] for field, cells in columns.items() if cells[at] != ""}
                item = self._defaults | own
                faults = [cell for cell in own.values() if isinstance(cell, InputError)]
                if item.get("parameter_set") not in self._sets:
                    faults.append(NotFoundError("no set has this name", "parameter_set"))
                if self._overlong[index]:
                    faults = [InputError(f"has more cells than the header: {QUOTE_IT}")]
                if faults:
                    fail(index, ManyFaultsError(faults))
                else:
                    yield index, item

    def _read_numbers(self, table: Table, headings: Mapping[str, str]) -> dict[str, Array]:
        """Unlike `Table.numbers`, this lets a cell fail alone: it is then not finite."""
        readings = {}
        for field in (field for field in NUMBERS if field in headings):
            column = table.column(headings[field])
            readings[field] = np.array(column.readings[:2])[:, column.codes]
        # The cells of an overlong row may have slipped into other columns.
        shown = {m for both in readings.values() for m in marks_shown(*both[:, ~self._overlong])}
        marks = {table.decimal} if table.decimal else shown
        numbers = {}
        for field, both in readings.items():
            both[~np.isfinite(both)] = np.nan
            point, comma = both
            either = np.where(np.abs(point - comma) > 0, _TWO_WAYS, np.fmax(point, comma))
            numbers[field] = (
                point if marks == {"point"} else comma if marks == {"comma"} else either
            )
        return numbers

    def _values(self, field: str, rows: Indices) -> list[Any]:
        """Only an empty cell takes the default: #N/A is a lookup that failed."""
        column = self._cells[field]
        if field not in self._numbers:
            return [column.texts[code] for code in column.codes[rows].tolist()]
        numbers = self._numbers[field][rows]
        values: list[Any] = numbers.tolist()
        for at in np.flatnonzero(~np.isfinite(numbers)).tolist():
            text, why = column.texts[column.codes[rows[at]]], "is not a number"
            if values[at] == _TWO_WAYS:
                why = "reads in two ways: give --decimal point or comma"
            values[at] = text and InputError(f"{text[:40]!r} {why}", field)
        return values


def _headings(source: Source, defaults: Item) -> dict[str, str]:
    """Each field's own name, or else for the stock and the price what other files call them."""
    found = {field: source.named(source.table.find(field), field) for field in COLUMNS}
    with source.table.asking_once():
        if not (found["s"] or "s" in defaults):
            found["s"] = source.one_of(source.numeric("stock"), "s")
            if not (found["current_price"] or "current_price" in defaults):
                found["current_price"] = source.one_of(source.numeric("price"), "current_price")
    headings = {field: name for field, name in found.items() if name}
    note_columns(headings, [name for name in source.table.header if name not in source.used])
    return headings
