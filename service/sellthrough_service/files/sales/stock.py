"""Which column is the stock, and when in its row that was counted.

A stock that falls by each row's sales was counted after them, and one that falls by the row
before's was counted before them. One that never moves is today's, copied to every row.
"""

from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices
from sellthrough.history.groups import ends, firsts, group, repeats
from sellthrough.history.totals import Rows
from sellthrough_service.files.options import SalesOptions
from sellthrough_service.files.source import Source
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.words import headings as words

_SAMPLE = 50_000
_FEWEST_PAIRS = 3


class _Evidence(NamedTuple):
    """Shares of the pairs of rows, where something sold, that fit each reading."""

    closing: float
    opening: float
    still: float


def choose_stock(source: Source, shelves: Indices, sold: Array, order: Indices) -> str | None:
    """`order` puts the table's rows in order of shelf and time."""
    order = order[:_SAMPLE]

    def evidence(name: str) -> _Evidence:
        return _evidence(source.table.rough_numbers(name, order), sold[order], shelves[order])

    found = {
        name: evidence(name)
        for name in source.numeric("stock", None, "other", "sold", "revenue", "store")
        if source.table.header.count(name) == 1
    }
    falling = [name for name, one in found.items() if max(one.closing, one.opening) >= 0.5]
    named = [name for name in found if source.meanings[name].role == "stock"]
    candidates = [name for name in named if name in falling] or falling or named
    for is_better in (
        lambda name: found[name].still < 0.9,
        lambda name: found[name].closing > found[name].opening,
        lambda name: not words.OPENING.within(name),
        lambda name: source.meanings[name].is_sure,
    ):
        candidates = list(filter(is_better, candidates)) or candidates
    return source.one_of(candidates, "stock")


def falls(rows: Rows, shelves: Indices) -> bool:
    part = slice(_SAMPLE)
    return max(_evidence(rows.stock[part], rows.sold[part], shelves[part])[:2]) >= 0.5


def is_opening(name: str, stock: Array, sold: Array, shelves: Indices) -> bool:
    found = _evidence(stock, sold, shelves)
    if max(found.opening, found.closing) >= 0.3 and found.opening != found.closing:
        return found.opening > found.closing
    # With a delivery in every row, a sell-out still shows: all that was there was sold.
    sells_out = ((sold == stock) & (sold > 3)).mean() > 0.05 and not (sold > stock).any()
    return words.OPENING.within(name) or bool(sells_out and not words.CLOSING.within(name))


def is_shared(rows: Rows) -> bool:
    """Whether the members all show one stock, as a shop and its web site may."""
    part = slice(_SAMPLE)
    slot, stock = group(rows.series[part], rows.t[part]), rows.stock[part]
    others = repeats(slot) & (stock > 0)
    return bool(others.sum() >= 8 and (stock == stock[firsts(slot)][slot])[others].mean() > 0.98)


def closing_stock(
    table: Table, name: str, options: SalesOptions, rows: Rows, shelves: Indices
) -> Array | None:
    """From rows in order of shelf and time. None if the column says nothing of the past."""
    part = slice(_SAMPLE)
    stock, sold = rows.stock[part], rows.sold[part]
    found = _evidence(stock, sold, shelves[part])
    if not options.stock_at and found.still >= 0.9:
        detail = f"Column {name!r} does not move with the sales, so it is taken as today's stock"
        if options.stock:
            table.warn("stock_never_moves", f"{detail}, for each last row only.")
            return np.where(ends(shelves), rows.stock, np.nan)
        table.warn(
            "stock_never_moves",
            f"{detail}, and was not used. Name it as the stock to use it for the last rows.",
        )
        return None
    if options.stock_at == "closing" or not (
        options.stock_at or is_opening(name, stock, sold, shelves[part])
    ):
        return rows.stock
    if not options.stock_at:
        table.warn(
            "opening_stock",
            f"Column {name!r} is the stock before each row's sales, so those were taken off.",
        )
    return after_sales(rows.stock, rows.sold)


def after_sales(opening: Array, sold: Array) -> Array:
    return np.where(opening < 0, opening, (opening - sold).clip(0))


def _evidence(stock: Array, sold: Array, shelves: Indices) -> _Evidence:
    fall = -np.diff(stock)
    telling = (shelves[1:] == shelves[:-1]) & np.isfinite(fall) & (sold[1:] > 0) & (sold[:-1] > 0)
    if telling.sum() < _FEWEST_PAIRS:
        return _Evidence(0, 0, 0)
    fits = (np.isclose(fall, other)[telling].mean() for other in (sold[1:], sold[:-1], 0))
    return _Evidence(*map(float, fits))
