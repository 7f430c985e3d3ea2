"""What settles a file that could be read in more than one way. Nothing here is required."""

from typing import Annotated, Literal

from pydantic import Field

from sellthrough.fields import Frozen
from sellthrough.history import MAX_FEATURES, TimeUnit

Name = Annotated[str, Field(min_length=1, max_length=200)]
DateOrder = Literal["dmy", "mdy", "ymd"]
Decimal = Literal["point", "comma"]
Separator = Literal["comma", "semicolon", "tab", "pipe"]
RowKind = Literal["periods", "lines"]


class FileOptions(Frozen):
    decimal: Decimal | None = None
    """The decimal mark: 1.234 is a little over one with point, and over a thousand with comma."""
    separator: Separator | None = None
    """What stands between the columns of a text file."""
    encoding: Name | None = None
    """A text file's encoding, such as cp1250."""
    sheet: Name | None = None
    """The name of the workbook's sheet to read."""


class SalesOptions(FileOptions):
    date: Name | None = None
    """The column of dates, or of numbered periods."""
    price: Name | None = None
    """The column of prices charged for one unit."""
    sold: Name | None = None
    """The column of units sold."""
    revenue: Name | None = None
    """The column of money taken, from which the price is derived."""
    stock: Name | None = None
    """The column of units left at each period's end, or none."""
    series: Annotated[tuple[Name, ...], Field(max_length=10)] = ()
    """The columns that tell series apart, or none. sku:9 takes the first 9 characters of sku."""
    features: Annotated[tuple[Name, ...], Field(max_length=MAX_FEATURES)] = ()
    """The columns of numbers or yes/no flags to control for, such as promotions."""
    period: TimeUnit | None = None
    """The time unit. Shorter rows are summed up to it."""
    date_order: DateOrder | None = None
    """The order of day, month and year in a date such as 02/01/2017."""
    rows: RowKind | None = None
    """What rows are: totals for periods (a gap is unknown), or till lines (a gap sold nothing)."""
