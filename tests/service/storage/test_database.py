import asyncio
import socket
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import create_engine, inspect, select

from sellthrough_service.db.connecting import read_url
from sellthrough_service.db.database import Database
from sellthrough_service.db.schema import metadata, products
from sellthrough_service.db.upgrade import VERSION_TABLE
from sellthrough_service.decisions import queries as decisions
from sellthrough_service.decisions.cases import case_of
from sellthrough_service.errors import ConfigError, StorageError
from tests.service.products.shop import Product, day
from tests.service.storage.databases import ON_POSTGRES, program


def inside(url, job):
    with closing(Database(url)) as database, database.transaction(writing=True) as connection:
        return job(connection)


def outside(url, *statements):
    """Run SQL as another program would, and return the tables."""
    engine = create_engine(read_url(url))
    with engine.begin() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)
        tables = inspect(connection).get_table_names()
    engine.dispose()
    return sorted(tables)


def sql(statement):
    return lambda connection: connection.exec_driver_sql(statement).scalars().all()


def test_the_migrations_build_the_schema_that_the_code_uses(databases):
    def differences(connection):
        context = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE})
        return compare_metadata(context, metadata)

    assert inside(databases.create(), differences) == []


def test_a_commit_waits_for_the_disk(databases):
    url = databases.create()
    if ON_POSTGRES:
        outside(url, f"ALTER DATABASE {url.rpartition('/')[2]} SET synchronous_commit = off")
        assert inside(url, sql("SHOW synchronous_commit")) == ["on"]
    else:
        assert inside(url, sql("PRAGMA synchronous")) == [2]
        assert inside(url, sql("PRAGMA journal_mode")) == ["wal"]


def test_replicas_that_start_together_migrate_once(databases):
    together = Barrier(6)

    def start(url):
        together.wait()
        return inside(url, sql(f"SELECT * FROM {VERSION_TABLE}"))

    with ThreadPoolExecutor(6) as replicas:
        for _ in range(3):
            assert list(replicas.map(start, [databases.create()] * 6)) == [["0003"]] * 6


@pytest.mark.parametrize(
    ("table", "cause"), [(VERSION_TABLE, "newer version"), ("products", "another program")]
)
def test_a_database_that_is_not_this_versions_is_refused_untouched(databases, table, cause):
    url = databases.create()
    outside(url, f"CREATE TABLE {table} (version_num TEXT)", f"INSERT INTO {table} VALUES ('9999')")
    files = {path: path.read_bytes() for path in databases.files(url)}
    with pytest.raises(ConfigError, match=cause):
        inside(url, sql("SELECT 1"))
    assert outside(url) == [table]
    assert {path: path.read_bytes() for path in databases.files(url)} == files


def test_a_backup_taken_while_serving_restores_the_log(client, database, databases, tmp_path):
    coat = Product(client).counts((0, 1000), (7, 955, 40))
    logged, copy = coat.decide(day(7)), databases.create()
    if ON_POSTGRES:
        dump = tmp_path / "shop.dump"
        subprocess.run([program("pg_dump"), "-Fc", "-f", dump, database], check=True)
        subprocess.run([program("pg_restore"), "--no-owner", "-1", "-d", copy, dump], check=True)
    else:
        with closing(sqlite3.connect(read_url(database).database)) as live:
            live.execute("VACUUM INTO ?", [read_url(copy).database])
    restored = inside(copy, lambda db: decisions.find_decision(db, coat.id, logged["id"]))
    assert restored.model_dump(mode="json") == logged
    case = inside(copy, lambda db: case_of(db, restored))
    assert [count.stock for count in case.counts] == [1000, 955]


def test_a_database_that_is_missing_at_first_is_taken_up_later(tmp_path):
    async def rows(database):
        return await database.read(lambda connection: connection.execute(select(products)).all())

    with closing(Database(f"sqlite:///{tmp_path / 'volume/shop.db'}")) as database:
        with pytest.raises(StorageError):
            asyncio.run(rows(database))
        (tmp_path / "volume").mkdir()
        assert asyncio.run(rows(database)) == []


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://shop:s3cret@127.0.0.1:{port}/shop",
        "postgres://shop@127.0.0.1:{port}/shop?password=s3cret",
        "postgresql://shop:x@s3cret@127.0.0.1:{port}/shop",
        "postgresql://shop:s3cret/shop",
        "mysql://shop:s3cret@127.0.0.1:{port}/shop",
        "s3cret",
    ],
)
def test_no_message_holds_the_password(url, caplog):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises((ConfigError, StorageError)) as refused:
            inside(url.format(port=deaf.getsockname()[1]), sql("SELECT 1"))
    assert "s3cret" not in f"{refused.value}{caplog.text}"
