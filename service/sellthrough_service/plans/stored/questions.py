"""What makes an upload look wrong. It is then stored only once it is confirmed."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from sellthrough.fields import Mask
from sellthrough.history.groups import Labels
from sellthrough_service.files import FileReport
from sellthrough_service.files.source import listed
from sellthrough_service.plans.season import SeasonRows
from sellthrough_service.plans.stored.merging import Merged

# Periods are compared in blocks of a week, or a day for hours.
_BLOCK = {"hour": 24, "day": 7}
# A shop may shut for this many periods.
_CLOSED = {"hour": 72, "day": 3}
_SALES_LEAP = 4
_LEAP = 3
_MANY_UNITS = 50
# Whatever sold this many would hardly sell none by chance.
_STEADY = 10
_MUCH_GONE = 0.25


def questions(old: SeasonRows | None, merged: Merged, report: FileReport | None) -> Iterator[str]:
    if not len(merged.touched):
        return
    if report and any(one.code == "period_incomplete" for one in report.warnings):
        yield f"it lacks some days of a {report.period}, and would stand for all of it"
    if merged.dropped:
        gone = listed(list(dict.fromkeys(" ".join(shelf[:2]) for shelf in merged.dropped)))
        yield f"it has the season under new names, and none of {gone}, whose rows would be dropped"
    season = merged.season
    unit, t = season.clock.unit or "week", season.rows.t
    if old and (lost := int(t.min() - old.rows.t.min())) > 0 and not merged.dropped:
        yield f"it would take the place of the season, and lacks its first {lost:,} {unit}s"
    yield from _gaps(old, season, unit)
    block = _BLOCK.get(unit, 1)
    end = int(merged.touched.max()) + 1
    now, before = ((t >= end - block * (n + 1)) & (t < end - block * n) for n in (0, 1))
    if t.min() <= end - 2 * block and before.any():
        yield from _leaps(season, now, before)
        yield from list(_new_names(season, now, before)) or _absences(season, now, before)
    if old and merged.restated:
        is_old = np.isin(t, np.intersect1d(merged.touched, old.rows.t))
        was = np.nansum(old.rows.sold[np.isin(old.rows.t, merged.touched)])
        if _is_far(sold := np.nansum(season.rows.sold[is_old]), was, _SALES_LEAP):
            yield f"it restates sales of {was:,.0f} units as {sold:,.0f}"
        else:
            yield from _erasures(old, season)


def _erasures(old: SeasonRows, season: SeasonRows) -> Iterator[str]:
    """As by one late order line, in a file that otherwise starts after its day."""
    start = season.rows.t.min()
    was, now = (
        np.bincount(
            (rows.t - start).astype(int).clip(0),
            np.nan_to_num(rows.sold),
            int(season.clock.end - start),
        )
        for rows in (old.rows, season.rows)
    )
    is_halved = 2 * now < was
    if (was - now)[is_halved].sum() >= _STEADY:
        sales = f"{was[is_halved].sum():,.0f} units as {now[is_halved].sum():,.0f}"
        yield f"it restates sales of {sales}: it must have all the rows of each date that it has"


def _new_names(season: SeasonRows, now: Mask, before: Mask) -> Iterator[str]:
    """A store that is renamed would have its stock counted twice."""
    names, codes = Labels.of([shelf.store for shelf in season.shelves])
    stores = codes[season.rows.member]
    is_there, was_there, is_known = (
        np.bincount(stores[part], None, len(names)) > 0 for part in (now, before, ~now)
    )
    gone, new = (list(compress(names, one)) for one in (was_there & ~is_there, ~is_known))
    if gone and new:
        advice = "if that is a new name, upload the whole season under it"
        yield f"it has {listed(new)} in place of {listed(gone)}: {advice}"


def _gaps(old: SeasonRows | None, season: SeasonRows, unit: str) -> Iterator[str]:
    def missing(rows: SeasonRows) -> int:
        gaps = np.diff(np.unique(rows.rows.t)) - 1
        return int(gaps[gaps > _CLOSED.get(unit, 0)].sum())

    if (count := missing(season) - (missing(old) if old else 0)) > 0:
        yield f"{count:,} {unit}{'s' * (count > 1)} would be missing from the season: upload all"


def _leaps(season: SeasonRows, now: Mask, before: Mask) -> Iterator[str]:
    rows = season.rows
    sold, earlier = (np.nansum(rows.sold[part]) for part in (now, before))
    if _is_far(sold, earlier, _SALES_LEAP):
        yield f"its latest sales are {sold:,.0f} units, after {earlier:,.0f}"
    for name, column in {"prices are": rows.price, "stock is": rows.stock}.items():
        values = np.full((2, len(season.shelves)), np.nan)
        for each, part in zip(values, (now, before), strict=True):
            each[rows.member[part]] = column[part]
        both = values[:, (values > 0).all(axis=0)]
        # The median, so that one delivery or one deep cut is not held against the file.
        ratio = float(np.median(both[0] / both[1])) if both.shape[1] >= 5 else 1
        if ratio > _LEAP or ratio < 1 / (2 * _LEAP):
            yield f"its {name} mostly {ratio:.2g} times what the rows before have"


def _absences(season: SeasonRows, now: Mask, before: Mask) -> Iterator[str]:
    rows = season.rows
    had_more = before & ~(rows.stock <= 0)
    for field in ("store", "member", "series"):
        names, codes = Labels.of([getattr(shelf, field) for shelf in season.shelves])
        sold = np.bincount(
            codes[rows.member[had_more]], np.nan_to_num(rows.sold[had_more]), len(names)
        )
        is_shown = now & ((rows.sold != 0) | ~np.isnan(rows.price) | ~np.isnan(rows.stock))
        is_gone = (np.bincount(codes[rows.member[is_shown]], None, len(names)) == 0) & (
            sold >= _STEADY
        )
        if sold[is_gone].sum() > _MUCH_GONE * max(sold.sum(), _MANY_UNITS):
            gone = listed([names[i] for i in np.flatnonzero(is_gone).tolist()])
            share = sold[is_gone].sum() / sold.sum()
            yield f"it has no rows for {gone}, which had {share:.0%} of the sales"
            return


def _is_far(units: float, other: float, factor: float) -> bool:
    return bool(max(units, other) >= max(_MANY_UNITS, factor * min(units, other)))
