"""Joining a season's rows with a product list, on the SKU or else on the style."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sellthrough import InputError, Notice
from sellthrough.calibration.results import Refusal
from sellthrough.fields import Array
from sellthrough.history.groups import group
from sellthrough.history.totals import Rows, summed
from sellthrough_service.files.products import Listed
from sellthrough_service.files.source import listed
from sellthrough_service.plans.season import SeasonRows, Shelf


class Joined(NamedTuple):
    season: SeasonRows
    products: dict[str, list[Listed]]
    """By series."""
    warnings: list[Notice]

    def skus(self) -> dict[str, list[str]]:
        """By series. One that has none goes by its own name."""
        found: dict[str, dict[str, None]] = {}
        for shelf in self.season.shelves:
            found.setdefault(shelf.series, {}).update(dict.fromkeys(shelf.skus))
        for series, rows in self.products.items():
            found.get(series, {}).update(dict.fromkeys(row.sku for row in rows if row.sku))
        return {series: list(skus or [series]) for series, skus in found.items()}

    def mixed(self) -> dict[str, Refusal]:
        """The series whose SKUs differ in list price, and cannot be told apart in the sales."""
        return {
            series: Refusal(
                id=series,
                code="list_prices_differ",
                detail=f"Its SKUs are listed from {min(prices):g} to {max(prices):g}, so they "
                "cannot share a price. Give the sales a column of SKUs, or correct the list.",
            )
            for series, rows in self.products.items()
            if len(prices := {row.list_price for row in rows if row.list_price}) > 1
        }


def join(season: SeasonRows, products: Sequence[Listed], counted: int | None = None) -> Joined:
    """The list's stock is that at the `t` when it was `counted`, or by default at the end."""
    if not products:
        return Joined(season, {}, [])
    shelves, by_series = _in_styles(season.shelves, products)
    has_stock = np.bincount(season.rows.member, np.isfinite(season.rows.stock), len(shelves)) > 0
    own_stock = {shelves[i].series for i in np.flatnonzero(has_stock).tolist()}
    own: dict[str, list[Shelf]] = defaultdict(list)
    for shelf in shelves:
        own[shelf.series].append(shelf)
    if not own.keys() & by_series.keys():
        theirs, ours = listed([one.sku or one.style for one in products]), listed(list(own))
        raise InputError(f"has {theirs}, and none of the sales' SKUs, such as {ours}", "products")
    stocked = {
        series: _Stocked(own.get(series, []), rows)
        for series, rows in by_series.items()
        if series not in own_stock and any(row.stock is not None for row in rows)
    }
    shelves = [stocked[one.series].place(one) if one.series in stocked else one for one in shelves]
    counts = {
        shelf: units
        for series, each in stocked.items()
        for shelf, units in each.counts(series).items()
        if series in own or units > 0
    }
    recounted = _recounted(
        season, shelves, counts, season.clock.end if counted is None else counted
    )
    warnings = []
    if absent := [series for series in own if series not in by_series]:
        detail = f"The product list lacks {listed(absent)}, which only the sales then tell of."
        warnings.append(Notice(code="not_in_product_list", detail=detail))
    return Joined(_with_facts(recounted, by_series), by_series, warnings)


def in_styles(season: SeasonRows, products: Sequence[Listed]) -> SeasonRows:
    """For a past season, which takes no more than styles and categories from today's list."""
    shelves, by_series = _in_styles(season.shelves, products)
    bare = {name: [Listed(category=rows[0].category)] for name, rows in by_series.items()}
    return _with_facts(replace(season, shelves=shelves), bare)


def _in_styles(
    shelves: list[Shelf], products: Sequence[Listed]
) -> tuple[list[Shelf], dict[str, list[Listed]]]:
    """The sales' styles stand, unless the list splits them. A lone SKU joins the list's style."""
    styles = _styles(products)
    style_of = {row.sku: style for row, style in zip(products, styles, strict=True) if row.sku}

    whole = {row.sku: row.style for row in products if row.sku}

    def placed(shelf: Shelf) -> Shelf:
        if len(shelf.skus) == 1 and whole.get(shelf.skus[0]) == shelf.series:
            return shelf._replace(series=style_of[shelf.skus[0]])
        sku = shelf.series
        if sku not in style_of or shelf.skus not in ((), (sku,)):
            return shelf
        if style_of[sku] == sku:
            return shelf._replace(skus=(sku,))
        member = "-".join(filter(None, (sku, shelf.member)))
        return shelf._replace(series=style_of[sku], member=member, skus=(sku,))

    shelves = list(map(placed, shelves))
    # The series that sell each SKU, with their stores. A store with its own prices has its own.
    sellers: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for shelf in shelves:
        for sku in shelf.skus:
            sellers[sku][shelf.series].add(shelf.store)
    # A SKU that has not sold yet goes where the rest of its style is.
    homes = {style_of[sku]: next(iter(sellers[sku])) for sku in style_of if sku in sellers}
    homes |= {shelf.series: shelf.series for shelf in shelves}
    by_series = defaultdict(list)
    for row, style in zip(products, styles, strict=True):
        selling = sellers.get(row.sku) or {homes.get(style) or homes.get(row.style, style): set()}
        names = [name for name, stores in selling.items() if row.store in stores] or list(selling)
        for name in names:
            by_series[name].append(row if len(names) == 1 else row._replace(stock=None))
    return shelves, dict(by_series)


def _styles(products: Sequence[Listed]) -> list[str]:
    """For each row. SKUs at different list prices cannot share a price."""
    prices: dict[str, set[float | None]] = defaultdict(set)
    for row in products:
        prices[row.style] |= {row.list_price} - {None}
    is_split = {style for style, own in prices.items() if style and len(own) > 1}
    return [
        f"{row.style} at {row.list_price:g}"
        if row.style in is_split and row.list_price
        else row.style or row.sku
        for row in products
    ]


class _Stocked:
    """A series whose stock is the list's. Its members are as fine as both files can tell."""

    def __init__(self, shelves: list[Shelf], rows: list[Listed]) -> None:
        self._rows = rows
        self._by_sku = all(len(one.skus) == 1 for one in shelves) and all(row.sku for row in rows)
        self._by_store = self._by_sku and all(
            [*(one.store for one in shelves), *(one.store for one in rows)]
        )

    def place(self, shelf: Shelf) -> Shelf:
        return self._shelf(
            shelf.series, shelf.skus[0] if self._by_sku else "", shelf.store
        )._replace(category=shelf.category)

    def counts(self, series: str) -> dict[Shelf, float]:
        found: dict[Shelf, float] = defaultdict(float)
        for row in self._rows:
            if row.stock is not None:
                found[self._shelf(series, row.sku, row.store)] += max(row.stock, 0)
        return found

    def _shelf(self, series: str, sku: str, store: str) -> Shelf:
        sku, store = sku * self._by_sku, store * self._by_store
        return Shelf(series, "-".join(filter(None, (sku, store))), (sku,) * bool(sku), store)


def _recounted(
    season: SeasonRows, shelves: list[Shelf], counts: dict[Shelf, float], end: int
) -> SeasonRows:
    """`shelves` has what each of the season's has become. Those that are now one are added up."""
    if not counts:
        return replace(season, shelves=shelves)
    distinct = {shelf[:2]: shelf for shelf in [*counts, *shelves]}
    places = {key: place for place, key in enumerate(distinct)}
    old = season.rows._replace(
        member=np.array([places[one[:2]] for one in shelves])[season.rows.member]
    )
    selling = {shelves[i].series for i in np.unique(season.rows.member[old.t == end - 1]).tolist()}
    size = len(counts)
    new = Rows(
        series=np.zeros(size, np.int64),
        member=np.array([places[shelf[:2]] for shelf in counts]),
        t=np.full(size, end - 1),
        price=np.full(size, np.nan),
        sold=np.array([0 if shelf.series in selling else np.nan for shelf in counts], float),
        stock=np.array(list(counts.values())),
        features=np.full((size, len(season.features)), np.nan),
    )
    # A sum takes the stock of its first row, and the facts of the sales'.
    both = Rows._make(map(np.concatenate, zip(new, old, strict=True)))
    cell = group(both.member, both.t)
    facts = np.full((cell.max() + 1, 2), np.nan)
    facts[cell[size:]] = season.facts
    return replace(season, shelves=list(distinct.values()), rows=summed(both, cell), facts=facts)


def _with_facts(season: SeasonRows, by_series: dict[str, list[Listed]]) -> SeasonRows:
    """The list's category and cost outrank the sales', and of two list prices the higher stands."""
    facts = {
        series: (_highest(row.list_price for row in rows), _highest(row.cost for row in rows))
        for series, rows in by_series.items()
    }
    categories = {series: rows[0].category for series, rows in by_series.items()}
    shelves = [
        one._replace(category=categories.get(one.series) or one.category) for one in season.shelves
    ]
    each: Array = np.array([facts.get(one.series, (np.nan, np.nan)) for one in shelves])
    list_price, cost = each[season.rows.member].T
    list_price = np.fmax(list_price, season.facts[:, 0])
    cost = np.where(np.isnan(cost), season.facts[:, 1], cost)
    return replace(season, shelves=shelves, facts=np.column_stack((list_price, cost)))


def _highest(values: Iterable[float | None]) -> float:
    return max(filter(None, values), default=np.nan)
