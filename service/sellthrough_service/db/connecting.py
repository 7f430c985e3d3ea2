"""All that differs between SQLite and PostgreSQL: the URL, and how a connection is set up."""

import sqlite3
import time
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, Insert, Table, create_engine, event, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError

from sellthrough_service.errors import ConfigError

DEFAULT_URL = "sqlite:///sellthrough.db"
LOCK_SECONDS = 5
_FORMS = "write sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME"
# A host that vanishes is given up after about ten seconds, not the kernel's quarter of an hour.
_NETWORK = {
    "connect_timeout": "3",
    "tcp_user_timeout": "10000",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "application_name": "sellthrough",
    "client_encoding": "utf8",
}
_SESSION = f"""
    SET statement_timeout = '10s';
    SET lock_timeout = '{LOCK_SECONDS}s';
    SET idle_in_transaction_session_timeout = '30s';
    SET default_transaction_isolation = 'read committed';
    SET timezone = 'UTC';
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') = 'off'
"""


def read_url(text: str) -> URL:
    """No message repeats the text, which may hold a password."""
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise ConfigError(f"--database is not a URL: {_FORMS}") from None
    if url.drivername in ("sqlite", "sqlite+pysqlite"):
        if url.database in (None, "", ":memory:") or url.query or url.host:
            raise ConfigError("--database must name a file and no more, as in sqlite:///shop.db")
        return url.set(database=str(Path(url.database or "").expanduser().absolute()))
    if url.drivername not in ("postgres", "postgresql", "postgresql+psycopg"):
        raise ConfigError(f"--database is of a kind that is not supported: {_FORMS}")
    if "@" in f"{url.host}{url.database}":
        raise ConfigError("--database has an @ or / in its password: write them as %40 and %2F")
    if not find_spec("psycopg"):
        raise ConfigError("PostgreSQL needs its driver: pip install 'psycopg[binary]'")
    return url.set(drivername="postgresql+psycopg")


def public_name(url: URL) -> str:
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    # The query may hold a password too.
    return str(URL.create("postgresql", url.username, None, url.host, url.port, url.database))


def open_engine(url: URL, connections: int) -> Engine:
    is_file = url.get_backend_name() == "sqlite"
    engine = create_engine(
        url if is_file else url.set(query=_NETWORK | dict(url.query)),
        connect_args={"timeout": LOCK_SECONDS, "isolation_level": None} if is_file else {},
        pool_size=connections,
        max_overflow=1,
        pool_pre_ping=not is_file,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def set_up(connection: Any, _: object) -> None:
        if is_file:
            connection.executescript(
                "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON"
            )
        else:
            connection.execute(_SESSION)
            connection.commit()

    return engine


def begin(connection: Connection, *, writing: bool) -> None:
    """SQLite has no row locks, so a writer takes the whole file before it reads anything."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")


def use_write_ahead_log(engine: Engine) -> None:
    """So that readers never wait for a writer. The file remembers it."""
    if engine.dialect.name != "sqlite":
        return
    deadline = time.monotonic() + LOCK_SECONDS
    with engine.connect() as connection:
        file: Any = connection.connection.driver_connection
        while True:
            try:
                file.execute("PRAGMA journal_mode = WAL").close()
                return
            except sqlite3.OperationalError:
                # This one statement does not wait for another process's lock.
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


def insert_if_new(connection: Connection, table: Table) -> Insert:
    if connection.dialect.name == "sqlite":
        return sqlite.insert(table).on_conflict_do_nothing()
    keeps_count = {"preserve_rowcount": True}
    return postgresql.insert(table).on_conflict_do_nothing().execution_options(**keeps_count)
