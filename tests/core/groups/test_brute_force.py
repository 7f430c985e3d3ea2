"""Tiny groups, against a search of every price and every sale, with Bayes' rule done exactly."""

import math
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.stats import nbinom

from sellthrough import Exponential, Observation, Parameters, solve
from sellthrough.state import State
from sellthrough.state.reading import Reading
from sellthrough.state.record import stated_record
from tests.core.policies.reviews.shops import EACH_RULE, is_allowed, with_rules

STOCKS, SHARES, SHAPE = (3, 4), (0.6, 0.4), 4
TINY = Parameters(
    demand=Exponential(q1=9, q2=0.5),
    horizon=4,
    review_every=1,
    initial_stock=sum(STOCKS),
    disposal_cost=0.2,
    seasonality=[2, 1, 0.5, 1],
    rules={"ladder": [5, 4, 3, 2]},
    members={"shares": dict(zip("ab", SHARES, strict=True)), "spread": SHAPE**-0.5},
)
RULES = {"none": {}, **{name: {name: value} for name, value in EACH_RULE.items()}}
RULES["together"] = EACH_RULE | {"max_changes": 2, "frozen": [1], "min_step": 0.2, "max_step": 0.5}


class Tree:
    """A node has the stocks, the exposure so far, each level's chance, and the rules' state."""

    def __init__(self, parameters):
        self.set, self.rules, self.policy = parameters, parameters.rules, solve(parameters)
        z, chance = np.polynomial.hermite_e.hermegauss(7 if parameters.initial_uncertainty else 1)
        sd = parameters.initial_uncertainty
        self.levels = np.exp(sd * z - sd**2 / 2)
        self.root = 0, STOCKS, 0, tuple(chance / chance.sum()), None, 0, 0
        self.best = cache(self._best)
        self.member_chances = cache(self._member_chances)

    def _member_chances(self, i, stock, before, exposure):
        rate = SHAPE + SHARES[i] * before * self.levels
        chance = rate / (rate + SHARES[i] * exposure * self.levels)
        exact = nbinom.pmf(np.arange(stock)[:, None], SHAPE + STOCKS[i] - stock, chance)
        return [*exact, 1 - exact.sum(axis=0)]

    def branches(self, node, price):
        step, stocks, before, belief, current, made, held = node
        exposure = self.set.seasonality[step] * 9 * math.exp(-price / 2)
        changed = current not in (None, price)
        memory = price, made + changed, held + 1 if price == current else 1
        each = (
            enumerate(self.member_chances(i, s, before, exposure)) for i, s in enumerate(stocks)
        )
        for (a, first), (b, second) in product(*each):
            joint = first * second * belief
            left, after = (stocks[0] - a, stocks[1] - b), tuple((joint / joint.sum()).round(9))
            child = step + 1, left, round(before + exposure, 9), after, *memory
            yield joint.sum(), price * (a + b) - self.rules.change_cost * changed, child

    def closing(self, node):
        left, target = sum(node[1]), self.rules.target_sell_through
        if left and node[0] < self.set.horizon:
            return None
        short = max(left - (1 - target.share) * sum(STOCKS), 0) * target.penalty if target else 0
        return -self.set.disposal_cost * left - short

    def _best(self, node):
        if (value := self.closing(node)) is not None:
            return value
        return max(
            sum(p * (gain + self.best(child)) for p, gain, child in self.branches(node, price))
            for price in self.rules.ladder
            if is_allowed(self.rules, node[0], price, *node[4:])
        )

    def served(self, node, counts=()):
        """What the library's prices earn, when it is told only the counts."""
        if (value := self.closing(node)) is not None:
            return value
        step, stocks, *_, current, made, held = node
        counted = Observation(t=step, stocks=dict(zip("ab", stocks, strict=True)), price=current)
        counts = [*counts, counted]
        state = Reading(self.set, stated_record(counts, self.set)).state(step)
        price = self.policy.decide(State.stacked([state], self.set)).item()
        assert is_allowed(self.rules, step, price, current, made, held)
        return sum(
            p * (gain + self.served(child, counts)) for p, gain, child in self.branches(node, price)
        )


@pytest.mark.slow
@pytest.mark.parametrize("rules", RULES)
def test_each_rule_is_kept_and_costs_no_more_than_it_must(rules):
    tree = Tree(with_rules(TINY, **RULES[rules]))
    best = tree.best(tree.root)
    assert 0.998 * best < tree.served(tree.root) <= best + 1e-6


def test_with_a_level_to_learn():
    short = TINY.replace(horizon=3, seasonality=[2, 1, 1], initial_uncertainty=0.4)
    tree = Tree(with_rules(short, markdown_only=True))
    best = tree.best(tree.root)
    assert 0.998 * best < tree.served(tree.root) <= best + 1e-6


@pytest.mark.parametrize("stocks", [(3, 4), (0, 2), (450, 900)])
def test_the_last_review_against_sums_of_probabilities(stocks):
    scale = max(sum(stocks) / 7, 1)
    parameters = TINY.replace(demand=Exponential(q1=30 * scale, q2=0.5))

    def value(price, stocks):
        profit = -0.2 * sum(stocks)
        for share, stock in zip(SHARES, stocks, strict=True):
            mean = share * 30 * scale * math.exp(-price / 2)
            profit += (price + 0.2) * nbinom.sf(range(stock), SHAPE, 1 / (1 + mean / SHAPE)).sum()
        return profit

    expected = max(value(price, stocks) for price in TINY.rules.ladder)
    named = dict(zip("ab", stocks, strict=True))
    assert solve(parameters).value(3, stocks=named) == pytest.approx(expected, rel=1e-5)
