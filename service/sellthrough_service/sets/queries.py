"""The stored parameter sets."""

from collections.abc import Mapping, Set

from sqlalchemy import Connection, delete, func, select, update

from sellthrough import Parameters
from sellthrough_service.db.conditions import Condition
from sellthrough_service.db.connecting import insert_if_new
from sellthrough_service.db.names import require_printable
from sellthrough_service.db.schema import parameter_sets, products
from sellthrough_service.errors import ConflictError, NotFoundError
from sellthrough_service.sets.revisions import Revised, keep_revisions, read_revision

# Every worker holds each one in memory.
MAX_STORED_SETS = 1000
_UNKNOWN = "no set has this name; GET /parameter-sets lists them"

Configured = Mapping[str, Parameters]


def read_sets(connection: Connection, known: Mapping[str, Revised]) -> dict[str, Revised]:
    """All of them. Those that are `known` and unchanged cost no more than their names."""
    return {
        name: known[name]
        if name in known and known[name].revision == revision
        else read_revision(connection, revision)
        for name, revision in connection.execute(select(parameter_sets)).all()
    }


def revisions_of(
    connection: Connection, configured: Configured, names: Set[str | None]
) -> dict[str, str]:
    """Of those of these sets that exist."""
    found = {name: Revised.of(configured[name]).revision for name in configured.keys() & names}
    if stored := names - found.keys() - {None}:
        query = select(parameter_sets).where(parameter_sets.c.name.in_(stored))
        found.update(connection.execute(query).all())
    return found


def find_set(
    connection: Connection, configured: Configured, name: str, *, keep: bool = False
) -> Revised:
    """With `keep`, it cannot be deleted until the transaction ends."""
    if name in configured:
        return Revised.of(configured[name])
    query = select(parameter_sets.c.revision).where(parameter_sets.c.name == name)
    if revision := connection.scalar(query.with_for_update(read=True) if keep else query):
        return read_revision(connection, revision)
    raise NotFoundError(_UNKNOWN, "parameter_set")


def put_set(connection: Connection, name: str, revised: Revised, condition: Condition) -> bool:
    """Whether it is new."""
    require_printable(connection, parameter_sets.c.name, name)
    keep_revisions(connection, [revised])
    row = {"name": name, "revision": revised.revision}
    while (stored := _lock(connection, name)) is None:
        condition.check(None)
        if connection.execute(insert_if_new(connection, parameter_sets), row).rowcount:
            total = connection.execute(select(func.count()).select_from(parameter_sets))
            if total.scalar_one() > MAX_STORED_SETS:
                detail = f"{MAX_STORED_SETS:,} sets are stored: give products sets of their own"
                raise ConflictError(detail, "name")
            return True
    condition.check(stored)
    connection.execute(update(parameter_sets).where(parameter_sets.c.name == name).values(row))
    return False


def delete_set(connection: Connection, name: str, condition: Condition) -> None:
    if (stored := _lock(connection, name)) is None:
        raise NotFoundError(_UNKNOWN, "name")
    condition.check(stored)
    users = select(products.c.id).where(
        products.c.parameter_set == name, products.c.deleted_at.is_(None)
    )
    if connection.scalar(users.limit(1)):
        detail = "products use this set; GET /products?parameter_set=… lists them"
        raise ConflictError(detail, "name")
    connection.execute(delete(parameter_sets).where(parameter_sets.c.name == name))


def _lock(connection: Connection, name: str) -> str | None:
    query = select(parameter_sets.c.revision).where(parameter_sets.c.name == name)
    revision: str | None = connection.scalar(query.with_for_update())
    return revision
