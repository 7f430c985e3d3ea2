"""What is too unlikely in a range's rows for a markdown to rest on it."""

from collections import defaultdict

import numpy as np

from sellthrough.errors import Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import History
from sellthrough.history.groups import ends
from sellthrough.history.totals import Rows
from sellthrough.state.record import Count
from sellthrough.state.reports import MOST_VAT
from sellthrough.state.stock import Step, check_stock

_DETAILS = {
    "doubtful_price": "Its latest price is far from those before, or from the ladder: check it.",
    "doubtful_list_price": "Its list price is below today's price, or so far above it that no "
    "discount of the ladder comes near. The discounts are taken off it: check it. Its "
    "markdown spend is left out of the total, and of any budget.",
    "price_unconfirmed": "Its latest row has a lower price, but no sales that could be used. "
    "Correct the row, or give today's price in the product list.",
    "doubtful_stock": "Its latest stock is far from what the count before and its sales lead one "
    "to expect: check it. If it is right, the next period's count will bear it out.",
    "doubtful_sales": "Its latest sales are over five times, or under a fifth of, those before. "
    "They were left out until the next period bears them out: check them.",
    "prices_differ": "Its sizes or stores are at different prices, so a cut could be a rise for "
    "some. Put them at one price, or add their column to the series.",
    "prices_lack_vat": "Its rows fall short of its shelf price by what looks like VAT, which was "
    "added to them.",
    "stale_count": "It, or a size or store with much of its stock, has no row for the latest "
    "periods, so that stock may be gone. If it sold nothing in them, send rows that say so.",
    "sudden_stop": "Its sales stopped all at once. Check that it is on display and in stock, as a "
    "markdown will not help if it is not.",
    "not_selling": "It has sold nothing, though styles like it have sold many. Check that it is on "
    "display, as a markdown will not help if it is not.",
    "no_sales_yet": "It has not been on sale yet, so its figures are those of styles like it.",
    "few_sales": "It has sold nothing so far, so its figures lean on styles like it.",
    "stock_missing": "Some of its sizes or stores have no stock figure, and were taken as empty.",
    "price_unclear": "Its latest rows show an average that is no price on the ladder, so today's "
    "price is a guess: check it, or give it in the product list.",
    "list_price_unclear": "Its rows show only averages of its full price, so the list price is a "
    "guess: give it in a column, or in the product list.",
    "no_step_allowed": "max_step or min_step leaves it no way to any lower price of the ladder: "
    "change that rule, or add a rung.",
    "below_cost": "Its price is already below its cost.",
    "no_cost": "It has no cost, so floor_at_cost does not hold it up.",
    "high_volatility": "Its sales jump about too much to be forecast well.",
}
# While one of these holds, the price is kept.
HOLDING = frozenset(
    {
        "doubtful_price",
        "doubtful_list_price",
        "price_unconfirmed",
        "doubtful_stock",
        "prices_differ",
        "stale_count",
        "sudden_stop",
        "not_selling",
        "no_sales_yet",
    }
)
_LAST_PERIOD = Notice(
    code="last_period_doubted",
    detail="The whole range's sales in the last period are far from those before, as if the export "
    "were cut short or counted twice. Its stock was used, and its sales were not: check it.",
)
# A price this many times above or below those on either side of it is mistyped.
_STRAY = 6
_EXTREME = 5
_EXTREME_FOR_ALL = 2.5
# Fewer units than this may leap by chance.
_MANY = 25
_RECENT = 3
# Members are at different prices if this share of them is this far from the rest.
_SOME, _APART = 0.15, 1.1


def notice(code: str) -> Notice:
    return Notice(code=code, detail=_DETAILS[code])


def is_unlikely(stated: float, prices: Array) -> bool:
    """A shelf price, beside those of the rows."""
    return bool(stated * _STRAY < prices[-1] or stated > MOST_VAT * prices.max())


class Doubts:
    """About the first `count` series of a history, whose rows end at `now`."""

    def __init__(self, history: History, count: int, now: float) -> None:
        self._history = history
        self._starts = history.starts
        self.codes: defaultdict[int, list[str]] = defaultdict(list)
        """By series."""
        self.warnings: list[Notice] = []
        self.is_stray = self._stray_prices()
        latest = np.flatnonzero(ends(history.series) & (history.series < count))
        self._note("doubtful_price", latest[self.is_stray[latest]])
        self._note("doubtful_stock", latest[list(map(self._stock_leaps, latest.tolist()))])
        for series in _at_two_prices(history.members, count, now - 1 - history.origin).tolist():
            self.codes[series].append("prices_differ")
        self.is_believed = ~self.is_stray
        """For each row."""
        self._check_sales(latest[history.t[latest] > now - 1.5])

    def list_prices(self) -> Array:
        """Without one that only a stray row gave."""
        history = self._history
        suspect = history.series[
            self.is_stray & (history.price == history.list_price[history.series])
        ]
        found = history.list_price.copy()
        for series in suspect.tolist():
            own = slice(*self._starts[series : series + 2])
            found[series] = history.price[own][~self.is_stray[own]].max()
        return found

    def _stray_prices(self) -> Mask:
        price, is_last = self._history.price, ends(self._history.series)
        is_first = np.roll(is_last, 1)
        leaps = [np.abs(np.log(price / np.roll(price, by))) > np.log(_STRAY) for by in (1, -1)]
        # Of a row at an end, its one neighbour must have a witness on its other side.
        before = np.where(is_first, ~np.roll(leaps[1] | is_last, -1), leaps[0])
        after = np.where(is_last, ~np.roll(leaps[0] & ~is_first, 1), leaps[1])
        return np.asarray(before & after & ~(is_first & is_last))

    def _stock_leaps(self, row: int) -> bool:
        history = self._history
        rows = slice(max(self._starts[history.series[row]], row - _RECENT), row + 1)
        sold, stock = history.sold[rows].tolist(), history.stock[rows].tolist()
        usual = sum(sold) / len(sold)
        steps = [
            Step(place, Count(place, left, sold=units), usual, usual)
            for place, (units, left) in enumerate(zip(sold, stock, strict=True))
        ]
        return check_stock(steps, None, mend=True).likely_stock is not None

    def _check_sales(self, latest: Indices) -> None:
        """Against the two rows before, which may bear them out. A cut explains a rise."""
        history = self._history
        # A weekday is compared with the same day a week before.
        lag = 7 if history.time_unit == "day" else 1
        latest = latest[latest - lag >= self._starts[history.series[latest]]]
        latest = latest[history.stock[latest] != 0]
        is_alike = np.abs(np.log(history.price[latest] / history.price[latest - lag])) < 0.05
        earlier = np.maximum(latest - 2 * lag, self._starts[history.series[latest]])
        sold, before = history.sold[latest], history.sold[[latest - lag, earlier]]
        now, then = sold[is_alike].sum(), before[:, is_alike].sum(axis=1)
        if (
            is_alike.sum() >= 10
            and _leaps(now, then, _EXTREME_FOR_ALL)
            and history.time_unit != "hour"
        ):
            self.warnings.append(_LAST_PERIOD)
            self.is_believed[history.t == history.t[latest[0]]] = False
            return
        odd = latest[_leaps(sold, before, _EXTREME) & (is_alike | (sold < before[0]))]
        odd = odd[history.price[odd] < 1.05 * history.price[odd - lag]]
        self._note("doubtful_sales", odd)
        self.is_believed[odd] = False

    def _note(self, code: str, rows: Indices) -> None:
        for series in self._history.series[rows].tolist():
            self.codes[series].append(code)


def _at_two_prices(rows: Rows, count: int, last: float) -> Indices:
    """The series whose members' latest prices differ, where those are no averages."""
    is_on_sale = (rows.price > 0) & (rows.stock != 0)
    latest = np.flatnonzero((rows.t > last - 0.5) & (rows.series < count) & is_on_sale)
    price = rows.price[latest]
    cents = (price * 100).round(6)
    is_set = np.isin(cents % 10, (0, 5, 9)) | (price == rows.price[latest - 1])
    series, price = rows.series[latest[is_set]], price[is_set]
    top = np.zeros(count)
    np.maximum.at(top, series, price)
    lower = np.bincount(series, price * _APART < top[series], count)
    share = lower / np.bincount(series, None, count).clip(1)
    return np.flatnonzero((share >= _SOME) & (share <= 1 - _SOME))


def _leaps(sold: Array, before: Array, factor: float) -> Mask:
    least, most = before.min(axis=0), before.max(axis=0)
    falls = (sold * factor < least) & (least >= _MANY)
    return np.asarray(falls | ((sold > factor * np.maximum(most, 2)) & (sold >= _MANY)))
