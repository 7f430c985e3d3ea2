"""Whether a file has totals for periods, or till lines. A gap means another thing in each."""

import numpy as np

from sellthrough.fields import Array, Indices, Mask
from sellthrough.history.groups import ends, firsts, group, repeats
from sellthrough.history.totals import Rows
from sellthrough_service.files.options import RowKind
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.times.dates import DAY, HOUR

_FEWEST_DAYS = 7


def has_clock(moments: Indices) -> bool:
    """Whether the times fall all over the day."""
    clock = moments % DAY
    return bool(np.ptp(clock) > HOUR and np.ptp(clock % HOUR) > 0)


def copies(table: Table, slots: Indices) -> Mask:
    """The rows that an earlier row equals in every cell."""
    found = np.zeros(len(table), bool)
    if slots.max() + 1 < len(slots):
        shared = np.bincount(slots)[slots] > 1
        found[shared] = repeats(group(*(column.codes[shared] for column in table.columns)))
    return found


def infer_kind(table: Table, slots: Indices, sold: Array) -> RowKind:
    """For rows with no time of day. Those with one number in `slots` share a shelf and a date."""
    if not (again := repeats(slots)).any():
        return "periods"
    differing = again & ~copies(table, slots)
    rare = again.mean() < 0.1 or again.sum() == 1
    if not differing.any() and rare:
        return "periods"
    # A till prints no line for nothing sold.
    if differing.any() and not rare and (sold == 0).mean() < 0.02:
        return "lines"
    if (sold < 0)[differing].all() and differing.any():
        return "periods"  # A period's returns have a row of their own.
    row = (differing if differing.any() else again).argmax()
    first, second = table.row_numbers[[(slots == slots[row]).argmax(), row]]
    table.ask(
        f"rows {first} and {second} are for the same series and date. Name the series column "
        "that tells them apart, or say what the rows are: lines from a till, or totals for periods",
        "rows",
    )
    return "periods"


def omits_zeros(rows: Rows, shelves: Indices) -> bool:
    """Whether totals are small and have gaps, yet none is 0. The rows are in order."""
    if len(rows.t) < 10 or (rows.sold == 0).any():
        return False
    gaps = (np.diff(rows.t) - 1)[shelves[1:] == shelves[:-1]]
    return bool((rows.sold <= 2).mean() >= 0.15 and gaps.sum() >= max(3, 0.03 * len(rows.t)))


def in_cut_days(moments: Indices) -> Mask:
    """The lines of a last day that ends, or a first that begins, as no other day does."""
    times, which = np.unique(moments, return_inverse=True)  # One sale's lines count once.
    day, clock = group(times // DAY), times % DAY
    days, cut = int(day.max()) + 1, np.zeros(len(day), bool)
    # A false last day does most harm, so a first day needs more missing sales to be left out.
    edges = (days - 1, clock, 5), (0, -clock, 8)
    for edge, outward, fewest in edges if days > _FEWEST_DAYS else ():
        latest = np.full(days, -DAY)
        np.maximum.at(latest, day, outward)
        missing = (outward > latest[edge]).sum() / (days - 1)
        is_alone = (latest <= latest[edge]).sum() <= 1 + days // 30
        if is_alone and missing >= max(fewest, 0.25 * len(day) / days):
            cut |= day == edge
    return cut[which]


def in_part_periods(rows: Rows, moments: Indices, *, months: bool) -> Mask:
    """The rows of a period that lacks some of the days or hours that its series mostly has."""
    period = group(rows.series, rows.t)
    counts = np.bincount(period[firsts(group(period, moments))])
    owner = group(rows.series[firsts(period)])
    order = np.lexsort((counts, owner))
    sizes = np.bincount(owner)
    usual = counts[order][np.minimum(sizes.cumsum() - sizes + sizes // 2, len(counts) - 1)]
    return np.asarray(counts < usual[owner] * (0.88 if months else 1))[period]


def lacking_members(rows: Rows, shelves: Indices) -> Mask:
    """The rows of a period in which a third of a series' members have none, in a full grid."""
    follows = shelves[1:] == shelves[:-1]
    skips = np.append(follows & (np.diff(rows.t) > 1), False)
    stops = ends(shelves) & (rows.t == rows.t.max() - 1) & (rows.stock != 0)
    absent = np.flatnonzero(skips | stops)
    if not 0 < len(absent) <= 0.1 * len(rows.t):
        return np.zeros(len(rows.t), bool)
    period = group(
        np.append(rows.series, rows.series[absent]), np.append(rows.t, rows.t[absent] + 1)
    )
    present, missing = period[: len(rows.t)], period[len(rows.t) :]
    # A size that hardly sells may have no row because it sold nothing.
    lost = np.bincount(missing, np.nan_to_num(rows.sold[absent]), period.max() + 1)
    found = np.bincount(present, np.nan_to_num(rows.sold), period.max() + 1)
    return np.asarray((lost > np.maximum(found / 2, 10))[present])
