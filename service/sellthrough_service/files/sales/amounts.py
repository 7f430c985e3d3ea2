"""Each row's price, units, stock and features, and the doubt whether they are what they seem."""

import re

import numpy as np

from sellthrough import InputError, Notice
from sellthrough.fields import Array, Indices
from sellthrough_service.files import names
from sellthrough_service.files.options import SalesOptions
from sellthrough_service.files.sales.roles import ColumnsUsed, headed
from sellthrough_service.files.sales.totals import Rows
from sellthrough_service.files.tables.numbers import read_number
from sellthrough_service.files.tables.table import Table


def read_amounts(
    table: Table, used: ColumnsUsed, series: Indices, t: Indices, options: SalesOptions
) -> Rows:
    sold = table.numbers(used.sold)
    if not options.sold:
        currency = read_number(
            table.cells[table.header.index(used.sold)][(sold > 0).argmax()]
        ).currency
        vague = names.gist(used.sold) in names.SALES
        priced = re.search("[$€£¥]|eur|usd|gbp", used.sold.casefold())
        if currency or (vague and (priced or (sold % 1 > 0).any())):
            detail = f"column {used.sold!r} looks like money: name the column of units sold"
            raise InputError(f"{detail}, even if it is this one", "sold")
    if used.price:
        price = table.numbers(used.price)
        _doubt_price(table, used, price * sold, options)
    else:
        # A return may have its minus sign on both numbers or on the quantity alone.
        price = table.numbers(used.revenue or "") / np.where(sold == 0, np.nan, sold)
        price = np.where(sold < 0, np.abs(price), price)
    stock = table.numbers(used.stock) if used.stock else np.full(len(table), np.nan)
    features = np.empty((len(table), len(used.features)))
    for i, name in enumerate(used.features):
        features[:, i] = table.numbers(name, flags=True)
    return Rows(series, t, price, sold, stock, features)


def _doubt_price(table: Table, used: ColumnsUsed, takings: Array, options: SalesOptions) -> None:
    """A list price in place of the price paid would hide every markdown."""
    if options.price:
        return
    others = [name for name in headed(table, names.REVENUE) if name not in used.features]
    try:
        differs = [
            np.abs(table.numbers(c) - takings) > 0.02 * np.abs(takings) + 0.01 for c in others
        ]
    except InputError:  # A column that is not needed may hold anything.
        differs = []
    if differs and min(rows.mean() for rows in differs) > 0.05:
        raise InputError(
            f"in row {table.row_numbers[differs[0].argmax()]} and others, {others[0]!r} is not "
            f"{used.price!r} times {used.sold!r}: name the price column if it is what customers "
            "paid, or else the revenue column",
            "price",
        )
    for name in headed(table, names.DISCOUNT):
        detail = f"Column {used.price!r} was taken as the price paid, with {name!r} already off."
        table.warnings.append(Notice(code="discount_not_applied", detail=detail))
