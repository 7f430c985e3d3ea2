"""Which column is used for what. Where two could be meant, neither is taken."""

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Result
from sellthrough_service.files import names
from sellthrough_service.files.options import SalesOptions
from sellthrough_service.files.sales.dates import is_date
from sellthrough_service.files.tables.column import as_text
from sellthrough_service.files.tables.table import Table


class ColumnsUsed(Result):
    """The headings of the columns that were read."""

    date: str
    price: str | None
    """Absent where the price is revenue over units sold."""
    sold: str
    revenue: str | None
    stock: str | None
    series: list[str]
    features: list[str]


def choose_columns(table: Table, options: SalesOptions) -> ColumnsUsed:
    if options.price and options.revenue:
        raise InputError("gives the price too: name this column or that of prices", "revenue")
    features = [table.heading(name, "features") for name in options.features]
    series = [name for name in options.series if not _is_none(table, name)]
    taken = {*features, *(series_part(table, name)[0] for name in series)}
    given: dict[str, str | None] = {}
    for role in ("date", "price", "sold", "revenue", "stock"):
        if name := getattr(options, role):
            waived = role == "stock" and _is_none(table, name)
            given[role] = None if waived else table.heading(name, role)
            if given[role] in taken:
                raise InputError(f"column {name!r} is named for two purposes", role)
            taken.add(given[role] or "")

    def pick(role: str, *choices: frozenset[str]) -> str | None:
        if role in given:
            return given[role]
        for choice in choices:
            found = [name for name in headed(table, choice) if name not in taken]
            if len(found) > 1:
                raise InputError(f"could be {' or '.join(map(repr, found))}: name one", role)
            if found:
                taken.add(found[0])
                return found[0]
        return None

    def need(role: str, what: str) -> InputError:
        return InputError(f"name the column of {what}. {table.describe()}", role)

    hour, day, week, month = names.PERIODS.values()
    date = pick("date", names.DATE, day, week, month, names.TIME, hour) or _only_dates(table)
    if not date:
        raise need("date", "dates")
    if not (sold := pick("sold", names.SOLD, names.SALES)):
        raise need("sold", "units sold")
    price = None if options.revenue else pick("price", names.PRICE)
    revenue = None if price else pick("revenue", names.REVENUE, names.SALES)
    if not price and not revenue:
        raise need("price", "prices, or else that of revenue")
    if not options.series:
        series = [name for name in headed(table, names.SERIES) if name not in taken]
    return ColumnsUsed(
        date=date,
        price=price,
        sold=sold,
        revenue=revenue,
        stock=pick("stock", names.STOCK),
        series=series,
        features=features,
    )


def headed(table: Table, choice: frozenset[str]) -> list[str]:
    """The columns with one of these names and something in them."""
    found = [name for name in table.header if names.gist(name) in choice]
    return [name for name in found if not np.all(table.blank(name))]


def series_part(table: Table, name: str) -> tuple[str, int | None]:
    """The heading, and how many of its cells' characters count."""
    heading, _, length = name.rpartition(":")
    if heading and length.isdecimal() and int(length) and name not in table.header:
        return table.heading(heading, "series"), int(length)
    return table.heading(name, "series"), None


def _is_none(table: Table, name: str) -> bool:
    return name == "none" and name not in table.header


def _only_dates(table: Table) -> str | None:
    firsts = zip(table.header, (as_text(cells[0]) for cells in table.cells), strict=True)
    found = [name for name, first in firsts if not first.isdecimal() and is_date(first)]
    return found[0] if len(found) == 1 else None
