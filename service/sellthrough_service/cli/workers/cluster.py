"""The workers of a Dask cluster. Its scheduler moves a lost worker's jobs to the others."""

import asyncio
import logging
import pickle
import time
from collections.abc import Awaitable
from concurrent.futures import CancelledError, Future
from importlib.metadata import version
from typing import Any

import distributed

from sellthrough import SellthroughError
from sellthrough_service.cli.outputs import terminal

SECONDS_TO_CONNECT = 10
# Long enough for a cluster that starts machines on demand.
SECONDS_WITHOUT_WORKERS = 600


class Cluster:
    def __init__(self, address: str) -> None:
        if not address.rpartition(":")[2].isdecimal():
            raise _fault("give a host and a port, as in tcp://127.0.0.1:8786")
        # It would log the traceback of each fault that is put in one line here.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        connect: Any = distributed.Client  # Its methods have no types.
        try:
            self._client = connect(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise _fault(f"no Dask scheduler answers at {address}: {error}") from None
        self._gone = _fault(f"the connection to {address} was lost")
        self._threads, self._counted, self._staffed = -1, -1.0, time.monotonic()

    def submit(self, parcel: bytes) -> Future[bytes]:
        try:
            task = self._client.submit(pickle.loads, parcel, pure=False)
        except Exception:
            if self._client.status == "running":
                raise
            raise self._gone from None
        # Dask's own executor never answers if a result is lost and its second try fails.
        return asyncio.run_coroutine_threadsafe(_result(task), self._client.loop.asyncio_loop)

    def receive(self, future: Future[bytes]) -> bytes | None:
        try:
            return future.result()
        except distributed.KilledWorker:
            return None
        except (CancelledError, OSError):
            raise self._gone from None
        except Exception as error:
            needed = f"Sellthrough {version('sellthrough')}"
            raise _fault(f"every worker needs {needed}, and one failed: {error}") from None

    def size(self) -> int:
        if (now := time.monotonic()) > self._counted + 1:
            self._count(now)
        return max(self._threads, 1)

    def close(self) -> None:
        self._client.close()

    def _count(self, now: float) -> None:
        if self._client.status != "running":
            raise self._gone
        try:
            threads = sum(self._client.nthreads().values())
        except (OSError, AttributeError):  # The second, if it has just dropped its scheduler.
            raise self._gone from None
        if threads or self._threads:
            self._staffed = now
        if not threads and self._threads:
            terminal.note("The cluster has no workers. Waiting for one.")
        if now > self._staffed + SECONDS_WITHOUT_WORKERS:
            raise _fault(f"the cluster has had no workers for {SECONDS_WITHOUT_WORKERS} seconds")
        self._threads, self._counted = threads, now


async def _result(task: Awaitable[bytes]) -> bytes:
    return await task


def _fault(detail: str) -> SellthroughError:
    # No `InputError`, which would be taken for the fault of a file or a product.
    return SellthroughError(f"--scheduler: {detail}")
