"""Policies. A new one is a module, and an entry in `_SOLVERS`."""

from collections.abc import Callable
from typing import Literal

from sellthrough.errors import InputError
from sellthrough.parameters import Parameters
from sellthrough.policies.asymptotic import Asymptotic
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.hjb import Optimal
from sellthrough.policies.policy import Policy
from sellthrough.policies.reviews.free import FreeOptimal, Replanned
from sellthrough.policies.reviews.on_ladder import LadderOptimal, Planned, Rounded

PolicyName = Literal["optimal", "deterministic", "asymptotic", "rounded"]

# For continuous prices, for reviews, and for reviews under rules.
_SOLVERS: dict[PolicyName, tuple[Callable[[Parameters], Policy], ...]] = {
    "optimal": (Optimal, FreeOptimal, LadderOptimal),
    "deterministic": (ClosedForm, Replanned, Planned),
    "asymptotic": (Asymptotic, Asymptotic, Asymptotic),
    "rounded": (ClosedForm, Replanned, Rounded),
}


def solve(parameters: Parameters, policy: PolicyName = "optimal") -> Policy:
    """The named policy for a parameter set, ready to price any state."""
    if policy not in _SOLVERS:
        raise InputError(f"must be one of {', '.join(_SOLVERS)}", "policy")
    continuous, reviewed, ruled = _SOLVERS[policy]
    solver = ruled if parameters.rules else reviewed if parameters.review_every else continuous
    return solver(parameters)
