"""What a shop reports of a product, in dates and money: stock counts and shelf prices."""

from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo
from itertools import pairwise
from typing import Any, NamedTuple, Self

from pydantic import ConfigDict, model_validator

from sellthrough import InputError, Parameters
from sellthrough.fields import Flag, Frozen, NonNegative, Positive, Result
from sellthrough.parameters.members import Stocks
from sellthrough.state.needs import members_for
from sellthrough.state.record import Count, Received, Sold
from sellthrough_service.products.times import TimeText, local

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
    members: dict[str, dict[str, float]] | None
    """Those of `stocks`, `sold` and `received` that were sent by member. The others are totals."""

    def as_sent(self, zone: tzinfo) -> "CountRequest":
        fields = self._asdict() | (self.members or {}) | {"at": local(self.at, zone).isoformat()}
        sent = CountRequest.model_fields.keys() - ({"stock"} if "stocks" in fields else {"stocks"})
        return CountRequest.model_validate({name: fields[name] for name in sent})


class DatedPrice(NamedTuple):
    at: datetime
    price: float


class CountRequest(Frozen):
    """A stock count, and what happened since the previous one."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE_COUNT]})

    at: TimeText
    """When the stock was counted: an ISO 8601 time, by default in the product's time zone."""
    stock: NonNegative | None = None
    """Units counted."""
    stocks: Stocks | None = None
    """For a set with `members`, in place of `stock`: the units counted of each."""
    price: NonNegative | None = None
    """The price charged since the previous count. The first count may omit it."""
    sold: Sold | None = None
    """Units sold since the previous count, less returns: in all, or by member. Trusted over the
    change in stock."""
    received: Received | None = None
    """Units delivered since the previous count: in all, or by member."""
    promotion: Flag = False
    """The price was temporary. It explains the sales, and the rules ignore it."""
    confirmed: Flag = False
    """Believe this count, however unlikely it looks."""

    @model_validator(mode="after")
    def _has_a_stock(self) -> Self:
        if (self.stock is None) == (self.stocks is None):
            raise InputError("send this, or else stocks for a set with members", "stock")
        return self

    def require_suits(self, parameters: Parameters) -> None:
        members = members_for(parameters, self.stocks, self.stock, "stock")
        Count(0, 0).with_units(members, self.stocks, received=self.received, sold=self.sold)

    def row(self) -> dict[str, Any]:
        """With totals in the columns, and what came by member beside them."""
        row = self.model_dump(exclude={"product"})
        each = {name: units for name, units in row.items() if isinstance(units, dict)}
        row |= {name: sum(units.values()) for name, units in each.items()}
        if (total := row.pop("stocks")) is not None:
            row["stock"] = total
        return row | {"members": each or None}


class ShelfPriceRequest(Frozen):
    """The price on the shelf from a time on. It outranks what the counts suggest."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"at": "2026-10-12T08:00", "price": 32}]}
    )

    at: TimeText
    """When it went on the shelf: an ISO 8601 time, or a date for the start of that day."""
    price: Positive
    """In the product's currency, as the ladder has it."""

    def row(self) -> dict[str, Any]:
        return self.model_dump()


class StoredCount(Result):
    """A stock count, as it was sent."""

    id: str
    at: datetime
    stock: float
    """With `stocks`, their total."""
    stocks: dict[str, float] | None = None
    price: float | None
    """Charged since the previous count."""
    sold: Sold | None
    received: Received | None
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
