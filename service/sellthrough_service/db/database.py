"""Transactions, run off the event loop. Any failure of the database is one kind of error."""

import asyncio
import logging
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Concatenate, ParamSpec, TypeVar

from sqlalchemy import Connection, exc

from sellthrough_service.db import connecting
from sellthrough_service.db.upgrade import is_current, upgrade
from sellthrough_service.errors import ConfigError, StorageError
from sellthrough_service.pool import Pool

P = ParamSpec("P")
T = TypeVar("T")

_READERS, _WRITERS, _WAITING = 4, 4, 256
_PATIENCE_SECONDS = 15
_UNAVAILABLE = "The database cannot be used just now. Send the request again shortly."
_log = logging.getLogger(__name__)


class Database:
    """Connects on first use, and again after any failure."""

    def __init__(self, url: str) -> None:
        address = connecting.read_url(url)
        self.name = connecting.public_name(address)
        self._engine = connecting.open_engine(address, _READERS + _WRITERS)
        # SQLite takes one writer at a time, and a queue is fairer than its lock.
        writers = 1 if self._engine.dialect.name == "sqlite" else _WRITERS
        self._reading = Pool("database reads", threads=_READERS, capacity=_WAITING)
        self._writing = Pool("database writes", threads=writers, capacity=_WAITING)
        self._preparing, self._is_prepared = Lock(), False
        self._failure: str | None = None

    async def read(
        self, query: Callable[Concatenate[Connection, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        return await self._run(lambda connection: query(connection, *args, **kwargs), False)

    async def write(
        self, change: Callable[Concatenate[Connection, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Returns once the change is durable. If `change` raises, none of it is kept."""
        return await self._run(lambda connection: change(connection, *args, **kwargs), True)

    @contextmanager
    def transaction(self, *, writing: bool) -> Iterator[Connection]:
        """In this thread. Raises `ConfigError` if the schema is not one to work with."""
        try:
            if not self._is_prepared:
                self._prepare()
            with self._begin(writing) as connection:
                yield connection
        except (exc.IntegrityError, exc.ProgrammingError, exc.DataError) as error:
            if self._is_prepared:
                raise  # a fault in the service
            raise ConfigError(f"{self.name}: {_cause(error)}") from None
        except (exc.DBAPIError, exc.TimeoutError, sqlite3.Error) as error:
            raise self._failed(_cause(error)) from None
        if self._failure and writing:
            self._failure = None
            _log.info("The database %s takes writes again.", self.name)

    def close(self) -> None:
        self._engine.dispose()

    async def _run(self, job: Callable[[Connection], T], writing: bool) -> T:
        def transact() -> T:
            with self.transaction(writing=writing) as connection:
                return job(connection)

        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                return await (self._writing if writing else self._reading).run(transact)
        except TimeoutError:
            raise self._failed(f"no answer in {_PATIENCE_SECONDS} seconds") from None
        except ConfigError as error:
            raise self._failed(str(error)) from None

    @contextmanager
    def _begin(self, writing: bool) -> Iterator[Connection]:
        with self._engine.begin() as connection:
            connecting.begin(connection, writing=writing)
            yield connection

    def _prepare(self) -> None:
        with self._preparing:
            if self._is_prepared:
                return
            try:
                with self._begin(writing=False) as connection:
                    is_behind = not is_current(connection)
                if is_behind:
                    with self._begin(writing=True) as connection:
                        upgrade(connection)
            except ConfigError as error:
                raise ConfigError(f"{self.name}: {error}") from None
            connecting.use_write_ahead_log(self._engine)
            self._is_prepared = True

    def _failed(self, cause: str) -> StorageError:
        # Once for each cause, or an outage would fill the log.
        if cause != self._failure:
            self._failure = cause
            _log.error("The database %s cannot be used: %s", self.name, cause)
        return StorageError(_UNAVAILABLE)


def _cause(error: Exception) -> str:
    return str(getattr(error, "orig", error)).partition("\n")[0]
