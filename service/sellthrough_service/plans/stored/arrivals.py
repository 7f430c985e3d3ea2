"""Whether the prices that were approved have reached the shelves."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from sqlalchemy import Connection, func, select

from sellthrough.fields import Result
from sellthrough.history.groups import Labels
from sellthrough_service.db.schema import plan_approvals, plan_items, plan_runs
from sellthrough_service.plans.season import SeasonRows

_MOST_NAMED = 20


class Approved(NamedTuple):
    t: int
    was: float
    price: float


class NotArrived(Result):
    """An approved price that the latest rows do not show."""

    series: str
    approved: float
    seen: float
    """The mean price in its latest rows."""
    members: list[str]
    """Up to 20 of the stores or sizes that lack it. Empty if all do."""

    @property
    def is_partial(self) -> bool:
        return bool(self.members)


def latest_approved(connection: Connection, plan: str, before: int) -> dict[str, Approved]:
    """The changes approved at the last review before this `t` that had a run."""
    runs, items, approvals = plan_runs.c, plan_items.c, plan_approvals.c
    done = (runs.plan == plan) & (runs.status == "done")
    t = connection.scalar(select(func.max(runs.t)).where(done, runs.t < before))
    query = (
        select(items.series, items.current_price, approvals.price)
        .select_from(
            plan_runs.join(plan_items).join(plan_approvals, approvals.id == items.approval)
        )
        .where(done, runs.t == t, approvals.price != items.current_price)
        .order_by(runs.id)
    )
    return {
        series: Approved(t or 0, was, price) for series, was, price in connection.execute(query)
    }


def not_arrived(season: SeasonRows, approved: Mapping[str, Approved]) -> list[NotArrived]:
    """A price counts as there if the rows are nearer to it than to the one before."""
    if not approved:
        return []
    names, codes = Labels.of([shelf.series for shelf in season.shelves])
    since, was, price = np.array([approved.get(name, (np.inf, 0, 0)) for name in names]).T
    rows = season.rows
    rows = rows.take((rows.t >= since[codes[rows.member]]) & (rows.price > 0))
    series = codes[rows.member]
    latest = np.full(len(names), -np.inf)
    np.maximum.at(latest, series, rows.t)
    rows = rows.take(rows.t == latest[series])
    series = codes[rows.member]
    lacks = np.abs(rows.price - price[series]) > np.abs(rows.price - was[series])
    found = []
    for one in np.unique(series[lacks]).tolist():
        own = series == one
        shelves = [season.shelves[i] for i in rows.member[own & lacks].tolist()]
        where = list(dict.fromkeys(shelf.store or shelf.member for shelf in shelves))
        missed = NotArrived(
            series=names[one],
            approved=price[one],
            seen=round(float(rows.price[own].mean()), 4),
            members=[] if lacks[own].all() else where[:_MOST_NAMED],
        )
        found.append(missed)
    return found
