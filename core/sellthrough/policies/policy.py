"""What every policy offers: a price for a state, and the reasons for it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.errors import Notice
from sellthrough.fields import Array, Mask, Result
from sellthrough.parameters import Parameters
from sellthrough.policies.quotes import Quotes
from sellthrough.state import State
from sellthrough.state.needs import checked_state


class MoreState(TypedDict, total=False):
    """What some sets need to know beside t, s and g."""

    current_price: ArrayLike | None
    changes_made: ArrayLike | None
    held_for: ArrayLike | None
    revenue: ArrayLike | None
    current_disposal_cost: ArrayLike | None
    current_sensitivity: ArrayLike | None
    stocks: Mapping[str, float] | None
    """For a set with `members`, in place of `s`."""


class Diagnostics(Result):
    """How a policy was solved."""

    method: str
    nodes: int = 0
    """Points in the stored grid."""
    bytes: int = 0
    """Memory that the grid takes."""
    error_estimate: float | None = None
    """The largest relative error in price, as estimated by refining the grid."""


class Policy(ABC):
    """A price for every time `t`, stock `s` and demand level `g`. Get one from `solve`."""

    diagnostics: Diagnostics
    warnings: tuple[Notice, ...] = ()
    """Doubts that concern every price of this policy."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters

    def price(
        self,
        t: ArrayLike,
        s: ArrayLike | None = None,
        g: ArrayLike = 1.0,
        **more: Unpack[MoreState],
    ) -> Any:
        """The price to charge, for scalars or arrays. NaN once sold out or at the horizon."""
        state, shape = checked_state(self.parameters, t=t, s=s, g=g, **more)
        return shaped(np.where(self.selling(state), self.decide(state), np.nan), shape)

    def value(
        self,
        t: ArrayLike,
        s: ArrayLike | None = None,
        g: ArrayLike = 1.0,
        **more: Unpack[MoreState],
    ) -> Any:
        """The expected profit still to come, or with `risk` its certainty equivalent."""
        state, shape = checked_state(self.parameters, t=t, s=s, g=g, **more)
        closing = self.parameters.closing_value(state.s, state.disposal_cost(self.parameters))
        return shaped(np.where(self.selling(state), self.quote(state).value, closing), shape)

    def selling(self, state: State) -> Mask:
        return (state.s > 0) & (state.t < self.parameters.horizon)

    @abstractmethod
    def decide(self, state: State) -> Array:
        """Prices for valid states. The entries of states that are not selling mean nothing."""

    @abstractmethod
    def quote(self, state: State) -> Quotes:
        """The prices of `decide`, with their reasons."""


def shaped(flat: Array, shape: tuple[int, ...]) -> Array | float:
    return flat.reshape(shape) if shape else float(flat[0])
