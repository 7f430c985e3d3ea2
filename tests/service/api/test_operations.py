import json
import re

import pytest

from tests.service.answers import COUNTS, PAPER, accepted, ask, codes, metric


@pytest.mark.parametrize("route", ["/healthz", "/readyz"])
def test_probes_answer_get_and_head(client, route):
    assert accepted(client.get(route)) == {"status": "ok"}
    assert client.head(route).status_code == 200


def test_requests_are_counted_by_route_and_status(client):
    labels = {"method": "POST", "route": "/price", "status": "200"}
    before = metric(client, "request_seconds_count", **labels)
    ask(client, "/price", t=0, s=1)
    client.post("/price", json={})
    assert metric(client, "request_seconds_count", **labels) == before + 1


def test_callers_cannot_add_labels(client):
    for url in ("/zebra", "/parameter-sets/zebra", "/static-offline-docs/zebra"):
        client.get(url)
    assert "zebra" not in client.get("/metrics").text
    assert metric(client, "request_seconds_count", route="/parameter-sets/{name}", status="404")


def test_the_docs_load_nothing_from_another_host(client):
    page = client.get("/docs").text
    assert not re.search(r"""https?:|["'(]//""", page)
    assert '"validatorUrl": null' in page
    files = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert {file.rpartition(".")[2] for file in files} >= {"js", "css"}
    for file in files:
        response = client.get(file)
        assert response.status_code == 200
        if file.endswith(".css"):
            assert not re.search(r"""@import|url\(["']?(https?:)?//""", response.text)


def test_every_warning_in_an_answer_is_counted_by_its_code(client):
    doubtful = PAPER | {"volatility": 0, "prices_seen": {"min": 0.1, "max": 0.2}}
    before = metric(client, "warnings_total", code="outside_prices_seen")
    ask(client, "/price", parameters=doubtful, t=0, s=1)
    ask(client, "/prices", parameters=doubtful, items=[{"t": 0, "s": s} for s in (0, 0.5, 1)])
    assert metric(client, "warnings_total", code="outside_prices_seen") == before + 3

    grown = [COUNTS[0], COUNTS[1] | {"s": 2}]
    before = metric(client, "warnings_total")
    warned = codes(ask(client, "/estimate", observations=grown))
    assert metric(client, "warnings_total") - before == len(warned) > 0


def test_a_callers_text_is_never_counted_as_a_warning(client):
    forged = {"code": "zebra", "detail": ""}
    item = {"t": 0, "s": 1, json.dumps(forged, separators=(",", ":")): forged}
    assert "zebra" in str(ask(client, "/prices", items=[item]))
    assert "zebra" not in client.get("/metrics").text


def test_a_sane_request_id_is_returned(client):
    for route in ("/healthz", "/nowhere"):
        response = client.get(route, headers={"X-Request-ID": "till-7:42"})
        assert response.headers["X-Request-ID"] == "till-7:42"


def test_any_other_request_gets_an_id_of_its_own(client):
    sent = [{}, *({b"X-Request-ID": text} for text in (b"", b'a "b"', b"\xe9", b"x" * 129))]
    ids = {client.get("/healthz", headers=headers).headers["X-Request-ID"] for headers in sent}
    assert len(ids) == len(sent)
    assert all(re.fullmatch("[0-9a-f]{32}", one) for one in ids)
