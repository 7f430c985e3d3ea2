"""A shop that follows one strategy, with the estimator and policy that serve real prices."""

from collections.abc import Callable

import numpy as np

from sellthrough.estimation.estimator import Estimator
from sellthrough.fields import Array
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.parameters.span import Span
from sellthrough.simulation.market import Market
from sellthrough.state import State
from sellthrough.state.level import Learner, Period, Tracker


class Shop:
    def __init__(
        self,
        believed: Parameters | None,
        decide: Callable[[State], Array],
        estimator: Estimator | None,
        stock: Array,
    ) -> None:
        """`believed` is None for a `Diffusion`, which has no rules and needs no estimator."""
        self._believed = believed
        self._decide = decide
        self._curve = believed.curve if believed else None
        self._tracker: Tracker | None = None
        if estimator:
            self._tracker = Tracker(Learner(estimator), estimator.prior(0, len(stock)))
        self._change_cost = believed.rules.change_cost if believed and believed.rules else 0.0
        self._state = State.broadcast(s=stock)
        self.stock = stock
        self.takings = np.zeros_like(stock)
        self.price = self._felt_price = np.zeros_like(stock)

    def review(self, t: float, market: Market | None = None) -> None:
        """Set the price. Only a shop with no estimator sees the market's true level."""
        state = self._state._replace(t=np.array([t]), s=self.stock, revenue=self.takings)
        state = self._seen(state, market)
        self.price = self._felt_price = self._decide(state)
        if self._believed and self._believed.motion.sensitivity_volatility:
            self._felt_price = self.price * state.sensitivity(self._believed)
        if self._believed and self._believed.review_every:
            self.takings -= self._change_cost * (state.changes_to(self.price) & (self.stock > 0))
            self._state = state.charging(self.price).later(1)

    def _seen(self, state: State, market: Market | None) -> State:
        if market:
            state = market.shown_in(state)
        return state._replace(g=self._tracker.belief.g) if self._tracker else state

    def sell(
        self,
        wanted: Array,
        start: float,
        span: Span,
        *,
        exposure: float | None = None,
        at_least: bool = False,
    ) -> None:
        """Meet a step's demand, which may be only a lower bound.

        `span` is as believed, and `exposure` replaces its own where more is known of the step.
        """
        before = self.stock
        sold, self.stock = _trade(wanted, self.price, before, self.takings)
        if self._tracker and self._curve:
            exposure = span.exposure if exposure is None else exposure
            expected = _expected(self._curve.rate(self._felt_price), exposure, before)
            censored = self.stock <= (np.inf if at_least else 0.0)
            seen = span.length if exposure or not span.exposure else 0.0
            step = Period(start, start + span.length, seen, expected, sold, censored)
            self._tracker.add(step, span)


@kernel
def _trade(wanted: Array, price: Array, stock: Array, takings: Array) -> tuple[Array, Array]:
    """What is sold and what is left. Adds to `takings`."""
    sold, left = np.empty(len(stock)), np.empty(len(stock))
    for i in range(len(stock)):
        units = min(wanted[i], stock[i])
        sold[i], left[i] = units, stock[i] - units
        takings[i] += price[i] * units
    return sold, left


@kernel
def _expected(rate: Array, exposure: float, stock: Array) -> Array:
    return np.minimum(rate, 1e100) * exposure * (stock > 0)
