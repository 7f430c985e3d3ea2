"""A catalogue's answers, which come in any order, and wait on disk until all are in."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

import numpy as np

from sellthrough import SellthroughError
from sellthrough.fields import Indices
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.cli.outputs.prices import Entry


class _Rows:
    """Those that share a warning, or that failed, and what was said of the first."""

    def __init__(self, total: int) -> None:
        self.among, self.first, self.detail = np.zeros(total, bool), total, ""

    def add(self, index: int, detail: str) -> None:
        self.among[index] = True
        if index < self.first:
            self.first, self.detail = index, detail


class Spool:
    def __init__(self, row_numbers: Indices) -> None:
        self._numbers = row_numbers
        self._starts, self._sizes = np.zeros((2, len(row_numbers)), np.int64)
        self._failures = _Rows(len(row_numbers))
        self._warnings: dict[str, _Rows] = {}
        self.done = self._end = 0
        with _on_disk():
            self._file = tempfile.TemporaryFile()  # noqa: SIM115

    @property
    def failed(self) -> int:
        return int(self._failures.among.sum())

    def add(self, entries: Mapping[int, Entry]) -> None:
        with _on_disk():
            self._file.writelines(entry.text for entry in entries.values())
            self._file.flush()
        for index, (text, fault, warnings) in entries.items():
            self._starts[index], self._sizes[index] = self._end, len(text)
            self._end += len(text)
            if fault is not None:
                self._failures.add(index, fault)
            for code, detail in warnings.items():
                if code not in self._warnings:
                    self._warnings[code] = _Rows(len(self._numbers))
                self._warnings[code].add(index, detail)
        self.done += len(entries)

    def texts(self) -> Iterator[bytes]:
        """In the order of the input."""
        for start, size in zip(self._starts, self._sizes, strict=True):
            self._file.seek(start)
            yield self._file.read(size)

    def report(self) -> None:
        for code, rows in sorted(self._warnings.items(), key=lambda each: (each[1].first, each[0])):
            terminal.warn_of_many("row", self._numbers[rows.among].tolist(), code, rows.detail)
        if self.failed:
            total, rows = terminal.count(len(self._numbers), "row"), self._failures
            terminal.note(
                f"sellthrough: {self.failed:,} of {total} failed. "
                f"Row {self._numbers[rows.first]}: {rows.detail}"
            )

    def close(self) -> None:
        with suppress(OSError):  # It would try again to write what did not fit.
            self._file.close()


@contextmanager
def _on_disk() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        detail = f"cannot keep the answers in a temporary file: {error.strerror}"
        raise SellthroughError(f"{detail}. Set TMPDIR to another folder") from None
