"""Where strategies are played out: a parameter set and its `world`, or a user's `Diffusion`."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import pairwise
from typing import Literal

import numpy as np
from pydantic import ValidationError

from sellthrough.diffusion import Diffusion
from sellthrough.errors import InputError, as_input_error
from sellthrough.estimation import Method, default_method, make_estimator
from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.parameters.season import Season
from sellthrough.parameters.span import Span
from sellthrough.simulation.market import DiffusionMarket, Market, SetMarket
from sellthrough.simulation.scenario import DEFAULT_STEPS, Scenario, Strategy, check_size
from sellthrough.simulation.shop import Shop
from sellthrough.state import State


class Stage(ABC):
    times: Array
    spans: list[list[Span]]
    """Of each step: as it is, and as it is believed to be."""
    initial_stock: float
    limits: tuple[float, float]
    block = 10_000
    """Paths run in blocks that fit the processor's cache, which also bounds the memory."""

    def paths(self, scenario: Scenario) -> int:
        check_size(scenario.paths, len(self.times) - 1)
        return scenario.paths

    @abstractmethod
    def market(self, paths: int, random: np.random.Generator) -> Market: ...

    @abstractmethod
    def method(self, strategy: Strategy) -> Literal[Method, "exact"]: ...

    @abstractmethod
    def shop(self, strategy: Strategy, decide: Callable[[State], Array], paths: int) -> Shop: ...

    @abstractmethod
    def certain(self, profits: Array) -> float:
        """The certainty equivalent."""

    def _divide(self, times: Array, *seasons: Season) -> None:
        self.times = times
        self.spans = [[season.span(*step) for step in pairwise(times)] for season in seasons]


class SetStage(Stage):
    def __init__(self, believed: Parameters, scenario: Scenario) -> None:
        changes = {name: value for name, value in scenario.world or () if value is not None}
        try:
            # Risk is a belief, and must not refuse a world that it could not be solved for.
            self._truth = believed.replace(risk=None, **changes)
        except ValidationError as error:
            raise as_input_error(error).within("world") from None
        if self._truth.initial_stock is None:
            raise InputError("a simulation needs it", "parameters", "initial_stock")
        self._believed, self.initial_stock = believed, self._truth.initial_stock
        self.limits = believed.limits
        times = believed.review_times() if believed.review_every else _even(believed, scenario)
        self._divide(times, self._truth.season(), believed.season())

    def market(self, paths: int, random: np.random.Generator) -> Market:
        return SetMarket(self._truth, paths, random)

    def method(self, strategy: Strategy) -> Literal[Method, "exact"]:
        return strategy.estimator or default_method(self._believed)

    def shop(self, strategy: Strategy, decide: Callable[[State], Array], paths: int) -> Shop:
        method = self.method(strategy)
        estimator = None if method == "exact" else make_estimator(self._believed, method)
        return Shop(self._believed, decide, estimator, np.full(paths, self.initial_stock))

    def certain(self, profits: Array) -> float:
        if not (risk := self._believed.risk):
            return float(profits.mean())
        return float(risk.certain(profits, _alike(profits), np.array(self._believed.wealth or 0)))


class DiffusionStage(Stage):
    """θ is seen exactly."""

    def __init__(self, problem: Diffusion, scenario: Scenario) -> None:
        if scenario.world:
            detail = (
                "is for a parameter set: simulate the true Diffusion, with policies in `solved`"
            )
            raise InputError(detail, "world")
        for index, strategy in enumerate(scenario.strategies):
            if strategy.estimator not in (None, "exact"):
                raise InputError("must be exact for a Diffusion", "strategies", index, "estimator")
        self._problem, self.initial_stock = problem, problem.initial_stock
        self.limits = problem.min_price, problem.max_price
        self._divide(_even(problem, scenario), *[Season(problem.horizon, None)] * 2)

    def market(self, paths: int, random: np.random.Generator) -> Market:
        return DiffusionMarket(self._problem, paths, random)

    def method(self, strategy: Strategy) -> Literal[Method, "exact"]:
        return "exact"

    def shop(self, strategy: Strategy, decide: Callable[[State], Array], paths: int) -> Shop:
        return Shop(None, decide, None, np.full(paths, self.initial_stock))

    def certain(self, profits: Array) -> float:
        return float(self._problem.certain(profits, _alike(profits), np.zeros(())))


def _even(problem: Parameters | Diffusion, scenario: Scenario) -> Array:
    return np.linspace(0, problem.horizon, (scenario.steps or DEFAULT_STEPS) + 1)


def _alike(profits: Array) -> Array:
    return np.full(len(profits), 1 / len(profits))
