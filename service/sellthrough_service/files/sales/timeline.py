"""When each row happened, and which whole period that falls in."""

from typing import NamedTuple, cast

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import TimeUnit
from sellthrough_service.files import names
from sellthrough_service.files.options import SalesOptions
from sellthrough_service.files.sales.dates import CLOCK, DAY, HOUR, read_moments
from sellthrough_service.files.sales.roles import headed
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.table import Table

_SPREADSHEET_1970 = 25_569
_A_MONDAY = 4


class Timeline(NamedTuple):
    moments: Indices
    """Seconds since 1970 if `dated`, and else the file's own numbers for its periods."""
    dated: bool
    unit: TimeUnit | None = None
    """What the file's own numbers count."""
    helped_by: str | None = None
    """A second column that was needed: the year, or the time of day."""

    def label(self, moment: int) -> str:
        if not self.dated:
            return str(moment)
        return str(np.datetime64(int(moment), "s")).removesuffix("T00:00:00")


def read_timeline(table: Table, heading: str, options: SalesOptions) -> Timeline:
    column = table.column(heading)
    units = [unit for unit, known in names.PERIODS.items() if names.gist(heading) in known]
    unit = cast(TimeUnit, units[0]) if units else None
    point, _, _ = column._replace(cells=column.cells[:100]).readings()
    if np.isfinite(point).all() and not (point >= 1e6).all():
        return _numbered(table, column, unit, options)
    if _is_unix_time(point).all():
        seconds = table.numbers(heading)
        if (stray := ~_is_unix_time(seconds)).any():
            raise column.fault(column.codes[stray.argmax()], "is no Unix time, as the others are")
        return Timeline(seconds.astype(np.int64), dated=True)
    for clock in headed(table, names.TIME | names.PERIODS["hour"]):
        if clock != heading and not any(CLOCK.search(str(cell)[:80]) for cell in column.cells):
            times = [f"{t}:00" if t.isdecimal() else t for t in table.text(clock)]
            is_clock = ":" in table.text(clock)[0] or names.gist(clock) not in names.TIME
            if is_clock and CLOCK.match(times[0]):
                both = list(map(" ".join, zip(table.text(heading), times, strict=True)))
                moments = read_moments(Column.of(heading, both, column.rows), options.date_order)
                return Timeline(moments, dated=True, helped_by=clock)
    return Timeline(read_moments(column, options.date_order), dated=True)


def _is_unix_time(values: Array) -> Mask:
    return (values >= 1e9) & (values < 4e9)


def _numbered(
    table: Table, column: Column, unit: TimeUnit | None, options: SalesOptions
) -> Timeline:
    values = table.numbers(column.name)
    if names.gist(column.name) in names.DATE and ((values > 20_000) & (values < 80_000)).all():
        seconds = np.rint((values - _SPREADSHEET_1970) * DAY)
        return Timeline(seconds.astype(np.int64), dated=True)
    if (broken := values != np.rint(values)).any():
        raise column.fault(column.codes[broken.argmax()], "is neither a date nor a whole number")
    numbers, year = values.astype(np.int64), None
    if unit and options.period not in (None, unit):
        raise InputError(
            f"column {column.name!r} counts {unit}s, with no dates to sum by", "period"
        )
    unit = unit or options.period
    if unit in ("week", "month") and numbers.max() <= 53 and (years := headed(table, names.YEAR)):
        year = years[0]
        numbers = numbers + 100 * _years(table, year)
    if numbers.min() > 190_000 and numbers.max() < 220_000:
        if unit not in ("week", "month"):
            raise column.fault(0, "may be a year's week or its month: say which", "period")
        spelt = [f"{n // 100}-{'W' * (unit == 'week')}{n % 100}" for n in numbers.tolist()]
        moments = read_moments(Column.of(column.name, spelt, column.rows), None)
        return Timeline(moments, dated=True, helped_by=year)
    if names.gist(column.name) in names.DATE and numbers.min() > 9_999:
        raise column.fault(0, "is not a date: write it as 2024-01-31")
    above = {"hour": "day", "day": "month"}.get(unit or "")
    if above and numbers.max() <= 31 and headed(table, names.PERIODS[above]):
        raise column.fault(0, "is only part of a date: add a column such as 2024-01-31", "date")
    return Timeline(numbers, dated=False, unit=unit)


def _years(table: Table, heading: str) -> Indices:
    years = table.numbers(heading)
    years = np.where((years >= 10) & (years < 70), years + 2000, years)
    if (odd := ~((years > 1900) & (years < 2200) & (years == np.rint(years)))).any():
        column = table.column(heading)
        raise column.fault(column.codes[odd.argmax()], "is not a year: write it as 2024")
    return years.astype(np.int64)


def infer_period(moments: Indices, series: Indices, *, lines: bool) -> TimeUnit:
    order = np.lexsort((moments, series))
    moments, within = moments[order], np.diff(series[order]) == 0
    gaps = np.diff(moments // DAY)[within]
    if not lines and ((gaps == 0) & (np.diff(moments)[within] > 0)).any():
        return "hour"
    if not (gaps := gaps[gaps > 0]).size:
        return "day"
    usual = float(np.quantile(gaps, 0.25, method="lower"))
    if usual == 7 and not (gaps % 7).any():
        return "week"
    months = np.diff(_months(moments))[within][np.diff(moments // DAY)[within] > 0]
    if 28 <= usual <= 31 and months.all() and (gaps != 28).any():
        return "month"
    if usual == 1 or lines:
        return "day"
    detail = f"rows are often {usual:g} days apart: say whether each covers a day, week or month"
    raise InputError(detail, "period")


def whole_periods(moments: Indices, period: TimeUnit) -> Indices:
    """Counted from the first. Weeks start on Monday, unless the file has its own weeks."""
    if period == "hour" and not (moments % DAY).any():
        raise InputError("the dates have no time of day, so a period cannot be an hour", "period")
    days = np.unique(moments // DAY)
    weekly = len(days) > 1 and np.diff(days).min() > 3
    if period == "month":
        if len(days) > 4 and (np.diff(days) == 7).mean() > 0.8:
            raise InputError("the rows are weeks, which do not add up to whole months", "period")
        t = _months(moments)
    elif period == "week":
        # Half a week's leeway lets a holiday move a weekly row by a day or two.
        t = (moments // DAY - (days[0] - 3 if weekly else _A_MONDAY)) // 7
    else:
        t = moments // (HOUR if period == "hour" else DAY)
    return np.asarray(t - t.min())


def cuts_a_period(moments: Indices, period: TimeUnit | None) -> bool:
    """Whether the first or last week or month lacks more than one closed day."""
    first, last = moments.min(), moments.max()
    if period not in ("week", "month") or np.ptp(moments // DAY % 7) == 0:
        return False
    edges = np.array([first - 2 * DAY, first, last, last + 2 * DAY])
    t = _months(edges) if period == "month" else (edges // DAY - _A_MONDAY) // 7
    return bool(t[0] == t[1] or t[2] == t[3])


def _months(moments: Indices) -> Indices:
    return moments.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
