"""The price of waiting, suppliers' delays and second offers. Waiting has no price yet, so no plan or cost changes."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    for table, names in (
        ("demands", ["late_days", "late_cost"]),
        ("postings", ["late_days", "late_cost"]),
        ("stock_points", ["buffer"]),
    ):
        for name in names:
            op.add_column(table, sa.Column(name, sa.BigInteger(), nullable=False, server_default="0"))
    for table, name in (
        ("books", "waiting_from"),
        ("books", "learn_on"),
        ("suppliers", "safety_days"),
        ("terms", "safety_days"),
        ("terms", "supplier_safety_days"),
    ):
        op.add_column(table, sa.Column(name, sa.Integer()))
    op.add_column("terms", sa.Column("supplier_code", sa.Text()))
    op.add_column("projects", sa.Column("late_cost", sa.BigInteger()))
    # Earlier evenings were settled without counting who waited. That of the open day is never settled yet.
    op.execute("UPDATE books SET waiting_from = open_day")
    _create_past_receipts()
    _create_delays()
    _create_offers()


def _create_past_receipts() -> None:
    op.create_table(
        "past_receipts",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("supplier_id", ID, nullable=False),
        *(sa.Column(name, sa.Integer(), nullable=False) for name in ("due", "received_on")),
        sa.Column("item", sa.Text()),
        sa.Column("quantity", sa.BigInteger()),
        sa.Column("ref", sa.Text()),
        sa.Column("order_id", sa.BigInteger()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_past_receipts")),
        sa.ForeignKeyConstraint(["supplier_id"], ["suppliers.id"], name=op.f("fk_past_receipts_supplier_id")),
    )
    ours = sa.text("order_id IS NOT NULL")
    op.create_index(
        op.f("ix_past_receipts_order_id"), "past_receipts", ["order_id"], sqlite_where=ours, postgresql_where=ours
    )


def _create_delays() -> None:
    op.create_table(
        "delays",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("supplier_id", ID),
        sa.Column("chances", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_delays")),
        sa.ForeignKeyConstraint(["supplier_id"], ["suppliers.id"], name=op.f("fk_delays_supplier_id")),
    )


def _create_offers() -> None:
    op.create_table(
        "offers",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        *(sa.Column(name, ID, nullable=False) for name in ("item_id", "supplier_id")),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("lead_days", sa.Integer(), nullable=False),
        sa.Column("min_qty", sa.BigInteger(), nullable=False),
        sa.Column("multiple", sa.BigInteger()),
        *(sa.Column(name, sa.Text()) for name in ("price_breaks", "pack_prices", "supplier_code")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_offers")),
        sa.ForeignKeyConstraint(["item_id"], ["items.id"], name=op.f("fk_offers_item_id")),
        sa.ForeignKeyConstraint(["supplier_id"], ["suppliers.id"], name=op.f("fk_offers_supplier_id")),
        sa.UniqueConstraint("item_id", "supplier_id", name=op.f("uq_offers_item_id_supplier_id")),
    )
