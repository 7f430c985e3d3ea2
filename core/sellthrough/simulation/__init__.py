"""Comparing strategies on simulated demand."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np

from sellthrough.checkpoint import checkpoint
from sellthrough.diffusion import Diffusion
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array
from sellthrough.mapping import Progress
from sellthrough.parameters import Parameters
from sellthrough.policies import PolicyName, solve
from sellthrough.policies.general.own import DiffusionPolicy
from sellthrough.policies.policy import Policy
from sellthrough.simulation.group import GroupStage
from sellthrough.simulation.market import Market
from sellthrough.simulation.results import Band, Comparison, Outcome, Simulation, Statistics
from sellthrough.simulation.scenario import Scenario, Strategy
from sellthrough.simulation.shop import Shop
from sellthrough.simulation.stage import DiffusionStage, SetStage, Stage
from sellthrough.state import State

_UNSTABLE = Notice(
    code="profit_near_zero",
    detail="The first strategy makes no profit on some paths, where relative_loss is unstable "
    "or changes sign: go by absolute_difference.",
)
_STEPS_UNUSED = Notice(
    code="steps_unused", detail="This set has a step for each review, so steps was not used."
)


def simulate(
    parameters: Parameters | Diffusion,
    scenario: Scenario | None = None,
    *,
    solved: Mapping[PolicyName, Policy | DiffusionPolicy] | None = None,
    progress: Progress | None = None,
) -> Simulation:
    """Run each strategy on the same paths. `solved` spares solving policies already at hand.

    `progress` is told how many steps of all the paths are done, and of how many.
    """
    scenario = scenario or Scenario()
    run = _Run(parameters, _stage(parameters, scenario), scenario, solved or {})
    return run.result(progress or (lambda done, total: None))


def _stage(parameters: Parameters | Diffusion, scenario: Scenario) -> Stage:
    if isinstance(parameters, Parameters) and parameters.members:
        return GroupStage(parameters, scenario)
    if scenario.stocks is not None:
        raise InputError("is for a set with members", "stocks")
    if isinstance(parameters, Diffusion):
        return DiffusionStage(parameters, scenario)
    return SetStage(parameters, scenario)


class _Run:
    def __init__(
        self,
        believed: Parameters | Diffusion,
        stage: Stage,
        scenario: Scenario,
        solved: Mapping[PolicyName, Policy | DiffusionPolicy],
    ) -> None:
        self.believed = believed
        self.stage = stage
        self.scenario = scenario
        self.times = stage.times
        self.paths = stage.paths(scenario)
        self.policies = dict(solved)
        self.deciders = [self._decider(*entry) for entry in enumerate(scenario.strategies)]
        self.bands: defaultdict[tuple[str, int], list[Band]] = defaultdict(list)

    def result(self, progress: Progress) -> Simulation:
        scenario = self.scenario
        profits, left = np.empty((2, len(scenario.strategies), self.paths))
        random = np.random.Generator(np.random.SFC64(scenario.seed))
        for start in range(0, self.paths, self.stage.block):
            block = slice(start, min(start + self.stage.block, self.paths))
            market = self.stage.market(block.stop - start, random)
            for index, shop in enumerate(self._trade(market, start, progress)):
                profits[index, block] = shop.takings + market.closing_value(shop.stock)
                left[index, block] = shop.stock
        warnings = [notice for policy in self.policies.values() for notice in policy.warnings]
        if len(profits) > 1 and profits[0].min() <= 0:
            warnings.append(_UNSTABLE)
        if scenario.steps not in (None, len(self.times) - 1):
            warnings.append(_STEPS_UNUSED)
        return Simulation(
            seed=scenario.seed,
            paths=self.paths,
            steps=len(self.times) - 1,
            strategies=[self._outcome(i, profits[i], left[i]) for i in range(len(profits))],
            comparisons=[
                Comparison.of(i, profits[0], profits[i], self.bands["difference", i])
                for i in range(1, len(profits))
            ],
            warnings=list(dict.fromkeys(warnings)),
        )

    def _decider(self, index: int, strategy: Strategy) -> Callable[[State], Array]:
        if strategy.policy == "fixed":
            low, high = self.stage.limits
            if strategy.price is None or not low <= strategy.price <= high:
                detail = f"must be within the set's limits, {low:g} to {high:g}"
                raise InputError(detail, "strategies", index, "price")
            return lambda state: np.full_like(state.s, strategy.price)
        if strategy.policy not in self.policies:
            try:
                self.policies[strategy.policy] = solve(self.believed, strategy.policy)
            except InputError as error:
                raise error.within("strategies", index) from None
        return self.policies[strategy.policy].decide

    def _trade(self, market: Market, start: int, progress: Progress) -> list[Shop]:
        """For the block of paths from `start` on."""
        record, steps = start == 0, len(self.times) - 1
        entries = zip(self.scenario.strategies, self.deciders, strict=True)
        shops = [self.stage.shop(*entry, len(market.level)) for entry in entries]
        periods = zip(self.times, *self.stage.spans, strict=False)
        for step, (t, true_span, believed_span) in enumerate(periods):
            checkpoint()
            progress(start * steps + step * len(market.level), self.paths * steps)
            for shop in shops:
                shop.review(t, market)
            if record:
                self._record(t, shops)
            market.advance(t, true_span)
            for shop in shops:
                shop.sell(market.demand(shop.price), t, believed_span)
        if record:
            self._record(self.believed.horizon, shops)
        return shops

    def _record(self, t: float, shops: list[Shop]) -> None:
        for index, shop in enumerate(shops):
            selling = (shop.stock > 0) & (t < self.believed.horizon)
            samples = {"stock": shop.stock, "price": shop.price[selling]}
            if index:
                both = selling & (shops[0].stock > 0)
                samples["difference"] = (shops[0].price - shop.price)[both]
            for name, sample in samples.items():
                if sample.size:
                    self.bands[name, index].append(Band.of(t, sample))

    def _outcome(self, index: int, profit: Array, left: Array) -> Outcome:
        strategy = self.scenario.strategies[index]
        worst = math.ceil(len(profit) / 20)
        return Outcome(
            policy=strategy.policy,
            estimator=self.stage.method(strategy),
            profit=Statistics.of(profit),
            loss_probability=float(np.mean(profit < 0)),
            worst_five_percent=np.partition(profit, worst - 1)[:worst].mean(),
            certainty_equivalent=self.stage.certain(profit),
            sell_through=Statistics.of(1 - left / self.stage.initial_stock),
            price=self.bands["price", index],
            stock=self.bands["stock", index],
        )
