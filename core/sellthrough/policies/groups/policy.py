"""The policy of a set with members. Nothing is solved until a state is priced."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sellthrough.checkpoint import checkpoint
from sellthrough.errors import InputError
from sellthrough.fields import Array, Indices
from sellthrough.parameters import Parameters
from sellthrough.parameters.rules import Rules
from sellthrough.parameters.span import Span
from sellthrough.policies.groups.programme import MOST_GS, MOST_XS, Programme, Stock, periods_of
from sellthrough.policies.groups.sweeps import Menu
from sellthrough.policies.policy import Diagnostics
from sellthrough.policies.quotes import Prospect
from sellthrough.policies.reviews import figures as f
from sellthrough.policies.reviews.moves import Moves, Rulebook
from sellthrough.policies.reviews.on_ladder import OnLadder
from sellthrough.policies.reviews.policy import Appraisal
from sellthrough.state import State

# Reviews times prices times the rules' memories. At the finest grid, that is 100 MB.
MAX_SLOTS = 10**8 // (8 * MOST_XS * MOST_GS)


class Foresight(NamedTuple):
    price: float
    """The best one allowed."""
    values: Array
    """For each of the prospect's `prices`, if it is charged until the next review."""
    breaks: Indices
    """For each rung, the rule that forbids it, as a position in `BINDINGS`."""
    prospect: Prospect


class GroupOptimal(OnLadder):
    diagnostics = Diagnostics(method="exposure")

    def __init__(self, parameters: Parameters, *, certain: bool = False) -> None:
        super().__init__(parameters, certain=certain)
        assert parameters.members
        if not _fits(self.rulebook, self.schedule.reviews):
            slots = self.schedule.reviews * len(self.rungs) * self.rulebook.memories
            detail = f"reviews × prices × the states of its rules is {slots:,}"
            raise InputError(
                f"with members, this set is too large: {detail}, and the limit is {MAX_SLOTS:,}. "
                "Raise review_every, or have a shorter ladder, or a lower max_changes or min_hold",
                "policy",
            )
        self._weights = parameters.members.weights
        self._spans = np.array([self._facts(period.span) for period in self.schedule.periods])
        _, self._menu = self._menu_of(self.rungs)

    def scores(self, review: int, state: State, moves: Moves) -> Array:
        gains = [one.gains[: len(self.rungs)] for one in self._programmes(review, state, moves)]
        return np.array(gains)[..., None]

    def appraise(self, review: int, state: State) -> Appraisal:
        moves = self.rulebook.moves(review, state)
        each = [
            self._appraise_one(state.take(slice(i, i + 1)), moves.take(slice(i, i + 1)), programme)
            for i, programme in enumerate(self._programmes(review, state, moves))
        ]
        return Appraisal.joined(each)

    def foresee(self, state: State, *, keep: bool = False) -> Foresight:
        """For one state: quicker than a quote. With `keep`, the prospect is that of no change."""
        review = int(self.schedule.review_at(state.t)[0])
        moves = self.rulebook.moves(review, state)
        (programme,) = self._programmes(review, state, moves)
        price = self.pick(state, moves, programme.gains[None, : len(self.rungs), None]).item()
        charged = state.current_price.item() if keep else price
        prospect = programme.outcome(programme.place_of(charged)).prospect
        gains = programme.gains - self.change_cost * state.changes_to(prospect.prices)
        values = gains - self.parameters.disposal_cost * state.s
        return Foresight(price, values, moves.breaks[0], self._for_all_members(state, prospect))

    def _appraise_one(self, state: State, moves: Moves, programme: Programme) -> Appraisal:
        parameters, count = self.parameters, len(self.rungs)
        scores = np.zeros((1, count, f.figure_count(parameters)))
        scores[..., f.GAIN] = programme.gains[:count]
        price = self.pick(state, moves, scores)
        outcome = programme.outcome(programme.place_of(price.item()))
        if parameters.target:
            scores[..., f.UNTARGETED] = programme.untargeted_gains()[:count]
            scores[..., f.SHORTFALL] = outcome.shortfall
        choice = self.explain_scores(state, moves, scores)

        prices = choice.prices[0]
        gains = programme.gains[[programme.place_of(one) for one in prices]]
        gains -= self.change_cost * state.changes_to(prices)
        values = np.where(np.isnan(prices), np.nan, gains - parameters.disposal_cost * state.s)
        prospect = self._for_all_members(state, outcome.prospect)
        figures = np.zeros((1, f.SHORTFALL + 1))
        figures[:, f.SALES] = prospect.sales.sum()
        figures[:, f.LEFTOVER] = outcome.leftover_probability
        figures[:, f.REACHED] = outcome.reached
        figures[:, f.SHORTFALL] = outcome.shortfall
        marginal = np.array([outcome.next_unit - parameters.disposal_cost])
        period_sales = prospect.period_sales.sum(keepdims=True)
        return Appraisal(choice, values[None], marginal, period_sales, figures, [prospect])

    def _for_all_members(self, state: State, prospect: Prospect) -> Prospect:
        assert state.group
        sales = np.zeros((2, len(self._weights)))
        if (has_stock := state.group.stocks[0] > 0).any():
            sales[:, has_stock] = prospect.sales, prospect.period_sales
        return prospect._replace(sales=sales[0], period_sales=sales[1])

    def _programmes(self, review: int, state: State, moves: Moves) -> Iterator[Programme]:
        group, schedule = state.group, self.schedule
        assert group
        spans = self._spans[review:].copy()
        if not schedule.is_review(review, state.t[0]):
            spans[0] = self._facts(schedule.rest_of(review, float(state.t[0])).span)
        usual = schedule.periods[review].log_variance
        volatility = 0.0 if schedule.certain else self.parameters.volatility
        for i, units in enumerate(group.stocks):
            checkpoint()
            # A group that has sold out is valued with a unit each, and the answer is not used.
            held = units > 0 if units.any() else slice(None)
            shares = (self._weights * group.factor[i])[held]
            shape = None if schedule.certain else group.shape[i, held]
            stock = Stock(units[held] + (not units.any()), shares, shape)
            known = (
                usual
                if schedule.certain or np.isnan(group.log_variance[i])
                else group.log_variance[i]
            )
            periods = periods_of(spans, volatility, known, max(float(state.g[i]), 1e-50))
            menu, memory = self._menu, moves.memory[i]
            if moves.changes[i].all():
                menu, memory = self._off_the_ladder(review, state.take(slice(i, i + 1)))
            slots = np.arange(len(memory)) * (len(menu.slot) // len(memory)) + memory
            menu = menu._replace(frozen=menu.frozen[review:])
            yield Programme(self.parameters, stock, periods, menu, slots)

    def _off_the_ladder(self, review: int, state: State) -> tuple[Menu, Indices]:
        """With the current price too, which stays only while the rules allow no rung."""
        book, menu = self._menu_of(np.append(self.rungs, state.current_price))
        allowed = menu.allowed.copy()
        allowed[..., -1] = ~allowed[..., :-1].any(axis=-1)
        return menu._replace(allowed=allowed), book.moves(review, state).memory[0]

    def _menu_of(self, prices: Array) -> tuple[Rulebook, Menu]:
        book, menu = _moves_among(
            tuple(prices.tolist()), self.rulebook.rules, self.schedule.reviews
        )
        return book, menu._replace(rate=self.curve.rate(prices).clip(1e-50, 1e50))

    def _facts(self, span: Span) -> tuple[float, ...]:
        lift, trend = (span.motion.lift, span.motion.trend) if span.motion else (0, 0)
        noise = 0 if self.schedule.certain else span.noise_variance(self.parameters.sales_noise)
        traffic = span.exposure * math.exp(lift)
        return traffic, math.exp(trend), span.lead, span.spread, span.walk, noise


def fits(parameters: Parameters) -> bool:
    """Whether a set with these rules and reviews is within the limit for a group."""
    assert parameters.rules
    reviews = len(parameters.review_times()) - 1
    return _fits(Rulebook(parameters.rules, parameters.rungs(), reviews), reviews)


def _fits(book: Rulebook, reviews: int) -> bool:
    return len(book.rungs) * book.memories * max(reviews, len(book.rungs) / 5) <= MAX_SLOTS


@lru_cache(maxsize=128)
def _moves_among(prices: tuple[float, ...], rules: Rules, reviews: int) -> tuple[Rulebook, Menu]:
    """A range's styles share a few ladders. The menu has no rates yet."""
    book = Rulebook(rules, np.array(prices), reviews)
    moves = book.every_move(-1)
    allowed = moves.breaks == 0
    return book, Menu(
        price=book.rungs,
        rate=book.rungs,
        allowed=np.array([allowed, allowed & moves.holds]),
        changes=moves.changes,
        slot=np.arange(len(prices)) * book.memories + moves.memory,
        frozen=np.array([review in book.frozen for review in range(reviews)], np.int64),
    )


class GroupPlanned(GroupOptimal):
    """As if each member were asked for exactly its share of a demand that is certain."""

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters, certain=True)
