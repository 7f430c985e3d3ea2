"""The service under the most that its limits allow."""

import statistics
import time
from tempfile import TemporaryDirectory

import httpx

from benchmarks.measuring import SERVE, peak_mb, report, server
from tests.service.answers import EVERY_RULE, ask, long_requests, thin
from tests.service.products.shop import day, terms
from tests.service.running import seconds_until_idle, unanswered

NOW = {"t": 4, "s": 780, "g": 0.8, "current_price": 36}
SETS, PRODUCTS = 30, 200


def price_seconds(client: httpx.Client) -> list[float]:
    times = []
    for _ in range(100):
        began = time.perf_counter()
        ask(client, "/price", parameter_set="clearance", **NOW)
        times.append(time.perf_counter() - began)
    return times


def beside_long_requests(client: httpx.Client, process: int) -> None:
    idle = statistics.median(price_seconds(client))
    with unanswered(str(client.base_url), long_requests()):
        busy = price_seconds(client)
    left = seconds_until_idle(process, 60)
    slowest = f"the slowest {max(busy) / idle:.0f}; idle {idle * 1e3:.1f} ms"
    report("/price beside four long requests", statistics.median(busy) / idle, slowest, most=50)
    report("Seconds until idle once their clients leave", left, "in steps of 0.25", most=3)


def weekly_seconds(client: httpx.Client, name: str, own: list[dict[str, object]]) -> float:
    ids = [f"{name}-{number}" for number in range(len(own))]
    products = [terms(**fields) | {"id": id} for id, fields in zip(ids, own, strict=True)]
    client.post("/products", json={"items": products}).raise_for_status()
    times, opening = [], 40 if "parameters" in own[0] else 1000
    for week in range(5):
        count = {"at": day(7 * week), "stock": opening * (20 - week) // 20, "price": 40}
        client.post("/observations", json={"items": [count | {"product": id} for id in ids]})
        began = time.perf_counter()
        asked = {"at": count["at"], "items": [{"product": id} for id in ids]}
        found = client.post("/decisions", json=asked).json()["items"]
        times.append(time.perf_counter() - began)
        assert all(one["price"] for one in found)
    return statistics.median(times)


def thin_products(client: httpx.Client) -> None:
    shared = weekly_seconds(client, "coat", [{}] * PRODUCTS)
    own = weekly_seconds(client, "hat", [{"parameters": thin(i)} for i in range(PRODUCTS)])
    report("Thin products' decisions, over clearance's", own / shared, f"{own:.1f} s", most=5)


def large_sets(database: str) -> None:
    state = NOW | {"changes_made": 1, "held_for": 2}
    prices, peaks = [], []
    for is_first in (True, False):
        with (
            server([*SERVE, "--database", database]) as (url, process),
            httpx.Client(base_url=url, timeout=300) as client,
        ):
            for number in range(SETS):
                fields = EVERY_RULE | {"disposal_cost": number / 100}
                if is_first:
                    client.put(f"/parameter-sets/{number}", json=fields).raise_for_status()
                if is_first or number % 6 == 0:
                    prices.append(ask(client, "/price", parameter_set=str(number), **state))
            assert len(client.get("/parameter-sets").json()["items"]) == SETS + 3
            peaks.append(peak_mb(process))
    assert prices[SETS:] == prices[:SETS:6]
    report(f"{SETS} sets with every rule, peak MB", max(peaks), "and a restart", most=1000)


def main(folder: str) -> None:
    with server(SERVE) as (url, process), httpx.Client(base_url=url, timeout=300) as client:
        beside_long_requests(client, process)
        thin_products(client)
    large_sets(f"sqlite:///{folder}/sets.db")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(temporary)
