"""Work that must not hold up the event loop, with a bound on how much may wait."""

import asyncio
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from sellthrough.checkpoint import watcher
from sellthrough_service.errors import BusyError

T = TypeVar("T")

# Shared by all pools: a request runs one job at a time, so one place anywhere bounds its work.
_admitted = ContextVar("admitted", default=False)


class Pool:
    """Threads are enough, because the numerical code releases the GIL. Use from one event loop."""

    def __init__(self, name: str, *, threads: int, capacity: int) -> None:
        self._name, self._free = name, capacity
        self._executor = ThreadPoolExecutor(threads, name)

    @contextmanager
    def place(self) -> Iterator[None]:
        """Hold one place for several jobs in turn, in any pool, so none is refused half way."""
        if _admitted.get():
            yield
            return
        if not self._free:
            raise BusyError(f"The queue for {self._name} is full. Send the request again shortly.")
        self._free -= 1
        token = _admitted.set(True)
        try:
            yield
        finally:
            _admitted.reset(token)
            self._free += 1

    async def run(self, job: Callable[[], T]) -> T:
        """If the caller is cancelled, the job stops at its next checkpoint."""
        is_wanted = True

        def check() -> None:
            if not is_wanted:
                raise CancelledError

        def watched() -> T:
            watcher.set(check)
            return job()

        with self.place():
            try:
                return await asyncio.wrap_future(self._executor.submit(watched))
            finally:
                is_wanted = False
