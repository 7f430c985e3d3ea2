"""Which rows count: those that the user keeps, and those that their own status calls sales."""

import re
from collections.abc import Callable, Collection, Sequence

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Indices
from sellthrough.history.groups import group
from sellthrough_service.files.source import Source, listed
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.numbers import CURRENCY, FLAGS
from sellthrough_service.files.words import headings as words
from sellthrough_service.files.words.headings import Role
from sellthrough_service.files.words.spelling import Words, fold
from sellthrough_service.files.words.values import Event, event_of

_CONDITION = re.compile(r"(.+?)(!?=)(.*)", re.DOTALL)
_MOST_STATUSES = 50
# A type of these kinds says nothing of whether the row is a sale.
_HARMLESS_TYPE = Words(
    "price, store, shop, delivery, fulfil*, size, fabric, material, promo*, device"
)
_CODE = re.compile("[A-Z]{3}")
_CURRENCY = re.compile(CURRENCY)


def keep_wanted(source: Source, conditions: Sequence[str]) -> set[str]:
    """Returns the columns that the conditions name, about which nothing more need be asked."""
    table, settled = source.table, set()
    for condition in conditions:
        if not (parts := _CONDITION.fullmatch(condition)):
            raise InputError("write a column and its values, as in Status=paid|shipped", "where")
        column = table.column(table.heading(parts[1].strip(), "where"))
        settled.add(column.name)
        if parts[3].strip() == "*":
            continue
        wanted = {value.strip().casefold() for value in parts[3].split("|")}
        matches = np.array([text.casefold() in wanted for text in column.texts])[column.codes]
        if not matches.any() and parts[2] == "=":
            detail = f"no row has that: column {column.name!r} has {listed(column.values(), 8)}"
            raise InputError(detail, "where")
        table.leave_out("filtered", f"that fail {condition[:80]!r}", matches == (parts[2] == "!="))
    return settled


def ask_which(source: Source, name: str, why: str) -> None:
    values = source.column(name).values()
    source.table.ask(
        f"column {name!r} {why}: it has {listed(values, 8)}. Keep some rows, as in "
        f"{name}={values[0][:40]}, or all with {name}=*",
        "where",
    )


def apply_statuses(source: Source, sold: str, settled: Collection[str]) -> None:
    """Leaves out what was never sold, and carries -1 as the `sign` of each return."""
    table = source.table
    table.carried["sign"] = np.ones(len(table), np.int8)
    for name in source.having("status", "type", "returned", None):
        column, role = source.column(name), source.meanings[name].role
        if not (events := _events(column, role)):
            continue
        source.use(name)
        is_open = any(text and not event for text, event in events.items()) and column.size > 1
        if is_open and role and name not in settled and not source.is_known_layout:
            ask_which(source, name, "may mark rows that are no sales")
        event = np.array([events.get(text) or "" for text in column.texts], "U6")
        is_positive = table.rough_numbers(sold) > 0
        if (returns := (event == "return")[column.codes] & is_positive).any():
            table.warn(
                "returns_subtracted", f"Took {returns.sum():,} rows as returns, by {name!r}."
            )
            table.carried["sign"][returns] = -1
        # Rows with only negative units take back sales that have rows of their own.
        has_sales = np.bincount(column.codes, is_positive, len(event)) > 0
        dropped = np.isin(event, ("none", "undone")) & has_sales & (name not in settled)
        values = listed([column.texts[code] for code in np.flatnonzero(dropped).tolist()])
        table.leave_out("not_sales", f"with {values} under {name!r}", dropped[column.codes])


def check_measures(
    source: Source, series_by: Callable[..., Indices], settled: Collection[str]
) -> str | None:
    """Asks where a series is sold in two currencies or units. Returns the file's one currency."""
    currency = None
    for name in source.having("currency", "unit", None):
        column, role = source.column(name), source.meanings[name].role
        if column.size > _MOST_STATUSES:
            continue
        values = {text for text in column.values() if text}
        if role is None and not all(map(_CURRENCY.fullmatch, values)):
            continue
        source.use(name)
        filled = ~column.blank
        varies = len(values) > 1 and _varies(
            column.codes[filled], series_by(*source.having("store"))[filled]
        )
        if varies and name not in settled:
            ask_which(
                source, name, f"mixes {'units' if role == 'unit' else 'currencies'} in one product"
            )
        elif role != "unit" and len(values) > 1:
            detail = f"Column {name!r} has {listed(sorted(values))}: each series is in its own."
            source.table.warn("several_currencies", detail)
        elif role != "unit":
            currency = next(filter(_CODE.fullmatch, values), None)
    return currency


def _varies(codes: Indices, series: Indices) -> bool:
    return bool(group(series, codes).max() > group(series).max())


def _events(column: Column, role: Role | None) -> dict[str, Event | None]:
    """What each of a column's values says of its row. Empty if the column is not about that."""
    heading = column.name
    if words.CANCELLED.within(heading) or role == "returned":
        marked: Event = "none" if role != "returned" else "return"
        flags = {text: FLAGS.get(text.casefold(), text) for text in column.values()}
        is_flag = set(flags.values()) <= {0.0, 1.0, "0", "1", ""}
        if (is_flag and not _counts_units(column, role)) or (
            marked == "none" and not column.is_numeric
        ):
            return {
                text: "sale" if flag in (0.0, "0", "") else marked for text, flag in flags.items()
            }
        return {}
    if column.size > _MOST_STATUSES or (role is None and column.is_numeric):
        return {}
    events = {text: event_of(text) for text in column.values()}
    if role == "type":  # A type names what happened in its own row.
        events = {text: "return" if event == "undone" else event for text, event in events.items()}
    is_telling = any(
        event not in ("sale", None) and len(text.split()) < 4 for text, event in events.items()
    )
    if role is None or (role == "type" and _HARMLESS_TYPE.within(heading)):
        # A product may be called "Test kit", so such a column must also have a word for a sale.
        return events if is_telling and ("sale" in events.values() or column.size <= 3) else {}
    return events


def _counts_units(column: Column, role: Role | None) -> bool:
    is_plural = words.UNITS.within(column.name) or fold(column.name).endswith(("s", "en"))
    return role == "returned" and column.is_numeric and is_plural
