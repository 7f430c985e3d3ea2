"""From numbered weeks to their first days: by ISO 8601, a retail calendar or a fiscal year."""

import datetime
import re
from collections.abc import Callable

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.words.spelling import fold

_WORD = r"(?:f?w|wk|week|kw|woche|s|sem|semaine|semana|settimana|v|vecka|uke|uge|vko)"
_YEAR = r"(?:fy ?)?(?P<year>\d{4}|\d\d)"
_FORMS = [
    re.compile(rf"{_YEAR} ?{_WORD} ?(?P<week>\d\d?)"),
    re.compile(rf"{_WORD} ?(?P<week>\d\d?)(?: {_YEAR})?"),
]
_BARE_FORMS = [
    re.compile(r"(?P<year>\d{4}) (?P<week>\d\d?)"),
    re.compile(r"(?P<week>\d\d?) (?P<year>\d{4})"),
]
_WEEK = datetime.timedelta(7)
_EPOCH = datetime.date(1970, 1, 1)


def week_of(text: str, *, is_a_week: bool = False) -> tuple[int, int] | None:
    """The year, or 0 if it has none, and the week in a label such as 2024-W11 or KW 11."""
    for form in _FORMS + _BARE_FORMS * is_a_week:
        if parts := form.fullmatch(fold(text)):
            year = int(parts["year"] or 0)
            return year + 2000 * (0 < year < 100), int(parts["week"])
    return None


def first_days(
    years: Indices, weeks: Indices, year_starts: str | None, *, is_fiscal: bool, table: Table
) -> Indices:
    """In days since 1970. Years are from 1901 to 2199, and weeks from 1 to 53."""
    seen = set(zip(*np.divmod(np.unique(100 * years + weeks), 100), strict=True))
    span = range(int(years.min()), int(years.max()) + 1)

    def fits(start: Callable[[int], datetime.date]) -> bool:
        """Whether the file has a week 53 in just the years in which this calendar has one."""
        is_long = {year: start(year + 1) - start(year) > 52 * _WEEK for year in span}
        passed = (y for y in span if (y, 53) in seen or {(y, 52), (y + 1, 1)} <= seen)
        return all(is_long[year] == ((year, 53) in seen) for year in passed)

    calendars: dict[str, Callable[[int], datetime.date]]
    calendars = {"ISO": _iso_start, "retail": _retail_start}
    if year_starts:
        calendars = {"own": _own_start(year_starts)}
    elif is_fiscal:
        calendars = dict(reversed(calendars.items()))
    name = next((name for name, start in calendars.items() if fits(start)), None)
    start = calendars[name or next(iter(calendars))]
    starts = {year: start(year) for year in span}
    if name is None:  # The file's own 53rd weeks say how long its years are.
        for year in span[1:]:
            starts[year] = starts[year - 1] + (52 + ((year - 1, 53) in seen)) * _WEEK
    if not year_starts and (name != "ISO" or is_fiscal):
        first = starts[span[0]]
        detail = f"The weeks are taken as fiscal, with week 1 of {span[0]} from {first}."
        table.warn("fiscal_weeks", f"{detail} If it began on another day, give year_starts.")
    days = np.array([(starts[year] - _EPOCH).days for year in span])
    return np.asarray(days[years - span[0]] + 7 * (weeks - 1))


def start_of_year(year_starts: str) -> datetime.date:
    try:
        start = datetime.date.fromisoformat(year_starts)
    except ValueError:
        start = datetime.date.min
    if not 1900 < start.year < 2200:
        raise InputError("write a date, such as 2024-02-04", "year_starts")
    return start


def year_named(start: datetime.date) -> int:
    """A year is named for the one that it starts in, unless it starts in the last days of that."""
    return (start + _WEEK).year


def _iso_start(year: int) -> datetime.date:
    return datetime.date.fromisocalendar(year, 1, 1)


def _retail_start(year: int) -> datetime.date:
    """The US National Retail Federation's year ends on the Saturday nearest 31 January."""
    return _nearest(datetime.date(year, 2, 1), weekday=6)


def _own_start(year_starts: str) -> Callable[[int], datetime.date]:
    given = start_of_year(year_starts)

    def start(year: int) -> datetime.date:
        days = round(365.2425 * (year - year_named(given)))
        return _nearest(given + datetime.timedelta(days), given.weekday())

    return start


def _nearest(day: datetime.date, weekday: int) -> datetime.date:
    return day + datetime.timedelta((weekday - day.weekday() + 3) % 7 - 3)
