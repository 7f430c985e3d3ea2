"""A shop that follows one strategy, with the estimator and policy that serve real prices."""

from collections.abc import Callable

import numpy as np

from sellthrough.estimation.estimator import Estimator, Sales
from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.policies.state import State
from sellthrough.season import Span


class Shop:
    def __init__(
        self,
        believed: Parameters | None,
        decide: Callable[[State], Array],
        estimator: Estimator | None,
        stock: Array,
    ) -> None:
        """`believed` is None for a `Diffusion`, which has no rules and needs no estimator."""
        self._believed, self._decide, self._estimator = believed, decide, estimator
        self._curve = believed.curve if believed else None
        self._belief = estimator.prior(0, len(stock)) if estimator else None
        self.stock = stock
        self.takings = np.zeros_like(stock)
        self.price = self._felt_price = np.zeros_like(stock)
        self._change_cost = believed.rules.change_cost if believed and believed.rules else 0.0
        reviews = bool(believed and believed.review_every)
        self._history = np.full((3, len(stock) * reviews), np.nan)

    def review(
        self, t: float, true_level: Array | float = 1.0, seen: tuple[Array, ...] = ()
    ) -> None:
        """Set the price. Only a shop with no estimator sees the true level."""
        g = self._belief.g if self._belief else np.full_like(self.stock, true_level)
        state = State(np.array([t]), self.stock, g, *(*self._history, self.takings, *seen))
        self.price = self._felt_price = self._decide(state)
        if self._believed and self._believed.motion.sensitivity_volatility:
            self._felt_price = self.price * state.sensitivity(self._believed)
        if self._history.size:
            self.takings -= self._change_cost * (state.changes_to(self.price) & (self.stock > 0))
            self._history = np.array(state.after(self.price)[3:6])

    def sell(self, wanted: Array, span: Span, *, at_least: bool = False) -> None:
        """Meet a step's demand, which may be only a lower bound. `span` is as believed."""
        open_shelf = self.stock > 0
        sold = np.minimum(wanted, self.stock)
        self.takings += self.price * sold
        self.stock = self.stock - sold
        if self._estimator and self._belief and self._curve:
            rate = np.minimum(self._curve.rate(self._felt_price), 1e100)
            expected = rate * span.exposure * open_shelf
            sales = Sales(span, expected, sold, (self.stock == 0) | at_least)
            self._belief = self._estimator.update(self._belief, sales)
