"""kill -9 in the middle of writes. Only a write that got no answer is sent again."""

import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from operator import itemgetter
from threading import Event

import httpx
import pytest

from tests.service.products.shop import day, pages, terms

pytestmark = pytest.mark.slow

KILLS, TILLS = 20, 4


class Till:
    """Writes of every kind, one after another, and a record of what was acknowledged."""

    def __init__(self, name):
        self.products, self.counts, self.decisions = {}, {}, {}
        self.has_written = Event()
        self._writes = self._script(name)
        self._waiting = next(self._writes)

    def write(self, client):
        method, url, body, key = self._waiting
        response = client.request(method, url, json=body, headers={"Idempotency-Key": key})
        assert response.is_success, response.text
        answer = response.json()
        assert [item for item in answer.get("items", ()) if "error" in item] == []
        self._waiting = self._writes.send(answer)
        self.has_written.set()

    def write_until_killed(self, client):
        with suppress(httpx.TransportError):
            while True:
                self.write(client)

    def _script(self, name):
        for number in count():
            id = f"{name}-{number}"
            url = f"/products/{id}"
            self.products[id] = (yield "PUT", url, terms(), "-")["revision"]
            counts, decisions = self.counts.setdefault(id, []), self.decisions.setdefault(id, [])
            items = [
                {"product": id, "at": day(n), "stock": 1000 - 9 * n, "price": 40} for n in range(8)
            ]
            counts += (yield "POST", "/observations", {"items": items}, "-")["items"]
            mistyped = {"at": day(8), "stock": 92, "price": 40}
            counts.append((yield "POST", f"{url}/observations", mistyped, "-"))
            decisions.append((yield "POST", f"{url}/decisions", {"at": day(8)}, "first"))
            counts[-1] = yield "DELETE", f"{url}/observations/{counts[-1]['id']}", None, "-"
            batch = {"at": day(8), "items": [{"product": id}]}
            decisions += (yield "POST", "/decisions", batch, "second")["items"]


def test_no_acknowledged_write_is_lost_or_doubled(next_server):
    tills, delays = [Till(f"till{n}") for n in range(TILLS)], random.Random(0)
    for _ in range(KILLS):
        process, client = next_server()
        with client, ThreadPoolExecutor(TILLS) as pool:
            for till in tills:
                till.has_written.clear()
            writing = [pool.submit(till.write_until_killed, client) for till in tills]
            is_busy = all(till.has_written.wait(30) for till in tills)
            time.sleep(delays.uniform(0, 0.3))
            os.kill(process, signal.SIGKILL)
            for one in writing:
                one.result()
            assert is_busy

    with next_server()[1] as client:
        for till in tills:
            till.write(client)
        stored = {product["id"]: product["revision"] for product in pages(client, "/products")}
        assert stored == {id: revision for till in tills for id, revision in till.products.items()}
        by_id = itemgetter("id")
        for till in tills:
            for id in till.products:
                url = f"/products/{id}"
                assert pages(client, f"{url}/observations", withdrawn=True) == till.counts[id]
                assert sorted(pages(client, f"{url}/decisions"), key=by_id) == till.decisions[id]
