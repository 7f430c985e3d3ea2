"""From a sales export to a `History`, with an account of how it was read."""

from typing import NamedTuple

import numpy as np

from sellthrough import History, InputError, Notice
from sellthrough.fields import Indices, Mask, Result
from sellthrough.history import TimeUnit
from sellthrough_service.files import names
from sellthrough_service.files.options import RowKind, SalesOptions, Separator
from sellthrough_service.files.sales.amounts import read_amounts
from sellthrough_service.files.sales.dates import is_date
from sellthrough_service.files.sales.new_year import refuse_restarts
from sellthrough_service.files.sales.roles import ColumnsUsed, choose_columns, headed, series_part
from sellthrough_service.files.sales.row_kind import copies, infer_kind, repeats
from sellthrough_service.files.sales.series import read_series
from sellthrough_service.files.sales.timeline import (
    cuts_a_period,
    infer_period,
    read_timeline,
    whole_periods,
)
from sellthrough_service.files.sales.totals import (
    Rows,
    fill_gaps,
    group,
    in_part_periods,
    sum_periods,
)
from sellthrough_service.files.tables.column import as_text
from sellthrough_service.files.tables.numbers import MISSING
from sellthrough_service.files.tables.table import Table, read_table


class FileReport(Result):
    """How a sales file was read."""

    columns: ColumnsUsed
    unused_columns: list[str]
    encoding: str | None
    """Absent for a workbook, as is `separator`."""
    separator: Separator | None
    sheet: str | None
    rows: RowKind
    """Whether the rows were taken as totals for periods, or as till lines."""
    period: TimeUnit | None
    """Absent where the file numbers its periods without saying how long they are."""
    first_date: str
    """In ISO 8601, or the number that the file gives the period."""
    last_date: str
    rows_read: int
    """Those under the header that are not blank."""
    rows_left_out: int
    """`warnings` says why. Once rows are summed, a period that is left out counts as one."""
    warnings: list[Notice]


class SalesFile(NamedTuple):
    history: History
    report: FileReport


def read_sales(content: bytes, options: SalesOptions | None = None) -> SalesFile:
    options = options or SalesOptions()
    asked = (options.date, options.price, options.sold, options.revenue, *options.series)
    table = read_table(content, options, [name for name in asked if name])
    rows_read = len(table) + table.rows_left_out
    used = choose_columns(table, options)
    series_headings = [series_part(table, part)[0] for part in used.series]
    _leave_out_unplaced(table, used, series_headings)

    timeline = read_timeline(table, used.date, options)
    spoken_for = {used.date, used.price, used.sold, used.revenue, used.stock, timeline.helped_by}
    spoken_for.update(series_headings, used.features)
    unused = [name for name in table.header if name not in spoken_for]
    ids, series = read_series(table, used.series)
    # A series may be the sum of several that the file tells apart, such as an article's sizes.
    finest = list(dict.fromkeys(series_headings + headed(table, names.SERIES)))
    sources = series if finest == used.series else group(*(table.column(c).codes for c in finest))
    rows = read_amounts(table, used, series, timeline.moments, options)
    slots = group(sources, timeline.moments)
    kind = options.rows or infer_kind(table, unused, timeline, slots, rows.sold)
    if not (options.rows and repeats(slots).any()):  # Or they may be several shops' in turn.
        refuse_restarts(table, used.date, timeline, sources)
    period = timeline.unit
    if timeline.dated:
        period = options.period or infer_period(timeline.moments, sources, lines=kind == "lines")
        rows = rows._replace(t=whole_periods(timeline.moments, period))
        if kind == "lines" and cuts_a_period(timeline.moments, period):
            detail = f"The first or last {period} is not whole, so its sales look too low: trim it."
            table.warnings.append(Notice(code="part_period", detail=detail))
    rows = _one_row_a_period(table, rows, timeline.moments, sources, kind, period)

    history = _history(rows, ids, used, period)
    report = FileReport(
        columns=used,
        unused_columns=unused,
        encoding=table.encoding,
        separator=table.separator,
        sheet=table.sheet,
        rows=kind,
        period=period,
        first_date=timeline.label(timeline.moments.min()),
        last_date=timeline.label(timeline.moments.max()),
        rows_read=rows_read,
        rows_left_out=table.rows_left_out + len(rows.t) - len(history),
        warnings=table.warnings + history.warnings,
    )
    return SalesFile(history, report)


def _leave_out_unplaced(table: Table, used: ColumnsUsed, series: list[str]) -> None:
    """Totals and notes, which have no date or no series."""
    dates = table.column(used.date)
    texts = list(map(as_text, dates.cells))
    totals = [
        not (text[:1] + text[-1:]).isdigit() and bool(names.TOTAL.search(names.fold(text)))
        for text in texts
    ]
    table.leave_out("total_rows", "of totals", np.array(totals)[dates.codes])

    notes = table.blank(used.sold) & table.blank(used.price or used.revenue or used.sold)
    beside = table.cells[table.header.index(used.date)][notes].tolist()
    prose = {c: not (as_text(c).isdecimal() or is_date(as_text(c))) for c in set(beside)}
    notes[notes] = [prose[cell] for cell in beside]
    table.leave_out("note_rows", "of notes", notes)

    for role, heading in [("date", used.date), *(("series", name) for name in series)]:
        blank = table.blank(heading)
        if role == "date":
            dates = table.column(heading)
            absent = [as_text(cell).casefold() in MISSING for cell in dates.cells]
            blank = np.array(absent, bool)[dates.codes]
        if blank.sum() > max(2, len(table) / 4):  # As merged cells and pivot tables leave them.
            detail = f"column {heading!r} is blank in row {table.row_numbers[blank.argmax()]}"
            raise InputError(f"{detail} and many more: fill in every row, or name another", role)
        table.leave_out(f"no_{role}", f"with nothing under {heading!r}", blank)
    if not len(table):
        raise InputError("the file has no row with a date and sales")


def _one_row_a_period(
    table: Table,
    rows: Rows,
    moments: Indices,
    sources: Indices,
    kind: RowKind,
    period: TimeUnit | None,
) -> Rows:
    def leave_out(code: str, why: str, unusable: Mask) -> None:
        nonlocal rows, moments, sources
        table.leave_out(code, why, unusable)
        rows, moments, sources = rows.take(~unusable), moments[~unusable], sources[~unusable]
        if not len(table):
            raise InputError(f"no row is left after those that {why}")

    if kind == "periods":
        leave_out("repeated_rows", "repeating another", copies(table, group(sources, moments)))
        if not repeats(group(rows.series, rows.t)).any():
            return rows
    leave_out("no_quantity", "not saying what was sold", np.isnan(rows.sold))
    leave_out("no_price", "with no price above 0", (rows.sold > 0) & ~(rows.price > 0))
    if kind == "periods":
        partial = in_part_periods(rows, moments, months=period == "month")
        leave_out("part_period", f"covering only part of a {period}", partial)
    summed = sum_periods(rows, moments, sources)
    detail = f"Summed {len(rows.t):,} rows into {len(summed.t):,}, at the quantity-weighted price."
    if kind == "lines":
        filled = fill_gaps(summed)
        detail += f" As they are till lines, {len(filled.t) - len(summed.t):,} periods with none"
        detail, summed = f"{detail} count as no sales.", filled
    table.warnings.append(Notice(code="rows_summed", detail=detail))
    return summed


def _history(rows: Rows, ids: list[str], used: ColumnsUsed, period: TimeUnit | None) -> History:
    try:
        history = History(
            t=rows.t,
            price=rows.price,
            sold=rows.sold,
            series=[ids[code] for code in rows.series.tolist()],
            stock=rows.stock,
            features=dict(zip(used.features, rows.features.T, strict=True)),
            time_unit=period,
        )
    except InputError as error:  # Its path counts summed rows, which are not the file's.
        option = "date" if error.path[-1] == "t" else str(error.path[-1])
        raise InputError(error.detail, option) from None
    if not len(history):
        reasons = " ".join(notice.detail for notice in history.warnings)
        raise InputError(f"no row can be used. {reasons}")
    return history
