"""CSV for a spreadsheet to open."""

import csv
from collections.abc import Iterable
from typing import TextIO

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def write_csv(rows: Iterable[Iterable[object]], file: TextIO) -> None:
    """The header is the first of `rows`. None is an empty cell. Open `file` with newline=""."""
    csv.writer(file).writerows(map(_inert, row) for row in rows)


def _inert(cell: object) -> object:
    # An apostrophe tells a spreadsheet that what follows is text.
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell
