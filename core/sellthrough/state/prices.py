"""From the prices that a shop reports to those that it charged, and to what the rules remember.

A count's price explains the sales since the count before. Unless the shop posts its shelf prices,
it is also the only sign of the price on the shelf.
"""

import math
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from sellthrough.parameters import Parameters
from sellthrough.state import State
from sellthrough.state.findings import Finding
from sellthrough.state.level import GRACE
from sellthrough.state.record import Count, PriceAt, Record
from sellthrough.state.reports import MOST_VAT, Judge, Verdict, near

Charges = list[PriceAt]
"""The prices of one interval between counts, each from its time on. Empty if they are unknown."""


class Change(NamedTuple):
    price: float
    review: int | None
    """The one that set it. None for a price that was there before the record shows."""
    known_from: float


class Shelf:
    """Reads a record's prices from first to last."""

    def __init__(self, parameters: Parameters, record: Record) -> None:
        self._parameters = parameters
        self._record = record
        self._judge = Judge(parameters)
        self._advice_times = [advised.t for advised in record.advice]
        self._unread = list(reversed(record.posted))
        self._posted: PriceAt | None = None
        self._share_of_posted: float | None = None
        self._reported_at = -math.inf
        self._guess: float | None = None
        self.changes: list[Change] = []
        self.findings: list[Finding] = []
        self.doubt: Finding | None = None
        """Why the present price is in doubt, if it is."""
        self.charges = [self._read(place) for place in range(len(record.counts))]
        """For each count, what was charged since the one before."""
        self._take_posted(math.inf)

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
        guesses = [Change(self._guess, None, 0)] if self._guess else []
        for change in self.changes or guesses:
            then = max(change.review or 0, reached)
            state = state.later(then - reached).charging(np.array([change.price]))
            reached = then
        return state.later(max(review - reached, 0)).single()

    def _read(self, place: int) -> Charges:
        counts = self._record.counts
        count, since = counts[place], counts[max(place - 1, 0)].t
        self._take_posted(math.nextafter(since, math.inf))
        earlier = self.price
        posted = self._take_posted(count.t)
        advice = self._advice_between(since, count.t)
        if count.price is not None and count.promotion:
            self._assume_advice(place, since, advice)
            return [PriceAt(since, count.price)]
        if self._posted and self._is_overtaken(self._posted, count, advice):
            self._posted = None
        if self._posted:
            self._compare_with_posted(self._posted, place, since)
            opening = earlier or (count.price and self._judge.snap(count.price))
            return [PriceAt(since, opening), *posted] if opening else []
        if count.price is not None:
            return self._believe(place, since, advice)
        is_superseded = place + 1 < len(counts) and counts[place + 1].t <= 0
        if place and not is_superseded and (earlier is not None or since >= 0):
            self.findings.append(Finding("price_missing", place))
        return [] if earlier is None or self.doubt else [PriceAt(since, earlier)]

    def _believe(self, place: int, since: float, advice: list[PriceAt]) -> Charges:
        count, earlier = self._record.counts[place], self.price
        reported = self._judge.snap(count.price or 0)
        verdict = self._judge.verdict(count, earlier, [one.price for one in advice])
        finding = Finding(verdict.code, place) if verdict.code else None
        if verdict.is_doubted or not self._is_posted_in_doubt():
            self.doubt = finding if verdict.is_doubted else None
        self._reported_at = count.t
        if self._record.is_stated:
            verdict = Verdict(reported) if verdict.is_doubted else verdict
        elif finding:
            self.findings.append(finding)
        if verdict.price is None or (verdict.is_doubted and earlier is None):
            self._guess = verdict.price
            return []
        began = self._change(verdict.price, since, count.t, advice)
        if verdict.is_doubted:
            return []
        if earlier is not None and began > since and reported <= verdict.price:
            return [PriceAt(since, earlier), PriceAt(began, verdict.price)]
        return [PriceAt(since, max(reported, verdict.price))]  # An average of two prices stays one.

    def _assume_advice(self, place: int, since: float, advice: list[PriceAt]) -> None:
        """A promotion hides whether advice was followed. If it was, the price must not go back."""
        if advice and advice[-1].t >= self._reported_at and advice[-1].price != self.price:
            self._change(advice[-1].price, since, self._record.counts[place].t, advice)
            self.findings.append(Finding("advice_assumed", place))

    def _change(self, price: float, since: float, until: float, advice: list[PriceAt]) -> float:
        """Note the price on the shelf at a count, and return when it is likely to have begun."""
        if price == self.price or since >= self._parameters.horizon:
            return since
        if until <= 0 or since == until:
            self.changes = [Change(price, None, since)]  # Only a price in the season is a change.
            return since
        period = self._parameters.review_every or math.inf
        grace = GRACE * min(until - since, period)
        advised = [one.t for one in advice if near(price, one.price) and one.t < until - grace]
        review: int | None
        if advised:
            review = self._parameters.review_at(max(advised[-1], since + grace))
        elif self.changes:
            review = self._parameters.review_at(until - grace)
        else:  # The first price seen may have stood for weeks.
            review = 0 if since <= 0 else None
        self.changes.append(Change(price, review, since))
        return advised[0] if advised and advised[0] > since + GRACE * period else since

    def _take_posted(self, before: float) -> Charges:
        taken = []
        while self._unread and self._unread[-1].t < before:
            t, price = self._unread.pop()
            if self._judge.is_beyond_ladder(price):
                self.doubt = Finding("doubtful_shelf_price", None)
                self._guess = self._judge.in_place_of(price, None, [])
                continue
            self.doubt = None
            self._posted = PriceAt(t, self._judge.snap(price))
            self._reported_at = t
            self._put_on_shelf(*self._posted)
            taken.append(self._posted)
        return taken

    def _put_on_shelf(self, t: float, price: float) -> None:
        if t <= 0:
            self.changes = [Change(price, None, t)]
        elif price != self.price and t < self._parameters.horizon:
            # Labels may go up the evening before the review that advised them.
            eve = GRACE * (self._parameters.review_every or 0)
            advised = [one.t for one in self._advice_between(t, t + eve) if one.price == price]
            review = self._parameters.review_at(max([t, *advised]))
            self.changes.append(Change(price, review if advised or self.changes else None, t))

    def _is_posted_in_doubt(self) -> bool:
        return self.doubt is not None and self.doubt.place is None

    def _is_overtaken(self, posted: PriceAt, count: Count, advice: list[PriceAt]) -> bool:
        """Whether a count shows newer advice being followed, or is confirmed with another price."""
        if count.price is None or near(count.price, posted.price):
            return False
        is_followed = any(one.t > posted.t and near(count.price, one.price) for one in advice)
        return is_followed or (count.confirmed and not self._could_lack_vat(count.price, posted))

    def _compare_with_posted(self, posted: PriceAt, place: int, since: float) -> None:
        price = self._record.counts[place].price
        if price is None or near(price, posted.price) or posted.t > since:
            return
        is_first = self._share_of_posted is None
        is_a_rung = self._judge.snap(price) in self._parameters.rungs()
        if (is_first and is_a_rung) or not self._could_lack_vat(price, posted):
            self.findings.append(Finding("shelf_price_differs", place))
        if is_first and self._could_lack_vat(price, posted):
            self._share_of_posted = price / posted.price

    def _could_lack_vat(self, price: float, posted: PriceAt) -> bool:
        """Such prices always differ from those posted, and always by the same share."""
        if self._share_of_posted is None:
            return posted.price / MOST_VAT <= price < posted.price
        return near(price, posted.price * self._share_of_posted, 0.03)

    def _advice_between(self, since: float, until: float) -> list[PriceAt]:
        """With the advice that stood at `since`."""
        end = bisect_left(self._advice_times, until)
        first = min(bisect_right(self._advice_times, since), end)
        return list(self._record.advice[max(first - 1, 0) : end])
