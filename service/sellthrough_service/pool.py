"""Work that must not hold up the event loop, with a bound on how much may wait."""

import asyncio
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from sellthrough.checkpoint import watcher
from sellthrough_service.errors import BusyError

T = TypeVar("T")


class _Place:
    waited = 0.0


# Shared by all pools: a request runs one job at a time, so one place anywhere bounds its work.
_place = ContextVar[_Place | None]("place", default=None)


def note_wait(seconds: float) -> None:
    if place := _place.get():
        place.waited += seconds


def seconds_waited() -> float:
    """How long this request has waited for others' work."""
    return place.waited if (place := _place.get()) else 0.0


class Pool:
    """Threads are enough, because the numerical code releases the GIL. Use from one event loop."""

    def __init__(self, name: str, *, threads: int, capacity: int) -> None:
        self._name, self._free = name, capacity
        self._executor = ThreadPoolExecutor(threads, name)

    @contextmanager
    def place(self) -> Iterator[None]:
        """Hold one place for several jobs in turn, in any pool, so none is refused half way."""
        if _place.get():
            yield
            return
        if not self._free:
            raise BusyError(f"The queue for {self._name} is full. Send the request again shortly.")
        self._free -= 1
        token = _place.set(_Place())
        try:
            yield
        finally:
            _place.reset(token)
            self._free += 1

    async def run(self, job: Callable[[], T]) -> T:
        """If the caller is cancelled, the job stops at its next checkpoint."""
        is_wanted = True
        queued = started = time.monotonic()

        def check() -> None:
            if not is_wanted:
                raise CancelledError

        def watched() -> T:
            nonlocal started
            started = time.monotonic()
            watcher.set(check)
            return job()

        with self.place():
            try:
                return await asyncio.wrap_future(self._executor.submit(watched))
            finally:
                is_wanted = False
                note_wait(started - queued)
