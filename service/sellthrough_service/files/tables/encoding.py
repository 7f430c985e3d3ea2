"""Which encoding a text file was saved in."""

import codecs
import io
import json
import re
from itertools import islice

import charset_normalizer

from sellthrough import InputError, Notice

_OTHER_SCRIPTS = ["cp1251", "cp1252", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949"]


def find_encoding(content: bytes, asked: str | None = None) -> tuple[str, list[Notice]]:
    """An encoding that decodes all of `content`, and a warning if it is a guess."""
    if not asked and content.isascii() and b"\0" not in content[:4]:
        return "utf-8", []  # which spares a large file two copies
    marked = json.detect_encoding(content)  # By a byte-order mark, or by where the zeros are.
    encoding = asked if asked and marked != "utf-8-sig" else marked
    try:
        "".encode(encoding)  # Decoding an empty file would not look it up.
        content.decode(encoding).encode()  # UTF-7 and the like can give half a character.
    except UnicodeDecodeError as error:
        if asked or marked != "utf-8" or _is_mostly_utf8(content):
            line = content.count(b"\n", 0, error.start) + 1
            detail = f"line {line} is not {encoding}: save the file as UTF-8"
            raise InputError(detail, "encoding") from None
        encoding = _code_page(content)
        detail = f"Read as {encoding}, which is a guess: check that the names look right."
        return encoding, [Notice(code="encoding_guessed", detail=detail)]
    except UnicodeEncodeError:
        raise InputError(f"the file is not {encoding}: save it as UTF-8", "encoding") from None
    except (LookupError, ValueError):
        raise InputError("is not known: try utf-8 or cp1252", "encoding") from None
    return codecs.lookup(encoding).name, []


def _is_mostly_utf8(content: bytes) -> bool:
    """A code page would garble every accent of such a file for the sake of a stray byte."""
    text = content.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) > 3 * text.count("\ufffd")


def _code_page(content: bytes) -> str:
    # Accents stand alone among plain letters, where statistics have too little to go on.
    candidates = ["cp1252", "latin-1"]
    if re.search(rb"[\x80-\xff]{4}", content):
        lines = (line for line in io.BytesIO(content) if not line.isascii())
        sample = b"".join(islice(lines, 200))[: 2**16]
        found = charset_normalizer.from_bytes(sample, cp_isolation=_OTHER_SCRIPTS)
        candidates = [match.encoding for match in found] + candidates
    return next(name for name in candidates if "\ufffd" not in content.decode(name, "replace"))
