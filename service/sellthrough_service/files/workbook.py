"""From the bytes of an xlsx workbook to the rows of one sheet."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import IO
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sellthrough import InputError
from sellthrough_service.files import limits
from sellthrough_service.files.numbers import Cell

_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError)
_PLACE = re.compile(r"([A-Za-z]{1,9})(\d{1,12})")


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "the file is an old xls workbook, or has a password: save it as plain xlsx"
        )
    return content.startswith(b"PK\x03\x04")


def sheet_rows(
    content: bytes, asked: str | None, known_names: Callable[[Sequence[Cell]], int]
) -> tuple[str, Iterator[list[Cell]]]:
    """The name and rows of the sheet asked for, or of the only one that can be meant."""
    try:
        _check_size(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        name = _choose(book, asked, known_names)
        return name, _rows(book, name)
    except _DAMAGE:
        raise InputError("the workbook is damaged: save it again, as xlsx or CSV") from None


def _choose(
    book: CalamineWorkbook, asked: str | None, known_names: Callable[[Sequence[Cell]], int]
) -> str:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if asked:
        fitting = [sheet.name for sheet in sheets if sheet.name.casefold() == asked.casefold()]
    else:
        fitting = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    if len(fitting) > 1:
        tops = {name: list(islice(_rows(book, name), 50)) for name in fitting}
        headed = [name for name, top in tops.items() if any(known_names(row) > 1 for row in top)]
        fitting = headed or [name for name, top in tops.items() if top]
    if len(fitting) != 1:
        listed = ", ".join(repr(sheet.name) for sheet in sheets[:20])
        raise InputError(f"name one of the workbook's sheets: {listed}", "sheet")
    return fitting[0]


def _rows(book: CalamineWorkbook, name: str) -> Iterator[list[Cell]]:
    sheet = book.get_sheet_by_name(name)
    return (list(map(_cell, row)) for row in (sheet.iter_rows() if sheet.start else ()))


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.datetime):
        # A spreadsheet's times are fractions of a day, which may fall a hair short.
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return float(value) if isinstance(value, int | float) else str(value).strip()


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("the file is an archive, but no xlsx workbook: save it as xlsx or CSV")
        if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
            limit = limits.MAX_UNPACKED_BYTES // 2**20
            raise InputError(f"the workbook unpacks to more than {limit} MiB: save it as CSV")
        for part in parts:
            if part.filename.endswith(".xml"):
                with archive.open(part) as file:
                    _check_extent(file)


def _check_extent(file: IO[bytes]) -> None:
    """One stray cell in a far corner would have the whole rectangle up to it held in memory."""
    height, width, row, column = 0, 0, 0, 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column
        tag = tag.rpartition(":")[2]
        if tag == "c":
            if place := _PLACE.fullmatch(attributes.get("r", "")):
                letters, row = place[1], int(place[2])
                column = sum((ord(c) & 31) * 26**i for i, c in enumerate(reversed(letters)))
            else:
                column += 1
        elif tag == "row":
            number = attributes.get("r", "")
            row, column = int(number[:12]) if number.isdecimal() else row + 1, 0
        elif tag in ("v", "is"):
            filled()

    def filled() -> None:
        nonlocal height, width
        height, width = max(height, row), max(width, column)
        if height * width > limits.MAX_SHEET_CELLS:
            detail = f"a sheet spans more than {limits.MAX_SHEET_CELLS:,} cells by row {row:,}"
            raise InputError(f"{detail}: clear any stray cell, or save it as CSV")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(file)
