"""From the bytes of a text file to its rows."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence

from sellthrough import InputError
from sellthrough_service.files.options import Separator

# The rarer a mark is inside a cell, the earlier it stands: the first wins a tie.
_MARKS: dict[Separator, str] = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}
_SAMPLE = 2**16


def require_rows(content: bytes, encoding: str) -> None:
    start = _open(content, encoding).read(_SAMPLE)
    if start.startswith("%PDF") or "\0" in start:
        raise InputError("the file has binary data, and is no workbook: save it as CSV or xlsx")
    if re.match(r"\s*(<[?!a-zA-Z]|\{\s*\"|\[\s*\{)", start[:100]):
        raise InputError("the file is HTML, XML or JSON: save it as CSV or xlsx")


def find_separator(
    content: bytes, encoding: str, known_names: Callable[[Sequence[str]], int]
) -> Separator:
    """The mark that shows a header or, failing that, splits the most rows."""
    lines = _open(content, encoding).read(_SAMPLE).splitlines()[:100]

    def merit(separator: Separator) -> tuple[bool, int, int]:
        mark = _MARKS[separator]
        rows = [row for row in csv.reader(lines, delimiter=mark) if len(row) > 1]
        return f"sep={mark}" in lines[:1], max(map(known_names, rows), default=0), len(rows)

    best = max(_MARKS, key=merit)
    return best if any(merit(best)) else "comma"


def text_rows(content: bytes, encoding: str, separator: Separator) -> Iterator[list[str]]:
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
