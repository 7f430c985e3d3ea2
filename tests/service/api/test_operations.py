import re

import pytest

from tests.service.answers import accepted, ask, metric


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
