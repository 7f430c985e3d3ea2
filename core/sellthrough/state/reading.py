"""From a product's record of counts to the state that a policy reads.

A markdown cannot be undone, so what looks like a slip is not believed until a later count bears it
out or the shop confirms it. While it concerns the latest counts, it is among the `doubts`.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np

from sellthrough.checkpoint import checkpoint
from sellthrough.errors import Notice
from sellthrough.estimation import Method, default_method, make_estimator
from sellthrough.estimation.estimator import Belief, Estimator
from sellthrough.parameters import Parameters
from sellthrough.parameters.members import whole_parts
from sellthrough.parameters.rules import SAME
from sellthrough.state import State
from sellthrough.state.findings import Finding
from sellthrough.state.group import Group
from sellthrough.state.level import Learner, Period
from sellthrough.state.members import on_sale
from sellthrough.state.prices import Shelf
from sellthrough.state.record import Count, Record
from sellthrough.state.sales import SalesReader
from sellthrough.state.stock import Step, check_stock, units_sold

# A count just before the start, such as the evening before, opens the season.
_EVE = 0.1
# The share of the horizon in which too little sells to matter to the opening stock or the revenue.
_OPENING = 0.01
# A level this many times above or below the plan is more often a fault than a fact.
_FAR = 10
# Standard deviations from the forecast that chance does not explain.
_SURPRISING = 5
# Surprising sales are doubted only if they are also this many times above or below the forecast,
# and are borne out by a neighbouring cycle that is off the same way by the second factor.
_EXTREME = 5
_AGREEING = 2
# Demand at a price of 0 may have no bound. This is finite, and still refused as absurd.
_ENDLESS = 1e150


class Reading:
    def __init__(
        self, parameters: Parameters, record: Record, method: Method | None = None
    ) -> None:
        self.parameters = parameters
        self.record = record
        self.method = method or default_method(parameters)
        self._learner = Learner(make_estimator(parameters, self.method), record.counts[-1].t)
        self._rate = cache(
            lambda price: min(float(parameters.curve.rate(np.array(price))), _ENDLESS)
        )
        self._weights = parameters.members.weights if parameters.members else None
        self.shelf = Shelf(parameters, record)
        self.findings = list(self.shelf.findings)
        self.doubts = [self.shelf.doubt] if self.shelf.doubt else []
        """Why the price should not be moved just now, if there is any reason."""

        in_season = list(self._in_season())
        # With no rules, a first price that is too low can be raised again.
        planned = (record.initial_stock or parameters.initial_stock) if parameters.rules else None
        checked = check_stock(
            in_season or [Step(len(record.counts) - 1, record.counts[-1])],
            planned,
            mend=not record.is_stated,
        )
        self.findings += checked.findings
        self._steps = checked.steps if in_season else []
        self.stock = record.counts[-1].s
        """As last counted, or what is likelier if that is in doubt."""
        if checked.likely_stock is not None:
            self.doubts.append(Finding("doubtful_stock", checked.steps[-1].place))
            if self.stock and not record.is_stated:
                self.stock = checked.likely_stock

        self._cycles = SalesReader(parameters, self._learner, self.findings).cycles(self._steps)
        self._beliefs = [
            self._learner.estimator.prior(self._steps[0].counted.t if in_season else 0)
        ]
        for index in range(len(self._cycles)):
            checkpoint()
            self._learn(index)
        self.belief = self._beliefs[-1]
        self._note_what_is_unknown()

    @property
    def opening_stock(self) -> float | None:
        """That of the count that opens the season, if there is one."""
        first = (
            self._steps[0].counted if self._steps else self.record.counts[-1]._replace(s=self.stock)
        )
        return first.s if first.s and first.t <= _OPENING * self.parameters.horizon else None

    @property
    def group(self) -> Group | None:
        """With `stock` shared out as it was counted."""
        if not (counted := self.record.counts[-1].members):
            return None
        stocks = counted.stocks
        if (total := stocks.sum()) != self.stock:
            stocks = whole_parts(stocks * (self.stock / total))
        return Group.believed(self.belief, stocks)

    @property
    def last_period(self) -> Period | None:
        return self._cycles[-1].total if self._cycles else None

    def state(self, review: int) -> State[float]:
        """As of the latest count, with `held_for` as it is at this review."""
        revenue = 0.0
        for before, after in pairwise(self._steps):
            sold = units_sold(before.counted, after.counted)
            revenue += (max(sold, 0) if after.counted.sold is None else sold) * (after.price or 0)
        return self.shelf.remembered(review)._replace(
            t=min(max(self.record.counts[-1].t, 0), self.parameters.horizon),
            s=self.stock,
            g=float(self.belief.g[0]),
            revenue=revenue,
            group=self.group,
        )

    def path(self) -> Iterator[tuple[Step, Belief]]:
        """The belief at each count of the season."""
        if self._steps:
            yield self._steps[0], self._beliefs[0]
        for cycle, (before, after) in zip(self._cycles, pairwise(self._beliefs), strict=True):
            for step, period in zip(cycle.steps[:-1], cycle.so_far(), strict=False):
                yield step, self._learner.revised(before, period)
            yield cycle.steps[-1], after

    def level_warnings(self) -> list[Notice]:
        if 1 / _FAR <= (g := self.belief.g[0]) <= _FAR:
            return []
        detail = (
            f"Demand is {g:.3g} times what the curve expects: check the counts and their units."
        )
        return [Notice(code="level_far_from_plan", detail=detail)]

    def _in_season(self) -> Iterator[Step]:
        counts, horizon = self.record.counts, self.parameters.horizon
        previous = None
        for place, count in enumerate(counts):
            if count.t > horizon * (1 + SAME):
                return
            if count.t < 0:
                following = counts[place + 1].t if place + 1 < len(counts) else 0
                if following <= 0:
                    continue
                if -count.t > _EVE * following:
                    self.findings.append(Finding("start_not_counted", place))
                    continue
            count = count._replace(t=min(max(count.t, 0), horizon))
            if previous is None:
                if self.record.is_stated and (count.sold or count.received):
                    self.findings.append(Finding("first_count", place))
                yield Step(place, count)
            elif count.t > previous.t:  # or else a float cannot tell them apart
                yield self._step(place, previous, count)
            previous = count

    def _step(self, place: int, before: Count, count: Count) -> Step:
        since = before.t
        is_sensitive = self.parameters.motion.sensitivity_volatility > 0
        if is_sensitive == (count.sensitivity is None):
            code = "sensitivity_missing" if is_sensitive else "sensitivity_unused"
            self.findings.append(Finding(code, place))
        if not (charges := self.shelf.charges[place]):
            return Step(place, count)
        sensitivity = (is_sensitive and count.sensitivity) or 1
        times = [since, *(min(max(t, since), count.t) for t, _ in charges[1:]), count.t]
        expected = takings = rate = 0.0
        for (_, price), (start, end) in zip(charges, pairwise(times), strict=True):
            rate = self._rate(price * sensitivity)
            exposure = self._learner.season.span(start, end).exposure
            expected += exposure * rate
            takings += exposure * rate * price
        in_a_cycle = max(expected, rate * (self._learner.cycle or 0))
        is_mixed = len(charges) > 1 and 0 < expected < 1e100
        mean_price = takings / expected if is_mixed else charges[-1].price
        share = 1.0 if self._weights is None else on_sale(self._weights, before, count).sum()
        return Step(place, count, share * expected, share * in_a_cycle, mean_price)

    def _learn(self, index: int) -> None:
        cycle, belief = self._cycles[index], self._beliefs[-1]
        period, place = cycle.total, cycle.steps[-1].place
        if not self.record.is_stated and (side := self._extreme_side(index)):
            self._note_unbelieved(index, side)
            period = period.unseen()
            self._cycles[index] = cycle._replace(total=period)
        if self._is_surprising(self._learner.estimator, period, belief):
            self.findings.append(Finding("surprising_sales", place))
        self._beliefs.append(self._learner.revised(belief, period))

    def _is_surprising(self, estimator: Estimator, period: Period, belief: Belief) -> bool:
        surprise = estimator.surprise(belief, self._learner.sales(period))[0]
        return bool(abs(surprise) * self._learner.share(period) > _SURPRISING)

    def _extreme_side(self, index: int) -> int:
        """1 or −1 if a cycle's sales are too high or too low to be believed as yet, or else 0."""
        cycle, belief = self._cycles[index], self._beliefs[index]
        if not (side := _side(cycle.total, belief, _EXTREME)):
            return 0
        if not self._is_surprising(make_estimator(self.parameters, "filter"), cycle.total, belief):
            return 0
        before = self._witness(range(index - 1, -1, -1))
        after = self._witness(range(index + 1, len(self._cycles)))
        if any(step.counted.confirmed for one in self._cycles[index:after] for step in one.steps):
            return 0
        witnesses = [(i, self._beliefs[min(i, index)]) for i in (before, after) if i is not None]
        agree = any(_side(self._cycles[i].total, then, _AGREEING) == side for i, then in witnesses)
        return 0 if agree else side

    def _witness(self, indices: range) -> int | None:
        """The first of these cycles that says enough to bear another out."""
        totals = ((index, self._cycles[index].total) for index in indices)
        return next(
            (i for i, one in totals if one.expected and self._learner.share(one) >= 0.5), None
        )

    def _note_unbelieved(self, index: int, side: int) -> None:
        place, later = self._cycles[index].steps[-1].place, range(index + 1, len(self._cycles))
        if self._witness(later) is not None:
            self.findings.append(Finding("sales_not_borne_out", place))
        elif side > 0 and later:  # A recount has borne out the stock, and it forces no cut.
            self.findings.append(Finding("doubtful_sales", place))
        elif not any(doubt.code == "doubtful_stock" for doubt in self.doubts):
            self.doubts.append(Finding("doubtful_sales", place))

    def _note_what_is_unknown(self) -> None:
        """For a record that begins late, where the shop's caller cannot be asked."""
        parameters = self.parameters
        if self.record.is_stated or not self._steps:
            return
        priced = (before for before, after in pairwise(self._steps) if after.price is not None)
        first = next(priced, self._steps[-1])
        if parameters.wealth and first.counted.t > _OPENING * parameters.horizon:
            self.findings.append(Finding("revenue_unknown", first.place))
        remembers = parameters.rules and {"changes_made", "held_for"} & set(parameters.rules.needs)
        if (
            remembers
            and (changes := self.shelf.changes)
            and parameters.review_at(changes[0].known_from)
        ):
            self.findings.append(Finding("changes_unknown", first.place))


def _side(period: Period, belief: Belief, factor: float) -> int:
    """1 or −1 if sales were this many times above or below the forecast, or else 0."""
    forecast = period.expected * belief.g[0]
    if period.sold > factor * forecast:
        return 1
    return -1 if period.sold < forecast / factor and not period.censored else 0
