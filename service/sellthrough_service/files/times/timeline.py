"""Which column says when each row happened, and what it says."""

import datetime
import re
from typing import NamedTuple, cast
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import TimeUnit
from sellthrough.history.groups import firsts, group
from sellthrough_service.files.options import DatedOptions
from sellthrough_service.files.source import Source
from sellthrough_service.files.tables.column import Column, Readings, as_text
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.times.dates import CLOCK, DAY, HOUR, is_date, read_moments
from sellthrough_service.files.times.weeks import first_days, start_of_year, week_of, year_named
from sellthrough_service.files.words import headings as words
from sellthrough_service.files.words import whole_headings as whole
from sellthrough_service.files.words.spelling import fold, gist

_SPREADSHEET_1970 = 25_569
_NIGHT = 0.05


class Timeline(NamedTuple):
    moments: Indices
    """Seconds since 1970 if `dated`, and else the file's own numbers for its periods."""
    dated: bool
    unit: TimeUnit | None = None
    """What the file's own numbers count."""

    def label(self, moment: int) -> str:
        if not self.dated:
            return str(moment)
        return str(np.datetime64(int(moment), "s")).removesuffix("T00:00:00")


def choose_dates(source: Source) -> str | None:
    """Of several columns, that of the sale itself, and the finest of those."""
    candidates = source.having("date", "clock")
    candidates = [name for name in candidates if _could_be_times(source, name)]
    if not candidates:
        candidates = [
            name for name in source.having(None, "other") if _has_dates(source.column(name))
        ]

    def merit(name: str) -> tuple[bool | int, ...]:
        column, meaning = source.column(name), source.meanings[name]
        units = [gist(name) in names for names in whole.PERIODS.values()]  # hour, day, week, month
        return (
            not words.NOT_OF_A_SALE.within(name),
            _has_dates(column) and column.size > 1,
            meaning.is_sure or words.OF_A_SALE.within(name),
            [1, 4, 3, 2][units.index(True)] if any(units) else 5 if meaning.role == "date" else 2,
        )

    ranked = sorted(candidates, key=merit, reverse=True)
    rivals = [name for name in ranked[1:] if merit(name) == merit(ranked[0])]
    if rivals and not all(_go_together(source, ranked[0], name) for name in rivals):
        source.table.ask(
            f"could be {' or '.join(map(repr, [ranked[0], *rivals]))}: name one", "date"
        )
    return source.use(ranked[0]) if ranked else None


def read_timeline(
    source: Source, heading: str, options: DatedOptions, period: TimeUnit | None
) -> Timeline:
    table, column = source.table, source.column(heading)
    units = [unit for unit, known in whole.PERIODS.items() if gist(heading) in known]
    unit = cast(TimeUnit, units[0]) if units else "week" if words.WEEK.within(heading) else None
    if all(week_of(as_text(cell), is_a_week=unit == "week") for cell in column.sample):
        labels = [week_of(text, is_a_week=unit == "week") or (0, 0) for text in column.texts]
        years, weeks = np.array(labels)[column.codes].T
        return _numbered(source, column, 100 * years + weeks, "week", options, period)
    point = Readings.of(column.sample).point
    if np.isfinite(point).all() and np.median(point) < 1e6:
        values = table.numbers(heading)
        is_a_date = gist(heading) in whole.DATE or (
            not unit and source.meanings[heading].role == "date"
        )
        if is_a_date and ((values > 20_000) & (values < 80_000)).all():
            return Timeline(
                np.rint((values - _SPREADSHEET_1970) * DAY).astype(np.int64), dated=True
            )
        if (broken := values != np.rint(values)).any():
            raise column.fault(
                column.codes[broken.argmax()], "is neither a date nor a whole number"
            )
        return _numbered(source, column, values.astype(np.int64), unit, options, period)
    if _is_unix_time(point).mean() > 0.9 or _is_unix_time(point / 1000).mean() > 0.9:
        seconds = table.numbers(heading) / (1 if _is_unix_time(point).any() else 1000)
        if (stray := ~_is_unix_time(seconds)).any():
            raise column.fault(column.codes[stray.argmax()], "is no Unix time, as the others are")
        return _local(table, seconds.astype(np.int64), np.zeros(len(table)), options)
    column = _with_clock(source, column)
    moments, offsets = read_moments(column, options.date_order, table)
    if {"utc", "gmt"} & set(fold(heading).split()):
        offsets = np.nan_to_num(offsets)
    if np.isnan(offsets).all() and not options.timezone:
        return Timeline(moments, dated=True)
    return _local(table, moments, offsets[column.codes], options)


def _could_be_times(source: Source, name: str) -> bool:
    column = source.column(name)
    texts = [as_text(cell) for cell in column.sample]
    if not column.is_numeric:
        is_all_there_is = source.meanings[name].is_sure and len(source.having("date", "clock")) == 1
        times = sum(bool(is_date(text) or week_of(text, is_a_week=True)) for text in texts)
        return is_all_there_is or times > len(texts) / 2
    is_flag = set(texts) <= {"0", "1"} and len(source.table) > 2 * len(texts)
    return source.meanings[name].is_sure or not is_flag


def _has_dates(column: Column) -> bool:
    texts = [as_text(cell) for cell in column.sample[:30]]
    dates = sum(len(t) > 5 and t[:1] != "-" and not _is_amount(t) and is_date(t) for t in texts)
    return dates > 0.8 * len(texts)


def _is_amount(text: str) -> bool:
    return bool(re.fullmatch(r"[\d ]+([.,]\d*)?", text)) and not re.fullmatch(r"(19|20)\d{6}", text)


def _go_together(source: Source, one: str, other: str) -> bool:
    """As a week's first and last day do, or an order's opening and its lines."""
    scratch = Table([], source.table.row_numbers)
    rows = np.flatnonzero(~source.column(one).blank & ~source.column(other).blank)[:500]
    try:
        columns = (source.column(name).take(rows, rows) for name in (one, other))
        first, second = (read_moments(column, None, scratch).seconds // DAY for column in columns)
    except (InputError, IndexError, ValueError):
        return False
    return bool(np.unique(first - second, return_counts=True)[1].max() >= 0.9 * len(rows))


def _with_clock(source: Source, column: Column) -> Column:
    """With the time of day from a column of its own, if there is one."""
    if any(CLOCK.search(as_text(cell)[:80]) for cell in column.sample):
        return column
    for name in source.having("clock") + source.textual(None, "date", "sales"):
        clock = source.column(name)
        if source.meanings[name].role != "clock" and not CLOCK.match(as_text(clock.sample[0])[:80]):
            continue
        times = [f"{text}:00" if text.isdecimal() else text for text in clock.texts]
        first = as_text(clock.sample[0])
        if (":" in first or gist(name) not in whole.TIME) and CLOCK.match(
            times[clock.texts.index(first)]
        ):
            source.use(name)
            both = group(column.codes, clock.codes)
            rows = firsts(both)
            pairs = zip(column.codes[rows].tolist(), clock.codes[rows].tolist(), strict=True)
            cells = [f"{column.texts[day]} {times[time]}" for day, time in pairs]
            return Column(column.name, cells, both, column.rows)
    return column


def _local(table: Table, moments: Indices, offsets: Array, options: DatedOptions) -> Timeline:
    """On the shop's clock. A time with no offset is on it already."""
    marked = ~np.isnan(offsets)
    if not options.timezone:
        hours = moments[offsets == 0] % DAY // HOUR
        if len(hours) and (hours < 5).mean() > _NIGHT and (hours > 19).mean() > _NIGHT:
            detail = "The times are in UTC, and the shop's day seems to run past midnight there"
            table.warn("times_in_utc", f"{detail}, so sales fall on the wrong day. Give timezone.")
        return Timeline(moments, dated=True)
    zone = zone_named(options.timezone)
    utc = moments[marked] - offsets[marked].astype(np.int64)
    # Clocks change on the quarter of an hour.
    quarters, which = np.unique(utc // 900, return_inverse=True)
    shifts = [
        datetime.datetime.fromtimestamp(900 * one, zone).utcoffset() for one in quarters.tolist()
    ]
    moments[marked] = (
        utc
        + np.array([(shift or datetime.timedelta()).total_seconds() for shift in shifts], np.int64)[
            which
        ]
    )
    return Timeline(moments, dated=True)


def zone_named(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError("name an IANA time zone, such as Europe/Oslo", "timezone") from None


def _is_unix_time(values: Array) -> Mask:
    return (values >= 1e9) & (values < 4e9)


def _numbered(
    source: Source,
    column: Column,
    numbers: Indices,
    unit: TimeUnit | None,
    options: DatedOptions,
    period: TimeUnit | None,
) -> Timeline:
    if unit and period not in (None, unit):
        raise InputError(
            f"column {column.name!r} counts {unit}s, with no dates to sum by", "period"
        )
    unit = unit or period or ("week" if options.year_starts else None)
    about = f"{column.name} {as_text(column.sample[0])}"
    if unit in ("week", "month") and numbers.max() <= 53:
        if named := source.having("year"):
            about += f" {named[0]}"
            numbers = numbers + 100 * _years(source.table, source.use(named[0]))
        elif options.year_starts and unit == "week":
            numbers = numbers + 100 * (
                year_named(start_of_year(options.year_starts)) + _in_next_year(numbers)
            )
    if (
        numbers.max() > 190_000
        and (numbers.min() > 190_000 or unit == "week")
        and numbers.max() < 220_000
    ):
        years, parts = np.divmod(numbers, 100)
        unit = unit or ("week" if parts.max() > 12 else None)
        if unit not in ("week", "month"):
            raise column.fault(
                column.codes[0], "may be a year's week or its month: say which", "period"
            )
        if (odd := (years <= 1900) | (parts < 1) | (parts > (53 if unit == "week" else 12))).any():
            raise column.fault(column.codes[odd.argmax()], f"is not a year and a {unit}")
        if unit == "month":
            days = (12 * (years - 1970) + parts - 1).astype("datetime64[M]").astype("datetime64[D]")
            return Timeline(days.astype(np.int64) * DAY, dated=True, unit=unit)
        is_fiscal = words.FISCAL.within(re.sub(r"\d", " ", about))
        days = first_days(
            years, parts, options.year_starts, is_fiscal=is_fiscal, table=source.table
        )
        return Timeline(days * DAY, dated=True, unit=unit)
    if gist(column.name) in whole.DATE and numbers.min() > 9_999:
        raise column.fault(column.codes[0], "is not a date: write it as 2024-01-31")
    above = whole.PERIODS.get({"hour": "day", "day": "month"}.get(unit or "", ""), ())
    if numbers.max() <= 31 and any(gist(name) in above for name in source.having("date")):
        raise column.fault(
            column.codes[0], "is only part of a date: add a column such as 2024-01-31", "date"
        )
    return Timeline(numbers, dated=False, unit=unit)


def _in_next_year(weeks: Indices) -> Mask:
    """The weeks below a long gap, where the others run to the year's end."""
    seen = np.unique(weeks)
    gaps = np.diff(seen, append=seen[0] + 52)
    return np.less_equal(weeks, seen[gaps.argmax()] if gaps.max() > max(gaps[-1], 4) else 0)


def _years(table: Table, heading: str) -> Indices:
    years = table.numbers(heading)
    years = np.where((years >= 10) & (years < 70), years + 2000, years)
    if (odd := ~((years > 1900) & (years < 2200) & (years == np.rint(years)))).any():
        column = table.column(heading)
        raise column.fault(column.codes[odd.argmax()], "is not a year: write it as 2024")
    return years.astype(np.int64)
