"""Reading a chain's weekly export, against `pandas.read_csv`."""

import subprocess
import sys
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.measuring import race, report
from sellthrough_service.files import read_sales

STORES, WEEKS = 40, 12


def write_export(path: Path, styles: int) -> None:
    random = np.random.default_rng(0)
    full = random.choice([19.99, 29.99, 49.99, 79.99], styles)
    rate = random.lognormal(0.5, 0.5, (styles, 1)) * random.lognormal(0, 0.4, STORES)
    stock, off = np.ceil(20 * rate).astype(int), np.zeros(styles)
    shelves = {
        "style": np.repeat([f"S{i:05}" for i in range(styles)], STORES),
        "store": np.tile([f"Store {i}" for i in range(STORES)], styles),
    }
    for week, date in enumerate(pd.date_range("2026-09-07", periods=WEEKS, freq="7D").date):
        off += 0.1 * (random.random(styles) < 0.3) * (week > 1) * (off < 0.55)
        sold = np.minimum(stock, random.poisson(rate * np.exp(2.2 * off - 0.03 * week)[:, None]))
        stock -= sold
        price = (full * (1 - off)).round(2).repeat(STORES)
        columns = {"date": date, **shelves, "price": price, "sold": sold.flat, "stock": stock.flat}
        pd.DataFrame(columns).to_csv(path, mode="a", header=week == 0, index=False)


def main(folder: Path) -> None:
    # The command goes first, as a child's peak counts what its parent held when it began.
    write_export(large := folder / "large.csv", 21_000)
    command = [Path(sys.executable).with_name("sellthrough"), "calibrate", large, "--json"]
    subprocess.run([*command, "--series", "style"], check=True, capture_output=True)
    peak = getrusage(RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e6
    report("Ten million rows by the command, MB", peak, "read and fitted", most=2000)

    write_export(small := folder / "small.csv", 2_000)
    for what, as_range in {"stores as series": False, "stores as members": True}.items():
        ours, theirs = race(
            lambda as_range=as_range: read_sales(small.read_bytes(), as_range=as_range),
            lambda: pd.read_csv(small),
            rounds=5,
        )
        report(f"A million rows, {what}, over pandas", ours / theirs, f"{ours:.2f} s", most=5)


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
