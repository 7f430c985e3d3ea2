"""A service with keys, in one worker and in two: its log, its metrics and how it stops."""

import json
import socket
import time

import httpx
import psutil
import pytest

from tests.service.answers import PAPER, START, ask, metric, refusal
from tests.service.running import PATIENCE, serving

READ, WRITE = "reader-0123456789", "writer-0123456789"


@pytest.mark.parametrize("workers", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_from_start_to_sigterm(tmp_path, workers):
    config, keys = tmp_path / "shop.yaml", tmp_path / "keys"
    config.write_text(json.dumps({"parameter_sets": {"paper": PAPER | {"volatility": 0}}}))
    keys.write_text(f"{WRITE}\n")
    options = ["--port", "0", "--config", config, "--workers", str(workers)]
    variables = {"SELLTHROUGH_READ_KEYS": READ, "SELLTHROUGH_WRITE_KEYS_FILE": str(keys)}
    with serving(tmp_path, *options, **variables) as server:
        server.wait_for("The service is ready", times=workers)
        keys.unlink()  # a worker that restarts must not need it
        with server.client() as client:
            client.headers["Connection"] = "close"
            check_keys(client)
            if workers > 1:
                check_metrics_outlive_a_worker(server, client)
        check_sigterm_finishes_a_request(server)

    log = server.log()
    assert log.isascii()
    assert [secret for secret in (READ, WRITE) if secret in log] == []
    lines = [json.loads(line) for line in log.splitlines()]
    assert [line for line in lines if line["level"] == "error"] == []
    requests = [line for line in lines if "request_id" in line]
    assert sorted(line["status"] for line in requests) == [401, 401, 403, 404]
    (write,) = (line for line in requests if line["request_id"] == "till-7")
    assert (write["method"], write["path"]) == ("DELETE", '/é"\n\x1b')


def check_keys(client):
    assert client.get("/readyz").status_code == 200
    refusal(client.post(f"/price?key={READ}", json=START), 401)
    refusal(client.get("/metrics", headers={"Authorization": f"Bearer {READ}0"}), 401)
    client.headers["Authorization"] = f"Bearer {READ}"
    assert ask(client, "/price", t=0, s=0.4)["price"] == pytest.approx(1.1)
    refusal(client.delete("/parameter-sets/paper"), 403)
    client.headers["Authorization"] = f"Bearer {WRITE}"
    refusal(client.delete("/é%22%0A%1B", headers={"X-Request-ID": "till-7"}), 404)


def check_metrics_outlive_a_worker(server, client):
    doomed, spared = map(psutil.Process, server.worker_ids())
    doubtful = PAPER | {"volatility": 0, "prices_seen": {"min": 0.1, "max": 0.2}}
    at_the_start = metric(client, "cache_bytes")
    spared.suspend()  # so that the other one answers
    try:
        ask(client, "/price", parameters=doubtful, t=0, s=0.4)
    finally:
        spared.resume()
    assert metric(client, "cache_bytes") > at_the_start
    doomed.kill()
    server.wait_for("The service is ready", times=3)
    assert metric(client, "cache_bytes") == at_the_start
    assert metric(client, "cache_lookups_total", result="miss") == 1
    assert metric(client, "warnings_total", code="outside_prices_seen") == 1
    assert metric(client, "request_seconds_count", route="/price", status="200") == 2
    # Two policies in each of three workers, and the one that was asked for.
    assert metric(client, "solve_seconds_count") == 7


def check_sigterm_finishes_a_request(server):
    url, body = httpx.URL(server.url), json.dumps(START | {"s": 0.4}).encode()
    head = (
        f"POST /price HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {READ}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n"
        "Expect: 100-continue\r\n\r\n"
    )
    with socket.create_connection((url.host, url.port), PATIENCE) as connection:
        connection.sendall(head.encode())
        assert connection.recv(1000).startswith(b"HTTP/1.1 100")  # so the request is under way
        server.process.terminate()
        server.wait_for("Waiting for connections to close")
        time.sleep(0.2)
        connection.sendall(body)
        answer = b"".join(iter(lambda: connection.recv(4096), b""))
    assert answer.startswith(b"HTTP/1.1 200")
    assert json.loads(answer.partition(b"\r\n\r\n")[2])["price"] == pytest.approx(1.1)
    server.process.wait(PATIENCE)
