"""Memory and time have bounds, whatever is stored or asked for."""

import asyncio
import json
import select
import socket
import sqlite3
import time
from contextlib import ExitStack, closing

import pytest

from sellthrough import InputError, Parameters, solve
from sellthrough.policies import diagnose
from sellthrough_service.metrics import Metrics
from sellthrough_service.pace import time_limit
from sellthrough_service.pool import Pool, note_wait
from sellthrough_service.pricing.cost import turns
from sellthrough_service.pricing.questions import pose
from sellthrough_service.sets.policy_cache import PolicyCache
from tests.service.answers import (
    CLEARANCE,
    EVERY_RULE,
    OVERSIZE,
    PAPER,
    accepted,
    ask,
    clearance,
    long_requests,
    metric,
    refusal,
    thin,
)
from tests.service.products.shop import Product, created, day
from tests.service.running import seconds_until_idle, serving, unanswered

NOW = {"t": 4, "s": 780, "g": 0.8, "current_price": 36}
SLOWEST_GROUP = clearance(ladder=list(range(1, 191))) | {
    "review_every": 0.25,
    "members": {"shares": {"S": 0.5, "M": 0.5}},
}


def solves(client):
    return metric(client, "solve_seconds_count")


@pytest.mark.parametrize("fields", [clearance(max_changes=2), CLEARANCE | {"rules": None}, PAPER])
def test_a_set_is_described_as_it_would_be_solved(fields):
    policy = solve(Parameters(**fields))
    assert diagnose(policy.parameters) == (policy.diagnostics, policy.warnings)
    if programme := getattr(policy, "programme", None):
        held = sum(table.figures.nbytes + table.nodes.nbytes for table in programme.tables)
        assert policy.diagnostics.bytes == held


def test_no_config_or_stored_set_outgrows_the_budget_or_stops_a_start(tmp_path):
    config = tmp_path / "shop.yaml"
    config.write_text(json.dumps({"parameter_sets": {"large": EVERY_RULE, "small": CLEARANCE}}))
    options = "--port", "0", "--config", config, "--cache-mb", "2"
    with serving(tmp_path, *options) as server, server.client() as client:
        assert client.get("/healthz").status_code == 200
        assert ask(client, "/price", parameter_set="small", **NOW)["price"] == 28
        assert (solves(client), metric(client, "cache_lookups_total")) == (2, 0)
        assert "Solved 1 of 2" in server.log()
        for name in range(20):
            created(client.put(f"/parameter-sets/{name}", json=CLEARANCE | {"horizon": 12 + name}))
            assert 0 < metric(client, "cache_bytes") <= 2 * 2**20
        revisions = [accepted(client.get(f"/parameter-sets/{n}"))["revision"] for n in (1, 2)]

    with closing(sqlite3.connect(tmp_path / "sellthrough.db")) as database, database:
        spoilt = zip(["{", json.dumps(OVERSIZE)], revisions, strict=True)
        change = "UPDATE parameter_revisions SET parameters = ? WHERE revision = ?"
        database.executemany(change, spoilt)
    with serving(tmp_path, *options) as server, server.client() as client:
        assert len(accepted(client.get("/parameter-sets"))["items"]) == 20
        assert solves(client) == 2
        assert ask(client, "/price", parameter_set="0", **NOW)["price"] == 28
        assert "MB to solve" in refusal(client.get("/parameter-sets/2"))["detail"]
        accepted(client.put("/parameter-sets/1", json=PAPER))
        assert client.delete("/parameter-sets/2").status_code == 204


def test_a_thin_product_is_decided_without_tables_and_as_they_would(client):
    tables = solve(Parameters(**thin(0)))
    for stock in (4, 12, 22, 34):
        hat = Product(client, parameters=thin(0)).counts((0, stock + 6), (21, stock, 40))
        decision = hat.decide(day(21))
        state = {"t": 3, "s": stock, "g": decision["g"], "current_price": 40}
        assert (decision["price"], decision["members"]) == (tables.price(**state), None)
        assert decision["value"] == pytest.approx(tables.value(**state), rel=0.01)
    # Its tables would be too large to solve.
    daily = thin(0) | {"review_every": 0.1, "rules": EVERY_RULE["rules"]}
    refusal(client.post("/price", json={"parameters": daily, "t": 0, "s": 40}))
    assert Product(client, parameters=daily).counts((0, 5)).decide(day(0))["price"] == 40


@pytest.mark.slow
def test_long_requests_share_the_threads_and_stop_when_their_clients_leave(tmp_path):
    with serving(tmp_path, "--port", "0") as server, server.client() as client:
        server.wait_for("The service is ready")
        with unanswered(server.url, long_requests()):
            time.sleep(3)
            assert ask(client, "/price", parameter_set="clearance", **NOW)["price"] == 28
            batch = ask(client, "/prices", parameter_set="clearance", items=[NOW])
            assert batch["items"][0]["price"] == 28
            assert metric(client, "request_seconds_count", route="/prices") == 1
        assert seconds_until_idle(server.process.pid, 20) < 20
        # On a slow machine, one may have been refused as too long before its client left.
        assert sum(metric(client, "request_seconds_count", status=s) for s in ("400", "422")) == 4
        assert '"level": "error"' not in server.log()


@pytest.mark.slow
def test_work_that_could_not_finish_is_refused_early(client):
    items = [{"t": 0, "stocks": {"S": 500, "M": 1 + i / 10}} for i in range(50_000)]
    answer = client.post("/prices", json={"parameters": SLOWEST_GROUP, "items": items})
    assert "/items: needs over the 300 seconds allowed" in refusal(answer)["detail"]


def test_policies_in_long_use_stay_in_the_budget():
    sets = [
        Parameters(**clearance(max_changes=3, min_hold=3) | {"horizon": 12 + i}) for i in range(4)
    ]
    largest = max(diagnose(one)[0].bytes for one in sets)
    assert largest > 2**20
    cache = PolicyCache(Pool("solves", threads=2, capacity=8), Metrics(), int(2.5 * largest))
    in_use, most = set(), 0

    async def use(parameters):
        nonlocal most
        async with cache.holding(parameters, "optimal") as policies:
            assert policies[0].parameters == parameters
            in_use.add(parameters)
            most = max(most, sum(diagnose(one)[0].bytes for one in in_use))
            while not all_solved.is_set():
                await asyncio.sleep(0.01)
            assert await cache.get(parameters, "optimal") is policies[0]
            in_use.remove(parameters)

    async def use_all():
        tasks = [asyncio.create_task(use(one)) for one in sets]
        for one in sets:
            await cache.get(one, "optimal")
        await asyncio.sleep(0.05)
        all_solved.set()
        await asyncio.gather(*tasks)

    all_solved = asyncio.Event()
    asyncio.run(use_all())
    assert largest < most <= 2.5 * largest


def test_a_long_config_leaves_room_for_other_sets(tmp_path):
    config = tmp_path / "shop.yaml"
    sets = {f"s{i}": CLEARANCE | {"horizon": 12 + i} for i in range(12)}
    config.write_text(json.dumps({"parameter_sets": sets}))
    options = "--port", "0", "--config", config, "--cache-mb", "2"
    with serving(tmp_path, *options) as server, server.client() as client:
        ask(client, "/price", parameter_set="s0", **NOW)
        before = solves(client)
        for horizon in [8, 9, 10] * 3:
            ask(client, "/price", parameters=CLEARANCE | {"horizon": horizon}, **NOW)
        assert solves(client) == before + 3


def test_a_simulation_solves_each_policy_once_though_the_cache_cannot_keep_it(tmp_path):
    strategies = [{"policy": "optimal"}, {"policy": "deterministic"}]
    with serving(tmp_path, "--port", "0", "--cache-mb", "0") as server, server.client() as client:
        ask(client, "/price", parameter_set="clearance", **NOW)
        before = solves(client)
        ask(client, "/simulate", parameter_set="clearance", strategies=strategies, paths=100)
        assert solves(client) == before + 2


def test_uploads_beyond_the_queue_are_refused_before_they_are_read(tmp_path):
    head = b"POST /calibrate HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999\r\n\r\nt,"
    with serving(tmp_path, "--port", "0") as server, ExitStack() as stack:
        server.wait_for("The service is ready")
        address = "127.0.0.1", int(server.url.rpartition(":")[2])
        senders = [stack.enter_context(socket.create_connection(address)) for _ in range(9)]
        for sender in senders:
            sender.sendall(head)
        (refused,), _, _ = select.select(senders, [], [], 30)
        assert refused.recv(100).startswith(b"HTTP/1.1 503")


def test_the_slowest_groups_take_a_turn_each():
    question = pose(Parameters(**SLOWEST_GROUP), {"t": 0, "stocks": {"S": 500, "M": 500}})
    assert [turn for turn, _ in turns([0, 1, 2], [question] * 3)] == [[0], [1], [2]]


def test_time_in_a_queue_is_not_held_against_a_batch():
    now = 0
    with Pool("batches", threads=1, capacity=1).place():
        check = time_limit("items", "items", clock=lambda: now)
        check(1, 1000)
        now = 20
        note_wait(19)
        check(2, 1000)
        now = 40
        with pytest.raises(InputError, match="300 seconds"):
            check(3, 1000)
