"""Parameter sets for the tests: the reference ones, and seeded random ones."""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np

from sellthrough import Parameters, solve

REFERENCE = Path(__file__).parent / "reference"
SETS = {
    name: Parameters(**fields)
    for name, fields in json.loads((REFERENCE / "continuous_sets.json").read_text()).items()
}
PAPER = SETS["paper"]
FORMULAS = ("linear", "exponential", "isoelastic")
FEATURES = ("plain", "volatile", "limits", "seasonal", "everything")

solved = cache(solve)


def random_set(kind, feature, seed):
    """A product in random units. `plain` has σ√T up to 0.4 and a best price inside its limits."""
    random = np.random.default_rng([FORMULAS.index(kind), FEATURES.index(feature), seed])
    price, rate, horizon = 10 ** random.uniform([-1, 0, -1], [3, 4, 2])
    elasticity = random.uniform(1.3, 5)
    q1, q2, costs = {
        "linear": (rate * (1 + elasticity), rate * elasticity / price, (-0.8, 1)),
        "exponential": (rate * math.exp(elasticity), elasticity / price, (-0.8, 1 / elasticity)),
        "isoelastic": (rate * price**elasticity, elasticity, (-0.8, -0.05)),
    }[kind]
    low, high = {"volatile": (0.4, 1), "everything": (0.02, 1)}.get(feature, (0.02, 0.4))
    fields = {
        "demand": {"kind": kind, "q1": q1, "q2": q2},
        "horizon": horizon,
        "initial_stock": rate * horizon,
        "volatility": random.uniform(low, high) / math.sqrt(horizon),
        "disposal_cost": price * random.uniform(*costs),
    }
    if feature in ("limits", "everything"):
        fields["min_price"] = price * random.uniform(0.3, 0.95)
        fields["max_price"] = price * random.uniform(1, 1.6)
        fields["disposal_cost"] = price * random.uniform(-0.3, 1)
    if feature in ("seasonal", "everything"):
        season = random.uniform(0.2, 2.5, random.integers(2, 8))
        season[:-1] *= random.random(len(season) - 1) > 0.15
        fields["seasonality"] = season.tolist()
    return Parameters(**fields)


def price_error(parameters, found, expected):
    """Relative to the price, or to 1/q2 where a linear or exponential price is below that."""
    demand = parameters.demand
    floor = 0 if demand.kind == "isoelastic" else 1 / demand.q2
    return np.max(np.abs(found - expected) / np.maximum(expected, floor))
