"""Simulated seasons of `clearance`, played through the stored routes by a shop that follows them.

Demand is drawn here, by the set's own definition, and not by the project's simulator.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from tests.service.answers import accepted
from tests.service.products.shop import Product, day

WEEKS = 12


@dataclass
class Season:
    product: Product
    demand: np.ndarray
    """Each week's, as a multiple of the curve."""
    stock: int = 1000
    price: float | None = None
    revenue: float = 0.0
    decisions: list = field(default_factory=list)

    def sell(self, week, price, share=1.0):
        wanted = share * self.demand[week] * 550 * math.exp(-price / 16)
        sold = min(round(wanted), self.stock)
        self.stock -= sold
        self.revenue += sold * price
        return sold


def plain(season, week):
    """A week's trade, and the counts that report it."""
    season.sell(week, season.price)
    return [{"at": day(7 * week + 7), "stock": season.stock, "price": season.price}]


def play(client, count, trade=plain, **terms):
    random = np.random.default_rng(0)
    seasons = []
    for _ in range(count):
        steps = np.append(0.3, np.full(WEEKS - 1, 0.1))
        level = np.cumsum(steps * random.standard_normal(WEEKS) - steps**2 / 2)
        noise = 0.2 * random.standard_normal(WEEKS) - 0.02
        seasons.append(Season(Product(client, **terms), np.exp(level + noise)))
    _post(client, [(season, [{"at": day(0), "stock": 1000}]) for season in seasons])
    for week in range(WEEKS):
        selling = [season for season in seasons if season.stock]
        items = [{"product": season.product.id} for season in selling]
        decided = accepted(client.post("/decisions", json={"at": day(7 * week), "items": items}))
        for season, decision in zip(selling, decided["items"], strict=True):
            season.decisions.append(decision)
            season.price = decision["price"] or season.price
        _post(client, [(season, trade(season, week)) for season in selling])
    return seasons


def _post(client, reports):
    items = [one | {"product": season.product.id} for season, counts in reports for one in counts]
    for start in range(0, len(items), 1000):
        stored = accepted(client.post("/observations", json={"items": items[start : start + 1000]}))
        assert [one for one in stored["items"] if "error" in one] == []


def reported(weeks, **changes):
    """In these weeks, some fields of the count are a function of their true value."""

    def trade(season, week):
        (count,) = plain(season, week)
        wrong = {name: change(count[name]) for name, change in changes.items()}
        return [count | wrong if week in weeks else count]

    return trade


def counted(hours):
    """At these hours of each week. The shop opens from 9 to 19, and is shut on Sundays."""
    is_open = np.array([9 <= hour % 24 < 19 and hour < 144 for hour in range(168)])
    share_by = np.append(0, is_open.cumsum() / is_open.sum())

    def trade(season, week):
        opening = season.stock
        sold = season.sell(week, season.price)
        stocks = (opening - round(sold * share_by[hour]) for hour in hours)
        return [
            {
                "at": f"{day(7 * week, hour)}{_offset(7 * 24 * week + hour)}",
                "stock": stock,
                "price": season.price,
            }
            for hour, stock in zip(hours, stocks, strict=True)
        ]

    return trade


def _offset(hour):
    """Oslo's clocks pass 02:00 twice on the third Sunday."""
    return "+02:00" if hour <= 20 * 24 + 2 else "+01:00"


def weekend_at_20(**flags):
    def trade(season, week):
        if week != 1:
            return plain(season, week)
        season.sell(week, season.price, 5 / 7)
        friday = {"at": day(12), "stock": season.stock, "price": season.price}
        season.sell(week, 20, 2 / 7)
        return [friday, {"at": day(14), "stock": season.stock, "price": 20, **flags}]

    return trade


def fifty_back(**told):
    def trade(season, week):
        (count,) = plain(season, week)
        if week != 3 or not season.stock:
            return [count]
        season.stock += 50
        return [count | {"stock": season.stock} | told]

    return trade
