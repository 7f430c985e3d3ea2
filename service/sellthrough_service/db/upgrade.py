"""Bringing a database's schema up to this version's."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, inspect, select

from sellthrough_service.db.schema import metadata
from sellthrough_service.errors import ConfigError

VERSION_TABLE = "sellthrough_version"
_SCRIPTS = Path(__file__).with_name("migrations")
# Any number will do, as long as every version uses the same one.
_LOCK = int.from_bytes(b"sellthru")


def is_current(connection: Connection) -> bool:
    """Refuses a database that this version must not touch."""
    scripts = ScriptDirectory(_SCRIPTS)
    context = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE})
    found = context.get_current_revision()
    if found and found not in {script.revision for script in scripts.walk_revisions()}:
        raise ConfigError(
            f"its schema, {found[:40]}, is from a newer version of Sellthrough, and was left "
            "untouched: run that version, or restore a backup from before it"
        )
    return found == scripts.get_current_head()


def upgrade(connection: Connection) -> None:
    """In one write transaction. A replica that has waited for another finds nothing to do."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0")
        connection.execute(select(func.pg_advisory_xact_lock(_LOCK)))
    if is_current(connection):
        return
    tables = set(inspect(connection).get_table_names())
    if VERSION_TABLE not in tables and (taken := tables & set(metadata.tables)):
        raise ConfigError(f"another program has a table named {min(taken)} in it: use an empty one")
    config = Config(attributes={"connection": connection, "version_table": VERSION_TABLE})
    config.set_main_option("script_location", str(_SCRIPTS).replace("%", "%%"))
    command.upgrade(config, "head")
