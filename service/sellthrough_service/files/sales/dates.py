"""Dates as people write them, read by the clock on the shop's wall."""

import datetime
import re
from functools import lru_cache

import numpy as np

from sellthrough.fields import Indices
from sellthrough_service.files.names import fold
from sellthrough_service.files.options import DateOrder
from sellthrough_service.files.tables.column import Column, as_text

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
    r"(?:^|[T\s,]+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:Z|UTC|GMT)?(?:[-+]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_WEEK = re.compile(r"(\d{4})[-/ ]?W(\d\d?)(?:-?(\d))?", re.IGNORECASE)


def read_moments(column: Column, asked: DateOrder | None) -> Indices:
    """Each row's seconds since 1970."""
    # Till lines have a great many times, on few days.
    seen: dict[str, int] = {}
    day_of, clock = np.empty((2, len(column.cells)), np.int64)
    for i, cell in enumerate(column.cells):
        day, clock[i] = _split(as_text(cell))
        day_of[i] = seen.setdefault(day, len(seen))
    orders = (asked,) if asked else _ORDERS
    readings = {order: np.array([_day(day, order) for day in seen])[day_of] for order in orders}
    unreadable = np.all([days == _NONE for days in readings.values()], axis=0) | (clock < 0)
    if asked:
        column.refuse(unreadable, f"is not a date in the order {asked}", "date_order")
    column.refuse(unreadable, "is not a date: write it as 2024-01-31")
    moments: Indices = _settle(column, readings) * DAY + clock
    return moments[column.codes]


def is_date(text: str) -> bool:
    return any(_day(_split(text)[0], order) != _NONE for order in _ORDERS)


def _settle(column: Column, readings: dict[DateOrder, Indices]) -> Indices:
    whole = {order: days for order, days in readings.items() if (days != _NONE).all()}
    if not whole:
        closest = min(readings.values(), key=lambda days: int((days == _NONE).sum()))
        why = "has day, month and year in another order than other rows: write all as 2024-01-31"
        raise column.fault(int((closest == _NONE).argmax()), why)
    # Year first, 15/09/23 and 16/09/23 would be a year apart. Few write so, and none means that.
    if "ymd" in whole and np.ptp(whole["ymd"]) > min(map(np.ptp, whole.values())):
        del whole["ymd"]
    first, *others = whole.values()
    for days in others:
        why = f"reads in more than one way: give the order, {' or '.join(whole)}"
        column.refuse(days != first, why, "date_order")
    return first


def _split(text: str) -> tuple[str, int]:
    """The date, and the seconds since midnight: -1 where no clock shows such a time."""
    if len(text) > 80 or not (clock := CLOCK.search(text)):
        return text, 0
    hour, minute, second = int(clock[1]), int(clock[2]), int(clock[3] or 0)
    if clock[4] and hour <= 12:
        hour = hour % 12 + 12 * (clock[4] in "pP")
    real = hour < 24 and minute < 60 and second < 60
    return text[: clock.start()], hour * HOUR + minute * 60 + second if real else -1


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
