"""What a caller may ask. The descriptions here become those of the API."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import ConfigDict, Field, GetPydanticSchema, TypeAdapter, with_config
from pydantic_core.core_schema import any_schema, json_or_python_schema
from typing_extensions import TypedDict

from sellthrough import Observation
from sellthrough.estimation import Method
from sellthrough.fields import NonNegative, Positive, Signed
from sellthrough.parameters.members import Stocks
from sellthrough.parameters.rules import Count
from sellthrough.policies import PolicyName
from sellthrough.state.record import MAX_OBSERVATIONS
from sellthrough_service.sets.models import SetRequest

MAX_BATCH_ITEMS = 50_000

Observations = Annotated[list[Observation], Field(min_length=1, max_length=MAX_OBSERVATIONS)]
# As SkipValidation, but the schema keeps its reference, so clients get one type and no copy.
UNCHECKED = GetPydanticSchema(lambda kind, build: json_or_python_schema(build(kind), any_schema()))
_COUNTS = [{"t": 0, "s": 1}, {"t": 0.1, "s": 0.88, "price": 0.5}]


def example(**fields: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [{"parameter_set": "paper", **fields}]})


class PriceRequest(SetRequest):
    """A product's state: `t` and `s`, or its `observations`."""

    model_config = example(parameter_set="clearance", t=4, s=780, g=0.8, current_price=36)

    policy: PolicyName | None = None
    """`optimal` by default."""
    t: NonNegative | None = None
    """Time since the start, in the set's time units, up to its horizon."""
    s: NonNegative | None = None
    """Units in stock."""
    stocks: Stocks | None = None
    """For a set with `members`, in place of `s`: the units of each."""
    g: NonNegative | None = None
    """The demand level, as a multiple of the set's demand curve. 1 by default."""
    observations: Observations | None = None
    """Stock counts. They give `g`, and the latest gives `t` and `s`."""
    method: Method | None = None
    """How `g` is estimated from `observations`. By default, as suits the set."""
    current_price: NonNegative | None = None
    """The price being charged, for a set with reviews. By default, the latest observation's."""
    changes_made: Count | None = None
    """Price changes so far, for `max_changes`. The first price is not a change."""
    held_for: Count | None = None
    """Reviews since the price was set, for `min_hold`: 1 if it was set at the previous review."""
    revenue: NonNegative | None = None
    """Currency taken so far, for power utility."""
    current_disposal_cost: Signed | None = None
    """What disposing of a unit would cost now, for `cost_volatility`."""
    current_sensitivity: Positive | None = None
    """The multiplier on q2, for `sensitivity_volatility`: now, and in observations with none."""


Sent = dict[str, Any]
"""The fields of a `PriceRequest`, validated. Any may be left out."""
# A model for each item of a batch would take longer than all the rest of its price.
_FIELDS = {name: field.rebuild_annotation() for name, field in PriceRequest.model_fields.items()}
_Sent = with_config(extra="forbid")(TypedDict("_Sent", _FIELDS, total=False))  # type: ignore[operator]
validate_sent: Callable[[object], Sent] = TypeAdapter(_Sent).validator.validate_python


class PricesRequest(SetRequest):
    """Many `/price` requests. The set and `policy` here are the defaults of the items."""

    model_config = example(items=[{"t": 0, "s": 1}, {"t": 0.5, "s": 0.4, "g": 0.9}])

    policy: PolicyName = "optimal"
    """For the items that name none."""
    # Each is validated apart, so that a bad one fails alone.
    items: Annotated[list[Annotated[PriceRequest, UNCHECKED]], Field(max_length=MAX_BATCH_ITEMS)]
    """Up to 500 different sets may be sent in their `parameters`."""


class EstimateRequest(SetRequest):
    """One product's stock counts, in any order."""

    model_config = example(observations=_COUNTS)

    observations: Observations
    """The earliest opens the record; each later one shows what sold since the one before."""
    method: Method | None = None
    """By default, as suits the set."""
