"""What a plan is asked to do."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, Tag, ValidationError, model_validator

from sellthrough.calibration.belief import Elasticity
from sellthrough.currencies import Currency
from sellthrough.demand import FormulaKind
from sellthrough.errors import InputError, as_input_error
from sellthrough.fields import Finite, Flag, Frozen, NonNegative, Positive, Signed
from sellthrough.parameters.ladder import (
    BY_FORM,
    Discounts,
    Endings,
    Percentages,
    PriceRange,
    Prices,
    rungs_of,
)
from sellthrough.parameters.rules import MAX_REVIEWS, Rules


class PercentOff(Frozen):
    """Percentages off a list price."""

    percent_off: Percentages
    """Such as [0, 20, 30, 50]."""
    endings: Endings | None = None
    """Such as [0.49, 0.99]. Discounted prices are rounded down to one."""
    list_price: Positive | None = None
    """By default each series' own."""

    def of(self, list_price: float) -> Discounts:
        return Discounts.model_validate(dict(self) | {"list_price": self.list_price or list_price})


class RangeRules(Rules):
    """A set's rules, for every series. Reviews count from 0 for this one."""

    ladder: Annotated[  # type: ignore[assignment]
        Annotated[Prices, Tag("<list>")]
        | Annotated[PriceRange, Tag("<range>")]
        | Annotated[PercentOff, Tag("<discounts>")],
        BY_FORM,
    ]
    """The prices allowed, besides the one that a series has now."""

    @model_validator(mode="before")
    @classmethod
    def _from_a_sets(cls, given: object) -> object:
        fields = dict(given) if isinstance(given, Rules) else given
        if isinstance(fields, dict) and isinstance(fields.get("ladder"), Discounts):
            return fields | {"ladder": dict(fields["ladder"])}
        return fields

    def rungs(self, list_price: float) -> list[float]:
        ladder = self.ladder
        return rungs_of(ladder.of(list_price) if isinstance(ladder, PercentOff) else ladder)

    @model_validator(mode="after")
    def _allow_a_move(self) -> Self:
        try:
            self.check_against(np.array(self.rungs(1e9)), MAX_REVIEWS)
        except ValidationError as error:
            raise as_input_error(error).within("ladder") from None
        return self


class Brief(Frozen):
    """How a range is to be priced."""

    rules: RangeRules
    """As in a parameter set, once for all."""
    review_every: Positive | None = None
    """Periods between price reviews. 1 by default."""
    kind: FormulaKind = "exponential"
    """The demand curve to fit."""
    elasticity: Elasticity | None = None
    """What is believed before the data. By default a typical one."""
    salvage_share: Annotated[Finite, Field(ge=-10, le=1)] = 0.0
    """What a leftover fetches, as a share of its list price. Negative is a cost."""
    floor_at_cost: Flag = False
    """Never cut a price to below `cost`."""
    budget: NonNegative | None = None
    """The most to give away from now on: the expected units times list price less price."""
    target_sell_through: Annotated[Finite, Field(gt=0, le=1)] | None = None
    """The share of the whole range's units to have sold by the end: 0.9 is 90%."""
    currency: Currency | None = None
    """An ISO 4217 code, such as EUR. By default prices get the decimals that the rows show."""

    @property
    def between_reviews(self) -> float:
        return self.review_every or 1.0

    @model_validator(mode="after")
    def _has_one_aim(self) -> Self:
        if self.budget is not None and self.target_sell_through:
            detail = "pulls against target_sell_through: give one of them"
            raise InputError(detail, "budget")
        return self


class SeriesTerms(Frozen):
    """What holds for one series alone."""

    horizon: Signed | None = None
    """Its own periods left. At 0 or less it has ended."""
    current_price: Positive | None = None
    """The price on the shelf now. By default what its last rows show."""


class Planning(Brief):
    horizon: Positive | None = None
    """Periods left after the last row. Required, unless `products` gives each its own."""
    products: dict[str, SeriesTerms] | None = None
    """By series."""

    @model_validator(mode="after")
    def _ends(self) -> Self:
        if not (self.horizon or any(own.horizon for own in (self.products or {}).values())):
            raise InputError("this field is required: the periods left to sell in", "horizon")
        if (reviews := (self.horizon or 0) / self.between_reviews) > MAX_REVIEWS:
            detail = f"gives {reviews:,.0f} reviews, and the limit is {MAX_REVIEWS}"
            raise InputError(detail, "review_every")
        return self

    def terms_of(self, series: str) -> SeriesTerms:
        own = (self.products or {}).get(series, _NONE)
        return own.model_copy(update={"horizon": self.horizon}) if own.horizon is None else own


_NONE = SeriesTerms()
