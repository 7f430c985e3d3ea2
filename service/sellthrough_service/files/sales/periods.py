"""From a file's lines to one row for each series, member and period."""

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices, Mask
from sellthrough.history import TimeUnit
from sellthrough.history.groups import ends, group, repeats
from sellthrough.history.totals import Rows, summed
from sellthrough_service.files.options import RowKind, SalesOptions
from sellthrough_service.files.sales.gaps import Gaps
from sellthrough_service.files.sales.lines import Lines
from sellthrough_service.files.sales.row_kind import (
    copies,
    has_clock,
    in_cut_days,
    in_part_periods,
    infer_kind,
    lacking_members,
    omits_zeros,
)
from sellthrough_service.files.sales.stock import choose_stock, closing_stock, falls, is_shared
from sellthrough_service.files.times.dates import DAY
from sellthrough_service.files.times.new_year import refuse_restarts
from sellthrough_service.files.times.periods import (
    end_of,
    in_cut_periods,
    infer_period,
    is_one_row_a_period,
    whole_periods,
)
from sellthrough_service.files.times.timeline import Timeline
from sellthrough_service.files.words import headings as words


class Periods:
    """A shelf is one member of one series. `rows` are in order of shelf and time."""

    def __init__(self, lines: Lines, options: SalesOptions) -> None:
        self._lines = lines
        self._table = lines.source.table
        self._options = options
        self.member_names = lines.member_names
        self.unit = lines.unit
        self.origin = 0
        self.ends_at: str | None = None
        self.kind = self._find_kind()
        rows = self._in_order()
        line_count = len(rows.t)
        rows = self._with_closing_stock(rows)
        if lines.is_dated:
            rows = self._in_whole_periods(rows)
        rows = _one_row_each(rows)
        self.end = int(rows.t.max()) + 1
        if len(rows.t) < line_count:
            detail = f"Summed {line_count:,} rows into {len(rows.t):,}"
            self._table.warn("rows_summed", f"{detail}, at the quantity-weighted price.")
        self.rows = self._with_gaps_settled(rows)

    def _find_kind(self) -> RowKind:
        lines, table, carried = self._lines, self._table, self._table.carried
        timeline = Timeline(carried["moment"], lines.is_dated, lines.unit)
        self.first_date = timeline.label(timeline.moments.min())
        self.last_date = timeline.label(timeline.moments.max())
        has_times = lines.is_dated and (timeline.moments // DAY * DAY != timeline.moments).any()
        self._has_clock = has_times and has_clock(timeline.moments)
        # Days are counted faster than seconds are sorted.
        times = timeline.moments if has_times else carried["slot"]
        carried["slot"] = slots = group(carried["series"], carried["member"], times)
        kind = self._options.rows or (
            "lines" if self._has_clock else infer_kind(table, slots, carried["sold"])
        )
        # With a kind given, rows for one time may be several shops' in turn.
        if not (lines.is_dated or (self._options.rows and repeats(slots).any())):
            shelves = group(carried["series"], carried["member"])
            refuse_restarts(lines.source, lines.date, timeline, shelves)
        if kind == "periods":
            table.leave_out("repeated_rows", "repeating another", copies(table, slots))
        elif has_times and self._options.period != "hour":
            cut = in_cut_days(timeline.moments)
            table.leave_out("part_period", "of a day that is cut short", cut)
        return kind

    def _in_order(self) -> Rows:
        """With moments for `t`. The table's columns are then let go."""
        lines, source, carried = self._lines, self._lines.source, self._table.carried
        # Where the newest row stands first, so does a day's last line.
        if carried["moment"][0] > carried["moment"][-1]:
            order = len(self._table) - 1 - carried.pop("slot")[::-1].argsort(kind="stable")
        else:
            order = carried.pop("slot").argsort(kind="stable")
        if not self._options.stock:
            shelves = group(carried["series"], carried["member"])
            lines.columns["stock"] = choose_stock(source, shelves, carried["sold"], order)
            del shelves
        stock = lines.columns["stock"]
        features = [source.numbers(name, flags=True)[order] for name in lines.features]
        rows = Rows(
            series=carried.pop("series")[order],
            member=carried.pop("member")[order],
            t=carried.pop("moment")[order],
            price=carried.pop("price")[order],
            sold=carried.pop("sold")[order],
            stock=source.numbers(stock)[order] if stock else np.full(len(order), np.nan),
            features=np.array(features).reshape(len(features), len(order)).T,
        )
        self._table.columns.clear()
        return rows

    def _with_closing_stock(self, rows: Rows) -> Rows:
        """One row for each shelf and moment."""
        lines, name = self._lines, self._lines.columns["stock"]
        if name and lines.naming.members and is_shared(rows):
            detail = f"The members of a series all show the same {name!r}, so it was counted once."
            self._table.warn("stock_shared", detail)
            rows = rows._replace(member=0 * rows.member).take(np.lexsort((rows.t, rows.series)))
            self.member_names = [""]
        if not name:
            return _one_row_each(rows)
        if not falls(rows, shelves := _shelves(rows)):  # Each line may have its day's stock.
            shelves = _shelves(rows := _one_row_each(rows))
        closing = closing_stock(self._table, name, self._options, rows, shelves)
        if closing is None:
            lines.source.used.discard(name)
            lines.columns["stock"] = None
            closing = np.full(len(rows.t), np.nan)
        return _one_row_each(rows._replace(stock=closing))

    def _in_whole_periods(self, rows: Rows) -> Rows:
        moments = rows.t
        unit = self._options.period or self.unit or self._lone_week(moments)
        self.unit = unit = unit or infer_period(moments, _shelves(rows), lines=self.kind == "lines")
        rows = rows._replace(t=whole_periods(moments, unit))
        self.origin = int(rows.t.min())
        is_long = unit in ("week", "month")
        is_own = is_long and not self._has_clock and is_one_row_a_period(moments, unit)
        if not is_own:
            cut = self._in_part_periods(rows, moments, unit)
            rows = self._without(rows, cut, f"covering only part of a {unit}")
            moments = moments[~cut]
            # With more periods, those that are short show against the others.
            if is_long and np.ptp(rows.t) < 2 and in_cut_periods(moments, rows.t, unit).any():
                detail = f"The rows lack some days of a {unit}, and were taken as all of it."
                self._table.warn("period_incomplete", f"{detail} Export whole {unit}s.")
        is_last_day = words.ENDING.within(self._lines.date)
        end = end_of(int(moments.max()), unit, is_own=is_own, is_last_day=is_last_day)
        self.ends_at = end.isoformat()
        return rows

    def _lone_week(self, moments: Indices) -> TimeUnit | None:
        """A range's first export has nothing to show how long its period is."""
        if not self._lines.is_a_range or self.kind == "lines" or np.ptp(moments):
            return None
        detail = "The rows have one date, and were taken to cover the week from it."
        self._table.warn(
            "period_assumed", f"{detail} If not, the prices are wrong: give the period."
        )
        return "week"

    def _in_part_periods(self, rows: Rows, moments: Indices, unit: TimeUnit) -> Mask:
        is_long = unit in ("week", "month")
        # Days with no sales may have no row, and then only the file's own ends can be cut.
        if is_long and omits_zeros(rows._replace(t=moments // DAY), _shelves(rows)):
            self.kind = self._options.rows or "lines"
        if self.kind == "lines" and is_long:
            return in_cut_periods(moments, rows.t, unit)
        if self.kind == "lines" or _last_of_each(rows).all():
            return np.zeros(len(moments), bool)
        return in_part_periods(rows, moments, months=unit == "month")

    def _with_gaps_settled(self, rows: Rows) -> Rows:
        is_sparse = self.kind == "lines"
        is_sparse = is_sparse or (not self._options.rows and omits_zeros(rows, _shelves(rows)))
        if self._lines.naming.members and not is_sparse:
            lacking = lacking_members(rows, _shelves(rows))
            rows = self._without(rows, lacking, "of periods in which many members have no row")
        gaps = Gaps(self._table, rows, self._lines.series_names, self.unit)
        return gaps.settled(missing_is_zero=is_sparse)

    def _without(self, rows: Rows, partial: Mask, why: str) -> Rows:
        if partial.all():
            raise InputError(f"no row is left without those {why}")
        if count := int(partial.sum()):
            self._table.warn("part_period", f"Left out {count:,} row{'s' * (count > 1)} {why}.")
            self._table.rows_left_out += count
        return rows.take(~partial) if count else rows


def _shelves(rows: Rows) -> Indices:
    return group(rows.series, rows.member)


def _last_of_each(rows: Rows) -> Mask:
    """Of each shelf and `t`."""
    return ends(rows.series) | ends(rows.member) | ends(rows.t)


def _one_row_each(rows: Rows) -> Rows:
    """For each shelf and `t`, with the stock of its last row."""
    is_last = _last_of_each(rows)
    if is_last.all():
        return rows
    return summed(rows, np.append(0, is_last[:-1].cumsum()))._replace(stock=rows.stock[is_last])
