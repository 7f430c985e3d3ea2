"""Users' files, read as people save them and for what they mean.

`opening` turns bytes into a `Table`. `sales/reading` and `counts` then have the steps from there.
"""

from sellthrough_service.files.export import write_csv
from sellthrough_service.files.opening import read_table
from sellthrough_service.files.options import FileOptions, SalesOptions
from sellthrough_service.files.sales.reading import SalesFile, read_sales
from sellthrough_service.files.sales.report import FileReport
from sellthrough_service.files.tables.table import Table

__all__ = [
    "FileOptions",
    "FileReport",
    "SalesFile",
    "SalesOptions",
    "Table",
    "read_sales",
    "read_table",
    "write_csv",
]
