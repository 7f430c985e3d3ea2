"""Prices that are mistyped, or in another unit, such as cents."""

import numpy as np

from sellthrough.fields import Array, Indices, Mask

_FEWEST_ROWS = 8
# Multiples of a series' median. A full price may be ten times that, after a long time at 90% off,
# but is then seldom alone.
_ALONE_ABOVE, _ABOVE, _BELOW = 6, 11, 15


def stray_prices(price: Array, list_price: Array | None, series: Indices) -> Mask:
    stray = _far_from_usual(price, series)
    if list_price is None or not stray.any():
        return stray
    is_a_markdown = (price <= list_price) & (price > list_price / _BELOW)
    return stray & ~(is_a_markdown & ~_far_from_usual(list_price, series))


def _far_from_usual(price: Array, series: Indices) -> Mask:
    far = np.zeros(len(price), bool)
    if len(price) < _FEWEST_ROWS:
        return far
    priced = np.where(price > 0, price, np.nan)
    low, high = np.full((2, series.max() + 1), np.nan)
    np.fmin.at(low, series, priced)
    np.fmax.at(high, series, priced)
    rows = np.flatnonzero((high > _ALONE_ABOVE * low)[series] & (price > 0))
    rows = rows[np.lexsort((price[rows], series[rows]))]
    owner = series[rows]
    sizes = np.bincount(owner, minlength=len(low))
    ratio = price[rows] / price[rows[(sizes.cumsum() - (sizes + 1) // 2)[owner]]]
    is_high = ratio > _ALONE_ABOVE
    are_few = np.bincount(owner, is_high, len(low)) <= np.maximum(1, sizes / 20)
    far[rows] = (ratio > _ABOVE) | (is_high & are_few[owner]) | (ratio < 1 / _BELOW)
    return far
