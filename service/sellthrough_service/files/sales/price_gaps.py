"""Whether a column splits a series' rows into groups with lasting differences in price."""

import numpy as np
from scipy.special import fdtrc

from sellthrough.fields import Array, Indices
from sellthrough.history.groups import firsts, group

# They differ if that explains this share of the prices' variation, and is at least this large.
_EXPLAINED = 0.5
_APART = 0.025


def share_with_gaps(series: Indices, slot: Indices, part: Indices, price: Array) -> float:
    """The share of series with such groups. Only prices in one slot of time are compared."""
    rows = np.flatnonzero(price > 0)
    slot, part = group(series[rows], slot[rows]), group(series[rows], part[rows])
    is_mixed = (np.bincount(slot[firsts(group(slot, part))]) > 1)[slot]
    if not is_mixed.any():
        return 0
    series, slot, part = (group(codes[is_mixed]) for codes in (series[rows], slot, part))
    logs = np.log(price[rows][is_mixed])
    gaps = logs - _means(logs, slot)
    rest = gaps - _means(gaps, part)
    rest -= _means(rest, slot)
    total, left = np.bincount(series, gaps**2), np.bincount(series, rest**2)
    size = np.bincount(series)
    between = np.bincount(series[firsts(part)]) - 1
    within = size - np.bincount(series[firsts(slot)]) - between
    with np.errstate(all="ignore"):
        ratio = ((total - left) / between) / ((left + 1e-12) / within)
        # An analysis of variance, with one chance in a thousand of a false alarm in the file.
        is_sure = fdtrc(between, within, ratio) < 1e-3 / len(size)
    return float(np.mean(is_sure & (left < (1 - _EXPLAINED) * total) & (total > _APART**2 * size)))


def _means(values: Array, groups: Indices) -> Array:
    return (np.bincount(groups, values) / np.bincount(groups))[groups]
