"""How large a file may be."""

from typing import NamedTuple

from sellthrough import InputError

MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 200 * 2**20
# A sheet is held whole, gaps included, and its cells cost several times as much as text.
MAX_SHEET_CELLS = 5_000_000


class Limits(NamedTuple):
    bytes: int
    rows: int
    cells: int

    def check(self, rows: int, columns: int) -> None:
        if columns > MAX_COLUMNS:
            raise InputError(f"the file has more than {MAX_COLUMNS} columns: remove some")
        if rows > self.rows or rows * columns > self.cells:
            detail = f"{self.rows:,} rows or {self.cells:,} cells"
            raise InputError(f"the file has more than {detail}: split it by series")

    @property
    def unpacked_bytes(self) -> int:
        return max(self.bytes, MAX_UNPACKED_BYTES)


# A service shares its memory between requests. A command has the machine to itself.
SERVED = Limits(bytes=100 * 2**20, rows=2_000_000, cells=20_000_000)
LOCAL = Limits(bytes=2**30, rows=12_000_000, cells=150_000_000)
