"""Files have sources, and a demand's ref may cover several lines."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "sources",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("options", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sources")),
        sa.UniqueConstraint("key", "kind", name=op.f("uq_sources_key_kind")),
    )
    op.add_column("demands", sa.Column("their_ref", sa.Text()))
    for name in ("demands", "orders", "stock_facts"):
        with op.batch_alter_table(name) as table:
            table.add_column(sa.Column("source_id", ID))
            table.create_foreign_key(op.f(f"fk_{name}_source_id"), "sources", ["source_id"], ["id"])
    is_shared = sa.text("their_ref IS NOT NULL")
    op.create_index(
        op.f("ix_demands_their_ref"), "demands", ["their_ref"], sqlite_where=is_shared, postgresql_where=is_shared
    )
