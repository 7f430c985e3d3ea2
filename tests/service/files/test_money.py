"""Which numbers are units and which money, and what was really paid."""

import numpy as np
import pandas as pd
import pytest

from sellthrough import InputError
from tests.service.files.saved import read
from tests.service.files.shop import TWO, assert_sold, codes, export, questions, spelt, till, totals


@spelt("Week,Product,Price,Items sold,Sales", "Uge;Vare;Pris;Ekspederet;Salg")
def test_a_column_that_is_price_times_another_is_money(header):
    truth = totals({"TEE": 4000})
    assert_sold(read(export(truth.assign(money=truth.price * truth.units), header)), truth)


@spelt("date,sku,price,sales", "Fecha;Producto;Precio;Ventas")
def test_money_with_no_units_beside_it_is_divided_by_the_price(header):
    truth = totals({"TEE": 4000})
    assert_sold(read(export(truth.assign(units=truth.price * truth.units), header)), truth)


@spelt("purchase-date,sku,item-price,quantity", "Data;Articolo;Prezzo;Quantità")
def test_a_price_that_goes_with_the_units_is_the_lines_total(header):
    truth = till()
    file = read(export(truth.assign(price=truth.price * truth.units), header))
    assert_sold(file, truth)
    assert "price_is_total" in codes(file)


@pytest.mark.parametrize(
    ("header", "discount"),
    [
        ("Date,SKU,Price,Qty,Discount Amount", lambda rows: (40 - rows.price) * rows.units),
        ("Datum;Artikel;Preis;Menge;Rabatt %", lambda rows: 100 - 2.5 * rows.price),
        ("Date;Article;Prix;Qté;Remise unitaire", lambda rows: 40 - rows.price),
        ("date,sku,price,sold,discount", lambda rows: (1 - rows.price / 40).round(2)),
    ],
)
def test_a_discount_comes_off_a_price_that_lacks_it(header, discount):
    truth = totals()
    file = read(export(truth.assign(price=40.0, off=discount(truth)), header))
    assert_sold(file, truth)
    assert file.history.list_price.tolist() == [40]


def test_a_discount_that_is_off_the_price_already_is_not_taken_twice():
    truth = till()
    text = export(truth.assign(off=100 - 2.5 * truth.price), "date,sku,price,qty,discount %")
    assert_sold(read(text), truth)


def test_a_discount_that_could_be_money_or_a_percentage_is_asked_about():
    truth = totals()
    text = export(truth.assign(price=40, off=40 - truth.price), "date,sku,price,sold,discount")
    assert "'discount'" in questions(text)["discount_is"]
    assert_sold(read(text, discount_is="each"), truth)


@spelt("date,sku,price,sold", "Dato;Vare;Pris;Antall")
@pytest.mark.parametrize("factor", [100, 10, 0.01])
def test_one_price_in_another_unit_is_left_out(header, factor):
    rows = totals()
    rows.loc[7, "price"] *= factor
    file = read(export(rows, header))
    assert_sold(file, rows.drop(7))
    assert ("stray_price" in codes(file), file.history.list_price[0]) == (True, 40)


def test_a_full_price_before_a_long_deep_markdown_is_no_stray():
    truth = totals().assign(price=[40] * 4 + [5] * 11)
    assert_sold(read(export(truth, "date,sku,price,sold")), truth)


@pytest.mark.parametrize(
    ("header", "states"),
    [
        ("Date,SKU,Price,Qty,Status", ["completed", "processing", "cancelled", "failed"]),
        ("Datum;Artikel;Preis;Menge;Zustand", ["Bezahlt", "Versendet", "Storniert", "Abgelehnt"]),
        ("date,sku,price,qty,Cancelled", ["no", "no", "yes", "yes"]),
    ],
)
def test_orders_that_fell_through_are_no_sales(header, states):
    rows = till()
    state = np.random.default_rng(1).choice(4, len(rows), p=[0.6, 0.2, 0.1, 0.1])
    assert_sold(read(export(rows.assign(state=np.array(states)[state]), header)), rows[state < 2])


def test_a_status_in_unknown_words_is_asked_about_and_a_filter_settles_it():
    rows = till()
    rows["state"] = np.where(rows.index % 5, "A", "X9")
    text = export(rows, "date,sku,price,qty,status")
    assert "'status'" in questions(text)["where"]
    assert_sold(read(text, where=["status!=x9"]), rows[rows.state == "A"])
    assert_sold(read(text, where=["status=*"]), rows)


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("Date,SKU,Price,Qty,Type", ["Sale", "Return"]),
        ("Fecha;Producto;Precio;Cantidad;Operación", ["Venta", "Devolución"]),
    ],
)
def test_returns_with_a_positive_quantity_are_taken_off(header, kinds):
    sales = till(rate=9).assign(kind=kinds[0])
    returns = sales[::7].assign(kind=kinds[1], when=lambda r: r.when + pd.Timedelta("5min"))
    file = read(export(pd.concat([sales, returns]).sort_values("when"), header))
    assert_sold(file, sales.drop(returns.index))


@pytest.mark.parametrize(
    ("header", "usual", "other", "factor"),
    [
        ("Date,SKU,Price,Qty,Currency", "EUR", "SEK", 11),
        ("Datum;Artikel;Preis;Menge;WKZ", "EUR", "CHF", 1.01),
        ("Date,SKU,Price,Qty,UOM", "Each", "Box of 6", 6),
        ("Datum;Artikel;Prijs;Aantal;Eenheid", "stuk", "doos", 5),
    ],
)
def test_two_currencies_or_units_in_one_product_are_asked_about(header, usual, other, factor):
    rows = till()
    is_other = rows.index % 4 == 0
    rows["price"] *= np.where(is_other, factor, 1)
    text = export(rows.assign(measure=np.where(is_other, other, usual)), header)
    name = header.replace(";", ",").split(",")[-1]
    assert repr(name) in questions(text)["where"]
    assert_sold(read(text, where=[f"{name}={usual}"]), rows[~is_other])


def test_one_refusal_lists_all_that_is_open():
    rows = till(TWO, days=9)
    rows["when"] = rows.when.dt.strftime("%d/%m/%Y %H:%M")
    rows["state"] = np.where(rows.index % 5, "A", "X9")
    rows["money"] = np.where(rows.index % 3, "EUR", "USD")
    text = export(rows, "date,sku,price,qty,status,currency")
    with pytest.raises(InputError) as refusal:
        read(text)
    assert [fault.path[0] for fault in refusal.value.faults] == ["date_order", "where", "where"]
    kept = rows[(rows.state == "A") & (rows.money == "EUR")]
    assert_sold(read(text, date_order="dmy", where=["status=A", "currency=EUR"]), kept)


@pytest.mark.parametrize("periods", [6, 15])
def test_takings_rounded_to_whole_numbers_are_still_money(periods):
    truth = totals({"TEE": 39.99}, periods)
    rows = truth.assign(units=(truth.price * truth.units).round())
    assert_sold(read(export(rows, "date,sku,price,sales")), truth)


def test_a_total_is_told_from_a_price_when_the_average_wobbles():
    truth = totals()
    truth["price"] = (truth.price * np.random.default_rng(0).uniform(0.93, 1, 15)).round(2)
    rows = truth.assign(price=truth.price * truth.units)
    assert_sold(read(export(rows, "date,sku,price,qty")), truth)


def test_revenue_that_is_net_of_its_discounts_keeps_them_off_once():
    truth = totals()
    rows = truth.assign(price=truth.price * truth.units, off=(truth.price - 40) * truth.units)
    assert_sold(read(export(rows, "date,sku,Revenue,qty,Discounts")), truth)


@pytest.mark.parametrize("heading", ["Staff discount %", "Promo %", "Kundenrabatt %"])
def test_naming_the_price_does_not_hide_a_discount(heading):
    truth = totals()
    rows = truth.assign(price=40, off=100 - 2.5 * truth.price)
    assert_sold(read(export(rows, f"date,sku,price,qty,{heading}"), price="price"), truth)


@pytest.mark.parametrize(
    ("heading", "values"),
    [("Returnable", ["yes", "no"]), ("Type", ["Shirt", "Cup"]), ("Status", ["Current", "Ended"])],
)
def test_what_describes_a_product_is_no_status(heading, values):
    truth = totals(TWO)
    rows = truth.assign(more=truth.sku.map(dict(zip(TWO, values, strict=True))))
    assert_sold(read(export(rows, f"date,sku,price,qty,{heading}")), truth)


@pytest.mark.parametrize(
    ("heading", "sold", "lost"),
    [
        ("Payment", "captured", "failed"),
        ("Cancelled at", "NULL", "2025-05-01"),
        ("Paid", "Ja", "Nej"),
    ],
)
def test_a_status_is_known_by_its_values(heading, sold, lost):
    rows = till()
    text = export(
        rows.assign(x=np.where(rows.index % 5, sold, lost)), f"date,sku,price,qty,{heading}"
    )
    assert_sold(read(text), rows[rows.index % 5 > 0])


def test_not_paid_is_not_paid_and_returns_may_be_named():
    rows = till(rate=12)
    text = export(
        rows.assign(x=np.where(rows.index % 9, "Paid", "Not paid")), "date,sku,price,qty,status"
    )
    assert "'Not paid'" in questions(text)["where"]
    net = rows.assign(units=rows.units * np.where(rows.index % 9, 1, -1))
    assert_sold(read(text, returns="status=not paid"), net)
