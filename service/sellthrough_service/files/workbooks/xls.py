"""From the bytes of an old Excel workbook to its sheets.

xlrd is pure Python, so a damaged file raises an error where compiled code could end the process.
"""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from sellthrough_service.files.tables.numbers import Cell, as_cell
from sellthrough_service.files.workbooks.sheet import Sheet, check_span

_LAST_DAY = 2_958_465


def xls_sheets(content: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=content, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheets = []
    for index, name in enumerate(book.sheet_names()):
        # It has no other way to tell before a sheet is loaded.
        is_visible = not book._sheet_visibility[index]
        sheets.append(Sheet(name, is_visible, partial(_rows, book, index)))
    return sheets


def _rows(book: Any, index: int) -> Iterator[list[Cell]]:
    sheet = book.sheet_by_index(index)
    book.unload_sheet(index)
    check_span(sheet.nrows, sheet.ncols)
    return ([_cell(cell, book.datemode) for cell in row] for row in sheet.get_rows())


def _cell(cell: Any, mode: int) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _LAST_DAY - 1462 * mode:
        moment = as_cell(xlrd.xldate_as_datetime(cell.value, mode))
        return moment if cell.value >= 1 else str(moment).partition(" ")[2]
    return as_cell(cell.value)
