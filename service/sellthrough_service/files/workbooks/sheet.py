"""What every kind of workbook is made of, and how large that may be."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from sellthrough import InputError
from sellthrough_service.files import limits
from sellthrough_service.files.tables.numbers import Cell


class Sheet(NamedTuple):
    name: str
    is_visible: bool
    rows: Callable[[], Iterator[list[Cell]]]


def check_span(height: int, width: int) -> None:
    if height * width > limits.MAX_SHEET_CELLS:
        raise InputError(
            f"a sheet spans more than {limits.MAX_SHEET_CELLS:,} cells by row {height:,}: "
            "clear any stray cell, or save it as CSV"
        )


def check_size(size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        limit = limits.MAX_UNPACKED_BYTES // 2**20
        raise InputError(f"the workbook unpacks to more than {limit} MiB: save it as CSV")
