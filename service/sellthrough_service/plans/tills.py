"""Price changes as a file for the tills, with a row for each SKU."""

import csv
import io
from collections.abc import Sequence
from typing import Literal, NamedTuple

from sellthrough import InputError
from sellthrough.history import TimeUnit
from sellthrough.planning.cases import StyleCase
from sellthrough_service.files.export import Sheet, csv_bytes, workbook_bytes
from sellthrough_service.files.products import SHOPIFY
from sellthrough_service.files.source import listed
from sellthrough_service.files.words.spelling import fold

Format = Literal["csv", "xlsx", "woocommerce", "shopify"]
Was = Literal["list_price", "prior_price"]

_SHOPIFY_BYTES = 15_000_000
_WOOCOMMERCE = [
    "SKU",
    "Regular price",
    "Sale price",
    "Date sale price starts",
    "Date sale price ends",
]
_NEEDS_EXPORT = "shopify changes the shop's own product export, so give that as the product list"


class Change(NamedTuple):
    series: str
    sku: str
    price: float
    was_price: float
    """The one to show struck through."""
    current_price: float
    list_price: float
    prior_price: float | None
    price_before_markdowns: float | None


def changes_of(
    case: StyleCase, price: float, skus: Sequence[str], unit: TimeUnit | None, was: Was
) -> list[Change]:
    label = case.label(price, unit)
    struck = case.list_price
    if was == "prior_price":  # With under 30 days of rows, the lowest in them.
        struck = label.prior_price or min(one.price or struck for one in case.charges)
    facts = price, struck, case.current_price, case.list_price, *label
    return [Change(case.series, sku, *facts) for sku in skus]


def till_file(
    changes: Sequence[Change], form: Format, decimals: int, products: bytes | None
) -> bytes:
    """`products` is the product list, as it was sent."""

    def money(price: float | None) -> str:
        return "" if price is None else f"{price:.{decimals}f}"

    def reduced(change: Change) -> bool:
        return change.price < change.was_price

    if form in ("woocommerce", "shopify") and len({one.sku for one in changes}) < len(changes):
        raise InputError(
            f"{form} has one price for a SKU, and here its stores have their own", "format"
        )
    match form:
        case "csv":
            return csv_bytes(
                [Change._fields, *([*one[:2], *map(money, one[2:])] for one in changes)]
            )
        case "xlsx":
            forms = [None, None, *[money_form(decimals)] * 6]
            return workbook_bytes([Sheet("Changes", Change._fields, changes, forms)])
        case "woocommerce":
            # It would drop a sale price that is not under the regular one.
            rows = [
                [
                    one.sku,
                    money(max(one.price, one.was_price)),
                    money(one.price) * reduced(one),
                    "",
                    "",
                ]
                for one in changes
            ]
            return csv_bytes([_WOOCOMMERCE, *rows])
        case "shopify":
            prices = {
                one.sku: (money(one.price), money(one.was_price) * reduced(one)) for one in changes
            }
            return _patched(products, prices)


def money_form(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}".removesuffix(".")


def _patched(export: bytes | None, prices: dict[str, tuple[str, str]]) -> bytes:
    """Every row of each product that changes, since an import overwrites and deletes the rest."""
    csv.field_size_limit(max(csv.field_size_limit(), _SHOPIFY_BYTES))
    try:
        header, *rows = csv.reader(io.StringIO((export or b"").decode("utf-8-sig"), newline=""))
        places = {fold(name): place for place, name in enumerate(header)}
        sku, handle, price, was = (
            next(places[fold(name)] for name in SHOPIFY[field] if fold(name) in places)
            for field in ("sku", "style", "price", "list_price")
        )
    except (ValueError, RuntimeError, csv.Error):
        raise InputError(f"{_NEEDS_EXPORT}, as CSV in UTF-8", "format") from None
    rows = [row for row in rows if len(row) > max(sku, handle, price, was)]
    found = set()
    handles = set()
    for row in rows:
        if (code := row[sku].strip().removeprefix("'")) in prices:
            row[price], row[was] = prices[code]
            found.add(code)
            handles.add(row[handle])
    if missing := sorted(prices.keys() - found):
        raise InputError(f"{_NEEDS_EXPORT}. The one given lacks {listed(missing)}", "format")
    text = io.StringIO(newline="")
    csv.writer(text).writerows([header, *(row for row in rows if row[handle] in handles)])
    if len(content := text.getvalue().encode()) > _SHOPIFY_BYTES:
        raise InputError("the file would be over Shopify's 15 MB: take fewer changes", "format")
    return content
