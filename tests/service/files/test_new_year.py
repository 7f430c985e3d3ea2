import pytest

from sellthrough import InputError
from tests.service.files.saved import read, rows_of


def sales(heading, periods):
    rows = (f"{period},{10 - i},3" for i, period in enumerate(periods.split()))
    return "\n".join([f"{heading},price,sold", *rows])


@pytest.mark.parametrize(
    ("heading", "periods", "message"),
    [
        ("week", "51 52 1 2", "runs into a new year"),
        ("week", "2 1 52 51", "runs into a new year"),
        ("month", "11 12 1 2", "runs into a new year"),
        ("year,day", "2023,364 2023,365 2024,1 2024,2", "starts again in each 'year'"),
        ("year,period", "2024,1 2023,13 2023,12 2024,2", "starts again in each 'year'"),
        ("year,week", "2023,52 ,1 2024,2", "row 3, column 'year': '' is not a year"),
    ],
)
def test_periods_that_start_again_are_not_sorted_into_the_past(heading, periods, message):
    with pytest.raises(InputError, match=message):
        read(sales(heading, periods))


def test_a_year_of_two_digits_completes_a_week():
    file = read(sales("year,week", "23,51 23,52 24,1 24,2"))
    assert rows_of(file) == [(0, 10, 3), (1, 9, 3), (2, 8, 3), (3, 7, 3)]
    assert file.report.last_date == "2024-01-08"


@pytest.mark.parametrize(
    ("heading", "periods", "t"),
    [
        ("sku,week", "a,51 a,52 b,1 b,2", [51, 52, 1, 2]),
        ("year,week", "2023,103 2023,104 2024,105 2024,106", [103, 104, 105, 106]),
        ("sku,year,t", "a,2019,1 a,2019,2 b,2020,1 b,2020,2", [1, 2, 1, 2]),
    ],
)
def test_periods_that_only_rise_within_a_series_are_read(heading, periods, t):
    assert read(sales(heading, periods)).history.t.tolist() == t


def test_a_zero_among_unix_times_is_not_taken_for_1970():
    rows = [f"{1_700_000_000 + 86_400 * day},2,3" for day in range(120)]
    with pytest.raises(InputError, match="row 122, column 't': '0' is no Unix time"):
        read("\n".join(["t,price,sold", *rows, "0,2,3"]))
