"""Whether the prices that were approved have reached the shelves."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from sqlalchemy import Connection, func, select

from sellthrough.fields import Mask, Numbers, Result
from sellthrough_service.db.schema import plan_approvals, plan_items, plan_runs
from sellthrough_service.plans.season import SeasonRows

_MOST_NAMED = 20
# Below this share of the price approved, the shop has made a deeper cut of its own.
_FAR_UNDER = 0.9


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


class Expected(NamedTuple):
    approved: dict[str, Approved]
    """Each series' latest."""
    reviewed: int
    """The `t` of the last review that had a run."""

    def awaited(self, season: SeasonRows) -> dict[str, Approved]:
        """Those that no priced row had followed by the last review, as when nothing sold."""
        if not self.approved:
            return {}
        names, codes = season.series()
        rows = season.rows
        is_priced = (rows.price > 0) & (rows.t < self.reviewed)
        latest = np.full(len(names), -np.inf)
        np.maximum.at(latest, codes[is_priced], rows.t[is_priced])
        answered = dict(zip(names, latest.tolist(), strict=True))
        return {
            name: one for name, one in self.approved.items() if answered.get(name, np.inf) < one.t
        }


def read_expected(connection: Connection, plan: str, now: int) -> Expected:
    """What stood approved when an earlier review closed, and whatever has been exported."""
    runs, items, approvals = plan_runs.c, plan_items.c, plan_approvals.c
    earlier = (runs.plan == plan) & (runs.status == "done") & (runs.t < now)
    closing = select(func.max(runs.id)).where(earlier).group_by(runs.t)
    standing = select(items.approval).where(items.run.in_(closing), items.approval.is_not(None))
    is_its_item = (items.run == approvals.run) & (items.series == approvals.series)
    is_change = approvals.price != items.current_price
    query = (
        select(approvals.series, runs.t, items.current_price, approvals.price)
        .select_from(plan_approvals.join(plan_runs).join(plan_items, is_its_item))
        .where(runs.plan == plan, approvals.exported | (approvals.id.in_(standing) & is_change))
        .order_by(runs.id, approvals.id)
    )
    approved: dict[str, Approved] = {}
    for series, t, was, price in connection.execute(query):
        # A hold that was exported repeats the price before it, or takes that back.
        if was == price and (before := approved.get(series)):
            approved[series] = Approved(
                t, before.was if before.price == price else before.price, price
            )
        else:
            approved[series] = Approved(t, was, price)
    reviewed = connection.scalar(select(func.max(runs.t)).where(earlier))
    return Expected(approved, now if reviewed is None else reviewed)


def lacks(seen: Numbers, was: Numbers, price: Numbers) -> Mask:
    """A price counts as there if what was seen is nearer to it than to the one before."""
    is_far_under = seen < _FAR_UNDER * np.minimum(price, was)
    return np.asarray((np.abs(seen - price) > np.abs(seen - was)) | is_far_under)


def not_arrived(season: SeasonRows, approved: Mapping[str, Approved]) -> list[NotArrived]:
    if not approved:
        return []
    names, codes = season.series()
    since, was, price = np.array([approved.get(name, (np.inf, 0, 0)) for name in names]).T
    rows = season.rows
    is_priced = (rows.t >= since[codes]) & (rows.price > 0)
    latest = np.full(len(names), -np.inf)
    np.maximum.at(latest, codes[is_priced], rows.t[is_priced])
    is_latest = is_priced & (rows.t == latest[codes])
    rows, series = rows.take(is_latest), codes[is_latest]
    is_lacking = lacks(rows.price, was[series], price[series])
    found = []
    for one in np.unique(series[is_lacking]).tolist():
        own = series == one
        shelves = [season.shelves[i] for i in rows.member[own & is_lacking].tolist()]
        where = list(dict.fromkeys(shelf.store or shelf.member for shelf in shelves))
        missed = NotArrived(
            series=names[one],
            approved=price[one],
            seen=round(float(rows.price[own].mean()), 4),
            members=[] if is_lacking[own].all() else where[:_MOST_NAMED],
        )
        found.append(missed)
    return found
