"""Counts by member."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("observations", sa.Column("members", sa.JSON))
