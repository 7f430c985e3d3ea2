"""One small history, and ways to save it."""

import csv
import datetime
import gzip
import io
import zipfile

import pandas as pd
import xlsxwriter
import xlwt

from sellthrough_service.files import SalesOptions, read_sales

HEADER = ["date", "product", "price", "sold"]
DAYS = [datetime.date(2024, 3, 11) + datetime.timedelta(i) for i in range(4)]
PRICES, SOLD = [1249.5, 6.25, 6.25, 5], [3, 1200, 0, 7]
ROWS = [[day, "Crème brûlée", *rest] for day, *rest in zip(DAYS, PRICES, SOLD, strict=True)]


def as_csv(rows, separator=","):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator="\n").writerows(rows)
    return file.getvalue()


def as_xlsx(corner=(0, 0), **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "d/m/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(corner[0] + i, corner[1], row)
    return file.getvalue()


def as_xls(rows):
    book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="D/M/YY")
    sheet = book.add_sheet("Sales")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell, *[day] * isinstance(cell, datetime.date))
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_ods(rows):
    pd.DataFrame(rows).to_excel(file := io.BytesIO(), engine="odf", header=False, index=False)
    return file.getvalue()


def as_zip(rows):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("export/sales.csv", as_csv(rows))
        archive.writestr("__MACOSX/export/._sales.csv", "\0")
    return file.getvalue()


SAVERS = {
    "csv": lambda rows: as_csv(rows).encode(),
    "gz": lambda rows: gzip.compress(as_csv(rows).encode()),
    "zip": as_zip,
    "xlsx": lambda rows: as_xlsx(Sales=rows),
    "xls": as_xls,
    "ods": as_ods,
    "parquet": lambda rows: pd.DataFrame(rows[1:], columns=rows[0]).to_parquet(),
}


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_sales(content, SalesOptions(**options))


def rows_of(file):
    history = file.history
    return list(zip(history.t.tolist(), history.price.tolist(), history.sold.tolist(), strict=True))


def assert_clean(file):
    assert rows_of(file) == list(zip(range(4), PRICES, SOLD, strict=True))
    assert file.history.ids == ("Crème brûlée",)
    assert (file.history.time_unit, file.report.first_date) == ("day", "2024-03-11")
