"""From a file's rows to one row for each series and period."""

from typing import NamedTuple

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices, Mask
from sellthrough_service.files import limits


class Rows(NamedTuple):
    series: Indices
    t: Indices
    price: Array
    sold: Array
    stock: Array
    features: Array
    """A column for each feature."""

    def take(self, rows: Mask | Indices) -> "Rows":
        return Rows._make(column[rows] for column in self)


def group(*keys: Indices) -> Indices:
    """A number for each combination of keys, from 0 in their sorted order."""
    codes = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        ranks = np.unique(key, return_inverse=True)[1]
        codes = np.unique(codes * len(key) + ranks, return_inverse=True)[1]
    return codes


def sum_periods(rows: Rows, moments: Indices, sources: Indices) -> Rows:
    """`sources` tells apart the shelves within a series, whose closing stocks add up."""
    period = group(rows.series, rows.t)

    def total(values: Array) -> Array:
        return np.bincount(period, values).astype(float, copy=False)

    def mean(values: Array, weights: Array) -> Array:
        # About one of the values, so that a price that never changed stays exactly what it was.
        base = np.full(period.max() + 1, np.nan)
        base[period[weights > 0]] = values[weights > 0]
        shift = total(np.where(weights > 0, values - base[period], 0) * weights)
        return base + shift / np.where(np.isnan(base), 1, total(weights))

    # A return lowers the quantity, but says nothing of the price that customers then saw.
    paid = mean(rows.price, np.maximum(rows.sold, 0))
    price = np.where(np.isnan(paid), mean(rows.price, (rows.price > 0).astype(float)), paid)
    shelf = group(period, sources)
    newest_first = moments[0] > moments[-1]  # Then a day's last line stands first.
    order = np.lexsort((np.arange(len(shelf)) * (-1 if newest_first else 1), moments, shelf))
    closing = order[np.diff(shelf[order], append=-1) != 0]
    stock = np.bincount(period[closing], rows.stock[closing]).astype(float)
    stock[period[closing][rows.stock[closing] < 0]] = -1  # One wrong count spoils the sum.
    first = np.unique(period, return_index=True)[1]
    features = rows.features[first]
    for i, values in enumerate(rows.features.T):
        features[:, i] = mean(values, np.isfinite(values) * 1.0)
    return Rows(rows.series[first], rows.t[first], price, total(rows.sold), stock, features)


def fill_gaps(rows: Rows) -> Rows:
    """Zeros between each series' first and last sale. `rows` are sorted, one for each period."""
    spans = np.append(np.where(np.diff(rows.series) == 0, np.diff(rows.t), 1), 1)
    if spans.sum() > limits.MAX_ROWS:
        detail = f"with those that sold nothing, there are more than {limits.MAX_ROWS:,} periods"
        raise InputError(f"{detail}: choose a longer one", "period")
    full = rows.take(np.repeat(np.arange(len(spans)), spans))
    since = np.arange(len(full.t)) - np.repeat(spans.cumsum() - spans, spans)
    gap = since > 0
    full.price[gap], full.sold[gap] = np.nan, 0
    full.stock[gap & (full.stock != 0)] = np.nan  # An empty shelf stays so until it sells again.
    return full._replace(t=full.t + since)


def in_part_periods(rows: Rows, moments: Indices, *, months: bool) -> Mask:
    """The rows of a period that lacks some of the days or hours that its series mostly has."""
    period = group(rows.series, rows.t)
    first = np.unique(group(period, moments), return_index=True)[1]
    counts = np.bincount(period[first])
    owner = rows.series[np.unique(period, return_index=True)[1]]
    order = np.lexsort((counts, owner))
    sizes = np.bincount(owner)
    usual = counts[order][np.minimum(sizes.cumsum() - sizes + sizes // 2, len(counts) - 1)]
    return np.asarray(counts < usual[owner] * (0.88 if months else 1))[period]
