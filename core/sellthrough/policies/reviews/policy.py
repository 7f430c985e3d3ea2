"""What the policies with reviews share: valuing any price by looking one period ahead."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from sellthrough.checkpoint import checkpoint
from sellthrough.errors import Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.parameters import Parameters
from sellthrough.policies.closed_form import NO_DEMAND, ClosedForm
from sellthrough.policies.policy import Policy
from sellthrough.policies.quotes import Alternatives, Outlooks, Prospect, Quotes
from sellthrough.policies.reviews import figures as f
from sellthrough.policies.reviews.periods import Period, Schedule
from sellthrough.state import State

_FRACTIONAL = Notice(
    code="fractional_stock",
    detail="This set has whole_units, but the stock is not a whole number: check its unit.",
)


class Choice(NamedTuple):
    """Each has a row for each state."""

    prices: Array
    """The price chosen, the current one, the next higher and the next lower. NaN for none."""
    breaks: Indices
    """For each of those, a rule that it would break, as a position in `BINDINGS`."""
    binding: Indices
    target_cost: Array


class Appraisal(NamedTuple):
    """Each has a row for each state."""

    choice: Choice
    values: Array
    """For each of the choice's prices."""
    marginal_value: Array
    period_sales: Array
    figures: Array
    prospects: Sequence[Prospect] = ()

    @staticmethod
    def joined(parts: "Sequence[Appraisal]") -> "Appraisal":
        if len(parts) == 1:
            return parts[0]
        choices, *columns, prospects = zip(*parts, strict=True)
        choice = Choice._make(map(np.concatenate, zip(*choices, strict=True)))
        return Appraisal._make([choice, *map(np.concatenate, columns), list(chain(*prospects))])


class ReviewPolicy(Policy):
    """Methods that take `review` take states that share one time, within that review's period."""

    rows_at_once = 4096
    """Bounds the memory that a look ahead takes."""

    def __init__(self, parameters: Parameters, *, certain: bool) -> None:
        super().__init__(parameters)
        self.curve = parameters.curve
        self.closed = ClosedForm(parameters)
        self.schedule = Schedule(parameters, certain=certain)
        self.change_cost = parameters.rules.change_cost if parameters.rules else 0.0

    @abstractmethod
    def choose(self, review: int, state: State) -> Array:
        """The price to charge until the next review."""

    @abstractmethod
    def explain(self, review: int, state: State) -> Choice:
        """The price of `choose`, and what else was open."""

    def ahead(self, review: int, state: State) -> Array:
        """The figures of following this policy from a review on. Here, if demand is certain."""
        figures = np.zeros((len(state.s), f.figure_count(self.parameters)))
        for later in range(review, self.schedule.reviews):
            checkpoint()
            price, period = self.choose(later, state), self.schedule.periods[later]
            sold = _sold(state.s, self._rate(price) * period.traffic(state.g))
            figures += sold[:, None] * f.rewards(self.parameters, price)
            figures[:, f.GAIN] -= self.change_cost * (state.changes_to(price) & (state.s > 0))
            g = period.span.closing_level(state.g, period.log_variance)
            state = state.after(price, sold)._replace(t=self._time(later + 1), g=g)
        return figures + f.closing(self.parameters, state.s)

    def charging(self, review: int, state: State, price: Array) -> Array:
        """The figures of this price until the next review, and of the policy from then on.

        The cost of changing to the price is left out.
        """
        return self.looking_ahead(review, state, price, self.ahead)

    def looking_ahead(
        self, review: int, state: State, price: Array, ahead: Callable[[int, State], Array]
    ) -> Array:
        wanted, chance, growth = self._outcomes(self._period(review, state), state, price)
        sold = _sold(state.s[:, None], wanted)
        left = state.s[:, None] - sold
        later = f.closing(self.parameters, left)
        if review + 1 < self.schedule.reviews:
            goes_on = (left > 0) & (chance > 1e-14)
            rows = goes_on.nonzero()[0]
            then = state.take(rows).after(price[rows], sold[goes_on])
            then = then._replace(t=self._time(review + 1), g=then.g * growth[goes_on])
            later[goes_on] = ahead(review + 1, then)
        expected: Array = (chance[:, None, :] @ later)[:, 0]
        sales: Array = (chance * sold).sum(axis=1, keepdims=True)
        rewards = f.rewards(self.parameters, price)
        expected += sales * rewards
        if risk := self.parameters.risk:
            for figure in f.PROFITS[: 2 if self.parameters.target else 1]:
                gains = sold * rewards[:, figure, None] + later[..., figure]
                chance = np.where(chance > 1e-14, chance, 0)
                expected[:, figure] = risk.certain(gains, chance, state.assured(self.parameters))
        return expected

    def doubts(self, state: State, price: Array) -> list[tuple[Notice, Mask]]:
        idle = self.closed.season.demand(state.t, state.g) == 0
        return [(NO_DEMAND, idle), (_FRACTIONAL, (state.s % 1 > 0) & self.parameters.whole_units)]

    def decide(self, state: State) -> Array:
        price = np.empty(len(state.s))
        for rows, review, part in self._by_time(state):
            price[rows] = self.choose(review, part)
        return price

    def quote(self, state: State) -> Quotes:
        places, parts = [], []
        for rows, review, part in self._by_time(state):
            places.append(rows)
            parts.append(self.appraise(review, part))
        order = np.concatenate(places).argsort()
        choice, *columns, prospects = Appraisal.joined(parts)
        prices, breaks, binding, cost = Choice._make(column[order] for column in choice)
        values, marginal, sales, figures = (column[order] for column in columns)
        # A plan that takes demand to be certain knows nothing of the chances.
        knows = not (self.schedule.certain and self.parameters.is_uncertain)
        nothing, target = np.full(len(order), np.nan), self.parameters.target
        hold, higher, lower = (
            Alternatives(prices[:, i], values[:, i], breaks[:, i]) for i in (1, 2, 3)
        )
        following = self.schedule.review_at(state.t) + 1
        times = np.append(self.schedule.times[:-1], np.nan)
        demand = self.closed.season.demand(state.t, state.g)
        return Quotes(
            price=prices[:, 0],
            value=values[:, 0],
            marginal_value=marginal,
            expected_sales=figures[:, f.SALES].clip(0, state.s),
            sells_out=state.s <= demand * min(self.closed.base_rate, 1e100),
            binding=binding,
            outlook=Outlooks(
                next_review=np.broadcast_to(times[following], nothing.shape),
                period_sales=sales,
                leftover_probability=figures[:, f.LEFTOVER].clip(0, 1) if knows else nothing,
                hold=hold,
                higher=higher,
                lower=lower,
                target_probability=figures[:, f.REACHED].clip(0, 1)
                if target and knows
                else nothing,
                target_penalty=target.penalty * figures[:, f.SHORTFALL].clip(0)
                if target
                else nothing,
                target_cost=cost if target else nothing,
            ),
            prospects=[prospects[i] for i in order] if prospects else (),
            warnings=[doubt for doubt in self.doubts(state, prices[:, 0]) if doubt[1].any()],
        )

    def appraise(self, review: int, state: State) -> Appraisal:
        choice = self.explain(review, state)
        price, count = choice.prices[:, 0], len(state.s)
        # One call values all four prices, and the chosen one with a little more stock.
        extra = np.ones(count) if self.schedule.whole_units else np.maximum(1e-4 * state.s, 1e-200)
        prices = np.column_stack((choice.prices, price))
        stock = state.s[:, None] + extra[:, None] * [0, 0, 0, 0, 1]
        offered = ~np.isnan(prices)
        cases = state.take(offered.nonzero()[0])._replace(s=stock[offered])
        figures = np.full((*prices.shape, f.figure_count(self.parameters)), np.nan)
        figures[offered] = self.charging(review, cases, prices[offered])
        gains = figures[..., f.GAIN]
        marginal = (gains[:, 4] - gains[:, 0]) / extra - self.parameters.disposal_cost
        gains[offered] -= self.change_cost * cases.changes_to(prices[offered])
        values = gains[:, :4] - self.parameters.disposal_cost * state.s[:, None]
        wanted, chance, _ = self._outcomes(self._period(review, state), state, price)
        sales = (chance * _sold(state.s[:, None], wanted)).sum(axis=1)
        return Appraisal(choice, values, marginal, sales, figures[:, 0])

    def _by_time(self, state: State) -> Iterator[tuple[Indices, int, State]]:
        if len(state.s) == 1:
            yield np.zeros(1, np.int64), int(self.schedule.review_at(state.t)[0]), state
            return
        t = np.broadcast_to(state.t, state.s.shape)
        order = t.argsort(kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(t[order])) + 1):
            for start in range(0, len(group), self.rows_at_once):
                checkpoint()
                rows = group[start : start + self.rows_at_once]
                now = t[rows[:1]]
                yield rows, int(self.schedule.review_at(now)[0]), state.take(rows)._replace(t=now)

    def _period(self, review: int, state: State) -> Period:
        return self.schedule.rest_of(review, float(state.t[0]))

    def _outcomes(self, period: Period, state: State, price: Array) -> tuple[Array, Array, Array]:
        return period.outcomes(state.g, self._rate(price), state.s)

    def _rate(self, price: Array) -> Array:
        return np.minimum(self.curve.rate(price), 1e100)

    def _time(self, review: int) -> Array:
        return self.schedule.times[review : review + 1]


def _sold(stock: Array, wanted: Array) -> Array:
    """Rounding leaves no crumb of a stock that was planned to sell out exactly."""
    return np.where(wanted > stock * (1 - 1e-12), stock, wanted)
