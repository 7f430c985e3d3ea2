"""Aversion to risk, as a utility of the season's profit."""

from abc import abstractmethod
from typing import Annotated, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag

from sellthrough.fields import Array, Finite, Frozen, Positive, requiring


class Utility(Frozen):
    model_config = requiring("utility")

    @abstractmethod
    def certain(self, gains: Array, chance: Array, sure: Array) -> Array:
        """The sure gain that is as good as these, along their last axis, on top of `sure`."""


class ExponentialUtility(Utility):
    """−exp(−aversion·profit). What has been earned so far does not change the price."""

    utility: Literal["exponential"] = "exponential"
    aversion: Positive
    """Per unit of currency. A risk costs about aversion × its variance / 2."""

    def certain(self, gains: Array, chance: Array, sure: Array) -> Array:
        return _exponential_mean(gains, chance, self.aversion)


class PowerUtility(Utility):
    """(wealth + profit)^(1 − aversion)/(1 − aversion), or its logarithm at an aversion of 1."""

    utility: Literal["power"] = "power"
    aversion: Annotated[Finite, Field(gt=0, le=50)]
    """Relative risk aversion, with no unit: 1 to 5 is usual."""
    wealth: Positive
    """Currency held apart from this product. It must exceed the worst disposal bill."""

    def certain(self, gains: Array, chance: Array, sure: Array) -> Array:
        # In this form a small gain is not lost against a large wealth.
        mean = (gains * chance).sum(axis=-1)
        total = np.maximum(sure + mean, 1e-100)
        growth = np.log1p(((gains - mean[..., None]) / total[..., None]).clip(1e-6 - 1, 1e6))
        return np.asarray(
            mean + total * np.expm1(_exponential_mean(growth, chance, self.aversion - 1))
        )


def _exponential_mean(values: Array, chance: Array, aversion: float) -> Array:
    if aversion == 0:
        return np.asarray((values * chance).sum(axis=-1))
    losses = np.where(chance > 0, -aversion * values, -np.inf)
    worst = losses.max(axis=-1)
    lighter = (chance * np.expm1(losses - worst[..., None])).sum(axis=-1)
    return np.asarray(-(worst + np.log1p(lighter.clip(1e-15 - 1))) / aversion)


def _form(risk: object) -> str | None:
    return f"<{dict(risk).get('utility')}>" if isinstance(risk, dict | Frozen) else None


Risk = Annotated[
    Annotated[ExponentialUtility, Tag("<exponential>")] | Annotated[PowerUtility, Tag("<power>")],
    Discriminator(
        _form,
        custom_error_type="risk_utility",
        custom_error_message="needs a utility: exponential or power",
    ),
]
