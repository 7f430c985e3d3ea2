"""For how much of each period each shelf had something to sell."""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammainc

from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import History
from sellthrough.history.shelves import Shelves
from sellthrough.history.totals import Rows

# A shelf with no row sold nothing, unless this many units were due: then it was not on sale.
_UNLIKELY = 7


class Presence:
    """A matrix of shelves by periods, where a period is one of the history's own rows."""

    def __init__(self, history: History, rows: Rows, shelves: Shelves) -> None:
        period, is_kept = _periods_of(history, rows)
        sold = np.where(is_kept, np.nan_to_num(rows.sold), 0).clip(0)
        is_empty = shelves.stock <= 0
        is_known = is_kept & ~np.isnan(rows.sold)
        self.shelf_sales: Array = np.bincount(shelves.of_row, sold).astype(float)
        self.period_sales: Array = np.bincount(period, sold, len(history) + 1)[:-1].astype(float)

        # Where the whole series ran out, the fit allows for that itself.
        ran_out = is_empty & (sold > 0)
        is_cut_short = ran_out & ~np.append(history.sold_out, False)[period]
        self._cut_shelf = shelves.of_row[is_cut_short]
        self._cut_period = period[is_cut_short]
        self._cut_sales = sold[is_cut_short]
        self._lasted = np.ones(len(self._cut_sales))

        is_whole = is_known & (~is_empty | ran_out) & ~is_cut_short
        stretches = [_stretches(shelves, period, is_whole)]
        following = np.where(shelves.is_last, history.starts[1:][rows.series], np.roll(period, -1))
        has_gap = (following > period + is_kept) & ~is_empty
        opens = np.flatnonzero(~(shelves.opening <= 0))
        gaps = [
            (shelves.of_row[has_gap], (period + is_kept)[has_gap], following[has_gap]),
            (opens, history.starts[shelves.series[opens]], period[shelves.first[opens]]),
        ]
        pace = self.shelf_sales / np.diff(history.starts).clip(1)[shelves.series]
        unseen = (following - period - is_kept)[shelves.last]
        self.has_vanished: Mask = pace * unseen >= _UNLIKELY
        """The shelves whose rows stop, though they would have sold."""
        for shelf, start, end in gaps:
            sold_nothing = pace[shelf] * (end - start) < _UNLIKELY
            stretches.append((shelf[sold_nothing], start[sold_nothing], end[sold_nothing]))
        shelf, start, end = map(np.concatenate, zip(*stretches, strict=True))
        # Times a running total over the periods, this gives the sum over each shelf's stretches.
        shape, ones = (len(shelves), len(history) + 1), np.ones(len(shelf))
        self._edges = csr_array((ones, (shelf, end)), shape) - csr_array(
            (ones, (shelf, start)), shape
        )

    def by_shelf(self, of_period: Array) -> Array:
        """For each shelf, the sum of these over its time on sale."""
        cut = self._lasted * of_period[self._cut_period]
        whole = self._edges @ np.append(0, of_period.cumsum())
        return np.asarray(whole + np.bincount(self._cut_shelf, cut, len(whole))).clip(0)

    def by_period(self, of_shelf: Array) -> Array:
        cut = self._lasted * of_shelf[self._cut_shelf]
        whole = -np.asarray(of_shelf @ self._edges).cumsum()[:-1]
        return np.asarray(whole + np.bincount(self._cut_period, cut, len(whole))).clip(0)

    def time_sell_outs(self, shares: Array, demand: Array) -> None:
        """The share of its period that a shelf's last units are expected to have taken to sell."""
        units = self._cut_sales
        mean = np.maximum(shares[self._cut_shelf] * demand[self._cut_period], 1e-3 * units)
        enough = gammainc(units, mean)
        lasted = units / mean * gammainc(units + 1, mean) / np.maximum(enough, 1e-300)
        self._lasted = np.where(enough > 1e-200, lasted, 1.0)


def _stretches(shelves: Shelves, period: Indices, rows: Mask) -> tuple[Indices, Indices, Indices]:
    """The shelf, start and end of each unbroken run of these rows. There are far fewer of those."""
    goes_on = rows[:-1] & rows[1:] & ~shelves.is_last[:-1] & (np.diff(period) == 1)
    is_first, is_last = rows & ~np.append(False, goes_on), rows & ~np.append(goes_on, False)
    return shelves.of_row[is_first], period[is_first], period[is_last] + 1


def _periods_of(history: History, rows: Rows) -> tuple[Indices, Mask]:
    """For each of the members' rows: its period or else the next, and whether it has its own."""
    span = int(rows.t.max()) + 1
    elapsed = np.rint(history.t - history.origin).astype(np.int64)
    periods, wanted = history.series * span + elapsed, rows.series * span + rows.t
    found = periods.searchsorted(wanted)
    return found, np.append(periods, -1)[found] == wanted
