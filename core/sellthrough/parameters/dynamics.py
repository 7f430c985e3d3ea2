"""How the demand level, the disposal cost and the price sensitivity move."""

import math

import numpy as np

from sellthrough.errors import InputError
from sellthrough.fields import Array, Frozen, NonNegative, Signed

# Over the horizon: a hundredfold trend, and a level that forgets in a thousandth of it.
_MOST_DRIFT, _MOST_REVERSION, _MOST_SENSITIVITY = 5, 1000, 1.5


class Dynamics(Frozen):
    """d log G = (drift − σ²/2 − mean_reversion·log G)dt + σ dW, and two other uncertainties."""

    drift: Signed = 0.0
    """Growth of the expected demand level, per time unit: −0.05 loses about 5% in each."""
    mean_reversion: NonNegative = 0.0
    """How fast the log level is pulled back, per time unit. Its half-life is 0.69 over this."""
    cost_volatility: NonNegative = 0.0
    """Standard deviation of `disposal_cost`, in currency per square root of a time unit."""
    sensitivity_volatility: NonNegative = 0.0
    """Volatility of a multiplier on the curve's q2, per square root of a time unit."""

    @property
    def moves_level(self) -> bool:
        return bool(self.drift or self.mean_reversion)

    def kept(self, time: Array | float) -> Array:
        """The share of the log level that is left after this time."""
        return np.exp(-self.mean_reversion * np.asarray(time, dtype=np.float64))

    def faded(self, time: Array | float, power: int = 1) -> Array:
        """∫ kept(u)^power du over this time."""
        rate, time = power * self.mean_reversion, np.asarray(time, dtype=np.float64)
        return -np.expm1(-rate * time) / rate if rate > 1e-100 else time

    def trend(self, time: Array | float, volatility: float) -> Array:
        """The logarithm of the mean level after this time, from a level of 1."""
        variance = volatility**2
        return (self.drift - variance / 2) * self.faded(time) + variance / 2 * self.faded(time, 2)

    def check_against(self, horizon: float) -> None:
        limits = {
            "drift": _MOST_DRIFT / float(self.faded(horizon)),
            "mean_reversion": _MOST_REVERSION / horizon,
            "sensitivity_volatility": _MOST_SENSITIVITY / math.sqrt(horizon),
        }
        for name, most in limits.items():
            if abs(getattr(self, name)) > most:
                detail = f"may be at most {most:.4g} in size with this horizon: check its time unit"
                raise InputError(detail, name)


STEADY = Dynamics()
