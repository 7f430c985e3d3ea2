"""How large a file may be."""

MAX_BYTES = 100 * 2**20
MAX_ROWS = 2_000_000
MAX_COLUMNS = 200
MAX_CELLS = 20_000_000
MAX_UNPACKED_BYTES = 200 * 2**20
# A sheet is held whole, gaps included, and its cells cost several times as much as text.
MAX_SHEET_CELLS = 5_000_000
