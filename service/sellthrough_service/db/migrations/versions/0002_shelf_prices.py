"""Shelf prices, flags on counts and decisions, and a product's own opening stock."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.add_column("products", sa.Column("initial_stock", sa.Double))
    op.add_column("products", sa.Column("followed_in", sa.BigInteger))
    op.add_column("decisions", sa.Column("current_price", sa.Double))
    flags = ("observations", "promotion"), ("observations", "confirmed"), ("decisions", "held_back")
    for table, name in flags:
        op.add_column(table, sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false()))
    op.create_table(
        "shelf_prices",
        sa.Column("id", _KEY, primary_key=True),
        sa.Column("product", _KEY, sa.ForeignKey("products.id"), nullable=False),
        sa.Column("at", _TIME, nullable=False),
        sa.Column("price", sa.Double, nullable=False),
        sa.Column("recorded_at", _TIME, nullable=False),
        sa.Column("recorded_in", sa.BigInteger, nullable=False),
        sa.Column("withdrawn_at", _TIME),
        sa.Column("withdrawn_in", sa.BigInteger),
    )
    op.create_index("shelf_prices_by_time", "shelf_prices", ["product", "at", "id"])
    in_use = sa.text("withdrawn_in IS NULL")
    op.create_index(
        "shelf_prices_in_use",
        "shelf_prices",
        ["product", "at"],
        unique=True,
        sqlite_where=in_use,
        postgresql_where=in_use,
    )
