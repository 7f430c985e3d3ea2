"""Which series each row belongs to."""

import unicodedata

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices
from sellthrough_service.files.sales.roles import series_part
from sellthrough_service.files.sales.totals import group
from sellthrough_service.files.tables.column import Column, as_text
from sellthrough_service.files.tables.table import Table


def read_series(table: Table, parts: list[str]) -> tuple[list[str], Indices]:
    """The series' names, such as 2-11 for store 2 and brand 11, and each row's place among them."""
    if not parts:
        return ["all"], np.zeros(len(table), np.int64)
    labels = []
    for part in parts:
        heading, length = series_part(table, part)
        column = table.column(heading)
        cut = Column.of(
            heading, [_plain(as_text(cell))[:length] for cell in column.cells], column.rows
        )
        labels.append(cut._replace(codes=cut.codes[column.codes]))
    codes = group(*(label.codes for label in labels))
    firsts = np.unique(codes, return_index=True)[1]
    ids = ["-".join(str(label.cells[label.codes[row]]) for label in labels) for row in firsts]
    if len(set(ids)) < len(ids):
        raise InputError("two series get one name when these columns are joined by -", "series")
    return ids, codes


def _plain(name: str) -> str:
    """Names that look the same are the same, whatever spaces and accent codes they use."""
    return " ".join(unicodedata.normalize("NFC", name).replace("\u200b", "").split())
