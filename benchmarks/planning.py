"""A group's decision against solving `clearance`, and a chain's plan against `pandas.read_csv`."""

import statistics
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import pandas as pd
import psutil

from benchmarks.measuring import SERVE, race, report, server
from benchmarks.reading import write_export
from sellthrough import solve
from tests.core.groups.cases import CASES
from tests.core.policies.reviews.shops import CLEARANCE
from tests.service.plans.kept import Plan

PERCENTS = [0, 20, 30, 40, 50, 60, 70]
OPTIONS = ["--horizon", "8", "--percent-off", ",".join(map(str, PERCENTS)), "--markdown-only"]


def planned(file: Path) -> tuple[float, float]:
    """The command's seconds from start to end, and the most MB that all its processes held."""
    command = [Path(sys.executable).with_name("sellthrough"), "plan", file, *OPTIONS]
    began, peak = time.perf_counter(), 0
    output = ["--output", file.with_suffix(".list.csv")]
    with psutil.Popen(
        [*command, *output], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as run:
        while run.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (run, *run.children())))
            time.sleep(0.1)
    if run.returncode:
        raise RuntimeError(f"{command} failed")
    return time.perf_counter() - began, peak / 1e6


def stored(chain: Path) -> tuple[float, float]:
    """The seconds for an upload and its run, and the ratio of a page's to that of a small plan."""
    write_export(small := chain.with_name("small.csv"), 200)
    terms = {
        "rules": {"ladder": {"percent_off": PERCENTS}, "markdown_only": True},
        "ends_at": "2027-01-24",
    }
    with server(SERVE) as (url, _), httpx.Client(base_url=url, timeout=300) as client:
        pages = []
        for file in (small, chain):
            plan = Plan(client, **terms)
            began = time.perf_counter()
            plan.upload(file.read_bytes()).raise_for_status()
            plan.run()
            seconds = time.perf_counter() - began
            pages.append(partial(plan.get, f"{plan.latest}/items", sort="gain"))
        few, many = race(*pages, rounds=21)
    return seconds, many / few


def main(folder: Path) -> None:
    parameters, stocks, *_ = CASES["20 stores"]
    ours, theirs = race(lambda: solve(parameters).value(0, stocks=stocks), lambda: solve(CLEARANCE))
    report(
        "A decision for 100 members, over clearance", ours / theirs, f"{ours * 1e3:.1f} ms", most=1
    )

    write_export(chain := folder / "chain.csv", 2_000)
    runs = [(*planned(chain), *race(lambda: pd.read_csv(chain), rounds=3)) for _ in range(3)]
    seconds, peak, reading = map(statistics.median, zip(*runs, strict=True))
    report("A plan for 2,000 styles, over pandas", seconds / reading, f"{seconds:.1f} s", most=40)
    report("Its memory, MB", peak, "all processes", most=1000)
    week, pages = stored(chain)
    report("An upload and its run, over that plan", week / seconds, f"{week:.1f} s", most=2)
    report("A page of 2,000 styles, over one of 200", pages, "by gain", most=2)
    write_export(large := folder / "large.csv", 20_000)
    longer, peak = planned(large)
    report("Ten times the styles, over that", longer / seconds, f"{peak:,.0f} MB", most=12)


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
