"""Opening a command's input file, and saying which file a fault is in."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from sellthrough import InputError
from sellthrough.errors import ManyFaultsError
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.files.limits import LOCAL


def content_of(path: Path) -> bytes:
    """With one byte over the limit at most, which is enough for the reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(min(path.stat().st_size or LOCAL.bytes, LOCAL.bytes) + 1)
    except OSError as error:
        raise InputError(error.strerror or "cannot be read") from None


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """A fault that no option settles is the file's."""
    try:
        yield
    except InputError as error:
        faults = [
            InputError(f"{path}: {fault.detail}") if fault.path[:1] in ((), ("history",)) else fault
            for fault in error.faults
        ]
        raise ManyFaultsError(faults) from None


def note_columns(used: Mapping[str, str], unused: Collection[str]) -> None:
    """The others are named, as one may be misspelt."""
    if unused or any(field != heading for field, heading in used.items()):
        named = (h if field == h else f"{field} = {h}" for field, h in used.items())
        terminal.note(f"Columns used: {', '.join(named)}. Not used: {', '.join(unused) or 'none'}.")
