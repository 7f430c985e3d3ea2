"""The sets that a request can name, in memory, so that pricing needs no database."""

import asyncio
import gc
import logging
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from itertools import count

from sellthrough import InputError, Parameters
from sellthrough_service.db.conditions import Condition
from sellthrough_service.db.database import Database
from sellthrough_service.errors import BusyError, ConflictError, StorageError
from sellthrough_service.machine import return_free_memory
from sellthrough_service.sets import queries as sets
from sellthrough_service.sets.policy_cache import PolicyCache, of_the_set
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
        """Read the stored sets in this thread. If the database is down, they are read later."""
        self.configured = self.serving = configured
        _log.info("Products are stored in %s", self._database.name)
        with suppress(StorageError), self._database.transaction(writing=False) as connection:
            self._take(sets.read_sets(connection, {}))

    async def put(self, name: str, parameters: Parameters, condition: Condition) -> bool:
        """Solve, store, and only then swap in. Returns whether the name is new."""
        self._require_stored(name)
        try:
            await self._policies.get(parameters, "optimal")
        except InputError as error:
            raise of_the_set(error) from None
        revised = Revised.of(parameters)
        is_new = await self._database.write(sets.put_set, name, revised, condition)
        self._writes += 1
        self._stored[name] = revised
        self.serving = {**self.serving, name: parameters}
        return is_new

    async def delete(self, name: str, condition: Condition) -> None:
        self._require_stored(name)
        await self._database.write(sets.delete_set, name, condition)
        self._writes += 1
        self._take({other: found for other, found in self._stored.items() if other != name})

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
                return_free_memory()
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
        if writes == self._writes and stored != self._stored:
            self._take(stored)

    def _take(self, stored: dict[str, Revised]) -> None:
        """None is solved until it is used, and one that cannot be read harms no other."""
        serving: dict[str, Parameters] = {}
        for name, revised in stored.items():
            if self._stored.get(name) == revised:
                serving |= {name: self.serving[name]} if name in self.serving else {}
            elif name in self.configured:
                _log.warning("The stored set %r is hidden by the config file's.", name)
            else:
                try:
                    serving[name] = revised.parameters
                except ValueError as error:
                    _log.error("The stored set %r cannot be read: %s", name, error)
        self._stored, self.serving = stored, {**serving, **self.configured}

    def _require_stored(self, name: str) -> None:
        if name in self.configured:
            detail = "this set is read-only, since it comes from the config file: use another name"
            raise ConflictError(detail, "name")
