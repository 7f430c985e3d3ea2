"""The simulator's parts for a set with members. Demand and stock have a column for each."""

from collections.abc import Callable

import numpy as np

from sellthrough.errors import InputError
from sellthrough.estimation import make_estimator
from sellthrough.estimation.estimator import Belief, Estimator, Factors, MemberSales
from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.parameters.members import LEAST_SPREAD
from sellthrough.parameters.span import Span
from sellthrough.simulation.market import Market, SetMarket, poisson_at
from sellthrough.simulation.scenario import Scenario, Strategy, World, check_size
from sellthrough.simulation.shop import Shop
from sellthrough.simulation.stage import SetStage
from sellthrough.state import State
from sellthrough.state.group import Group
from sellthrough.state.level import Period

# Each path is solved anew at each review, in about a millisecond.
_USUAL_PATHS = 1_000
_MAX_PATH_STEPS = 250_000
_BLOCK_CELLS = 1_000_000


class GroupStage(SetStage):
    def __init__(self, believed: Parameters, scenario: Scenario) -> None:
        members = believed.members
        assert members
        if scenario.stocks is not None:
            self._stocks = members.stocks(scenario.stocks)
            if not (total := self._stocks.sum()):
                raise InputError("are all 0, so there is nothing to sell", "stocks")
            world = (scenario.world or World()).model_copy(update={"initial_stock": float(total)})
            scenario = scenario.model_copy(update={"world": world})
        super().__init__(believed, scenario)
        if scenario.stocks is None:
            self._stocks = members.split(self.initial_stock)
        for index, strategy in enumerate(scenario.strategies):
            if strategy.estimator == "last_interval":
                detail = "last_interval cannot be combined with members: use filter"
                raise InputError(detail, "strategies", index, "estimator")
        self.block = min(self.block, _BLOCK_CELLS // len(self._stocks))

    def paths(self, scenario: Scenario) -> int:
        steps = len(self.times) - 1
        if "paths" not in scenario.model_fields_set:
            return min(_USUAL_PATHS, _MAX_PATH_STEPS // steps)
        check_size(scenario.paths, steps, _MAX_PATH_STEPS)
        return scenario.paths

    def market(self, paths: int, random: np.random.Generator) -> Market:
        return GroupMarket(self._truth, paths, random)

    def shop(self, strategy: Strategy, decide: Callable[[State], Array], paths: int) -> Shop:
        is_exact = self.method(strategy) == "exact"
        estimator = None if is_exact else make_estimator(self._believed, "filter")
        return GroupShop(self._believed, decide, estimator, np.tile(self._stocks, (paths, 1)))


class GroupMarket(SetMarket):
    def __init__(self, truth: Parameters, paths: int, random: np.random.Generator) -> None:
        super().__init__(truth, paths, random)
        assert truth.members
        shape = truth.members.shape
        self._weights = truth.members.weights
        self.factors = random.gamma(shape, 1 / shape, (paths, len(self._weights))).clip(1e-9)

    def advance(self, start: float, span: Span) -> None:
        super().advance(start, span)
        self._counting_luck = self._random.standard_normal(self.factors.size)

    def demand(self, price: Array) -> Array:
        common = self._curve.rate(price).clip(0, 1e100) * self._traffic
        means = common[:, None] * self._weights * self.factors
        return poisson_at(means.ravel(), self._counting_luck).reshape(means.shape)


class GroupShop(Shop):
    def __init__(
        self,
        believed: Parameters,
        decide: Callable[[State], Array],
        estimator: Estimator | None,
        stocks: Array,
    ) -> None:
        super().__init__(believed, decide, estimator, stocks.sum(axis=1))
        assert believed.members
        self._rate = believed.curve.rate
        self._weights = believed.members.weights
        self._stocks = stocks

    def _seen(self, state: State, market: Market | None) -> State:
        if self._tracker:
            belief = self._tracker.belief
        else:
            assert isinstance(market, GroupMarket)
            shape = np.full_like(market.factors, LEAST_SPREAD**-2)
            belief = Belief(market.level, 0 * market.level, Factors(shape, shape / market.factors))
        return state._replace(g=belief.g, group=Group.believed(belief, self._stocks))

    def sell(
        self,
        wanted: Array,
        start: float,
        span: Span,
        *,
        exposure: float | None = None,
        at_least: bool = False,
    ) -> None:
        had_stock = self._stocks > 0
        sold = np.minimum(wanted, self._stocks)
        self._stocks = self._stocks - sold
        self.stock = self._stocks.sum(axis=1)
        self.takings += self.price * sold.sum(axis=1)
        if self._tracker:
            common = self._rate(self.price).clip(0, 1e100) * span.exposure
            each = MemberSales(common[:, None] * self._weights * had_stock, sold, self._stocks == 0)
            totals = each.expected.sum(axis=1), sold.sum(axis=1), self.stock == 0
            self._tracker.add(Period(start, start + span.length, span.length, *totals, each), span)
