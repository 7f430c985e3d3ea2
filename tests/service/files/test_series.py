"""Which rows belong together, and which are no sales of their own."""

import numpy as np
import pandas as pd
import pytest

from sellthrough_service.files import read_sales
from tests.service.files.saved import read
from tests.service.files.shop import TWO, assert_sold, codes, export, questions, spelt, till, totals


@spelt("date,EAN,price,qty", "Datum;Barcode;Preis;Menge")
def test_codes_that_a_spreadsheet_rounded_name_no_product(header):
    truth = till(TWO)
    rounded = truth.assign(sku="4.00123E+12")
    assert "rounded" in questions(export(rounded, header))["series"]
    named = header + (";Bezeichnung" if ";" in header else ",description")
    assert_sold(read(export(rounded.assign(name=truth.sku), named)), truth)


@spelt("date,sku,price,sold,product name", "Datum;Artikel;Preis;Menge;Bezeichnung")
def test_a_product_that_is_renamed_stays_one(header):
    truth = totals(TWO)
    file = read(export(truth.assign(name=truth.sku + " NOW " + truth.price.astype(str)), header))
    assert file.history.ids == ("TEE", "MUG")


@spelt("date,product,price,qty,id", "Data;Produto;Preço;Qtd;Código")
def test_a_row_number_is_no_product(header):
    truth = till()
    assert_sold(read(export(truth.assign(id=truth.index + 1000), header)), truth)


@spelt("date,Goods,price,qty", "Päivä;Kohde;Hinta;Kpl")
def test_products_under_an_unknown_heading_are_told_by_their_prices(header):
    truth = till(TWO)
    assert_sold(read(export(truth, header)), truth)


def test_a_column_that_splits_the_prices_is_asked_about():
    rows = till(TWO, rate=8)
    rows["tier"] = np.where(rows.index % 3, "gold", "plain")
    rows["price"] *= np.where(rows.tier == "gold", 0.7, 1)
    text = export(rows, "date,sku,price,qty,tier")
    assert "'tier'" in questions(text)["series"]
    assert len(read(text, series=["sku", "tier"]).history.ids) == 4


@pytest.mark.parametrize("seed", range(5))
def test_columns_that_change_nothing_need_no_option(seed):
    truth, random = till(TWO, seed=seed), np.random.default_rng(seed)
    rows = truth.assign(
        colour=random.choice(["red", "blue"], len(truth)),
        supplier=truth.sku.map({"TEE": "Acme", "MUG": "Potts"}),
        till=random.integers(1, 4, len(truth)),
        weather=random.choice(["sun", "rain"], len(truth)),
    )
    assert_sold(read(export(rows, "date,sku,price,qty,colour,supplier,till,weather")), truth)


@pytest.mark.parametrize(
    ("header", "label"),
    [("date,sku,price,sold", "Total"), ("Fecha;Producto;Precio;Unidades", "Todos")],
)
def test_a_row_that_sums_its_neighbours_is_a_total(header, label):
    truth = totals(TWO)
    sums = truth.groupby("when", as_index=False).agg({"price": "mean", "units": "sum"})
    rows = pd.concat([truth, sums.assign(sku=label)]).sort_values("when", kind="stable")
    assert_sold(read(export(rows, header)), truth)


@pytest.mark.parametrize(
    ("header", "parent", "child"),
    [
        ("created_at,sku,price,qty,product_type", "configurable", "simple"),
        ("Datum;Artikel;Preis;Menge;Ebene", "Vater", "Kind"),
        ("date,sku,price,qty,level", 0, 1),
    ],
)
def test_a_parent_and_a_child_row_for_each_sale_are_asked_about(header, parent, child):
    truth = till()
    rows = pd.concat([truth.assign(level=parent), truth.assign(level=child)]).sort_index()
    text, name = export(rows, header), header.replace(";", ",").split(",")[-1]
    assert repr(name) in questions(text)["where"]
    assert_sold(read(text, where=[f"{name}={child}"]), truth)


@spelt("Week,Item,Price,Units", "Settimana;Articolo;Prezzo;Pezzi")
@pytest.mark.parametrize("outer", ["sku", "when"])
def test_a_label_on_only_the_first_row_of_its_group_holds_for_all(header, outer):
    truth = totals(TWO).sort_values(outer, kind="stable")
    rows = truth.assign(**{outer: truth[outer].mask(truth[outer].duplicated())})
    assert_sold(read(export(rows, header)), truth)


def sized(sizes):
    parts = []
    for seed, size in enumerate(sizes):
        rows = totals(TWO, seed=seed).assign(size=size)
        parts.append(rows.assign(stock=2500 - rows.groupby("sku").units.cumsum()))
    return pd.concat(parts).sort_values("when", kind="stable")


@spelt("date,sku,price,sold,size,stock", "Date;Article;Prix;Vendus;Coupe;Restant")
def test_sizes_roll_up_with_their_stocks_summed(header):
    truth = sized("SML")
    history = read(export(truth, header)).history
    left = truth[truth.when == truth.when.max()].groupby("sku", sort=False).stock.sum()
    assert history.stock[history.starts[1:] - 1].tolist() == left.tolist()
    assert history.member_names == ("S", "M", "L")


def test_a_store_is_a_series_unless_the_file_is_a_range_or_says_so():
    text = export(sized(["North", "South"]), "date,sku,price,sold,store,stock")
    assert read(text).history.ids == ("TEE-North", "MUG-North", "TEE-South", "MUG-South")
    for file in (read_sales(text.encode(), as_range=True), read(text, member=["store"])):
        assert (file.history.ids, file.history.member_names) == (("TEE", "MUG"), ("North", "South"))


@spelt(
    "date,style,price,sold,size,stock,sku,category,rrp,unit cost",
    "Datum;Modell;Preis;Menge;Größe;Bestand;EAN;Warengruppe;UVP;EK",
)
def test_what_a_range_needs_is_kept(header):
    truth = sized("SM")
    rows = truth.assign(
        code=truth.sku + truth["size"],
        category=truth.sku.map({"TEE": "Tops", "MUG": "Home"}),
        rrp=truth.sku.map({"TEE": 45, "MUG": 12.5}),
        cost=truth.sku.map({"TEE": 11.2, "MUG": 3}),
    )
    file = read(export(rows, header))
    assert_sold(file, truth)
    history = file.history
    assert (history.ids, history.category) == (("TEE", "MUG"), ("Tops", "Home"))
    assert (history.list_price.tolist(), history.cost.tolist()) == ([45, 12.5], [11.2, 3])
    assert not codes(file)


def test_the_list_price_is_one_that_stood_on_the_shelf_and_no_average():
    rows = till()
    rows.loc[rows.index % 4 == 0, "price"] *= 0.9  # Coupons
    assert read(export(rows, "date,sku,price,qty")).history.list_price.tolist() == [40]


def test_names_that_differ_only_in_case_are_warned_of():
    rows = till({"Tee": 40, "TEE": 40})
    assert "names_alike" in codes(read(export(rows, "date,sku,price,qty")))
