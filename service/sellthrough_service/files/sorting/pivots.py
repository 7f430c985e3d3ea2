"""Undoing what a pivot table does: a column for each period, and labels written only once."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sellthrough import InputError
from sellthrough.history.groups import firsts, group, repeats
from sellthrough_service.files.source import listed
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.numbers import Cell
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.times.dates import is_date
from sellthrough_service.files.times.weeks import week_of
from sellthrough_service.files.words.headings import Role, meaning_of
from sellthrough_service.files.words.values import mentions_total

_MEASURES: tuple[Role, ...] = (
    "price",
    "list_price",
    "sold",
    "sales",
    "revenue",
    "stock",
    "cost",
    "discount",
)
_FEWEST_PERIODS = 3


def unpivoted(table: Table) -> Table:
    """With a row for each period, if it had a column for each."""
    above = table.above or [""] * len(table.columns)
    counts_up = _counts_up(table.header)
    found = [
        _period_and_measure(*each, counts_up) for each in zip(table.header, above, strict=True)
    ]
    wide = [(*what, column) for what, column in zip(found, table.columns, strict=True) if what]
    periods = list(dict.fromkeys(period for period, _, _ in wide))
    if len(periods) < _FEWEST_PERIODS:
        return table
    others = zip(found, table.columns, above, strict=True)
    labels = [c for what, c, over in others if not (what or mentions_total(f"{over} {c.name}"))]
    labels = [filled_down(column) if is_written_once(column) else column for column in labels]
    named_in = next((column for column in labels if _names_measures(column)), None)
    labels = [column for column in labels if column is not named_in]
    item = np.arange(len(table))
    if named_in:
        item = group(np.zeros(len(table), np.int64), *(column.codes for column in labels))
        if (again := repeats(group(item, named_in.codes))).any():
            raise named_in.fault(named_in.codes[again.argmax()], "comes twice for one product")
    size = (int(item.max()) + 1) * len(periods)
    table.limits.check(size, len(labels) + 2)

    origin = firsts(item).repeat(len(periods))
    numbers = table.row_numbers[origin]
    measures: dict[str, list[Cell]] = {}
    for period, measure, column in wide:
        for row, code in enumerate(column.codes.tolist()):
            name = named_in.texts[named_in.codes[row]] if named_in else measure
            if name not in measures:
                table.limits.check(size, len(labels) + len(measures) + 2)
                measures[name] = [""] * size
            measures[name][item[row] * len(periods) + periods.index(period)] = column.cells[code]
    is_weeks = all(week_of(period) for period in periods)
    columns = [
        Column(
            "week" if is_weeks else "date" if not counts_up else "t",
            periods,
            np.arange(size) % len(periods),
            numbers,
        ),
        *(column.take(origin, numbers) for column in labels),
        *(Column.of(name, cells, numbers) for name, cells in measures.items()),
    ]
    long = replace(table, columns=columns, row_numbers=numbers, above=[])
    long.keep(~np.all([column.blank for column in columns[-len(measures) :]], axis=0))
    if not len(long):
        raise InputError("the columns for the periods are empty")
    long.warn(
        "unpivoted",
        f"Read {len(wide):,} columns as {len(periods):,} periods of {listed(list(measures))}.",
    )
    return long


def is_written_once(column: Column) -> bool:
    """Whether it has each label only on the first row of its group."""
    blank = column.blank
    if blank[0] or blank.mean() < 0.25:
        return False
    written = column.codes[~blank]
    if (~blank[:-1] & blank[1:]).sum() < len(written) / 2:  # A few cells were just left empty.
        return False
    return not (written[1:] == written[:-1]).any()


def filled_down(column: Column) -> Column:
    latest = np.maximum.accumulate(np.where(column.blank, 0, np.arange(len(column.codes))))
    return column.take(latest, column.rows)


def _period_and_measure(heading: str, above: str, counts_up: bool) -> tuple[str, str] | None:
    if _is_period(above) and _is_measure(heading):
        return above, heading
    parts = heading.replace("_", " ").split()
    for cut in range(1, min(len(parts), 8)):
        first, second = " ".join(parts[:cut]), " ".join(parts[cut:])
        for period, measure in ((first, second), (second, first)):
            if _is_measure(measure) and not re.search(r"\d", measure) and _is_period(period):
                return period, measure
    if _is_period(heading) or (counts_up and heading.isdecimal()):
        return heading, above if _is_measure(above) else "sales"
    return None


def _is_period(text: str) -> bool:
    if text.isdecimal() and len(text) < 8:
        return 36_000 < int(text) < 60_000  # A spreadsheet's day number
    return bool(week_of(text)) or is_date(text)


def _is_measure(text: str) -> bool:
    return meaning_of(text).role in _MEASURES


def _names_measures(column: Column) -> bool:
    roles = {meaning_of(text).role for text in column.values()[:20]}
    return (
        column.size <= 20
        and bool(roles & {"sold", "sales"})
        and not column.is_numeric
        and len(roles & set(_MEASURES)) >= min(column.size, 2)
    )


def _counts_up(header: Sequence[str]) -> bool:
    numbers = [int(name) for name in header if name.isdecimal() and len(name) < 8]
    return len(numbers) > _FEWEST_PERIODS and bool(np.mean(np.diff(numbers) == 1) > 0.7)
