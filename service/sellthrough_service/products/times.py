"""Times as callers write them, and as the set's `t`."""

import math
import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import Annotated, Literal

from pydantic import Field

from sellthrough import InputError

TimeUnit = Literal["hour", "day", "week"]
TimeText = Annotated[str, Field(strict=True, max_length=40)]

_HOURS: dict[TimeUnit, int] = {"hour": 1, "day": 24, "week": 168}
_HOUR = timedelta(hours=1)
_FORM = re.compile(
    r"\d{4}-\d\d-\d\d(?P<clock>[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d(:?\d\d)?)?)?", re.ASCII
)
# A feed's "no date" is often 1970-01-01 or 9999-12-31.
FIRST_YEAR, LAST_YEAR = 1980, 2200


def read_time(
    text: str, zone: tzinfo, field: str, *, date_means: Literal["start", "end"] | None
) -> datetime:
    """In UTC. A time with no offset is read in `zone`."""
    form = _FORM.fullmatch(text.upper())
    try:
        time = datetime.fromisoformat(form[0] if form else "")
    except ValueError:
        detail = "send a time such as 2027-01-04T09:00 or 2027-01-04T09:00:00+01:00"
        raise InputError(detail, field) from None
    if not FIRST_YEAR <= time.year <= LAST_YEAR:
        raise InputError(f"send a year from {FIRST_YEAR} to {LAST_YEAR}", field)
    if time.tzinfo:
        return time.astimezone(UTC)
    if form and not form["clock"]:
        if date_means is None:
            raise InputError("a date could mean its start or its end: add the time of day", field)
        time += timedelta(days=date_means == "end")
        return time.replace(tzinfo=zone).astimezone(UTC)
    first, second = (time.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first != second:
        fault = "pass this time twice" if first < second else "skip this time"
        raise InputError(f"the clocks in {zone} {fault}: add its offset from UTC", field)
    return first


def local(time: datetime, zone: tzinfo) -> datetime:
    """With a fixed offset: Python compares two times in one zone by their clock faces."""
    return time.astimezone(timezone(time.astimezone(zone).utcoffset() or timedelta()))


class Calendar:
    """Days and weeks follow the local clock, so reviews keep their time of day. Hours elapse.

    The hour that the clocks repeat passes at half speed, so later is always a greater `t`.
    """

    def __init__(self, start: datetime, unit: TimeUnit, zone: tzinfo) -> None:
        self._zone = UTC if unit == "hour" else zone
        self._start, self._hours = start.astimezone(UTC), _HOURS[unit]
        self._face = start.astimezone(self._zone).replace(tzinfo=None)

    def t(self, time: datetime) -> float:
        hour = (time - self._start) // _HOUR
        while self._strike(hour) > time:
            hour -= 1
        while (end := self._strike(hour + 1)) <= time:
            hour += 1
        begin = self._strike(hour)
        return (hour + (time - begin) / (end - begin)) / self._hours

    def time(self, t: float) -> datetime:
        hours = round(t * self._hours, 9)
        hour = math.floor(hours)
        begin = self._strike(hour)
        within = (self._strike(hour + 1) - begin).total_seconds() * (hours - hour)
        return begin + timedelta(seconds=round(within, 3))

    def _strike(self, hour: int) -> datetime:
        """When the clock has moved on so many hours from the start."""
        if hour == 0:
            return self._start
        return (self._face + hour * _HOUR).replace(tzinfo=self._zone).astimezone(UTC)


def clock_face(text: str, zone: tzinfo, field: str) -> datetime:
    """When something ends, on the local clock. A date runs through its day."""
    return read_time(text, zone, field, date_means="end").astimezone(zone).replace(tzinfo=None)
