"""From a range's rows to what is known of each style that has stock to sell."""

import math
from typing import Any, NamedTuple

import numpy as np

from sellthrough.calibration import fit
from sellthrough.calibration.belief import Elasticity
from sellthrough.calibration.model import Form
from sellthrough.calibration.report import Report
from sellthrough.calibration.results import Fit, Refusal, fields_from
from sellthrough.calibration.sample import Sample
from sellthrough.checkpoint import checkpoint
from sellthrough.errors import InputError, Notice, attempted
from sellthrough.fields import Array, Indices
from sellthrough.history import History
from sellthrough.history.facts import COUPONS
from sellthrough.parameters.members import Members
from sellthrough.planning.brief import Planning
from sellthrough.planning.doubts import Doubts, is_unlikely
from sellthrough.planning.newcomers import Newcomers, solvable
from sellthrough.planning.seasons import together
from sellthrough.planning.vat import Vat, missing_vat

# Of a week's fade. Learnt any faster, two slow weeks would set off markdowns that cannot be undone.
_TREND_DOUBT = 0.015
_TREND_DOUBT_WITH_A_PAST = 0.04
# To have sold none of this many is no bad luck.
_MANY_EXPECTED = 20
_MUCH = 0.1
_FROM_THE_FIT = ("sudden_stop", "high_volatility")
_REFUSALS = {
    "no_stock": "Its stock is not known: add it to its rows, or to a product list.",
    "stock_gone": "Its latest stock is 0, though its sales leave much of the count before. If it "
    "has not been taken away, correct the count.",
    "no_price": "None of its rows has a price above 0, and it has no list price.",
    "no_end": "It has no end of its own, and the plan has none.",
    "ended": "Its time to sell has run out.",
}
_ASSUMED = Notice(
    code="elasticity_assumed",
    detail="Prices have hardly been cut yet, so how much more a cut sells is mostly a belief. Give "
    "last season's sales as the past, or cut a few styles first: the next run learns from them.",
)


class OwnRows(NamedTuple):
    t: Array
    """Counted from now."""
    price: Array
    sold: Array
    stock: Array


class Style(NamedTuple):
    series: str
    category: str | None
    list_price: float
    cost: float | None
    demand: dict[str, Any]
    """The fields of its set that the fit gives, from now to its end."""
    members: Members
    stocks: dict[str, float]
    sold: float
    """So far."""
    rows: OwnRows
    stated_price: float | None
    doubts: list[str]


class Range:
    """Fitted on the past and this season together."""

    def __init__(
        self, history: History, past: History | None, planning: Planning, vat: Vat | None
    ) -> None:
        if np.isnan(history.members.stock).all():
            detail = "has no stock, so nothing says what is left to sell"
            raise InputError(f"{detail}: add it to the rows, or give a product list", "history")
        if strangers := (planning.products or {}).keys() - set(history.ids):
            raise InputError("is not a series of the history", "products", min(strangers))
        self._planning = planning
        self._now = history.origin + float(history.members.t.max()) + 1
        stated = np.array([planning.terms_of(name).current_price for name in history.ids], float)
        self._vat, vat_warnings = vat or missing_vat(history, stated, planning.rules)
        history = history.repriced(self._vat)
        self._rows, seasons = together(history, past)
        self._starts = self._rows.starts
        self._doubts = Doubts(self._rows, len(history.ids), self._now)
        believed = self._rows.where(self._doubts.is_believed)
        self._list_prices = believed.list_price = self._doubts.list_prices()
        trend_doubt = _TREND_DOUBT_WITH_A_PAST if past else _TREND_DOUBT
        form = Form(planning.kind, planning.elasticity or Elasticity(), trend_doubt=trend_doubt)
        sample = Sample(believed, seasons)
        report = Report(fit(sample, form), is_stated=True)
        self._mix = sample.mix
        self._fits = {one.id: one for one in report.each_series()}
        self._newcomers = Newcomers(report)

        self.categories = report.categories()
        self.deepest_cut = 1 - float((believed.price / self._list_prices[believed.series]).min())
        self.sold: Array = np.bincount(history.series, history.sold, len(history.ids)).astype(float)
        """For each series, so far."""
        self.styles: list[Style] = []
        self.refused: list[Refusal] = []
        for place, name in enumerate(history.ids):
            checkpoint()
            found = attempted(self._style, place)
            if isinstance(found, Style):
                self.styles.append(found)
            elif found:
                self.refused.append(refusal(name, found))
        sources = [
            _ASSUMED if one.code == _ASSUMED.code else one for one in report.sources.warnings()
        ]
        self.warnings = (
            sources + vat_warnings + self._doubts.warnings + self._rows.warnings + sample.warnings
        )

    def _style(self, place: int) -> Style | Refusal | None:
        rows, mix, name = self._rows, self._mix, self._rows.ids[place]
        closing = mix.shelves.closing[mix.of_series(place)]
        terms = self._planning.terms_of(name)
        own = slice(*self._starts[place : place + 2])
        kept = own.start + np.flatnonzero(~self._doubts.is_stray[own])
        stated = terms.current_price
        if is_doubted := bool(stated and len(kept) and is_unlikely(stated, rows.price[kept])):
            stated = None
        list_price = float(np.fmax(self._list_prices[place], stated or math.nan))
        is_empty = np.isfinite(closing).any() and not (closing > 0).any()
        if is_empty and not self._has_lost_its_stock(own):
            return None
        faults = {
            "stock_gone": is_empty,
            "no_stock": np.isnan(closing).all(),
            "no_price": math.isnan(list_price),
            "no_end": terms.horizon is None,
            "ended": (terms.horizon or 0) <= 0,
        }
        if code := next((code for code, holds in faults.items() if holds), None):
            return Refusal(id=name, code=code, detail=_REFUSALS[code])
        if isinstance(fitted := self._fits.get(name), Refusal):
            return fitted
        found = {
            "doubtful_price": is_doubted,
            "price_unconfirmed": not stated and self._is_cut_since(place, kept),
            "stale_count": self._is_stale(place),
            "stock_missing": np.isnan(closing).any(),
            "prices_lack_vat": self._vat[place] > 1,
        }
        doubts = [*self._doubts.codes[place], *(code for code, holds in found.items() if holds)]
        stocks = closing[closing > 0]
        horizon = terms.horizon or 0
        if fitted:
            demand = self._fitted(fitted, horizon)
            doubts += [one.code for one in fitted.warnings if one.code in _FROM_THE_FIT]
        else:
            demand, doubt = self._unsold(place, list_price, float(stocks.sum()), horizon)
            doubts.append(doubt)
        members = (fitted and fitted.members) or mix.stocked(place).members()
        return Style(
            series=name,
            category=rows.category[place] or None,
            list_price=list_price,
            cost=None if math.isnan(rows.cost[place]) else float(rows.cost[place]),
            demand=demand,
            members=members,
            stocks=dict(zip(members.shares, stocks.tolist(), strict=True)),
            sold=float(self.sold[place]),
            rows=OwnRows(
                rows.t[kept] - self._now, rows.price[kept], rows.sold[kept], rows.stock[kept]
            ),
            stated_price=stated,
            doubts=doubts,
        )

    def _fitted(self, fitted: Fit, horizon: float) -> dict[str, Any]:
        volatility = solvable(fitted.parameters.volatility, horizon)
        return fields_from(fitted, self._now, horizon, volatility=volatility)

    def _unsold(
        self, place: int, list_price: float, stock: float, horizon: float
    ) -> tuple[dict[str, Any], str]:
        rows, own_rows = self._rows.members, self._members_rows(place)
        on_sale = (rows.sold[own_rows] == 0) & (self._mix.shelves.stock[own_rows] > 0)
        idle = len(np.unique(rows.t[own_rows][on_sale]))
        category = self._rows.category[place]
        demand, expected = self._newcomers.demand(category, list_price, stock, idle, horizon)
        if not idle:
            return demand, "no_sales_yet"
        return demand, "not_selling" if expected > _MANY_EXPECTED else "few_sales"

    def _members_rows(self, place: int) -> slice:
        shelves, own = self._mix.shelves, self._mix.of_series(place)
        return slice(shelves.first[own][0], shelves.last[own][-1] + 1)

    def _has_lost_its_stock(self, own: slice) -> bool:
        """In the latest period, and by far more than it sold. Later it counts as taken away."""
        rows = self._rows
        earlier = own.start + np.flatnonzero(rows.t[own] < self._now - 1.5)
        if not len(earlier) or rows.t[earlier[-1]] < self._now - 2.5:
            return False
        sold = rows.sold[earlier[-1] + 1 : own.stop].sum()
        return bool(rows.stock[earlier[-1]] > 2 * sold + _MANY_EXPECTED)

    def _is_cut_since(self, place: int, kept: Indices) -> bool:
        """A row that the fit cannot use, such as one of returns, may still show a markdown."""
        if not len(kept) or self._rows.t[kept[-1]] > self._now - 1.5:
            return False
        rows = self._rows.members.take(self._members_rows(place))
        is_later = rows.t + self._rows.origin > self._rows.t[kept[-1]] + 0.5
        prices = rows.price[is_later & (rows.stock != 0) & ~(rows.sold > 0) & (rows.price > 0)]
        return bool((prices < (1 - COUPONS) * self._rows.price[kept[-1]]).any())

    def _is_stale(self, place: int) -> bool:
        last = self._mix.shelves.last[self._mix.of_series(place)]
        unseen = self._now - 1 - self._rows.origin - self._rows.members.t[last].max()
        a_while = {"hour": 24, "day": 7}.get(self._rows.time_unit or "week", 1)
        own = self._mix.of_series(place)
        stock = np.nan_to_num(self._mix.shelves.closing[own])
        return bool(
            unseen > a_while - 0.5 or stock @ self._mix.has_vanished[own] > _MUCH * stock.sum()
        )


def refusal(name: str, fault: Refusal | InputError) -> Refusal:
    if isinstance(fault, Refusal):
        return fault
    return Refusal(id=name, code="cannot_be_priced", detail=str(fault))
