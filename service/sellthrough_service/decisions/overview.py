"""Products as callers see them: each with its latest count and decision."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from typing import Annotated, Literal

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Column, Connection, RowMapping, literal, select, tuple_

from sellthrough import InputError, Parameters
from sellthrough.fields import Frozen
from sellthrough_service.counts.models import StoredCount
from sellthrough_service.counts.queries import stored_count
from sellthrough_service.db.paging import Limit, cut
from sellthrough_service.db.schema import decisions, observations, parameter_revisions, products
from sellthrough_service.decisions.models import Decision
from sellthrough_service.products.queries import NEEDS_CHANGE, Stored, existing, folded
from sellthrough_service.products.terms import Terms
from sellthrough_service.sets.config import SetName
from sellthrough_service.sets.revisions import Revised

_c = products.c
_LIVE = select(products).where(_c.deleted_at.is_(None))


class Product(Terms):
    """A stored product."""

    id: str
    parameters: Parameters | None
    """Its own set. Null if it uses a named one."""
    revision: str
    """For `If-Match`. Counts and decisions do not change it."""
    needs_change: bool
    """The latest decision's price is not the one that the latest count reports."""
    latest_observation: StoredCount | None
    latest_decision: Decision | None


class ProductSearch(Frozen):
    limit: Limit = 100
    cursor: Annotated[str, Field(max_length=1100)] = ""
    """The `next` of the page before."""
    search: Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*$")] = ""
    """Text that the id contains, in any case."""
    parameter_set: SetName | SkipJsonSchema[None] = None
    """Only the products that use this set."""
    order: Literal["id", "attention"] = "id"
    """`attention`: first those that need a price change, then those with warnings."""


def show_product(connection: Connection, id: str) -> Product:
    rows = list(connection.execute(_LIVE.where(_c.id == id)).mappings())
    existing(Stored.of(rows[0]) if rows else None)
    return _described(connection, rows)[0]


def list_products(connection: Connection, page: ProductSearch) -> tuple[list[Product], str | None]:
    query, by_id = _LIVE, page.order == "id"
    if page.search:
        query = query.where(_c.search_text.contains(folded(page.search), autoescape=True))
    if page.parameter_set:
        query = query.where(_c.parameter_set == page.parameter_set)
    if page.cursor:
        priority, id = _read_cursor(page.cursor)
        after = tuple_(_c.priority, _c.id) > tuple_(literal(priority), literal(id))
        query = query.where(_c.id > id if by_id else after)
    query = query.order_by(_c.id) if by_id else query.order_by(_c.priority, _c.id)
    found = connection.execute(query.limit(page.limit + 1)).mappings().all()
    rows, cursor = cut(found, page.limit, _cursor)
    return _described(connection, rows), cursor


def _described(connection: Connection, rows: list[RowMapping]) -> list[Product]:
    def linked(name: str, key: Column[str]) -> dict[str, RowMapping]:
        ids = [row[name] for row in rows if row[name]]
        query = select(key.table).where(key.in_(ids))
        return {found[key]: found for found in connection.execute(query).mappings()} if ids else {}

    counts = linked("latest_observation", observations.c.id)
    logged = linked("latest_decision", decisions.c.id)
    own = linked("own_revision", parameter_revisions.c.revision)
    described = []
    for row in rows:
        stored, revised = Stored.of(row), own.get(row["own_revision"])
        count, decision = counts.get(row["latest_observation"]), logged.get(row["latest_decision"])
        product = Product(
            **dict(stored.terms),
            id=stored.id,
            parameters=Revised(*revised.values()).parameters if revised else None,
            revision=stored.revision,
            needs_change=row["priority"] == NEEDS_CHANGE,
            latest_observation=stored_count(count, stored.terms.zone) if count else None,
            latest_decision=Decision.model_validate_json(decision["document"])
            if decision
            else None,
        )
        described.append(product)
    return described


def _cursor(row: RowMapping) -> str:
    return urlsafe_b64encode(f"{row['priority']}{row['id']}".encode()).decode().rstrip("=")


def _read_cursor(cursor: str) -> tuple[int, str]:
    try:
        text = urlsafe_b64decode(f"{cursor}==").decode().replace("\0", "")
        return int(text[:1]), text[1:]
    except ValueError:
        raise InputError("send the `next` of the page before", "cursor") from None
