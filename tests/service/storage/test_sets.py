import time

import pytest

from tests.service.answers import OVERSIZE, PAPER, accepted, ask, metric
from tests.service.products.shop import Product, created, day, pages, pointer
from tests.service.running import serving

# Certain, so the price that sells s in the time left is q1 − s.
LINE = {"demand": {"kind": "linear", "q1": 30, "q2": 1}, "horizon": 1}
DEARER = LINE | {"demand": LINE["demand"] | {"q1": 40}}


def price(client, name):
    response = client.post("/price", json={"parameter_set": name, "t": 0, "s": 10})
    return response.json().get("price")


def test_a_changed_set_is_swapped_in_only_if_it_can_be_solved(client):
    url = "/parameter-sets/swapped"
    first = created(client.put(url, json=LINE))
    coat = Product(client, parameter_set="swapped").counts((0, 10))
    assert accepted(client.put(url, json=LINE | {"horizon": 1.0, "min_price": 0})) == first
    assert client.put(url, json=OVERSIZE).status_code == 422
    assert pointer(client.put(url, json=DEARER, headers={"If-Match": '"0"'}), 412) == "/If-Match"
    assert price(client, "swapped") == coat.decide(day(0))["price"] == 20

    read = {"If-Match": client.get(url).headers["etag"]}
    second = accepted(client.put(url, json=DEARER, headers=read))
    decision = coat.decide(day(0))
    assert price(client, "swapped") == decision["price"] == 30
    assert decision["inputs"]["parameters_revision"] == second["revision"] != first["revision"]


def test_a_set_is_not_deleted_from_under_a_product(client):
    url = "/parameter-sets/used"
    created(client.put(url, json=LINE))
    coat = Product(client, parameter_set="used")
    assert pointer(client.delete(url), 409) == "/name"
    assert [product["id"] for product in pages(client, "/products", parameter_set="used")] == [
        coat.id
    ]
    assert [client.delete(u).status_code for u in (coat.url, url, url)] == [204, 204, 404]
    assert price(client, "used") is None


def test_sets_from_the_config_are_read_only(client):
    url = "/parameter-sets/paper"
    assert accepted(client.get(url))["read_only"]
    assert client.put(url, json=PAPER).status_code == client.delete(url).status_code == 409


def test_a_replica_solves_a_stored_set_on_use_and_follows_it(client, database, tmp_path):
    url, config = "/parameter-sets/shared", tmp_path / "sets.yaml"
    created(client.put(url, json=LINE))
    config.write_text("parameter_sets: {}")
    options = "--port", "0", "--config", config, "--database", database
    with serving(tmp_path, *options) as replica, replica.client() as other:
        solves = metric(other, "solve_seconds_count")
        assert ask(other, "/price", parameter_set="shared", t=0, s=10)["price"] == 20
        assert metric(other, "solve_seconds_count") == solves + 1
        for method, body, expected in (("PUT", DEARER, 30), ("DELETE", None, None)):
            assert client.request(method, url, json=body).is_success
            deadline = time.monotonic() + 30
            while price(other, "shared") != expected:
                if time.monotonic() > deadline:
                    pytest.fail(f"the replica never saw the {method}")
                time.sleep(0.05)
        assert database.rpartition("/")[2] in replica.log()
        assert "only-for-tests" not in replica.log()
