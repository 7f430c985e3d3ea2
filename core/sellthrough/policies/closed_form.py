"""The paper's closed form, which is optimal when demand is certain.

With Λ the seasonal demand left, the pace s/(gΛ) is the sales rate that just sells out. Charge the
price that sells at that pace, but never less than the base price, which is the best one when
stock is no constraint. The two regimes meet at the base rate, the paper's β.
"""

import numpy as np

from sellthrough.errors import Notice
from sellthrough.fields import Array
from sellthrough.kernel import kernel
from sellthrough.parameters import Parameters
from sellthrough.policies.policy import Diagnostics, Policy
from sellthrough.policies.quotes import Quotes
from sellthrough.state import State

# Paces are held within these, so that no stock and no demand both have a finite price.
_SLOWEST, _FASTEST = 1e-100, 1e100
NO_DEMAND = Notice(
    code="no_demand",
    detail="No demand is expected before the horizon, so this is the price for unlimited stock.",
)


class ClosedForm(Policy):
    """Also the base of the policies that correct it for uncertainty."""

    diagnostics = Diagnostics(method="closed_form")

    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        self.curve = parameters.curve
        self.season = parameters.season()
        self.frontier = parameters.frontier()
        self.low, self.high = parameters.limits
        self.salvage = 0.0 - parameters.disposal_cost
        self.base_price = float(self.frontier.best_price(np.array(self.salvage)))
        self.base_rate = float(self.frontier.best_rate(np.array(self.salvage)))
        if self.base_rate == 0 and np.isfinite(self.high):
            self.base_price = self.high  # salvage beats every sale
        if self.base_price < self.frontier.high:  # or else no gap is ever crossed
            self.warnings = self.frontier.warnings
        # Unbounded demand at a price of 0 has no overstock regime, and no surplus to add there.
        unbounded = self.base_rate > _FASTEST
        self._surplus = 0.0 if unbounded else (self.base_price - self.salvage) * self.base_rate
        self.base_rate = np.inf if unbounded else self.base_rate

    def decide(self, state: State) -> Array:
        return self.price_at(state.t, pace_of(state.s, self.season.demand(state.t, state.g)))

    def quote(self, state: State) -> Quotes:
        demand = self.season.demand(state.t, state.g)
        pace = pace_of(state.s, demand)
        price, marginal, unit_value = self.evaluate(state.t, pace)
        sales = np.minimum(state.s, demand * np.minimum(self.curve.rate(price), _FASTEST))
        quotes = Quotes(
            price=price,
            value=state.s * unit_value,
            marginal_value=marginal,
            expected_sales=sales,
            sells_out=pace <= self.base_rate,
            binding=np.where(price >= self.high, 2, price <= self.low),
        )
        if not demand.all():
            idle = demand == 0
            quotes.value[idle] = self.salvage * state.s[idle]
            quotes.marginal_value[idle] = self.salvage
            quotes.sells_out[idle] = False
            quotes.warnings.append((NO_DEMAND, idle))
        return quotes

    def price_at(self, t: Array, pace: Array) -> Array:
        return self.certain_price(pace)

    def evaluate(self, t: Array, pace: Array) -> tuple[Array, Array, Array]:
        """The price, the marginal value of stock, and the value per unit of stock."""
        return self.certain_price(pace), *self.certain_values(pace, pace)

    def certain_price(self, rate: Array) -> Array:
        return np.maximum(self.frontier.price(rate), self.base_price)

    def certain_values(self, pace: Array, rate: Array) -> tuple[Array, Array]:
        """Marginal and unit value, if stock that is scarce is sold at `rate`."""
        frontier = self.frontier
        scarce = pace < self.base_rate
        marginal = frontier.marginal(rate)
        if frontier.slowest > 0:
            marginal = np.where(pace < frontier.slowest, frontier.high, marginal)
        return (
            np.where(scarce, marginal, self.salvage),
            np.where(scarce, frontier.unit_revenue(rate), self.salvage + self._surplus / pace),
        )


@kernel
def pace_of(stock: Array, demand: Array) -> Array:
    return np.minimum(np.maximum(stock / np.maximum(demand, 1e-250), _SLOWEST), _FASTEST)
