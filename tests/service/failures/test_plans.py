"""A stored plan's week through kill -9, and on two replicas."""

import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import httpx
import pytest

from tests.service.answers import accepted
from tests.service.plans.files import SHOP
from tests.service.plans.kept import TERMS, Plan, finished
from tests.service.products.shop import pages

pytestmark = pytest.mark.slow

KILLS = 8
WEEKS = [SHOP.this_season(range(week, week + 1)) for week in range(3)]


class Planner:
    """Week after week, in plan after plan. Only a request that got no answer is sent again."""

    def __init__(self, name):
        self.uploads, self.runs, self.approvals = {}, {}, {}
        self._requests = self._script(name)
        self._waiting = next(self._requests)

    def step(self, client):
        method, url, sent = self._waiting
        response = client.request(method, url, **sent)
        if response.status_code == 503:  # There are more planners than places in a queue.
            time.sleep(0.1)
            return
        assert response.is_success, response.text
        self._waiting = self._requests.send(response.json())

    def work_until_killed(self, client):
        with suppress(httpx.TransportError):
            while True:
                self.step(client)

    def _script(self, name):
        for number in count():
            url = f"/plans/{name}-{number}"
            yield "PUT", url, {"json": TERMS}
            for week, content in enumerate(WEEKS, 1):
                yield "POST", f"{url}/sales", {"content": content}
                self.uploads[url] = week
                run = {"status": "failed"}
                while run["status"] != "done":
                    if run["status"] == "failed":
                        assert "cut short" in run.get("error", "cut short")
                        run = yield "POST", f"{url}/runs", {}
                    else:
                        time.sleep(0.03)
                        run = yield "GET", f"{url}/runs/{run['id']}", {}
                self.runs[path := f"{url}/runs/{run['id']}"] = run["totals"]
                for item in (yield "GET", f"{path}/items", {})["items"][:4]:
                    verdict = {"series": item["series"], "action": "hold", "note": name}
                    answer = yield "POST", f"{path}/approvals", {"json": {"items": [verdict]}}
                    self.approvals[path, item["series"]] = answer["items"]


def test_nothing_acknowledged_is_lost_or_doubled(next_server):
    planners, delays = [], random.Random(0)
    for kill in range(KILLS):
        process, client = next_server()
        # Those whose run was cut short must wait to hear so. The new ones have no such wait.
        planners += [Planner(f"{kill}-{n}") for n in range(2)]
        with client, ThreadPoolExecutor(len(planners)) as pool:
            working = [pool.submit(one.work_until_killed, client) for one in planners]
            time.sleep(delays.uniform(0.1, 2))
            os.kill(process, signal.SIGKILL)
            for one in working:
                one.result()

    with next_server()[1] as client:
        for planner in planners:
            done = len(planner.approvals)
            while len(planner.approvals) == done:
                planner.step(client)
            for url, weeks in planner.uploads.items():
                assert [one["rows_added"] for one in pages(client, f"{url}/uploads")] == [
                    90
                ] * weeks
                made = [run for run in pages(client, f"{url}/runs") if run["status"] != "failed"]
                assert len(made) == weeks
            for path, totals in planner.runs.items():
                assert accepted(client.get(path))["totals"] == totals
                assert len(pages(client, f"{path}/items")) == 9
            for (path, series), answer in planner.approvals.items():
                item = accepted(client.get(f"{path}/item", params={"series": series}))
                assert item["approvals"] == answer
        runs = [
            run for one in planners for url in one.uploads for run in pages(client, f"{url}/runs")
        ]
        assert any(run["status"] == "failed" for run in runs)


def test_two_replicas_store_one_upload_and_make_one_run(either_database, start):
    with start(either_database) as (_, one), start(either_database) as (_, other):
        url = Plan(one).url
        with ThreadPoolExecutor(4) as pool:
            sent = pool.map(lambda c: c.post(f"{url}/sales", content=WEEKS[0]), [one, other] * 2)
            assert sorted(response.status_code for response in sent) == [200, 200, 200, 201]
            started = list(pool.map(lambda c: c.post(f"{url}/runs").json(), [one, other] * 2))
        assert len({run["id"] for run in started}) == 1
        assert finished(other, url, started[0])["status"] == "done"
