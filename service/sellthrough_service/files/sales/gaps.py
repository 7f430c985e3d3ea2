"""Telling no sales from not on sale.

A period in which a product was on sale and sold nothing says that demand is low. One before its
launch or out of its season says nothing, and is left out.
"""

from collections.abc import Sequence

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import TimeUnit
from sellthrough.history.groups import ends, firsts, group
from sellthrough.history.totals import Rows, summed
from sellthrough_service.files.source import listed
from sellthrough_service.files.tables.table import Table

# In periods: the shortest break that is taken as time off sale, and the longest silence at the end
# that is not.
_OFF_SALE = {"hour": 14 * 24, "day": 14, "week": 4, "month": 2, None: 8}
_ENDED = {"hour": 91 * 24, "day": 91, "week": 13, "month": 3, None: 26}
# A silence is not by chance if its probability is under exp(−this).
_UNLIKELY_AT_AN_END = 7
_UNLIKELY_WITHIN = 12
_A_MARKDOWN = 0.95
_MOST_ELASTIC = 6


class Gaps:
    """Of rows that are one for each shelf and period, in that order."""

    def __init__(
        self, table: Table, rows: Rows, names: Sequence[str], unit: TimeUnit | None
    ) -> None:
        self._table = table
        self._rows = rows
        self._names = names
        self._unit = unit
        self._period = group(rows.series, rows.t)
        self._totals = rows
        if rows.member.any():
            self._totals = summed(rows._replace(features=rows.features[:, :0]), self._period)
        self._has_stock = np.bincount(self._period, rows.stock > 0) > 0
        self._is_empty = (np.bincount(self._period, rows.stock == 0) > 0) & ~self._has_stock

    def settled(self, *, missing_is_zero: bool) -> Rows:
        totals, end = self._totals, int(self._rows.t.max())
        sales = np.flatnonzero(totals.sold > 0)
        if not len(sales):
            return self._rows
        series, t = totals.series[sales], totals.t[sales]
        is_last = ends(series)
        silence = np.where(is_last, end - t, np.roll(t, -1) - t - 1)
        # Each sale's own series: its chance of selling in a period, and its units when it does.
        count = np.bincount(series)[series]
        spent = np.bincount(
            series, np.where(is_last, 0, np.minimum(silence, _OFF_SALE[self._unit])) + 1
        )[series]
        rate = np.bincount(series, totals.sold[sales])[series] / spent
        unlikeliness = -np.log1p(-count / (spent + 1)) * silence

        following = np.roll(sales, -1)
        uncut = _uncut(totals.price[following], totals.price[following - 1])
        unlikeliness = np.minimum(unlikeliness, rate * uncut * silence)
        is_break = ~is_last & (silence >= _OFF_SALE[self._unit]) & (unlikeliness > _UNLIKELY_WITHIN)
        has_ended = (
            is_last
            & (silence > np.maximum(_ENDED[self._unit], spent))
            & ~self._has_stock[np.flatnonzero(ends(totals.series))][group(totals.series)[sales]]
        )
        is_off = is_break | has_ended

        latest_sale = (totals.sold > 0).cumsum() - 1
        is_launched = (latest_sale >= 0) & (series[latest_sale] == totals.series)
        off_sale = is_launched & is_off[latest_sale] & (totals.sold == 0)
        opens = np.roll(is_last, 1)
        unlaunched = self._before_launch(sales[opens], is_launched)

        was_seen = np.bincount(latest_sale[off_sale], minlength=len(sales)) > 0
        self._tell(
            "off_sale",
            series[is_off & (was_seen | missing_is_zero)],
            "sold nothing for so long that it was taken as off sale, and that time was left out",
        )
        self._tell(
            "before_launch",
            totals.series[unlaunched],
            "sold nothing at first, which was taken as time before the launch and left out",
        )
        self._tell_of_ends(
            series[is_last],
            silence[is_last],
            (rate * silence > _UNLIKELY_AT_AN_END)[is_last] & ~has_ended[is_last],
            missing_is_zero,
        )
        dropped = (off_sale | unlaunched)[self._period]
        self._table.rows_left_out += int(dropped.sum())
        rows = self._rows.take(~dropped) if dropped.any() else self._rows
        if not missing_is_zero:
            return rows
        return self._with_zeros(rows, (is_launched & ~is_off[latest_sale]), end)

    def _before_launch(self, first_sales: Indices, is_launched: Mask) -> Mask:
        """Early zeros that are too many for what it then sold at the same price."""
        totals = self._totals
        is_early = ~is_launched & (totals.sold == 0)
        series, opening = totals.series[first_sales], np.zeros(totals.series[-1] + 1)
        opening[series] = totals.price[first_sales]
        is_uncut = is_launched & ~(totals.price < _A_MARKDOWN * opening[totals.series])
        units = np.bincount(totals.series, np.where(is_uncut & (totals.sold > 0), totals.sold, 0))
        rate = units / np.bincount(totals.series, is_uncut)
        rate[series] *= _uncut(opening[series], totals.price[first_sales - 1])
        is_late = np.bincount(totals.series, is_early) * rate > _UNLIKELY_AT_AN_END
        return np.asarray(is_early & is_late[totals.series])

    def _tell_of_ends(
        self, series: Indices, silence: Indices, is_unlikely: Mask, missing_is_zero: bool
    ) -> None:
        totals = self._totals
        last = np.searchsorted(totals.series, series, side="right") - 1
        is_open = is_unlikely & ~self._is_empty[last]
        has_zeros = missing_is_zero | (totals.t[last] == totals.t.max())
        self._tell(
            "stopped_selling",
            series[is_open & has_zeros & ~self._has_stock[last]],
            "has stopped selling, and the time since counts as no sales. If it sold out or was "
            "withdrawn, add its stock or leave its rows out",
        )
        self._tell(
            "rows_stop",
            series[is_open & ~has_zeros & (silence > 1)],
            "has no row for the last periods, so its demand is as it was before them. If it sold "
            "nothing in them, give rows as lines",
        )

    def _with_zeros(self, rows: Rows, is_on_sale: Mask, end: int) -> Rows:
        """Each is given to a member of the period before, whose stock it keeps."""
        totals = self._totals
        spans = np.where(ends(totals.series), end + 1, np.roll(totals.t, -1)) - totals.t - 1
        spans *= is_on_sale
        if spans.sum() + len(rows.t) > self._table.limits.rows:
            most = self._table.limits.rows
            detail = f"with those that sold nothing, there are more than {most:,} periods"
            raise InputError(f"{detail}: choose a longer one", "period")
        if not spans.any():
            return rows
        zeros = self._rows.take(firsts(self._period).repeat(spans))
        since = np.arange(len(zeros.t)) - (spans.cumsum() - spans).repeat(spans) + 1
        zeros = zeros._replace(
            t=zeros.t + since, price=np.full(len(since), np.nan), sold=np.zeros(len(since))
        )
        detail = f"Took each period with no row as having no sales: {len(since):,} in all."
        self._table.warn("zeros_added", f"{detail} If they are unknown, give rows as periods.")
        return Rows._make(map(np.concatenate, zip(rows, zeros, strict=True)))

    def _tell(self, code: str, series: Indices, what: str) -> None:
        if names := [self._names[index] for index in np.unique(series).tolist()]:
            self._table.warn(code, f"{'Each of ' * (len(names) > 1)}{listed(names)} {what}.")


def _uncut(price: Array, before: Array) -> Array:
    """The least share of its sales that it would have had before a cut, which may explain zeros."""
    return np.asarray(np.fmin(price / before, 1) ** _MOST_ELASTIC)
