"""A stored product's reports and advice, put on its set's clock and read by the core's rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from sellthrough import InputError, Notice, Parameters
from sellthrough.currencies import to_coins
from sellthrough.state import known
from sellthrough.state.estimate import level_at
from sellthrough.state.findings import Finding, notices
from sellthrough.state.labels import LOOK_BACK, Charge, Label, label_for
from sellthrough.state.reading import Reading
from sellthrough.state.record import Count, PriceAt, Record
from sellthrough_service.counts.models import DatedCount, DatedPrice
from sellthrough_service.decisions.models import Advice, Conditions, DemandLevel, ProductState
from sellthrough_service.errors import ConflictError
from sellthrough_service.products.money import decimals_for
from sellthrough_service.products.terms import Terms, opening_with
from sellthrough_service.products.times import local


@dataclass(frozen=True)
class Case:
    """All that a decision depends on. Each list is in order of time."""

    product: str
    product_version: int
    terms: Terms
    parameters: Parameters
    parameters_revision: str
    counts: Sequence[DatedCount]
    posted: Sequence[DatedPrice]
    advice: list[Advice]
    at: datetime
    conditions: Conditions


class Ledger:
    """What a case shows up to its time."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.calendar = case.terms.calendar()
        self.counts = [count for count in case.counts if count.at <= case.at]
        self.posted = [price for price in case.posted if price.at <= case.at]
        if not self.counts:
            raise ConflictError(
                "the product has no stock count at or before this time: post one", "at"
            )
        fitted = case.terms.fit(case.parameters)
        self.decimals = decimals_for(fitted, case.terms.currency)
        is_sensitive = fitted.motion.sensitivity_volatility > 0
        self.sensitivity = case.conditions.current_sensitivity if is_sensitive else None
        """Counts carry none, so today's is taken to have held throughout."""
        self.reading = Reading(fitted, self._record())
        self.counted_t = self.reading.record.counts[-1].t
        own = case.terms.initial_stock or self.reading.opening_stock
        if own and fitted.whole_units:
            own = max(round(own), 1)
        self.initial_stock = own or fitted.initial_stock
        self.parameters = opening_with(fitted, own)
        self._findings = list(self.reading.findings)
        if fitted.target and not own:
            self._findings.append(Finding("initial_stock_unknown", 0))

    def state(self, t: float) -> ProductState:
        review = self.parameters.review_at(min(t, self.parameters.horizon))
        state = self.reading.state(review)
        is_held = self.parameters.review_every and (review or self.reading.shelf.set_in is not None)
        revenue, terms = state.revenue, self.case.terms
        return ProductState(
            counted_at=local(self.counts[-1].at, terms.zone),
            stock=self.counts[-1].stock,
            g=state.g,
            current_price=known(state.current_price),
            changes_made=int(state.changes_made),
            held_for=int(state.held_for) if is_held and state.current_price > 0 else None,
            revenue=to_coins(revenue, self.decimals) if abs(revenue) < 1e15 else revenue,
        )

    def label(self, price: float) -> Label:
        shelf, (counts, posted, *_) = self.reading.shelf, self.reading.record
        charges = []
        for (before, count), charged in zip(pairwise(counts), shelf.charges[1:], strict=True):
            unknown = [PriceAt(before.t, 0 if count.price == 0 else math.nan)]
            charges += [Charge(t, known(price), count.promotion) for t, price in charged or unknown]
        # Shelf prices also speak for the times before the first count and after the last.
        charges = [Charge(*one) for one in posted if one.t < counts[0].t] + charges
        later = [Charge(*one) for one in posted if one.t >= counts[-1].t]
        regular = [one.price for one in charges if one.price and not one.is_temporary]
        standing = regular[-1] if later and regular else shelf.price
        charges += [Charge(counts[-1].t, standing), *later]
        now = self.calendar.t(self.case.at)
        return label_for(price, now, charges, LOOK_BACK[self.case.terms.time_unit])

    def levels(self) -> list[DemandLevel]:
        levels = []
        for step, belief in self.reading.path():
            level = level_at(step.counted.t, belief)
            at = local(self.counts[step.place].at, self.case.terms.zone)
            levels.append(DemandLevel(at=at, g=level.g, variance=level.variance))
        return levels

    def warnings(self, *, after: Advice | None = None) -> tuple[list[Notice], list[Notice]]:
        """Those that are news since that decision, and the others. An open doubt is always news."""
        doubts = self.reading.doubts
        doubted = {doubt.place for doubt in doubts}
        others = [one for one in self._findings if one.place not in doubted]
        new = [one for one in others if not self._had(after, one.place)]
        old = [one for one in others if self._had(after, one.place)]
        news = notices(doubts + new, self._name) + self.reading.level_warnings()
        return news, notices(old, self._name)

    def _had(self, advice: Advice | None, place: int | None) -> bool:
        if advice is None or place is None:
            return False
        count = self.counts[place]
        return count.at <= advice.at and count.recorded_in <= (advice.product_version or 0)

    def _name(self, place: int) -> str:
        count = self.counts[place]
        return f"{local(count.at, self.case.terms.zone).isoformat()} (id {count.id})"

    def _count(self, place: int) -> Count:
        sent, parameters = self.counts[place], self.case.parameters
        count = Count(
            t=self.calendar.t(sent.at),
            s=sent.stock,
            price=sent.price and to_coins(sent.price, self.decimals),
            received=sent.received,
            sold=sent.sold,
            sensitivity=self.sensitivity,
            promotion=sent.promotion,
            confirmed=sent.confirmed,
        )
        if not parameters.members:  # If it had members when this was counted, the totals serve.
            return count
        each = sent.members or {}
        moved = {name: each.get(name, getattr(sent, name)) for name in ("received", "sold")}
        try:
            return count.with_units(parameters.members, each.get("stocks"), **moved)
        except InputError as error:
            detail = f"the count at {self._name(place)} is not of the set's members ({error})"
            raise ConflictError(f"{detail}: withdraw it, or change the set", "at") from None

    def _record(self) -> Record:
        t = self.calendar.t
        counts = [self._count(place) for place in range(len(self.counts))]
        return Record(
            counts,
            posted=[PriceAt(t(at), to_coins(price, self.decimals)) for at, price in self.posted],
            advice=[
                PriceAt(t(a.at), a.price) for a in self.case.advice if a.price and not a.held_back
            ],
            initial_stock=self.case.terms.initial_stock,
        )
