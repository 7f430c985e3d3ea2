"""Who gets through, shown on routes that the guard has never heard of."""

import asyncio
import json
import logging

import httpx
import pytest
import yaml
from fastapi import FastAPI

from sellthrough_service.logs import JsonFormatter
from sellthrough_service.metrics import Metrics
from sellthrough_service.web.access import load_access
from sellthrough_service.web.guard import Guard
from sellthrough_service.web.monitoring import Monitor
from tests.service.answers import START, refusal
from tests.service.running import ROOT

READ, WRITE = "reader-0123456789", "writer-0123456789"
KEYS = {"SELLTHROUGH_READ_KEYS": READ, "SELLTHROUGH_WRITE_KEYS": WRITE}
KEYED = load_access(KEYS, "127.0.0.1", allow_no_key=True)
LOCAL = load_access({}, "127.0.0.1", allow_no_key=False)
OPEN = load_access({}, "127.0.0.1", allow_no_key=True)


def send(access, method, path, headers=None):
    app = FastAPI(openapi_url=None)

    @app.api_route("/{path:path}", methods=["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"])
    async def anything(path: str):
        if path == "broken":
            raise RuntimeError("a private\ndetail")

    app.add_middleware(Guard, access=access)
    app.add_middleware(Monitor, metrics=Metrics())
    client = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://localhost:8000")
    return asyncio.run(client.request(method, path, headers=headers))


@pytest.mark.parametrize(
    ("requests", "statuses"),
    [
        ("GET /, GET /docs, GET /openapi.json, HEAD /healthz, GET /static/a.js", [200] * 4),
        ("GET /metrics, HEAD /new, GET /docs2, POST /price, POST /backtest", [401, 401, 200, 200]),
        ("POST /new, PUT /price, PATCH /new, DELETE /, POST /price/new", [401, 401, 403, 200]),
        ("POST /plans/a/runs/1/approvals, POST /plans/a/sales", [401, 401, 403, 200]),
    ],
)
def test_what_no_key_a_wrong_key_a_read_key_and_a_write_key_may_do(requests, statuses):
    callers = [{}, *({"Authorization": f"Bearer {key}"} for key in (WRITE[:-1], READ, WRITE))]
    for request in requests.split(", "):
        assert [send(KEYED, *request.split(), c).status_code for c in callers] == statuses, request


@pytest.mark.parametrize("header", [b"", b"Bearer", b"Bearer \xff", b"Basic " + WRITE.encode()])
def test_a_malformed_header_is_a_problem_with_a_challenge(header):
    response = send(KEYED, "GET", "/new", {b"Authorization": header})
    assert refusal(response, 401)["type"].endswith(":unauthorized")
    assert response.headers["WWW-Authenticate"].startswith("Bearer")


def test_a_key_works_under_any_name():
    headers = {"Authorization": f"bearer {WRITE}", "Host": "shop.example", "Origin": "null"}
    assert send(KEYED, "PUT", "/new", headers).status_code == 200


@pytest.mark.parametrize(
    ("host", "origin", "site", "local", "opted_out"),
    [
        ("127.0.0.1:8000", None, None, 200, 200),
        ("localhost:8000", "http://localhost:8000", "same-origin", 200, 200),
        ("[::1]:8000", "http://[::1]:8000", "same-origin", 200, 200),
        ("localhost:8000", "https://other.example", "cross-site", 403, 403),
        ("localhost:8000", "http://localhost:3000", "same-site", 403, 403),
        ("localhost:8000", "null", None, 403, 403),
        ("rebound.example:8000", "http://rebound.example:8000", None, 403, 403),
        ("127.0.0.1.example", "http://127.0.0.1.example", None, 403, 403),
        ("rebound.example", "https://rebound.example", None, 403, 403),
        ("pricing:8000", None, None, 403, 200),
        ("shop.example", "https://shop.example", "same-origin", 403, 200),
    ],
)
def test_with_no_key_only_plain_clients_and_the_own_page_write(
    host, origin, site, local, opted_out
):
    headers = {"Host": host, "Origin": origin, "Sec-Fetch-Site": site}
    headers = {name: value for name, value in headers.items() if value}
    assert send(LOCAL, "POST", "/new", headers).status_code == local
    assert send(OPEN, "POST", "/new", headers).status_code == opted_out


def test_the_real_service_keeps_other_sites_out_by_default(client):
    refusal(client.get("/parameter-sets", headers={"Host": "rebound.example"}), 403)
    refusal(client.post("/price", json=START, headers={"Origin": "http://other.example"}), 403)
    own = {"Origin": str(client.base_url).rstrip("/")}
    assert client.post("/price", json=START, headers=own).status_code == 200


def test_the_document_declares_an_optional_key():
    document = yaml.safe_load((ROOT / "openapi.yaml").read_bytes())
    assert document["components"]["securitySchemes"]["key"]["scheme"] == "bearer"
    assert document["paths"]["/price"]["post"]["security"] == [{"key": ["read"]}, {}]
    assert "security" not in document["paths"]["/healthz"]["get"]


def test_a_fault_is_logged_once_under_the_id_that_the_caller_gets(caplog, monkeypatch):
    monkeypatch.setattr(caplog.handler, "formatter", JsonFormatter())
    with caplog.at_level(logging.WARNING):
        response = send(LOCAL, "GET", "/broken")
    assert "private" not in refusal(response, 500)["detail"]
    (line,) = map(json.loads, caplog.text.splitlines())
    assert line["request_id"] == response.headers["X-Request-ID"]
    assert (line["level"], line["path"], line["status"]) == ("error", "/broken", 500)
    assert line["exception"].endswith("RuntimeError: a private\ndetail")
