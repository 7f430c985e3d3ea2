"""A column as its different cells, so that each is read once however often it occurs."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple, Self

import numpy as np

from sellthrough import InputError
from sellthrough.fields import LARGEST, Array, Indices, Mask
from sellthrough_service.files.options import Decimal
from sellthrough_service.files.tables.numbers import FLAGS, Cell, read_number


def as_text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else repr(cell).removesuffix(".0")


class Column(NamedTuple):
    name: str
    cells: list[Cell]
    """Each different cell, in order of first appearance."""
    codes: Indices
    """Each row's position in `cells`."""
    rows: Indices
    """Each row's number in the file."""

    @classmethod
    def of(cls, name: str, cells: Sequence[Cell], rows: Indices) -> Self:
        seen: dict[Cell, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(seen.__getitem__, cells), np.int64, len(cells))
        return cls(name, list(seen), codes, rows)

    def fault(self, cell: int, why: str, *option: str) -> InputError:
        """An error at the first row that holds `cells[cell]`."""
        row, text = self.rows[(self.codes == cell).argmax()], as_text(self.cells[cell])
        return InputError(f"row {row}, column {self.name!r}: {text[:40]!r} {why}", *option)

    def refuse(self, cells: Mask, why: str, *option: str) -> None:
        if cells.any():
            raise self.fault(int(cells.argmax()), why, *option)

    def readings(self, *, flags: bool = False) -> tuple[Array, Array, set[str]]:
        """The value of each of `cells` with a decimal point and with a comma; the currencies."""
        point, comma = np.empty((2, len(self.cells)))
        currencies = set()
        for i, cell in enumerate(self.cells):
            flag = FLAGS.get(as_text(cell).casefold()) if flags else None
            point[i], comma[i], currency = read_number(cell if flag is None else flag)
            currencies.add(currency)
        return point, comma, currencies - {""}

    def numbers(self, asked: Decimal | None, elsewhere: set[Decimal], *, flags: bool) -> Array:
        """`elsewhere` has the marks of the file's other columns, in case this one shows none."""
        point, comma, currencies = self.readings(flags=flags)
        self.refuse(np.isinf(point) & np.isinf(comma), "is not a number")
        if len(currencies) > 1:
            listed = " and ".join(sorted(currencies))
            raise InputError(f"column {self.name!r} mixes {listed}: keep to one currency")
        marks = {asked} if asked else marks_shown(point, comma)
        if not marks and len(marks := elsewhere) != 1:
            why = "may have a decimal mark or a thousands mark: say which the decimal mark is"
            self.refuse(np.abs(point - comma) > 0, f"{why}, point or comma", "decimal")
        elif len(marks) > 1:
            other = self.fault(int(np.isinf(comma).argmax()), "has a decimal point").detail
            self.refuse(np.isinf(point), f"has a decimal comma, but {other}: keep to one")
        mark, values = ("comma", comma) if marks == {"comma"} else ("point", point)
        self.refuse(np.isinf(values), f"is not a number with a decimal {mark}", "decimal")
        self.refuse(np.abs(values) > LARGEST, f"is above the limit of {LARGEST:g}")
        return values[self.codes]


def marks_shown(point: Array, comma: Array) -> set[Decimal]:
    """The decimal marks without which some cell would be no number."""
    marks: set[Decimal] = set()
    if (np.isfinite(point) & np.isinf(comma)).any():
        marks.add("point")
    if (np.isfinite(comma) & np.isinf(point)).any():
        marks.add("comma")
    return marks
