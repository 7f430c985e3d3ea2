"""Three ways to say which prices a shop charges. Decimal arithmetic keeps 19.99 as 19.99."""

import math
from decimal import Decimal
from typing import Annotated, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from sellthrough.errors import InputError
from sellthrough.fields import Array, Finite, Frozen, NonNegative, Positive

MAX_RUNGS = 200
# A reported price within this share of a rung is that rung: 35.99, or an average a little under 36.
NEAR = 0.01 + 1e-9

Prices = Annotated[tuple[Positive, ...], Field(min_length=1, max_length=MAX_RUNGS)]
Percentages = Annotated[
    tuple[Annotated[Finite, Field(ge=0, lt=100)], ...], Field(min_length=1, max_length=MAX_RUNGS)
]
Endings = Annotated[tuple[NonNegative, ...], Field(min_length=1, max_length=20)]


class PriceRange(Frozen):
    """Evenly spaced prices."""

    min: Positive
    """The lowest price, in currency."""
    max: Positive
    """No price is above this."""
    step: Positive
    """The distance between prices, counted up from `min`."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.min > self.max:
            raise InputError(f"is above max, {self.max:g}, so the ladder is empty", "min")
        if self._count() > MAX_RUNGS:
            raise InputError(f"gives {self._count():,} prices; the limit is {MAX_RUNGS}", "step")
        return self

    def prices(self) -> list[float]:
        return [float(_exact(self.min) + i * _exact(self.step)) for i in range(self._count())]

    def _count(self) -> int:
        return math.floor((_exact(self.max) - _exact(self.min)) / _exact(self.step)) + 1


class Discounts(Frozen):
    """Percentages off a list price."""

    list_price: Positive
    """The full price, in currency. It is a rung only if `percent_off` includes 0."""
    percent_off: Percentages
    """Such as [0, 20, 30, 50]."""
    endings: Endings | None = None
    """Such as [0.49, 0.99], or [80] for 1,980. Discounted prices are rounded down to one, so that
    no discount is smaller than advertised."""

    @model_validator(mode="after")
    def _can_be_rounded(self) -> Self:
        if min(self.prices()) <= 0:
            raise InputError(
                "a discounted price is below every price with such an ending", "endings"
            )
        return self

    def prices(self) -> list[float]:
        return [self._price(percent) for percent in self.percent_off]

    def _price(self, percent: float) -> float:
        price = _exact(self.list_price) * (100 - _exact(percent)) / 100
        if not percent or not self.endings:
            return float(price)
        # Endings repeat at the next power of ten: every 1 for 0.99, every 100 for 80.
        every = 10 ** len(str(int(max(self.endings))).lstrip("0"))
        endings = map(_exact, self.endings)
        return float(max(math.floor((price - end) / every) * every + end for end in endings))


def _exact(number: float) -> Decimal:
    return Decimal(repr(number))


def _form(ladder: object) -> str | None:
    if isinstance(ladder, dict | Frozen):
        return "<range>" if dict(ladder).keys() & PriceRange.model_fields.keys() else "<discounts>"
    return None if isinstance(ladder, str | int | float | None) else "<list>"


BY_FORM = Discriminator(
    _form,
    custom_error_type="ladder_form",
    custom_error_message="send a list of prices, {min, max, step} or {list_price, percent_off}",
)
Ladder = Annotated[
    Annotated[Prices, Tag("<list>")]
    | Annotated[PriceRange, Tag("<range>")]
    | Annotated[Discounts, Tag("<discounts>")],
    BY_FORM,
]


def snapped(prices: Array, rungs: Array) -> Array:
    """Each price that is `NEAR` a rung, as the nearest one. There must be a rung."""
    nearest = rungs[np.abs(prices[..., None] - rungs).argmin(axis=-1)]
    return np.where(np.abs(prices - nearest) <= NEAR * nearest, nearest, prices)


def rungs_of(ladder: Ladder) -> list[float]:
    """From the highest price down, each once."""
    return sorted(set(ladder if isinstance(ladder, tuple) else ladder.prices()), reverse=True)
