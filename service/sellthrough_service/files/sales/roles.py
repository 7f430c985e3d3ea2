"""Which columns hold the units and the money. The numbers check the headings.

A column that is one column times another is money, whatever it is called.
"""

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np

from sellthrough import InputError
from sellthrough.errors import ManyFaultsError
from sellthrough_service.files.source import Source
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.words import headings as words

_SAMPLE = 2000
_MOST_COLUMNS = 16
_MONEY_MARK = re.compile("[$€£¥]|eur|usd|gbp")


class Amounts(NamedTuple):
    sold: str | None
    """None where the units are revenue over price."""
    price: str | None
    revenue: str | None


class _Product(NamedTuple):
    """Columns of which the last is the first times the second."""

    factor: str
    other: str
    result: str


def choose_amounts(source: Source, given: Amounts) -> Amounts:
    """`given` has the columns that the options name."""
    products = _products(source, [name for name in given if name])
    sold = given.sold or _units(source, products)
    price = given.price
    if not (given.price or given.revenue):
        price = _price(source, [one for one in products if one.factor == sold])
    money = [one.result for one in products if one.factor == sold and price in (None, one.other)]
    revenue = given.revenue or (None if given.price else _revenue(source, money, sold, price))
    if not (price or revenue or given.revenue):
        price = source.one_of(source.numeric("list_price")[:1], "price")
    if not sold and not (price and revenue and _divides(source.table, revenue, price)):
        raise _no_units(source, revenue, has_price=bool(price or revenue))
    if not (price or revenue):
        raise source.missing("prices, or else that of revenue", "price")
    chosen = Amounts(sold, price, revenue)
    guessed = [
        name for name in chosen if name and name not in given and not source.meanings[name].role
    ]
    if guessed or not sold:
        what = f"{sold or 'The units'} times {price or 'the price'} is {revenue or money[0]}"
        source.table.warn("columns_inferred", f"{what}, which is how those columns were told.")
    return chosen


def _units(source: Source, products: list[_Product]) -> str | None:
    money = {one.result for one in products if not _counts_pieces(source, one)}
    factors = {one.factor for one in products}
    counts = [name for name in source.numeric("sold") if name not in money]
    counts = counts or [
        name for name in source.numeric("sales") if name not in money and may_count(source, name)
    ]
    for is_better in (
        words.NET.within,
        factors.__contains__,
        lambda name: source.meanings[name].is_sure,
    ):
        counts = list(filter(is_better, counts)) or counts
    if counts:
        return source.one_of(counts, "sold")
    unnamed = [one for one in products if not source.meanings[one.factor].role]
    priced = [one for one in unnamed if source.meanings[one.other].role in ("price", "list_price")]
    found = {
        one.factor
        for one in priced or [one for one in unnamed if _counts_rather(source.table, one)]
    }
    return source.use(found.pop()) if len(found) == 1 else None


def _price(source: Source, products: list[_Product]) -> str | None:
    """`products` are those whose first factor is the units."""
    prices = source.numeric("price")
    if sure := [name for name in prices if source.meanings[name].is_sure]:
        prices = sure + [
            name for name in prices if name not in sure and _are_alike(source.table, name, sure[0])
        ]
    results = {one.result for one in products}
    prices = [name for name in prices if name not in results] or prices
    paid = [one.other for one in products if not words.GROSS.within(one.result)]
    prices = [name for name in prices if name in paid] or prices
    if not prices and not source.numeric("revenue", "sales"):
        unnamed = {one.other for one in products if not source.meanings[one.other].role}
        prices = list(unnamed) if len(unnamed) == 1 else []
    return source.one_of(prices, "price")


def _revenue(source: Source, money: list[str], sold: str | None, price: str | None) -> str | None:
    found = source.numeric("revenue") or source.numeric("sales")
    found = found or [name for name in money if name not in source.used][:1]
    if net := [name for name in found if words.NET.within(name)]:
        found = net
    elif price:  # It only checks the price, so one that agrees will do.
        found = ([name for name in found if name in money] or found)[:1]
    return source.one_of(
        [name for name in found if source.meanings[name].is_sure] or found, "revenue"
    )


def _no_units(source: Source, revenue: str | None, *, has_price: bool) -> InputError:
    if revenue and source.meanings[revenue].role == "sales":
        detail = f"column {revenue!r} looks like money: name the column of units sold"
        return InputError(f"{detail}, even if it is this one", "sold")
    faults = [source.missing("units sold", "sold")]
    if not has_price:
        faults.append(InputError("name the column of prices, or else that of revenue", "price"))
    return ManyFaultsError(faults)


def _products(source: Source, given: list[str]) -> list[_Product]:
    known = source.numeric("sold", "price", "sales", "revenue", "list_price", "cost")
    names = [*given, *known, *source.numeric(None)][:_MOST_COLUMNS]
    rows = slice(None, None, len(source.table) // _SAMPLE + 1)
    values = {
        name: np.abs(source.table.rough_numbers(name, rows))
        for name in names
        if source.table.header.count(name) == 1
    }
    found = []
    for one, other in combinations(values, 2):
        product = values[one] * values[other]
        is_telling = (product > 0) & (values[one] != 1) & (values[other] != 1)
        for result in values.keys() - {one, other}:
            known_rows = is_telling & (values[result] > 0)
            agree = np.isclose(product, values[result], 0.005, 0.011)[known_rows]
            if len(agree) >= 3 and agree.mean() >= 0.9:
                found += [_Product(one, other, result), _Product(other, one, result)]
    return found


def _counts_pieces(source: Source, product: _Product) -> bool:
    """As packs times their size do, which is no money."""
    roles = {source.meanings[name].role for name in product[:2]}
    return source.meanings[product.result].role == "sold" and not roles & {
        "price",
        "list_price",
        "cost",
    }


def may_count(source: Source, name: str) -> bool:
    """Whether a column such as Sales, which may be either, is units and not money."""
    sold = source.table.rough_numbers(name)
    if (
        _MONEY_MARK.search(name.casefold())
        or source.column(name).currencies()
        or (sold % 1 > 0).any()
    ):
        return False
    for price in source.numeric("price"):
        if _divides(source.table, name, price):
            return False
        for other in source.numeric(None):  # Discounts and tax may blur the product.
            share = sold / (source.table.rough_numbers(price) * source.table.rough_numbers(other))
            if len(sold) > 5 and np.mean((share > 0.6) & (share < 1.3)) > 0.8:
                return False
    return True


def _divides(table: Table, money: str, price: str) -> bool:
    """Whether the money is whole multiples of the price, but for rounding, and not by chance."""
    prices, takings = table.rough_numbers(price), np.abs(table.rough_numbers(money))
    known = (prices > 0) & (takings > 0)
    prices, takings = prices[known], takings[known]
    units = takings / prices
    rounding = 0.005 if (takings % 1 > 0).any() else 0.5
    leeway = (rounding + 0.005 * units * (prices % 1 > 0)) / prices
    fits = (np.abs(units - np.rint(units)) <= leeway) & (units > 0.5)
    unlikeliness = -np.log(np.minimum(2 * leeway[fits], 1)).sum()
    return bool(unlikeliness > 14 and fits.mean() >= 0.95)


def _counts_rather(table: Table, product: _Product) -> bool:
    """Whether the first factor is more like units than the second, which is then the price."""
    units, price = (table.rough_numbers(name) for name in product[:2])
    if (units % 1 > 0).any() or (price % 1 > 0).any():
        return not (units % 1 > 0).any()
    if (units == 1).any() != (price == 1).any():
        return bool((units == 1).any())
    return len(np.unique(units)) > 2 * len(np.unique(price))


def _are_alike(table: Table, one: str, other: str) -> bool:
    first, second = table.rough_numbers(one), table.rough_numbers(other)
    both = (first > 0) & (second > 0)
    return not both.any() or bool(0.2 < np.median(first[both] / second[both]) < 2)
