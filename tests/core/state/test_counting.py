"""How often stock is counted, and how exactly prices are reported, must not change the price."""

from itertools import pairwise

import numpy as np
import pytest

from sellthrough import Observation, Rules, estimate, solve
from sellthrough.estimation.filter import Filter
from sellthrough.simulation.shop import Shop
from sellthrough.state.reading import Reading
from sellthrough.state.record import stated_record
from tests.core.policies.reviews.shops import CLEARANCE

REMEMBERED = "s", "g", "current_price", "changes_made", "held_for", "revenue"
POLICY = solve(CLEARANCE)
SETS = {
    "clearance": CLEARANCE,
    "whole units": CLEARANCE.replace(whole_units=True),
    "closed Sundays": CLEARANCE.replace(seasonality=(1, 1, 1, 1, 1, 2, 0) * 12),
    "no reviews": CLEARANCE.replace(rules=None, review_every=None),
    "the paper's estimator": CLEARANCE.replace(sales_noise=0, initial_uncertainty=0),
}


def weekly(random):
    """Some weeks of whole sales, at prices that fall. The last may be only a part of a week."""
    weeks = random.integers(1, 9)
    ends = np.arange(1.0, weeks + 1)
    ends[-1] -= random.choice([0, random.random()])
    prices = np.sort(random.choice([40, 36, 32, 28], weeks))[::-1]
    rates = 550 * np.exp(-prices / 16) * random.lognormal(0, 0.3, weeks)
    stocks = 1500 - np.ceil(rates * np.diff(ends, prepend=0)).cumsum()
    rows = zip(ends, stocks, prices.astype(float), strict=True)
    return [Observation(t=0, s=1500), *(Observation(t=t, s=s, price=p) for t, s, p in rows)]


def split(counts, random):
    """With more counts in each week. Its sales come in bursts, and a unit may come back."""
    finer = list(counts)
    for before, after in pairwise(counts):
        parts = random.integers(1, 200)
        times = np.sort(random.uniform(before.t, after.t, parts))
        sold = random.multinomial(before.s - after.s, random.dirichlet(np.full(parts + 1, 0.3)))
        back = (random.random(parts) < 0.02) & (sold.sum() > 10)
        stocks = before.s - sold.cumsum()[:-1] + back
        finer += [
            Observation(t=t, s=s, price=after.price) for t, s in zip(times, stocks, strict=True)
        ]
    return finer


def price(counts, g):
    latest = max(counts, key=lambda count: count.t)
    return POLICY.price(latest.t, latest.s, g, current_price=latest.price)


@pytest.mark.parametrize("parameters", SETS.values(), ids=SETS)
def test_more_counts_within_a_review_period_change_nothing(parameters):
    random = np.random.default_rng(1)
    for _ in range(12):
        counts = weekly(random)
        finer = split(counts, random)
        g, finer_g = estimate(parameters, counts).g, estimate(parameters, finer).g
        assert finer_g == pytest.approx(g, rel=1e-6)
        assert price(finer, finer_g) == price(counts, g)


def test_prices_reported_up_to_one_percent_off_change_nothing():
    random = np.random.default_rng(2)
    for _ in range(40):
        counts = weekly(random)
        blurred = [counts[0]] + [
            one.model_copy(update={"price": one.price * random.uniform(0.99, 1.01)})
            for one in counts[1:]
        ]
        g = estimate(CLEARANCE, counts).g
        assert estimate(CLEARANCE, blurred).g == g
        assert price(blurred, g) == price(counts, g)


def test_a_price_over_one_percent_off_is_not_a_rung():
    assert POLICY.price(3, 100, current_price=[36.36, 35.64, 35.6]).tolist() == [36, 36, 32]


@pytest.mark.parametrize("start", [0, 3])
def test_an_hour_without_a_sale_says_almost_nothing(start):
    counts = [Observation(t=t, s=1000 - 58 * t, price=36) for t in range(start + 1)]
    quiet = counts[-1].model_copy(update={"t": start + 1 / 168})
    found = estimate(CLEARANCE, [*counts, quiet])
    assert (found.g, found.warnings) == (pytest.approx(found.path[-2].g, rel=0.005), [])


def test_weekly_counts_around_the_review_are_each_a_week():
    stocks = 1000, 900, 870, 770

    def level(*times):
        rows = zip(times, stocks, strict=True)
        return estimate(CLEARANCE, [Observation(t=t, s=s, price=36) for t, s in rows]).g

    assert level(0, 1.01, 1.99, 3.01) == pytest.approx(level(0, 1, 2, 3), rel=0.02)


def test_a_simulated_shop_stands_where_its_own_counts_put_it():
    strict = CLEARANCE.replace(rules=Rules(ladder=(40, 32, 24, 16), max_changes=3, min_hold=2))
    policy, states = solve(strict), []

    def decide(state):
        states.append(state)
        return policy.decide(state)

    shop = Shop(strict, decide, Filter(strict), np.array([1000.0]))
    counts = [Observation(t=0, s=1000)]
    for step, wanted in enumerate(np.random.default_rng(3).gamma(1, 8, 7 * 9 + 1)):
        if step % 7 == 0:
            shop.review(step // 7)
            read = Reading(strict, stated_record(counts, strict)).state(step // 7)
            for name in REMEMBERED if step else ():
                assert getattr(read, name) == pytest.approx(getattr(states[-1], name).item()), name
        shop.sell(np.array([wanted]), step / 7, strict.season().span(step / 7, (step + 1) / 7))
        counts.append(Observation(t=(step + 1) / 7, s=shop.stock[0], price=shop.price[0]))
    assert states[-1].changes_made > 1


@pytest.mark.parametrize("day", range(1, 7))
def test_a_week_that_ends_the_morning_after_the_review_may_be_split_too(day):
    def level(times):
        counts = [Observation(t=t + 0.05, s=1500 - 29 * t, price=36) for t in times]
        return estimate(CLEARANCE, counts).g

    assert level([*range(4), *np.arange(3) + day / 7]) == pytest.approx(level(range(4)))
