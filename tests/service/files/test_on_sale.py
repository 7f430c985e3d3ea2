"""No sales, or not on sale? And what the stock column says."""

import numpy as np
import pandas as pd
import pytest

from tests.service.files.saved import read
from tests.service.files.shop import MONDAY, TWO, assert_sold, codes, export, spelt, till, totals

PLAIN = spelt("date,sku,price,sold", "Datum;Artikel;Preis;Absatz")


def day(n):
    return MONDAY + pd.Timedelta(days=n)


@PLAIN
def test_a_product_that_stopped_selling_has_zeros_to_the_end(header):
    rows = till(TWO, days=56)
    file = read(export(rows[(rows.sku == "TEE") | (rows.when < day(28))], header))
    mug = dict(file.history.each_series())["MUG"]
    assert file.history.sold[mug][28:].tolist() == [0] * 28
    assert "stopped_selling" in codes(file)


@PLAIN
def test_a_daily_report_that_omits_zeros_gets_them_back(header):
    truth = totals(periods=120, rate=0.5, every="D")
    kept = truth[truth.units > 0]
    file = read(export(kept, header))
    assert file.history.sold.tolist() == truth.units[kept.index[0] : kept.index[-1] + 1].tolist()
    assert "zeros_added" in codes(file)
    assert len(read(export(kept, header), rows="periods").history) == len(kept)


def test_a_missing_week_of_a_good_seller_is_unknown():
    assert len(read(export(totals().drop([3, 4, 9]), "date,sku,price,sold")).history) == 12


@PLAIN
def test_a_last_day_that_is_cut_short_is_left_out(header):
    rows = till(days=22, rate=12)
    whole = rows[rows.when < day(21)]
    morning = rows.tail(1).assign(when=day(21) + pd.Timedelta("9:07:00"))
    assert_sold(read(export(pd.concat([whole, morning]), header)), whole)


@pytest.mark.parametrize("rate", [1, 4, 15])
def test_whole_days_are_seldom_taken_for_cut_or_off_sale(rate):
    files = [read(export(till(rate=rate, seed=seed), "date,sku,price,qty")) for seed in range(12)]
    assert sum(bool(codes(file) - {"rows_summed", "zeros_added"}) for file in files) <= 1


@PLAIN
@pytest.mark.parametrize("planned_price", [40, 44])
def test_zeros_from_before_the_launch_are_left_out(header, planned_price):
    rows = totals(periods=70, rate=6, every="D")
    rows.loc[:14, "price"] = planned_price
    rows.loc[:14, "units"] = 0
    assert read(export(rows, header)).history.t.tolist() == list(range(15, 70))


def test_zeros_that_a_markdown_ended_are_demand():
    rows = totals(periods=60, rate=0.6, every="D")
    rows.loc[:19, "units"] = 0
    assert len(read(export(rows, "date,sku,price,sold")).history) == 60


@PLAIN
def test_months_off_sale_are_no_zeros(header):
    rows = till(days=30, rate=8)
    file = read(
        export(pd.concat([rows, rows.assign(when=rows.when + pd.Timedelta("364D"))]), header)
    )
    assert (len(file.history), "off_sale" in codes(file)) == (60, True)


@spelt(
    "date,sku,price,sold,Remaining Inventory",
    "Datum;Vara;Pris;Antal;Kvar",
    "date,sku,price,sales,Closing qty",
    "date,sku,price,sold,Total stock",
)
def test_zeros_after_a_sell_out_are_no_collapse_in_demand(header):
    rows = totals()
    left = (600 - rows.units.cumsum()).clip(0)
    rows = rows.assign(units=-np.diff(left, prepend=600), left=left)
    history = read(export(rows, header)).history
    assert history.sold.tolist() == rows.units[rows.units > 0].tolist()
    assert history.sold_out[-1]


@spelt("date,sku,price,sold,stock", "Fecha;Producto;Precio;Unidades;Existencias")
def test_todays_stock_on_every_row_says_nothing_of_the_past(header):
    truth = totals(TWO)
    file = read(export(truth.assign(stock=truth.sku.map({"TEE": 0, "MUG": 80})), header))
    assert_sold(file, truth)
    assert not file.history.sold_out.any()
    assert "stock_never_moves" in codes(file)


@spelt("date,sku,price,sold,Inventory Level", "Data;Produto;Preço;Qtd;Estoque")
@pytest.mark.parametrize("is_opening", [True, False])
def test_the_fall_of_the_stock_tells_opening_from_closing(header, is_opening):
    rows = totals()
    closing = 150 + rows.units.sum() - rows.units.cumsum()
    file = read(export(rows.assign(stock=closing + rows.units * is_opening), header))
    assert file.history.stock.tolist() == closing.tolist()
