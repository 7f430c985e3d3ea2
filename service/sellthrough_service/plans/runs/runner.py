"""Runs go on in the background, whatever becomes of the request that started them."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from contextvars import Context

from pydantic import ValidationError

from sellthrough import InputError
from sellthrough.errors import as_input_error
from sellthrough.planning.valuing import Valuer
from sellthrough_service.db.database import Database
from sellthrough_service.errors import BusyError, ConflictError
from sellthrough_service.plans.runs import queries
from sellthrough_service.plans.runs.making import Making, read_inputs
from sellthrough_service.plans.runs.models import Run
from sellthrough_service.pool import Pool

_MOST_RUNS = 8
_BEAT_SECONDS = 1
# Reading and fitting take about this share of a run.
_FITTING = 0.3
_log = logging.getLogger(__name__)


class Runner:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._pool = Pool("runs", threads=1, capacity=2 * _MOST_RUNS)
        self._tasks: set[asyncio.Task[None]] = set()

    async def start(self, name: str) -> Run:
        if len(self._tasks) >= _MOST_RUNS:
            raise BusyError("The queue for runs is full. Send the request again shortly.")
        run, is_new = await self._database.write(queries.begin_run, name)
        if is_new:
            task = asyncio.create_task(self._make(name, run.id), context=Context())
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)
        return run

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        try:
            yield
        finally:
            for task in self._tasks:
                task.cancel()
            await asyncio.gather(*self._tasks, return_exceptions=True)

    async def _make(self, name: str, id: str) -> None:
        watch = _Watch()
        beating = asyncio.create_task(self._beat(id, watch))
        error = queries.CUT_SHORT
        try:
            await self._database.write(queries.finish_run, id, await self._made(name, id, watch))
        except (InputError, ValidationError) as fault:
            error = str(fault if isinstance(fault, InputError) else as_input_error(fault))
        except BusyError as fault:
            error = str(fault)
        except Exception:
            _log.exception("A run failed.")
            error = "This is a fault in the service. Its log has the cause."
        finally:
            watch.is_wanted = False
            beating.cancel()
            # This leaves a run that is done as it is.
            with suppress(BusyError):
                await self._database.write(queries.fail_run, id, error)

    async def _made(self, name: str, id: str, watch: "_Watch") -> queries.Made:
        inputs = await self._database.read(read_inputs, name)
        if not (await self._database.read(queries.show_run, name, id)).current:
            raise ConflictError("The plan changed before the run began: start another.")
        return await self._pool.run(lambda: Making(inputs).made(Valuer(map, watch.advance)))

    async def _beat(self, id: str, watch: "_Watch") -> None:
        while watch.is_wanted:
            await asyncio.sleep(_BEAT_SECONDS)
            with suppress(BusyError):
                watch.is_wanted &= await self._database.write(
                    queries.keep_alive, id, watch.progress
                )


class _Watch:
    """What a run's thread and its task share."""

    progress = 0.0
    is_wanted = True

    def advance(self, done: int, total: int) -> None:
        if not self.is_wanted:
            raise ConflictError(queries.CUT_SHORT)
        # A budget takes several passes, so each goes only part of the way that is left.
        if done == 0:
            self._start = self.progress or _FITTING
        self.progress = self._start + 0.9 * (1 - self._start) * done / max(total, 1)
