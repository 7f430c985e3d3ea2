"""Columns under a header, and the account of what was left out of them or must be asked."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sellthrough import InputError, Notice
from sellthrough.errors import ManyFaultsError
from sellthrough.fields import Array, Indices, Mask
from sellthrough_service.files.limits import SERVED, Limits
from sellthrough_service.files.options import DateOrder, Decimal, Separator
from sellthrough_service.files.tables.column import Column, Readings, marks_shown
from sellthrough_service.files.words.spelling import fold


@dataclass
class Table:
    columns: list[Column]
    row_numbers: Indices
    """As a spreadsheet would show them."""
    overlong: list[int] = field(default_factory=list)
    """The numbers of rows with more cells than the header. Their last cell holds the rest."""
    above: list[str] = field(default_factory=list)
    """What stands over each heading, which may be the first half of a header of two rows."""
    carried: dict[str, NDArray[Any]] = field(default_factory=dict)
    """What has been worked out for each row. It loses the rows that the columns lose."""
    limits: Limits = SERVED
    decimal: Decimal | None = None
    date_order: DateOrder | None = None
    encoding: str | None = None
    separator: Separator | None = None
    sheet: str | None = None
    rows_left_out: int = 0
    warnings: list[Notice] = field(default_factory=list)
    questions: list[InputError] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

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

    def column(self, name: str) -> Column:
        return self.columns[self.header.index(self.heading(name))]

    def put(self, column: Column) -> None:
        """In place of the one with its name, or else after the others."""
        place = [*self.header, column.name].index(column.name)
        self.columns[place : place + 1] = [column]

    def numbers(self, name: str, *, flags: bool = False) -> Array:
        """NaN where a cell is blank. With `flags`, yes and no are 1 and 0."""
        return self.column(name).numbers(self.decimal, self._marks, flags=flags)

    def rough_numbers(self, name: str, rows: Indices | slice = slice(None)) -> Array:
        """For weighing what a column may be. What cannot be read is NaN."""
        column = self.column(name)
        codes = column.codes[rows]
        if len(codes) < len(column.cells):
            point, comma, _ = Readings.of([column.cells[code] for code in codes.tolist()])
            codes = np.arange(len(codes))
        else:
            point, comma, _ = column.readings
        marks = {self.decimal} if self.decimal else marks_shown(point, comma) or self._marks
        values = comma if marks == {"comma"} else point
        numbers: Array = np.where(np.abs(values) < 1e15, values, np.nan)[codes]
        return numbers

    def keep(self, rows: Mask | Indices) -> None:
        self.row_numbers = self.row_numbers[rows]
        for name, values in self.carried.items():
            self.carried[name] = values[rows]
        for i, column in enumerate(self.columns):
            self.columns[i] = column.take(rows, self.row_numbers)

    def leave_out(self, code: str, why: str, rows: Mask) -> None:
        if count := int(rows.sum()):
            first = self.row_numbers[rows.argmax()]
            if count == 1:
                self.warn(code, f"Left out 1 row {why}: row {first}.")
            else:
                self.warn(code, f"Left out {count:,} rows {why}, starting with row {first}.")
            self.rows_left_out += count
            self.keep(~rows)
            if not len(self):
                raise InputError(f"no row is left without those {why}")

    def warn(self, code: str, detail: str) -> None:
        self.warnings.append(Notice(code=code, detail=detail))

    def ask(self, detail: str, *option: str) -> None:
        """The reading goes on with a guess, so that one refusal can list all that is open."""
        if (detail, option) not in [(one.detail, one.path) for one in self.questions]:
            self.questions.append(InputError(detail, *option))

    @contextmanager
    def asking_once(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for fault in error.faults:
                self.ask(fault.detail, *map(str, fault.path))
        if self.questions:
            raise ManyFaultsError(self.questions)

    @cached_property
    def _marks(self) -> set[Decimal]:
        marks: set[Decimal] = set()
        for column in self.columns:
            found = Readings.of(column.sample)
            if not found.unreadable.any():
                marks |= marks_shown(found.point, found.comma)
        return marks
