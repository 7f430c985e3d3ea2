"""Counts as feeds send them. In the paper's example a price of 0.5 sells 1 a time unit at g = 1."""

import pytest

from sellthrough import InputError, Observation, estimate
from tests.core.sets import PAPER

OPENING = {"t": 0, "s": 1}
BRISK = {"t": 0.1, "s": 0.88, "price": 0.5}


def read(*counts, parameters=PAPER):
    found = estimate(parameters, [Observation(**count) for count in counts])
    return found.g, [notice.code for notice in found.warnings]


def level(g, *warnings):
    return pytest.approx(g), list(warnings)


def test_the_level_is_sales_over_expected_sales():
    assert read(OPENING, BRISK) == level(1.2)


def test_one_count_leaves_the_level_at_1():
    assert read(OPENING) == level(1)


def test_order_and_repeats_do_not_matter():
    counts = [Observation(**c) for c in (OPENING, BRISK, {"t": 0.2, "s": 0.8, "price": 0.6})]
    first, second, third = counts
    for arrival in ([third, second, first], [first, third, second], [*counts, second, first]):
        assert estimate(PAPER, arrival) == estimate(PAPER, counts)


@pytest.mark.parametrize(
    ("counts", "reason", "path"),
    [
        ([], "stock counts", ()),
        ([OPENING] * 10_001, "10,000", ()),
        ([OPENING, BRISK, {**BRISK, "s": 0.87}], "two different counts", (2,)),
        ([OPENING, {"t": 0.1, "s": 0.88}], "send the price", (1, "price")),
        ([OPENING, {**BRISK, "t": 1.1}], "after the horizon", (1, "t")),
    ],
)
def test_an_unusable_record_is_refused_with_its_cause(counts, reason, path):
    with pytest.raises(InputError, match=reason) as refusal:
        read(*counts)
    assert refusal.value.path == ("observations", *path)


def test_a_recount_moments_later_joins_the_interval_before():
    recount = {"t": 0.1 + 1e-8, "s": 0.879, "price": 0.5}
    assert read(OPENING, BRISK, recount) == level(1.21, "counts_joined")


def test_a_recount_of_the_opening_stock_joins_the_interval_after():
    recount = {"t": 1e-8, "s": 0.999, "price": 0.5}
    assert read(OPENING, recount, BRISK) == level(1.2, "counts_joined")
    assert read(OPENING, recount) == level(1, "counts_joined")


@pytest.mark.parametrize(
    ("count", "warning"),
    [
        ({"s": 1.5}, "stock_rose"),
        ({"s": 0.9, "sold": -0.02}, "returns_exceed_sales"),
        ({"s": 0.8, "price": 1.5}, "curve_mismatch"),
        ({"s": 0.88, "price": 2}, "no_demand_at_price"),
    ],
)
def test_an_interval_that_makes_no_sense_is_left_out(count, warning):
    assert read(OPENING, BRISK, {**BRISK, "t": 0.2, **count}) == level(1.2, warning)


def test_a_delivery_is_not_negative_sales():
    assert read(OPENING, {**BRISK, "s": 1.38, "received": 0.5}) == level(1.2)


def test_sold_is_trusted_over_the_change_in_stock():
    big = PAPER.replace(demand={"kind": "linear", "q1": 1500, "q2": 1000})
    counts = {"t": 0, "s": 1000}, {**BRISK, "s": 155, "sold": 78}
    assert read(*counts, parameters=big) == level(0.78, "stock_mismatch")


def test_no_sales_give_a_level_of_0_and_a_warning():
    assert read(OPENING, {**BRISK, "s": 1}) == level(0, "no_sales", "level_far_from_plan")


@pytest.mark.parametrize(("t", "g"), [(0.5, 0.88 / 0.4), (1, 1.2)])
def test_a_stock_out_can_raise_the_level_but_not_lower_it(t, g):
    assert read(OPENING, BRISK, {"t": t, "s": 0, "price": 0.5}) == level(g, "stock_out")


def test_an_empty_shelf_says_nothing():
    counts = {"t": 0, "s": 0.12}, {**BRISK, "s": 0}, {**BRISK, "t": 0.3, "s": 0}
    assert read(*counts) == level(1.2, "stock_out", "empty_shelf")


@pytest.mark.parametrize(("s", "warning"), [(0.88, "closed"), (0.8, "sold_while_closed")])
def test_a_closed_day_says_nothing(s, warning):
    parameters = PAPER.replace(seasonality=(1, 0, 1, 1, 1, 1, 1, 1, 1, 1))
    closed = {"t": 0.2, "s": s, "price": 0.5}
    assert read(OPENING, BRISK, closed, parameters=parameters) == level(1.2, warning)


def test_seasonality_is_not_taken_for_the_level():
    parameters = PAPER.replace(seasonality=(2, 0.5))
    counts = {"t": 0.4, "s": 1}, {"t": 0.7, "s": 0.7, "price": 0.5}
    assert read(*counts, parameters=parameters) == level(0.3 / (0.1 * 2 + 0.2 * 0.5))


def test_a_price_outside_the_limits_is_used_as_charged():
    assert read(OPENING, BRISK, parameters=PAPER.replace(min_price=0.8)) == level(1.2)


def test_missing_days_make_one_longer_interval():
    assert read(OPENING, BRISK, {"t": 0.6, "s": 0.68, "price": 1}) == level(0.2 / (0.5 * 0.5))
