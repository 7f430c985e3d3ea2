"""/price, /prices and /simulate on one worker with a key and metrics, over loopback. Needs wrk."""

import json
import os
import re
import secrets
import statistics
import subprocess
import sys
from itertools import count
from tempfile import NamedTemporaryFile

import httpx
import numpy as np

from benchmarks.measuring import SERVE, peak_mb, race, report, server
from benchmarks.reviews import plain_numpy
from tests.service.answers import CLEARANCE

IDLE = [sys.executable, "-m", "uvicorn", "benchmarks.idle_route:app", "--no-access-log"]
STATE = {"parameter_set": "paper", "t": 0.5, "s": 0.45, "g": 0.9}
BATCH = 10_000
KEY = secrets.token_hex(24)
BEARER = f"Bearer {KEY}"


def rate(url: str, body: object, connections: int = 16) -> float:
    """Requests a second under wrk."""
    with NamedTemporaryFile("w", suffix=".lua") as script:
        script.write('wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\n')
        script.write(f'wrk.headers["Authorization"] = "{BEARER}"\n')
        script.write(f"wrk.body = [==[{json.dumps(body)}]==]\n")
        script.flush()
        command = ["wrk", "-t1", f"-c{connections}", "-d2s", "-s", script.name, url]
        output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    if "Non-2xx" in output:
        raise RuntimeError(output)
    return float(re.findall(r"Requests/sec:\s*([\d.]+)", output)[0])


def prices(url: str, idle_url: str) -> None:
    states = np.random.default_rng(0).uniform((0, 0.01, 0.5), (0.99, 1.2, 1.5), (BATCH, 3))
    items = [{"t": t, "s": s, "g": g} for t, s, g in states.round(6).tolist()]
    batch = {"parameter_set": "paper", "items": items}
    loads = [(f"{idle_url}/price", STATE), (f"{url}/price", STATE), (f"{url}/prices", batch, 1)]
    rounds = [[rate(*load) for load in loads] for _ in range(5)]
    idle, single, batches = map(statistics.median, zip(*rounds, strict=True))
    report("/price, share of the rate", single / idle, f"{single:.0f}/s, {idle:.0f}/s", least=0.9)
    many = batches * BATCH
    report("/prices, times the rate", many / idle, f"{many:.0f} prices/s", least=30)


def new_ladders(url: str) -> None:
    client, costs = httpx.Client(base_url=url, headers={"Authorization": BEARER}), count(1)

    def price() -> None:
        fields = CLEARANCE | {"disposal_cost": next(costs) / 1e3}
        client.post("/price", json={"parameters": fields, "t": 0, "s": 1000}).raise_for_status()

    theirs, ours = race(plain_numpy, price, rounds=15)
    report("A new ladder set, times faster than NumPy", theirs / ours, f"{ours:.4f} s", least=20)


def simulation(url: str, process: int) -> None:
    client = httpx.Client(base_url=url, headers={"Authorization": BEARER}, timeout=300)

    def simulate(paths: int = 100_000) -> None:
        body = {"parameter_set": "paper", "paths": paths, "steps": 100}
        client.post("/simulate", json=body).raise_for_status()

    random = np.random.default_rng(0)
    normals, ours = race(lambda: random.standard_normal(20_000_000), simulate)
    detail = f"{ours:.2f} s against {normals:.2f} s"
    report("/simulate, times as long", ours / normals, detail, most=4)
    report("Server, peak MB", peak_mb(process), "100,000 paths", most=500)
    simulate(1_000_000)
    report("Server, peak MB", peak_mb(process), "1,000,000 paths", most=500)


def main() -> None:
    os.environ["SELLTHROUGH_READ_KEYS"] = KEY
    with server(SERVE) as (url, process), server(IDLE) as (idle_url, _):
        prices(url, idle_url)
        new_ladders(url)
        simulation(url, process)


if __name__ == "__main__":
    main()
