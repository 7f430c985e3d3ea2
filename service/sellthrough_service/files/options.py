"""What settles a file that could be read in more than one way. Nothing here is required."""

from typing import Annotated, Literal

from pydantic import Field

from sellthrough.fields import Frozen
from sellthrough.history import MAX_FEATURES, TimeUnit

Name = Annotated[str, Field(min_length=1, max_length=200)]
DateOrder = Literal["dmy", "mdy", "ymd"]
Decimal = Literal["point", "comma"]
Separator = Literal["comma", "semicolon", "tab", "pipe"]
DiscountKind = Literal["percent", "each", "total"]
RowKind = Literal["periods", "lines"]


class TableOptions(Frozen):
    decimal: Decimal | None = None
    """The decimal mark: 1.234 is a little over one with point, and over a thousand with comma."""
    separator: Separator | None = None
    """What stands between the columns of a text file."""
    encoding: Name | None = None
    """A text file's encoding, such as cp1250."""
    sheet: Name | None = None
    """The name of the workbook's sheet to read, or of the file in a zip of several."""


class ListOptions(TableOptions):
    """For a product list."""

    date_order: DateOrder | None = None
    """The order of day, month and year in a date such as 02/01/2017."""


class FileOptions(TableOptions):
    where: Annotated[tuple[Annotated[str, Field(max_length=2000)], ...], Field(max_length=20)] = ()
    """The rows to keep, such as Status=paid|shipped or Store!=web. Status=* keeps them all."""


class DatedOptions(FileOptions):
    """What sales and counts have in common."""

    date: Name | None = None
    """The column of dates, or of numbered periods."""
    price: Name | None = None
    """The column of prices charged for one unit."""
    sold: Name | None = None
    """The column of units sold."""
    stock: Name | None = None
    """The column of units in stock, or none."""
    series: Annotated[tuple[Name, ...], Field(max_length=10)] = ()
    """The columns that tell series apart, or none. sku:9 takes the first 9 characters of sku."""
    date_order: DateOrder | None = None
    """The order of day, month and year in a date such as 02/01/2017."""
    timezone: Name | None = None
    """The shop's time zone, such as Europe/Oslo, for times that are in UTC or have an offset."""
    year_starts: Annotated[str, Field(pattern=r"^\d{4}-\d\d-\d\d$")] | None = None
    """For numbered weeks: the first day of week 1 in any one fiscal year, such as 2024-02-04."""


class CountOptions(DatedOptions):
    starts_at: Name | None = None
    """For counts with dates: when t is 0."""
    time_unit: Literal["hour", "day", "week"] | None = None
    """For counts with dates: the set's time unit."""


class SalesOptions(DatedOptions):
    revenue: Name | None = None
    """The column of money taken, from which the price is derived."""
    returns: Name | None = None
    """The rows that are returns, whichever sign their units have, such as Type=R."""
    discount: Name | None = None
    """The column of discounts that are still to be taken off the price, or none."""
    discount_is: DiscountKind | None = None
    """What a discount is: a percentage, money off each unit, or money off the row's total."""
    stock_at: Literal["opening", "closing"] | None = None
    """Whether the stock was counted before its row's sales or after them."""
    member: Annotated[tuple[Name, ...], Field(max_length=10)] = ()
    """The columns of sizes or stores that share their series' price, or none."""
    category: Name | None = None
    """The column that says which series are alike, or none."""
    list_price: Name | None = None
    """The column of full prices, or none."""
    cost: Name | None = None
    """The column of what a unit cost to buy, or none."""
    features: Annotated[tuple[Name, ...], Field(max_length=MAX_FEATURES)] = ()
    """The columns of numbers or yes/no flags to control for, such as promotions."""
    period: TimeUnit | None = None
    """The time unit. Shorter rows are summed up to it."""
    rows: RowKind | None = None
    """What rows are: totals for periods (a gap is unknown), or till lines (a gap sold nothing)."""
