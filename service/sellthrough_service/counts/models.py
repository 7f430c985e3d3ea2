"""What a shop reports of a product, in dates and money: stock counts and shelf prices."""

from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo
from itertools import pairwise
from typing import Any, NamedTuple

from pydantic import ConfigDict

from sellthrough.fields import Flag, Frozen, NonNegative, Positive, Result, Signed
from sellthrough_service.products.times import TimeText

EXAMPLE_COUNT: dict[str, Any] = {"at": "2026-10-12T00:00", "stock": 955, "price": 40}
_LOOK_BACK = timedelta(days=30)
# Last night's count is as recent as most shops have when they set the day's prices.
_RECENT = timedelta(days=1)


class DatedCount(NamedTuple):
    id: str
    recorded_in: int
    at: datetime
    stock: float
    price: float | None
    sold: float | None
    received: float | None
    promotion: bool
    confirmed: bool


class DatedPrice(NamedTuple):
    at: datetime
    price: float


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
    promotion: Flag = False
    """The price was temporary. It explains the sales, and the rules ignore it."""
    confirmed: Flag = False
    """Believe this count, however unlikely it looks."""


class ShelfPriceRequest(Frozen):
    """The price on the shelf from a time on. It outranks what the counts suggest."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"at": "2026-10-12T08:00", "price": 32}]}
    )

    at: TimeText
    """When it went on the shelf: an ISO 8601 time, or a date for the start of that day."""
    price: Positive
    """In the product's currency, as the ladder has it."""


class StoredCount(Result):
    """A stock count, as it was sent."""

    id: str
    at: datetime
    stock: float
    price: float | None
    """Charged since the previous count."""
    sold: float | None
    received: float | None
    promotion: bool = False
    confirmed: bool = False
    recorded_at: datetime
    withdrawn_at: datetime | None
    """Null while the count is in use."""


class ShelfPrice(Result):
    """A shelf price, as it was sent."""

    id: str
    at: datetime
    price: float
    recorded_at: datetime
    withdrawn_at: datetime | None
    """Null while it is in use."""


def lowest_price(
    counts: Sequence[DatedCount], posted: Sequence[DatedPrice], at: datetime, zone: tzinfo
) -> float | None:
    """Charged in the 30 days before `at`, if what was reported up to then gives every price."""
    since = at.astimezone(zone) - _LOOK_BACK
    counted = [count for _, count in pairwise(counts) if count.at > since]
    stood = [one.price for one in posted if one.at <= since][-1:]
    shelved = stood + [one.price for one in posted if since < one.at < at]
    if stood:
        return min(shelved + [c.price for c in counted if c.promotion and c.price is not None])
    prices = [count.price for count in counted]
    if counts[0].at > since or at - counts[-1].at > _RECENT or None in prices:
        return None
    return min(shelved + [price for price in prices if price is not None])
