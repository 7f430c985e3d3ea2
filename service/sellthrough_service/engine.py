"""Everything that one worker process shares between requests, wired in one place."""

import asyncio
import gc
import logging
import time
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager

from sellthrough import InputError, Parameters
from sellthrough.warm_up import warm_up
from sellthrough_service.db.connecting import DEFAULT_URL
from sellthrough_service.db.database import Database
from sellthrough_service.metrics import Metrics
from sellthrough_service.pool import Pool
from sellthrough_service.pricing.queue import PriceQueue
from sellthrough_service.sets.named import NamedSets
from sellthrough_service.sets.policy_cache import PolicyCache

_SOLVES_AT_ONCE = 2
_SECONDS_BETWEEN_REPORTS = 5
_log = logging.getLogger(__name__)


class Engine:
    def __init__(self, cache_mb: int, database: str = DEFAULT_URL) -> None:
        self.metrics = Metrics()
        # A pool for each, so that no single price waits behind a batch, a solve or a simulation.
        self.pricing = Pool("pricing", threads=2, capacity=64)
        self.studies = Pool("simulations", threads=2, capacity=8)
        self.histories = Pool("histories", threads=2, capacity=8)
        self._solving = Pool("solves", threads=_SOLVES_AT_ONCE, capacity=64)
        self.policies = PolicyCache(self._solving, self.metrics, cache_mb * 2**20)
        self.queue = PriceQueue(Pool("single prices", threads=2, capacity=64))
        self.database = Database(database)
        self.named = NamedSets(self.database, self.policies)
        self.ready = asyncio.Event()
        """Set after a failed start too, so that no request waits for ever."""
        self.has_failed = False

    @property
    def sets(self) -> Mapping[str, Parameters]:
        return self.named.serving

    @asynccontextmanager
    async def running(self, on_fault: Callable[[Exception], None]) -> AsyncIterator[None]:
        """It gets ready in the background, so that a probe is answered meanwhile."""
        task = asyncio.create_task(self._get_ready(on_fault))
        try:
            async with self.named.following():
                yield
        finally:
            task.cancel()

    async def _get_ready(self, on_fault: Callable[[Exception], None]) -> None:
        try:
            await self._solving.run(warm_up)
            # A batch's many small objects would else have the collector walk SciPy and Numba.
            gc.collect()
            gc.freeze()
            await self._precompute(list(self.named.configured))
        except Exception as error:
            self.has_failed = True
            on_fault(error)
        self.ready.set()

    async def _precompute(self, names: list[str]) -> None:
        """The first fault in the file's order is raised."""
        solved, reported = 0, time.monotonic()
        for start in range(0, len(names), _SOLVES_AT_ONCE):
            some = names[start : start + _SOLVES_AT_ONCE]
            jobs = (self.policies.precompute(self.named.configured[name]) for name in some)
            for name, found in zip(
                some, await asyncio.gather(*jobs, return_exceptions=True), strict=True
            ):
                if isinstance(found, InputError):
                    raise InputError(found.detail, "parameter_sets", name)
                if isinstance(found, BaseException):
                    raise found
                solved += found
            if time.monotonic() > reported + _SECONDS_BETWEEN_REPORTS:
                _log.info("Checked %d of %d parameter sets.", start + len(some), len(names))
                reported = time.monotonic()
        _log.info("Solved %d of %d parameter sets. The service is ready.", solved, len(names))
