"""The paper's general problem, for a model of the user's own."""

import math
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from sellthrough.errors import InputError
from sellthrough.fields import Array, Frozen, NonNegative, Positive, Signed


class Diffusion(Frozen):
    """dθ = drift(t, θ)dt + volatility(t, θ)dW, with sales at the rate demand(price, θ).

    The functions are given NumPy arrays, and may return a scalar. `t` is always a scalar.
    """

    drift: Callable[[float, Array], Any]
    volatility: Callable[[float, Array], Any]
    demand: Callable[[Array, Array], Any]
    """Units sold per time unit. It must not rise with the price."""
    disposal_cost: Callable[[Array], Any] = lambda theta: 0.0
    """Currency paid for each unit unsold, given θ at the horizon."""
    utility: Callable[[Array], Any] | None = None
    """Of the season's profit: rising and concave. Without it, expected profit is maximised."""
    initial_theta: Signed
    theta_range: tuple[Signed, Signed]
    """θ is held within these. Leave room for about four standard deviations."""
    horizon: Positive
    initial_stock: Positive
    """With a `utility`, also the most stock that can be priced."""
    min_price: NonNegative = 0.0
    max_price: Positive

    @model_validator(mode="after")
    def _is_a_market(self) -> Self:
        if not self.theta_range[0] < self.initial_theta < self.theta_range[1]:
            raise InputError("must be inside theta_range", "initial_theta")
        if self.min_price > self.max_price:
            raise InputError(f"is above max_price, {self.max_price:g}", "min_price")
        prices = np.linspace(self.min_price, self.max_price, 50)[:, None]
        rates = self.call("demand", prices, np.linspace(*self.theta_range))
        if rates.min() < 0 or (np.diff(rates, axis=0) > 1e-9 * rates[1:]).any():
            raise InputError("must not be negative, nor rise with the price", "demand")
        if not self.call("demand", prices, np.array(self.initial_theta)).any():
            raise InputError("sells nothing at any allowed price at initial_theta", "demand")
        return self

    def call(self, name: str, *arguments: Array | float) -> Array:
        """One of the user's functions, with a result that is finite and of the full shape."""
        with np.errstate(all="ignore"):
            result = np.asarray(getattr(self, name)(*arguments), dtype=float)
        result, *inputs = np.broadcast_arrays(result, *arguments)
        if not (finite := np.isfinite(result)).all():
            place = ", ".join(f"{column[~finite].flat[0]:g}" for column in inputs)
            raise InputError(f"is not finite at ({place})", name)
        return result

    def moved(self, start: float, end: float, theta: Array, shock: Array) -> Array:
        """θ at `end`, for standard normal shocks, by Platen's scheme of weak order 2."""
        length, root, t = end - start, math.sqrt(end - start), (start + end) / 2
        drift, spread = self.call("drift", t, theta), self.call("volatility", t, theta) * root
        centre = theta + drift * length
        up, down = (
            self.call("volatility", t, (centre + side).clip(*self.theta_range)) * root
            for side in (spread, -spread)
        )
        later_drift = self.call("drift", t, (centre + spread * shock).clip(*self.theta_range))
        noise = (up + down + 2 * spread) * shock + (up - down) * (shock**2 - 1)
        return (theta + (drift + later_drift) * length / 2 + noise / 4).clip(*self.theta_range)

    def certain(self, gains: Array, chance: Array, sure: Array) -> Array:
        """As `Utility.certain`."""
        mean = (gains * chance).sum(axis=-1)
        if not self.utility:
            return np.asarray(mean)
        utilities = self.call("utility", sure[..., None] + gains)
        wanted = (utilities * chance).sum(axis=-1)
        low, high = gains.min(axis=-1), gains.max(axis=-1)
        least, most = utilities.min(axis=-1), utilities.max(axis=-1)
        # Bisection is safe however bent the utility is. A straight line then does the rest.
        for _ in range(8 if gains.shape[-1] < 10 else 40):
            middle = (low + high) / 2
            found = self.call("utility", sure + middle)
            low, least = np.where(found < wanted, (middle, found), (low, least))
            high, most = np.where(found < wanted, (high, most), (middle, found))
        share = np.divide(wanted - least, most - least, np.zeros_like(low), where=most > least)
        return np.asarray(low + share.clip(0, 1) * (high - low))
