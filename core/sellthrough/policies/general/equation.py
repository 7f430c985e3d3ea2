"""What the general solver needs to know of a pricing problem."""

from abc import ABC, abstractmethod

import numpy as np

from sellthrough.fields import Array
from sellthrough.parameters.season import Season


class Equation(ABC):
    """θ is laid out along a line from 0 to 1, on which the solver spaces its nodes evenly."""

    season: Season
    theta_nodes: int
    """How many nodes that line needs. 1 if there is no θ."""
    start: float
    """θ at t = 0."""
    typical_price: float
    averse: bool
    wealths: tuple[float, float, float] | None = None
    """Where wealth matters: the least that can be assured, that at t = 0, and a typical gain."""
    level: tuple[float, float] = (0.0, 0.0)
    """The drift and volatility of a level that only scales the problem, and so needs no axis."""
    stiffness: float = 0.0
    """Time steps that θ's own dynamics need, if more than the usual."""

    @abstractmethod
    def theta_at(self, place: Array) -> Array:
        """θ at places on the line."""

    @abstractmethod
    def place_of(self, theta: Array) -> Array:
        """The inverse of `theta_at`. It may be beyond the line's ends."""

    @abstractmethod
    def moved(self, start: float, end: float, theta: Array, shock: Array) -> Array:
        """θ at `end`, for standard normal shocks."""

    @abstractmethod
    def size(self, t: Array, theta: Array) -> Array:
        """About the stock that would just sell out at the price for unlimited stock."""

    @abstractmethod
    def cost(self, theta: Array) -> Array:
        """The disposal cost."""

    @abstractmethod
    def respond(self, marginal: Array, theta: Array) -> tuple[Array, Array]:
        """The best price when a unit kept is worth `marginal`, and the rate at which it sells."""

    def certain(self, gains: Array, chance: Array, sure: Array) -> Array:
        """As `Utility.certain`."""
        return np.asarray(gains @ chance)
