"""A database that stops or fills: its routes answer 503, prices go on, and no restart is needed."""

import resource
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import pytest

from tests.service.answers import accepted, clearance
from tests.service.products.shop import Product, created, day, pages, terms

pytestmark = pytest.mark.slow

HATS = {"parameter_set": "hats", "t": 0, "s": 1000}


def stocked(client):
    """A product on a stored set of one rung, so that its price is known."""
    created(client.put("/parameter-sets/hats", json=clearance(ladder=[30])))
    return Product(client, parameter_set="hats").counts((0, 1000))


def assert_unavailable(response):
    assert response.status_code == 503, response.text
    assert response.json()["type"].endswith("storage-unavailable")
    assert int(response.headers["retry-after"]) > 0


def assert_prices_go_on(client):
    assert accepted(client.post("/price", json=HATS))["price"] == 30
    accepted(client.post("/price", json=HATS | {"parameter_set": "clearance"}))
    accepted(client.get("/readyz"))


def assert_writes_fail(client, product):
    count = {"at": day(70), "stock": 5, "price": 30}
    assert_unavailable(product.post("/observations", **count))
    assert_unavailable(product.post("/decisions", at=day(0)))
    for route, item in ("/observations", count), ("/decisions", {"at": day(0)}):
        assert_unavailable(client.post(route, json={"items": [{"product": product.id} | item]}))
    assert_unavailable(client.put("/products/new", json=terms()))
    assert_unavailable(client.put("/parameter-sets/hats", json=clearance(ladder=[20])))
    assert_unavailable(client.delete(product.url))


def test_postgres_stops_and_comes_back(start, postgres):
    with start(postgres.create()) as (_, client):
        product = stocked(client)
        decision = product.decide(day(0))
        postgres.stop()
        try:
            assert_writes_fail(client, product)
            for path in ("", "/state", "/levels", "/observations", "/decisions"):
                assert_unavailable(client.get(product.url + path))
            assert_unavailable(client.get("/products"))
            time.sleep(1.5)  # a failed look for changed sets must not drop them
            assert_prices_go_on(client)
        finally:
            postgres.start()
        assert product.get("/decisions")["items"] == [decision]
        product.count(day(1), 990, 30)
        assert product.decide(day(1))["price"] == 30


def test_a_server_that_starts_without_postgres_takes_it_up(start, postgres):
    database = postgres.create()
    postgres.stop()
    with start(database) as (_, client):
        try:
            assert_unavailable(client.put("/products/new", json=terms()))
            accepted(client.post("/price", json=HATS | {"parameter_set": "clearance"}))
        finally:
            postgres.start()
        assert stocked(client).decide(day(0))["price"] == 30


def survives(client, lack_of_room):
    """A database may have room inside its files, so decisions are logged until one is refused."""
    product, logged = stocked(client), []
    with lack_of_room:
        while (response := product.post("/decisions", at=day(0))).is_success:
            logged.append(response.json())
            assert len(logged) < 1000
        assert_unavailable(response)
        items = [{"product": product.id, "at": day(0, n), "stock": 900} for n in range(1, 1000)]
        assert_unavailable(client.post("/observations", json={"items": items}))
        assert_prices_go_on(client)
        assert len(product.get("/observations")["items"]) == 1
    product.count(day(1), 990, 30)
    logged.append(product.decide(day(1)))
    assert pages(client, f"{product.url}/decisions") == logged
    assert [count["stock"] for count in product.get("/observations")["items"]] == [1000, 990]


@pytest.fixture
def small_disk():
    with TemporaryDirectory(prefix="sellthrough-disk-") as folder:
        mount = ["mount", "-t", "tmpfs", "-o", "size=32m,mode=700", "tmpfs", folder]
        if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
            pytest.skip("this user may not mount a tmpfs")
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(disk):
    ballast = disk / "ballast"
    ballast.write_bytes(bytes(shutil.disk_usage(disk).free))
    try:
        yield
    finally:
        ballast.unlink()


def test_the_disk_under_sqlite_fills(start, small_disk):
    with start(f"sqlite:///{small_disk}/shop.db") as (server, client):
        survives(client, filled(small_disk))
        assert "disk is full" in server.log()


def test_the_disk_under_postgres_fills(start, postgres, small_disk):
    """That of its tables. If the disk of its write-ahead log fills, it stops, as above."""
    shutil.chown(small_disk, "postgres")
    other = postgres.create()
    with psycopg.connect(other, autocommit=True) as connection:
        connection.execute(f"CREATE TABLESPACE small LOCATION '{small_disk}'")
        connection.execute("CREATE DATABASE cramped TABLESPACE small")
    with start(f"{other.rpartition('/')[0]}/cramped") as (server, client):
        survives(client, filled(small_disk))
        assert "No space left" in server.log()


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_sqlite_may_not_grow(start, tmp_path):
    """The nearest thing to a full disk that needs no privilege."""

    @contextmanager
    def limited(process):
        _, most = before = resource.prlimit(process, resource.RLIMIT_FSIZE)
        size = (tmp_path / "shop.db-wal").stat().st_size
        resource.prlimit(process, resource.RLIMIT_FSIZE, (size, most))
        yield
        resource.prlimit(process, resource.RLIMIT_FSIZE, before)

    with start(f"sqlite:///{tmp_path}/shop.db") as (server, client):
        survives(client, limited(server.process.pid))
