"""Pages that start after a row, not at an offset, so that the last is as quick as the first."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import Field
from sqlalchemy import Connection, Row, Select, Table, literal, tuple_

from sellthrough.fields import Frozen, Result

T = TypeVar("T")

Limit = Annotated[int, Field(ge=1, le=1000, description="The most items to return.")]
_EPOCH, _TICK = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)


class Page(Result, Generic[T]):
    items: list[T]
    next: str | None
    """The `cursor` to send for the next page. Null at the end."""


class TimePaging(Frozen):
    limit: Limit = 100
    cursor: Annotated[str, Field(pattern=r"^([0-9]{1,16}-[0-9a-f]{0,32})?$")] = ""
    """The `next` of the page before."""
    order: Literal["oldest", "newest"] = "oldest"
    """Which come first, by `at`."""

    def after(self) -> tuple[datetime, str]:
        ticks, _, id = self.cursor.partition("-")
        return _EPOCH + int(ticks) * _TICK, id


def time_cursor(at: datetime, id: str = "") -> str:
    return f"{(at - _EPOCH) // _TICK}-{id}"


def cut(rows: Sequence[T], limit: int, cursor: Callable[[T], str]) -> tuple[list[T], str | None]:
    """A page and the cursor of the next, from at least one row more than fits, if there is one."""
    return list(rows[:limit]), cursor(rows[limit - 1]) if len(rows) > limit else None


def page_by_time(
    connection: Connection, table: Table, query: Select[*tuple[Any, ...]], page: TimePaging
) -> tuple[list[Row[*tuple[Any, ...]]], str | None]:
    columns, forward = (table.c.at, table.c.id), page.order == "oldest"
    if page.cursor:
        at, id = page.after()
        key, last = tuple_(*columns), tuple_(literal(at, table.c.at.type), literal(id))
        query = query.where(key > last if forward else key < last)
    query = query.order_by(*(column if forward else column.desc() for column in columns))
    rows = connection.execute(query.limit(page.limit + 1)).all()
    return cut(rows, page.limit, lambda row: time_cursor(row.at, row.id))


class Paging(Frozen):
    limit: Limit = 100
    cursor: str = ""
    """The `next` of the page before."""
