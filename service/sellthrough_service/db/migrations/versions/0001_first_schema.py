"""Parameter sets, products, their counts and their decisions."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_TIME = sa.DateTime(timezone=True)
_REVISION = "parameter_revisions.revision"


def upgrade() -> None:
    op.create_table(
        "parameter_revisions",
        sa.Column("revision", _KEY, primary_key=True),
        sa.Column("parameters", sa.Text, nullable=False),
    )
    op.create_table(
        "parameter_sets",
        sa.Column("name", _KEY, primary_key=True),
        sa.Column("revision", _KEY, sa.ForeignKey(_REVISION), nullable=False),
    )
    op.create_table(
        "products",
        sa.Column("id", _KEY, primary_key=True),
        sa.Column("parameter_set", _KEY),
        sa.Column("own_revision", _KEY, sa.ForeignKey(_REVISION)),
        sa.Column("policy", sa.Text, nullable=False),
        sa.Column("starts_at", _TIME, nullable=False),
        sa.Column("ends_at", _TIME),
        sa.Column("time_unit", sa.Text, nullable=False),
        sa.Column("timezone", sa.Text, nullable=False),
        sa.Column("currency", sa.Text, nullable=False),
        sa.Column("version", sa.BigInteger, nullable=False),
        sa.Column("created_in", sa.BigInteger, nullable=False),
        sa.Column("deleted_at", _TIME),
        sa.Column("search_text", _KEY, nullable=False),
        sa.Column("priority", sa.Integer, nullable=False),
        sa.Column("latest_observation", _KEY),
        sa.Column("latest_decision", _KEY),
    )
    op.create_table(
        "observations",
        sa.Column("id", _KEY, primary_key=True),
        sa.Column("product", _KEY, sa.ForeignKey("products.id"), nullable=False),
        sa.Column("at", _TIME, nullable=False),
        sa.Column("stock", sa.Double, nullable=False),
        sa.Column("price", sa.Double),
        sa.Column("sold", sa.Double),
        sa.Column("received", sa.Double),
        sa.Column("recorded_at", _TIME, nullable=False),
        sa.Column("recorded_in", sa.BigInteger, nullable=False),
        sa.Column("withdrawn_at", _TIME),
        sa.Column("withdrawn_in", sa.BigInteger),
    )
    op.create_table(
        "decisions",
        sa.Column("id", _KEY, primary_key=True),
        sa.Column("product", _KEY, sa.ForeignKey("products.id"), nullable=False),
        sa.Column("at", _TIME, nullable=False),
        sa.Column("price", sa.Double),
        sa.Column("warnings", sa.Integer, nullable=False),
        sa.Column("decided_in", sa.BigInteger, nullable=False),
        sa.Column("revision", _KEY, sa.ForeignKey(_REVISION), nullable=False),
        sa.Column("idempotency_key", _KEY),
        sa.Column("requested_at", _TIME),
        sa.Column("document", sa.Text, nullable=False),
    )
    op.create_index("observations_by_time", "observations", ["product", "at", "id"])
    op.create_index("decisions_by_time", "decisions", ["product", "at", "id"])
    for name, columns, where, unique in (
        ("products_by_priority", ["priority", "id", "search_text"], "deleted_at IS NULL", False),
        ("products_by_set", ["parameter_set"], "deleted_at IS NULL", False),
        ("observations_in_use", ["product", "at"], "withdrawn_in IS NULL", True),
        ("decisions_by_key", ["product", "idempotency_key"], "idempotency_key IS NOT NULL", True),
    ):
        table, rows = name.partition("_")[0], sa.text(where)
        op.create_index(
            name, table, columns, unique=unique, sqlite_where=rows, postgresql_where=rows
        )
