"""What a season has earned since its first run, against the forecast and against the holdout."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

import numpy as np
from sqlalchemy import Connection, select

from sellthrough import History, Notice
from sellthrough.fields import Array, Result
from sellthrough.planning.holdout import FEWEST, effect
from sellthrough_service.db.schema import plan_items
from sellthrough_service.errors import ConflictError
from sellthrough_service.plans.runs import items
from sellthrough_service.plans.runs.items import IS_CHANGE, Logged
from sellthrough_service.plans.runs.models import Tally, Trial
from sellthrough_service.plans.runs.queries import Done, reviews, tally
from sellthrough_service.plans.stored.arrivals import lacks
from sellthrough_service.plans.stored.state import Stored, read_stored

_DOUBTS = {
    "season_not_over": "The season is not over. A markdown brings sales forward, so the gain over "
    "the holdout flatters whichever side has cut more until it is.",
    "holdout_too_small": f"It takes {FEWEST} styles on each side to measure a gain at all.",
    "gain_not_shown": "The interval includes 0, so this range has not shown a gain or a loss. With "
    "few styles that is usual in one season.",
}


class Earned(Result):
    """From the first run on, by the styles that it advised."""

    revenue: float
    margin: float | None
    """Revenue less what the units sold cost to buy. Null unless every style has a cost."""
    sell_through: float
    """The share of the stock at the first run."""
    markdown_spend: float


class Followed(Tally):
    """What became of the changes that were advised, over all reviews."""

    advised: int
    on_shelf: int
    """Those that the next rows showed."""
    share: float | None
    """`on_shelf`, as a share of the changes that rows have come in for."""


class HoldoutResult(Trial):
    """Takings since the first run, with salvage once the season is over."""

    gain: float | None
    """What the advised styles took more, as a share of their stock at list price."""
    interval: tuple[float, float] | None
    """The true gain lies between these with a probability of 90%."""
    stock_value: float
    """The advised styles' stock at list price. Times `gain`, it is the gain in money."""


class SeasonResults(Result):
    """What a plan has earned."""

    since: datetime | None
    """The first run's review."""
    until: datetime | None
    currency: str | None
    is_over: bool
    so_far: Earned
    first_forecast: Earned
    """To the end of the season."""
    latest_forecast: Earned
    """The same, with the sales up to the latest run in it."""
    advice: Followed
    holdout: HoldoutResult | None
    warnings: list[Notice]


class Books(NamedTuple):
    stored: Stored
    reviews: list[Done]
    first: dict[str, Logged]
    latest: dict[str, Logged]
    tally: Tally
    changes: list[tuple[str, str, float, float]]
    """Each with its run, its series, the price before and the one advised."""


def read_books(connection: Connection, name: str) -> Books:
    stored = read_stored(connection, name)
    if not (runs := reviews(connection, stored.kept)):
        raise ConflictError("the plan has no run yet, so nothing to measure against", "name")
    ids, c = [run.id for run in runs], plan_items.c
    changes = select(c.run, c.series, c.current_price, c.price).where(c.run.in_(ids), IS_CHANGE)
    first, latest = (items.read_items(connection, id) for id in (ids[0], ids[-1]))
    return Books(
        stored,
        runs,
        first,
        latest,
        tally(connection, ids),
        list(connection.execute(changes).tuples()),
    )


def results_of(books: Books) -> SeasonResults:
    kept, first = books.stored.kept, books.reviews[0]
    sources = books.stored.sources()
    clock, (_, history) = sources.clock, sources.as_charged(kept.terms.rules)
    assert clock.ends_at
    is_over = clock.periods_to(kept.terms.end, "ends_at") < 0.5
    advised = [one for one in books.first.values() if not one.item.held_out]
    so_far = _sales(history, advised, first.t, clock.end)
    remaining = _expected(books.latest.get(one.item.series) for one in advised)
    latest = (
        so_far if is_over else _sales(history, advised, first.t, books.reviews[-1].t) + remaining
    )
    trial = first.record.outcome.holdout
    holdout = _holdout(books, trial, history, kept.terms.salvage_share * is_over) if trial else None
    found = {
        "season_not_over": holdout and not is_over,
        "holdout_too_small": trial and min(trial.held_out, trial.advised) < FEWEST,
        "gain_not_shown": holdout
        and holdout.interval
        and holdout.interval[0] < 0 < holdout.interval[1],
    }
    return SeasonResults(
        since=first.record.outcome.prices_from,
        until=kept.moment(clock.ends_at),
        currency=first.record.outcome.currency,
        is_over=is_over,
        so_far=_earned(advised, so_far),
        first_forecast=_earned(advised, _expected(advised)),
        latest_forecast=_earned(advised, latest),
        advice=_followed(books, history),
        holdout=holdout,
        warnings=[
            Notice(code=code, detail=_DOUBTS[code]) for code, holds in found.items() if holds
        ],
    )


def _sales(history: History, styles: list[Logged], start: float, end: float) -> Array:
    """A row for each style: its units and its revenue."""
    rows = history.where((history.t >= start) & (history.t < end))
    totals = (
        np.bincount(rows.series, each, len(rows.ids))
        for each in (rows.sold, rows.sold * rows.price)
    )
    by_name = dict(zip(history.ids, zip(*totals, strict=True), strict=True))
    return np.array([by_name.get(one.item.series, (0, 0)) for one in styles], float).reshape(-1, 2)


def _expected(styles: Iterable[Logged | None]) -> Array:
    """As `_sales`. None stands for a style that has nothing left to sell."""
    rows = []
    for one in styles:
        units = one.item.stock - one.item.expected_leftover if one else 0
        rows.append((units, units * one.item.list_price - one.item.markdown_spend if one else 0))
    return np.array(rows, float).reshape(-1, 2)


def _earned(styles: list[Logged], sales: Array) -> Earned:
    units, revenue = sales[:, 0], float(sales[:, 1].sum())
    bought = float(units @ np.array([one.inputs.cost for one in styles], float))
    return Earned(
        revenue=revenue,
        margin=None if np.isnan(bought) else revenue - bought,
        sell_through=units.sum() / (sum(one.item.stock for one in styles) or 1),
        markdown_spend=float(units @ [one.item.list_price for one in styles]) - revenue,
    )


def _followed(books: Books, history: History) -> Followed:
    runs, rows = {run.id: run for run in books.reviews}, dict(history.each_series())
    seen = shown = 0
    for run, series, was, price in books.changes:
        own, start = rows.get(series, slice(0)), runs[run].t
        t = history.t[own]
        prices = history.price[own][
            (t >= start) & (t < start + runs[run].record.words.review_every)
        ]
        if len(prices):
            seen += 1
            shown += not lacks(prices[-1], was, price)
    return Followed(
        **dict(books.tally),
        advised=len(books.changes),
        on_shelf=shown,
        share=shown / seen if seen else None,
    )


def _holdout(books: Books, trial: Trial, history: History, salvage_share: float) -> HoldoutResult:
    styles, start = list(books.first.values()), books.reviews[0].t
    units, revenue = _sales(history, styles, start, np.inf).T
    stock, list_price = (
        np.array([(one.item.stock, one.item.list_price) for one in styles]).reshape(-1, 2).T
    )
    outcomes = revenue / (stock * list_price) + salvage_share * (1 - units / stock).clip(0)
    is_held = np.array([one.item.held_out for one in styles], bool)
    baselines = np.array([one.inputs.baseline for one in styles])
    found = effect(outcomes, baselines, is_held) if units.any() else None
    return HoldoutResult(
        **dict(trial),
        gain=found.gain if found else None,
        interval=(found.low, found.high) if found else None,
        stock_value=(stock * list_price)[~is_held].sum(),
    )
