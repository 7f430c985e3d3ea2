"""The figures here are those of docs/api.md."""

import json

import pytest

from tests.service.answers import JSON, PAPER, START, accepted, ask, refusal, refuse


def test_a_body_may_be_16_mib(client):
    content = json.dumps(START).encode().ljust(16 * 2**20)
    assert accepted(client.post("/price", content=content, headers=JSON))["status"] == "selling"
    # The second is sent in chunks, with no Content-Length to judge it by.
    for over in (content + b" ", iter([content, b" "])):
        assert "16 MiB" in refusal(client.post("/price", content=over, headers=JSON), 413)["detail"]


@pytest.mark.parametrize(("depth", "status"), [(200, 422), (202, 400)])
def test_nesting_stops_at_200(client, depth, status):
    refusal(client.post("/price", content="[" * depth + "]" * depth, headers=JSON), status)


def test_a_body_may_hold_a_million_objects(client):
    content = f"[{'{},' * 1_000_000}{{}}]"
    problem = refusal(client.post("/prices", content=content, headers=JSON), 413)
    assert "1,000,000" in problem["detail"]


def test_a_flood_of_faults_is_counted_and_not_listed(client):
    assert "100,001" in refuse(client, "/price", **{f"a{i}": 0 for i in range(100_001)})[""]


def test_a_flood_of_faults_in_one_item_fails_that_item(client):
    items = [{f"a{i}": 0 for i in range(100_001)}, {"t": 0, "s": 1}]
    flooded, sound = ask(client, "/prices", items=items)["items"]
    assert "100,001" in flooded["error"]["detail"]
    assert sound["status"] == "selling"


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [({"seasonality": [-1]}, "/parameters/seasonality/0"), ({"<x>": 1}, "/parameters/<x>")],
)
def test_one_fault_is_listed_once_at_its_own_place(client, fields, pointer):
    assert list(refuse(client, "/price", parameters=PAPER | fields, t=0, s=1)) == [pointer]


def test_a_batch_may_hold_50000_items(client):
    items = [{"t": 0, "s": 1}] * 50_001
    assert len(ask(client, "/prices", items=items[1:])["items"]) == 50_000
    assert "50000" in refuse(client, "/prices", items=items)["/items"]


def test_a_batch_may_hold_500_sets(client):
    items = [{"t": 0, "s": 1, "parameters": PAPER | {"horizon": 1 + i}} for i in range(501)]
    answers = ask(client, "/prices", policy="deterministic", items=items[1:])["items"]
    assert [answer["status"] for answer in answers] == ["selling"] * 500
    assert "500" in refuse(client, "/prices", items=items)["/items"]


def test_a_record_may_hold_10000_counts(client):
    counts = [{"t": i / 1e5, "s": 1 - 2 * i / 1e5, "price": 0.5} for i in range(10_001)]
    assert ask(client, "/estimate", observations=counts[1:])["g"] == pytest.approx(2)
    for route in ("/estimate", "/price"):
        assert "10000" in refuse(client, route, observations=counts)["/observations"]


def test_volatility_is_limited_over_the_whole_horizon(client):
    most = PAPER | {"horizon": 4, "volatility": 1.5}
    assert 0.5 < ask(client, "/price", parameters=most, t=0, s=1)["price"] < 1.5
    faults = refuse(client, "/price", parameters=most | {"volatility": 1.51}, t=0, s=1)
    assert "1.5" in faults["/parameters/volatility"]


def test_the_papers_simulation_is_admitted(client):
    answer = ask(client, "/simulate", paths=100_000, steps=100)
    assert sum(answer["comparisons"][0]["histogram"]["counts"]) == 100_000


@pytest.mark.parametrize(
    ("body", "pointer"),
    [
        ({"paths": 1_000_000, "steps": 101}, "/paths"),
        ({"paths": 1_000_001, "steps": 1}, "/paths"),
        ({"paths": 1, "steps": 5001}, "/steps"),
        ({"strategies": [{}] * 9}, "/strategies"),
        ({"world": {"volatility": 3.1}}, "/world/volatility"),
        ({"world": {"seasonality": [1] * 401}}, "/world/seasonality"),
        ({"world": {"initial_stock": 2e15}}, "/world/initial_stock"),
        (
            {"world": {"demand": {"kind": "table", "prices": [1] * 1001, "rates": [2, 1]}}},
            "/world/demand/prices",
        ),
    ],
)
def test_a_simulation_over_a_limit_is_refused(client, body, pointer):
    assert list(refuse(client, "/simulate", **body)) == [pointer]
