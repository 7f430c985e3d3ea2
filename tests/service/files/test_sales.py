import datetime
import re

import numpy as np
import pandas as pd
import pytest

from sellthrough import InputError
from sellthrough_service.files import SalesOptions, read_sales
from sellthrough_service.files.limits import SERVED
from tests.service.files.saved import as_csv, read, rows_of
from tests.service.running import ROOT


def test_till_lines_are_summed_as_pandas_sums_them():
    random = np.random.default_rng(0)
    lines = pd.DataFrame(
        {
            "date": pd.Timestamp("2024-01-01")
            + pd.to_timedelta(random.integers(0, 86400, 150), "m"),
            "product": random.choice(["tea", "bun"], 150),
            "price": random.choice([2.5, 2.0, 1.5], 150),
            "qty": random.integers(1, 5, 150),
        }
    )
    history = read(lines.to_csv(index=False)).history
    lines["paid"] = lines.price * lines.qty
    for name, rows in history.each_series():
        days = lines[lines["product"] == name].resample("D", on="date")[["paid", "qty"]].sum()
        days = days.reindex(pd.date_range(days.index[0], lines.date.max()), fill_value=0)
        assert (days.qty == 0).any()
        assert history.sold[rows].tolist() == days.qty.tolist()
        assert history.price[rows] == pytest.approx((days.paid / days.qty).ffill().to_numpy())


def test_a_return_lowers_the_quantity_and_the_last_line_has_the_stock():
    file = read(
        "date,price,qty,stock\n2024-01-01 17:10,9,-1,7\n2024-01-01 09:05,2,3,7\n"
        "2024-01-01 10:30,4,1,6\n2024-01-02 09:00,2,7,0\n2024-01-04 12:00,2,1,5\n"
    )
    assert rows_of(file) == [(0, 2.5, 3), (1, 2, 7), (3, 2, 1)]  # Day 2 had an empty shelf.
    assert file.history.stock.tolist() == [7, 0, 5]


def test_a_file_with_the_newest_line_first_has_the_closing_stock_first():
    text = "t,price,qty,stock\n2,2,1,5\n2,2,2,6\n1,2,1,8\n1,2,3,9\n"
    assert read(text).history.stock.tolist() == [8, 5]


def test_weeks_are_not_summed_to_months():
    weeks = [[datetime.date(2024, 1, 1) + datetime.timedelta(7 * i), 2, 1] for i in range(9)]
    with pytest.raises(InputError, match="period: the rows are weeks"):
        read(as_csv([["date", "price", "sold"], *weeks]), period="month")


def test_summing_makes_no_price_change_out_of_rounding():
    lines = [[f"2024-01-0{day}", 0.1, qty] for day in (1, 2, 3) for qty in range(1, 3 * day + 1)]
    assert set(read(as_csv([["date", "price", "qty"], *lines])).history.price) == {0.1}


def test_a_rare_second_row_for_a_date_is_not_taken_for_a_till_line():
    text = "t,price,sold\n1,2,5\n2,2,6\n2,2,7\n4,2,8\n"
    with pytest.raises(InputError, match="rows: rows 3 and 4"):
        read(text)
    assert rows_of(read(text, rows="periods")) == [(1, 2, 5), (2, 2, 13), (4, 2, 8)]
    assert rows_of(read(text, rows="lines")) == [(1, 2, 5), (2, 2, 13), (3, 2, 0), (4, 2, 8)]


def test_a_series_column_of_an_unknown_name_is_not_summed_over():
    rows = [[t, flavour, 2, t] for t in (1, 2, 3) for flavour in ("lime", "plum")]
    text = as_csv([["t", "flavour", "price", "sold"], *rows])
    with pytest.raises(InputError, match="series: column 'flavour'"):
        read(text)
    assert read(text, series=["Flavour"]).history.ids == ("lime", "plum")


def test_series_may_be_joined_cut_short_or_merged():
    text = "t,store,sku,price,sold,stock\n1,2,071,4,1,5\n1,2,072,2,3,6\n1,3,081,2,4,1\n"
    assert read(text).history.ids == ("2-071", "2-072", "3-081")
    articles = read(text, series=["sku:2"])
    assert (articles.history.ids, rows_of(articles)) == (("07", "08"), [(1, 2.5, 4), (1, 2, 4)])
    assert articles.history.stock.tolist() == [11, 1]
    assert rows_of(read(text, series=["none"])) == [(1, 2.25, 8)]


def test_days_are_summed_to_whole_weeks_only():
    friday = datetime.date(2024, 1, 5)
    days = [[friday + datetime.timedelta(i), 2, 1] for i in range(19)]
    file = read(as_csv([["date", "price", "sold"], *days]), period="week")
    assert (rows_of(file), file.report.rows_left_out) == ([(1, 2, 7), (2, 2, 7)], 5)


def test_till_lines_that_start_or_end_within_a_week_are_warned_of():
    def codes(last):
        text = f"date,price,qty\n2024-01-01 09:05,2,1\n2024-01-{last} 15:10,2,1\n"
        return [notice.code for notice in read(text, period="week").report.warnings]

    assert "part_period" in codes(16)
    assert "part_period" not in codes(21)


def test_the_price_is_derived_from_revenue():
    file = read("t,units,sales\n1,4,10\n2,0,0\n3,2,3\n")
    assert rows_of(file) == [(1, 2.5, 4), (2, 2.5, 0), (3, 1.5, 2)]


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        ("t,price,sale price,sold\n1,5,2,3", "price: could be", {"price": "sale price"}),
        ("t,price,promo_price_eur,sold\n1,5,2,3", "price: could be", {"price": "promo price eur"}),
        ("t,price,sold,revenue\n1,5,3,6", "price: in row 2", {"revenue": "revenue"}),
        ("t,price,sales,n\n1,2,6.5,3", "sold: .*looks like money", {"sold": "n"}),
        ("t,price,sales ($),n\n1,2,6,3", "sold: .*looks like money", {"sold": "n"}),
        ("t,cost,sold\n1,2,3", "price: .*'t', 'cost', 'sold'", {"price": "cost"}),
    ],
)
def test_a_doubtful_column_is_refused_and_its_option_settles_it(text, message, options):
    with pytest.raises(InputError, match=message):
        read(text)
    assert rows_of(read(text, **options)) == [(1, 2, 3)]


def test_features_are_used_only_when_asked_for():
    text = "t,price,sold,Promo,rain\n1,2,3,yes,0.5\n2,2,3,No,1\n"
    assert read(text).history.features == {}
    history, report, *_ = read(text, features=["promo"])
    assert (history.features["Promo"].tolist(), report.unused_columns) == ([1, 0], ["rain"])
    with pytest.raises(InputError, match="features: there is no column 'snow'"):
        read(text, features=["snow"])


def test_every_row_left_out_is_counted_with_its_reason():
    history, report, *_ = read(
        "t,price,sold,stock\n1,2,3,4\n2,0,3,4\n3,2,3,-1\n,2,3,4\nTotal,,12,\n"
    )
    assert (len(history), report.rows_read, report.rows_left_out) == (1, 5, 4)
    codes = {notice.code for notice in report.warnings}
    assert codes == {"total_rows", "no_date", "no_price", "negative_stock"}


def test_a_column_of_dates_with_many_stray_blanks_is_refused():
    with pytest.raises(InputError, match="date: column 'date' is blank in row 2"):
        read("date,sku,price,sold\n,a,2,3\n2024-01-01,b,2,3\n,c,2,3\n,d,2,3\n")


def test_empty_periods_count_towards_the_limit_on_rows():
    text, options = (
        b"t,price,sold\n" + b"".join(b"%d,2,1\n" % (7 * i) for i in range(20)),
        SalesOptions(rows="lines"),
    )
    with pytest.raises(InputError, match=r"period: .*more than 100 periods"):
        read_sales(text, options, limits=SERVED._replace(rows=100))


def test_the_manual_lists_exactly_the_options():
    section = (ROOT / "docs/files.md").read_text(encoding="utf-8").partition("\n## Options\n")[2]
    listed = re.findall(r"^\| `(\w+)` \|", section.partition("\n#")[0], re.MULTILINE)
    assert sorted(listed) == sorted(SalesOptions.model_fields)


@pytest.mark.parametrize(
    ("options", "option"),
    [({"price": "price", "revenue": "revenue"}, "revenue"), ({"encoding": "utf-7"}, "encoding")],
)
def test_an_option_that_cannot_be_followed_is_named(options, option):
    # In UTF-7, this name is half a character.
    with pytest.raises(InputError) as refusal:
        read("t,price,sold,revenue,sku\n1,2,3,6,+2AA-\n", **options)
    assert refusal.value.path == (option,)


@pytest.mark.parametrize("encoding", [None, "0", "hex", "utf-16", "a\0"])
def test_an_empty_file_is_refused_whatever_its_encoding(encoding):
    with pytest.raises(InputError):
        read("", encoding=encoding)
