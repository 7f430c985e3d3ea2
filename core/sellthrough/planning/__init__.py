"""Prices for a whole range, from its own rows.

`styles` fits the rows, with what `doubts` leaves of them. `cases` makes each style a parameter set
and a state, `valuing` values its prices, `limits` chooses among them, and `listing` tells of it.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from sellthrough.errors import InputError, Notice
from sellthrough.history import History
from sellthrough.mapping import Map, Progress
from sellthrough.planning.brief import Planning
from sellthrough.planning.limits import Limited, less_spent, within_limit
from sellthrough.planning.listing import listed, totals_of
from sellthrough.planning.reasons import Words
from sellthrough.planning.results import Plan, PlanItem
from sellthrough.planning.shelf import decimals_for
from sellthrough.planning.styles import Range, Style, refusal
from sellthrough.planning.valuing import Valued, Valuer
from sellthrough.planning.vat import Vat

# A cut this much deeper than any that was seen is a guess.
_UNTRIED = 0.105
_A_SEASON_OF_DAYS = 28
_DAILY = Notice(
    code="reviewed_daily",
    detail="These prices count on a review every day. If you review them weekly, set review_every "
    "to 7, or some cuts will come too late.",
)


class Planned(NamedTuple):
    """A plan, with what its items were made from."""

    plan: Plan
    limited: Limited
    words: Words
    free: list[Valued]
    """Every style, as valued with no budget or target."""
    styles: list[Style]


def plan(
    history: History,
    *,
    past: History | None = None,
    progress: Progress | None = None,
    map: Map = map,
    **fields: Any,
) -> Plan:
    """A price for each series that has stock left. `past` has earlier seasons, which only teach.

    The `fields` are `horizon`, `rules` and the others of `POST /plan`. `progress` is told how many
    series are done, and of how many. `map` runs their valuing, and may do so in other processes.
    """
    valuer = Valuer(map, progress or (lambda done, total: None))
    return make_plan(history, past, Planning(**fields), valuer).plan


def make_plan(
    history: History,
    past: History | None,
    planning: Planning,
    valuer: Valuer,
    held_out: Callable[[list[Valued]], Collection[str]] = lambda _: (),
    vat: Vat | None = None,
    spent: Mapping[str, float] | None = None,
) -> Planned:
    """`held_out` names styles to leave off the list. By default the current prices show `vat`.

    `spent` is what each style has already taken from the budget.
    """
    fitted = Range(history, past, planning, vat)
    decimals = decimals_for(fitted.styles, planning)
    found = valuer.first(fitted.styles, planning, decimals)
    faults = {
        style.series: one
        for style, one in zip(fitted.styles, found, strict=True)
        if isinstance(one, InputError)
    }
    refused = fitted.refused + [refusal(*fault) for fault in faults.items()]
    free = [one for one in found if isinstance(one, Valued)]
    if refused and not free:
        raise InputError(f"has no series that can be priced. {refused[0].detail}", "history")
    left_off = set(held_out(free))
    unpriced = left_off | {one.id for one in refused}
    sold = sum(n for name, n in zip(history.ids, fitted.sold, strict=True) if name not in unpriced)
    advised = [one for one in free if one.case.series not in left_off]
    limited = within_limit(advised, less_spent(planning, spent or {}, free), float(sold), valuer)
    is_on_a_budget = limited.tilt.on_spend > 0
    words = Words(history.time_unit, decimals, planning.between_reviews, is_on_a_budget)
    items, common = listed(limited.valued, words)
    result = Plan(
        totals=totals_of(items, limited, float(sold)),
        warnings=[
            *limited.warnings,
            *fitted.warnings,
            *common,
            *_advice(items, fitted, planning, words),
        ],
        items=items,
        refused=refused,
        categories=fitted.categories,
        time_unit=history.time_unit,
        currency=planning.currency,
    )
    return Planned(result, limited, words, free, fitted.styles)


def _advice(items: list[PlanItem], fitted: Range, planning: Planning, words: Words) -> list[Notice]:
    found = []
    deepest = max((item.percent_off for item in items), default=0) / 100
    is_told = any(one.code == "elasticity_assumed" for one in fitted.warnings)
    if deepest > fitted.deepest_cut + _UNTRIED and not is_told:
        detail = (
            f"Some prices are {deepest:.0%} off, and the rows show no more than "
            f"{fitted.deepest_cut:.0%}, so what they will sell is a guess from the curve's shape."
        )
        found.append(Notice(code="outside_prices_seen", detail=detail))
    is_long = (planning.horizon or 0) > _A_SEASON_OF_DAYS
    if words.unit == "day" and is_long and not planning.review_every:
        found.append(_DAILY)
    return found
