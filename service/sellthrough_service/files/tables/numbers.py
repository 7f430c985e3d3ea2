"""Numbers as people write them: $6.25, 5.052,59, 1 200, (3), 15%."""

import datetime
import decimal
import math
import re
import unicodedata
from typing import NamedTuple

Cell = str | float
"""A workbook's number needs no reading. Everything else is text."""

MISSING = frozenset(["", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"])
_YES = "true yes y t x ja j oui si sí sì sim wahr vrai tak да kyllä evet"
_NO = "false no n f nein nee non não falsch faux nej nei nie нет ei hayır"
FLAGS = dict.fromkeys(_YES.split(), 1.0) | dict.fromkeys(_NO.split(), 0.0)
CURRENCY = (
    r"[A-Z]{0,2}[$¢-¥\u20a0-\u20c0฿]|(?i:kr|zł|kč|ft|fr|lei|rs|руб)\.?|R|円|元"
    r"|AED|ARS|AUD|BHD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EUR|GBP|HKD|HUF|IDR|ILS|INR|JPY|KRW|KWD"
    r"|MXN|MYR|NOK|NZD|PHP|PLN|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR"
)
_DRESSED = re.compile(
    rf"(?P<lead>[-+(]?) *(?P<before>{CURRENCY})? *(?P<sign>[-+(]?) *"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?(?:[eE][-+]?\d+)?)(?:(?<=[.,])-)?"
    rf" *(?P<percent>%?)(?P<after>{CURRENCY})?(?P<trail>[-)]?)"
)
_PLAIN = re.compile(r"-?(\d{1,20}\.(\d{1,2}|\d{4,20})|(\d{1,20}))")
_UNGROUPED = str.maketrans("", "", ".,' ")
_LOOKALIKES = str.maketrans("−–’", "--'")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    # Groups of two are India's: 1,23,456.
    whole = rf"\d*|[1-9]\d{{0,2}}(?:(?:[{group}' ]\d{{3}})+|(?:[{group}]\d\d)+[{group}]\d{{3}})"
    return re.compile(rf"({whole})(?:[{mark}](\d*))?([eE][-+]?\d+)?")


_WITH_POINT, _WITH_COMMA = _grammar(".", ","), _grammar(",", ".")


class Reading(NamedTuple):
    """A cell's value under each decimal mark: NaN for a blank, and infinite if it has none."""

    point: float
    comma: float
    currency: str = ""


_BLANK, _UNREADABLE = Reading(math.nan, math.nan), Reading(math.inf, math.inf)


def read_number(cell: Cell) -> Reading:
    if not isinstance(cell, str):
        return Reading(cell, cell)
    if plain := _PLAIN.fullmatch(cell):
        return Reading(float(cell), float(cell) if plain[3] else math.inf)
    text = unicodedata.normalize("NFKC", cell).translate(_LOOKALIKES).strip().removeprefix("'")
    if text.casefold() in MISSING:
        return _BLANK
    if len(text) > 60 or not (parts := _DRESSED.fullmatch(text)):
        return _UNREADABLE
    sign = parts["lead"] + parts["sign"] + parts["trail"]
    if sign not in ("", "+", "-", "()"):
        return _UNREADABLE
    divisor = (-1 if sign in ("-", "()") else 1) * (100 if parts["percent"] else 1)
    point, comma = (_value(parts["digits"], each) / divisor for each in (_WITH_POINT, _WITH_COMMA))
    return Reading(point, comma, parts["before"] or parts["after"] or "")


def _value(digits: str, grammar: re.Pattern[str]) -> float:
    if not (parts := grammar.fullmatch(digits)):
        return math.inf
    whole = parts[1].translate(_UNGROUPED)
    return float(f"0{whole}.{parts[2] or 0}{parts[3] or ''}")


def as_cell(value: object) -> Cell:
    """From what a workbook or a Parquet file holds."""
    if isinstance(value, datetime.datetime):
        # A spreadsheet's times are fractions of a day, which may fall a hair short.
        nudge = datetime.timedelta(seconds=0.5 * (value.year < datetime.MAXYEAR))
        return (value + nudge).isoformat(" ", "seconds")
    if isinstance(value, int) and abs(value) > 2**53:
        return str(value)  # A long code would lose digits.
    if isinstance(value, int | float | decimal.Decimal):
        return "" if math.isnan(value) else float(value)
    return "" if value is None else str(value).strip()
