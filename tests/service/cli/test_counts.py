"""Files of one product's stock counts, through the commands."""

import datetime
from pathlib import Path

import pytest

from tests.service.files.saved import as_csv

STOCKS, PRICES = [2000, 1900, 1790, 1660], ["", 40, 40, 36]
START = datetime.date(2025, 3, 3)


def level(shell, rows, more=""):
    Path("counts.csv").write_text(as_csv(rows), encoding="utf-8")
    return shell.json(f"estimate counts.csv --set clearance {more}")["g"]


@pytest.fixture
def plain(shell):
    return level(shell, [["t", "s", "price"], *zip(range(4), STOCKS, PRICES, strict=True)])


@pytest.mark.parametrize("header", [["t", "s", "price"], ["t", "Bestand", "Preis"]])
def test_a_price_of_zero_is_a_placeholder(shell, plain, header):
    assert level(shell, [header, *zip(range(4), STOCKS, [0, 40, 0, 36], strict=True)]) == plain


@pytest.mark.parametrize("header", ["t,s,price,sku", "t,Existencias,Precio,Cosa"])
def test_counts_of_two_products_are_asked_about(shell, plain, header):
    ours = zip(range(4), STOCKS, PRICES, "AAAA", strict=True)
    rows = [header.split(","), *ours, [0.5, 70, 9, "B"], [1.5, 60, 9, "B"]]
    Path("counts.csv").write_text(as_csv(rows))
    assert shell.refusal("estimate counts.csv --set clearance").startswith("--where: column ")
    assert level(shell, rows, f"--where {rows[0][3]}=A") == plain


@pytest.mark.parametrize(
    ("header", "form"), [("date,stock,price", "%Y-%m-%d"), ("Datum,Lagerbestand,Preis", "%d.%m.%Y")]
)
def test_counts_may_have_dates(shell, plain, header, form):
    dates = [(START + datetime.timedelta(weeks=i)).strftime(form) for i in range(4)]
    rows = [header.split(","), *zip(dates, STOCKS, PRICES, strict=True)]
    assert level(shell, rows, f"--starts-at {START} --time-unit week") == plain
    refusal = shell("estimate counts.csv --set clearance", 1).stderr
    assert "--starts-at" in refusal
    assert "--time-unit" in refusal


@pytest.mark.parametrize("header", ["id,t,s,g,current_price", "SKU,t,Stock,g,Price"])
def test_a_level_that_looks_like_a_percentage_is_warned_of(shell, header):
    Path("products.csv").write_text(f"{header}\na,4,1500,80,40\nb,4,1500,0.8,40\n")
    assert "80" in shell("price products.csv --set clearance").stderr


def test_opening_stock_is_the_count_before_its_rows_sales(shell):
    sales = [[0, 2000, 100, 40], [1, 1900, 110, 40], [2, 1790, 130, 36], [3, 1660, 90, 36]]
    counts = [[1, 1900, ""], [2, 1790, 40], [3, 1660, 36], [4, 1570, 36]]
    opening = level(shell, [["t", "Opening stock", "sold", "price"], *sales])
    assert opening == level(shell, [["t", "s", "price"], *counts])
