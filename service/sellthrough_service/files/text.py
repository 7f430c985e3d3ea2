"""From the bytes of a text file to its rows."""

import codecs
import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import charset_normalizer

from sellthrough import InputError, Notice
from sellthrough_service.files.options import Separator

# The rarer a mark is inside a cell, the earlier it stands: the first wins a tie.
_MARKS: dict[Separator, str] = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}
_SAMPLE = 2**16


def find_encoding(content: bytes, asked: str | None) -> tuple[str, list[Notice]]:
    marked = json.detect_encoding(content)  # By a byte-order mark, or by where the zeros are.
    encoding, doubts = asked or marked, []
    try:
        if asked and marked == "utf-8-sig":
            encoding = marked
        text = content.decode(encoding)
    except (LookupError, ValueError) as error:
        if not isinstance(error, UnicodeDecodeError):
            raise InputError("is not known: try utf-8 or cp1252", "encoding") from None
        if asked or marked != "utf-8":
            line = content.count(b"\n", 0, error.start) + 1
            detail = f"line {line} is not {encoding}: name the file's encoding, or save it as UTF-8"
            raise InputError(detail, "encoding") from None
        encoding = _code_page(content)
        text = content.decode(encoding)
        detail = (
            f"Read as {encoding}. If names look wrong, give the encoding. Numbers are the same."
        )
        doubts.append(Notice(code="encoding_guessed", detail=detail))
    if "\0" in text or text.startswith("%PDF"):
        raise InputError("the file is neither text nor a workbook: save it as CSV or xlsx")
    if re.match(r"\s*(<[?!a-zA-Z]|\{\s*\"|\[\s*\{)", text[:100]):
        raise InputError("the file is HTML, XML or JSON: save it as CSV or xlsx")
    return codecs.lookup(encoding).name, doubts


def _code_page(content: bytes) -> str:
    # Accents stand alone among plain letters, where statistics have too little to go on.
    candidates = ["cp1252", "latin-1"]
    if re.search(rb"[\x80-\xff]{4}", content):
        lines = (line for line in io.BytesIO(content) if not line.isascii())
        sample = b"".join(islice(lines, 200))[:_SAMPLE]
        usual = ["cp1251", "cp1252", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949"]
        found = charset_normalizer.from_bytes(sample, cp_isolation=usual)
        candidates = [match.encoding for match in found] + candidates
    return next(name for name in candidates if "\ufffd" not in content.decode(name, "replace"))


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
