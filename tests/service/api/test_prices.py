import pytest

from tests.service.answers import COUNTS, PAPER, ask, metric, refusal


def test_an_item_gets_what_it_would_get_alone(client):
    defaults = {"policy": "deterministic"}
    items = [
        {"t": 0, "s": 1},
        {"t": 0, "s": 1, "policy": "optimal"},
        {"t": 3, "s": 800, "parameter_set": "coat"},
        {"t": 0, "s": 1, "parameters": PAPER | {"disposal_cost": 0}},
        {"observations": COUNTS},
        {"t": 0.5, "s": 0},
        {"t": 0.5, "s": 1, "g": 0},
        {"t": 1, "s": 1},
    ]
    alone = [ask(client, "/price", **defaults | item) for item in items]
    assert ask(client, "/prices", **defaults, items=items)["items"] == alone


def test_a_bad_item_fails_alone(client):
    good = {"t": 0, "s": 1}
    bad = [
        (good | {"s": "1"}, 422, "/s"),
        (good | {"t": 2}, 422, "/t"),
        (good | {"parameter_set": "hat"}, 404, "/parameter_set"),
        (good | {"parameters": PAPER | {"horizon": 0}}, 422, "/parameters/horizon"),
        (good | {"parameter_set": "coat", "policy": "asymptotic"}, 422, "/policy"),
        (None, 422, ""),
    ]
    items = [good, *(item for item, _, _ in bad), good]
    first, *failures, last = ask(client, "/prices", items=items)["items"]
    assert first == last == ask(client, "/price", **good)
    problems = [failure["error"] for failure in failures]
    assert [(p["status"], p["errors"][0]["pointer"]) for p in problems] == [b[1:] for b in bad]


def test_a_bad_default_fails_the_whole_batch(client):
    problem = refusal(client.post("/prices", json={"parameter_set": "hat", "items": []}), 404)
    assert problem["errors"][0]["pointer"] == "/parameter_set"


def test_an_empty_batch_has_an_empty_answer(client):
    assert ask(client, "/prices", items=[]) == {"items": []}


def test_a_batch_holds_10000_items_and_200_new_sets(client):
    items = [{"t": 0.5, "s": 0.1 + i * 1e-5, "policy": "deterministic"} for i in range(10_000)]
    prices = [1.5 - 2 * item["s"] for item in items]
    for i in range(0, 10_000, 50):
        # With stock to spare, the best price is (q1 − disposal_cost)/2 whatever the volatility.
        demand = {"kind": "linear", "q1": 2 + i / 1e4, "q2": 1}
        items[i] = {"t": 0, "s": 50, "parameters": PAPER | {"demand": demand}}
        prices[i] = (demand["q1"] - 0.5) / 2
    before = metric(client, "solve_seconds_count", policy="optimal")
    answers = ask(client, "/prices", items=items)["items"]
    assert [answer["price"] for answer in answers] == pytest.approx(prices)
    assert metric(client, "solve_seconds_count", policy="optimal") - before == 200
