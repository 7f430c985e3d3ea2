"""Policies. A new one is a module, and an entry in `_SOLVERS`."""

from collections.abc import Callable
from typing import Literal

from sellthrough.errors import InputError
from sellthrough.parameters import Parameters
from sellthrough.policies.asymptotic import Asymptotic
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.hjb import Optimal
from sellthrough.policies.policy import Policy

PolicyName = Literal["optimal", "deterministic", "asymptotic", "rounded"]

_SOLVERS: dict[PolicyName, Callable[[Parameters], Policy]] = {
    "optimal": Optimal,
    "deterministic": ClosedForm,
    "asymptotic": Asymptotic,
    "rounded": ClosedForm,
}


def solve(parameters: Parameters, policy: PolicyName = "optimal") -> Policy:
    """The named policy for a parameter set, ready to price any state."""
    if policy not in _SOLVERS:
        raise InputError(f"must be one of {', '.join(_SOLVERS)}", "policy")
    return _SOLVERS[policy](parameters)
