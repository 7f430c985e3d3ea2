"""The sets that a request can name, solved and in memory, so that pricing needs no database."""

import asyncio
import gc
import logging
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from itertools import count

from pydantic import ValidationError

from sellthrough import InputError, Parameters
from sellthrough_service.db.conditions import Condition
from sellthrough_service.db.database import Database
from sellthrough_service.errors import BusyError, ConflictError, StorageError
from sellthrough_service.sets import queries as sets
from sellthrough_service.sets.policy_cache import PRECOMPUTED, PolicyCache
from sellthrough_service.sets.revisions import Revised

POLL_SECONDS = 1
_POLLS_A_SWEEP = 10
_log = logging.getLogger(__name__)


class NamedSets:
    """Those of the config file and the stored ones. Use from one event loop."""

    def __init__(self, database: Database, policies: PolicyCache) -> None:
        self._database, self._policies = database, policies
        self.configured: Mapping[str, Parameters] = {}
        self.serving: Mapping[str, Parameters] = {}
        """Replaced and never changed, so a request sees one state throughout."""
        self._stored: dict[str, Revised] = {}
        self._writes = 0

    def start(self, configured: Mapping[str, Parameters]) -> None:
        """Solve the stored sets in this thread. If the database is down, they are loaded later."""
        self.configured = self.serving = configured
        _log.info("Products are stored in %s", self._database.name)
        with suppress(StorageError), self._database.transaction(writing=False) as connection:
            self._stored = sets.read_sets(connection, {})
        for name, revised in self._stored.items():
            if name in configured:
                _log.warning("The stored set %r is hidden by the config file's.", name)
                continue
            try:
                for policy in PRECOMPUTED:
                    self._policies.pin(revised.parameters, policy)
            except (InputError, ValidationError) as error:
                _log.error("The stored set %r cannot be solved: %s", name, error)
            else:
                self.serving = {**self.serving, name: revised.parameters}

    async def put(self, name: str, parameters: Parameters, condition: Condition) -> bool:
        """Solve, store, and only then swap in. Returns whether the name is new."""
        self._require_stored(name)
        solved = await self._policies.precompute(parameters)
        revised = Revised.of(parameters)
        is_new = await self._database.write(sets.put_set, name, revised, condition)
        self._writes += 1
        self._stored[name] = revised
        self.serving = {**self.serving, name: parameters}
        self._policies.repin(self.serving.values(), solved)
        return is_new

    async def delete(self, name: str, condition: Condition) -> None:
        self._require_stored(name)
        await self._database.write(sets.delete_set, name, condition)
        self._writes += 1
        self._drop(name)

    @asynccontextmanager
    async def following(self) -> AsyncIterator[None]:
        """Take up the changes that other workers and replicas make."""
        task = asyncio.create_task(self._follow())
        try:
            yield
        finally:
            task.cancel()
            self._database.close()

    async def _follow(self) -> None:
        for polls in count(1):
            await asyncio.sleep(POLL_SECONDS)
            if polls % _POLLS_A_SWEEP == 0:
                # Queries and dropped policies leave cycles. They are too few objects to set off
                # the server's collector, however many bytes they hold.
                gc.collect()
            try:
                await self._refresh()
            except BusyError:
                continue
            except Exception:
                _log.exception("The stored sets could not be read.")

    async def _refresh(self) -> None:
        # What was read before a write of this worker's own must not undo that write.
        writes = self._writes
        stored = await self._database.read(sets.read_sets, dict(self._stored))
        if writes != self._writes:
            return
        for name in self._stored.keys() - stored.keys():
            self._drop(name)
        for name, revised in stored.items():
            if name in self.configured or self._stored.get(name) == revised:
                continue
            try:
                solved = await self._policies.precompute(revised.parameters)
            except (InputError, ValidationError) as error:
                _log.error("The stored set %r cannot be solved: %s", name, error)
                self._stored[name] = revised
                continue
            if writes != self._writes:
                return
            self._stored[name] = revised
            self.serving = {**self.serving, name: revised.parameters}
            self._policies.repin(self.serving.values(), solved)

    def _drop(self, name: str) -> None:
        self._stored.pop(name, None)
        others = {other: found for other, found in self.serving.items() if other != name}
        self.serving = {**others, **self.configured}
        self._policies.repin(self.serving.values(), {})

    def _require_stored(self, name: str) -> None:
        if name in self.configured:
            detail = "this set is read-only, since it comes from the config file: use another name"
            raise ConflictError(detail, "name")
