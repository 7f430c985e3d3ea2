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
    LargeBinary,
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


def _part_of(name: str, whole: str, *, primary_key: bool = False) -> Column[str]:
    key = ForeignKey(whole, ondelete="CASCADE")
    return Column(name, _Key, key, nullable=False, primary_key=primary_key)


plans = Table(
    "plans",
    metadata,
    Column("name", _Key, primary_key=True),
    Column("terms", Text, nullable=False),
    # Goes up with each change to the terms or the rows. A run is of one version.
    Column("version", BigInteger, nullable=False),
    # What the uploads have shown: how to read the next, and where the rows end.
    Column("memory", Text, nullable=False),
)

# Rows never change. `content` is the body that was sent, compressed.
plan_uploads = Table(
    "plan_uploads",
    metadata,
    Column("id", _Key, primary_key=True),
    _part_of("plan", "plans.name"),
    Column("kind", Text, nullable=False),
    Column("at", Instant, nullable=False),
    Column("document", Text, nullable=False),
    Column("content", LargeBinary, nullable=False),
    Index("plan_uploads_by_time", "plan", "at", "id"),
)

# What a kind of upload has come to, all together.
plan_rows = Table(
    "plan_rows",
    metadata,
    _part_of("plan", "plans.name", primary_key=True),
    Column("kind", _Key, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)

plan_runs = Table(
    "plan_runs",
    metadata,
    Column("id", _Key, primary_key=True),
    _part_of("plan", "plans.name"),
    Column("version", BigInteger, nullable=False),
    Column("at", Instant, nullable=False),
    # The review's time, on the clock of the plan's rows.
    Column("t", BigInteger, nullable=False),
    Column("status", Text, nullable=False),
    Column("progress", Double, nullable=False),
    # While it runs, its worker keeps this up to date.
    Column("alive_at", Instant, nullable=False),
    Column("error", Text),
    Column("document", Text),
    Index("plan_runs_by_time", "plan", "at", "id"),
    _partial("plan_runs_once", "plan", "version", where="status != 'failed'", unique=True),
)

# Only `approval` ever changes. The columns before it are there to sort and filter by.
plan_items = Table(
    "plan_items",
    metadata,
    _part_of("run", "plan_runs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("series", _Key, nullable=False),
    Column("category", _Key, nullable=False),
    Column("search_text", _Key, nullable=False),
    Column("current_price", Double, nullable=False),
    Column("price", Double, nullable=False),
    Column("percent_off", Double, nullable=False),
    Column("stock", Double, nullable=False),
    Column("cover", Double, nullable=False),
    Column("gain", Double, nullable=False),
    Column("has_warning", Boolean, nullable=False),
    Column("held_out", Boolean, nullable=False),
    Column("approval", _Key),
    Column("document", Text, nullable=False),
    Column("revision", _Key, ForeignKey(parameter_revisions.c.revision), nullable=False),
    Column("inputs", Text, nullable=False),
    Index("plan_items_by_series", "run", "series", unique=True),
)

# An item points to its latest. Only `exported` ever changes.
plan_approvals = Table(
    "plan_approvals",
    metadata,
    Column("id", _Key, primary_key=True),
    _part_of("run", "plan_runs.id"),
    Column("series", _Key, nullable=False),
    Column("action", Text, nullable=False),
    Column("price", Double, nullable=False),
    Column("document", Text, nullable=False),
    Column("exported", Boolean, nullable=False),
    Index("plan_approvals_by_series", "run", "series", "id"),
)
