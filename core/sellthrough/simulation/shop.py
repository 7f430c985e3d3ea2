"""A shop that follows one strategy, with the estimator and policy that serve real prices."""

from collections.abc import Callable

import numpy as np

from sellthrough.estimation.estimator import Estimator, Sales
from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.policies.state import State
from sellthrough.season import Span
from sellthrough.simulation.market import Market


class Shop:
    def __init__(
        self,
        believed: Parameters,
        decide: Callable[[State], Array],
        estimator: Estimator | None,
        stock: Array,
    ) -> None:
        """With no estimator, the shop sees the true level."""
        self._curve, self._decide, self._estimator = believed.curve, decide, estimator
        self._belief = estimator.prior(0, len(stock)) if estimator else None
        self.stock = stock
        self.takings = np.zeros_like(stock)
        self.price = np.zeros_like(stock)
        self._change_cost = believed.rules.change_cost if believed.rules else 0.0
        self._history = np.full((3 if believed.review_every else 0, len(stock)), np.nan)

    def review(self, t: float, market: Market) -> None:
        g = self._belief.g if self._belief else market.level
        state = State(np.array([t]), self.stock, g, *self._history)
        self.price = self._decide(state)
        if len(self._history):
            self.takings -= self._change_cost * (state.changes_to(self.price) & (self.stock > 0))
            self._history = np.array(state.after(self.price)[3:])

    def sell(self, market: Market, span: Span) -> None:
        """Trade through the market's last step, then count the stock. `span` is as believed."""
        open_shelf = self.stock > 0
        sold = np.minimum(market.demand(self.price), self.stock)
        self.takings += self.price * sold
        self.stock = self.stock - sold
        if self._estimator and self._belief:
            expected = np.minimum(self._curve.rate(self.price), 1e100) * span.exposure * open_shelf
            sales = Sales(span, expected, sold, self.stock == 0)
            self._belief = self._estimator.update(self._belief, sales)
