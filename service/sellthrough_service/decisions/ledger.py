"""Where a product stands. It is derived from the counts alone, in whatever order they came."""

from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from itertools import pairwise

from sellthrough import Estimate, Notice, Observation, Parameters, estimate
from sellthrough.fields import Result
from sellthrough.parameters.rules import SAME
from sellthrough.state.prices import Change, remembered
from sellthrough_service.counts.models import Count
from sellthrough_service.products.money import rounded
from sellthrough_service.products.terms import Terms
from sellthrough_service.products.times import local

# A count just before the start, such as the evening before, opens the season.
_EVE = 0.1
# The share of the horizon in which too little sells to matter to the revenue.
_OPENING = 0.01
_DOUBTS = {
    "zero_price": "A count has a price of 0, and was read as stock given away. If it stands for "
    "an unknown price, withdraw that count.",
    "price_missing": "A count after the first has no price. The price before it was taken to have "
    "held; if there was none, the counts before it were left out.",
    "start_not_counted": "The first count of the season is after its start, so sales before it "
    "were not used.",
    "revenue_unknown": "The counts do not reach back to the start, so the revenue that power "
    "utility relies on is too low.",
    "changes_unknown": "The counts do not reach back to the start. The first price in them was "
    "taken to have held since then, which max_changes and min_hold rely on.",
}


class ProductState(Result):
    """What the counts show, as of the latest."""

    counted_at: datetime
    stock: float
    g: float
    """The demand level: a multiple of the set's demand curve."""
    current_price: float | None
    """The last price that a count reports."""
    changes_made: int
    """Since the start. The first price is not a change."""
    held_for: int | None
    """Reviews since the price was set. Null without reviews, or if none has set it yet."""
    revenue: float
    """Taken between the season's counts, in currency."""


class DemandLevel(Result):
    """The estimate as it stood at one count."""

    at: datetime
    g: float
    """The mean of the demand level."""
    variance: float


class Ledger:
    """One product's counts, at least one and in order of time, read against its fitted set."""

    def __init__(
        self,
        terms: Terms,
        parameters: Parameters,
        counts: Sequence[Count],
        sensitivity: float | None = None,
    ) -> None:
        self.terms, self.parameters, self.counts = terms, parameters, counts
        self.sensitivity = sensitivity if parameters.motion.sensitivity_volatility else None
        """Counts carry none, so today's is taken to have held throughout."""
        self.calendar = terms.calendar()
        self.times = [self.calendar.t(count.at) for count in counts]
        self._doubts: set[str] = set()
        self._season = self._in_season()
        self.price: float | None = None
        self._changes: list[Change] = []
        self.set_in: int | None = None
        """The review that set the price, if the counts show one doing so."""
        self._follow_prices()

    def state(self, t: float) -> ProductState:
        review = self.parameters.review_at(min(t, self.parameters.horizon))
        is_held = self.parameters.review_every and (review or self.set_in is not None)
        memory = remembered(self._changes, review)
        return ProductState(
            counted_at=local(self.counts[-1].at, self.terms.zone),
            stock=self.counts[-1].stock,
            g=self._estimate.g,
            current_price=self.price,
            changes_made=int(memory.changes_made),
            held_for=int(memory.held_for) if is_held and self.price else None,
            revenue=self._revenue(),
        )

    def levels(self) -> list[DemandLevel]:
        times = {observation.t: at for at, observation in self._season}
        return [
            DemandLevel(at=local(times[step.t], self.terms.zone), g=step.g, variance=step.variance)
            for step in self._estimate.path
            if step.t in times
        ]

    def warnings(self) -> list[Notice]:
        own = [Notice(code=code, detail=_DOUBTS[code]) for code in sorted(self._doubts)]
        return own + self._estimate.warnings

    @cached_property
    def _estimate(self) -> Estimate:
        observations = [observation for _, observation in self._season]
        return estimate(self.parameters, observations or [Observation(t=0, s=0)])

    def _in_season(self) -> list[tuple[datetime, Observation]]:
        season: list[tuple[datetime, Observation]] = []
        price = None
        for index, (t, count) in enumerate(zip(self.times, self.counts, strict=True)):
            price = price if count.price is None else count.price
            if t > self.parameters.horizon * (1 + SAME):
                break
            if t < 0:
                following = self.times[index + 1] if index + 1 < len(self.times) else 0
                if following <= 0:
                    continue
                if -t > _EVE * following:
                    self._doubts.add("start_not_counted")
                    continue
            t = min(max(t, 0), self.parameters.horizon)
            if season and t <= season[-1][1].t:
                continue  # too close to the last for a float to tell apart
            if season and count.price is None:
                self._doubts.add("price_missing")
            if season and price is not None:
                moved = {"price": price, "sold": count.sold, "received": count.received}
                seen = Observation(t=t, s=count.stock, sensitivity=self.sensitivity, **moved)
                season.append((count.at, seen))
            else:
                season = [(count.at, Observation(t=t, s=count.stock))]
        if (
            self.parameters.wealth
            and season
            and season[0][1].t > _OPENING * self.parameters.horizon
        ):
            self._doubts.add("revenue_unknown")
        return season

    def _follow_prices(self) -> None:
        rules = self.parameters.rules
        remembers = rules and {"changes_made", "held_for"} & set(rules.needs)
        for index, (t, count) in enumerate(zip(self.times, self.counts, strict=True)):
            if count.price is None:
                is_superseded = index + 1 < len(self.times) and self.times[index + 1] <= 0
                if self.price is not None and not is_superseded:
                    self._doubts.add("price_missing")
                continue
            price = rounded(count.price, self.terms.currency)
            since = self.times[max(index - 1, 0)]
            if price == 0:
                self._doubts.add("zero_price")
            if self.price is None and remembers and self.parameters.review_at(since) > 0:
                self._doubts.add("changes_unknown")
            # Only a price charged within the season is one of its changes.
            if price != self.price and index and t > 0 and since < self.parameters.horizon:
                self.set_in = self._review_behind(since, t)
            if self.set_in is None:
                self._changes.clear()
            self._changes.append(Change(self.set_in or 0, price))
            self.price = price

    def _review_behind(self, since: float, until: float) -> int:
        """The review that set a price charged between two counts.

        Shops count a little before a review or a little after, so it is the one nearest the first
        count, unless that one was still to come at the second.
        """
        every = self.parameters.review_every or 0
        nearest = self.parameters.review_at(since + every / 2)
        return (
            nearest if nearest * every < until - SAME * every else self.parameters.review_at(since)
        )

    def _revenue(self) -> float:
        revenue = 0.0
        for (_, before), (_, after) in pairwise(self._season):
            gone = max(before.s + (after.received or 0) - after.s, 0)
            revenue += (gone if after.sold is None else after.sold) * (after.price or 0)
        return rounded(revenue, self.terms.currency) if abs(revenue) < 1e15 else revenue
