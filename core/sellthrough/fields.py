"""The number types and the base class of everything that a user hands in."""

from statistics import NormalDist
from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.int64]
Numbers = TypeVar("Numbers", Array, float)

# Wide enough for any currency or unit, and narrow enough that no product of inputs overflows.
LARGEST = 1e15
SMALLEST = 1e-15
# Standard deviations to either end of a 90% interval.
Z95 = NormalDist().inv_cdf(0.95)

# Strict, because `true` or "1.5" in place of a number is a fault in the caller's feed.
Finite = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Signed = Annotated[Finite, Field(ge=-LARGEST, le=LARGEST)]
NonNegative = Annotated[Finite, Field(ge=0, le=LARGEST)]
Positive = Annotated[Finite, Field(ge=SMALLEST, le=LARGEST)]
Flag = Annotated[bool, Field(strict=True)]


def _whole(value: object) -> object:
    is_whole = isinstance(value, np.integer) or (isinstance(value, float) and value.is_integer())
    return int(value) if is_whole else value  # type: ignore[call-overload]


# JSON does not tell 3 from 3.0. Put this last in `Annotated`, so the range stays in the schema.
WHOLE = BeforeValidator(_whole)


def requiring(tag: str) -> ConfigDict:
    """For a branch of a union: in Python the class says which it is, in JSON only this field."""

    def require(schema: dict[str, Any]) -> None:
        schema["required"].insert(0, tag)

    return ConfigDict(json_schema_extra=require)


class Frozen(BaseModel):
    """An immutable, hashable value that refuses fields it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)


class Result(BaseModel):
    """An immutable answer. Its schema stays open, since later versions may add fields."""

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )
