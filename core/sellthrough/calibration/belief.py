"""What is believed before any sales are seen."""

from typing import Annotated

from pydantic import Field

from sellthrough.fields import Finite, Frozen


class Elasticity(Frozen):
    """A belief about the mean elasticity at the list price. The defaults are a typical one."""

    mean: Annotated[Finite, Field(ge=0.1, le=20)] = 2.2
    """As a positive number: at 2, a cut of 1% sells 2% more."""
    sd: Annotated[Finite, Field(ge=0.01, le=20)] = 1.2
    """The standard deviation of that belief."""
