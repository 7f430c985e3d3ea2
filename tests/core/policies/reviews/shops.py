"""Sets with reviews for the tests, and the rules restated one move at a time."""

import json
import math

import numpy as np

from sellthrough import Parameters
from tests.core.sets import REFERENCE

LADDER_SETS = json.loads((REFERENCE / "ladder_sets.json").read_text())
CLEARANCE = Parameters(**LADDER_SETS["clearance"]["parameters"])
EACH_RULE = {
    "markdown_only": True,
    "max_changes": 1,
    "min_hold": 2,
    "min_step": 0.25,
    "max_step": 0.25,
    "change_cost": 0.4,
    "frozen": [1, 3],
    "target_sell_through": {"share": 0.9, "penalty": 1.5},
}


def with_rules(parameters, **rules):
    return parameters.replace(rules=dict(parameters.rules) | rules)


def is_allowed(rules, review, price, current, changes_made, held_for):
    if current is None or price == current:
        return True
    step = abs(price / current - 1)
    return not (
        (rules.markdown_only and price > current)
        or (rules.max_changes is not None and changes_made >= rules.max_changes)
        or held_for < (rules.min_hold or 0)
        or step < (rules.min_step or 0) - 1e-9
        or step > (rules.max_step or math.inf) + 1e-9
        or review in (rules.frozen or ())
    )


def random_rules(random, reviews, typical_price):
    """Every rule, at a random strength, in a random order."""
    rules = {
        "markdown_only": True,
        "max_changes": int(random.integers(0, 4)),
        "min_hold": int(random.integers(2, 4)),
        "min_step": random.uniform(0.02, 0.2),
        "max_step": random.uniform(0.42, 0.6),
        "change_cost": typical_price * random.uniform(0.1, 3),
        "frozen": random.integers(0, reviews, 2).tolist(),
        "target_sell_through": {"share": random.uniform(0.6, 1), "penalty": typical_price / 3},
    }
    return {name: rules[name] for name in random.permutation(list(rules)).tolist()}


def random_shop(seed):
    """A small set in random units, with a ladder and no other rule; and rules to add to it."""
    random = np.random.default_rng(seed)
    price, rate, every = 10 ** random.uniform([-1, 0.5, -1], [3, 3, 1])
    reviews = int(random.integers(3, 7))
    horizon = every * (reviews - random.choice([0, 0.4]))
    kind = ["linear", "exponential", "isoelastic"][seed % 3]
    steps = random.uniform(0.6, 0.8, random.integers(2, 5))
    parameters = Parameters(
        demand={
            "kind": kind,
            "reference_price": price,
            "reference_demand": rate / every,
            "elasticity": random.uniform(1.5, 3),
        },
        horizon=horizon,
        review_every=every,
        initial_stock=round(rate * reviews * random.uniform(0.7, 2.5)),
        volatility=random.uniform(0, 0.4) / math.sqrt(horizon),
        sales_noise=random.uniform(0.05, 0.4) * min(math.sqrt(every), 1),
        initial_uncertainty=random.uniform(0, 0.5),
        whole_units=bool(rate < 10),
        disposal_cost=price * random.uniform(-0.2, 0.2),
        seasonality=[*random.uniform(0.3, 2, 4), random.choice([0, 1])][::-1] if seed % 2 else None,
        rules={"ladder": (1.3 * price * np.cumprod([1, *steps])).tolist()},
    )
    return parameters, random_rules(random, reviews, price)
