"""This season's rows and the past's, as one history to fit."""

import numpy as np

from sellthrough.calibration.sample import Seasons
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array
from sellthrough.history import History
from sellthrough.history.groups import Labels
from sellthrough.history.shelves import Shelves

_WEEK = 7


def together(history: History, past: History | None) -> tuple[History, Seasons]:
    """This season's series come first. Stock that was not counted is worked out from the sales."""
    parts = [history, past] if past else [history]
    is_past = np.arange(sum(len(part.ids) for part in parts)) >= len(history.ids)
    if not (past or np.isnan(history.members.stock).any()):
        return history, Seasons(is_past, share_a_clock=True)
    units = {part.time_unit for part in parts} - {None}
    if len(units) > 1:
        detail = (
            f"has a row for each {parts[1].time_unit}, and this season for each {history.time_unit}"
        )
        raise InputError(f"{detail}: give both the same period", "past")
    shifts = [0.0, _shift(history, past)] if past else [0.0]
    firsts = [0, len(history.ids)]
    members = Labels.of([name for part in parts for name in part.member_names])
    renamed = np.split(members.codes, [len(history.member_names)])
    series = np.concatenate([p.members.series + i for p, i in zip(parts, firsts, strict=False)])
    names = [name for name in history.features if all(name in part.features for part in parts)]
    joined = History(
        t=np.concatenate(
            [p.members.t + p.origin + by for p, by in zip(parts, shifts, strict=True)]
        ),
        price=np.concatenate([part.members.price for part in parts]),
        sold=np.concatenate([part.members.sold for part in parts]),
        stock=np.concatenate([Shelves(part.members).stock for part in parts]),
        # No name of the past's can be taken for one of this season's.
        series=Labels(
            [*history.ids, *(f"\0{name}" for name in (past.ids if past else ()))], series
        ),
        member=Labels(
            members.names,
            np.concatenate([new[p.members.member] for p, new in zip(parts, renamed, strict=False)]),
        ),
        features={name: np.concatenate([_feature(part, name) for part in parts]) for name in names},
        time_unit=units.pop() if units else None,
    )
    joined.category = tuple(name for part in parts for name in part.category)
    joined.list_price = np.concatenate([part.list_price for part in parts])
    joined.cost = np.concatenate([part.cost for part in parts])
    joined.warnings = list(history.warnings)
    if lost := {name for part in parts for name in part.features} - set(names):
        detail = f"Only one of the seasons has {', '.join(sorted(lost))}, so it was left out."
        joined.warnings.append(Notice(code="feature_unused", detail=detail))
    return joined, Seasons(is_past, share_a_clock=not shifts[-1])


def _feature(history: History, name: str) -> Array:
    return history.members.features[:, list(history.features).index(name)]


def _shift(history: History, past: History) -> float:
    """What puts the past's rows before this season's, if they are not there already."""
    gap = history.origin - (past.origin + past.members.t.max())
    if gap >= 1 and gap % 1 == 0:
        return 0.0
    return float(gap - 1 - np.argmax([_likeness(history, past, gap - 1 - d) for d in range(_WEEK)]))


def _likeness(history: History, past: History, shift: float) -> float:
    """Of their weekdays' sales, if the past is moved so far."""
    days = (np.rint(t - history.origin).astype(int) % _WEEK for t in (history.t, past.t + shift))
    now, then = (
        np.bincount(day, part.sold, _WEEK) / np.bincount(day, None, _WEEK).clip(1)
        for day, part in zip(days, (history, past), strict=True)
    )
    return float(now @ then) if history.time_unit in (None, "day") else 0.0
