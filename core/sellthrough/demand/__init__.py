"""Demand curves. A new one is a module, and an entry in `Demand`."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, ValidationError, model_validator

from sellthrough.demand.curve import Curve
from sellthrough.demand.exponential import Exponential
from sellthrough.demand.isoelastic import MAX_ELASTICITY, Isoelastic
from sellthrough.demand.linear import Linear
from sellthrough.demand.table import Table
from sellthrough.errors import InputError
from sellthrough.fields import Finite, Frozen, Positive

__all__ = ["Curve", "Demand", "Exponential", "Isoelastic", "Linear", "Reference", "Table"]

FormulaKind = Literal["linear", "exponential", "isoelastic"]
FORMULAS: dict[FormulaKind, type[Linear | Exponential | Isoelastic]] = {
    "linear": Linear,
    "exponential": Exponential,
    "isoelastic": Isoelastic,
}


class Reference(Frozen):
    """A formula curve as retailers say it: one known point, and the elasticity there."""

    kind: FormulaKind
    reference_price: Positive
    """A price at which sales are known."""
    reference_demand: Positive
    """Units sold per time unit at that price."""
    elasticity: Annotated[Finite, Field(ge=-MAX_ELASTICITY, le=MAX_ELASTICITY)]
    """Per cent of sales lost for each per cent on that price. Either sign means the same."""

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        try:
            self.curve()
        except ValidationError as error:
            fault = error.errors()[0]
            raise InputError(
                f"this gives a curve whose {fault['loc'][0]} of {fault['input']:g} is out of "
                "range; the elasticity must not be 0, nor extreme for these units",
                "elasticity",
            ) from None
        return self

    def curve(self) -> Curve:
        formula = FORMULAS[self.kind]
        return formula.through(self.reference_price, self.reference_demand, abs(self.elasticity))


def _form(demand: object) -> str | None:
    fields = dict(demand) if isinstance(demand, Frozen) else demand
    if not isinstance(fields, dict):
        return None
    if fields.keys() & {"reference_price", "reference_demand", "elasticity"}:
        return "<reference>"
    return f"<{fields.get('kind')}>"


# Tags are in angle brackets so that they can be told from field names in an error's location.
Demand = Annotated[
    Annotated[Linear, Tag("<linear>")]
    | Annotated[Exponential, Tag("<exponential>")]
    | Annotated[Isoelastic, Tag("<isoelastic>")]
    | Annotated[Table, Tag("<table>")]
    | Annotated[Reference, Tag("<reference>")],
    Discriminator(
        _form,
        custom_error_type="demand_kind",
        custom_error_message="needs a kind: linear, exponential, isoelastic or table",
    ),
]
