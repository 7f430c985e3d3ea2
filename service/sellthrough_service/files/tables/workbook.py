"""From the bytes of an xlsx workbook to the rows of one sheet."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sellthrough import InputError
from sellthrough_service.files.tables.numbers import Cell
from sellthrough_service.files.tables.unpacked import check_unpacked_size

_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError)
# A quick look, which spares most sheets the next two.
_SUSPECT = re.compile(rb"""t=["']e["']|f>""")
_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=)["']e["']""")
# A formula whose result is empty text has t="str", and is a real blank.
_NO_RESULT = re.compile(
    rb"""(<(\w+:|)c(?:\s+[rs]=["']\w+["'])*)(?:\s+t=["']n["'])?>\s*"""
    rb"<\2f\b[^<>]*>(?:[^<]*</\2f>)?\s*(?:<\2v\s*/>|<\2v></\2v>)?(?=\s*</\2c>)"
)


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
        check_unpacked_size(content)
        book = CalamineWorkbook.from_filelike(_with_failures_as_text(content))
        name = _choose(book, asked, known_names)
        return name, _rows(book, name)
    except _DAMAGE:
        raise InputError("the workbook is damaged: save it again, as xlsx or CSV") from None


def _with_failures_as_text(content: bytes) -> io.BytesIO:
    """Calamine reads #N/A, and a formula with no result, as blanks, which would take defaults."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        mended = {}
        for name in archive.namelist():
            if "worksheets/" in name.lower() and _SUSPECT.search(sheet := archive.read(name)):
                shown = _NO_RESULT.sub(rb'\1 t="str"><\2v>#UNCALCULATED</\2v>', sheet)
                if (shown := _ERROR.sub(rb'\1"str"', shown)) != sheet:
                    mended[name] = shown
        if not mended:
            return io.BytesIO(content)
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
            for name in set(archive.namelist()):
                target.writestr(name, mended.get(name) or archive.read(name))
    copy.seek(0)
    return copy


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
