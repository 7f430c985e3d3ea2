import json

import pytest

from tests.service.answers import JSON, START, accepted, refusal

ROUTES = ["/price", "/prices", "/estimate", "/simulate"]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    "content",
    [
        b" ",
        b'{"t": 0,',
        b'{"t": 0, "t": 1}',
        rb'{"parameter_set": "\ud800"}',
        rb'{"\ud800": 1}',
        b'{"parameter_set": "\xe9"}',
        pytest.param(b"[" * 960 + b"]" * 960, id="deep"),
        pytest.param(b'{"a":' * 100_000, id="deeper"),
    ],
)
def test_a_body_that_is_not_plain_json_is_malformed(client, route, content):
    assert "JSON" in refusal(client.post(route, content=content, headers=JSON), 400)["detail"]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("number", ["NaN", "-Infinity", "1e999", "true", '"1.5"'])
def test_what_only_looks_like_a_number_is_pointed_at(client, route, number):
    content = f'{{"parameters": {{"horizon": {number}}}}}'
    problem = refusal(client.post(route, content=content, headers=JSON))
    assert "/parameters/horizon" in [fault["pointer"] for fault in problem["errors"]]


@pytest.mark.parametrize("content", ["null", "[]", "1"])
def test_a_body_must_be_an_object(client, content):
    assert "object" in refusal(client.post("/price", content=content, headers=JSON))["detail"]


def test_a_body_saved_on_windows_is_read(client):
    content = json.dumps(START).encode("utf-8-sig")
    headers = {"Content-Type": "Application/JSON; charset=utf-8"}
    answer = accepted(client.post("/price", content=content, headers=headers))
    assert answer == accepted(client.post("/price", json=START))


def test_a_form_is_refused_with_the_header_to_send(client):
    assert "application/json" in refusal(client.post("/price", data=START), 415)["detail"]


@pytest.mark.parametrize("route", ROUTES)
def test_a_field_in_the_url_is_not_dropped_in_silence(client, route):
    problem = refusal(client.post(f"{route}?policy=deterministic", json=START))
    assert problem["errors"][0]["pointer"] == "/policy"


def test_a_wrong_route_or_method_gets_a_problem_too(client):
    assert "/docs" in refusal(client.get("/v1/price"), 404)["detail"]
    response = client.get("/price")
    refusal(response, 405)
    assert response.headers["allow"] == "POST"


def test_a_problem_stays_small_whatever_was_sent(client):
    response = client.post("/price", json={f"{i}{'x' * 1000}": "y" * 1000 for i in range(100)})
    assert len(refusal(response)["errors"]) == 20
    assert len(response.content) < 5000
