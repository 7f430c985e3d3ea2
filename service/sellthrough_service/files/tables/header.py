"""Finding the header among a file's first rows, and putting the rows under it into columns."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice, zip_longest

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices
from sellthrough_service.files.limits import MAX_COLUMNS, Limits
from sellthrough_service.files.tables.column import Column, as_text
from sellthrough_service.files.tables.numbers import Cell
from sellthrough_service.files.tables.table import Table

TOP = 50
"""The header is among this many rows."""
QUOTE_IT = "put quotes around a cell that holds the separator"

Row = Sequence[Cell]
KnownNames = Callable[[Row], int]


class Header:
    def __init__(self, top: Sequence[Row], known_names: KnownNames) -> None:
        top = [row[: MAX_COLUMNS + 1] for row in top]
        filled = [sum(bool(as_text(cell)) for cell in row) for row in top]
        if not any(filled):
            raise InputError(f"the file is empty, or has no header in its first {TOP} rows")
        known = list(map(known_names, top))
        wide = [count > max(filled) / 2 for count in filled]
        # A title such as "Store: 12" names things too, but is narrower than the header.
        merit = [(is_wide and count > 1, count) for is_wide, count in zip(wide, known, strict=True)]
        at = merit.index(max(merit)) if max(known) > 1 else wide.index(True)
        self.number = at + 1
        self.names = [" ".join(as_text(cell).lstrip("\ufeff").split()) for cell in top[at]]
        if len(self.names) > MAX_COLUMNS and not self.names[-1]:
            self.names.pop()
        self._above = list(map(as_text, top[at - 1])) if at else []
        self.overlong: list[int] = []

    def columns(
        self, rows: Sequence[Row], numbers: Indices, *, keep_overlong: bool
    ) -> list[Column]:
        width, fitted = len(self.names), []
        for row, number in zip(rows, numbers.tolist(), strict=True):
            if not any(map(as_text, row[width:])):
                fitted.append(row[:width])
            elif keep_overlong:
                self.overlong.append(number)
                fitted.append([*row[: width - 1], ",".join(map(as_text, row[width - 1 :]))])
            else:
                detail = f"row {number} has more cells than the header in row {self.number}"
                raise InputError(f"{detail}: {QUOTE_IT}")
        columns = zip_longest(self.names, *fitted, fillvalue="")
        return [Column.of(str(name), cells, numbers) for name, *cells in columns]

    def table(self, columns: Sequence[Column], numbers: Indices) -> Table:
        kept, above, over = [], [], ""
        for i, column in enumerate(columns):
            over = "".join(self._above[i : i + 1]) or over  # A merged cell fills only its first.
            if column.name or not column.blank.all():
                column.name = column.name or f"column {i + 1}"
                kept.append(column)
                above.append(over)
        return Table(kept, numbers, self.overlong, above)


def gather(
    rows: Iterator[Row], known_names: KnownNames, limits: Limits, *, keep_overlong: bool
) -> Table:
    top = list(islice(rows, TOP))
    header = Header(top, known_names)
    body = list(chain(top[header.number :], rows))
    limits.check(len(body), len(header.names))
    numbers = np.arange(len(body)) + header.number + 1
    return header.table(header.columns(body, numbers, keep_overlong=keep_overlong), numbers)
