"""From a sales export to a `History`, with an account of how it was read.

`lines` works out what each row of the file says, and `periods` what each period then holds.
"""

from typing import NamedTuple

import numpy as np

from sellthrough import History, InputError
from sellthrough.checkpoint import checkpoint
from sellthrough.history.groups import Labels, group
from sellthrough_service.files.limits import SERVED, Limits
from sellthrough_service.files.opening import read_table
from sellthrough_service.files.options import DateOrder, SalesOptions
from sellthrough_service.files.sales.lines import COLUMN_OPTIONS, Lines
from sellthrough_service.files.sales.periods import Periods
from sellthrough_service.files.sales.report import ColumnsUsed, FileReport
from sellthrough_service.files.sales.tags import Tag
from sellthrough_service.files.sorting.layouts import recognised
from sellthrough_service.files.sorting.pivots import unpivoted


class SalesFile(NamedTuple):
    history: History
    report: FileReport
    end: int
    """The `t` at which the file's last period ends."""
    tags: list[Tag]
    """Only for a range."""
    date_order: DateOrder | None
    """If its dates showed one."""


def read_sales(
    content: bytes,
    options: SalesOptions | None = None,
    *,
    as_range: bool = False,
    limits: Limits = SERVED,
) -> SalesFile:
    """In a range, the stores are members of a series. Otherwise each has a series of its own."""
    options = options or SalesOptions()
    asked = [getattr(options, role) for role in COLUMN_OPTIONS] + list(options.series)
    table = read_table(content, options, [name for name in asked if name], limits=limits)
    del content  # A large file's bytes are as much as all the rest.
    rows_read = len(table) + table.rows_left_out
    table = unpivoted(table)
    with table.asking_once(), np.errstate(all="ignore"):
        checkpoint()
        lines = Lines(recognised(table), options, as_range=as_range)
        checkpoint()
        periods = Periods(lines, options)
    checkpoint()
    history = _history(lines, periods)
    source = lines.source
    report = FileReport(
        columns=ColumnsUsed.model_validate(
            {
                **lines.columns,
                "series": lines.naming.parts,
                "member": lines.naming.members,
                "features": lines.features,
            }
        ),
        unused_columns=[name for name in source.meanings if name not in source.used],
        encoding=table.encoding,
        separator=table.separator,
        sheet=table.sheet,
        rows=periods.kind,
        period=periods.unit,
        first_date=periods.first_date,
        last_date=periods.last_date,
        ends_at=periods.ends_at,
        currency=lines.currency,
        rows_read=rows_read,
        rows_left_out=table.rows_left_out + history.rows_left_out,
        warnings=table.warnings + history.warnings,
    )
    return SalesFile(history, report, periods.end - periods.origin, lines.tags, table.date_order)


def _history(lines: Lines, periods: Periods) -> History:
    rows = periods.rows
    kept = np.flatnonzero(np.bincount(rows.series))  # A series may have lost all its rows.
    try:
        history = History(
            t=np.subtract(rows.t, periods.origin, dtype=float),
            price=rows.price,
            sold=rows.sold,
            series=Labels([lines.series_names[i] for i in kept.tolist()], group(rows.series)),
            stock=rows.stock,
            features=dict(zip(lines.features, rows.features.T, strict=True)),
            time_unit=periods.unit,
            member=Labels(periods.member_names, rows.member) if lines.naming.members else None,
            category=lines.category and Labels(lines.category, rows.series),
            list_price=lines.list_price[rows.series],
            cost=None if lines.cost is None else lines.cost[rows.series],
        )
    except InputError as error:  # Its path counts summed rows, which are not the file's.
        field = str(error.path[-1])
        raise InputError(
            error.detail, {"t": "date", "history": "series"}.get(field, field)
        ) from None
    if not len(history):
        reasons = " ".join(notice.detail for notice in history.warnings)
        raise InputError(f"no row can be used. {reasons}")
    return history
