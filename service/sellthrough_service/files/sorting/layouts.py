"""Exports that are known by their headings, where those alone would mislead.

`docs/files.md` names the source that each was checked against.
"""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array
from sellthrough.history.groups import firsts, group
from sellthrough_service.files.source import Source
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.words.headings import Meaning, Role
from sellthrough_service.files.words.spelling import fold

_LINE_ITEM = re.compile(r"(?:^|, )(-?\d+(?:\.\d+)?)× ")


class Layout(NamedTuple):
    name: str
    required: Mapping[str, Role]
    optional: Mapping[str, Role]
    prepare: Callable[[Table], None] | None = None


def recognised(table: Table) -> Source:
    headings = {fold(name): name for name in reversed(table.header)}
    for layout in _LAYOUTS:
        if all(fold(name) in headings for name in layout.required):
            table.warn("layout_known", f"Read as {layout.name}.")
            if layout.prepare:
                layout.prepare(table)
            roles = {
                fold(name): role for name, role in {**layout.optional, **layout.required}.items()
            }
            known = [name for name in table.header if fold(name) in roles]
            return Source(table, {name: Meaning(roles[fold(name)], True) for name in known})
    return Source(table)


def _share_out_orders(table: Table) -> None:
    """Only an order's first line says what became of the order, and what was taken off it."""
    order = group(table.column("Name").codes) if table.find("Name") else np.arange(len(table))
    for name in filter(None, map(table.find, ("Financial Status", "Cancelled at", "Currency"))):
        column = table.column(name)
        filled = np.flatnonzero(~column.blank)
        told_in = firsts(order)
        told_in[order[filled]] = filled
        table.put(column.take(told_in[order], column.rows))

    def of_order(name: str) -> Array:
        values = np.full(order.max() + 1, np.nan)
        if table.find(name):
            np.fmax.at(values, order, table.numbers(name))
        return values[order]

    price = table.numbers("Lineitem price")
    line_total = np.nan_to_num(price * table.numbers("Lineitem quantity"))
    own = (
        np.nan_to_num(table.numbers("Lineitem discount"))
        if table.find("Lineitem discount")
        else 0 * line_total
    )
    before = np.bincount(order, line_total - own)[order]
    # The order's discount includes its lines' own, and may include shipping, which Subtotal lacks.
    shared = np.nan_to_num(of_order("Discount Amount")) - np.bincount(order, own)[order]
    shared = np.fmin(shared, before - of_order("Subtotal")).clip(0)
    left = (1 - own / np.where(line_total, line_total, 1)) * (
        1 - shared / np.where(before, before, 1)
    )
    table.put(_numbers("Lineitem price less discounts", price * left, table))


def _split_orders(table: Table) -> None:
    """Each cell lists an order's products. Only an order of one product shows a price."""
    column = table.column("Product(s)")
    parts = [_LINE_ITEM.split(text)[1:] for text in column.texts]
    sizes = np.array([len(part) // 2 for part in parts])[column.codes]
    table.limits.check(int(sizes.sum()), len(table.columns))
    items = [parts[code] for code in column.codes.tolist()]
    names = [name for part in items for name in part[1::2]]
    units = np.array([float(count) for part in items for count in part[::2]])
    takings = table.numbers("Net sales").repeat(sizes)
    units = np.where(takings < 0, -np.abs(units), units)
    is_alone = (sizes == 1).repeat(sizes) & (units > 0)
    table.keep(np.arange(len(table)).repeat(sizes))
    if not len(table):
        raise InputError("no cell under 'Product(s)' lists products, as in 2× Mug")
    table.put(Column.of("Product", names, table.row_numbers))
    table.put(_numbers("Quantity", units, table))
    price = np.where(is_alone, takings / np.where(is_alone, units, 1), np.nan)
    product = table.column("Product").codes
    for code in np.unique(product[~is_alone]).tolist():
        rows = np.flatnonzero(product == code)
        if len(shown := rows[is_alone[rows]]):
            price[rows] = price[
                shown[np.rint(np.interp(rows, shown, range(len(shown)))).astype(int)]
            ]
    table.put(_numbers("Price", price, table))
    if not is_alone.all():
        detail = "An order of several products has no price for each, so that of the nearest order"
        table.warn("prices_borrowed", f"{detail} of the product alone was used.")


def _keep_orders(table: Table) -> None:
    kept = table.column("type").where(lambda text: fold(text) in ("order", "refund"))
    table.leave_out("not_sales", "of fees, transfers and adjustments", ~kept)
    _take_off(table, "product sales", "promotional rebates")


def _take_off(table: Table, money: str, discount: str) -> None:
    """Amazon's reports differ in the sign that they give a discount."""
    if table.find(discount):
        paid = np.abs(table.numbers(money)) - np.abs(np.nan_to_num(table.numbers(discount)))
        table.put(_numbers(f"net {money}", paid, table))


def _numbers(name: str, values: Array, table: Table) -> Column:
    cells, codes = np.unique(values.round(6), return_inverse=True)
    return Column(
        name, ["" if np.isnan(cell) else cell for cell in cells.tolist()], codes, table.row_numbers
    )


_LAYOUTS = [
    Layout(
        "a Shopify order export",
        {"Created at": "date", "Lineitem quantity": "sold", "Lineitem price": "list_price"},
        {
            "Lineitem price less discounts": "price",
            "Lineitem compare at price": "list_price",
            "Lineitem sku": "code",
            "Lineitem name": "name",
            "Financial Status": "status",
            "Cancelled at": "status",
            "Currency": "currency",
        },
        _share_out_orders,
    ),
    Layout(
        "a WooCommerce orders report",
        {"Date": "date", "Product(s)": "other", "Net sales": "other"},
        {"Product": "code", "Quantity": "sold", "Price": "price", "Status": "status"},
        _split_orders,
    ),
    Layout(
        "a WooCommerce order export",
        {"Order Date": "date", "Item Cost": "price", "Order Status": "status"},
        {
            "Quantity (- Refund)": "sold",
            "Quantity": "sold",
            "Item Cost Before Discount": "list_price",
            "SKU": "code",
            "Item Name": "name",
            "Name": "name",
            "Category": "category",
            "Currency": "currency",
        },
    ),
    Layout(
        "a Square item sales export",
        {
            "Date": "date",
            "Item": "name",
            "Qty": "sold",
            "Price Point Name": "size",
            "Net Sales": "revenue",
        },
        {
            "Time": "clock",
            "SKU": "code",
            "Gross Sales": "revenue",
            "Category": "category",
            "Location": "store",
            "Event Type": "type",
        },
    ),
    Layout(
        "an Amazon order report",
        {"amazon-order-id": "other", "purchase-date": "date", "item-price": "revenue"},
        {
            "net item-price": "revenue",
            "quantity": "sold",
            "quantity-purchased": "sold",
            "sku": "code",
            "product-name": "name",
            "order-status": "status",
            "item-status": "status",
            "currency": "currency",
        },
        lambda table: _take_off(table, "item-price", "item-promotion-discount"),
    ),
    Layout(
        "an Amazon transaction report",
        {"date/time": "date", "type": "type", "quantity": "sold", "product sales": "revenue"},
        {"net product sales": "revenue", "sku": "code", "description": "name"},
        _keep_orders,
    ),
]
