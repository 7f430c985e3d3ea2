"""The account of how a sales file was read."""

from pydantic import Field

from sellthrough import Notice
from sellthrough.fields import Result
from sellthrough.history import TimeUnit
from sellthrough_service.files.options import RowKind, Separator


class ColumnsUsed(Result):
    """The headings of the columns that were read."""

    date: str
    price: str | None
    """Absent where the price is revenue over units sold."""
    sold: str
    """That of the money, where the units are money over price."""
    revenue: str | None
    stock: str | None
    series: list[str]
    features: list[str]
    member: list[str] = Field(default_factory=list)
    category: str | None = None
    list_price: str | None = None
    cost: str | None = None
    discount: str | None = None


class FileReport(Result):
    """How a sales file was read."""

    columns: ColumnsUsed
    unused_columns: list[str]
    encoding: str | None
    """Absent for a workbook, as is `separator`."""
    separator: Separator | None
    sheet: str | None
    rows: RowKind
    """Whether the rows were taken as totals for periods, or as till lines."""
    period: TimeUnit | None
    """Absent where the file numbers its periods without saying how long they are."""
    first_date: str
    """In ISO 8601, or the number that the file gives the period."""
    last_date: str
    ends_at: str | None = None
    """When the last period ends, on the shop's clock. Absent where periods are only numbered."""
    currency: str | None = None
    """Its ISO 4217 code, if a column gives one."""
    rows_read: int
    """Those under the header that are not blank."""
    rows_left_out: int
    """`warnings` says why. Once rows are summed, a period that is left out counts as one."""
    warnings: list[Notice]
