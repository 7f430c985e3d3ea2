"""Stock counts, in dates and money."""

from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo
from itertools import pairwise
from typing import Any, NamedTuple

from pydantic import ConfigDict

from sellthrough.fields import Frozen, NonNegative, Result, Signed
from sellthrough_service.products.times import TimeText, read_time

EXAMPLE_COUNT: dict[str, Any] = {"at": "2026-10-12T00:00", "stock": 955, "price": 40}
_LOOK_BACK = timedelta(days=30)
# Last night's count is as recent as most shops have when they set the day's prices.
_RECENT = timedelta(days=1)


class Count(NamedTuple):
    at: datetime
    stock: float
    price: float | None
    sold: float | None
    received: float | None


class CountRequest(Frozen):
    """A stock count, and what happened since the previous one."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE_COUNT]})

    at: TimeText
    """When the stock was counted: an ISO 8601 time, by default in the product's time zone."""
    stock: NonNegative
    """Units counted."""
    price: NonNegative | None = None
    """The price charged since the previous count. The first count may omit it."""
    sold: Signed | None = None
    """Units sold since the previous count, less returns. Trusted over the change in stock."""
    received: NonNegative | None = None
    """Units delivered since the previous count."""

    def count(self, zone: tzinfo) -> Count:
        at = read_time(self.at, zone, "at", date_means=None)
        return Count(at, self.stock, self.price, self.sold, self.received)


class StoredCount(Result):
    """A stock count, as it was sent."""

    id: str
    at: datetime
    stock: float
    price: float | None
    """Charged since the previous count."""
    sold: float | None
    received: float | None
    recorded_at: datetime
    withdrawn_at: datetime | None
    """Null while the count is in use."""


def lowest_price(counts: Sequence[Count], at: datetime, zone: tzinfo) -> float | None:
    """Charged in the 30 days before `at`, if the counts up to then give every price in them."""
    since = at.astimezone(zone) - _LOOK_BACK
    if counts[0].at > since or at - counts[-1].at > _RECENT:
        return None
    prices = [count.price for _, count in pairwise(counts) if count.at > since]
    return None if None in prices else min(price for price in prices if price is not None)
