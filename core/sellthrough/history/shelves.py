"""A shelf is one member of one series: what it opened with, and what it has left."""

import numpy as np

from sellthrough.fields import Array, Indices
from sellthrough.history.groups import ends
from sellthrough.history.totals import Rows


class Shelves:
    """Of rows in order of series, member and time. Arrays have an entry for each shelf."""

    def __init__(self, rows: Rows) -> None:
        self.is_last = ends(rows.series) | ends(rows.member)
        """For each row, as is `of_row`."""
        self.last: Indices = np.flatnonzero(self.is_last)
        self.first: Indices = np.append(0, self.last[:-1] + 1)[: len(self.last)]
        self.of_row: Indices = np.arange(len(self.last)).repeat(self.last - self.first + 1)
        self.series: Indices = rows.series[self.last]
        self.member: Indices = rows.member[self.last]
        self.stock = _filled(rows, self.first, self.last, self.of_row)
        """For each row, with the gaps in the counts worked out from the sales."""
        self.closing: Array = self.stock[self.last].clip(0)
        self.opening: Array = self.stock[self.first] + np.nan_to_num(rows.sold[self.first])

    def __len__(self) -> int:
        return len(self.last)


def _filled(rows: Rows, first: Indices, last: Indices, shelf: Indices) -> Array:
    """From the next count, or else the one before, as if nothing was delivered in between."""
    is_counted = ~np.isnan(rows.stock)
    if is_counted.all() or not is_counted.any():
        return rows.stock
    places = np.arange(len(shelf))
    following = np.minimum.accumulate(np.where(is_counted, places, len(shelf))[::-1])[::-1]
    previous = np.maximum.accumulate(np.where(is_counted, places, -1))
    nearest = np.where(following <= last[shelf], following, np.maximum(previous, first[shelf]))
    so_far = np.nan_to_num(rows.sold).cumsum()
    worked_out = (rows.stock[nearest] + (so_far[nearest] - so_far)).round(6).clip(0)
    return np.where(is_counted, rows.stock, worked_out)
