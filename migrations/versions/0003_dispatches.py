"""Name the table of dispatches for what it holds, and keep who has had each mail."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_COLUMNS = "id, channel, day, after_order, last_order, attempts, delivered_at, error"


def upgrade() -> None:
    # A new table, since SQLite cannot rename constraints. Nothing points to the old one.
    op.create_table(
        "dispatches",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), autoincrement=False, nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("after_order", sa.BigInteger(), nullable=False),
        sa.Column("last_order", sa.BigInteger(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("delivered_at", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("recipients", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_dispatches")),
        sa.UniqueConstraint("channel", "day", "last_order", name=op.f("uq_dispatches_channel_day_last_order")),
    )
    op.execute(f"INSERT INTO dispatches ({_COLUMNS}) SELECT {_COLUMNS} FROM deliveries")
    op.drop_table("deliveries")
