"""What a shop reports of one product, on its set's clock."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, NamedTuple

from pydantic import Discriminator, Field, Tag

from sellthrough.errors import InputError
from sellthrough.fields import Array, Flag, Frozen, NonNegative, Positive, Signed
from sellthrough.parameters import Parameters
from sellthrough.parameters.members import MAX_MEMBERS, Members, Name, Stocks
from sellthrough.state.needs import members_for

MAX_OBSERVATIONS = 10_000


def _form(units: object) -> str:
    return "<each>" if isinstance(units, dict) else "<all>"


Received = Annotated[
    Annotated[NonNegative, Tag("<all>")] | Annotated[Stocks, Tag("<each>")], Discriminator(_form)
]
Sold = Annotated[
    Annotated[Signed, Tag("<all>")]
    | Annotated[dict[Name, Signed], Field(max_length=MAX_MEMBERS), Tag("<each>")],
    Discriminator(_form),
]
Units = float | Mapping[str, float] | None


class Observation(Frozen):
    """A stock count, and what happened since the previous one."""

    t: NonNegative
    """When the stock was counted, in time units from the start."""
    s: NonNegative | None = None
    """Units counted."""
    stocks: Stocks | None = None
    """For a set with `members`, in place of `s`: the units counted of each."""
    price: NonNegative | None = None
    """The price charged since the previous count. Only the first count may omit it."""
    received: Received | None = None
    """Units delivered since the previous count: in all, or by member."""
    sold: Sold | None = None
    """Units sold since the previous count, less returns: in all, or by member. Trusted over the
    change in stock."""
    sensitivity: Positive | None = None
    """The multiplier on q2 since the previous count, for a set with `sensitivity_volatility`."""
    promotion: Flag = False
    """The price was temporary. It explains the sales, and the rules ignore it."""


class MemberCounts(NamedTuple):
    """Each has an entry for each member. The last two are None if only a total is known."""

    stocks: Array
    received: Array | None
    sold: Array | None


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
    members: MemberCounts | None = None

    def with_units(
        self, members: Members | None, stocks: Mapping[str, float] | None, **moved: Units
    ) -> "Count":
        """With `received` and `sold` as they were sent, and the totals of what came by member."""
        each: dict[str, Array | None] = {}
        totals: dict[str, Any] = {}
        for name, units in moved.items():
            if not isinstance(units, Mapping):
                each[name], totals[name] = None, units
            elif members:
                each[name], totals[name] = members.in_order(units, name), sum(units.values())
            else:
                raise InputError("must be a number, since the set has no members", name)
        if not members:
            return self._replace(**totals)
        counted = members.stocks(stocks or {})
        by_member = MemberCounts(counted, each["received"], each["sold"])
        return self._replace(**totals, s=float(counted.sum()), members=by_member)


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


def stated_record(observations: Sequence[Observation], parameters: Parameters) -> Record:
    if not 0 < len(observations) <= MAX_OBSERVATIONS:
        raise InputError(f"send from 1 to {MAX_OBSERVATIONS:,} stock counts", "observations")
    by_time: dict[float, Observation] = {}
    counts: dict[float, Count] = {}
    start = min(sent.t for sent in observations)
    for index, sent in enumerate(observations):
        try:
            counts[sent.t] = _count(sent, parameters, start)
        except InputError as error:
            raise error.within("observations", index) from None
        if by_time.setdefault(sent.t, sent) != sent:
            detail = f"there are two different counts for t = {sent.t:g}: send the right one only"
            raise InputError(detail, "observations", index)
    return Record([counts[t] for t in sorted(counts)], is_stated=True)


def _count(sent: Observation, parameters: Parameters, start: float) -> Count:
    members = members_for(parameters, sent.stocks, sent.s, "s")
    if sent.t > parameters.horizon:
        raise InputError(f"is after the horizon, {parameters.horizon:g}", "t")
    if sent.price is None and sent.t > start:
        raise InputError("send the price charged since the previous count", "price")
    count = Count(
        sent.t, sent.s or 0.0, sent.price, sensitivity=sent.sensitivity, promotion=sent.promotion
    )
    return count.with_units(members, sent.stocks, received=sent.received, sold=sent.sold)
