"""CSV, TSV and xlsx files, read as people save them."""

from sellthrough_service.files.export import write_csv
from sellthrough_service.files.limits import MAX_BYTES
from sellthrough_service.files.options import FileOptions, SalesOptions
from sellthrough_service.files.sales.reading import FileReport, SalesFile, read_sales
from sellthrough_service.files.tables.table import Table, read_table

__all__ = [
    "MAX_BYTES",
    "FileOptions",
    "FileReport",
    "SalesFile",
    "SalesOptions",
    "Table",
    "read_sales",
    "read_table",
    "write_csv",
]
