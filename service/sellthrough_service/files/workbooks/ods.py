"""From the bytes of an OpenDocument spreadsheet to its sheets.

A row or cell may say that it repeats a million times, so the sheets are measured as they are read.
"""

import io
import re
import zipfile
from functools import partial
from xml.parsers import expat

from sellthrough_service.files.tables.numbers import Cell
from sellthrough_service.files.workbooks.sheet import Sheet, check_size, check_span

_NUMBERS = ("float", "currency", "percentage")
_CELLS = ("table-cell", "covered-table-cell")
_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+)")


def ods_sheets(content: bytes) -> list[Sheet]:
    reader = _Reader()
    with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open("content.xml") as part:
        check_size(archive.getinfo("content.xml").file_size)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = reader.start
        parser.EndElementHandler = reader.end
        parser.CharacterDataHandler = reader.text
        parser.ParseFile(part)
    return reader.sheets


class _Reader:
    """Blank rows and cells are only counted, until a filled one follows them."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._rows: list[list[Cell]] = []
        self._row: list[Cell] = []
        self._cell: dict[str, str] = {}
        self._parts: list[str] = []
        self._blank_rows = self._blank_cells = self._row_repeats = self._width = 0
        self._size = self._earlier_cells = self._in_paragraphs = 0
        self._is_in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        own = {name.rpartition(":")[2]: value for name, value in reversed(attributes.items())}
        match tag.rpartition(":")[2]:
            case "table":
                self._earlier_cells += len(self._rows) * self._width
                self._rows = []
                self._blank_rows = self._width = 0
                self.sheets.append(Sheet(own.get("name", ""), True, partial(iter, self._rows)))
            case "table-row":
                self._row = []
                self._blank_cells = 0
                self._row_repeats = max(int(own.get("number-rows-repeated", 1)), 1)
            case "table-cell" | "covered-table-cell":
                self._cell = own
                self._parts = []
            case "annotation":
                self._is_in_comment = True
            case "p":
                self._in_paragraphs += 1
                self.text(" ")
            case "s" | "tab" | "line-break":
                self.text(" ")

    def text(self, text: str) -> None:
        if self._in_paragraphs and not self._is_in_comment:
            self._parts.append(text)
            self._size += len(text)
            check_size(self._size)

    def end(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        self._in_paragraphs -= name == "p"
        self._is_in_comment &= name != "annotation"
        if name in _CELLS:
            self._end_cell()
        elif name == "table-row" and not self._row:
            self._blank_rows += self._row_repeats
        elif name == "table-row":
            self._measure(len(self._row))
            self._rows += [[]] * self._blank_rows + [self._row] * self._row_repeats
            self._blank_rows = 0

    def _end_cell(self) -> None:
        repeats = max(int(self._cell.get("number-columns-repeated", 1)), 1)
        if (value := self._value()) == "":
            self._blank_cells += repeats
            return
        self._measure(len(self._row) + self._blank_cells + repeats)
        self._row += [""] * self._blank_cells + [value] * repeats
        self._blank_cells = 0

    def _value(self) -> Cell:
        cell, shown = self._cell, "".join(self._parts).strip()
        if cell.get("value-type") in _NUMBERS and "value" in cell and shown[:1] != "#":
            return float(cell["value"])
        if clock := _DURATION.match(cell.get("time-value", "")):
            return ":".join(clock.groups())
        return cell.get("date-value") or cell.get("boolean-value") or shown

    def _measure(self, width: int) -> None:
        self._width = max(self._width, width)
        height = len(self._rows) + self._blank_rows + self._row_repeats
        check_span(height + self._earlier_cells // self._width, self._width)
