"""Counts by member, and stored plans."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_TIME = sa.DateTime(timezone=True)


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _part_of(name: str, whole: str, *, primary_key: bool = False) -> sa.Column[str]:
    key = sa.ForeignKey(whole, ondelete="CASCADE")
    return sa.Column(name, _KEY, key, nullable=False, primary_key=primary_key)


def upgrade() -> None:
    op.add_column("observations", sa.Column("members", sa.JSON))
    op.create_table(
        "plans",
        sa.Column("name", _KEY, primary_key=True),
        *_required(sa.Text, "terms", "memory"),
        *_required(sa.BigInteger, "version"),
    )
    op.create_table(
        "plan_uploads",
        sa.Column("id", _KEY, primary_key=True),
        _part_of("plan", "plans.name"),
        *_required(_TIME, "at"),
        *_required(sa.Text, "kind", "document"),
        *_required(sa.LargeBinary, "content"),
    )
    op.create_index("plan_uploads_by_time", "plan_uploads", ["plan", "at", "id"])
    op.create_table(
        "plan_rows",
        _part_of("plan", "plans.name", primary_key=True),
        sa.Column("kind", _KEY, primary_key=True),
        *_required(sa.LargeBinary, "content"),
    )
    op.create_table(
        "plan_runs",
        sa.Column("id", _KEY, primary_key=True),
        _part_of("plan", "plans.name"),
        *_required(sa.BigInteger, "version", "t"),
        *_required(_TIME, "at", "alive_at"),
        *_required(sa.Text, "status"),
        *_required(sa.Double, "progress"),
        sa.Column("error", sa.Text),
        sa.Column("document", sa.Text),
    )
    op.create_index("plan_runs_by_time", "plan_runs", ["plan", "at", "id"])
    unfailed = sa.text("status != 'failed'")
    op.create_index(
        "plan_runs_once",
        "plan_runs",
        ["plan", "version"],
        unique=True,
        sqlite_where=unfailed,
        postgresql_where=unfailed,
    )
    op.create_table(
        "plan_items",
        _part_of("run", "plan_runs.id", primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *_required(_KEY, "series", "category", "search_text"),
        *_required(sa.Double, "current_price", "price", "percent_off", "stock", "cover", "gain"),
        *_required(sa.Boolean, "has_warning", "held_out"),
        sa.Column("approval", _KEY),
        sa.Column("revision", _KEY, sa.ForeignKey("parameter_revisions.revision"), nullable=False),
        *_required(sa.Text, "document", "inputs"),
    )
    op.create_index("plan_items_by_series", "plan_items", ["run", "series"], unique=True)
    op.create_table(
        "plan_approvals",
        sa.Column("id", _KEY, primary_key=True),
        _part_of("run", "plan_runs.id"),
        *_required(_KEY, "series"),
        *_required(sa.Text, "action"),
        *_required(sa.Double, "price"),
        *_required(sa.Text, "document"),
        *_required(sa.Boolean, "exported"),
    )
    op.create_index("plan_approvals_by_series", "plan_approvals", ["run", "series", "id"])
