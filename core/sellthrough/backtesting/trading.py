"""Selling one series' stock again, to the customers who really came."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sellthrough.backtesting.results import RealPath, StrategyPath
from sellthrough.backtesting.setting import Window, smoothed
from sellthrough.calibration.results import Fit
from sellthrough.checkpoint import checkpoint
from sellthrough.demand import FORMULAS
from sellthrough.demand.isoelastic import MAX_ELASTICITY
from sellthrough.errors import Notice
from sellthrough.estimation import default_method, make_estimator
from sellthrough.fields import Z95, Array
from sellthrough.history import History
from sellthrough.parameters import Parameters
from sellthrough.parameters.rules import SAME
from sellthrough.policies import PolicyName, solve
from sellthrough.policies.policy import Policy
from sellthrough.simulation.scenario import Strategy
from sellthrough.simulation.shop import Shop
from sellthrough.state import State

# Sales where the curve expects under this share of its usual rate would be scaled without bound.
_FAINT = 0.01

DOUBTS = {
    "stock_out": "The real shelf ran empty in some rows. Their sales are only a lower bound on "
    "demand, so the strategies' sales there are too.",
    "missing_rows": "Some time units have no row. Nothing is sold in them, by anyone.",
    "sales_exceed_stock": "Real sales went beyond the initial stock, and are counted only up to "
    "it. The real prices were not set for that limit, which favours the strategies.",
    "curve_mismatch": "Some real sales were made at a price where the curve expects next to none. "
    "They are scaled as if it expected 1% of its sales at the mean price. Try another kind.",
    "outside_prices_seen": "A strategy charged a price outside those that demand was fitted on, "
    "so its sales are a guess from the curve's shape.",
    "ladder_binds": "A strategy spent half the time or more at the lowest price allowed, and still "
    "had a tenth of the stock left. That limit is the shop's own lowest price: a lower min_price "
    "may change the result.",
    "counts_smoothed": "To save time, the optimal policy was solved with the chance in whole "
    "counts taken as more sales noise. Its prices may differ a little from those served.",
}


class Run(NamedTuple):
    path: StrategyPath
    profits: Array
    """With the true elasticity as fitted, at its lowest and at its highest."""


class Trading:
    """One series in the window. Each strategy trades in three worlds, one for each elasticity."""

    def __init__(self, fit: Fit, parameters: Parameters, later: History, window: Window) -> None:
        """`later` holds the series' rows within the window."""
        self._parameters, self._rows = parameters, later
        self._stock = parameters.initial_stock or 0.0
        steps = np.rint(later.t - window.start).astype(int)
        self._row_at = dict(zip(steps.tolist(), range(len(later)), strict=True))
        season = parameters.season()
        self._spans = [season.span(step, step + 1) for step in range(window.horizon)]
        self._exposure = fit.multiplier(later.t, later.features)
        self._policies: dict[PolicyName, Policy] = {}

        fitted, margin = fit.diagnostics.elasticity, Z95 * fit.standard_errors.elasticity
        ends = np.clip([fitted - margin, fitted + margin], 1e-3, MAX_ELASTICITY).tolist()
        self.elasticity_interval = min(ends[0], fitted), max(ends[1], fitted)
        # Each has the rate 1 at the price 1, and takes prices as multiples of the mean.
        formula, self._unit = FORMULAS[fit.parameters.demand.kind], fit.diagnostics.reference_price
        self._curves = [formula.through(1, 1, max(e, 1e-3)) for e in (fitted, *ends)]
        self._real_rates = np.array([c.rate(later.price / self._unit) for c in self._curves]).T
        self._smoothed = smoothed(parameters, self._unit)

    def real(self) -> RealPath:
        rows, rules = self._rows, self._parameters.rules
        left = np.maximum(self._stock - np.append(0, rows.sold.cumsum()), 0)
        selling = left[:-1] > 0
        changes = (np.abs(np.diff(rows.price)) > SAME * rows.price[1:]) & selling[1:]
        takings = rows.price @ -np.diff(left) - (rules.change_cost if rules else 0) * changes.sum()
        charged = {step: rows.price[row] for step, row in self._row_at.items() if selling[row]}
        return RealPath(
            profit=takings + self._parameters.closing_value(left[-1]),
            sell_through=1 - left[-1] / self._stock,
            prices=[charged.get(step) for step in range(len(self._spans))],
        )

    def run(self, strategy: Strategy) -> Run:
        parameters, sold_out = self._parameters, self._rows.sold_out
        method = None if strategy.estimator == "exact" else strategy.estimator
        estimator = make_estimator(parameters, method or default_method(parameters))
        shop = Shop(parameters, self._decider(strategy), estimator, np.full(3, self._stock))
        prices: list[float | None] = [None] * len(self._spans)
        for step, span in enumerate(self._spans):
            checkpoint()
            if not shop.stock.any():
                break
            if step % (parameters.review_every or 1) == 0:
                shop.review(float(step))
            if shop.stock[0] > 0:
                prices[step] = shop.price[0]
            if (row := self._row_at.get(step)) is None:
                shop.sell(np.zeros(3), step, span, exposure=0.0)
            else:
                # Once a row is past, its promotions are known, and are not taken for the level.
                wanted, exposure = self._wanted(row, shop.price), self._exposure[row]
                shop.sell(wanted, step, span, exposure=exposure, at_least=sold_out[row])
        profits = shop.takings + parameters.closing_value(shop.stock)
        path = StrategyPath(
            policy=strategy.policy,
            estimator=method,
            profit=profits[0],
            profit_range=(profits.min(), profits.max()),
            sell_through=1 - shop.stock[0] / self._stock,
            prices=prices,
        )
        return Run(path, profits)

    def warnings(self, runs: list[Run], *, is_our_ladder: bool) -> list[Notice]:
        rows, seen = self._rows, self._parameters.prices_seen
        low, high = (seen.min * (1 - SAME), seen.max * (1 + SAME)) if seen else (0, np.inf)
        charged = {price for run in runs for price in run.path.prices if price is not None}
        raised = {
            "stock_out": rows.sold_out.any(),
            "missing_rows": len(rows) < len(self._spans),
            "sales_exceed_stock": rows.sold.sum() > self._stock * (1 + SAME),
            "curve_mismatch": (self._real_rates[rows.sold > 0] < _FAINT).any(),
            "outside_prices_seen": any(not low <= price <= high for price in charged),
            "ladder_binds": is_our_ladder and any(self._is_held_up(run.path) for run in runs),
            "counts_smoothed": self._smoothed and "optimal" in self._policies,
        }
        doubts = [Notice(code=code, detail=DOUBTS[code]) for code in DOUBTS if raised[code]]
        solving = (notice for policy in self._policies.values() for notice in policy.warnings)
        return doubts + list(dict.fromkeys(solving))

    def _is_held_up(self, path: StrategyPath) -> bool:
        at_the_floor = path.prices.count(self._parameters.rungs()[-1])
        is_long = 2 * at_the_floor >= len(path.prices)
        return path.policy != "fixed" and is_long and path.sell_through < 0.9

    def _decider(self, strategy: Strategy) -> Callable[[State], Array]:
        if strategy.policy == "fixed":
            return lambda state: np.full_like(state.s, strategy.price)
        if strategy.policy not in self._policies:
            quicker = self._smoothed if strategy.policy == "optimal" else None
            self._policies[strategy.policy] = solve(quicker or self._parameters, strategy.policy)
        return self._policies[strategy.policy].decide

    def _wanted(self, row: int, prices: Array) -> Array:
        """The real sales, moved along each world's curve to that world's price."""
        rates = np.array(
            [c.rate(p) for c, p in zip(self._curves, prices / self._unit, strict=True)]
        ).clip(max=1e100)
        real = self._real_rates[row].clip(_FAINT, 1e100)
        # Both are raised alike, so that the real price always sells what it really did.
        rates = np.where(real > _FAINT, rates, np.maximum(rates, _FAINT))
        wanted: Array = self._rows.sold[row] * (rates / real)
        return wanted
