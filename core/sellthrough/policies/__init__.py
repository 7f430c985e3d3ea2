"""Policies. A new one is a module, and an entry in `_SOLVERS`."""

from collections.abc import Callable
from typing import Literal, overload

from sellthrough.diffusion import Diffusion
from sellthrough.errors import InputError, Notice
from sellthrough.parameters import Parameters
from sellthrough.parameters.dynamics import STEADY
from sellthrough.policies.asymptotic import Asymptotic
from sellthrough.policies.closed_form import ClosedForm
from sellthrough.policies.general.own import DiffusionPolicy
from sellthrough.policies.general.served import certain, extended
from sellthrough.policies.groups.policy import GroupOptimal, GroupPlanned
from sellthrough.policies.hjb import Optimal
from sellthrough.policies.policy import Diagnostics, Policy
from sellthrough.policies.reviews import free, programme
from sellthrough.policies.reviews.free import FreeOptimal, Replanned
from sellthrough.policies.reviews.moves import Rulebook
from sellthrough.policies.reviews.on_ladder import LadderOptimal, Planned, Rounded
from sellthrough.policies.reviews.periods import Schedule

PolicyName = Literal["optimal", "deterministic", "asymptotic", "rounded"]

# For continuous prices, those with risk or dynamics, reviews, reviews under rules, and groups.
_SOLVERS: dict[PolicyName, tuple[Callable[[Parameters], Policy], ...]] = {
    "optimal": (Optimal, extended, FreeOptimal, LadderOptimal, GroupOptimal),
    "deterministic": (ClosedForm, certain, Replanned, Planned, GroupPlanned),
    "asymptotic": (Asymptotic,) * 5,
    "rounded": (ClosedForm, certain, Replanned, Rounded, Rounded),
}


@overload
def solve(parameters: Parameters, policy: PolicyName = "optimal") -> Policy: ...
@overload
def solve(parameters: Diffusion, policy: PolicyName = "optimal") -> DiffusionPolicy: ...
def solve(
    parameters: Parameters | Diffusion, policy: PolicyName = "optimal"
) -> Policy | DiffusionPolicy:
    """The named policy for a parameter set, ready to price any state."""
    if policy not in _SOLVERS:
        raise InputError(f"must be one of {', '.join(_SOLVERS)}", "policy")
    if isinstance(parameters, Diffusion):
        if policy not in ("optimal", "deterministic"):
            raise InputError("must be optimal or deterministic for a Diffusion", "policy")
        return DiffusionPolicy(parameters, certain=policy == "deterministic")
    plain, with_more, reviewed, ruled, grouped = _SOLVERS[policy]
    if parameters.members:
        return grouped(parameters)
    if parameters.review_every:
        return ruled(parameters) if parameters.rules else reviewed(parameters)
    return (
        with_more(parameters)
        if parameters.risk or parameters.motion != STEADY
        else plain(parameters)
    )


def diagnose(parameters: Parameters) -> tuple[Diagnostics, tuple[Notice, ...]]:
    """The optimal policy's diagnostics and warnings, without the seconds that reviews can take.

    It raises what solving would.
    """
    if parameters.review_every and not parameters.members:
        schedule = Schedule(parameters, certain=False)
        if rules := parameters.rules:
            book = Rulebook(rules, parameters.rungs(), schedule.reviews)
            return programme.appraise(*programme.lay_out(parameters, schedule, book), book)
        if layout := free.lay_out(ClosedForm(parameters), schedule):
            return free.appraise(*layout)
    policy = solve(parameters)
    return policy.diagnostics, policy.warnings
