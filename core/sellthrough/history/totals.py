"""Adding rows up: a till's lines to a period, or sizes and stores to their style."""

from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices, Mask
from sellthrough.history.groups import ends, firsts, group
from sellthrough.kernel import kernel


class Rows(NamedTuple):
    series: Indices
    member: Indices
    t: Indices
    price: Array
    sold: Array
    stock: Array
    features: Array
    """A column for each feature."""

    def take(self, rows: Mask | Indices | slice) -> "Rows":
        return Rows._make(column[rows] for column in self)


def summed(rows: Rows, groups: Indices) -> Rows:
    """One row for each group, at the quantity-weighted price, with the stock of its first row."""
    first = rows.take(firsts(groups))
    price, sold = _totals(rows.price, rows.sold, groups, len(first.t))
    for i, values in enumerate(rows.features.T):
        is_known = np.isfinite(values)
        with np.errstate(invalid="ignore"):
            total = np.bincount(groups, np.where(is_known, values, 0))
            first.features[:, i] = total / np.bincount(groups, is_known)
    return first._replace(price=price, sold=sold)


def rolled_up(rows: Rows) -> Rows:
    """One row for each series and period, from rows in order of series, member and time.

    A member with no count in a period keeps its last, and before its first has what it began with.
    """
    period = group(rows.series, rows.t)
    total = summed(rows, period)
    counted = ~np.isnan(rows.stock)
    if not counted.any():
        return total
    which = slice(None) if counted.all() else counted
    series, stock, period = rows.series[which], np.maximum(rows.stock[which], 0), period[which]
    opens = np.flatnonzero(np.roll(ends(series) | ends(rows.member[which]), 1))
    change = np.diff(stock, prepend=0)
    change[opens] = -np.nan_to_num(rows.sold[which][opens])
    opening = np.bincount(series[opens], stock[opens] - change[opens], rows.series.max() + 1)
    steps = np.bincount(period, change, len(total.t))
    so_far = steps.cumsum()
    before = (so_far - steps)[total.series.searchsorted(total.series)]
    left = (opening[total.series] + so_far - before).round(6)
    return total._replace(stock=np.where(np.bincount(period, None, len(left)) > 0, left, np.nan))


@kernel
def _totals(price: Array, sold: Array, groups: Indices, size: int) -> tuple[Array, Array]:
    """A running mean, so that a price that never changed stays exactly what it was.

    A return lowers the quantity, but says nothing of the price that customers then saw.
    """
    total = np.full(size, np.nan)
    # The price paid where something sold, and the price shown where nothing did.
    means, weights = np.full((size, 2), np.nan), np.zeros((size, 2))
    for row, at in enumerate(groups):
        if not np.isnan(sold[row]):
            total[at] = sold[row] if np.isnan(total[at]) else total[at] + sold[row]
        if price[row] > 0:
            which, weight = (0, sold[row]) if sold[row] > 0 else (1, 1.0)
            if weights[at, which] == 0:
                means[at, which] = price[row]
            weights[at, which] += weight
            if price[row] != means[at, which]:
                means[at, which] += (price[row] - means[at, which]) * weight / weights[at, which]
    return np.where(weights[:, 0] > 0, means[:, 0], means[:, 1]), total
