"""A product that sells in whole units, as a group of one.

Its tables cover every state and take a second or more. A group is solved for one state, in
milliseconds, so that is the way to price such a product once.
"""

from functools import lru_cache

from sellthrough.parameters import Parameters
from sellthrough.parameters.members import Members
from sellthrough.policies import PolicyName
from sellthrough.policies.groups.policy import fits

ALONE = Members(shares={"": 1}, spread=0)


@lru_cache(maxsize=1024)
def as_group(parameters: Parameters, policy: PolicyName) -> Parameters | None:
    """None if the set has no tables to spare, or a group cannot stand for it."""
    is_thin = policy == "optimal" and parameters.whole_units and parameters.rules
    if not is_thin or parameters.members or parameters.risk or parameters.motion.mean_reversion:
        return None
    return parameters.replace(members=ALONE) if fits(parameters) else None
