"""Dates as people write them, read by the clock on the shop's wall."""

import datetime
import math
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices
from sellthrough_service.files.options import DateOrder
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.words.spelling import fold

HOUR, DAY = 3_600, 86_400
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_NONE = np.iinfo(np.int64).min
_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
_MONTHS = [
    "january januar janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei maj",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus augusti",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre",
]
CLOCK = re.compile(
    r"(?:^|[T\s,]+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?\s?m\b\.?)?"
    r"\s*(?P<zone>[A-Z]{1,5})?\s*(?P<offset>[-+]\d\d?(?::?\d\d)?)?"
    r"\s*(?:[\[(][\w/ +-]{1,40}[\])]|\w+/\w+)?$",
    re.IGNORECASE,
)
_WEEK = re.compile(r"(\d{4})[-/ ]?W(\d\d?)(?:-?(\d))?", re.IGNORECASE)


class Moments(NamedTuple):
    seconds: Indices
    """For each row: since 1970, by the clock face."""
    offsets: Array
    """For each different cell: the seconds that its clock is ahead of UTC, or NaN."""


def read_moments(column: Column, asked: DateOrder | None, table: Table) -> Moments:
    """`table` is told of a question."""
    # Till lines have a great many times, on few days.
    seen: dict[str, int] = {}
    day_of, clock = np.zeros((2, len(column.cells)), np.int64)
    offsets = np.full(len(column.cells), np.nan)
    present = np.flatnonzero(column.present)
    for i in present.tolist():
        day, clock[i], offsets[i] = _split(column.texts[i])
        day_of[i] = seen.setdefault(day, len(seen))
    orders = (asked,) if asked else _ORDERS
    readings = {order: np.array([_day(day, order) for day in seen])[day_of] for order in orders}
    unreadable = np.all([days == _NONE for days in readings.values()], axis=0) | (clock < 0)
    if asked:
        column.refuse(unreadable, f"is not a date in the order {asked}", "date_order")
    column.refuse(unreadable, "is not a date: write it as 2024-01-31")
    return Moments((_settle(column, readings, table) * DAY + clock)[column.codes], offsets)


def is_date(text: str) -> bool:
    return len(text) <= 80 and any(_day(_split(text)[0], order) != _NONE for order in _ORDERS)


def _settle(column: Column, readings: dict[DateOrder, Indices], table: Table) -> Indices:
    whole = {order: days for order, days in readings.items() if (days != _NONE).all()}
    if not whole:
        closest = min(readings.values(), key=lambda days: int((days == _NONE).sum()))
        why = "has day, month and year in another order than other rows: write all as 2024-01-31"
        raise column.fault(int((closest == _NONE).argmax()), why)
    # Year first, 15/09/23 and 16/09/23 would be a year apart. Few write so, and none means that.
    if "ymd" in whole and np.ptp(whole["ymd"]) > min(map(np.ptp, whole.values())):
        del whole["ymd"]
    if len(whole) == 1:
        (table.date_order,) = whole
    first, *others = sorted(whole.values(), key=np.ptp)
    for days in others:
        try:
            why = f"reads in more than one way: give the order, {' or '.join(whole)}"
            column.refuse(days != first, why, "date_order")
        except InputError as error:
            table.ask(error.detail, "date_order")
            break
    return first


def _split(text: str) -> tuple[str, int, float]:
    """The date, the seconds since midnight (-1 where no clock shows that), and the offset."""
    if len(text) > 80 or not (clock := CLOCK.search(text)):
        return text, 0, math.nan
    hour, minute, second = int(clock[1]), int(clock[2]), int(clock[3] or 0)
    if clock[4] and hour <= 12:
        hour = hour % 12 + 12 * (clock[4] in "pP")
    real = hour < 24 and minute < 60 and second < 60
    return text[: clock.start()], hour * HOUR + minute * 60 + second if real else -1, _offset(clock)


def _offset(clock: re.Match[str]) -> float:
    """A name such as PDT is taken for the shop's own zone, and has none."""
    if not (offset := clock["offset"]):
        return 0 if (clock["zone"] or "").upper() in ("Z", "UTC", "GMT") else math.nan
    digits = offset[1:].replace(":", "")
    hours, minutes = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
    return (hours * HOUR + minutes * 60) * (-1 if offset[0] == "-" else 1)


def _day(text: str, order: DateOrder) -> int:
    try:
        if week := _WEEK.fullmatch(text):
            date = datetime.date.fromisocalendar(int(week[1]), int(week[2]), int(week[3] or 1))
        else:
            year, month, day = _fields(text, order)
            century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
            date = datetime.date(int(year) + century, int(month), int(day))
    except (ValueError, OverflowError):
        return _NONE
    return date.toordinal() - _EPOCH if 1900 < date.year < 2200 else _NONE


def _fields(text: str, order: DateOrder) -> tuple[str, str, str]:
    """Year, month and day. A ValueError if the text has no such parts."""
    numbers = re.findall(r"\d+", text)
    words = re.findall(r"[a-z]+", fold(text))
    months = [month for word in words if (month := _month(word))]
    if months and len(numbers) < 3:  # The last, since a Spanish Tuesday is "mar" too.
        if len(numbers) == 1 and len(numbers[0]) == 4:
            return numbers[0], months[-1], "1"
        day, year = numbers
        if len(day) == 4 or (order == "ymd" and len(year) == 2):
            day, year = year, day
        return year, months[-1], day
    if text.isdecimal() and len(text) == 8:
        year_first = order == "ymd" or (text[:2] in ("19", "20") and text[4:6] <= "12")
        numbers = [text[:4], text[4:6], text[6:]] if year_first else [text[:2], text[2:4], text[4:]]
    if len(numbers) == 2 and not words and not re.search(r"[.,]\d\d?$", text):
        month, year = sorted(numbers, key=len)
        numbers = [year, month, "1"] if len(year) == 4 else []
    first, second, third = numbers
    if len(first) == 4 or order == "ymd":
        return first, second, third
    return (third, second, first) if order == "dmy" else (third, first, second)


@lru_cache(1024)
def _month(word: str) -> str | None:
    found = [str(i) for i, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return found[0] if len(word) > 2 and len(found) == 1 else None
