"""A real file: fitted beside statsmodels, and forecast beside LightGBM. Then how the work grows.

Takes the path of a sales file with the columns week, store, brand, price, units, deal and feat.
"""

import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

from benchmarks import peer
from benchmarks.measuring import peak_mb, race, report
from sellthrough import History, Replay, backtest, calibrate
from sellthrough_service.files import SalesOptions, read_sales
from tests.core.calibration.histories import generate


def statsmodels(history: History) -> list[float]:
    """A local level with log price as regressor, for each series. Returns the elasticities."""
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    elasticities = []
    for _, rows in history.each_series():
        week = (history.t[rows] - history.t[rows][0]).astype(int)
        sales, price = np.full(week[-1] + 1, np.nan), np.zeros(week[-1] + 1)
        sales[week], price[week] = np.log(history.sold[rows]), np.log(history.price[rows])
        with warnings.catch_warnings(action="ignore"):
            model = UnobservedComponents(sales, "local level", exog=price)
            elasticities.append(-model.fit(disp=False).params[-1])
    return elasticities


def real_file(path: Path) -> None:
    plain, promoted = (
        read_sales(path.read_bytes(), SalesOptions(series=["store", "brand"], features=f)).history
        for f in ([], ["deal", "feat"])
    )
    jobs = lambda: statsmodels(plain), lambda: calibrate(plain, kind="isoelastic")
    theirs, ours = race(*jobs, rounds=3)
    medians = np.median(jobs[0]()), np.median([f.diagnostics.elasticity for f in jobs[1]().series])
    detail = f"{ours * 1e3:.0f} ms against {theirs * 1e3:.0f} ms; median elasticities "
    detail += f"{medians[1]:.2f} and {medians[0]:.2f}"
    report("Fitting, times faster", theirs / ours, detail, least=25)
    result = backtest(promoted, Replay(horizon=1))
    found, (one, eight) = result.forecasts, peer.errors(promoted, result.start)
    print(found)
    for what, ours, theirs in (
        ("the next row", found.filter.mean_absolute_error, one),
        ("eight periods", found.totals.mean_absolute_error, eight),
    ):
        detail = f"{ours:.3f} against {theirs:.3f}"
        report(f"Error in {what}, over LightGBM's", ours / theirs, detail, most=1.02)


def fit_file(path: Path) -> None:
    """Run in a process of its own, so that the peak is this file's."""
    calibrate(History(**generate(series=2, counts=True, rate=5)[0]))  # loads the kernels
    start = time.perf_counter()
    calibrate(read_sales(path.read_bytes(), SalesOptions()).history)
    print(time.perf_counter() - start, peak_mb())


def growth(what: str, **options: object) -> None:
    measured = []
    for series in (1000, 10_000):
        columns, _ = generate(series=series, rows=100, spread=0.2, **options)
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("series,t,price,sold\n")
            rows = zip(*columns.values(), strict=True)
            file.writelines(f"{name},{t},{price:.2f},{sold:.0f}\n" for name, t, price, sold in rows)
            file.flush()
            command = [sys.executable, "-m", "benchmarks.calibration", "--fit", file.name]
            measured.append([float(x) for x in subprocess.check_output(command).split()])
    (small, _), (large, peak) = measured
    detail = f"{large:.1f} s against {small:.2f} s, reading included"
    report(f"A million rows of {what} over 100,000, time", large / small, detail, most=12)
    report(f"A million rows of {what}, peak MB", peak, "the whole process", most=1000)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--fit"]:
        fit_file(Path(sys.argv[2]))
    elif len(sys.argv) == 2:
        real_file(Path(sys.argv[1]))
        growth("large sales")
        growth("small counts", rate=3, counts=True)
    else:
        sys.exit(__doc__)
