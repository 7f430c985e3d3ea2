"""Rows that are no sales of their own: notes, totals, and the second row of a pair."""

from collections.abc import Collection, Sequence

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history.groups import group, repeats
from sellthrough_service.files.sorting.filters import ask_which
from sellthrough_service.files.sorting.pivots import filled_down, is_written_once
from sellthrough_service.files.source import Source, some_groups
from sellthrough_service.files.tables.numbers import MISSING
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.times.dates import is_date
from sellthrough_service.files.times.weeks import week_of
from sellthrough_service.files.words.headings import Role
from sellthrough_service.files.words.values import mentions_total

_TEXT_ROLES: tuple[Role | None, ...] = (
    None,
    "code",
    "name",
    "style",
    "size",
    "colour",
    "brand",
    "category",
    "store",
    "place",
)


def leave_out_unplaced(
    source: Source, date: str, amounts: Sequence[str], price: str | None = None
) -> None:
    """Totals and notes, which have no date."""
    table = source.table
    totals = source.column(date).where(
        lambda t: not (t[:1] + t[-1:]).isdigit() and mentions_total(t)
    )
    table.leave_out("total_rows", "of totals", totals)
    notes = np.logical_and.reduce([source.column(name).blank for name in amounts])
    if notes.any():
        for name in source.having("code", "name", "style", "store"):
            if (source.column(name).blank | notes).all():  # It heads each group, on its own row.
                table.put(filled_down(source.column(name)))
        column = source.column(date)
        prose = [
            c for c in np.unique(column.codes[notes]).tolist() if not _is_a_time(column.texts[c])
        ]
        table.leave_out("note_rows", "of notes", notes & np.isin(column.codes, prose))
    once = [
        name
        for name in [date, *source.having(*_TEXT_ROLES)]
        if is_written_once(source.column(name))
    ]
    once = [name for name in once if name == date or _groups_dates(source, name, date)]
    if once and price and is_written_once(source.column(price)):
        once.append(price)
    for name in once:
        table.put(filled_down(source.column(name)))
        table.warn("labels_filled", f"Each blank under {name!r} was read as the cell above it.")
    leave_out_blank(
        table, date, "date", source.column(date).where(lambda text: text.casefold() in MISSING)
    )


def leave_out_blank(table: Table, heading: str, option: str, blank: Mask) -> None:
    if blank.sum() > max(2, len(table) / 4):
        detail = f"column {heading!r} is blank in row {table.row_numbers[blank.argmax()]}"
        raise InputError(f"{detail} and many more: fill in every row, or name another", option)
    table.leave_out(f"no_{option}", f"with nothing under {heading!r}", blank)


def leave_out_totals(source: Source, sold: str, also: Sequence[str]) -> None:
    """A label whose units are the sum of its neighbours' is a total, whatever it says."""
    units: Array = np.empty(0)
    for name in dict.fromkeys(
        [*also, *source.having("store", "code"), *source.textual(*_TEXT_ROLES)]
    ):
        column = source.column(name)
        if len(units) != len(source.table):
            units = np.nan_to_num(source.table.rough_numbers(sold))
        by_label = np.bincount(column.codes, units, len(column.cells))
        if column.size < 2 or not (everything := by_label.sum()):
            continue
        is_named = np.array([_is_a_label(text) and mentions_total(text) for text in column.texts])
        # With subtotals and a grand total, every sale is there three times.
        shares = by_label[is_named].sum() / everything, np.array([1 / 2, 2 / 3, 3 / 4])
        totals = is_named & bool(np.isclose(*shares, 0.01).any())
        for code in np.flatnonzero(np.isclose(by_label, everything / 2, 0.01)).tolist():
            totals[code] |= _sums_the_others(
                column.codes == code, units, source.table.carried["moment"]
            )
        source.table.leave_out("total_rows", "of totals", totals[column.codes])


def ask_about_pairs(source: Source, sold: str, settled: Collection[str]) -> None:
    """Some shops' systems write a row for the product and one for its variant, for each sale."""
    names = [
        name
        for name in source.having(None, "category", "type", "other", "style")
        if name not in settled
    ]
    names = [
        name
        for name in names
        if 2 <= source.column(name).size <= 6 or source.column(name).blank.any()
    ]
    if source.is_known_layout or not names:
        return
    rows = some_groups(source.table.carried["slot"])
    amounts = source.table.rough_numbers(sold, rows)
    rows, units = rows[amounts > 0], np.unique(amounts[amounts > 0], return_inverse=True)[1]
    if not units.any():
        return
    sale = group(source.table.carried["moment"][rows], units)
    # A variant may have its parent's code, or one of its own.
    coded = [group(sale, source.column(one).codes[rows]) for one in source.having("code", "name")]
    for name in names:
        column = source.column(name)
        kinds = (column.codes if column.size <= 6 else column.blank)[rows]
        if any(
            _has_twins(kinds == kind, one) for kind in np.unique(kinds) for one in (sale, *coded)
        ):
            ask_which(source, name, "seems to give each sale twice, as a parent and a child row")
            return


def _has_twins(rows: Mask, sale: Indices) -> bool:
    own, others = np.bincount(sale, rows), np.bincount(sale, ~rows)
    return bool((own > 0).sum() >= 10 and (own == others)[own > 0].mean() > 0.95)


def _is_a_label(text: str) -> bool:
    """Not a code, of which there may be a great many."""
    return text[:2].isalpha()


def _is_a_time(text: str) -> bool:
    return text.isdecimal() or is_date(text) or bool(week_of(text))


def _groups_dates(source: Source, name: str, date: str) -> bool:
    """Whether its blanks continue a group. Those of a column of remarks do not."""
    column = source.column(name)
    written = column.codes[~column.blank]
    dates = filled_down(source.column(date)).codes
    if source.meanings[name].role:
        return (
            len(np.unique(written)) == len(written)
            or not repeats(group(np.cumsum(~column.blank), dates)).any()
        )
    return bool(
        repeats(group(dates)).any() and not repeats(group(filled_down(column).codes, dates)).any()
    )


def _sums_the_others(rows: Mask, units: Array, moments: Indices) -> bool:
    when = group(moments)
    own, others = np.bincount(when, units * rows), np.bincount(when, units * ~rows)
    return bool(
        (~rows).sum() >= 1.5 * rows.sum() and len(own) > 2 and np.isclose(own, others).mean() >= 0.9
    )
