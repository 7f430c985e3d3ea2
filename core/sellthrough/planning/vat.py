"""Rows whose prices lack the VAT that the list and shelf prices have.

Taken as they stand, they would look like a markdown that has already been made.
"""

import math
from typing import NamedTuple

import numpy as np

from sellthrough.errors import Notice
from sellthrough.fields import Array, Mask
from sellthrough.history import History
from sellthrough.history.facts import highest
from sellthrough.history.groups import Labels, ends
from sellthrough.planning.brief import RangeRules
from sellthrough.state.reports import MOST_VAT, near

# A smaller gap may be coupons.
_LEAST_VAT = 1.075
_ALIKE = 0.004
_MOST_STYLES = 0.6
_OR_A_SALE = Notice(
    code="never_at_list_price",
    detail="The rows of most styles never reach their list price, and fall short of it alike. That "
    "was taken as a markdown. If they lack VAT, give each style's current price in a product list.",
)


class Vat(NamedTuple):
    factors: Array
    """For each series, what its prices are to be multiplied by."""
    warnings: list[Notice]


def missing_vat(history: History, stated: Array, rules: RangeRules, at: float = math.inf) -> Vat:
    """`stated` has the prices that were on the shelves `at` that time."""
    top = highest(history.price, Labels(history.ids, history.series))
    then = history.where(history.t < at)
    latest = np.full(len(history.ids), np.nan)
    latest[then.series[ends(then.series)]] = then.price[ends(then.series)]
    gap = stated / latest
    # A shelf price that no row has reached settles it.
    is_shown = _could_be_vat(gap) & (stated > _LEAST_VAT * top)
    # One that has been cut shows the same gap as its list price does, or as the others do.
    typical = np.median(gap[is_shown]) if is_shown.any() else np.nan
    as_others = _is_alike(gap, typical)
    # So does one that is back at its full price after a promotion, so those must be the fewer.
    is_back = as_others & _is_alike(stated, top)
    if is_back.sum() >= is_shown.sum():
        as_others &= ~is_back
    is_shown |= _could_be_vat(gap) & (as_others | _is_alike(gap, history.list_price / top))
    factors = np.where(is_shown, gap, 1.0)

    short = np.where(np.isnan(stated), history.list_price / top, np.nan)
    known = short[np.isfinite(short)]
    usual = float(np.median(known)) if len(known) else 1.0
    if not _could_be_vat(np.array(usual)) or np.mean(_is_alike(known, usual)) < _MOST_STYLES:
        return Vat(factors, [])
    full = float(np.nanmedian(history.list_price))
    is_a_round_cut = abs(math.remainder(100 - 100 / usual, 5)) < 0.15
    if is_a_round_cut or any(near(full / usual, rung) for rung in rules.rungs(full)):
        return Vat(factors, [_OR_A_SALE])
    return Vat(np.where(short > usual * (1 - _ALIKE), usual, factors), [])


def _is_alike(ratio: Array, other: Array | float) -> Mask:
    return np.asarray(np.abs(ratio / other - 1) < _ALIKE)


def _could_be_vat(ratio: Array) -> Mask:
    return (ratio > _LEAST_VAT) & (ratio <= MOST_VAT)
