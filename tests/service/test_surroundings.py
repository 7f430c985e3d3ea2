"""The container, the proxy and the system that the service runs in."""

import json
import os
import socket
import subprocess
import sys
import time
import zoneinfo
from pathlib import Path

import httpx
import psutil
import pytest
import tzdata

from sellthrough import Parameters
from sellthrough_service.machine import cores
from sellthrough_service.products.money import in_currency
from tests.service.answers import JSON, START, accepted, clearance, refusal
from tests.service.products.shop import Product, day, pointer, terms
from tests.service.running import ROOT, SCRIPTS, environment, run, serving


@pytest.mark.parametrize(
    ("files", "most"),
    [
        ({"cpu.max": "50000 100000\n"}, 1),
        ({"cpu.max": "max 100000\n"}, None),
        ({"cpu/cpu.cfs_quota_us": "100000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, None),
    ],
)
def test_a_cpu_quota_limits_the_cores(tmp_path, files, most):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert cores(tmp_path) == (most or len(os.sched_getaffinity(0)))


def test_the_systems_time_zones_are_not_used(tmp_path):
    (tmp_path / "Europe").mkdir()
    utc = Path(tzdata.__file__).with_name("zoneinfo") / "UTC"
    (tmp_path / "Europe/Oslo").write_bytes(utc.read_bytes())
    offset = (
        "print(datetime.datetime(2027, 1, 1, tzinfo=zoneinfo.ZoneInfo('Europe/Oslo')).tzname())"
    )
    for package, name in [("os", "UTC"), ("sellthrough_service", "CET")]:
        code = f"import datetime, zoneinfo, {package}; {offset}"
        assert run(sys.executable, "-c", code, PYTHONTZPATH=str(tmp_path)).stdout.strip() == name
    assert zoneinfo.TZPATH == ()


@pytest.mark.parametrize("currency", ["HUF", "COP", "IDR"])
def test_a_ladder_in_hundredths_keeps_them(client, currency):
    fields = clearance(ladder=[39.99, 29.99]) | {"min_price": 29.99}
    for stock, price in [(100, 39.99), (1900, 29.99)]:
        coat = Product(client, parameters=fields, currency=currency)
        decision = coat.counts((0, stock + 40), (7, stock, 39.99)).decide(day(7))
        assert (decision["price"], decision["inputs"]["state"]["current_price"]) == (price, 39.99)
    discounts = Parameters(**clearance(ladder={"list_price": 3995, "percent_off": [0, 30]}))
    assert in_currency(discounts, currency).rungs().tolist() == [3995, 2796]


def test_a_wish_for_http_2_does_not_lose_the_body(client):
    wish = {"Connection": "Upgrade, HTTP2-Settings", "HTTP2-Settings": "AAEAAEAA", "Upgrade": "h2c"}
    for _ in range(2):
        assert accepted(client.post("/price", json=START, headers=wish))["status"] == "selling"


def test_no_new_name_has_a_control_character(client):
    assert pointer(client.put("/products/a%C2%9Bb", json=terms())) == "/id"
    assert pointer(client.put("/parameter-sets/a%C2%85", json=clearance())) == "/name"
    assert Product(client, "a\u00a0é").get()["id"] == "a\u00a0é"


@pytest.mark.slow
def test_a_kernel_is_compiled_again_when_what_it_uses_changes(tmp_path):
    header = "from sellthrough.kernel import kernel\n"
    uses = "from other import N, f\n@kernel\ndef g():\n    return N + f()\nprint(g())"
    (tmp_path / "own.py").write_text(header + uses)
    for constant, returned in [(1, 10), (20, 10), (20, 300)]:
        other = f"N = {constant}\n@kernel\ndef f():\n    return {returned}\n"
        (tmp_path / "other.py").write_text(header + other)
        result = run(sys.executable, "-c", "import own", cwd=tmp_path)
        assert result.stdout.strip() == str(constant + returned), result.stderr


@pytest.mark.slow
def test_as_a_containers_first_process_it_hears_sigterm_while_it_starts(tmp_path):
    if run("unshare", "--pid", "--fork", "true").returncode:
        pytest.skip("This needs the right to make a process namespace.")
    command = ["unshare", "--pid", "--kill-child", SCRIPTS / "sellthrough", "serve", "--port", "0"]
    with psutil.Popen(command, cwd=tmp_path, env=environment(), stderr=subprocess.PIPE) as outer:
        try:
            assert "Starting" in json.loads(outer.stderr.readline())["message"]
            outer.children()[0].terminate()
            assert outer.wait(30) == 143
        finally:
            if outer.poll() is None:
                outer.kill()


@pytest.fixture(scope="module")
def behind_a_prefix(tmp_path_factory):
    options = "--port", "0", "--prefix", "/shop/pricing/", "--keep-alive", "75"
    with serving(tmp_path_factory.mktemp("prefix"), *options) as server:
        server.wait_for("The service is ready")
        yield server


@pytest.mark.slow
def test_a_prefix_may_be_left_on_or_taken_off(behind_a_prefix):
    with behind_a_prefix.client() as client:
        for prefix in ("", "/shop/pricing"):
            accepted(client.post(f"{prefix}/price", json=START))
            assert client.put(f"{prefix}/products/a%2Fb", json=terms()).json()["id"] == "a/b"
            assert client.get(f"{prefix}/static/main.js").status_code == 200
            assert "'/shop/pricing/openapi.json'" in client.get(f"{prefix}/docs").text
            assert (
                client.get(f"{prefix}/openapi.json").json()["servers"][0]["url"] == "/shop/pricing"
            )
        assert client.get("/shop/pricing").headers["location"] == "/shop/pricing/"


@pytest.mark.slow
def test_an_idle_connection_is_kept_as_long_as_asked(behind_a_prefix):
    url = httpx.URL(behind_a_prefix.url)
    with socket.create_connection((url.host, url.port)) as connection:
        for pause in (6, 0):
            connection.sendall(b"HEAD /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert connection.recv(1000).startswith(b"HTTP/1.1 200")
            time.sleep(pause)


@pytest.mark.slow
def test_a_refusal_of_a_large_upload_gets_through_the_shipped_nginx(server, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    text = (ROOT / "deploy/nginx.conf").read_text().replace("/tmp/", f"{tmp_path}/")
    text = text.replace("http://sellthrough:8000", server.url)
    (tmp_path / "nginx.conf").write_text(text.replace("listen 8000", f"listen 127.0.0.1:{port}"))
    command = ["nginx", "-c", tmp_path / "nginx.conf", "-g", "daemon off; master_process off;"]
    path = {"PATH": f"{os.environ['PATH']}:/usr/sbin"}
    # nginx hangs up after an answer that came before the upload's end, so none is used again.
    retrying = httpx.HTTPTransport(retries=5, limits=httpx.Limits(max_keepalive_connections=0))
    with (
        subprocess.Popen(command, env=path) as proxy,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", transport=retrying) as client,
    ):
        try:
            for _ in range(30):
                refusal(client.post("/price", content=bytes(24 * 2**20), headers=JSON), 413)
        finally:
            proxy.terminate()
