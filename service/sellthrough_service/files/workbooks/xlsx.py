"""From the bytes of an xlsx workbook to its sheets."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sellthrough_service.files.tables.numbers import Cell, as_cell
from sellthrough_service.files.workbooks.gauge import check_unpacked_size
from sellthrough_service.files.workbooks.sheet import Sheet

# A quick look, which spares most sheets the next three.
_SUSPECT = re.compile(rb"""t=["']e["']|f>|v>\s*(?:-?\d{9}|-?[\d.]+[eE]\+?\d)""")
_NO_TIME = re.compile(
    rb"""(<(?:\w+:)?c\b[^<>]{0,200}?)\ss=["']\d+["']([^<>]{0,200}>(?:<(?:\w+:)?f\b[^<>]*>"""
    rb"""(?:[^<]*</(?:\w+:)?f>)?)?<(?:\w+:)?v>\s*(?:-?\d{9}|-?[\d.]+[eE]\+?\d))"""
)
_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]{0,200}?\bt=)["']e["']""")
# A formula whose result is empty text has t="str", and is a real blank.
_NO_RESULT = re.compile(
    rb"""(<(\w+:|)c(?:\s+[rs]=["']\w+["'])*)(?:\s+t=["']n["'])?>\s*"""
    rb"<\2f\b[^<>]*>(?:[^<]*</\2f>)?\s*(?:<\2v\s*/>|<\2v></\2v>)?(?=\s*</\2c>)"
)


def xlsx_sheets(content: bytes) -> list[Sheet]:
    check_unpacked_size(content)
    book = CalamineWorkbook.from_filelike(_mended(content))
    return [
        Sheet(one.name, one.visible == SheetVisibleEnum.Visible, partial(_rows, book, one.name))
        for one in book.sheets_metadata
        if one.typ == SheetTypeEnum.WorkSheet
    ]


def _mended(content: bytes) -> io.BytesIO:
    """Calamine reads #N/A, and a formula with no result, as blanks, which would take defaults.

    It also fails on a number that is formatted as a time and too large for one.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        mended = {}
        for name in archive.namelist():
            if "worksheets/" in name.lower() and _SUSPECT.search(sheet := archive.read(name)):
                shown = _NO_RESULT.sub(rb'\1 t="str"><\2v>#UNCALCULATED</\2v>', sheet)
                shown = _NO_TIME.sub(rb"\1\2", shown)
                if (shown := _ERROR.sub(rb'\1"str"', shown)) != sheet:
                    mended[name] = shown
        if not mended:
            return io.BytesIO(content)
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
            for name in set(archive.namelist()):
                target.writestr(name, mended.get(name) or archive.read(name))
    copy.seek(0)
    return copy


def _rows(book: CalamineWorkbook, name: str) -> Iterator[list[Cell]]:
    sheet = book.get_sheet_by_name(name)
    return (list(map(as_cell, row)) for row in (sheet.iter_rows() if sheet.start else ()))
