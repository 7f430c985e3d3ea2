"""Whether a file has totals for periods, or till lines. A gap means another thing in each."""

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices, Mask
from sellthrough_service.files.options import RowKind
from sellthrough_service.files.sales.dates import DAY, HOUR
from sellthrough_service.files.sales.timeline import Timeline
from sellthrough_service.files.sales.totals import group
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.table import Table


def repeats(codes: Indices) -> Mask:
    """The rows whose code an earlier row has."""
    again = np.ones(len(codes), bool)
    again[np.unique(codes, return_index=True)[1]] = False
    return again


def copies(table: Table, slots: Indices) -> Mask:
    """The rows that an earlier row equals in every cell."""
    shared = np.bincount(slots)[slots] > 1
    found = np.zeros(len(table), bool)
    if shared.any():
        columns = (Column.of("", cells[shared].tolist(), slots).codes for cells in table.cells)
        found[shared] = repeats(group(*columns))
    return found


def infer_kind(
    table: Table, unused: list[str], timeline: Timeline, slots: Indices, sold: Array
) -> RowKind:
    """Rows with the same number in `slots` are of one series and moment."""
    clock = timeline.moments % DAY
    if timeline.dated and np.ptp(clock) > HOUR and len(np.unique(clock % HOUR)) > 1:
        return "lines"
    again = repeats(slots)
    differing = again & ~copies(table, slots)
    rare = again.mean() < 0.1 or again.sum() == 1
    if not differing.any() and rare:
        return "periods"
    for name in unused if differing.any() else ():
        codes = table.column(name).codes
        full_grid = len(table) >= 0.8 * (slots.max() + 1) * (codes.max() + 1)
        if full_grid and slots.max() > 1 and not repeats(group(slots, codes)).any():
            detail = f"column {name!r} seems to tell series apart: name every column that does"
            raise InputError(f"{detail}, or say that the rows are periods to add them up", "series")
    # A till prints no line for nothing sold.
    if differing.any() and not rare and (sold == 0).mean() < 0.02:
        return "lines"
    row = (differing if differing.any() else again).argmax()
    first, second = table.row_numbers[[(slots == slots[row]).argmax(), row]]
    raise InputError(
        f"rows {first} and {second} are for the same series and date. Name the series column "
        "that tells them apart, or say what the rows are: lines from a till, or totals for periods",
        "rows",
    )
