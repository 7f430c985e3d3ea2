"""Making a run: the plan that `POST /plan` would give, with what a stored plan knows besides."""

from collections.abc import Collection
from hashlib import sha256
from typing import Any, NamedTuple

import numpy as np
from sqlalchemy import Connection

from sellthrough import History, Notice
from sellthrough.planning import Planned, holdout
from sellthrough.planning.brief import Planning
from sellthrough.planning.cases import FREE
from sellthrough.planning.listing import item_of
from sellthrough.planning.reasons import Words
from sellthrough.planning.results import PlanItem
from sellthrough.planning.styles import OwnRows
from sellthrough.planning.valuing import Valued, Valuer
from sellthrough.state import known
from sellthrough_service.decisions.deciding import VERSION
from sellthrough_service.files.source import listed
from sellthrough_service.plans.runs import items
from sellthrough_service.plans.runs.items import Decided, Logged
from sellthrough_service.plans.runs.models import (
    ItemInputs,
    ItemRecomputation,
    Outcome,
    RunItem,
    RunRecord,
    Trial,
)
from sellthrough_service.plans.runs.queries import Done, Made, reviews
from sellthrough_service.plans.stored.arrivals import NotArrived, not_arrived
from sellthrough_service.plans.stored.queries import is_under_way
from sellthrough_service.plans.stored.state import Stored, read_stored
from sellthrough_service.products.queries import folded
from sellthrough_service.sets.revisions import Revised
from sellthrough_service.studies.routing import refuse_many

_LATEST_ROWS = 100
_HELD_OUT = "Left to your usual way, so that the gain on the others can be measured."


class Inputs(NamedTuple):
    stored: Stored
    previous: Done | None
    held_out: set[str] | None
    """None while they may still be drawn anew."""
    decided: dict[str, Decided]
    """In the run before, if that was for the same review."""


def read_inputs(connection: Connection, name: str) -> Inputs:
    stored = read_stored(connection, name)
    earlier = reviews(connection, stored.kept)
    is_drawn = earlier and is_under_way(connection, stored.kept)
    held_out = items.held_out(connection, earlier[0].id) if is_drawn else None
    previous = earlier[-1] if earlier else None
    is_rerun = previous and previous.t == stored.kept.now
    decided = items.decided(connection, previous.id) if previous and is_rerun else {}
    return Inputs(stored, previous, held_out, decided)


class Making:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._kept = inputs.stored.kept
        self._sources = inputs.stored.sources()
        refuse_many(self._sources.history)
        assert self._sources.joined
        self._skus = self._sources.joined.skus()
        season, self._charged = self._sources.as_charged(self._kept.terms.rules)
        self._awaited = inputs.stored.expected.awaited(season)
        self._missed = {one.series: one for one in not_arrived(season, self._awaited)}
        self._held_out: Collection[str] = inputs.held_out or ()
        terms, now = self._kept.terms, self._sources.clock.end
        self._budget_from = self._frozen_from = now
        if before := inputs.previous and inputs.previous.record:
            self._budget_from = before.budget_from if before.terms.budget == terms.budget else now
            is_the_same = before.terms.rules.frozen == terms.rules.frozen
            self._frozen_from = before.frozen_from if is_the_same else now

    def made(self, valuer: Valuer) -> Made:
        spent = _spent(self._charged, self._budget_from, self._held_out)
        planned = self._sources.planned(self._planning(), valuer, held_out=self._draw, spent=spent)
        plan, clock = planned.plan, self._sources.clock
        assert clock.ends_at
        outcome = Outcome(
            **{name: value for name, value in plan if name != "items"},
            prices_from=self._kept.moment(clock.ends_at),
            holdout=self._trial(planned),
        )
        record = RunRecord(
            outcome=outcome,
            terms=self._kept.terms,
            tilt=planned.limited.tilt,
            words=planned.words,
            budget_from=self._budget_from,
            frozen_from=self._frozen_from,
            service_version=VERSION,
        )
        valued = {one.case.series: one for one in (*planned.free, *planned.limited.valued)}
        aside = [
            held_out_item(one, planned.words)
            for one in planned.free
            if one.case.series in self._held_out
        ]
        listed = [*map(self._advised, plan.items), *aside]
        own_rows = {style.series: style.rows for style in planned.styles}
        sets = [Revised.of(valued[item.series].case.parameters) for item in listed]
        rows = [
            _row(position, item, revised, self._facts(valued[item.series], own_rows[item.series]))
            | {"approval": self._carried(item)}
            for position, (item, revised) in enumerate(zip(listed, sets, strict=True))
        ]
        return Made(record, rows, sets)

    def _planning(self) -> Planning:
        kept, now = self._kept, self._sources.clock.end
        terms = kept.terms
        passed = round((now - self._frozen_from) / terms.between_reviews)
        frozen = tuple(review - passed for review in terms.rules.frozen or () if review >= passed)
        planning = self._sources.planning(
            terms,
            None,
            terms.end,
            rules=terms.rules.model_copy(update={"frozen": frozen or None}),
            currency=terms.currency or kept.memory.currency,
        )
        own = dict(planning.products or {})
        if kept.memory.counted != now:  # The list's prices were today's only when it came.
            own = {
                name: one.model_copy(update={"current_price": None}) for name, one in own.items()
            }
        # An approved price is taken to be on the shelf, unless the rows say that it is nowhere.
        for name, approved in self._awaited.items():
            missed = self._missed.get(name)
            is_stated = approved.t < now and name in own and own[name].current_price
            if name in self._skus and not is_stated and (not missed or missed.members):
                own[name] = planning.terms_of(name).model_copy(
                    update={"current_price": approved.price}
                )
        return planning.model_copy(update={"products": own})

    def _draw(self, valued: list[Valued]) -> Collection[str]:
        if self._inputs.held_out is None:
            ordered = sorted(valued, key=lambda one: one.case.series)
            chosen = holdout.held_out(
                [one.case.category or "" for one in ordered],
                np.array(list(map(holdout.baseline, ordered))),
                self._kept.terms.holdout,
                seed=int.from_bytes(sha256(self._kept.name.encode()).digest()[:8]),
            )
            self._held_out = {
                one.case.series for one, is_held in zip(ordered, chosen, strict=True) if is_held
            }
        return self._held_out

    def _trial(self, planned: Planned) -> Trial | None:
        if self._inputs.held_out is not None and self._inputs.previous:
            return self._inputs.previous.record.outcome.holdout
        if not self._kept.terms.holdout:
            return None
        held = len(self._held_out)
        least = holdout.detectable(planned.free, held)
        return Trial(held_out=held, advised=len(planned.free) - held, detectable_gain=least)

    def _advised(self, item: PlanItem) -> RunItem:
        warnings = item.warnings
        if missed := self._missed.get(item.series):
            warnings = [_not_there(missed), *warnings]
        before = self._inputs.decided.get(item.series)
        if before and before.price != item.price and not self._carried(item):
            warnings = [_lapsed(before), *warnings]
        return RunItem.model_validate(dict(item) | {"warnings": warnings})

    def _carried(self, item: PlanItem) -> str | None:
        """A decision outlives a rerun of its review if the advice does."""
        before = self._inputs.decided.get(item.series)
        if before and (before.was, before.advised) == (item.current_price, item.price):
            return before.id
        return None

    def _facts(self, valued: Valued, rows: OwnRows) -> ItemInputs:
        case, members = valued.case, valued.case.parameters.members
        assert members
        sales = dict(zip(members.names, valued.foresight.prospect.sales.tolist(), strict=True))
        latest = zip(*(column[-_LATEST_ROWS:].tolist() for column in rows), strict=True)
        facts = {
            "skus": self._skus[case.series],
            "members": [
                {"name": name, "stock": stock, "expected_leftover": round(stock - sales[name], 2)}
                for name, stock in case.stocks.items()
            ],
            "sales": [
                {"t": t, "price": price, "sold": sold, "stock": known(stock)}
                for t, price, sold, stock in latest
            ],
            "baseline": holdout.baseline(valued),
        }
        return ItemInputs.model_validate(
            facts | {"cost": case.cost, "charges": case.charges, "doubts": case.doubts}
        )


def held_out_item(valued: Valued, words: Words) -> RunItem:
    """With nothing that would tell a planner what the advice is."""
    item, current = item_of(valued, words), valued.case.current_price
    value, left = valued.steady(current)
    blank = dict.fromkeys(
        ("prior_price", "price_before_markdowns", "margin", "clearing", "binding")
    )
    kept = {
        "price": current,
        "percent_off": round(100 * (1 - current / item.list_price), 1),
        "value": value,
        "gain": 0,
        "cost_of_waiting": 0,
        "markdown_spend": (item.list_price - current) * (item.stock - left),
        "expected_leftover": left,
        "path": [],
        "reason": _HELD_OUT,
        "warnings": [],
    }
    return RunItem.model_validate(dict(item) | blank | kept | {"held_out": True})


def recomputed(logged: Logged, record: RunRecord) -> ItemRecomputation:
    case, is_held_out = logged.case, logged.item.held_out
    valued = Valued(case, case.foresee(FREE if is_held_out else record.tilt))
    again = (held_out_item if is_held_out else item_of)(valued, record.words)
    return ItemRecomputation(
        same_price=again.price == logged.item.price,
        same_version=record.service_version == VERSION,
        logged=logged.item,
        recomputed=RunItem(**dict(again)),
        parameters=case.parameters,
        stocks=case.stocks,
    )


def _spent(history: History, since: float, left_out: Collection[str]) -> dict[str, float]:
    given = (history.list_price[history.series] - history.price) * history.sold
    counts = history.t >= since
    sums = np.bincount(history.series[counts], given[counts], len(history.ids)).tolist()
    return {name: one for name, one in zip(history.ids, sums, strict=True) if name not in left_out}


def _not_there(missed: NotArrived) -> Notice:
    where = (
        f"at {listed(missed.members)}"
        if missed.members
        else f"anywhere: its rows show {missed.seen:g}"
    )
    detail = (
        f"The price approved, {missed.approved:g}, is not on the shelf {where}. Check the tills."
    )
    return Notice(code="price_not_arrived", detail=detail)


def _lapsed(before: Decided) -> Notice:
    detail = f"The advice has changed since {before.price:g} was chosen for it: decide again."
    return Notice(code="decision_lapsed", detail=detail)


def _row(position: int, item: RunItem, revised: Revised, inputs: ItemInputs) -> dict[str, Any]:
    plain = ("series", "current_price", "price", "percent_off", "stock", "gain", "held_out")
    return {name: getattr(item, name) for name in plain} | {
        "position": position,
        "category": item.category or "",
        "search_text": folded(item.series),
        "cover": 1e300 if item.cover is None else item.cover,
        "has_warning": bool(item.warnings),
        "document": item.model_dump_json(),
        "revision": revised.revision,
        "inputs": inputs.model_dump_json(),
    }
