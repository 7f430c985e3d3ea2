"""Storing an upload: whole or not at all, with the body that was sent kept as the record."""

import zlib
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple, Self

from pydantic import Field
from sqlalchemy import Connection, insert, select

from sellthrough import Notice
from sellthrough.fields import Result
from sellthrough_service.db.paging import TimePaging, page_by_time
from sellthrough_service.db.schema import new_id, plan_uploads
from sellthrough_service.engine import Engine
from sellthrough_service.errors import BusyError
from sellthrough_service.files import FileReport
from sellthrough_service.plans.stored.arrivals import NotArrived
from sellthrough_service.plans.stored.queries import Kept, find_plan, put_rows, remember
from sellthrough_service.plans.stored.state import Stored, read_stored
from sellthrough_service.plans.stored.terms import Kind, Memory

_TRIES = 5


class Upload(Result):
    """What an upload brought. A row is one period of one size or store."""

    id: str | None
    """Null if it brought nothing new, and so was not stored."""
    kind: Kind
    at: datetime
    key: str | None
    """The start of the SHA-256 digest of the API key that sent it."""
    rows_added: int
    rows_restated: int
    """Those that replace other figures."""
    not_arrived: list[NotArrived] = Field(default_factory=list)
    """The last review's approved prices that the rows do not show."""
    warnings: list[Notice]
    file: FileReport | None = None

    @classmethod
    def of(cls, kind: Kind, **found: object) -> Self:
        """Before it is stored."""
        fields = {"id": None, "kind": kind, "at": datetime.now(UTC), "key": None}
        return cls.model_validate(fields | found)


class Taken(NamedTuple):
    """What is to be stored."""

    upload: Upload
    memory: Memory
    rows: bytes | None
    """None if they are as they were."""


async def store(
    engine: Engine, name: str, content: bytes, key: str | None, take: Callable[[Stored], Taken]
) -> Upload:
    """No lock is held while the file is read. If the plan changes meanwhile, it is read again."""
    with engine.histories.place():
        for _ in range(_TRIES):
            stored = await engine.database.read(read_stored, name)
            taken = await engine.histories.run(partial(take, stored))
            upload = taken.upload.model_copy(update={"key": key})
            if taken.rows is None:
                return upload
            upload = upload.model_copy(update={"id": new_id()})
            record = await engine.histories.run(partial(zlib.compress, content, 1))
            if await engine.database.write(
                _keep, stored.kept, taken._replace(upload=upload), record
            ):
                return upload
    raise BusyError("Other uploads to this plan came first. Send the request again shortly.")


def list_uploads(
    connection: Connection, name: str, page: TimePaging
) -> tuple[list[Upload], str | None]:
    find_plan(connection, name)
    c = plan_uploads.c
    query = select(c.id, c.at, c.document).where(c.plan == name)
    rows, cursor = page_by_time(connection, plan_uploads, query, page)
    return [Upload.model_validate_json(row.document) for row in rows], cursor


def sent_body(connection: Connection, name: str, /, **wanted: str) -> bytes | None:
    """Of the latest upload with this `id` or `kind`."""
    query = select(plan_uploads.c.content).filter_by(plan=name, **wanted)
    content = connection.scalar(query.order_by(plan_uploads.c.id.desc()).limit(1))
    return content and zlib.decompress(content)


def _keep(connection: Connection, read: Kept, taken: Taken, record: bytes) -> bool:
    if find_plan(connection, read.name, lock=True) != read:
        return False
    upload = taken.upload
    row = {"id": upload.id, "plan": read.name, "kind": upload.kind, "at": upload.at}
    connection.execute(
        insert(plan_uploads), row | {"document": upload.model_dump_json(), "content": record}
    )
    put_rows(connection, read.name, upload.kind, taken.rows or b"")
    remember(connection, read._replace(memory=taken.memory, version=read.version + 1))
    return True
