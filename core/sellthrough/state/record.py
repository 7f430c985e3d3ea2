"""What a shop reports of one product, on its set's clock."""

from collections.abc import Sequence
from typing import NamedTuple

from sellthrough.errors import InputError
from sellthrough.fields import Flag, Frozen, NonNegative, Positive, Signed

MAX_OBSERVATIONS = 10_000


class Observation(Frozen):
    """A stock count, and what happened since the previous one."""

    t: NonNegative
    """When the stock was counted, in time units from the start."""
    s: NonNegative
    """Units counted."""
    price: NonNegative | None = None
    """The price charged since the previous count. Only the first count may omit it."""
    received: NonNegative | None = None
    """Units delivered since the previous count."""
    sold: Signed | None = None
    """Units sold since the previous count, less returns. Trusted over the change in stock."""
    sensitivity: Positive | None = None
    """The multiplier on q2 since the previous count, for a set with `sensitivity_volatility`."""
    promotion: Flag = False
    """The price was temporary. It explains the sales, and the rules ignore it."""


class Count(NamedTuple):
    """As an `Observation`, but it may be from before the start, and may always lack its price."""

    t: float
    s: float
    price: float | None = None
    received: float | None = None
    sold: float | None = None
    sensitivity: float | None = None
    promotion: bool = False
    confirmed: bool = False


class PriceAt(NamedTuple):
    t: float
    price: float


class Record(NamedTuple):
    """Each list is in order of time. There is at least one count, and no two share a time."""

    counts: Sequence[Count]
    posted: Sequence[PriceAt] = ()
    """Shelf prices, each from its time on."""
    advice: Sequence[PriceAt] = ()
    """Prices that the shop was told to charge."""
    initial_stock: float | None = None
    """What the season was meant to open with, if not the set's."""
    is_stated: bool = False
    """The caller states the facts. What looks like a slip is then pointed out, but believed."""


def stated_record(observations: Sequence[Observation], horizon: float) -> Record:
    if not 0 < len(observations) <= MAX_OBSERVATIONS:
        raise InputError(f"send from 1 to {MAX_OBSERVATIONS:,} stock counts", "observations")
    by_time: dict[float, Observation] = {}
    start = min(count.t for count in observations)
    for index, count in enumerate(observations):
        if count.t > horizon:
            raise InputError(f"is after the horizon, {horizon:g}", "observations", index, "t")
        if count.price is None and count.t > start:
            detail = "send the price charged since the previous count"
            raise InputError(detail, "observations", index, "price")
        if by_time.setdefault(count.t, count) != count:
            detail = f"there are two different counts for t = {count.t:g}: send the right one only"
            raise InputError(detail, "observations", index)
    return Record([Count(**vars(by_time[t])) for t in sorted(by_time)], is_stated=True)
