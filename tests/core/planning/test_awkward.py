"""Styles that are new, thin or mistyped. None may be marked down on a slip."""

import numpy as np
import pytest

from sellthrough import History, InputError, plan
from tests.core.planning.shops import codes, item, last_row, past, planned, rows, with_rows
from tests.core.ranges import RULES

# It sells through at its full price.
STEADY = [(t, 50, 60, 500 - 60 * t) for t in range(4)]
# It needs a cut.
SLOW = [(t, 50, 40, 900 - 40 * t) for t in range(4)]


def with_style(*added, **fields):
    return item(planned(with_rows(rows(), "it", *added), **fields), "it")


def test_the_two_styles_that_the_others_spoil():
    assert with_style(*STEADY).price == 50
    assert with_style(*SLOW).price < 40


@pytest.mark.parametrize(
    ("last", "code"),
    [
        ((3, 50, 60, 3200), "doubtful_stock"),
        ((3, 5, 60, 320), "doubtful_price"),
        ((3, 500, 60, 320), "doubtful_price"),
        ((3, 50, 6, 374), "doubtful_sales"),
    ],
)
def test_a_slip_in_the_last_row_moves_no_price(last, code):
    found = with_style(*STEADY[:3], last)
    assert (found.list_price, found.current_price, found.price) == (50, 50, 50)
    assert codes(found) == [code]


def test_a_slip_that_later_rows_put_right_is_passed_over():
    assert with_style(STEADY[0], (1, 500, 60, 440), (2, 50, 60, 3800), STEADY[3]).warnings == []


def test_a_style_whose_rows_stop_is_kept_and_its_price_named():
    found = with_style(*SLOW[:2])
    assert (found.price, found.held_back, codes(found)) == (50, True, ["stale_count"])
    assert "If all is well, charge" in found.warnings[0].detail


def test_an_export_that_is_cut_short_is_not_taken_for_a_slump():
    columns = rows()
    columns["sold"][columns["t"] == 3] //= 7
    cut = planned(columns)
    assert "last_period_doubted" in codes(cut)
    assert cut.totals.markdown_spend == pytest.approx(planned().totals.markdown_spend, rel=0.25)


@pytest.mark.parametrize(
    ("prices", "current", "warnings"),
    [
        ([50, 49.2, 48.7, 48.1], 50, []),
        ([50, 50, 37.5, 37.5], 37.5, []),
        ([50, 50, 50, 37.5], 37.5, []),
        ([50, 50, 30.512, 30.512], 30.51, []),
        ([50, 50, 39.95, 39.95], 39.95, []),
        ([50, 50, 50, 41.37], 40, ["price_unclear"]),
        ([50, 50, 50, 39.31], 40, []),
        ([50, 50, 50, 37.46], 40, ["price_unclear"]),
    ],
)
def test_an_average_or_a_price_off_the_ladder_forces_no_cut(prices, current, warnings):
    added = [(t, price, 60, 300 - 60 * t) for t, price in enumerate(prices)]
    found = with_style(*added)
    assert (found.current_price, found.price, codes(found)) == (current, current, warnings)


def test_a_style_that_is_not_on_sale_yet_keeps_its_price():
    found = with_style((3, 50, np.nan, 700))
    assert (found.price, codes(found)) == (50, ["no_sales_yet"])
    assert 200 < 700 - found.expected_leftover < 700


def test_a_style_in_its_first_week_is_priced():
    assert with_style((3, 50, 150, 600)).price == 50
    assert with_style((3, 50, 20, 900)).price < 50


def test_no_sales_is_bad_luck_for_a_few_units_and_a_doubt_for_many():
    few = with_style(*[(t, 50, 0, 6) for t in range(4)])
    assert (few.price < 50, codes(few)) == (True, ["few_sales"])
    many = with_style(*[(t, 50, 0, 600) for t in range(4)])
    assert (many.price, codes(many)) == (50, ["not_selling"])


def test_stock_by_weight():
    found = with_style(*[(t, 50, 0.35, 7.4 - 0.35 * t) for t in range(4)])
    assert found.stock == pytest.approx(6.35)
    assert found.price < 50


def test_one_bad_style_fails_alone_and_a_sold_out_one_only_teaches():
    columns = with_rows(rows(), "uncounted", *[(t, 50, 9, np.nan) for t in range(4)])
    columns = with_rows(columns, "unpriced", (3, np.nan, 5, 30))
    last = last_row(columns, "0")
    columns["sold"][last], columns["stock"][last] = columns["stock"][last - 1], 0
    result = planned(columns)
    assert {one.id: one.code for one in result.refused} == {
        "uncounted": "no_stock",
        "unpriced": "no_price",
    }
    assert sorted(int(one.series) for one in result.items) == list(range(1, 14))


def test_a_count_in_the_last_row_alone_is_enough():
    columns = rows()
    whole = planned(columns)
    columns["stock"][columns["t"] < 3] = np.nan
    assert planned(columns) == whole
    columns["stock"][:] = np.nan
    with pytest.raises(InputError, match="has no stock"):
        planned(columns)


def test_one_style_with_one_row():
    history = History(t=[0], price=[40], sold=[10], stock=[500])
    (found,) = plan(history, horizon=8, rules=RULES).items
    assert found.price < 40


def test_the_past_needs_the_same_period_and_no_clock_of_ours():
    earlier = past()
    daily = History(
        t=earlier.t,
        price=earlier.price,
        sold=earlier.sold,
        series=earlier.series.astype(str),
        time_unit="day",
    )
    with pytest.raises(InputError, match="same period"):
        planned(past=daily)
    later = rows() | {"t": rows()["t"] + 10}
    assert planned(later, past=earlier).totals.value == pytest.approx(
        planned(past=earlier).totals.value
    )


def test_a_deep_cut_after_one_week_is_no_slip():
    added = [(t, 10 if t else 50, 40, 900 - 40 * t) for t in range(4)]
    found = with_style(*added)
    assert (found.list_price, found.price) == (50, 10)


@pytest.mark.parametrize("stated", [5, 5000])
def test_a_shelf_price_far_from_the_rows_is_doubted(stated):
    found = with_style(*STEADY, products={"it": {"current_price": stated}})
    assert (found.list_price, found.price, codes(found)) == (50, 50, ["doubtful_price"])


def test_rows_without_vat_are_no_markdown():
    expected, columns = planned(), rows()
    prices = {one.series: one.price for one in expected.items}
    shelf = {one.series: {"current_price": one.current_price} for one in expected.items}
    for rate, fields in [(1.2, {}), (1.25, {"products": shelf})]:
        net = columns | {
            "price": (columns["price"] / rate).round(2),
            "list_price": columns["price"],
        }
        result = planned(net, **fields)
        assert {one.series: one.price for one in result.items} == prices
        assert "prices_lack_vat" in codes(result)
    assert "never_at_list_price" in codes(planned(net))


@pytest.mark.parametrize("has_list_prices", [True, False])
def test_a_style_that_was_cut_has_the_vat_of_the_others(has_list_prices):
    columns = rows()
    first = columns["series"] == columns["series"][0]
    is_cut = first & (columns["t"] == columns["t"].max())
    gross = columns | {"price": np.where(is_cut, 0.8, 1) * columns["price"]}
    expected = planned(gross)
    shelf = {one.series: {"current_price": one.current_price} for one in expected.items}
    net = gross | {"price": gross["price"] / 1.19}
    if has_list_prices:
        net["list_price"] = columns["price"]
    found = planned(net, products=shelf)
    assert {one.series: (one.list_price, one.price) for one in found.items} == {
        one.series: (one.list_price, one.price) for one in expected.items
    }


def test_a_promotion_that_has_ended_is_not_vat_though_one_style_began_in_it():
    columns = rows()
    full = {name: columns["price"][last_row(columns, name)] for name in set(columns["series"])}
    columns["price"][columns["t"] == 3] *= 0.8
    shelf = {name: {"current_price": price} for name, price in (full | {"new": 50}).items()}
    found = planned(with_rows(columns, "new", (3, 40, 50, 400)), products=shelf)
    assert {one.series: one.list_price for one in found.items} == full | {"new": 50}


@pytest.mark.parametrize("share", [0.9, 0.85])
def test_a_round_discount_on_everything_is_not_vat(share):
    columns = rows()
    sale = columns | {"price": (share * columns["price"]).round(2), "list_price": columns["price"]}
    found = planned(sale)
    assert "never_at_list_price" in codes(found)
    assert item(found, "0").current_price == sale["price"][last_row(sale, "0")]


def test_averages_of_the_full_price_outrank_a_markdown_that_recurs():
    prices = [2025 / 41, 2035 / 41, 35, 35]
    found = with_style(*[(t, price, 40, 900 - 40 * t) for t, price in enumerate(prices)])
    assert (found.list_price, codes(found)) == (49.63, ["list_price_unclear"])
    assert found.price >= 24.81


@pytest.mark.parametrize("list_price", [28, 500])
def test_a_list_price_far_from_the_rows_moves_no_price(list_price):
    columns = with_rows(rows(), "it", *SLOW)
    given = np.where(columns["series"] == "it", list_price, np.nan)
    found = item(planned(columns | {"list_price": given}, rules={"ladder": RULES["ladder"]}), "it")
    assert (found.price, codes(found)) == (50, ["doubtful_list_price"])


@pytest.mark.parametrize("list_price", [28, 500])
def test_a_list_price_in_doubt_neither_takes_from_a_budget_nor_adds_to_it(list_price):
    columns = with_rows(rows(), "it", *SLOW)
    given = np.where(columns["series"] == "it", list_price, np.nan)
    budget = planned().totals.markdown_spend / 2
    found = planned(columns | {"list_price": given}, budget=budget)
    others = sum(one.markdown_spend for one in found.items if one.series != "it")
    assert 0.8 * budget < others <= budget
    assert found.totals.markdown_spend == pytest.approx(others)


def test_a_last_price_far_below_the_ladder_is_doubted():
    found = with_style(
        *STEADY[:3], (3, 11, 60, 320), rules=RULES | {"ladder": {"percent_off": [0, 20, 40]}}
    )
    assert codes(found) == ["doubtful_price"]


@pytest.mark.parametrize("sold", [-1, np.nan])
def test_a_cut_in_a_row_without_usable_sales_is_not_undone(sold):
    found = with_style(*SLOW[:3], (3, 25, sold, 820))
    assert (found.held_back, codes(found)) == (True, ["price_unconfirmed"])


def test_two_weeks_without_sales_are_a_sudden_stop():
    found = with_style(*STEADY[:2], (2, 50, 0, 440), (3, 50, 0, 440))
    assert (found.price, codes(found)) == (50, ["sudden_stop"])


def test_a_count_that_falls_to_nothing_is_named():
    result = planned(with_rows(rows(), "it", *SLOW[:3], (3, 50, 40, 0)))
    assert {one.id: one.code for one in result.refused} == {"it": "stock_gone"}


@pytest.mark.parametrize(("step", "price", "is_barred"), [(0.2, 39.99, False), (0.15, 49.99, True)])
def test_a_step_allows_for_the_coin_that_a_discount_is_rounded_by(step, price, is_barred):
    added = [(t, 49.99, *rest) for t, _, *rest in SLOW]
    rules = RULES | {"ladder": {"percent_off": [0, 20, 30]}, "max_step": step}
    result = planned(with_rows(rows(), "it", *added), rules=rules)
    assert (item(result, "it").price, "no_step_allowed" in codes(result)) == (price, is_barred)


def test_one_sale_at_a_discount_uses_up_no_changes():
    added = [(t, 45 if t == 1 else 50, *rest) for t, _, *rest in SLOW]
    assert with_style(*added, rules=RULES | {"max_changes": 2}).price < 50


def in_two_stores(north, south):
    columns = with_rows(with_rows(rows(), "it", *north), "it", *south)
    member = ["north"] * (len(columns["t"]) - len(south)) + ["south"] * len(south)
    return item(planned(columns | {"member": member}), "it")


def test_stores_at_different_prices_are_not_given_their_mean():
    found = in_two_stores(SLOW, [(t, 30 if t > 1 else 50, *rest) for t, _, *rest in SLOW])
    assert (found.price, codes(found)) == (found.current_price, ["prices_differ"])


def test_a_store_with_no_stock_may_keep_an_old_price():
    north = [(t, 40 if t > 1 else 50, *rest) for t, _, *rest in SLOW]
    found = in_two_stores(north, [(t, 50, 5 * (t == 0), 0) for t in range(4)])
    assert (found.current_price, found.held_back) == (40, False)


def test_a_store_whose_rows_stop_leaves_no_stock_to_cut_for():
    found = in_two_stores(STEADY, SLOW[:2])
    assert (found.price, codes(found)) == (50, ["stale_count"])
