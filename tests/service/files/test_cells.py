import csv
import datetime
import io
import math

import pytest

from sellthrough import InputError
from sellthrough_service.files import FileOptions, read_table, write_csv
from tests.service.files.saved import HEADER, ROWS, as_csv, assert_clean, read


def numbers(*cells, other="x", **options):
    text = as_csv([["name", "price"], *([other, cell] for cell in cells)], "\t")
    return read_table(text.encode(), FileOptions(**options)).numbers("Price").tolist()


@pytest.mark.parametrize(
    ("cell", "value"),
    {
        "$6.25": 6.25,
        "5.052,59": 5052.59,
        "R$ 5,052.59": 5052.59,
        "1\u202f200,5 €": 1200.5,
        "CHF 1'200.50": 1200.5,
        "₹1,23,456": 123456,
        "1.234.567": 1234567,
        "0,125": 0.125,
        "1234.567": 1234.567,
        "227,": 227,
        "19,- kr": 19,
        "($3.50)": -3.5,
        "3-": -3,
        "−3": -3,
        "15 %": 0.15,
        "1,5E+02": 150,
        "１２円": 12,
    }.items(),
)
def test_a_number_is_read_as_people_write_it(cell, value):
    assert numbers(cell) == [value]


@pytest.mark.parametrize(
    "cell", ["5k", "1e999", "1e16", "inf", "1_0", "1,2,3", "2-3", "yes", "1 2"]
)
def test_what_is_no_number_is_refused_with_its_place(cell):
    with pytest.raises(InputError, match="row 3, column 'price'"):
        numbers("1", cell)


def test_a_mark_that_reads_both_ways_needs_evidence_or_the_option():
    with pytest.raises(InputError, match=r"decimal: row 3, column 'price': '1\.234'"):
        numbers("7", "1.234")
    assert numbers("1.234", decimal="point") == [1.234]
    assert numbers("1.234", decimal="comma") == [1234]
    assert numbers("1.234", "2,5") == [1234, 2.5]
    assert numbers("1.234", other="2.5") == [1.234]


def test_marks_and_currencies_may_not_be_mixed():
    with pytest.raises(InputError, match=r"row 3.*decimal comma, but row 2"):
        numbers("1.5", "2,5")
    with pytest.raises(InputError, match=r"mixes \$ and €"):
        numbers("$1", "€2")


def test_a_blank_is_unknown_and_not_zero():
    assert all(map(math.isnan, numbers("", "n/a", "-")))


@pytest.mark.parametrize(
    "spell",
    [
        *(
            lambda day, form=form: day.strftime(form)
            for form in [
                "%d/%m/%Y",
                "%m/%d/%y",
                "%d.%m.%y",
                "%Y%m%d",
                "%d%m%Y",
                "%d-%b-%y",
                "%A, %B %dth, %Y",
                "%d. März %Y",
                "%d de marzo de %Y",
                "%Y年%m月%d日",
                "%Y-%m-%dT00:00:00+01:00",
                "%m/%d/%Y 12:00 AM",
                "%G-W%V-%u",
            ]
        ),
        lambda day: (day - datetime.date(1899, 12, 30)).days,
        lambda day: (day - datetime.date(1970, 1, 1)).days * 86400,
    ],
)
def test_a_date_is_read_as_people_write_it(spell):
    assert_clean(read(as_csv([HEADER, *([spell(day), *rest] for day, *rest in ROWS)])))


def dated(*dates, heading="date", **options):
    return read(as_csv([[heading, "price", "sold"], *([day, 2, 1] for day in dates)]), **options)


def test_dates_that_read_both_ways_need_the_option():
    dates = [f"0{n}/01/2017" for n in (2, 3, 4, 5)]
    with pytest.raises(InputError, match=r"date_order: row 2.*02/01/2017.*dmy or mdy"):
        dated(*dates)
    assert dated(*dates, date_order="dmy").report.period == "day"
    assert dated(*dates, date_order="mdy").report.period == "month"


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        (["24-01-13", "24-01-14"], "date_order: .*dmy or ymd"),
        (["13/01/2024", "01/14/2024"], "another order"),
        (["2024-02-28", "2024-02-30"], "row 3.*is not a date"),
        (["2024-02-28", "2024-02-29 25:00"], "row 3.*is not a date"),
        (["1", "1.5"], "row 3.*whole number"),
        (["202401", "202402"], "period: .*week or its month"),
        (["2024-01-01", "2024-01-15", "2024-01-29"], "period: .*14 days apart"),
    ],
)
def test_a_doubtful_date_is_refused(dates, message):
    with pytest.raises(InputError, match=message):
        dated(*dates)


@pytest.mark.parametrize(
    ("heading", "dates", "period", "t"),
    [
        ("date", ["2024-01-05", "2024-01-08", "2024-01-09"], "day", [0, 3, 4]),
        ("date", ["2023-12-28", "2024-01-04", "2024-01-18"], "week", [0, 1, 3]),
        ("date", ["2024-01-31", "2024-02-29", "2024-04-30"], "month", [0, 1, 3]),
        ("date", ["2024-01-01 22:00", "2024-01-01 23:00", "2024-01-02 1:00"], "hour", [0, 1, 3]),
        ("month", ["Dec 2023", "2024-01", "03/2024"], "month", [0, 1, 3]),
        ("week", ["2020-W52", "2020-W53", "2021-W02"], "week", [0, 1, 3]),
        ("week", [202351, 202352, 202402], "week", [0, 1, 3]),
        ("week", [40, 41, 43], "week", [40, 41, 43]),
        ("t", [0, 1, 3], None, [0, 1, 3]),
    ],
)
def test_the_period_is_inferred_and_a_missing_one_stays_unknown(heading, dates, period, t):
    history = dated(*dates, heading=heading).history
    assert (history.time_unit, history.t.tolist()) == (period, t)


def test_a_date_may_be_spread_over_two_columns():
    weeks = read("year,week,price,sold\n2023,52,2,1\n2024,1,2,1\n").history
    hours = read("date,hour,price,sold\n2024-01-01,9,2,1\n2024-01-01,11,2,1\n").history
    assert (weeks.time_unit, weeks.t.tolist()) == ("week", [0, 1])
    assert (hours.time_unit, hours.t.tolist()) == ("hour", [0, 2])


def test_a_name_stays_text_in_an_exported_file():
    file = io.StringIO(newline="")
    write_csv([["=1+1", "\t@x", "-2+3", 'a,"b"\n', "<b>x</b>", -2.5, None]], file)
    file.seek(0)
    assert list(csv.reader(file)) == [
        ["'=1+1", "'\t@x", "'-2+3", 'a,"b"\n', "<b>x</b>", "-2.5", ""]
    ]
