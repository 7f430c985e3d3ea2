"""Two replicas on one PostgreSQL, against one server that is sent the same writes in order."""

import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.service.answers import accepted, clearance
from tests.service.products.shop import Product, created, day, pages, terms

pytestmark = pytest.mark.slow

IDS, DAYS = [f"coat-{n}" for n in range(5)], 16


@pytest.fixture
def replicas(start, postgres):
    """Started together, so that both find the database empty."""
    database = postgres.create()
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        yield list(pool.map(lambda _: stack.enter_context(start(database))[1], range(2)))


def together(requests):
    """Each is a client, then the arguments of its request."""

    def send(client, method, url, body, headers=None):
        return client.request(method, url, json=body, headers=headers)

    with ThreadPoolExecutor(8) as pool:
        return list(pool.map(lambda request: send(*request), requests))


def statuses(responses):
    return Counter(response.status_code for response in responses)


def count_of(id, number):
    stock = 1000 - (5 + IDS.index(id)) * number
    return {"at": day(number), "stock": stock, "price": 40 if number <= 7 else 36}


def outcome(client, id):
    """All that the product shows, less ids and times of storing."""
    url = f"/products/{id}"
    product = accepted(client.get(url))
    decision = accepted(client.post(f"{url}/decisions", json={"at": day(DAYS + 6)}))
    counts = [product["latest_observation"], *pages(client, f"{url}/observations", withdrawn=True)]
    return {
        "revision": product["revision"],
        "counts": [(one["at"], one["stock"], one["price"]) for one in counts],
        "state": accepted(client.get(f"{url}/state")),
        "levels": pages(client, f"{url}/levels"),
        "decision": [decision[name] for name in ("price", "value", "g", "stands")],
    }


def test_concurrent_writes_end_as_they_would_on_one_server(replicas, client):
    draw = random.Random(0)
    puts = together((one, "PUT", f"/products/{id}", terms()) for id in IDS for one in replicas)
    assert statuses(puts) == {201: len(IDS), 200: len(IDS)}
    together((replicas[0], "POST", f"/products/{id}/observations", count_of(id, 0)) for id in IDS)
    writes = []
    for number in range(1, DAYS):
        key = {"Idempotency-Key": f"day-{number}"}
        for one in replicas:
            # Batches name the products in different orders, which is how deadlocks arise.
            shuffled = draw.sample(IDS, len(IDS))
            counts = [{"product": id} | count_of(id, number) for id in shuffled]
            asked = {"at": day(0, number), "items": [{"product": id} for id in shuffled]}
            writes += [(one, "POST", "/observations", {"items": counts})]
            writes += [(one, "POST", "/decisions", asked, key)]
            writes += [
                (one, "POST", f"/products/{id}/observations", count_of(id, number)) for id in IDS
            ]
    answers = together(draw.sample(writes, len(writes)))
    assert set(statuses(answers)) <= {200, 201}
    items = [item for one in answers for item in one.json().get("items", [one.json()])]
    assert [item for item in items if "error" in item] == []

    logged = [one for id in IDS for one in pages(replicas[0], f"/products/{id}/decisions")]
    assert len(logged) == len(IDS) * (DAYS - 1)
    given = {item["id"] for item in items if "decided_at" in item}
    assert given == {one["id"] for one in logged}
    for one in logged[::5]:
        url = f"/products/{one['product']}/decisions/{one['id']}/recomputed"
        assert accepted(replicas[1].get(url))["recomputed"] == one
    for id in IDS:
        alone = Product(client)
        for number in range(DAYS):
            alone.count(**count_of(id, number))
        assert outcome(replicas[0], id) == outcome(replicas[1], id) == outcome(client, alone.id)


def test_of_two_writes_that_disagree_one_wins(replicas):
    product = Product(replicas[0])
    for number in range(20):
        url = f"{product.url}/observations"
        counts = [{"at": day(number), "stock": stock, "price": 40} for stock in (900, 901)]
        answers = together(zip(replicas, ["POST"] * 2, [url] * 2, counts, strict=True))
        assert statuses(answers) == {201: 1, 409: 1}
        (kept,) = (answer.json() for answer in answers if answer.is_success)
        assert product.get()["latest_observation"] == kept

        seen = {"If-Match": product.get()["revision"]}
        answers = together(
            (one, "PUT", product.url, terms(starts_at=day(-1 - number, hour)), seen)
            for hour, one in enumerate(replicas)
        )
        assert statuses(answers) == {200: 1, 412: 1}
        (kept,) = (answer.json() for answer in answers if answer.is_success)
        assert product.get() == kept


def test_both_replicas_see_a_changed_set(replicas):
    def comes_to(replica, price):
        deadline, body = time.monotonic() + 30, {"parameter_set": "hats", "t": 0, "s": 1000}
        while replica.post("/price", json=body).json().get("price") != price:
            assert time.monotonic() < deadline
            time.sleep(0.05)

    # With one rung, the price says which set gave it.
    created(replicas[0].put("/parameter-sets/hats", json=clearance(ladder=[30])))
    product = Product(replicas[1], parameter_set="hats").counts((0, 1000))
    for writer, price in zip(replicas, (25, 20), strict=True):
        accepted(writer.put("/parameter-sets/hats", json=clearance(ladder=[price])))
        for replica in replicas:
            decision = replica.post(f"{product.url}/decisions", json={"at": day(0)})
            assert accepted(decision)["price"] == price
        for replica in replicas:
            comes_to(replica, price)
    assert replicas[0].delete(product.url).status_code == 204
    assert replicas[0].delete("/parameter-sets/hats").status_code == 204
    comes_to(replicas[1], None)
