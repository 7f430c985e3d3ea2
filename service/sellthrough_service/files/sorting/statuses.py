"""Which rows are sales, by what their own status or type says."""

from collections.abc import Collection

import numpy as np

from sellthrough.fields import Indices, Mask
from sellthrough_service.files.sorting.filters import FEW_VALUES, ask_which, varies_within
from sellthrough_service.files.source import Source, listed
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.numbers import FLAGS, MISSING
from sellthrough_service.files.times.dates import is_date
from sellthrough_service.files.words import headings as words
from sellthrough_service.files.words.headings import Role
from sellthrough_service.files.words.spelling import Words, fold
from sellthrough_service.files.words.values import Event, event_of, is_qualified_sale

Events = dict[str, Event | None]

# A type of these kinds says nothing of whether the row is a sale.
_HARMLESS_TYPE = Words(
    "price, store, shop, delivery, fulfil*, size, fabric, material, promo*, device"
)
_FLAGS = {**FLAGS, "1": 1.0, "0": 0.0, **dict.fromkeys(MISSING, 0.0)}
_ROLES: tuple[Role | None, ...] = ("status", "type", "returned", "other", "category", None)


def apply_statuses(source: Source, sold: str, products: Indices, settled: Collection[str]) -> None:
    """Leaves out what was never sold, and marks each return in the table's `is_return`."""
    table = source.table
    table.carried["product"] = products
    for name in source.having(*_ROLES, "date", "sales", "revenue"):
        column, role = source.column(name), source.meanings[name].role
        if source.is_known_layout and role not in ("status", "type"):
            continue
        events = _events(column, role)
        if not events or _describes_products(column, events, table.carried["product"]):
            continue
        source.use(name)
        is_open = any(text and not event for text, event in events.items())
        is_heeded = role in ("status", "type", "returned") or _marks(name, role)
        if is_open and is_heeded and name not in settled and not source.is_known_layout:
            ask_which(source, name, "may mark rows that are no sales, or ones to name as returns")
        event = np.array([events.get(text) or "" for text in column.texts], "U6")
        is_positive = table.rough_numbers(sold) > 0
        mark_returns(source, name, (event == "return")[column.codes] & is_positive)
        # Rows with only negative units take back sales that have rows of their own.
        has_sales = np.bincount(column.codes, is_positive, len(event)) > 0
        dropped = np.isin(event, ("none", "undone")) & has_sales & (name not in settled)
        values = listed([column.texts[code] for code in np.flatnonzero(dropped).tolist()])
        table.leave_out("not_sales", f"with {values} under {name!r}", dropped[column.codes])
    del table.carried["product"]


def mark_returns(source: Source, name: str, rows: Mask) -> None:
    if count := int(rows.sum()):
        source.table.warn("returns_subtracted", f"Took {count:,} rows as returns, by {name!r}.")
        source.table.carried["is_return"] |= rows


def _describes_products(column: Column, events: Events, products: Indices) -> bool:
    """As Returnable does, or a Status of Current and Discontinued."""
    said = {event_of(text) for text in events}
    is_plain = "sale" in said and bool(said & {"none", "undone", "return"})
    return not (is_plain or varies_within(products, column))


def _marks(heading: str, role: Role | None) -> Event | None:
    """What a column such as Cancelled says of the rows that it is filled in for."""
    if words.CANCELLED.within(heading):
        return "none"
    return "return" if role == "returned" else None


def _events(column: Column, role: Role | None) -> Events:
    """What each of a column's values says of its row. Empty if the column is not about that."""
    if column.size <= FEW_VALUES and not column.is_numeric:
        events = {text: event_of(text) for text in column.values()}
        if role == "status":
            events |= dict.fromkeys(filter(is_qualified_sale, events))
        else:  # Anything else names what happened in its own row.
            events = {
                text: "return" if one == "undone" and role else one for text, one in events.items()
            }
        # A product may be called "Test kit", so there must also be a word for a sale.
        is_telling = any(
            one not in ("sale", None) and len(text.split()) < 4 for text, one in events.items()
        )
        is_expected = role == "status" or (
            role == "type" and not _HARMLESS_TYPE.within(column.name)
        )
        if is_telling and ("sale" in events.values() or column.size <= 3):
            return events
        if is_expected and not _marks(column.name, role):
            return events
    if marked := _marks(column.name, role):
        return _marked(column, marked)
    if words.PAID.make_up(column.name) and all(t.casefold() in _FLAGS for t in column.values()):
        return {text: "sale" if _FLAGS[text.casefold()] else "none" for text in column.values()}
    return {}


def _marked(column: Column, event: Event) -> Events:
    flags = {text: _FLAGS.get(text.casefold()) for text in column.values()}
    counts = words.UNITS.within(column.name) or fold(column.name).endswith(("s", "en"))
    if column.is_numeric and (None in flags.values() or (counts and event == "return")):
        return {}
    # Beside blanks, a date or a reason is a yes.
    has_blanks = any(text.casefold() in MISSING for text in flags)
    is_yes = {
        text: flag or (flag is None and (has_blanks or is_date(text)))
        for text, flag in flags.items()
    }
    return {
        text: event if is_yes[text] else None if flag is None else "sale"
        for text, flag in flags.items()
    }
