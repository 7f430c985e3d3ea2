"""From the bytes of a text file to its columns."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices
from sellthrough_service.files.limits import Limits
from sellthrough_service.files.options import Separator
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.header import TOP, Header, KnownNames
from sellthrough_service.files.tables.numbers import Cell
from sellthrough_service.files.tables.parquet import encoded
from sellthrough_service.files.tables.table import Table

# The rarer a mark is inside a cell, the earlier it stands: the first wins a tie.
_MARKS: dict[Separator, str] = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}
_SAMPLE = 2**16
_BLOCK = 2**19
_LONGEST_ROW = 2**23
_QUOTED = re.compile(r' +".*" *', re.DOTALL)


def require_rows(content: bytes, encoding: str) -> None:
    start = _open(content, encoding).read(_SAMPLE)
    if start.startswith("%PDF") or "\0" in start:
        raise InputError("the file has binary data, and is no workbook: save it as CSV or xlsx")
    if re.match(r"\s*(<[?!a-zA-Z]|\{\s*\"|\[\s*\{)", start[:100]):
        raise InputError("the file is HTML, XML or JSON: save it as CSV or xlsx")


def find_separator(content: bytes, encoding: str, known_names: KnownNames) -> Separator:
    """The mark that shows a header or, failing that, splits the most rows."""
    lines = _open(content, encoding).read(_SAMPLE).splitlines()[:100]

    def merit(separator: Separator) -> tuple[bool, int, int]:
        mark = _MARKS[separator]
        rows = [row for row in csv.reader(lines, delimiter=mark) if len(row) > 1]
        return f"sep={mark}" in lines[:1], max(map(known_names, rows), default=0), len(rows)

    best = max(_MARKS, key=merit)
    return best if any(merit(best)) else "comma"


def text_table(
    content: bytes,
    encoding: str,
    separator: Separator,
    known_names: KnownNames,
    limits: Limits,
    *,
    keep_overlong: bool,
) -> Table:
    """Arrow reads the rows of the usual width. It hands over the others, which are few."""
    import pyarrow as pa

    top = list(islice(_rows(content, encoding, separator), TOP))
    header = Header(top, known_names)
    if encoding not in ("utf-8", "utf-8-sig"):
        content = content.decode(encoding).encode()
    lines = _count(content, b"\n" if b"\n" in content[:_SAMPLE] else b"\r")
    limits.check(lines - header.number, len(header.names))
    usual, odd_numbers, odd_texts = _usual_rows(content, _MARKS[separator], len(header.names))

    limits.check(usual.num_rows + len(odd_numbers) - header.number, len(header.names))

    is_usual = np.ones(usual.num_rows + len(odd_numbers), bool)
    is_usual[odd_numbers - 1] = False
    numbers = np.arange(header.number + 1, len(is_usual) + 1)
    skipped = int(is_usual[: header.number].sum())
    is_usual = is_usual[header.number :]
    odd_rows = [_split(text, separator) for text in odd_texts[header.number - skipped :]]
    odd = header.columns(odd_rows, numbers[~is_usual], keep_overlong=keep_overlong)
    columns = []
    for others in odd:
        cells, codes = encoded(usual.column(0))
        usual = usual.remove_column(0)  # which frees its memory
        placed = codes[skipped:]
        if odd_rows:
            placed = np.empty(len(numbers), np.int32)
            placed[is_usual] = codes[skipped:]
            placed[~is_usual] = others.codes.astype(np.int32) + len(cells)
        columns.append(
            Column(others.name, [*map(_unquoted, cells), *others.cells], placed, numbers)
        )
        _refuse_swallowed_rows(columns[-1], _MARKS[separator], len(odd))
    pa.default_memory_pool().release_unused()  # NumPy cannot use what Arrow keeps.
    return header.table(columns, numbers)


def _count(content: bytes, byte: bytes) -> int:
    """Several times as fast as `bytes.count`."""
    values = np.frombuffer(content, np.uint8)
    blocks = (values[start : start + _BLOCK] for start in range(0, len(values), _BLOCK))
    return sum(int(np.count_nonzero(block == ord(byte))) for block in blocks)


def _usual_rows(content: bytes, mark: str, width: int) -> tuple[Any, Indices, list[str]]:
    import pyarrow as pa
    from pyarrow import csv as arrow

    numbers, texts = [], []

    def hand_over(row: Any) -> str:
        numbers.append(row.number)
        texts.append(row.text)
        return "skip"

    names = list(map(str, range(width)))
    types = dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))

    def read(*, is_careful: bool) -> Any:
        """Only one thread can know the number of a row."""
        block = _LONGEST_ROW if is_careful else _BLOCK
        return arrow.read_csv(
            pa.BufferReader(content),
            arrow.ReadOptions(use_threads=not is_careful, block_size=block, column_names=names),
            arrow.ParseOptions(
                delimiter=mark,
                newlines_in_values=b'"' in content,
                ignore_empty_lines=False,
                invalid_row_handler=hand_over if is_careful else None,
            ),
            arrow.ConvertOptions(column_types=types),
        )

    for is_careful in (False, True):
        with suppress(pa.ArrowInvalid):
            return read(is_careful=is_careful), np.array(numbers, np.int64), texts
    raise InputError("the file has a quote that is never closed, or too long a cell")


def _split(text: str, separator: Separator) -> list[str]:
    if '"' not in text:
        return text.split(_MARKS[separator])
    try:
        lines = io.StringIO(text, newline="")
        return next(csv.reader(lines, delimiter=_MARKS[separator], skipinitialspace=True))
    except csv.Error:
        raise InputError("the file has a quote that is never closed, or too long a cell") from None


def _unquoted(cell: Cell) -> Cell:
    """Arrow keeps the quotes of a cell that has a space before them."""
    is_quoted = isinstance(cell, str) and cell[:1] == " " and _QUOTED.fullmatch(cell)
    return str(cell).strip()[1:-1].replace('""', '"') if is_quoted else cell


def _refuse_swallowed_rows(column: Column, mark: str, width: int) -> None:
    for code, cell in enumerate(column.cells):
        if str(cell).isprintable():
            continue
        later = str(cell).splitlines()[1:]
        if column.present[code] and any(line.count(mark) >= max(width - 1, 1) for line in later):
            row = column.rows[(column.codes == code).argmax()]
            raise InputError(f"row {row} has a quote that is never closed, or too long a cell")


def _rows(content: bytes, encoding: str, separator: Separator) -> Iterator[list[str]]:
    lines = _open(content, encoding)
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    number = 0
    reader = csv.reader(watched(), delimiter=_MARKS[separator], skipinitialspace=True)
    try:
        for row in reader:
            if ended:  # The reader ran out of lines in the middle of a cell.
                break
            number += 1
            yield [] if number == 1 and row[:1] == ["sep="] else row
        else:
            return
    except csv.Error:
        pass
    raise InputError(f"row {number + 1} has a quote that is never closed, or too long a cell")


def _open(content: bytes, encoding: str) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
