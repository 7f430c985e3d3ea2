"""A column as its different cells, so that each is read once however often it occurs."""

import copy
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sellthrough import InputError
from sellthrough.fields import LARGEST, Array, Indices, Mask
from sellthrough.history.groups import Labels
from sellthrough_service.files.options import Decimal
from sellthrough_service.files.tables.numbers import FLAGS, MISSING, Cell, read_number

_SAMPLE = 200


def as_text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else repr(cell).removesuffix(".0")


class Readings(NamedTuple):
    """Each cell's value under each decimal mark, as in `read_number`, and the currencies named."""

    point: Array
    comma: Array
    currencies: list[str]

    @staticmethod
    def of(cells: Sequence[Cell]) -> "Readings":
        point, comma, currencies = zip(*map(read_number, cells), strict=True) if cells else [()] * 3
        return Readings(np.array(point, float), np.array(comma, float), list(currencies))

    @property
    def unreadable(self) -> Mask:
        return np.isinf(self.point) & np.isinf(self.comma)


class Column:
    def __init__(
        self, name: str, cells: Sequence[Cell], codes: NDArray[Any], rows: Indices
    ) -> None:
        """`codes` has each row's position in `cells`, and `rows` its number in the file."""
        seen: dict[Cell, int] = defaultdict(count().__next__)
        merged = [seen[cell.strip() if isinstance(cell, str) else cell] for cell in cells]
        self.name = name
        self.cells = list(seen)
        """Each different cell. Some may be only in rows that have been left out."""
        self.codes: NDArray[Any] = np.array(merged, np.min_scalar_type(len(seen))).take(codes)
        self.rows = rows

    @staticmethod
    def of(name: str, cells: Sequence[Cell], rows: Indices) -> "Column":
        return Column(name, cells, np.arange(len(cells)), rows)

    def take(self, kept: Mask | Indices | slice, rows: Indices) -> "Column":
        """It shares what has been worked out about the cells."""
        part = copy.copy(self)
        part.codes, part.rows = self.codes[kept], rows
        for name in ("present", "sample", "labels"):
            vars(part).pop(name, None)
        return part

    @cached_property
    def texts(self) -> list[str]:
        return list(map(as_text, self.cells))

    @cached_property
    def readings(self) -> Readings:
        return Readings.of(self.cells)

    @cached_property
    def present(self) -> Mask:
        """Which of `cells` some row has."""
        return np.greater(np.bincount(self.codes, minlength=len(self.cells)), 0)

    @cached_property
    def sample(self) -> list[Cell]:
        """Some of its different cells, from all over the column, and none that is blank."""
        found = np.flatnonzero(self.present)
        cells = (self.cells[code] for code in found[:: len(found) // _SAMPLE + 1].tolist())
        return [cell for cell in cells if as_text(cell).casefold() not in MISSING]

    @cached_property
    def labels(self) -> Labels:
        """Names that look the same are the same, whatever spaces and accent codes they use."""
        plain = Labels.of([_plain(text) for text in self.texts])
        return Labels(plain.names, plain.codes.astype(self.codes.dtype)[self.codes])

    @property
    def size(self) -> int:
        """How many different cells its rows have."""
        return int(self.present.sum())

    @property
    def is_numeric(self) -> bool:
        return bool(self.sample) and Readings.of(self.sample).unreadable.mean() <= 0.1

    @property
    def blank(self) -> Mask:
        blank: Mask = self.codes == (self.cells.index("") if "" in self.cells else len(self.cells))
        return blank

    def values(self) -> list[str]:
        return [self.texts[code] for code in np.flatnonzero(self.present).tolist()]

    def where(self, holds: Callable[[str], object]) -> Mask:
        """The rows whose text this holds for."""
        rows: Mask = np.array([bool(holds(text)) for text in self.texts], bool)[self.codes]
        return rows

    def fault(self, cell: int, why: str, *option: str) -> InputError:
        """An error at the first row that holds `cells[cell]`."""
        row, text = self.rows[(self.codes == cell).argmax()], as_text(self.cells[cell])
        return InputError(f"row {row}, column {self.name!r}: {text[:40]!r} {why}", *option)

    def refuse(self, cells: Mask, why: str, *option: str) -> None:
        if (cells & self.present).any():
            raise self.fault(self.codes[cells[self.codes].argmax()], why, *option)

    def currencies(self) -> list[str]:
        named = zip(self.readings.currencies, self.present.tolist(), strict=True)
        return sorted({currency for currency, is_present in named if currency and is_present})

    def numbers(self, asked: Decimal | None, elsewhere: set[Decimal], *, flags: bool) -> Array:
        """`elsewhere` has the marks of the file's other columns, in case this one shows none."""
        found = self.readings
        if flags:
            cells = zip(self.texts, self.cells, strict=True)
            found = Readings.of([FLAGS.get(text.casefold(), cell) for text, cell in cells])
        point, comma = (np.where(self.present, values, np.nan) for values in found[:2])
        self.refuse(found.unreadable, "is not a number")
        if len(currencies := self.currencies()) > 1:
            listed = " and ".join(currencies)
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
        numbers: Array = values.take(self.codes)
        return numbers


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).replace("\u200b", "").split())


def marks_shown(point: Array, comma: Array) -> set[Decimal]:
    """The decimal marks without which some cell would be no number."""
    marks: set[Decimal] = set()
    if (np.isfinite(point) & np.isinf(comma)).any():
        marks.add("point")
    if (np.isfinite(comma) & np.isinf(point)).any():
        marks.add("comma")
    return marks
