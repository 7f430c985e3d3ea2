"""Any file of rows under a header, without the titles, blanks and totals around them."""

from collections.abc import Collection

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Mask
from sellthrough_service.files.limits import MAX_COLUMNS, SERVED, Limits
from sellthrough_service.files.options import TableOptions
from sellthrough_service.files.tables.archives import unpacked
from sellthrough_service.files.tables.column import as_text
from sellthrough_service.files.tables.encoding import find_encoding
from sellthrough_service.files.tables.header import Row, gather
from sellthrough_service.files.tables.parquet import parquet_table
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.tables.text import find_separator, require_rows, text_table
from sellthrough_service.files.words.headings import meaning_of
from sellthrough_service.files.words.spelling import gist
from sellthrough_service.files.words.values import is_total
from sellthrough_service.files.workbooks import is_workbook, sheet_rows


def read_table(
    content: bytes,
    options: TableOptions | None = None,
    expected: Collection[str] = (),
    *,
    keep_overlong: bool = False,
    limits: Limits = SERVED,
) -> Table:
    """`expected` names columns that may be there, which helps to find the header."""
    options = options or TableOptions()
    if len(content) > limits.bytes:
        raise InputError(f"the file is larger than the limit of {limits.bytes // 2**20} MiB")
    content = unpacked(content, options.sheet, limits)
    wanted = set(map(gist, expected))

    def known_names(row: Row) -> int:
        texts = {cell for cell in row[:MAX_COLUMNS] if isinstance(cell, str) and cell}
        meanings = (gist(text) if gist(text) in wanted else meaning_of(text).role for text in texts)
        return len(set(meanings) - {None})

    if content.startswith(b"PAR1"):
        table = parquet_table(content, limits)
    elif is_workbook(content):
        sheet, rows = sheet_rows(content, options.sheet, known_names)
        table = gather(rows, known_names, limits, keep_overlong=keep_overlong)
        table.sheet = sheet
    else:
        encoding, doubts = find_encoding(content, options.encoding)
        require_rows(content, encoding)
        separator = options.separator or find_separator(content, encoding, known_names)
        table = text_table(
            content, encoding, separator, known_names, limits, keep_overlong=keep_overlong
        )
        table.encoding = encoding
        table.separator = separator
        table.warnings = doubts
    table.decimal = options.decimal
    table.limits = limits
    if table.columns:
        _tidy(table)
    if not (table.columns and len(table)):
        raise InputError("the file has no rows under its header")
    return table


def _tidy(table: Table) -> None:
    blanks = np.zeros(len(table), np.int16)
    headings = np.zeros(len(table), np.int16)
    for column in table.columns:
        blanks += column.blank
        if column.name in column.cells:
            headings += column.codes == column.cells.index(column.name)
    if (is_blank := blanks == len(table.columns)).any():
        table.keep(~is_blank)
    is_header = headings[~is_blank] > len(table.columns) / 2
    table.leave_out("repeated_header", "repeating the header", is_header)
    table.leave_out("total_rows", "of totals", _totals(table))


def _totals(table: Table) -> Mask:
    """A product may be called Total. A row of totals also has a gap, or stands last."""
    suspect = np.zeros(len(table), bool)
    suspect[-1:] = True
    for column in table.columns:
        if (blank := column.blank).sum() <= len(table) / 2:
            suspect |= blank
    totals = np.zeros(len(table), bool)
    for column in table.columns:
        for code in np.unique(column.codes[suspect]).tolist():
            label = as_text(column.cells[code])
            if label[:1].isalpha() and is_total(label):
                labelled = column.codes == code
                totals |= labelled & suspect[labelled].all()
    return totals
