"""Which fields of a parameter set cannot be solved together, and why."""

from collections.abc import Collection

from sellthrough.errors import InputError

EXPONENTIAL, POWER = "risk with exponential utility", "risk with power utility"
_COST, _SENSITIVITY = "dynamics.cost_volatility", "dynamics.sensitivity_volatility"
_REVERSION = "dynamics.mean_reversion"
_TOO_MANY = "the state would have too many dimensions"

# Each is refused where all of its first fields, and any of its second, are set.
_CLASHES = [
    (["members"], [EXPONENTIAL, POWER, _REVERSION, _COST, _SENSITIVITY], _TOO_MANY),
    ([_COST], [_SENSITIVITY, _REVERSION, EXPONENTIAL, "review_every"], _TOO_MANY),
    ([_SENSITIVITY], [_REVERSION, EXPONENTIAL, "review_every"], _TOO_MANY),
    ([_COST], [POWER], "no wealth is sure to cover the disposal bill"),
    ([_COST, "isoelastic demand"], ["a min_price of 0"], "any stock could be given away instead"),
    ([_SENSITIVITY], ["table demand"], "a table has no q2"),
    ([_SENSITIVITY], ["isoelastic demand"], "the result would depend on the unit of currency"),
    (
        [POWER, "review_every"],
        [_REVERSION, "whole_units", "rules.change_cost", "rules.target_sell_through"],
        f"{_TOO_MANY}; exponential utility works",
    ),
]


def refuse_clashes(used: Collection[str]) -> None:
    for together, others, why in _CLASHES:
        clashing = [name for name in others if name in used]
        if clashing and all(name in used for name in together):
            detail = f"{' and '.join(together)} cannot be combined with {' or '.join(clashing)}"
            path = ["risk"] if together[0] == POWER else together[0].split(".")
            raise InputError(f"{detail}: {why}", *path)
