"""What a record leaves in doubt, count by count, and how that is put to a user."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from sellthrough.errors import Notice

_DETAILS = {
    "first_count": "The first count opens the record, so its sold and received were not used",
    "counts_joined": "Counts less than a millionth of the horizon apart were joined with their "
    "neighbour, or left out if they had none",
    "stock_rose": "Stock rose with no received or sold to explain it; left out",
    "returns_exceed_sales": "Net sales were negative; left out",
    "stock_mismatch": "The change in stock differs from sold and received, as after a write-off "
    "or an unreported delivery; sold was used",
    "empty_shelf": "There was no stock, which says nothing about demand; left out",
    "closed": "The seasonality has the shop closed, which says nothing about demand; left out",
    "sold_while_closed": "Stock was sold while the seasonality has the shop closed; left out",
    "curve_mismatch": "The demand curve cannot account for sales at this price, so it is wrong "
    "there; left out",
    "no_demand_at_price": "The curve expects no sales at this price, and there were none; left out",
    "stock_out": "The shelf was empty for part of the time, so demand was at least what was sold",
    "no_sales": "Nothing was sold",
    "fractional_sales": "This set has whole_units, but sales were not a whole number: check their "
    "unit",
    "sensitivity_missing": "The sensitivity was not given, and was taken as 1",
    "sensitivity_unused": "The set has no sensitivity_volatility, so sensitivity was not used",
    "surprising_sales": "Sales were further from the forecast than volatility, sales_noise and "
    "initial_uncertainty allow, and were believed: check them, and those fields",
    "start_not_counted": "The last count before the start is too early to open the season, so the "
    "sales until the next were not used",
    "revenue_unknown": "The counts do not reach back to the start, so the revenue that power "
    "utility relies on is too low",
    "changes_unknown": "The counts do not reach back to the start. The first price in them was "
    "taken to have held since then, which max_changes and min_hold rely on",
    "initial_stock_unknown": "The counts do not reach back to the start, so the target is a share "
    "of the set's initial_stock. If the product began with another, give it its own",
    "price_missing": "A count after the first has no price. The price before it was taken to have "
    "held; if there was none, its sales were left out",
    "zero_price": "A price of 0 usually stands for an unknown one. If stock was given away, mark "
    "the count as a promotion",
    "doubtful_price": "The price is far outside what this set or the earlier counts lead one to "
    "expect: it may be mistyped, or the set may be another product's",
    "price_below_advice": "The price is far below the advice, or has never shown it. If it was "
    "temporary, mark the count as a promotion; if it lacks VAT, report it with VAT",
    "advice_assumed": "A promotion hides the regular price, so the price advised was taken to be "
    "on the shelf. If it is not, post the shelf price",
    "doubtful_shelf_price": "The latest shelf price posted is far outside the ladder, and was not "
    "believed. Withdraw it, or give the product a set that suits it",
    "advice_not_shown": "The counts do not show the price advised, but one that looks like it "
    "without VAT or averaged with discounts, so the price advised was taken to be on the shelf. "
    "If it is not, post the shelf price or confirm the count",
    "shelf_price_differs": "The price differs from the shelf price posted, which was believed. If "
    "that is out of date, post the new one",
    "doubtful_stock": "The stock is far from what the count before, sales and deliveries, or else "
    "initial_stock, lead one to expect",
    "doubtful_sales": "Sales were over five times, or under a fifth of, what was expected",
    "stock_mended": "The stock disagrees with the counts around it, as if mistyped, and was "
    "worked out from those. Withdraw it",
    "sales_not_borne_out": "Sales were over five times, or under a fifth of, what was expected, "
    "and the next period's were not; left out",
}


class Finding(NamedTuple):
    code: str
    place: int | None
    """The position of its count in the record, if it is about one."""


def notices(findings: Iterable[Finding], name: Callable[[int], str]) -> list[Notice]:
    """One for each code. `name` says when a count was made."""
    places: dict[str, set[int]] = {}
    for code, place in findings:
        places.setdefault(code, set()).update(() if place is None else [place])
    return [
        Notice(code=code, detail=f"{_DETAILS[code]}{_listed(sorted(counts), name)}.")
        for code, counts in places.items()
    ]


def _listed(places: list[int], name: Callable[[int], str]) -> str:
    if not places:
        return ""
    if len(places) == 1:
        return f": the count at {name(places[0])}"
    return f": {len(places):,} counts, the latest at {', '.join(map(name, places[-3:]))}"
