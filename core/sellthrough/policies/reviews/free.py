"""Reviews with no rules, at which any price within the limits may be charged."""

import math

import numpy as np

from sellthrough.checkpoint import checkpoint
from sellthrough.errors import Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.parameters import Parameters
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.policy import Diagnostics
from sellthrough.policies.reviews import figures as f
from sellthrough.policies.reviews.climb import climb
from sellthrough.policies.reviews.grid import Grid, Table
from sellthrough.policies.reviews.periods import Schedule
from sellthrough.policies.reviews.policy import Choice, ReviewPolicy
from sellthrough.policies.reviews.programme import MAX_WORK, too_large
from sellthrough.state import State

# Where the search starts, in log sales from the closed form's. Uncertainty mostly slows sales.
_SCAN = (0.0, -0.5, 0.5, -1.0, 1.0, -1.5, -2.0, 2.0, -3.0, -4.0)
# The search's tolerances. Counting smooths the gain, so a wider parabola fits it.
_BEND, _COUNTED_BEND = 2e-5, 1e-3
# A table's last figure is the log of the best rate over `_guess`, in a place that no amount takes.
_RATIO = f.REACHED


class Replanned(ReviewPolicy):
    """The closed form, which keeps one price if demand is certain, and so needs no more reviews."""

    diagnostics = Diagnostics(method="closed_form")

    def __init__(self, parameters: Parameters, *, certain: bool = True) -> None:
        super().__init__(parameters, certain=certain)
        self.warnings = self.closed.warnings

    def choose(self, review: int, state: State) -> Array:
        return self.closed.decide(state)

    def explain(self, review: int, state: State) -> Choice:
        price, none = self.choose(review, state), np.full(len(state.s), np.nan)
        low, high = self.parameters.limits
        prices = np.column_stack((price, state.current_price, none, none))
        binding = np.where(price >= high, 2, price <= low)
        return Choice(prices, np.where(prices > high, 2, prices < low), binding, none)


class FreeOptimal(Replanned):
    """At each node, a search over the rate of sales. The tables keep the best rate too."""

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters, certain=False)
        self._tables: dict[int, Table] = {}
        self._peaks = _likely_peaks(self.closed)
        if not (layout := lay_out(self.closed, self.schedule)):
            return
        self.grid, nodes = layout
        for review in reversed(range(self.schedule.reviews)):
            self._tables[review] = self._solve(review, nodes[review])
        self.diagnostics, self.warnings = appraise(self.grid, nodes)

    def choose(self, review: int, state: State) -> Array:
        if not self._tables:
            return super().choose(review, state)
        if not self.schedule.is_review(review, state.t[0]):
            return self._price(self._search(review, state)[0])
        tabled = self._read(review, state, _RATIO + 1)
        price = self._price(self._guess(state) * np.exp(tabled[:, _RATIO]))
        if self._peaks.size:
            # Between nodes on two different peaks, the tables give a price in the valley.
            gain = self.charging(review, state, price)[:, f.GAIN]
            if (poor := np.flatnonzero(gain < (1 - 2e-4) * tabled[:, f.GAIN])).size:
                price[poor] = self._price(self._search(review, state.take(poor))[0])
        return price

    def ahead(self, review: int, state: State) -> Array:
        if not self._tables:
            return super().ahead(review, state)
        return self._read(review, state, f.LEFTOVER + 1)

    def doubts(self, state: State, price: Array) -> list[tuple[Notice, Mask]]:
        beyond = [self.grid.doubt(state)] if self._tables else []
        return [*super().doubts(state, price), *beyond]

    def _read(self, review: int, state: State, count: int) -> Array:
        memory = np.zeros((len(state.s), 1), np.int64)
        return self.grid.read(self._tables[review], state, memory, count)[:, 0]

    def _solve(self, review: int, nodes: Array) -> Table:
        levels = self.grid.levels
        figures = np.zeros((len(levels), len(nodes), 1, 1, _RATIO + 1), np.float32)
        s, g = self.grid.stocks(nodes[1:]).ravel(), levels.repeat(len(nodes) - 1)
        bill = self.parameters.disposal_cost * s
        revenue = self.grid.wealth + bill - (self.parameters.wealth or 0)
        state = State.broadcast(s=s, g=g, revenue=revenue)._replace(t=self._time(review))
        rate, found = self._search(review, state, self._like_later(review, state))
        shape = len(levels), len(nodes) - 1, -1
        figures[:, 1:, 0, 0, : f.LEFTOVER + 1] = found.reshape(shape)
        figures[:, 1:, 0, 0, _RATIO:] = np.log(rate / self._guess(state)).reshape(shape)
        figures[:, 0, 0, 0, _RATIO] = figures[:, 1, 0, 0, _RATIO]
        return Table(nodes, figures)

    def _like_later(self, review: int, state: State) -> Array | None:
        """The next review's ratio at the same pace, where that is a safe start for the search."""
        periods = self.schedule.periods[review + 1 :]
        if self._peaks.size or not (periods and periods[0].exposure):
            return None
        now, then = self.closed.season.left(self.schedule.times[review : review + 2])
        later = state._replace(s=state.s * then / now)
        return self._read(review + 1, later, _RATIO + 1)[:, _RATIO]

    def _search(self, review: int, state: State, ratio: Array | None = None) -> tuple[Array, Array]:
        """The best rate and its figures, starting from `ratio` or else from a scan.

        The search is in log expected sales, so that states share their outcomes.
        """
        guess = self._guess(state)
        scale = self._period(review, state).traffic(state.g)
        if not scale.any():
            return guess, self.charging(review, state, self._price(guess))
        scale = np.maximum(scale, 1e-100)

        def figures_at(rows: Indices, points: Array) -> Array:
            checkpoint()
            price = self._price(np.exp(points) / scale[rows, None]).ravel()
            cases = state.take(rows.repeat(points.shape[1]))
            return self.charging(review, cases, price).reshape(*points.shape, -1)

        start, rows = np.log(guess * scale), np.arange(len(guess))
        low, high = np.log(self._allowed(np.array([[0], [np.inf]])) * scale)
        if ratio is None:
            scan = np.rint(2 * start) / 2 + np.array(_SCAN)[:, None]
            points = np.vstack((scan, np.log(np.outer(self._peaks, scale)))).clip(low, high)
            gains = [figures_at(rows, column[:, None])[:, 0, f.GAIN] for column in points]
            start = points[np.argmax(gains, axis=0), rows]
        else:
            start += ratio
        tolerance = _COUNTED_BEND if self.schedule.whole_units else _BEND
        peak, figures = climb(figures_at, start, (low, high), tolerance)
        return self._allowed(np.where(state.g > 0, np.exp(peak) / scale, guess)), figures

    def _guess(self, state: State) -> Array:
        """The closed form's rate, with its kink smoothed for the ratio to interpolate well."""
        demand = np.maximum(self.closed.season.demand(state.t, state.g), 1e-100)
        log_pace = np.log(np.maximum(state.s / demand, 1e-100))
        return self._allowed(
            np.exp(-np.logaddexp(-8 * log_pace, -8 * np.log(self.closed.base_rate)) / 8)
        )

    def _allowed(self, rate: Array) -> Array:
        """Nothing is gained by selling faster than with unlimited stock."""
        return rate.clip(
            max(self.closed.frontier.slowest, 1e-100), min(self.closed.base_rate, 1e100)
        )

    def _price(self, rate: Array) -> Array:
        # A rate as near a limit as the tables can tell is at that limit.
        closed = self.closed
        price = self.curve.price_for(self._allowed(rate)).clip(closed.base_price, closed.high)
        price = np.where(rate < closed.frontier.slowest * (1 + 2e-4), closed.high, price)
        return np.where(rate > closed.base_rate * (1 - 2e-4), closed.base_price, price)


def lay_out(closed: ClosedForm, schedule: Schedule) -> tuple[Grid, list[Array]] | None:
    """The grid and each review's nodes, or None where the closed form is exact.

    This is quick, and refuses a set that is too large.
    """
    several_peaks = bool(closed.frontier.corners)
    if (schedule.certain and not several_peaks) or closed.base_rate < 1e-100:
        return None
    grid = Grid(closed.parameters, schedule, _usual_rates(closed))
    spacing = 0.1 if schedule.whole_units else 0.02
    nodes = [grid.nodes(review, spacing) for review in range(schedule.reviews)]
    # Measured, in the units of `MAX_WORK`. With several peaks, every search begins with a scan.
    effort = (1e5 if schedule.whole_units else 4e4) * (10 if several_peaks else 1)
    if (work := effort * len(grid.levels) * sum(map(len, nodes))) > MAX_WORK:
        raise too_large(0, work)
    return grid, nodes


def appraise(grid: Grid, nodes: list[Array]) -> tuple[Diagnostics, tuple[Notice, ...]]:
    return grid.appraise(nodes, 1, _RATIO + 1)


def _usual_rates(closed: ClosedForm) -> tuple[float, float]:
    """The range of sales rates for the grid to resolve best."""
    stock = closed.parameters.initial_stock
    usual = stock / closed.season.left(np.zeros(1))[0] if stock else closed.base_rate
    if math.isinf(usual):
        usual = float(closed.parameters.curve.rate(min(closed.high, 1.0)))
    fastest = closed.base_rate if math.isfinite(closed.base_rate) else 1e3 * usual
    return min(max(closed.frontier.slowest, 1e-2 * min(usual, fastest)), fastest), fastest


def _likely_peaks(closed: ClosedForm) -> Array:
    """Rates to try where revenue is not concave, since the gain then has several peaks."""
    frontier = closed.frontier
    if not frontier.corners:
        return np.zeros(0)
    # The corners mark only the widest gaps. These are where the hull touches the curve.
    touching = closed.parameters.curve.rate(
        frontier.price(np.linspace(frontier.slowest, frontier.fastest, 24))
    )
    return np.union1d(frontier.corners, touching).clip(1e-100)
