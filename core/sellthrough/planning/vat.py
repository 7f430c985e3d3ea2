"""Rows whose prices lack the VAT that the list and shelf prices have.

Taken as they stand, they would look like a markdown that has already been made.
"""

import numpy as np

from sellthrough.errors import Notice
from sellthrough.fields import Array, Mask
from sellthrough.history import History
from sellthrough.history.facts import highest
from sellthrough.history.groups import Labels, ends
from sellthrough.planning.brief import Planning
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


def missing_vat(history: History, stated: Array, planning: Planning) -> tuple[Array, list[Notice]]:
    """For each series, what its prices are to be multiplied by. `stated` has the shelf prices."""
    top = highest(history.price, Labels(history.ids, history.series))
    latest = np.full(len(history.ids), np.nan)
    latest[history.series[ends(history.series)]] = history.price[ends(history.series)]
    # A shelf price that no row has reached settles it.
    is_shown = _could_be_vat(stated / latest) & (stated > _LEAST_VAT * top)
    factors = np.where(is_shown, stated / latest, 1.0)

    short = np.where(np.isnan(stated), history.list_price / top, np.nan)
    known = short[np.isfinite(short)]
    usual = float(np.median(known)) if len(known) else 1.0
    if (
        not _could_be_vat(np.array(usual))
        or np.mean(np.abs(known / usual - 1) < _ALIKE) < _MOST_STYLES
    ):
        return factors, []
    full = float(np.nanmedian(history.list_price))
    if any(near(full / usual, rung) for rung in planning.rules.rungs(full)):
        return factors, [_OR_A_SALE]
    return np.where(short > usual * (1 - _ALIKE), usual, factors), []


def _could_be_vat(ratio: Array) -> Mask:
    return (ratio > _LEAST_VAT) & (ratio <= MOST_VAT)
