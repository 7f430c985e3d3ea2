"""A catalogue on two Dask workers, beside two plain processes; and the largest file's memory.

python -m benchmarks.cluster [SETS [ROWS]]
"""

import csv
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from distributed import Client, LocalCluster

from benchmarks.measuring import SERVE, peak_mb, report
from sellthrough import Exponential, Parameters, solve
from sellthrough.warm_up import warm_up
from sellthrough_service.cli.catalogue import price_file
from sellthrough_service.cli.inputs.products import MAX_PRODUCTS
from sellthrough_service.cli.inputs.sets import Sets
from sellthrough_service.cli.outputs.fitted_config import config_text
from sellthrough_service.cli.workers import open_workers
from sellthrough_service.pricing.answering import answer
from sellthrough_service.pricing.questions import pose
from sellthrough_service.sets.config import EXAMPLES, load_sets

STATE = {"t": 4, "s": 780, "current_price": 36}
ROUNDS = 3


def different_sets(count: int) -> dict[str, Parameters]:
    """The example `clearance`, with its 8 rungs and 12 reviews, and a curve for each product."""
    clearance = load_sets(EXAMPLES)["clearance"]
    curves = np.random.default_rng(0).uniform((300, 0.05), (900, 0.08), (count, 2)).tolist()
    return {
        f"sku-{i}": clearance.replace(demand=Exponential(q1=q1, q2=q2))
        for i, (q1, q2) in enumerate(curves)
    }


def plain_price(parameters: Parameters) -> float:
    [result] = answer(solve(parameters), [pose(parameters, STATE)])
    return result["price"]


def compare(folder: Path, count: int) -> None:
    """Both sides have started their workers, and hold the sets. Only Dask's has files to handle."""
    config, products, prices = folder / "sets.yaml", folder / "products.csv", folder / "prices.csv"
    config.write_bytes(config_text(named := different_sets(count), "week"))
    products.write_text("\n".join(["parameter_set", *named]))
    start = time.perf_counter()
    sets = Sets(config)
    print(f"Reading the config of {count:,} sets: {time.perf_counter() - start:.1f} s")
    with (
        multiprocessing.get_context("spawn").Pool(2, warm_up) as pool,
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        Client(cluster) as client,
    ):
        client.run(warm_up)
        pool.map(plain_price, list(named.values())[:50], 1)
        plain, dask = [], []
        for _ in range(ROUNDS):
            start = time.perf_counter()
            expected = pool.map(plain_price, named.values(), 25)
            middle = time.perf_counter()
            with open_workers(scheduler=cluster.scheduler_address) as workers:
                price_file(products, {}, STATE, sets, prices, workers, as_json=False)
            plain.append(count / (middle - start))
            dask.append(count / (time.perf_counter() - middle))
    with prices.open() as file:
        assert [float(row["price"]) for row in csv.DictReader(file)] == expected
    ours, theirs = np.median(dask), np.median(plain)
    detail = f"{ours:.0f} against {theirs:.0f} sets a second, for {count:,}"
    report("Two Dask workers over two plain processes", ours / theirs, detail, least=0.8)


def largest_file(folder: Path, rows: int) -> None:
    random, products = np.random.default_rng(0), folder / "products.csv"
    states = zip(random.integers(12, size=rows), *random.uniform(0.5, 1.5, (2, rows)), strict=True)
    with products.open("w") as file:
        file.write("sku,parameter_set,t,s,g,current_price\n")
        for i, (t, stock, g) in enumerate(states):
            file.write(f"sku-{i},clearance,{t},{600 * stock:.0f},{g:.6f},36\n")
    command = [SERVE[0], "price", products, "--workers", "2", "--output", folder / "prices.csv"]
    start, peak = time.perf_counter(), 0.0
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                peak = peak_mb(process.pid)
            except (OSError, IndexError):  # It has just ended.
                break
            time.sleep(0.1)
    assert process.returncode == 0
    seconds = time.perf_counter() - start
    print(f"{rows:,} rows with two processes: {seconds:.0f} s, and {peak:.0f} MB in the command")


def main(sets: int = 10_000, rows: int = MAX_PRODUCTS) -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for the plain processes, as Dask sets it for its own
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder), sets)
        if rows:
            largest_file(Path(folder), rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
