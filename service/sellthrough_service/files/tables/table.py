"""Any file of rows under a header, without the titles, blanks and totals around them."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sellthrough import InputError, Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough_service.files import limits
from sellthrough_service.files.names import KNOWN, TOTAL, fold, gist
from sellthrough_service.files.options import Decimal, FileOptions, Separator
from sellthrough_service.files.tables.column import Column, as_text, marks_shown
from sellthrough_service.files.tables.encoding import find_encoding
from sellthrough_service.files.tables.numbers import Cell
from sellthrough_service.files.tables.text import find_separator, require_rows, text_rows
from sellthrough_service.files.tables.workbook import is_workbook, sheet_rows

_TOP = 50
"""The header is among this many rows."""
# Few enough that a batch of rows is freed before it sets off the garbage collector.
_BATCH = 200
QUOTE_IT = "put quotes around a cell that holds the separator"


@dataclass
class Table:
    header: tuple[str, ...]
    row_numbers: Indices
    """As a spreadsheet would show them."""
    cells: list[NDArray[Any]]
    """Column by column."""
    overlong: list[int] = field(default_factory=list)
    """The numbers of rows with more cells than the header. Their last cell holds the rest."""
    decimal: Decimal | None = None
    encoding: str | None = None
    separator: Separator | None = None
    sheet: str | None = None
    rows_left_out: int = 0
    warnings: list[Notice] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def find(self, name: str) -> str | None:
        """The heading that is `name`, but for case, accents and punctuation."""
        found = [heading for heading in self.header if heading == name]
        found = found or [heading for heading in self.header if fold(heading) == fold(name)]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are called {name!r}: rename all but one")
        return found[0] if found else None

    def heading(self, name: str, *option: str) -> str:
        """As `find`, for a column that must be there."""
        if (found := self.find(name)) is None:
            raise InputError(f"there is no column {name!r}. {self.describe()}", *option)
        return found

    def describe(self) -> str:
        listed = ", ".join(repr(heading[:40]) for heading in self.header[:30])
        return f"The columns are {listed}{', …' * (len(self.header) > 30)}"

    def text(self, name: str) -> list[str]:
        return list(map(as_text, self._cells(name).tolist()))

    def numbers(self, name: str, *, flags: bool = False) -> Array:
        """NaN where a cell is blank. With `flags`, yes and no are 1 and 0."""
        return self.column(name).numbers(self.decimal, self._marks, flags=flags)

    def column(self, name: str) -> Column:
        return Column.of(self.heading(name), self._cells(name).tolist(), self.row_numbers)

    def blank(self, name: str) -> Mask:
        blank: Mask = self._cells(name) == ""
        return blank

    def leave_out(self, code: str, why: str, rows: Mask) -> None:
        if count := int(rows.sum()):
            first = self.row_numbers[rows.argmax()]
            detail = f"Left out {count:,} rows {why}, starting with row {first}."
            if count == 1:
                detail = f"Left out 1 row {why}: row {first}."
            self.warnings.append(Notice(code=code, detail=detail))
            self.rows_left_out += count
            self.row_numbers = self.row_numbers[~rows]
            for i, cells in enumerate(self.cells):
                self.cells[i] = cells[~rows]

    def _cells(self, name: str) -> NDArray[Any]:
        return self.cells[self.header.index(self.heading(name))]

    @cached_property
    def _marks(self) -> set[Decimal]:
        marks: set[Decimal] = set()
        for cells in self.cells:
            sample = cells[:: len(self) // 500 + 1].tolist()
            point, comma, _ = Column.of("", sample, self.row_numbers).readings()
            if not (np.isinf(point) & np.isinf(comma)).any():
                marks |= marks_shown(point, comma)
        return marks


def read_table(
    content: bytes,
    options: FileOptions | None = None,
    expected: Collection[str] = (),
    *,
    keep_overlong: bool = False,
) -> Table:
    """`expected` names columns that may be there, which helps to find the header."""
    options = options or FileOptions()
    if len(content) > limits.MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {limits.MAX_BYTES // 2**20} MiB")
    known = KNOWN.union(map(gist, expected))

    def known_names(row: Sequence[Cell]) -> int:
        return len(known.intersection(gist(as_text(cell)) for cell in row[: limits.MAX_COLUMNS]))

    if is_workbook(content):
        sheet, rows = sheet_rows(content, options.sheet, known_names)
        table = _gather(rows, known_names, np.dtype(object), keep_overlong)
        table.sheet = sheet
    else:
        encoding, doubts = find_encoding(content, options.encoding)
        require_rows(content, encoding)
        separator = options.separator or find_separator(content, encoding, known_names)
        lines = text_rows(content, encoding, separator)
        table = _gather(lines, known_names, np.dtypes.StringDType(), keep_overlong)
        table.encoding, table.separator, table.warnings = encoding, separator, doubts
    table.decimal = options.decimal
    _tidy(table)
    if not len(table):
        raise InputError("the file has no rows under its header")
    return table


def _find_header(top: list[Sequence[Cell]], known_names: Callable[[Sequence[Cell]], int]) -> int:
    filled = [sum(bool(as_text(cell)) for cell in row) for row in top]
    if not any(filled):
        raise InputError(f"the file is empty, or has no header in its first {_TOP} rows")
    names = list(map(known_names, top))
    if max(names) > 1:
        return names.index(max(names))
    return next(i for i, count in enumerate(filled) if count > max(filled) / 2)


def _gather(
    rows: Iterator[Sequence[Cell]],
    known_names: Callable[[Sequence[Cell]], int],
    dtype: np.dtype[Any],
    keep_overlong: bool,
) -> Table:
    top = list(islice(rows, _TOP))
    at = _find_header([row[: limits.MAX_COLUMNS] for row in top], known_names)
    header = [" ".join(as_text(cell).lstrip("\ufeff").split()) for cell in _narrow(top[at])]
    width, count = len(header), 0
    parts: list[list[NDArray[Any]]] = [[np.empty(0, dtype)] for _ in header]
    body, overlong = chain(top[at + 1 :], rows), []
    while batch := list(islice(body, _BATCH)):
        for i, row in enumerate(batch):
            if len(row) <= width:
                continue
            batch[i] = row[:width]
            if any(map(as_text, row[width:])):
                overlong.append(number := at + 2 + count + i)
                if not keep_overlong:
                    _narrow(row)
                    detail = f"row {number} has more cells than the header in row {at + 1}"
                    raise InputError(f"{detail}: {QUOTE_IT}")
                batch[i] = [*row[: width - 1], ",".join(map(as_text, row[width - 1 :]))]
        count += len(batch)
        if count > limits.MAX_ROWS or count * width > limits.MAX_CELLS:
            detail = f"{limits.MAX_ROWS:,} rows or {limits.MAX_CELLS:,} cells"
            raise InputError(f"the file has more than {detail}: split it by series")
        columns = zip_longest(header, *batch, fillvalue="")
        for part, cells in zip(parts, columns, strict=False):
            batch_cells = np.array(cells[1:], dtype)
            part.append(batch_cells if dtype.kind == "O" else np.strings.strip(batch_cells))
    whole = [np.concatenate(parts.pop(0)) for _ in header]
    kept = [i for i in range(width) if header[i] or (whole[i] != "").any()]
    names = tuple(header[i] or f"column {i + 1}" for i in kept)
    return Table(names, np.arange(count) + at + 2, [whole[i] for i in kept], overlong)


def _narrow(row: Sequence[Cell]) -> Sequence[Cell]:
    if len(row) <= limits.MAX_COLUMNS:
        return row
    if any(cell != "" for cell in row[limits.MAX_COLUMNS :]):
        raise InputError(f"the file has more than {limits.MAX_COLUMNS} columns: remove some")
    return row[: limits.MAX_COLUMNS]


def _tidy(table: Table) -> None:
    filled = np.logical_or.reduce([cells != "" for cells in table.cells])
    if not filled.all():
        table.row_numbers = table.row_numbers[filled]
        for i, cells in enumerate(table.cells):
            table.cells[i] = cells[filled]
    headings = sum(cells == name for cells, name in zip(table.cells, table.header, strict=True))
    table.leave_out(
        "repeated_header", "repeating the header", np.greater(headings, len(table.header) / 2)
    )
    table.leave_out("total_rows", "of totals", _totals(table))


def _totals(table: Table) -> Mask:
    """A product may be called Total. A row of totals also has a gap, or stands last."""
    suspect = np.arange(len(table)) == len(table) - 1
    for cells in table.cells:
        if (blank := cells == "").sum() <= len(table) / 2:
            suspect |= blank
    totals = np.zeros(len(table), bool)
    for cells in table.cells:
        for label in set(cells[suspect].tolist()):
            if isinstance(label, str) and label[:1].isalpha() and TOTAL.fullmatch(fold(label)):
                labelled = cells == label
                if suspect[labelled].all():
                    totals |= labelled
    return totals
