"""What a history says of each series as a whole."""

import numpy as np

from sellthrough.fields import Array, Mask
from sellthrough.history.groups import Labels, group

_A_STEP = 1.04
# Takings over units fall this far short of the shelf price through coupons and staff discounts.
COUPONS = 0.07


def full_prices(price: Array, series: Labels) -> Array:
    """For each series, the highest price that two rows share, or else the highest.

    Takings over units give a new average each time, and one line may be mistyped, so a price that
    recurs is one that really stood on the shelf. Yet the highest stands if it is a round price,
    or if a second average comes near it.
    """
    top = highest(price, series)
    is_round = np.abs(top * 100 - np.rint(top * 100)) < 1e-6
    at_the_top = np.bincount(series.codes[price == top[series.codes]], None, len(top))
    open_rows = np.flatnonzero((at_the_top < 2)[series.codes] & (price > 0))
    codes, prices = series.codes[open_rows], price[open_rows]
    alike = group(codes, np.unique(prices, return_inverse=True)[1])
    shared = highest(
        np.where(np.bincount(alike)[alike] > 1, prices, 0), Labels(series.names, codes)
    )
    is_near = (prices > (1 - COUPONS) * top[codes]) & (prices > _A_STEP * shared[codes])
    is_borne_out = np.bincount(codes[is_near], None, len(top)) > 1
    # A first week at the full price is seen only once.
    stands = np.isnan(shared) | is_borne_out | (is_round & (top > _A_STEP * shared))
    return np.where(stands, top, shared)


def highest(values: Array, series: Labels) -> Array:
    most = np.zeros(len(series.names))
    np.fmax.at(most, series.codes, values)
    return np.where(most > 0, most, np.nan)


def first_names(labels: Labels, series: Labels) -> tuple[str, ...]:
    rows = np.flatnonzero(np.array(list(map(bool, labels.names)))[labels.codes])[::-1]
    codes = np.full(len(series.names), -1)
    codes[series.codes[rows]] = labels.codes[rows]
    return tuple(np.array([*labels.names, ""], object)[codes])


def is_charged(list_price: Array, top: Array) -> Mask:
    """Whether the dearest row, `top`, comes within a hundredth of the list price."""
    return list_price <= 1.01 * top
