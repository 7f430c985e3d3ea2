"""A made-up shop, for trying a plan. Its styles fade, share their weather, and sell out by size."""

import datetime
from collections.abc import Iterator

import numpy as np

from sellthrough_service.files.export import csv_bytes

OPENS = datetime.date(2026, 11, 2)
WEEKS = 17
_SIZES = {"XS": 0.1, "S": 0.2, "M": 0.3, "L": 0.25, "XL": 0.15}
_STORES = ("Harbour", "Old Town", "Station", "Airport", "Mall", "Riverside", "Outlet", "Web")
# The word for one, its list prices, and the category's elasticity.
_CATEGORIES = {
    "Coats": ("coat", (129.99, 179.99), 2.8),
    "Knitwear": ("jumper", (49.99, 69.99), 2.4),
    "Trousers": ("trousers", (59.99, 79.99), 2.0),
}
_CLOTHS = ("Wool", "Cord", "Tweed", "Fleece", "Cotton", "Alpaca", "Felt", "Twill")
_HEADER = ["Week", "Style", "SKU", "Category", "Size", "Store", "Price", "Cost", "Sold", "Stock"]


class ExampleShop:
    def __init__(self, styles: int = 24, stores: int = 2) -> None:
        self._styles = styles
        self._stores = _STORES[:stores]

    def last_year(self) -> bytes:
        """A whole season, in which a style was cut whenever it fell behind."""
        opens = OPENS - datetime.timedelta(weeks=52)
        return csv_bytes([_HEADER, *self._rows(1, opens, range(WEEKS), is_cut=True)])

    def this_season(self, weeks: range) -> bytes:
        """At full price."""
        return csv_bytes([_HEADER, *self._rows(2, OPENS, weeks, is_cut=False)])

    def _rows(
        self, year: int, opens: datetime.date, weeks: range, *, is_cut: bool
    ) -> Iterator[list[object]]:
        random, count = np.random.default_rng(year), self._styles
        categories = [list(_CATEGORIES)[i % len(_CATEGORIES)] for i in range(count)]
        words, choices, usual = zip(*(_CATEGORIES[name] for name in categories), strict=True)
        full = np.array([random.choice(prices) for prices in choices])
        elasticity = np.array(usual) * random.lognormal(0, 0.2, count)
        shares = np.outer(list(_SIZES.values()), np.linspace(1.4, 0.6, len(self._stores)))
        planned = (
            random.lognormal(np.log(1.8 * shares.size), 0.4, (count, 1, 1)) * shares / shares.sum()
        )
        stock = np.ceil(0.9 * WEEKS * planned).astype(int)
        bought = stock.sum(axis=(1, 2))
        rate = (
            planned * random.lognormal(0, 0.35, (count, 1, 1)) * random.gamma(8, 1 / 8, stock.shape)
        )
        off = np.zeros(count)
        for week in range(weeks.stop):
            is_behind = stock.sum(axis=(1, 2)) / bought > 1.05 - week / WEEKS
            off = np.where(is_behind & is_cut & (week % 3 == 2), np.clip(off + 0.1, 0.2, 0.5), off)
            lift = np.exp(elasticity * off - 0.03 * week + random.normal(0, 0.08))
            lift *= random.lognormal(0, 0.15, count)
            sold = np.minimum(random.poisson(rate * lift[:, None, None]), stock)
            stock = stock - sold
            for i, size, store in np.ndindex(stock.shape) if week in weeks else ():
                code, label = 1000 * year + i, list(_SIZES)[size]
                yield [
                    opens + datetime.timedelta(weeks=week),
                    f"{_CLOTHS[i % len(_CLOTHS)]} {words[i]} {code}",
                    f"{code}-{label}",
                    categories[i],
                    label,
                    self._stores[store],
                    f"{full[i] * (1 - off[i]) - 0.004:.2f}",
                    f"{0.35 * full[i]:.2f}",
                    sold[i, size, store],
                    stock[i, size, store],
                ]
