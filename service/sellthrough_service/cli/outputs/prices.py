"""The answers for a file of products, as CSV or JSON."""

import io
import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from sellthrough import InputError
from sellthrough_service.cli.chunks import Outcome
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.files import Table, write_csv
from sellthrough_service.files.words.spelling import fold
from sellthrough_service.pricing.answers import Price

_ANSWERS = [name for name in Price.model_fields if name not in ("outlook", "warnings")]
_ADDED = (*_ANSWERS, "warnings", "error")


class Entry(NamedTuple):
    """One product's outcome: its text in the output, and what stderr may say of it."""

    text: bytes
    fault: str | None
    warnings: dict[str, str]
    """The detail for each code."""


def csv_entry(outcome: Outcome) -> Entry:
    cells: list[object]
    if isinstance(outcome, InputError):
        cells = ["error", *[None] * len(_ANSWERS), "; ".join(map(str, outcome.faults))]
    else:
        warnings = " ".join(warning["detail"] for warning in outcome["warnings"])
        cells = [*(outcome[name] for name in _ANSWERS), warnings, None]
    return _entry(_line(cells), outcome)


def json_entry(outcome: Outcome) -> Entry:
    if isinstance(outcome, InputError):
        from sellthrough_service.web.problems import input_problem

        return _entry(json.dumps({"error": input_problem(outcome).model_dump()}).encode(), outcome)
    return _entry(json.dumps(outcome).encode(), outcome)


def _entry(text: bytes, outcome: Outcome) -> Entry:
    if isinstance(outcome, InputError):
        return Entry(text, str(outcome), {})
    return Entry(text, None, {each["code"]: each["detail"] for each in outcome["warnings"]})


def csv_file(table: Table, texts: Iterable[bytes]) -> Iterator[bytes]:
    """The file's own columns, and then each row's answer."""
    taken = {fold(name) for name in _ADDED}
    header = (f"input_{name}" if fold(name) in taken else name for name in table.header)
    yield _line([*header, *_ADDED])
    columns = (map(column.texts.__getitem__, column.codes.tolist()) for column in table.columns)
    for *own, text in zip(*columns, texts, strict=True):
        yield _line([*own, None]).removesuffix(b"\r\n") + text


def json_file(texts: Iterable[bytes]) -> Iterator[bytes]:
    items = ((b",\n" if index else b"\n") + text for index, text in enumerate(texts))
    return chain([b'{"items": ['], items, [b"\n]}\n"])


def _line(cells: Iterable[object]) -> bytes:
    line = io.StringIO(newline="")
    # The CSV may be shown in a terminal, now or later.
    write_csv([[terminal.plain(cell) if isinstance(cell, str) else cell for cell in cells]], line)
    return line.getvalue().encode()
