"""Products as callers see them: each with its latest count and decision."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Column, Connection, RowMapping, literal, select, tuple_

from sellthrough import InputError, Parameters
from sellthrough.fields import Frozen
from sellthrough_service.counts.models import StoredCount
from sellthrough_service.counts.queries import COUNTS
from sellthrough_service.db.paging import Limit, cut
from sellthrough_service.db.schema import decisions, observations, parameter_revisions, products
from sellthrough_service.decisions.models import Decision
from sellthrough_service.products.queries import Stored, existing, folded
from sellthrough_service.products.summary import NEEDS_CHANGE
from sellthrough_service.products.terms import Terms
from sellthrough_service.sets.config import SetName
from sellthrough_service.sets.queries import Configured, revisions_of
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
    """The latest decision's price is not the one on the shelf, as far as that was reported."""
    advice_current: bool = False
    """False once a count, a withdrawal, a changed set or a review that is due has outdated the
    latest decision, and while there is none."""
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
    needs_change: bool | SkipJsonSchema[None] = None
    """Only the products whose advised price is not on the shelf, or only the others."""
    order: Literal["id", "attention"] = "id"
    """`attention`: first those that need a price change, then those with warnings."""


def show_product(connection: Connection, configured: Configured, id: str) -> Product:
    rows = list(connection.execute(_LIVE.where(_c.id == id)).mappings())
    existing(Stored.of(rows[0]) if rows else None)
    return _described(connection, configured, rows)[0]


def show_products(
    connection: Connection, configured: Configured, ids: list[str]
) -> dict[str, Product]:
    rows = list(connection.execute(_LIVE.where(_c.id.in_(ids))).mappings())
    return {product.id: product for product in _described(connection, configured, rows)}


def list_products(
    connection: Connection, configured: Configured, page: ProductSearch
) -> tuple[list[Product], str | None]:
    query, by_id = _LIVE, page.order == "id"
    if page.search:
        query = query.where(_c.search_text.contains(folded(page.search), autoescape=True))
    if page.parameter_set:
        query = query.where(_c.parameter_set == page.parameter_set)
    if page.needs_change is not None:
        needs_change = _c.priority == NEEDS_CHANGE
        query = query.where(needs_change if page.needs_change else ~needs_change)
    if page.cursor:
        priority, id = _read_cursor(page.cursor)
        after = tuple_(_c.priority, _c.id) > tuple_(literal(priority), literal(id))
        query = query.where(_c.id > id if by_id else after)
    query = query.order_by(_c.id) if by_id else query.order_by(_c.priority, _c.id)
    found = connection.execute(query.limit(page.limit + 1)).mappings().all()
    rows, cursor = cut(found, page.limit, _cursor)
    return _described(connection, configured, rows), cursor


def _described(
    connection: Connection, configured: Configured, rows: list[RowMapping]
) -> list[Product]:
    def linked(name: str, key: Column[str]) -> dict[str, RowMapping]:
        ids = [row[name] for row in rows if row[name]]
        query = select(key.table).where(key.in_(ids))
        return {found[key]: found for found in connection.execute(query).mappings()} if ids else {}

    counts = linked("latest_observation", observations.c.id)
    logged = linked("latest_decision", decisions.c.id)
    own = linked("own_revision", parameter_revisions.c.revision)
    named = revisions_of(connection, configured, {row["parameter_set"] for row in rows})
    described = []
    for row in rows:
        stored = Stored.of(row)
        revised = own.get(row["own_revision"])
        count = counts.get(row["latest_observation"])
        entry = logged.get(row["latest_decision"])
        decision = Decision.model_validate_json(entry["document"]) if entry else None
        revision = row["own_revision"] or named.get(row["parameter_set"])
        product = Product(
            **dict(stored.terms),
            id=stored.id,
            parameters=Revised(*revised.values()).parameters if revised else None,
            revision=stored.revision,
            needs_change=row["priority"] == NEEDS_CHANGE,
            advice_current=bool(decision and count and _is_current(decision, row, count, revision)),
            latest_observation=COUNTS.show(count, stored.terms.zone) if count else None,
            latest_decision=decision,
        )
        described.append(product)
    return described


def _is_current(
    decision: Decision, product: RowMapping, count: RowMapping, revision: str | None
) -> bool:
    return (
        product["version"] in (decision.inputs.product_version, product["followed_in"])
        and count["at"] <= decision.at
        and decision.inputs.parameters_revision == revision
        and not (decision.next_review and decision.next_review <= datetime.now(UTC))
    )


def _cursor(row: RowMapping) -> str:
    return urlsafe_b64encode(f"{row['priority']}{row['id']}".encode()).decode().rstrip("=")


def _read_cursor(cursor: str) -> tuple[int, str]:
    try:
        text = urlsafe_b64decode(f"{cursor}==").decode().replace("\0", "")
        return int(text[:1]), text[1:]
    except ValueError:
        raise InputError("send the `next` of the page before", "cursor") from None
