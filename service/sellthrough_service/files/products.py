"""A product list: what a shop knows of each SKU that its sales export does not say."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sellthrough import InputError, Notice
from sellthrough_service.files.limits import SERVED, Limits
from sellthrough_service.files.opening import read_table
from sellthrough_service.files.options import DateOrder, ListOptions
from sellthrough_service.files.sales.tags import sku_column
from sellthrough_service.files.source import Source, listed
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.times.dates import read_moments
from sellthrough_service.files.words import headings as words
from sellthrough_service.files.words.spelling import Words, fold

MAX_PRODUCTS = 500_000
_ENDS = Words("ends, exit, expir*, sell by, best before, use by, off sale, out date, until, mhd")
_NOW = Words("current, now, today, selling, aktuell*, actuel, actual")
_HOLDINGS = ("quantity", "qty", "units")
# A shop's own product export. Of each field's headings, the first that is there counts.
SHOPIFY = {
    "sku": ("Variant SKU", "SKU"),
    "style": ("Handle", "URL handle"),
    "price": ("Variant Price", "Price"),
    "list_price": ("Variant Compare At Price", "Compare-at price"),
    "category": ("Type", "Product Category"),
    "cost": ("Cost per item",),
    "stock": ("Variant Inventory Qty", "Inventory quantity"),
}
_WOOCOMMERCE = {
    "sku": ("SKU",),
    "style": ("Parent",),
    "price": ("Sale price",),
    "list_price": ("Regular price",),
    "category": ("Categories",),
    "cost": ("Cost of goods",),
    "stock": ("Stock",),
}
_TEXTS = ("sku", "style", "store", "category")
_NUMBERS = ("list_price", "price", "cost", "stock")


class Listed(NamedTuple):
    """One row. What it does not say is empty, or None."""

    sku: str = ""
    style: str = ""
    store: str = ""
    category: str = ""
    list_price: float | None = None
    price: float | None = None
    """On the shelf now."""
    cost: float | None = None
    stock: float | None = None
    ends: str = ""
    """Its last day of sale, in ISO 8601."""


class ProductList(NamedTuple):
    rows: list[Listed]
    columns: dict[str, str]
    warnings: list[Notice]


def read_products(content: bytes, options: ListOptions, *, limits: Limits = SERVED) -> ProductList:
    table = read_table(content, options, limits=limits._replace(rows=MAX_PRODUCTS))
    with table.asking_once():
        columns = shop_columns(table, SHOPIFY) or shop_columns(table, _WOOCOMMERCE)
        columns = columns or _columns(Source(table))
        cells = {
            field: _cells(table, field, name, options.date_order) for field, name in columns.items()
        }
    rows = [
        Listed(**dict(zip(cells, row, strict=True))) for row in zip(*cells.values(), strict=True)
    ]
    if {"price", "list_price"} <= columns.keys():
        rows = [_with_both_prices(row) for row in rows]
    if "sku" in columns:
        if count := sum(not row.sku and bool(row.stock) for row in rows):
            detail = f"Left out {count:,} of its rows, which have stock but no SKU: give each one."
            table.warn("no_sku", detail)
        rows = _variants(rows)
    return ProductList(
        once_each([row for row in rows if row.sku or row.style]), columns, table.warnings
    )


def shop_columns(table: Table, layout: Mapping[str, tuple[str, ...]]) -> dict[str, str]:
    """Empty unless the table has that layout."""
    found = {
        field: heading
        for field, names in layout.items()
        if (heading := next(filter(None, map(table.find, names)), None))
    }
    return found if {"sku", "style", "price", "list_price"} <= found.keys() else {}


def _columns(source: Source) -> dict[str, str]:
    found = {"sku": sku_column(source)}
    named = source.having("style") or ([] if found["sku"] else source.having("name"))
    found["style"] = next(
        (name for name in source.table.header if name.casefold() == "series"), None
    )
    found["style"] = found["style"] or next(iter(named), None)
    if found["sku"] == found["style"]:
        found["sku"] = None
    if not (found["sku"] or found["style"]):
        raise InputError(f"a product list needs a column SKU, or style. {source.table.describe()}")
    prices = source.numeric("price")
    full = source.numeric("list_price")
    shelf = [name for name in prices if full or _NOW.within(name) or words.REDUCED.within(name)]
    ends = [
        name
        for name in source.having("date", "stock", "other", None)
        if _ENDS.within(name)
        or (words.ENDING.within(name) and source.meanings[name].role != "stock")
    ]
    candidates = {
        "store": source.having("store"),
        "category": source.having("category")[:1],
        # A lone price may be the ticket's, so it is never taken for today's.
        "list_price": full or [name for name in prices if name not in shelf],
        "price": shelf,
        "cost": source.numeric("cost"),
        "stock": source.numeric("stock")
        or [name for name in source.numeric("sold") if fold(name) in _HOLDINGS],
        "ends": ends,
    }
    for field, names in candidates.items():
        if len(names) > 1:
            what = "end date" if field == "ends" else field.replace("_", " ")
            raise InputError(f"the {what} could be {listed(names)}: remove or rename all but one")
        found[field] = names[0] if names else None
    return {field: name for field, name in found.items() if name}


def _cells(table: Table, field: str, heading: str, order: DateOrder | None) -> Sequence[Any]:
    column = table.column(heading)
    if field in _TEXTS:
        # Shopify writes an apostrophe before a code, to keep it from being read as a number.
        names = [name.removeprefix("'") for name in column.labels.names]
        return [names[code] for code in column.labels.codes.tolist()]
    if field in _NUMBERS:
        # A price or cost of 0 stands for an unknown one.
        least = -math.inf if field == "stock" else 0
        return [value if value > least else None for value in table.numbers(heading).tolist()]
    filled = ~column.blank
    days = np.full(len(table), "", object)
    seconds = read_moments(column.take(filled, column.rows[filled]), order, table).seconds
    days[filled] = seconds.astype("datetime64[s]").astype("datetime64[D]").astype(str)
    return list(days)


def _with_both_prices(row: Listed) -> Listed:
    """Whichever is blank is the same as the other."""
    prices = [price for price in (row.price, row.list_price) if price]
    return row._replace(price=prices[0], list_price=max(prices)) if prices else row


def _variants(rows: list[Listed]) -> list[Listed]:
    """Without the rows for pictures, and those of parents, which hand their category down."""
    parents = {row.style for row in rows if row.sku != row.style}
    categories = {row.style or row.sku: row.category for row in reversed(rows) if row.category}
    return [
        row._replace(category=row.category or categories.get(row.style, ""))
        for row in rows
        if row.sku and (row.style or row.sku not in parents)
    ]


def once_each(rows: list[Listed]) -> list[Listed]:
    seen: dict[tuple[str, str], Listed] = {}
    for row in rows:
        if seen.setdefault((row.sku or row.style, row.store), row) != row:
            detail = f"{row.sku or row.style!r} has two different rows"
            raise InputError(
                f"{detail}: keep one, or add a column SKU or store that tells them apart"
            )
    return list(seen.values())
