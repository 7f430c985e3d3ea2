"""A generated shop's true sales, to be exported in awkward ways. pandas says what they add to."""

import numpy as np
import pandas as pd
import pytest

from sellthrough import InputError
from tests.service.files.saved import read

MONDAY = pd.Timestamp("2025-03-03")
TWO = {"TEE": 40.0, "MUG": 12.5}
ONE = {"TEE": 40.0}


def _price(full, elapsed):
    return np.round(full * np.array([1, 0.8, 0.6])[(3 * elapsed).astype(int)], 2)


def till(products=ONE, days=42, rate=5, seed=0):
    """Columns: when, sku, price, units."""
    random, parts = np.random.default_rng(seed), []
    for sku, full in products.items():
        day = np.arange(days).repeat(random.poisson(rate, days))
        minutes = 1440 * day + random.integers(9 * 60, 19 * 60, len(day))
        when, units = MONDAY + pd.to_timedelta(minutes, "m"), random.integers(1, 4, len(day))
        columns = {"when": when, "sku": sku, "price": _price(full, day / days), "units": units}
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts).sort_values("when").reset_index(drop=True)


def totals(products=ONE, periods=15, rate=60, every="7D", seed=0):
    """The same columns, with a row for each product and period."""
    random, parts = np.random.default_rng(seed), []
    for sku, full in products.items():
        price = _price(full, np.arange(periods) / periods)
        when = pd.date_range(MONDAY, periods=periods, freq=every)
        units = random.poisson(rate * (full / price) ** 2)
        parts.append(pd.DataFrame({"when": when, "sku": sku, "price": price, "units": units}))
    return pd.concat(parts).sort_values("when", kind="stable").reset_index(drop=True)


def export(frame, header):
    """A header with semicolons gives a continental file: decimal commas, and the day first."""
    is_continental = ";" in header
    sep, decimal, day = (";", ",", "%d.%m.%Y") if is_continental else (",", ".", "%Y-%m-%d")
    frame = frame.copy()
    for name in frame.select_dtypes("datetime"):
        frame[name] = frame[name].dt.strftime(day + " %H:%M" * bool(frame[name].dt.hour.any()))
    return frame.to_csv(sep=sep, decimal=decimal, header=header.split(sep), index=False)


def sums(history):
    takings = history.sold * history.price
    return sorted((history.sold[r].sum(), takings[r].sum()) for _, r in history.each_series())


def assert_sold(file, truth):
    true = truth.assign(takings=truth.price * truth.units).groupby("sku")[["units", "takings"]]
    expected = np.array(sorted(true.sum().to_numpy().tolist()))
    assert np.array(sums(file.history)) == pytest.approx(expected, rel=1e-6)


def codes(file):
    return {notice.code for notice in file.report.warnings}


def questions(content, **options):
    with pytest.raises(InputError) as refusal:
        read(content, **options)
    return {fault.path[0]: fault.detail for fault in refusal.value.faults}


def spelt(*headers):
    return pytest.mark.parametrize("header", headers)
