"""Adding an upload's rows to a season's. A row for the same shelf and period replaces the old."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices, Mask
from sellthrough.history.facts import highest
from sellthrough.history.groups import ends, firsts, group
from sellthrough.history.totals import Rows
from sellthrough_service.errors import ConflictError
from sellthrough_service.plans.season import SeasonRows, Shelf

# A week may be dated this share of itself early or late, as by a holiday.
_LEEWAY = 0.3


class Merged(NamedTuple):
    season: SeasonRows
    added: int
    restated: int
    touched: Indices
    """The periods in which anything is new."""
    has_news: bool
    dropped: Sequence[Shelf] = ()
    """Those that the upload has under other names."""
    lacked: Sequence[Shelf] = ()
    """Those whose rows stay, though the upload begins with the season and lacks them."""


def merge(old: SeasonRows | None, new: SeasonRows, *, omits_zeros: bool) -> Merged:
    if old is None:
        return Merged(new, len(new.rows.t), 0, np.unique(new.rows.t), has_news=True)
    _require_one_calendar(old, new)
    if new.features != old.features:
        raise ConflictError(f"must be those of the rows stored: {old.features}", "features")
    new = new.on_clock(old.clock)
    start, is_renamed = old.rows.t.min(), _is_renamed(old, new)
    dropped = list(compress(old.shelves, is_renamed.tolist()))
    old = old.without(is_renamed)
    shelves, places = _united(old.shelves, new.shelves)
    rows = Rows._make(
        map(
            np.concatenate,
            zip(new.rows._replace(member=places[new.rows.member]), old.rows, strict=True),
        )
    )
    facts, size = np.concatenate((new.facts, old.facts)), len(new.rows.t)
    cell = group(rows.member, rows.t)
    kept = firsts(cell)
    # For each old row, the row that now stands in its place: perhaps itself.
    instead = kept[cell[size:]]
    is_restated = np.zeros(len(instead), bool)
    for column in (rows.price, rows.sold, rows.stock, *rows.features.T):
        is_restated |= ~np.isclose(column[instead], column[size:], 1e-9, 0, equal_nan=True)
    is_added = np.ones(size, bool)
    is_added[instead[instead < size]] = False
    if omits_zeros:
        is_gone = (instead >= size) & _is_covered(old, new) & (old.rows.sold != 0)
        rows.sold[size:][is_gone] = 0
        rows.stock[size:][is_gone] = np.nan
        is_restated |= is_gone
    is_whole = new.rows.t.min() <= start < new.rows.t.max()
    is_lacked = (instead >= size) & ((rows.sold[size:] > 0) | (rows.stock[size:] > 0)) & is_whole
    lacked = [old.shelves[place] for place in np.unique(old.rows.member[is_lacked]).tolist()]
    clock = max(old.clock, new.clock, key=lambda one: one.end)
    season = SeasonRows(shelves, rows.take(kept), facts[kept], old.features, clock)
    touched = np.unique(np.concatenate((new.rows.t[is_added], old.rows.t[is_restated])))
    # A week's own file shows a lower list price than the season's, and that is no news.
    is_told_more = shelves != old.shelves or not np.array_equal(_facts(season), _facts(old), True)
    if omits_zeros:
        season = _with_silences(season, old.clock.end, int(new.rows.t.min()))
    counts = int(is_added.sum()), int(is_restated.sum())
    has_news = bool(len(touched) or is_told_more)
    return Merged(season, *counts, touched, has_news, dropped, lacked)


def in_place_of(old: SeasonRows, new: SeasonRows) -> Merged:
    """The calendar stays, since the runs are on it."""
    _require_one_calendar(old, new)
    return merge(None, new.on_clock(old.clock), omits_zeros=False)


def _require_one_calendar(old: SeasonRows, new: SeasonRows) -> None:
    if new.clock.unit != old.clock.unit:
        raise ConflictError(f"must be {old.clock.unit}, as that of the rows stored", "period")
    if new.clock.ends_at and old.clock.ends_at:
        periods = old.clock.periods_to(new.clock.ends_at, "date")
        if abs(periods - round(periods)) > _LEEWAY:
            raise ConflictError("its weeks begin on another day than those stored", "date")


def _is_renamed(old: SeasonRows, new: SeasonRows) -> Mask:
    """The old shelves that the whole season, sent again, has others in place of."""
    before, now = ({shelf[:2] for shelf in one.shelves} for one in (old, new))
    is_absent = np.array([shelf[:2] not in now for shelf in old.shelves])
    is_novel = np.array([shelf[:2] not in before for shelf in new.shelves])
    arrived = np.nansum(new.rows.sold[is_novel[new.rows.member] & (new.rows.t < old.clock.end)])
    left = np.nansum(old.rows.sold[is_absent[old.rows.member]])
    is_whole = new.rows.t.min() <= old.rows.t.min() and new.clock.end >= old.clock.end
    # Otherwise it is another store's file.
    is_the_same_range = is_absent.mean() <= 0.5 or arrived == left
    return np.asarray(is_absent & bool(is_whole and arrived and is_the_same_range))


def _united(old: list[Shelf], new: list[Shelf]) -> tuple[list[Shelf], Indices]:
    """All of them, and where each of the new is."""
    shelves = list(old)
    known = {shelf[:2]: place for place, shelf in enumerate(old)}
    places = []
    for shelf in new:
        places.append(place := known.setdefault(shelf[:2], len(shelves)))
        if place == len(shelves):
            shelves.append(shelf)
        elif shelf != (before := shelves[place]):
            skus = tuple(dict.fromkeys(before.skus + shelf.skus))
            category = shelf.category or before.category
            shelves[place] = before._replace(skus=skus, category=category)
    return shelves, np.array(places)


def _facts(season: SeasonRows) -> Array:
    series = season.series()
    return np.array([highest(column, series) for column in season.facts.T])


def _is_covered(old: SeasonRows, new: SeasonRows) -> Mask:
    """The old rows that the new would have too, if they had sold anything."""
    series = {shelf.series for shelf in new.shelves}
    members = {shelf.store or shelf.member for shelf in new.shelves}
    is_among = np.array(
        [one.series in series and (one.store or one.member) in members for one in old.shelves], bool
    )
    t = old.rows.t
    return np.asarray(is_among[old.rows.member] & (t >= new.rows.t.min()) & (t < new.clock.end))


def _with_silences(season: SeasonRows, stored_end: int, start: int) -> SeasonRows:
    """A series that the new periods do not mention sold nothing in them."""
    rows = season.rows
    series = season.series().codes
    order = np.lexsort((rows.t, series))
    latest = order[ends(series[order])]
    latest = latest[rows.t[latest] >= stored_end - 1]
    periods = np.arange(max(start, stored_end), season.clock.end)
    template, t = latest.repeat(len(periods)), np.tile(periods, len(latest))
    cell = group(np.append(series, series[template]), np.append(rows.t, t))
    is_silent = ~np.isin(cell[len(series) :], cell[: len(series)])
    template, t = template[is_silent], t[is_silent]
    unknown = np.full(len(t), np.nan)
    zeros = rows.take(template)._replace(t=t, price=unknown, sold=np.zeros(len(t)), stock=unknown)
    both = Rows._make(map(np.concatenate, zip(rows, zeros, strict=True)))
    return replace(season, rows=both, facts=np.concatenate((season.facts, season.facts[template])))
