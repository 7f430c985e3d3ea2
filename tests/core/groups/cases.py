"""Groups for the tests: the four of the manual, and a world to sell them in."""

from typing import NamedTuple

import numpy as np
from scipy.stats import poisson

from sellthrough import Parameters
from tests.core.policies.reviews.shops import CLEARANCE

SIZES = {"1 XS": 0.1, "2 S": 0.2, "3 M": 0.3, "4 L": 0.25, "5 XL": 0.15}
_STORES = (np.arange(20) + 3) ** -0.6
CHAIN = {
    f"{size} {store:02}": share * weight / _STORES.sum()
    for size, share in SIZES.items()
    for store, weight in enumerate(_STORES)
}


class Case(NamedTuple):
    parameters: Parameters
    stocks: dict
    current_price: float | None
    first_price: float
    profit: tuple
    """The mean and its standard error, from an independent prototype."""


def group(q1, shares=SIZES, **changes):
    demand = {"kind": "exponential", "q1": q1, "q2": 0.0625}
    return CLEARANCE.replace(demand=demand, members={"shares": shares, "spread": 0.408}, **changes)


def sized(*units):
    return dict(zip(SIZES, units, strict=True))


CASES = {
    "five sizes": Case(group(206.25), sized(60, 120, 180, 150, 90), None, 32, (11_300, 102)),
    "thin": Case(group(13.75), sized(4, 8, 12, 10, 6), None, 32, (711, 7)),
    "broken run": Case(group(206.25, horizon=7), sized(70, 12, 0, 25, 110), 36, 36, (2930, 29)),
    "20 stores": Case(
        group(366.67, CHAIN),
        {name: max(round(2000 * share), 2) for name, share in CHAIN.items()},
        None,
        24,
        (23_310, 295),
    ),
}


class World:
    """One season of a case, by small steps of the level. Any prices meet the same luck."""

    def __init__(self, parameters, seed):
        random, weeks = np.random.default_rng(seed), int(parameters.horizon)
        sd, noise = parameters.volatility / 20**0.5, parameters.sales_noise
        start = random.normal(
            -(parameters.initial_uncertainty**2) / 2, parameters.initial_uncertainty
        )
        levels = np.exp(start + random.normal(-(sd**2) / 2, sd, (weeks, 20)).cumsum())
        levels = levels.reshape(weeks, 20)
        self.closing_level = levels[:, -1]
        self.traffic = levels.mean(axis=1) * random.lognormal(-(noise**2) / 2, noise, weeks)
        shares, spread = parameters.members.shares, parameters.members.spread
        self.own = random.gamma(spread**-2, spread**2, len(shares))
        self.means = np.array(list(shares.values())) * self.own
        self.luck = random.random((weeks, len(shares)))
        self.demand = parameters.demand

    def sold(self, week, price, stocks):
        rate = self.demand.q1 * np.exp(-self.demand.q2 * price) * self.traffic[week]
        return np.minimum(poisson.ppf(self.luck[week], rate * self.means), stocks)
