"""From the prices that a shop reports to those that it charged, and to what the rules remember.

A count's price explains the sales since the count before. It is also the only sign of the price on
the shelf, unless the shop posts that, and it may be an average, lack VAT or be mistyped.
"""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from sellthrough.parameters import Parameters
from sellthrough.parameters.ladder import NEAR, Discounts, snapped
from sellthrough.state import State
from sellthrough.state.findings import Finding
from sellthrough.state.record import Count, PriceAt, Record

# A price this many times beyond the ladder's ends, or with no ladder from the last, is doubted.
_BEYOND_LADDER = 2
_BEYOND_LAST = 3
# The highest standard rate is Hungary's 27%.
_MOST_VAT = 1.28
# Where any price may be charged, a shop rounds the advice by up to this share.
_ROUNDING = 0.05
_FAR_BELOW = 0.8
# A count up to a day after a weekly review still reports the price of the week before.
_GRACE = 1 / 7

Charges = list[PriceAt]
"""The prices of one interval between counts, each from its time on. Empty if they are unknown."""


class Change(NamedTuple):
    price: float
    review: int | None
    """The one that set it. None for a price that was there before the record shows."""


class Shelf:
    """Reads a record's prices from first to last."""

    def __init__(self, parameters: Parameters, record: Record) -> None:
        self._parameters = parameters
        self._record = record
        self._rungs = parameters.rungs()
        self._snapped: dict[float, float] = {}
        self._advice_times = [advised.t for advised in record.advice]
        self._unread = list(reversed(record.posted))
        self._posted: PriceAt | None = None
        self._is_disputed = False
        self._reported: float | None = None
        self._vouched_for: float | None = None
        self._doubted: float | None = None
        self._is_guess = False
        self._advice_was_shown = False
        self._vat = 1.0
        self.changes: list[Change] = []
        self.known_from = math.inf
        """When the first price in the record was being charged."""
        self.findings: list[Finding] = []
        self.doubts: list[Finding] = []
        """Those of the findings that leave the present price in doubt."""
        self.charges = [self._read(place) for place in range(len(record.counts))]
        """For each count, what was charged since the one before."""
        if self._take_posted(math.inf):
            self.doubts.clear()

    @property
    def price(self) -> float | None:
        return self.changes[-1].price if self.changes else None

    @property
    def set_in(self) -> int | None:
        return self.changes[-1].review if self.changes else None

    def remembered(self, review: int) -> State[float]:
        """The price, the changes made and the reviews held, by a policy's own rule for them."""
        state = State.broadcast(changes_made=0)
        reached = 0
        for change in self.changes:
            then = max(change.review or 0, reached)
            state = state.later(then - reached).charging(np.array([change.price]))
            reached = then
        return state.later(max(review - reached, 0)).single()

    def _read(self, place: int) -> Charges:
        counts = self._record.counts
        count = counts[place]
        since = counts[max(place - 1, 0)].t
        self._take_posted(math.nextafter(since, math.inf))
        earlier, was_posted = self.price, self._posted
        if count.price is not None or was_posted:
            self.doubts.clear()
        posted = self._take_posted(count.t)
        if count.price is not None and count.promotion:
            return [PriceAt(since, count.price)]
        if self._posted and not self._outdates_posted(place, since):
            self.doubts.clear()
            opening = earlier if was_posted else self._before(posted, count, earlier)
            return [] if opening is None else [PriceAt(since, opening), *posted]
        if count.price is None:
            is_superseded = place + 1 < len(counts) and counts[place + 1].t <= 0
            if place and not is_superseded and (earlier is not None or since >= 0):
                self.findings.append(Finding("price_missing", place))
            return [] if earlier is None or self.doubts else [PriceAt(since, earlier)]
        return self._believe(place, since, self._snap(count.price))

    def _believe(self, place: int, since: float, reported: float) -> Charges:
        self._drop_guess()
        count, earlier = self._record.counts[place], self.price
        advice = self._advice_between(since, count.t)
        if count.confirmed or self._record.is_stated:
            if not count.confirmed and self._is_implausible(reported, advice):
                self.doubts.append(Finding("doubtful_price", place))
            price = self._vouched_for = reported
        elif self._is_implausible(reported, advice):
            self._doubt("doubtful_price" if reported else "zero_price", place)
            self._doubted = reported
            if kept := self._in_place_of(reported, advice):
                self._change(kept, since, count.t, advice)
            return []
        else:
            price = self._meant(reported, advice, place)
        self._doubted = None
        began = self._change(price, since, count.t, advice)
        if earlier is not None and began > since and reported <= price:
            return [PriceAt(since, earlier), PriceAt(began, price)]
        return [PriceAt(since, max(reported, price))]  # An average of two prices stays one.

    def _meant(self, reported: float, advice: list[PriceAt], place: int) -> float:
        """The shelf price, where the report may fall a little short of one that was expected."""
        if not advice:
            return reported
        expected = [one.price for one in advice] + ([self.price] if self.price else [])
        tolerance = NEAR if self._parameters.rules else _ROUNDING
        if any(_near(reported, price, tolerance) for price in expected):
            self._advice_was_shown |= any(_near(reported, one.price, tolerance) for one in advice)
            self._vat = 1.0
            return reported
        nearest = min(expected, key=lambda price: abs(price - reported))
        meant = next((price for price in expected if _near(reported * self._vat, price)), None)
        could_lack_vat = reported * _MOST_VAT >= min(expected)
        top = max(expected) if self._parameters.rules else min(expected)
        if not meant and could_lack_vat and reported < top and reported not in self._rungs:
            meant = nearest
        if meant:
            self._vat = max(meant / reported, 1.0)
            self.findings.append(Finding("advice_not_shown", place))
            return meant
        if reported < min(expected) * (_FAR_BELOW if self._advice_was_shown else 1):
            # A rung may be the shop's own choice. Only the same shortfall again shows it to be VAT.
            self._vat = nearest / reported if could_lack_vat else 1.0
            self._doubt("price_below_advice", place)
        return reported

    def _is_implausible(self, price: float, advice: list[PriceAt]) -> bool:
        if self._vouched_for is not None and _near(price, self._vouched_for):
            return False
        if rules := self._parameters.rules:
            listed = rules.ladder.list_price if isinstance(rules.ladder, Discounts) else 0
            top = max(self._rungs[0], listed)
            # This does not settle by coming again, since a wrong set or unit would do that too.
            if not self._rungs[-1] / _BEYOND_LADDER <= price <= top * _BEYOND_LADDER:
                return True
        expected = [one.price for one in advice] + ([self.price] if self.price else [])
        if not expected or (self._doubted and _near(price, self._doubted)):
            return price == 0
        is_far_above = price > max(expected) * _BEYOND_LAST and price not in self._rungs
        return is_far_above or price < min(expected) / _BEYOND_LAST

    def _in_place_of(self, reported: float, advice: list[PriceAt]) -> float | None:
        """The price to keep while the one reported is in doubt."""
        expected = advice[-1].price if advice else self.price
        if expected and (self.changes or _near(reported, 10 * expected, _ROUNDING)):
            return expected
        # With no price on record, the higher one can at least be undone.
        self._is_guess = True
        return (
            max(reported, expected or 0, *self._rungs[:1].tolist())
            if reported or expected
            else None
        )

    def _drop_guess(self) -> None:
        if self._is_guess:
            self.changes.clear()
        self._is_guess = False

    def _change(self, price: float, since: float, until: float, advice: list[PriceAt]) -> float:
        """Note the price on the shelf at a count, and return when it is likely to have begun."""
        self.known_from = min(self.known_from, since)
        if price == self.price or since >= self._parameters.horizon:
            return since
        if until <= 0 or since == until:
            self.changes = [Change(price, None)]  # Only a price within the season is a change.
            return since
        grace = _GRACE * min(until - since, self._parameters.review_every or math.inf)
        advised = [one.t for one in advice if _near(price, one.price) and one.t < until - grace]
        review: int | None
        if advised:
            review = self._parameters.review_at(max(advised[-1], since + grace))
        elif self.changes:
            review = self._parameters.review_at(until - grace)
        else:  # The first price seen may have stood for weeks.
            review = 0 if since <= 0 else None
        self.changes.append(Change(price, review))
        is_well_after = advised and advised[0] > since + _GRACE * (
            self._parameters.review_every or math.inf
        )
        return advised[0] if is_well_after else since

    def _take_posted(self, before: float) -> Charges:
        taken = []
        while self._unread and self._unread[-1].t < before:
            t, price = self._unread.pop()
            self._posted = PriceAt(t, self._snap(price))
            self._is_disputed = False
            self._reported = None
            self._put_on_shelf(self._posted)
            taken.append(self._posted)
        return taken

    def _put_on_shelf(self, posted: PriceAt) -> None:
        self._drop_guess()
        t, price = posted
        self.known_from = min(self.known_from, t)
        if t <= 0:
            self.changes = [Change(price, None)]
        elif price != self.price and t < self._parameters.horizon:
            # Labels may go up the evening before the review that advised them.
            eve = _GRACE * (self._parameters.review_every or 0)
            advised = [one.t for one in self._advice_between(t, t + eve) if one.price == price]
            review = self._parameters.review_at(max([t, *advised]))
            self.changes.append(Change(price, review if advised or self.changes else None))

    def _outdates_posted(self, place: int, since: float) -> bool:
        """Whether a count shows advice being followed that came after the last price posted."""
        count = self._record.counts[place]
        assert self._posted
        if count.price is None or _near(count.price, self._posted.price):
            self._is_disputed &= count.price is None
            self._reported = count.price or self._reported
            return False
        advice = self._advice_between(since, count.t)
        if any(one.t > self._posted.t and _near(count.price, one.price) for one in advice):
            self._posted = None
            return True
        # Prices without VAT always differ from those posted, but change only when those do.
        self._is_disputed |= self._reported is not None and not _near(count.price, self._reported)
        if self._posted.t <= since:
            self._reported = count.price
        if self._is_disputed:
            self.findings.append(Finding("shelf_price_differs", place))
        return False

    def _before(self, posted: Charges, count: Count, earlier: float | None) -> float | None:
        """What was charged until the first price that was ever posted."""
        if count.price and not any(_near(count.price, one.price) for one in posted):
            return self._snap(count.price)
        return earlier or (count.price and self._snap(count.price)) or None

    def _advice_between(self, since: float, until: float) -> list[PriceAt]:
        """With the advice that stood at `since`."""
        first = bisect_left(self._advice_times, math.nextafter(since, math.inf))
        end = bisect_left(self._advice_times, until)
        return list(self._record.advice[max(min(first, end) - 1, 0) : end])

    def _snap(self, price: float) -> float:
        if not self._parameters.rules:
            return price
        if price not in self._snapped:
            self._snapped[price] = snapped(np.array(price), self._rungs).item()
        price = self._snapped[price]
        is_same = self.price and price not in self._rungs and _near(price, self.price)
        return self.changes[-1].price if is_same else price

    def _doubt(self, code: str, place: int) -> None:
        self.findings.append(Finding(code, place))
        self.doubts.append(self.findings[-1])


def _near(price: float, other: float, share: float = NEAR) -> bool:
    return abs(price - other) <= share * other
