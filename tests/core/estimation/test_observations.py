"""Counts as feeds send them. In the paper's example a price of 0.5 sells 1 a time unit at g = 1."""

from functools import partial

import pytest

from sellthrough import InputError, Observation, estimate
from tests.core.sets import PAPER

OPENING = {"t": 0, "s": 1}
BRISK = {"t": 0.1, "s": 0.88, "price": 0.5}


@pytest.fixture(params=["last_interval", "filter"])
def method(request):
    return request.param


@pytest.fixture
def read(method):
    return partial(read_by, method)


def read_by(method, *counts, parameters=PAPER):
    if method == "filter":
        # Unsure of the level and sure of the sales, it must agree with the paper's estimator.
        parameters = parameters.replace(initial_uncertainty=1, volatility=1e-5)
    found = estimate(parameters, [Observation(**count) for count in counts], method=method)
    return found.g, [notice.code for notice in found.warnings]


def level(g, *warnings):
    return pytest.approx(g), list(warnings)


def test_the_level_is_sales_over_expected_sales(read):
    assert read(OPENING, BRISK) == level(1.2)


def test_one_count_leaves_the_level_at_1(read):
    assert read(OPENING) == level(1)


def test_order_and_repeats_do_not_matter(method):
    counts = [Observation(**c) for c in (OPENING, BRISK, {"t": 0.2, "s": 0.8, "price": 0.6})]
    first, second, third = counts
    for arrival in ([third, second, first], [first, third, second], [*counts, second, first]):
        assert estimate(PAPER, arrival, method=method) == estimate(PAPER, counts, method=method)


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
def test_an_unusable_record_is_refused_with_its_cause(read, counts, reason, path):
    with pytest.raises(InputError, match=reason) as refusal:
        read(*counts)
    assert refusal.value.path == ("observations", *path)


def test_a_recount_moments_later_joins_the_interval_before(read):
    recount = {"t": 0.1 + 1e-8, "s": 0.879, "price": 0.5}
    assert read(OPENING, BRISK, recount) == level(1.21, "counts_joined")


def test_a_recount_of_the_opening_stock_joins_the_interval_after(read):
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
def test_an_interval_that_makes_no_sense_is_left_out(read, count, warning):
    assert read(OPENING, BRISK, {**BRISK, "t": 0.2, **count}) == level(1.2, warning)


def test_a_delivery_is_not_negative_sales(read):
    assert read(OPENING, {**BRISK, "s": 1.38, "received": 0.5}) == level(1.2)


def test_sold_is_trusted_over_the_change_in_stock(read):
    big = PAPER.replace(demand={"kind": "linear", "q1": 1500, "q2": 1000})
    counts = {"t": 0, "s": 1000}, {**BRISK, "s": 155, "sold": 78}
    assert read(*counts, parameters=big) == level(0.78, "stock_mismatch")


def test_no_sales_give_the_last_interval_a_level_of_0():
    found = read_by("last_interval", OPENING, {**BRISK, "s": 1})
    assert found == level(0, "no_sales", "level_far_from_plan")


def test_no_sales_lower_the_filters_level_but_not_to_0():
    counts = [Observation(**OPENING), Observation(**BRISK | {"s": 1})]
    found = estimate(PAPER.replace(sales_noise=0.2, initial_uncertainty=0.3), counts)
    assert 0.5 < found.g < 1
    assert [notice.code for notice in found.warnings] == ["no_sales"]


@pytest.mark.parametrize("t", [0.2, 0.5, 1])
def test_a_stock_out_never_lowers_the_filters_level(t):
    counts = [Observation(**c) for c in (OPENING, BRISK, {"t": t, "s": 0, "price": 0.5})]
    found = estimate(PAPER.replace(sales_noise=0.2, initial_uncertainty=0.3), counts)
    assert found.g >= found.path[1].g
    assert found.warnings[0].code == "stock_out"


def test_a_delivery_counted_moments_later_does_not_hide_a_stock_out(read):
    empty = {"t": 0.9, "s": 0, "price": 0.1}
    refilled = {**empty, "t": 0.9 + 1e-8, "s": 1, "received": 1}
    g, _ = read(OPENING, BRISK, empty)
    assert read(OPENING, BRISK, empty, refilled) == level(g, "counts_joined", "stock_out")


def test_part_of_a_whole_unit_is_doubted(read):
    counted = PAPER.replace(whole_units=True, review_every=0.1)
    assert read(OPENING, BRISK, parameters=counted)[1] == ["fractional_sales"]


def test_an_empty_shelf_says_nothing(read):
    counts = {"t": 0, "s": 0.12}, {**BRISK, "s": 0}, {**BRISK, "t": 0.3, "s": 0}
    assert read(*counts) == level(read(*counts[:2])[0], "stock_out", "empty_shelf")


@pytest.mark.parametrize(("s", "warning"), [(0.88, "closed"), (0.8, "sold_while_closed")])
def test_a_closed_day_says_nothing(read, s, warning):
    parameters = PAPER.replace(seasonality=(1, 0, 1, 1, 1, 1, 1, 1, 1, 1))
    closed = {"t": 0.2, "s": s, "price": 0.5}
    assert read(OPENING, BRISK, closed, parameters=parameters) == level(1.2, warning)


def test_seasonality_is_not_taken_for_the_level(read):
    parameters = PAPER.replace(seasonality=(2, 0.5))
    counts = {"t": 0.4, "s": 1}, {"t": 0.7, "s": 0.7, "price": 0.5}
    assert read(*counts, parameters=parameters) == level(0.3 / (0.1 * 2 + 0.2 * 0.5))


def test_a_price_outside_the_limits_is_used_as_charged(read):
    assert read(OPENING, BRISK, parameters=PAPER.replace(min_price=0.8)) == level(1.2)


def test_missing_days_make_one_longer_interval(read):
    assert read(OPENING, {"t": 0.5, "s": 0.8, "price": 1}) == level(0.2 / (0.5 * 0.5))
