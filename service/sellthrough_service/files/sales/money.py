"""What each row sold, and what was paid for one unit.

A shelf price stays the same from one row of a product to the next. So of two ways to read the
money, the one that gives the steadier price is right.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices
from sellthrough.state.reports import MOST_VAT
from sellthrough_service.files.options import DiscountKind, SalesOptions
from sellthrough_service.files.sales.roles import Amounts
from sellthrough_service.files.sorting.filters import varies_within
from sellthrough_service.files.source import Source, some_groups
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.words import headings as words

_WORDING = {
    "percent": "a percentage",
    "each": "money off each unit",
    "total": "money off the total",
}


class Neighbours:
    """Pairs of rows of one product that follow each other."""

    def __init__(self, product: Indices) -> None:
        rows = some_groups(product)
        order = rows[product[rows].argsort(kind="stable")]
        same = product[order[1:]] == product[order[:-1]]
        self._first, self._second = order[:-1][same], order[1:][same]

    def steadiness(self, values: Array, despite: Array | None = None, fewest: int = 4) -> float:
        """The share of pairs with the same value, of those that differ in `despite`. NaN if few."""
        first, second = values[self._first], values[self._second]
        telling = np.isfinite(first + second) & (first != 0) & (second != 0)
        if despite is not None:
            telling &= despite[self._first] != despite[self._second]
        same = np.isclose(first, second, 0.003)[telling]
        return float(same.mean()) if len(same) >= fewest else np.nan

    def is_total(self, values: Array, sold: Array) -> bool:
        """Whether they go with the units: they jump when those do, but not once divided by them."""
        first, second = self._first, self._second
        jump = np.log(np.abs(values[second] / values[first]))
        in_units = np.log(np.abs(sold[second] / sold[first]))
        telling = np.isfinite(jump + in_units) & (in_units != 0)
        if telling.sum() < 4:
            return False
        return bool(
            np.median(np.abs(jump - in_units)[telling]) < 0.4 * np.median(np.abs(jump[telling]))
        )


class Money(NamedTuple):
    sold: Array
    price: Array
    list_price: Array | None
    columns: dict[str, str | None]
    """Those used for the price, the revenue, the discount and the list price."""


def read_money(
    source: Source,
    amounts: Amounts,
    named: Mapping[str, str | None],
    options: SalesOptions,
    product: Indices,
) -> Money:
    """`named` has the columns that the options name."""
    table, neighbours = source.table, Neighbours(product)
    shown = source.numbers(amounts.price) if amounts.price else None
    takings = source.numbers(amounts.revenue) if amounts.revenue else None
    if amounts.sold:
        sold = source.numbers(amounts.sold)
    else:
        assert shown is not None
        assert takings is not None
        sold = np.rint(takings / np.where(shown > 0, shown, np.nan))
    columns = {"price": amounts.price, "revenue": None, "discount": None, "list_price": None}
    list_price = _list_price(source, named, options, columns)
    discounts = [] if options.discount else _discounts(source)

    if shown is not None and not options.price and neighbours.is_total(shown, sold):
        table.warn(
            "price_is_total",
            f"Column {amounts.price!r} goes with the units, so it was read as each row's total.",
        )
        shown = _over(shown, sold)
    if shown is not None and list_price is not None and words.REDUCED.within(amounts.price or ""):
        shown = np.where(shown > 0, shown, list_price)  # A sale price is blank when there is none.
    price = shown
    if takings is not None and amounts.revenue:
        paid = _over(takings, sold)
        if (
            shown is None
            and not options.revenue
            and neighbours.steadiness(takings, sold)
            > max(0.4, 3 * neighbours.steadiness(paid, sold))
        ):
            table.ask(
                f"column {amounts.revenue!r} stays the same whatever the units, as a price does: "
                "name it as the price, or else as the revenue",
                "price",
            )
        gross = _gross(source, sold) if shown is None else shown
        if gross is not None and _is_without_vat(paid, gross, neighbours):
            price = gross
        elif shown is None or _is_paid(
            source, amounts, paid, shown, sold, has_discounts=bool(discounts)
        ):
            price, columns["price"], columns["revenue"] = paid, None, amounts.revenue
            list_price = gross if list_price is None else list_price
        if words.NET.within(amounts.revenue) or (shown is not None and price is paid):
            discounts = []
    assert price is not None
    if discount := named.get("discount") or source.one_of(discounts, "discount"):
        reduced = _less_discount(source, discount, options, price, sold, neighbours)
        if reduced is not price:
            list_price = price if list_price is None else list_price
            price, columns["discount"] = reduced, discount
    if not (discounts or options.discount or options.price) and neighbours.steadiness(price) > 0.99:
        _ask_about_percentages(source, product)
    return Money(_net_units(source, sold), price, list_price, columns)


def read_cost(source: Source, name: str, sold: Array, product: Indices) -> Array:
    cost = source.numbers(name)
    return _over(cost, sold) if Neighbours(product).is_total(cost, sold) else cost


def _over(money: Array, sold: Array) -> Array:
    """A return may have its minus sign on both numbers, or on either alone."""
    return np.abs(money / np.where(sold == 0, np.nan, sold))


def _net_units(source: Source, sold: Array) -> Array:
    is_return = source.table.carried.pop("is_return")
    sold[is_return] = -np.abs(sold[is_return])
    is_net = any(
        words.NET.within(name) and source.meanings[name].role == "sold" for name in source.used
    )
    for name in [] if is_net else source.numeric("returned"):
        back = np.abs(np.nan_to_num(source.table.rough_numbers(name)))
        if not (words.MONEY.within(name) or (back % 1).any()) and 0 < back.sum() < np.nansum(sold):
            source.table.warn(
                "returns_subtracted", f"Took the units under {source.use(name)!r} off those sold."
            )
            return sold - back
    return sold


def _list_price(
    source: Source,
    named: Mapping[str, str | None],
    options: SalesOptions,
    columns: dict[str, str | None],
) -> Array | None:
    names = (
        [named["list_price"]]
        if named.get("list_price")
        else []
        if options.list_price
        else source.numeric("list_price")
    )
    if not names:
        return None
    columns["list_price"] = names[0]
    highest: Array = np.fmax.reduce([source.numbers(source.use(name or "")) for name in names])
    return highest


def _gross(source: Source, sold: Array) -> Array | None:
    """A unit's price before discounts, or with VAT, from a second column of money."""
    others = [
        name
        for name in source.numeric("revenue")
        if words.GROSS.within(name) or source.is_known_layout
    ]
    return _over(source.table.rough_numbers(source.use(others[0])), sold) if others else None


def _is_without_vat(paid: Array, gross: Array, neighbours: Neighbours) -> bool:
    share = paid / np.where(gross > 0, gross, np.nan)
    known = share[np.isfinite(share)]
    return neighbours.steadiness(share) > 0.95 and bool(
        ((known > 1 / MOST_VAT) & (known < 0.97)).mean() > 0.95
    )


def _is_paid(
    source: Source, amounts: Amounts, paid: Array, shown: Array, sold: Array, *, has_discounts: bool
) -> bool:
    """Whether the revenue shows that less was paid than the price says."""
    differs = np.abs(paid - shown) * np.abs(sold) > 0.02 * np.abs(shown * sold) + 0.01
    if differs.mean() <= 0.05:
        return False
    added = (paid / shown)[differs]
    if differs.mean() > 0.95 and ((added > 1) & (added < MOST_VAT)).all():
        source.table.warn(
            "tax_left_out", f"{amounts.revenue!r} seems to include tax, and was not used."
        )
        return False
    is_less = (paid > 1.02 * shown).mean() <= 0.05
    if is_less and (has_discounts or words.NET.within(amounts.revenue or "")):
        return True
    row = source.table.row_numbers[differs.argmax()]
    source.table.ask(
        f"in row {row} and others, {amounts.revenue!r} is not "
        f"{amounts.price!r} times {amounts.sold!r}: name the price column if it is what customers "
        "paid, or else the revenue column",
        "price",
    )
    return False


def _discounts(source: Source) -> list[str]:
    """Without those that only flag a promotion, or are never used."""
    coupons = [name for name in source.numeric("promotion") if words.COUPON.make_up(name)]
    names = source.numeric("discount") + coupons
    sizes = {name: np.nan_to_num(source.table.rough_numbers(name)) for name in names}
    found = [name for name, size in sizes.items() if ((size != 0) & (size != 1)).any()]
    # A percentage and the money that it comes to say the same.
    return [name for name in found if _says_percent(source.column(name))][:1] or found


def _ask_about_percentages(source: Source, product: Indices) -> None:
    """Where the price never moves, one under an unknown heading may be what does."""
    for name in source.numeric(None):
        if _says_percent(column := source.column(name)) and varies_within(product, column):
            detail = f"column {name!r} may be a discount: name it if it is, or else say none"
            source.table.ask(detail, "discount")


def _says_percent(column: Column) -> bool:
    return (
        "%" in column.name
        or words.PERCENT.within(column.name)
        or any("%" in str(c) for c in column.sample)
    )


def _less_discount(
    source: Source,
    name: str,
    options: SalesOptions,
    price: Array,
    sold: Array,
    neighbours: Neighbours,
) -> Array:
    """`price` itself, if the discount is off it already."""
    size = np.abs(np.nan_to_num(source.numbers(name)))
    share = size / (100 if size.max() > 1 else 1)
    off = {"each": size, "total": np.nan_to_num(_over(size, sold))}
    if not (options.discount or options.discount_is):
        as_it_is = neighbours.steadiness(price, size, 1)
        for taken in (price * share / (1 - share), *off.values()):
            # Each reading is judged where the discount that it gives a unit changes.
            changes = np.nan_to_num(taken, posinf=0).round(2)
            before, now = (neighbours.steadiness(p, changes, 1) for p in (price + taken, price))
            if before > max(0.5, 2 * now):
                source.table.warn("discount_not_applied", f"The prices have {name!r} off already.")
                return price
        if not as_it_is >= 0.4:
            detail = f"{name!r} may be off the price already: name it as the discount if it is not"
            if options.price or options.revenue:
                source.table.warn("discount_not_applied", f"Column {detail}.")
            else:
                source.table.ask(f"column {detail}, or else say none", "discount")
            return price
    kind = options.discount_is or _discount_kind(source.column(name), size, price, sold, neighbours)
    if kind is None:
        source.table.ask(
            f"say what column {name!r} holds: a percent, money off each unit, or off the total",
            "discount_is",
        )
        return price
    source.table.warn("discount_applied", f"Took {name!r} off the price, as {_WORDING[kind]}.")
    reduced = price * (1 - share) if kind == "percent" else price - off[kind]
    return reduced.round(9)


def _discount_kind(
    column: Column, size: Array, price: Array, sold: Array, neighbours: Neighbours
) -> DiscountKind | None:
    is_money = words.MONEY.within(column.name) or bool(column.currencies())
    if _says_percent(column) or (size.max() < 1 and not is_money and (price > 10).mean() > 0.5):
        return "percent"
    if neighbours.is_total(size, sold) or (size.max() > 100 and (size > price).any()):
        return "total"
    if words.EACH.within(column.name) or (is_money and neighbours.steadiness(size, sold) > 0.4):
        return "each"
    if (is_money or size.max() > 100) and neighbours.steadiness(size, sold) < 0.2:
        return "total"
    # The two kinds of money are the same where each row sells one unit.
    return (
        "total"
        if is_money and ((size > price).any() or (np.abs(sold[size > 0]) == 1).all())
        else None
    )
