"""Stored products: speed against the catalogue's size, bytes per row, and memory under load.

python -m benchmarks.storage [--postgres] [--products N] [--minutes M] [--only speed|memory]
"""

import argparse
import os
import random
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from datetime import datetime, timedelta
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import httpx
from sqlalchemy import ColumnElement, Table, insert, literal, select, update

from benchmarks.measuring import SERVE, race, report, server
from sellthrough_service.db.database import Database
from sellthrough_service.db.schema import decisions, observations, products
from tests.service.storage.databases import Files, cluster

FEW, COUNTS_EACH, BATCH, REQUESTS_A_SECOND = 100, 10, 1000, 15
TERMS = {"starts_at": "2026-10-05", "time_unit": "week", "currency": "EUR"}
PRODUCT = TERMS | {"parameter_set": "clearance"}
_draw = random.Random(0)


def sku(number: int) -> str:
    return f"sku-{number:012}"


def day(number: float) -> str:
    return (datetime(2026, 10, 5) + timedelta(days=number)).isoformat()


def daily_count(number: int) -> dict[str, Any]:
    return {"at": day(number), "stock": 1000 - 9 * number, "price": 40}


@contextmanager
def shop(database: str) -> Iterator[tuple[httpx.Client, int]]:
    """A server, and a client for which any refusal is an error."""
    hooks = {"response": [httpx.Response.raise_for_status]}
    with (
        server([*SERVE, "--database", database, "--cache-mb", "4"]) as (url, process),
        httpx.Client(base_url=url, timeout=60, event_hooks=hooks, trust_env=False) as client,
    ):
        yield client, process


def fill(client: httpx.Client, url: str, size: int) -> dict[str, float]:
    """One product through the API, and the rest as copies of its rows. Gives bytes for each row.

    Counts go in a day at a time, so that a product's lie as far apart as in a real database.
    """
    client.put(f"/products/{sku(0)}", json=PRODUCT)
    for number in range(COUNTS_EACH):
        client.post(f"/products/{sku(0)}/observations", json=daily_count(number))
    client.post(f"/products/{sku(0)}/decisions", json={"at": day(COUNTS_EACH - 1)})
    database, copies = Database(url), products.c.id != sku(0)
    with database.transaction(writing=True) as connection:
        is_file = connection.dialect.name == "sqlite"

        def used() -> int:
            pages = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
            query = pages if is_file else "SELECT pg_database_size(current_database())"
            return int(connection.exec_driver_sql(query).scalar_one())

        def copy(table: Table, latest: str) -> None:
            for row in connection.execute(select(table).order_by(table.c.at)).mappings().all():
                id = literal(row["id"][:16]) + products.c.id
                fields: dict[str, ColumnElement[Any]] = {
                    column.name: literal(row[column], column.type)
                    for column in table.c
                    if row[column] is not None
                } | {"id": id, "product": products.c.id}
                rows = select(*fields.values()).where(copies)
                connection.execute(insert(table).from_select(list(fields), rows))
            sizes.append(used())
            links[latest] = id

        links: dict[str, ColumnElement[Any]] = {}
        sizes, first = [used()], dict(connection.execute(select(products)).mappings().one())
        rest = [first | {"id": sku(n), "search_text": sku(n)} for n in range(1, size)]
        connection.execute(insert(products), rest)
        sizes.append(used())
        copy(observations, "latest_observation")
        copy(decisions, "latest_decision")
        connection.execute(update(products).where(copies).values(links))
        if not is_file:
            connection.exec_driver_sql("ANALYZE")  # as autovacuum would within a minute
    database.close()
    each = {"product": 1, "count": COUNTS_EACH, "decision": 1}
    return {
        name: (sizes[index + 1] - sizes[index]) / (rows * (size - 1))
        for index, (name, rows) in enumerate(each.items())
    }


def cpu_seconds(process: int) -> float:
    """The server's own, which a busy machine hardly changes. Linux only."""
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def speed(create: Callable[[], str], size: int) -> None:
    today = {"at": day(COUNTS_EACH - 0.5)}
    reads = {
        "The first page of products": {},
        "The first page by attention": {"order": "attention"},
        "A search that fills a page": {"search": "SKU"},
        "A search that finds one product": {"search": sku(FEW // 2)},
    }
    with ExitStack() as stack:
        shops, processes = [], []
        for stored in (FEW, size):
            url = create()
            client, process = stack.enter_context(shop(url))
            row_bytes = fill(client, url, stored)
            shops.append((client, stored))
            processes.append(process)

        def compare(what: str, few: float, many: float) -> None:
            detail = f"{many * 1e3:.1f} ms with {size:,} products, {few * 1e3:.1f} ms with {FEW}"
            report(f"{what}, large catalogue over small", many / few, detail, most=2)

        def decide(client: httpx.Client, stored: int) -> None:
            client.post(f"/products/{sku(_draw.randrange(stored))}/decisions", json=today)

        def post_batch(path: str, fields: Callable[[], dict[str, Any]]) -> None:
            shared = fields()
            items = [{"product": sku(n)} | shared for n in _draw.sample(range(size), BATCH)]
            results = client.post(path, json={"items": items}).json()["items"]
            if failed := [result for result in results if "error" in result]:
                raise RuntimeError(failed[0])

        def rate(what: str, job: Callable[[], object], items: int, rounds: int) -> None:
            start, worked = time.perf_counter(), cpu_seconds(process)
            for _ in range(rounds):
                job()
            taken, worked = time.perf_counter() - start, cpu_seconds(process) - worked
            done = items * rounds
            print(f"{what}: {done / taken:.0f} a second, {done / worked:.0f} a CPU second")

        before = {one: cpu_seconds(one) for one in processes}
        compare("A decision", *race(*(partial(decide, *one) for one in shops), rounds=60))
        worked = ((cpu_seconds(one) - start) / (2 * 60) for one, start in before.items())
        compare("Its CPU time in the server", *worked)
        for what, query in reads.items():
            jobs = (partial(one.get, "/products", params=query) for one, _ in shops)
            compare(what, *race(*jobs, rounds=15))
        days = count(COUNTS_EACH)
        counting = partial(post_batch, "/observations", lambda: daily_count(next(days)))
        rate("Decisions singly", partial(decide, client, size), 1, 200)
        rate("Decisions in batches", partial(post_batch, "/decisions", lambda: today), BATCH, 3)
        rate("Counts in batches", counting, BATCH, 3)
    print("Bytes, with indexes:", ", ".join(f"{n:.0f} a {name}" for name, n in row_bytes.items()))


def mixed_load(client: httpx.Client) -> Iterator[httpx.Response]:
    """New products, times, keys and sets without end, so that whatever keeps them would grow."""
    for number in count():
        url, rate = f"/products/{sku(number)}", _draw.uniform(150, 250)
        own = {"demand": {"kind": "linear", "q1": rate, "q2": 3}, "horizon": 12, "volatility": 0.1}
        yield client.put(url, json=PRODUCT if number % 4 else TERMS | {"parameters": own})
        for days in range(3):
            yield (counted := client.post(f"{url}/observations", json=daily_count(days)))
            key = {"Idempotency-Key": f"{number}-{days}"}
            at = {"at": day(days + _draw.random())}
            yield (decided := client.post(f"{url}/decisions", json=at, headers=key))
            yield client.post("/price", json={"parameter_set": "paper", "t": 0, "s": rate / 200})
        recent = [{"product": sku(n)} for n in range(max(number - 2, 0), number + 1)]
        yield client.post("/decisions", json={"at": day(3), "items": recent})
        yield client.delete(f"{url}/observations/{counted.json()['id']}")
        yield client.get(f"{url}/decisions/{decided.json()['id']}/recomputed")
        yield client.get("/products", params={"order": "attention", "limit": 20})
        yield client.get("/metrics")


def memory(database: str, minutes: float) -> None:
    """The first fifth of the time is left for caches to fill."""
    fifths: list[list[float]] = [[] for _ in range(5)]
    with shop(database) as (client, process):
        start, status = time.monotonic(), Path(f"/proc/{process}/status")
        for sent, _ in enumerate(mixed_load(client), start=1):
            if (elapsed := time.monotonic() - start) >= minutes * 60:
                break
            resident = int(status.read_text().split("VmRSS:")[1].split()[0]) * 1024 / 1e6
            fifths[int(elapsed / (minutes * 12))].append(resident)
            time.sleep(max(sent / REQUESTS_A_SECOND - elapsed, 0))
    levels = [statistics.median(fifth) for fifth in fifths]
    detail = f"{', '.join(f'{mb:.1f}' for mb in levels)} MB; {sent:,} requests in {minutes:g} min"
    report("Memory, last fifth over second", levels[-1] / levels[1], detail, most=1.05)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", action="store_true", help="in a throwaway cluster")
    parser.add_argument("--products", type=int, default=100_000, help=f"at least {BATCH}")
    parser.add_argument("--minutes", type=float, default=10, help="of mixed load")
    parser.add_argument("--only", choices=["speed", "memory"])
    options = parser.parse_args()
    with (
        TemporaryDirectory() as folder,
        cluster() if options.postgres else nullcontext(Files(Path(folder))) as databases,
    ):
        if options.only != "memory":
            speed(databases.create, options.products)
        if options.only != "speed":
            memory(databases.create(), options.minutes)


if __name__ == "__main__":
    main()
