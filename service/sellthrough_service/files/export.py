"""CSV and workbooks for a spreadsheet to open. Text stays text, however much like a formula."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple, TextIO

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_WIDEST = 70


class Sheet(NamedTuple):
    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    forms: Sequence[str | None] = ()
    """A number format for each column."""
    above: Sequence[str] = ()
    """Lines over the header."""
    marked: int = 0
    """How many of the first rows stand out."""


def write_csv(rows: Iterable[Iterable[object]], file: TextIO) -> None:
    """The header is the first of `rows`. None is an empty cell. Open `file` with newline=""."""
    csv.writer(file).writerows(map(_inert, row) for row in rows)


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO(newline="")
    write_csv(rows, text)
    return text.getvalue().encode(errors="replace")


def workbook_bytes(sheets: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for sheet in sheets:
            _add_sheet(book, sheet)
    return file.getvalue()


def _add_sheet(book: Any, sheet: Sheet) -> None:
    page = book.add_worksheet(sheet.name)
    bold = book.add_format({"bold": True})
    for row, line in enumerate(sheet.above):
        page.write_string(row, 0, line, None if row else bold)
    top = len(sheet.above) + bool(sheet.above)
    for column, (heading, form) in enumerate(zip_longest(sheet.header, sheet.forms)):
        page.write_string(top, column, heading, bold)
        plain = {"num_format": form or "@"}
        looks = book.add_format(plain), book.add_format(plain | {"bg_color": "#FFF4D6"})
        cells = [row[column] for row in sheet.rows]
        for row, cell in enumerate(cells):
            # The general `write` would make formulas and links of text.
            write = page.write_number if isinstance(cell, int | float) else page.write_string
            write(top + 1 + row, column, "" if cell is None else cell, looks[row < sheet.marked])
        width = max(len(str(cell or "")) for cell in (heading, *cells))
        page.set_column(column, column, min(width + 3, _WIDEST))
    page.freeze_panes(top + 1, 1)
    page.autofilter(top, 0, top + len(sheet.rows), len(sheet.header) - 1)


def _inert(cell: object) -> object:
    # An apostrophe tells a spreadsheet that what follows is text.
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell
