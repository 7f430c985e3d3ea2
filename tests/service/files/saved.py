"""One small history, and ways to save it."""

import csv
import datetime
import io

import xlsxwriter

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
