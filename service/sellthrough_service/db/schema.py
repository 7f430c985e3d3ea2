"""The tables as they are now. A change here needs a migration, which a test checks."""

import secrets
import time
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    false,
    text,
)


class Instant(TypeDecorator[datetime]):
    """SQLite keeps no offset, so every time goes in as UTC."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


def new_id() -> str:
    """In order of creation, and never given twice, not even after a restore."""
    return f"{time.time_ns():016x}{secrets.token_hex(8)}"


def _partial(name: str, *columns: str, where: str, unique: bool = False) -> Index:
    rows = text(where)
    return Index(name, *columns, unique=unique, sqlite_where=rows, postgresql_where=rows)


def _flag(name: str) -> Column[bool]:
    return Column(name, Boolean, nullable=False, server_default=false())


# Sorted by code point in both databases, whatever the server's locale.
_Key = Text().with_variant(Text(collation="C"), "postgresql")

metadata = MetaData()

# Every set that was ever stored or decided with, by a hash of its JSON. Rows never change.
parameter_revisions = Table(
    "parameter_revisions",
    metadata,
    Column("revision", _Key, primary_key=True),
    Column("parameters", Text, nullable=False),
)

parameter_sets = Table(
    "parameter_sets",
    metadata,
    Column("name", _Key, primary_key=True),
    Column("revision", _Key, ForeignKey(parameter_revisions.c.revision), nullable=False),
)

# A deleted product keeps its row, for its counts and decisions to refer to.
products = Table(
    "products",
    metadata,
    Column("id", _Key, primary_key=True),
    Column("parameter_set", _Key),
    Column("own_revision", _Key, ForeignKey(parameter_revisions.c.revision)),
    Column("policy", Text, nullable=False),
    Column("starts_at", Instant, nullable=False),
    Column("ends_at", Instant),
    Column("time_unit", Text, nullable=False),
    Column("timezone", Text, nullable=False),
    Column("currency", Text, nullable=False),
    Column("initial_stock", Double),
    # Goes up with each change to the product or its counts. Columns named *_in hold one.
    Column("version", BigInteger, nullable=False),
    Column("created_in", BigInteger, nullable=False),
    Column("deleted_at", Instant),
    # The rest is derived, so that a list needs no work for each product.
    Column("search_text", _Key, nullable=False),
    Column("priority", Integer, nullable=False),
    Column("latest_observation", _Key),
    Column("latest_decision", _Key),
    # A later version that did no more than put the latest decision's price on the shelf.
    Column("followed_in", BigInteger),
    _partial("products_by_priority", "priority", "id", "search_text", where="deleted_at IS NULL"),
    _partial("products_by_set", "parameter_set", where="deleted_at IS NULL"),
)


def _reports(name: str, *columns: Column[Any]) -> Table:
    """A row changes only by being withdrawn, so those of any past version can be read back."""
    return Table(
        name,
        metadata,
        Column("id", _Key, primary_key=True),
        Column("product", _Key, ForeignKey(products.c.id), nullable=False),
        Column("at", Instant, nullable=False),
        *columns,
        Column("recorded_at", Instant, nullable=False),
        Column("recorded_in", BigInteger, nullable=False),
        Column("withdrawn_at", Instant),
        Column("withdrawn_in", BigInteger),
        Index(f"{name}_by_time", "product", "at", "id"),
        _partial(f"{name}_in_use", "product", "at", where="withdrawn_in IS NULL", unique=True),
    )


observations = _reports(
    "observations",
    Column("stock", Double, nullable=False),
    Column("price", Double),
    Column("sold", Double),
    Column("received", Double),
    _flag("promotion"),
    _flag("confirmed"),
    Column("members", JSON(none_as_null=True)),
)
shelf_prices = _reports("shelf_prices", Column("price", Double, nullable=False))

# Rows never change. `document` is the answer that was given, as JSON.
decisions = Table(
    "decisions",
    metadata,
    Column("id", _Key, primary_key=True),
    Column("product", _Key, ForeignKey(products.c.id), nullable=False),
    Column("at", Instant, nullable=False),
    Column("price", Double),
    Column("current_price", Double),
    _flag("held_back"),
    Column("warnings", Integer, nullable=False),
    Column("decided_in", BigInteger, nullable=False),
    Column("revision", _Key, ForeignKey(parameter_revisions.c.revision), nullable=False),
    Column("idempotency_key", _Key),
    Column("requested_at", Instant),
    Column("document", Text, nullable=False),
    Index("decisions_by_time", "product", "at", "id"),
    _partial(
        "decisions_by_key",
        "product",
        "idempotency_key",
        where="idempotency_key IS NOT NULL",
        unique=True,
    ),
)
