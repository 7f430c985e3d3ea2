"""From the bytes of an xlsx, xls or ods workbook to the rows of the sheet that is meant."""

import io
import zipfile
from collections.abc import Iterator
from itertools import islice

from sellthrough import InputError
from sellthrough_service.files.tables.header import TOP, KnownNames
from sellthrough_service.files.tables.numbers import Cell
from sellthrough_service.files.workbooks.ods import ods_sheets
from sellthrough_service.files.workbooks.sheet import Sheet
from sellthrough_service.files.workbooks.xls import xls_sheets
from sellthrough_service.files.workbooks.xlsx import xlsx_sheets

_OLD, _ZIPPED = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_OLD, _ZIPPED))


def sheet_rows(
    content: bytes, asked: str | None, known_names: KnownNames
) -> tuple[str, Iterator[list[Cell]]]:
    """The name and rows of the sheet asked for, or of the only one that can be meant."""
    try:
        sheet = _choose(_sheets(content), asked, known_names)
        return sheet.name, iter(list(sheet.rows()))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # Three parsers fail in many ways, and a panic in Rust is no Exception.
        detail = "the workbook is damaged, or has a password: save it again, as xlsx or CSV"
        raise InputError(detail) from None


def _sheets(content: bytes) -> list[Sheet]:
    if content.startswith(_OLD):
        return xls_sheets(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        is_ods = "content.xml" in archive.namelist()
    return ods_sheets(content) if is_ods else xlsx_sheets(content)


def _choose(sheets: list[Sheet], asked: str | None, known_names: KnownNames) -> Sheet:
    if asked:
        fitting = [sheet for sheet in sheets if sheet.name.casefold() == asked.casefold()]
    else:
        fitting = [sheet for sheet in sheets if sheet.is_visible]
    if len(fitting) > 1:
        tops = {sheet: list(islice(sheet.rows(), TOP)) for sheet in fitting}
        headed = [one for one, top in tops.items() if any(known_names(row) > 1 for row in top)]
        fitting = headed or [sheet for sheet, top in tops.items() if top]
    if len(fitting) != 1:
        listed = ", ".join(repr(sheet.name) for sheet in sheets[:20])
        raise InputError(f"name one of the workbook's sheets: {listed}", "sheet")
    return fitting[0]
