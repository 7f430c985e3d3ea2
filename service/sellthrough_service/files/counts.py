"""From a file of one product's stock counts to its observations."""

import datetime
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from sellthrough import InputError, Notice, Observation
from sellthrough.errors import ManyFaultsError
from sellthrough.fields import Array
from sellthrough.state.record import MAX_OBSERVATIONS
from sellthrough_service.files.limits import SERVED, Limits
from sellthrough_service.files.opening import read_table
from sellthrough_service.files.options import CountOptions
from sellthrough_service.files.sales.doubles import leave_out_unplaced
from sellthrough_service.files.sales.roles import may_count
from sellthrough_service.files.sales.stock import is_opening
from sellthrough_service.files.sorting.filters import ask_which, check_measures, keep_wanted
from sellthrough_service.files.source import Source
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.times.dates import DAY, HOUR
from sellthrough_service.files.times.timeline import choose_dates, read_timeline, zone_named
from sellthrough_service.files.words import headings as words
from sellthrough_service.files.words.headings import Meaning, Role
from sellthrough_service.files.words.spelling import fold

_SECONDS = {"hour": HOUR, "day": DAY, "week": 7 * DAY}
_OWN: dict[str, Role] = {"s": "stock", "t": "clock"}


class CountsFile(NamedTuple):
    counts: list[dict[str, float | bool]]
    """The fields of each `Observation`."""
    rows: list[int]
    """Each one's number in the file."""
    columns: dict[str, str]
    unused_columns: list[str]
    warnings: list[Notice]


def read_counts(
    content: bytes, options: CountOptions, horizon: float, *, limits: Limits = SERVED
) -> CountsFile:
    table = read_table(content, options, Observation.model_fields, limits=limits)
    source = Source(table)
    source.meanings |= {
        name: Meaning(_OWN[fold(name)], True) for name in table.header if fold(name) in _OWN
    }
    with table.asking_once():
        settled = keep_wanted(source, options.where)
        columns = _columns(source, options)
        leave_out_unplaced(source, columns["t"], [columns["s"]])
        table.carried["t"], day = _times(source, columns, options)
        for field in columns.keys() - {"t"}:
            table.carried[field] = source.numbers(columns[field], flags=field == "promotion")
        _require_one_product(source, options, settled)
        _close_periods(table, columns, day)
        if options.starts_at:
            outside = (table.carried["t"] < 0) | (table.carried["t"] > horizon)
            table.leave_out("outside_season", "before the start or after the horizon", outside)
        table.leave_out("negative_stock", "with negative stock", table.carried["s"] < 0)
        _carry_prices(table)
        if len(table) > MAX_OBSERVATIONS:
            raise InputError(f"may have {MAX_OBSERVATIONS:,} counts at most")
    rows = zip(*(table.carried[field].tolist() for field in columns), strict=True)
    counts = [
        {
            field: bool(cell) if field == "promotion" else cell
            for field, cell in zip(columns, row, strict=True)
            if not np.isnan(cell)
        }
        for row in rows
    ]
    unused = [name for name in table.header if name not in source.used]
    return CountsFile(counts, table.row_numbers.tolist(), columns, unused, table.warnings)


def _columns(source: Source, options: CountOptions) -> dict[str, str]:
    named = {
        role: source.named(getattr(options, role), role)
        for role in ("date", "stock", "price", "sold")
    }
    found = {
        "t": named["date"] or source.named(source.table.find("t"), "date") or choose_dates(source),
        "s": named["stock"] or source.one_of(source.numeric("stock"), "stock"),
        "price": named["price"] or source.one_of(source.numeric("price"), "price"),
        "sold": None
        if source.is_waived(options.sold)
        else named["sold"]
        or source.one_of(source.numeric("sold") or _whole(source, source.numeric("sales")), "sold"),
        "received": source.one_of(source.numeric("received"), "received"),
        **{
            field: source.named(source.table.find(field), field)
            for field in ("sensitivity", "promotion")
        },
    }
    wanted = {"t": ("dates, or of t", "date"), "s": ("the stock", "stock")}
    if faults := [source.missing(*what) for field, what in wanted.items() if not found[field]]:
        raise ManyFaultsError(faults)
    return {field: name for field, name in found.items() if name}


def _whole(source: Source, names: list[str]) -> list[str]:
    """Of columns such as Sales, those that are units and not money."""
    return [name for name in names if may_count(source, name)]


def _times(
    source: Source, columns: Mapping[str, str], options: CountOptions
) -> tuple[Array, float | None]:
    """And the length of a day, if they are dates with no time."""
    table, heading = source.table, columns["t"]
    is_dates = options.starts_at or (
        fold(heading) != "t" and (table.rough_numbers(heading) > 20_000).any()
    )
    if source.column(heading).is_numeric and not is_dates:
        return source.numbers(heading), None
    timeline = read_timeline(source, heading, options, None)
    moments = timeline.moments
    if not timeline.dated:
        raise InputError("is for counts with dates, and these have numbered times", "starts_at")
    if not options.time_unit:
        table.ask("the counts have dates: give the set's time unit, hour, day or week", "time_unit")
    if not options.starts_at:
        first = timeline.label(moments.min())
        table.ask(f"the counts have dates: say when t is 0, such as {first}", "starts_at")
    try:
        start = datetime.datetime.fromisoformat(options.starts_at or "1970-01-01")
    except ValueError:
        detail = "write a date or time, such as 2024-01-31 or 2024-01-31T09:00"
        raise InputError(detail, "starts_at") from None
    if start.tzinfo and options.timezone:
        start = start.astimezone(zone_named(options.timezone))
    since = moments - np.datetime64(start.replace(tzinfo=None), "s").astype(np.int64)
    unit = _SECONDS[options.time_unit or "day"]
    return since / unit, None if (moments % DAY).any() else DAY / unit


def _require_one_product(source: Source, options: CountOptions, settled: Collection[str]) -> None:
    table = source.table
    order = table.carried["t"].argsort(kind="stable")
    t, stock = table.carried["t"][order], table.carried["s"][order]
    names = source.having("code", "style", "size", "colour", "store", "place", "brand", "category")
    names += [] if source.having("code") else source.having("name")
    if (np.diff(stock) > 0).any() or (np.diff(t) == 0).any():  # Or any remark would be suspect.
        names += source.textual(None)
    if options.series:
        names = [
            table.heading(one, "series") for one in options.series if not source.is_waived(one)
        ]
    for name in names:
        column = source.column(name)
        is_a_row_number = column.size == len(table) > 2
        if sum(map(bool, column.values())) > 1 and not is_a_row_number and name not in settled:
            ask_which(source, name, "seems to tell products apart, and the counts must be of one")
    check_measures(source, np.zeros(len(table), np.int64), settled)
    for name in [] if options.price else source.numeric("discount"):
        if np.nan_to_num(table.rough_numbers(name)).any():
            detail = f"column {name!r} has discounts: name the column of the prices really paid"
            table.ask(detail, "price")


def _close_periods(table: Table, columns: Mapping[str, str], day: float | None) -> None:
    """A row with a period's sales gets the time and the stock of that period's end."""
    if "sold" not in columns or len(table) < 2:
        return
    order = table.carried["t"].argsort(kind="stable")
    t, stock, sold = (table.carried[name][order] for name in ("t", "s", "sold"))
    if is_opening(columns["s"], stock, sold, np.zeros(len(t), np.int64)):
        table.carried["s"] = (table.carried["s"] - np.nan_to_num(table.carried["sold"])).clip(0)
        table.carried["t"] = table.carried["t"] + np.median(np.diff(t))
        table.warn(
            "opening_stock", f"Column {columns['s']!r} is the stock before each row's sales."
        )
    elif day and (sold[0] > 0 or (sold[0] == 0 and np.median(np.diff(t)) < 2 * day)):
        is_weekly = np.isclose(np.median(np.diff(t)), 7 * day) and not words.ENDING.within(
            columns["t"]
        )
        table.carried["t"] = table.carried["t"] + (7 * day if is_weekly else day)
        period = "week" if is_weekly else "day"
        table.warn("closing_stock", f"Each row's stock was taken as that at its {period}'s end.")


def _carry_prices(table: Table) -> None:
    """Systems write a price of 0 where they have none."""
    if "price" not in table.carried:
        return
    price, order = table.carried["price"], table.carried["t"].argsort(kind="stable")
    is_placeholder = (price == 0) & ~(table.carried.get("promotion", price) > 0)
    if not is_placeholder.any():
        return
    latest = np.maximum.accumulate(np.where(price[order] > 0, np.arange(len(price)), -1))
    before = np.empty(len(price))
    before[order] = np.where(latest >= 0, price[order][latest], np.nan)
    price[is_placeholder] = before[is_placeholder]
    row = table.row_numbers[is_placeholder.argmax()]
    table.warn(
        "no_price",
        f"A price of 0, as in row {row}, was taken as unknown, and the one before it to have held.",
    )
    # With none before it, only the last such count can open the record.
    unpriced = is_placeholder & np.isnan(price)
    table.leave_out(
        "no_price",
        "from before any price",
        table.carried["t"] < table.carried["t"][unpriced].max(initial=-np.inf),
    )
