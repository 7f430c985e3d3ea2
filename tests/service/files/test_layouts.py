"""Generated sales in the layouts of common exports."""

import numpy as np
import pandas as pd
import pytest

from tests.service.files.saved import as_csv, as_xlsx, read
from tests.service.files.shop import TWO, assert_sold, till, totals


def ordered():
    """Orders of two lines. Every tenth is cancelled, and every third has 10% off."""
    rows = till(TWO)
    rows["order"] = rows.index // 2
    rows["when"] = rows.groupby("order").when.transform("min")
    rows["is_cancelled"] = rows.order % 10 == 9
    rows["gross"] = rows.price * rows.units
    rows["off"] = rows.gross * 0.1 * (rows.order % 3 == 0)
    paid = rows.assign(price=(rows.gross - rows.off) / rows.units)
    return rows, paid[~rows.is_cancelled]


@pytest.mark.parametrize("save", [as_csv, lambda rows: as_xlsx(orders=rows)])
def test_shopify_orders(save):
    rows, truth = ordered()
    gross, off = (rows.groupby("order")[name].transform("sum") for name in ("gross", "off"))
    once = pd.DataFrame(
        {
            "Financial Status": np.where(rows.is_cancelled, "voided", "paid"),
            "Currency": "USD",
            "Subtotal": gross - off,
            "Total": gross - off + 5,
            "Discount Amount": off,
            "Cancelled at": np.where(rows.is_cancelled, "2025-05-01 10:00:00 -0400", ""),
        }
    )
    file = once.astype(object).mask(rows.order.duplicated(), "")
    file["Name"] = "#" + rows.order.astype(str)
    file["Created at"] = rows.when.dt.strftime("%Y-%m-%d %H:%M:%S -0400")
    file[["Lineitem quantity", "Lineitem price", "Lineitem sku"]] = rows[["units", "price", "sku"]]
    read_back = read(save([list(file), *file.to_numpy().tolist()]))
    assert_sold(read_back, truth)
    assert read_back.report.currency == "USD"


def test_woocommerce_order_lines():
    rows, truth = ordered()
    columns = {
        "Order Number": rows.order,
        "Order Status": np.where(rows.is_cancelled, "Cancelled", "Completed"),
        "Order Date": rows.when,
        "Order Total Amount": rows.groupby("order").gross.transform("sum"),
        "SKU": rows.sku,
        "Quantity (- Refund)": rows.units,
        "Item Cost": (rows.gross - rows.off) / rows.units,
    }
    assert_sold(read(pd.DataFrame(columns).to_csv(index=False)), truth)


def test_woocommerce_orders_report():
    truth = till(TWO)
    columns = {
        "Date": truth.when,
        "Order #": truth.index,
        "Status": "completed",
        "Product(s)": truth.units.astype(str) + "× " + truth.sku,
        "Items sold": truth.units,
        "Net sales": truth.price * truth.units,
    }
    file = pd.DataFrame(columns)
    both = file[:1].assign(**{"Product(s)": "2× TEE, 1× MUG", "Net sales": 92.5})
    more = pd.DataFrame({"sku": ["TEE", "MUG"], "price": [40, 12.5], "units": [2, 1]})
    assert_sold(read(pd.concat([both, file]).to_csv(index=False)), pd.concat([truth, more]))


def test_square_item_sales():
    rows, truth = ordered()
    rows = rows[~rows.is_cancelled]
    columns = {
        "Date": rows.when.dt.date,
        "Time": rows.when.dt.time,
        "Time Zone": "Pacific Time (US & Canada)",
        "Item": rows.sku,
        "Qty": rows.units,
        "Price Point Name": "Regular",
        "SKU": "",
        "Gross Sales": rows.gross.map("${:.2f}".format),
        "Discounts": rows.off.map("-${:.2f}".format),
        "Net Sales": (rows.gross - rows.off).map("${:.2f}".format),
        "Event Type": "Payment",
    }
    assert_sold(read(pd.DataFrame(columns).to_csv(index=False)), truth)


@pytest.mark.parametrize("sign", [1, -1])
def test_amazon_orders(sign):
    rows, truth = ordered()
    columns = {
        "amazon-order-id": rows.order,
        "purchase-date": rows.when.dt.strftime("%Y-%m-%dT%H:%M:%S+00:00"),
        "last-updated-date": "2025-05-01T10:00:00+00:00",
        "order-status": np.where(rows.is_cancelled, "Cancelled", "Shipped"),
        "sku": rows.sku,
        "quantity": rows.units,
        "item-price": rows.gross,
        "shipping-price": 4.99,
        "item-promotion-discount": sign * rows.off,
    }
    assert_sold(read(pd.DataFrame(columns).to_csv(index=False, sep="\t")), truth)


@pytest.mark.parametrize("form", ["%Y-%m-%d", "KW %V", "%G-W%V"])
def test_a_column_for_each_week_with_a_row_for_each_measure(form):
    truth = totals(TWO)
    long = truth.rename(columns={"units": "Menge", "price": "Preis"}).melt(["when", "sku"])
    wide = long.pivot(index=["sku", "variable"], columns="when", values="value")
    wide.columns = wide.columns.strftime(form)
    assert_sold(read(wide.assign(Total=wide.sum(axis=1)).to_csv()), truth)


def test_a_column_for_each_week_and_measure_under_two_header_rows():
    truth = totals(TWO)
    weeks = truth.when.dt.date.unique()
    above = ["", *(cell for week in weeks for cell in (week, ""))]
    body = [[sku, *g[["units", "price"]].to_numpy().flat] for sku, g in truth.groupby("sku")]
    assert_sold(read(as_xlsx(S=[above, ["SKU", *["Units", "Price"] * len(weeks)], *body])), truth)
