"""How long a file's periods are, and which one each row falls in."""

import datetime
from calendar import monthrange

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices, Mask
from sellthrough.history import TimeUnit
from sellthrough_service.files.times.dates import DAY, HOUR

_A_MONDAY = 4
# A holiday may move a weekly row by this many days.
_LEEWAY = 2
_HOURS = {"hour": 1, "day": 24, "week": 168}


def infer_period(moments: Indices, shelves: Indices, *, lines: bool) -> TimeUnit:
    """The rows are in order of shelf and time."""
    days, within = moments // DAY, shelves[1:] == shelves[:-1]
    is_same_day = within & (days[1:] == days[:-1])
    if not lines and (is_same_day & (moments[1:] > moments[:-1])).any():
        return "hour"
    if _weekday_of_weeks(days) is not None:
        return "week"
    is_new_day = within & (days[1:] > days[:-1])
    if not (gaps := np.diff(days)[is_new_day]).size:
        return "day"
    usual = float(np.quantile(gaps, 0.25, method="lower"))
    if usual == 7 and not (gaps % 7).any():
        return "week"
    if 28 <= usual <= 31 and np.diff(_months(moments))[is_new_day].all() and (gaps != 28).any():
        return "month"
    if usual == 1 or lines or np.diff(_distinct(days)).min() == 1:
        return "day"
    detail = f"rows are often {usual:g} days apart: say whether each covers a day, week or month"
    raise InputError(detail, "period")


def whole_periods(moments: Indices, period: TimeUnit) -> Indices:
    """Counted from 1970. Weeks start on Monday, unless the file has its own weeks."""
    if period == "hour" and not (moments % DAY).any():
        raise InputError("the dates have no time of day, so a period cannot be an hour", "period")
    days = moments // DAY
    if period == "week":
        weekday = _weekday_of_weeks(days)
        if weekday is None and len(seen := _distinct(days)) > 1 and np.diff(seen).min() > 3:
            weekday = int(seen[0])
        return (days - (_A_MONDAY if weekday is None else weekday - 3)) // 7
    if period == "month":
        if len(seen := _distinct(days)) > 4 and (np.diff(seen) == 7).mean() > 0.8:
            raise InputError("the rows are weeks, which do not add up to whole months", "period")
        return _months(moments)
    return moments // HOUR if period == "hour" else days


def is_one_row_a_period(moments: Indices, period: TimeUnit) -> bool:
    """Whether the file's dates are as far apart as these periods."""
    days = moments // DAY
    if period == "week":
        return _weekday_of_weeks(days) is not None or bool(
            np.diff(_distinct(days)).min(initial=7) > 3
        )
    return period != "month" or bool(np.diff(_distinct(days)).min(initial=28) > 20)


def in_cut_periods(moments: Indices, t: Indices, period: TimeUnit) -> Mask:
    """The rows of a first or last week or month that lacks more than one closed day."""
    first, last = moments.min(), moments.max()
    edges = np.array([first - 2 * DAY, first, last, last + 2 * DAY])
    around = _months(edges) if period == "month" else (edges // DAY - _A_MONDAY) // 7
    return np.asarray(
        ((t == t.min()) & (around[0] == around[1])) | ((t == t.max()) & (around[2] == around[3]))
    )


def end_of(last: int, period: TimeUnit, *, is_own: bool, is_last_day: bool) -> datetime.datetime:
    """When the period of the last moment ends. With `is_own`, the rows are such periods."""
    day = last // DAY
    if period == "hour":
        end = (last // HOUR + 1) * HOUR
    elif period == "month":
        end = int(
            (_months(np.array([last])) + 1)
            .astype("datetime64[M]")
            .astype("datetime64[s]")
            .astype(np.int64)[0]
        )
    elif period == "day" or (is_own and is_last_day):
        end = (day + 1) * DAY
    else:
        end = (day + 7 - (0 if is_own else (day - _A_MONDAY) % 7)) * DAY
    return datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=end)


def _weekday_of_weeks(days: Indices) -> int | None:
    """The day of the week that nearly all rows are dated on, if they come week by week."""
    counts = np.bincount(days - (first := days.min()))
    seen = np.flatnonzero(counts) + first
    rows = np.bincount(seen % 7, counts[counts > 0], 7)
    weekday = int(rows.argmax())
    strays = (seen - weekday + 3) % 7 - 3
    weeks = np.unique(seen - strays)
    is_weekly = len(weeks) > 2 and np.quantile(np.diff(weeks), 0.25, method="lower") == 7
    is_punctual = rows[weekday] >= 0.8 * len(days) and np.abs(strays).max() <= _LEEWAY
    return weekday if is_weekly and is_punctual else None


def _distinct(days: Indices) -> Indices:
    distinct: Indices = np.flatnonzero(np.bincount(days - days.min())) + days.min()
    return distinct


def _months(moments: Indices) -> Indices:
    return moments.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)


def periods_between(start: datetime.datetime, end: datetime.datetime, period: TimeUnit) -> float:
    """By the clock face."""
    if period != "month":
        return (end - start) / datetime.timedelta(hours=_HOURS[period])
    first, last = (
        12 * time.year + time.month + (time.day - 1) / monthrange(time.year, time.month)[1]
        for time in (start, end)
    )
    return last - first


def periods_later(start: datetime.datetime, count: int, period: TimeUnit) -> datetime.datetime:
    try:
        if period != "month":
            return start + datetime.timedelta(hours=count * _HOURS[period])
        year, month = divmod(12 * start.year + start.month - 1 + count, 12)
        return start.replace(year, month + 1, min(start.day, 28))
    except (OverflowError, ValueError):
        raise InputError(f"{count:,} {period}s from {start:%Y-%m-%d} is no date", "t") from None
