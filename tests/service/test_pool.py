import asyncio
import threading

import httpx
import pytest

from sellthrough_service.errors import BusyError
from sellthrough_service.pool import Pool
from tests.service.answers import START, accepted, ask, refusal


def test_a_full_pool_says_when_to_retry_and_prices_go_on(server, client):
    async def crowd():
        body = {"parameter_set": "paper", "paths": 10_000, "steps": 50}
        async with server.client(httpx.AsyncClient) as many:
            sent = [asyncio.create_task(many.post("/simulate", json=body)) for _ in range(16)]
            for arrival in asyncio.as_completed(sent):
                if (await arrival).status_code == 503:
                    break
            price = await many.post("/price", json=START)
            waiting = sum(not task.done() for task in sent)
            return price, waiting, await asyncio.gather(*sent)

    price, waiting, responses = asyncio.run(crowd())
    assert accepted(price)["status"] == "selling"
    assert waiting
    refused = [response for response in responses if response.status_code != 200]
    assert 0 < len(refused) <= 8
    for response in refused:
        refusal(response, 503)
        assert int(response.headers["retry-after"]) > 0
    assert ask(client, "/simulate", paths=2, steps=2)["paths"] == 2


def test_a_request_with_a_place_is_never_refused_half_way():
    async def scenario():
        full, other = (Pool(name, threads=1, capacity=1) for name in ("full", "other"))
        release = threading.Event()
        holder = asyncio.create_task(full.run(lambda: release.wait(60)))
        await asyncio.sleep(0)
        with pytest.raises(BusyError):
            await full.run(int)
        release.set()
        with other.place():
            assert await full.run(lambda: 7) == 7
        await holder

    asyncio.run(scenario())


def test_a_job_that_fails_gives_its_place_back():
    async def scenario():
        pool = Pool("only", threads=1, capacity=1)
        with pytest.raises(ZeroDivisionError):
            await pool.run(lambda: 1 / 0)
        assert await pool.run(lambda: 7) == 7

    asyncio.run(scenario())
