from datetime import UTC, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from sellthrough_service.products.times import Calendar
from tests.service.answers import CLEARANCE, ask, clearance
from tests.service.products.shop import Product, day, pointer, terms


def test_reviews_keep_their_local_time_over_a_clock_change(client):
    coat = Product(client, starts_at=day(0, 6)).counts((0, 1000), (14, 900, 40))
    coat.count(day(21, 6), 850, 40)
    assert coat.decide(day(14, 6))["next_review"] == "2026-10-26T06:00:00+01:00"
    assert coat.decide("2026-10-26T05:00:00Z")["inputs"]["t"] == 3


@pytest.mark.parametrize(
    ("zone", "date"),
    [
        ("Europe/Oslo", "2026-03-28"),
        ("Europe/Oslo", "2026-10-24"),
        ("Australia/Lord_Howe", "2026-04-04"),
        ("America/Santiago", "2026-09-05"),
        ("Antarctica/Troll", "2026-03-28"),
    ],
)
def test_later_is_always_a_greater_t(zone, date):
    start = datetime.fromisoformat(date).replace(hour=1, minute=30, tzinfo=ZoneInfo(zone))
    calendar = Calendar(start, "day", ZoneInfo(zone))
    times = [start.astimezone(UTC) + timedelta(minutes=10 * step) for step in range(-20, 400)]
    assert all(calendar.t(a) < calendar.t(b) for a, b in pairwise(times))
    assert [calendar.time(calendar.t(time)) for time in times] == times
    assert calendar.t(start + timedelta(days=3)) == 3


def test_hours_are_elapsed_time():
    oslo = ZoneInfo("Europe/Oslo")
    start, noon = (datetime(2026, 10, date, 12, tzinfo=oslo) for date in (24, 25))
    assert Calendar(start, "hour", oslo).t(noon) == 25


@pytest.mark.parametrize(
    "at",
    [
        "2026-10-25T02:30",
        "2027-03-28T02:30",
        "2026-10-12",
        "12/10/2026 09:00",
        "2026-02-30T09:00",
        "1970-01-01T00:00:00Z",
        "9999-12-31T23:59",
        1791763200,
    ],
)
def test_a_time_that_names_no_one_moment_is_refused(client, at):
    assert pointer(Product(client).post("/observations", at=at, stock=1)) == "/at"


def test_a_time_is_read_in_the_products_zone_unless_it_has_an_offset(client):
    coat = Product(client)
    assert coat.count("2026-10-05 09:00", 9)["at"] == "2026-10-05T09:00:00+02:00"
    assert coat.count("2026-10-25T00:30Z", 8, 40)["at"] == "2026-10-25T02:30:00+02:00"
    assert coat.count("2026-10-25T01:30Z", 7, 40)["at"] == "2026-10-25T02:30:00+01:00"
    assert len(coat.get("/levels")["items"]) == 3


def test_a_last_day_sells_through_its_end(client):
    coat = Product(client, ends_at="2026-11-01").counts((0, 400), (7, 350, 40))
    assert coat.stored["ends_at"] == "2026-11-02T00:00:00+01:00"
    counts = [{"t": 0, "s": 400}, {"t": 1, "s": 350, "price": 40}]
    four_weeks = ask(client, "/price", parameters=CLEARANCE | {"horizon": 4}, observations=counts)
    assert coat.decide(day(7))["value"] == four_weeks["value"]
    last = coat.decide("2026-11-01T23:59")
    assert (last["status"], last["next_review"]) == ("selling", None)
    assert [coat.decide(day(n))["status"] for n in (28, 400)] == ["ended", "ended"]


def test_an_earlier_end_cuts_the_season_and_does_not_squeeze_it(client):
    own = clearance(frozen=[1, 11]) | {"seasonality": [1, 3, 2, 2, 2, 2]}
    short = clearance(frozen=[1]) | {"seasonality": [1, 3], "horizon": 4}
    coat = Product(client, parameters=own, ends_at="2026-11-01").counts((0, 500))
    assert (
        coat.decide(day(0))["value"] == ask(client, "/price", parameters=short, t=0, s=500)["value"]
    )
    assert pointer(client.put(coat.url, json=terms(parameters=own, ends_at=day(21)))) == "/ends_at"
