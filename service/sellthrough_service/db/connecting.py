"""All that differs between SQLite and PostgreSQL: the URL, and how a connection is set up."""

import re
import sqlite3
import time
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, Insert, Table, create_engine, event, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.engine import ExceptionContext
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
# For each transaction, since behind a pooler the next may be on another connection.
_TRANSACTION = f"""
    SET LOCAL statement_timeout = '10s';
    SET LOCAL lock_timeout = '{LOCK_SECONDS}s';
    SET LOCAL idle_in_transaction_session_timeout = '30s';
    SET LOCAL timezone = 'UTC';
    SELECT set_config('synchronous_commit', 'on', true)
    WHERE current_setting('synchronous_commit') = 'off'
"""
_SEVERAL_HOSTS = re.compile(r"(postgres[^:/]*://(?:[^/@]*@)?)([^/@?]*,[^/@?]*)(.*)", re.DOTALL)
_READ_ONLY = "25006"


def read_url(text: str) -> URL:
    """No message repeats the text, which may hold a password."""
    try:
        url = _parsed(text)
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


def _parsed(text: str) -> URL:
    """libpq lists several hosts in one place, and SQLAlchemy wants them in the query."""
    if not (several := _SEVERAL_HOSTS.fullmatch(text)):
        return make_url(text)
    start, hosts, rest = several.groups()
    each = [make_url(f"postgresql://{host}") for host in hosts.split(",")]
    url = make_url(start + rest)
    query = {
        "host": ",".join(one.host or "" for one in each),
        "port": ",".join(str(one.port or 5432) for one in each),
        "target_session_attrs": "read-write",
    }
    return url.set(query=query | dict(url.query))


def public_name(url: URL) -> str:
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    # The query may hold a password too.
    host = url.host or str(url.query.get("host", ""))
    return str(URL.create("postgresql", url.username, None, host, url.port, url.database))


def open_engine(url: URL, connections: int) -> Engine:
    pool: dict[str, Any] = {"pool_size": connections, "max_overflow": 1, "hide_parameters": True}
    if url.get_backend_name() == "sqlite":
        options = {"timeout": LOCK_SECONDS, "isolation_level": None}
        engine = create_engine(url, connect_args=options, **pool)
        event.listen(engine, "connect", _set_up_file)
        return engine
    engine = create_engine(
        url.set(query=_NETWORK | dict(url.query)),
        # A statement that was prepared would stay behind on a pooler's connection.
        connect_args={"prepare_threshold": None},
        isolation_level="READ COMMITTED",
        pool_pre_ping=True,
        **pool,
    )
    event.listen(engine, "handle_error", _leave_a_standby)
    return engine


def _set_up_file(connection: Any, _: object) -> None:
    connection.executescript(
        "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON"
    )


def _leave_a_standby(context: ExceptionContext) -> None:
    """After a failover the old server still answers, so nothing else would empty the pool."""
    if getattr(context.original_exception, "sqlstate", None) == _READ_ONLY:
        context.is_disconnect = True


def begin(connection: Connection, *, writing: bool) -> None:
    if connection.dialect.name == "sqlite":
        # It has no row locks, so a writer takes the whole file before it reads anything.
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")
    else:
        connection.exec_driver_sql(_TRANSACTION)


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
