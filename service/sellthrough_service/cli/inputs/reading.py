"""Opening a command's input file, and saying which file a fault is in."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sellthrough import InputError
from sellthrough_service.cli.options import given
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.files import MAX_BYTES, FileOptions, Table, read_table


def content_of(path: Path) -> bytes:
    """With one byte over the limit at most, which is enough for the reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """A fault that no option settles is the file's."""
    try:
        yield
    except InputError as error:
        if error.path[:1] in ((), ("history",)):
            raise InputError(f"{path}: {error.detail}") from None
        raise


def table_of(
    path: Path, typed: Mapping[str, Any], columns: Collection[str], *, keep_overlong: bool = False
) -> Table:
    content = content_of(path)
    with blaming(path):
        table = read_table(
            content, FileOptions(**given(**typed)), columns, keep_overlong=keep_overlong
        )
    terminal.warn(notice.detail for notice in table.warnings)
    return table


def find_columns(table: Table, fields: Collection[str]) -> dict[str, str]:
    """The heading of each field that has one. The others are named, as one may be misspelt."""
    found = {field: heading for field in fields if (heading := table.find(field))}
    if unused := [heading for heading in table.header if heading not in found.values()]:
        terminal.note(f"Columns used: {', '.join(found.values())}. Not used: {', '.join(unused)}.")
    return found
