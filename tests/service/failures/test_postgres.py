"""PostgreSQL as it is run in production: with a standby, and behind a pooler."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.products.shop import Product, day, pages
from tests.service.storage.databases import PASSWORD, cluster

pytestmark = pytest.mark.slow


def test_writes_follow_a_failover_with_no_restart(start):
    with cluster() as old:
        url = old.create()
        with cluster(primary=old) as new:
            hosts = f"127.0.0.1:{new.port},127.0.0.1:{old.port}"
            with start(url.replace(f"127.0.0.1:{old.port}", hosts)) as (server, client):
                coat = Product(client).counts((0, 1000))
                time.sleep(1)  # The standby catches up.
                old.demote()
                new.promote()
                count = {"at": day(7), "stock": 950, "price": 36}
                statuses = [coat.post("/observations", **count).status_code for _ in range(3)]
                assert statuses == [503, 201, 200]
                assert len(pages(client, f"{coat.url}/observations")) == 2
                assert PASSWORD not in server.log()


def test_no_write_fails_behind_a_pooler_in_transaction_mode(postgres, start):
    with postgres.pooled(postgres.create()) as url, start(url) as (_, client):

        def week(_):
            return Product(client).counts((0, 1000), (7, 948, 36)).decide(day(7))["price"]

        with ThreadPoolExecutor(4) as clients:
            assert set(clients.map(week, range(60))) == {32}
