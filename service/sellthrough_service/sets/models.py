"""How a request names a set, and how a set is shown."""

from collections.abc import Mapping

from sellthrough import InputError, Notice, Parameters
from sellthrough.fields import Frozen, Result
from sellthrough.policies.policy import Diagnostics
from sellthrough_service.db.paging import Page
from sellthrough_service.errors import NotFoundError
from sellthrough_service.sets.config import SetName


class SetRequest(Frozen):
    parameter_set: SetName | None = None
    """The name of a parameter set that the service knows. Send this or `parameters`."""
    parameters: Parameters | None = None
    """A parameter set of the request's own. It is solved on first use, and cached."""

    def find_set(self, named: Mapping[str, Parameters]) -> Parameters:
        return find_set(named, self.parameter_set, self.parameters)


def find_set(
    named: Mapping[str, Parameters], name: str | None, own: Parameters | None
) -> Parameters:
    if name is not None and own is not None:
        raise InputError("send parameter_set or parameters, not both", "parameters")
    if own is not None:
        return own
    if name is None:
        raise InputError("name a set here, or send one in parameters", "parameter_set")
    return find_named(named, name, "parameter_set")


def find_named(named: Mapping[str, Parameters], name: str, field: str) -> Parameters:
    if name not in named:
        raise NotFoundError("no set has this name; GET /parameter-sets lists them", field)
    return named[name]


class ParameterSet(Result):
    name: str
    revision: str
    """Names these parameters, in `If-Match` and in a decision's inputs."""
    read_only: bool
    """It comes from the config file."""
    parameters: Parameters
    diagnostics: Diagnostics
    """Of the optimal policy."""
    warnings: list[Notice]
    """Doubts that come with every price from this set."""


class ParameterSets(Page[ParameterSet]): ...
