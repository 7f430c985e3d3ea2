"""Which column is the time, and which period each row falls in."""

import pandas as pd
import pytest

from tests.service.files.saved import read
from tests.service.files.shop import TWO, assert_sold, export, spelt, till, totals


@spelt("date,sku,price,sold,Lane,Banner", "Datum;Artikel;Preis;Menge;Schiene;Kette")
@pytest.mark.parametrize("period", [None, "week"])
def test_weeks_stay_weeks_when_split_by_unknown_columns_or_a_day_late(header, period):
    shops = [("a", "x"), ("a", "y"), ("b", "x"), ("b", "y")]
    parts = [
        totals(seed=i).assign(lane=lane, banner=banner) for i, (lane, banner) in enumerate(shops)
    ]
    truth = pd.concat(parts).sort_values("when", kind="stable").reset_index(drop=True)
    truth.loc[[20, 21], "when"] += pd.Timedelta("1D")
    history = read(export(truth, header), period=period).history
    assert history.time_unit == "week"
    assert history.sold.tolist() == sum(part.units for part in parts).tolist()


@pytest.mark.parametrize(
    ("header", "label"),
    [
        ("Fiscal Week,sku,price,sold", "{}{:02}"),
        ("Semaine;Article;Prix;Qté", "{}-S{:02}"),
        ("week,sku,price,sold", "FY{} W{}"),
    ],
)
def test_a_retail_year_has_a_53rd_week(header, label):
    weeks = [(2023, week) for week in range(46, 54)] + [(2024, week) for week in range(1, 8)]
    file = read(export(totals().assign(when=[label.format(*week) for week in weeks]), header))
    assert file.history.t.tolist() == list(range(15))
    # The National Retail Federation's 2024 began on 4 February.
    assert pd.Timestamp(file.report.first_date) + pd.Timedelta(weeks=8) == pd.Timestamp(
        "2024-02-04"
    )


def test_a_fiscal_year_starts_when_it_is_said_to():
    text = export(totals().assign(when=range(1, 16)), "week,sku,price,sold")
    report = read(text, year_starts="2024-04-01").report
    assert (report.first_date, report.ends_at) == ("2024-04-01", "2024-07-15T00:00:00")


@spelt("Day of sale,sku,price,sold,weekend", "Verkaufstag;Artikel;Preis;Menge;Wochenende")
def test_a_weekend_flag_is_no_date(header):
    truth = totals(periods=42, every="D")
    file = read(export(truth.assign(flag=(truth.when.dt.day_of_week > 4) * 1), header))
    assert file.history.sold.tolist() == truth.units.tolist()


@pytest.mark.parametrize("form", ["%b %d, %Y %I:%M:%S %p PDT", "%d.%m.%Y %H:%M MESZ"])
def test_a_time_may_end_in_the_name_of_its_zone(form):
    truth = till()
    file = read(export(truth.assign(when=truth.when.dt.strftime(form)), "date,sku,price,qty"))
    assert file.history.sold.tolist() == truth.resample("D", on="when").units.sum().tolist()


def test_times_in_utc_fall_on_the_shops_own_days():
    truth = till(TWO, rate=9)  # The clocks change on 9 March.
    utc = truth.when.dt.tz_localize("America/Los_Angeles").dt.tz_convert("UTC")
    text = export(truth.assign(when=utc.dt.strftime("%Y-%m-%dT%H:%M:%SZ")), "date,sku,price,qty")
    assert any("timezone" in notice.detail for notice in read(text).report.warnings)
    file = read(text, timezone="America/Los_Angeles", series=["none"], where=["sku=TEE"])
    tee = truth[truth.sku == "TEE"]
    assert_sold(file, tee)
    assert file.history.sold.tolist() == tee.resample("D", on="when").units.sum().tolist()
