"""The paper, the agreement and the lorry become records of their own."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _add_tables()
    _add_columns()
    _drop_columns()


def _link(table: str, column: str, to: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint([column], [f"{to}.id"], name=op.f(f"fk_{table}_{column}"))


def _add_tables() -> None:
    op.create_table(
        "purchase_orders",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("supplier_id", ID, nullable=False),
        sa.Column("location_id", ID, nullable=False),
        sa.Column("due", sa.Integer(), nullable=False),
        sa.Column("copies", sa.Integer(), nullable=False),
        sa.Column("must_resend", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_purchase_orders")),
        _link("purchase_orders", "supplier_id", "suppliers"),
        _link("purchase_orders", "location_id", "locations"),
    )
    op.create_index(op.f("ix_purchase_orders_due"), "purchase_orders", ["due"])
    op.create_index(op.f("ix_purchase_orders_supplier_id_copies"), "purchase_orders", ["supplier_id", "copies"])
    op.create_table(
        "copies",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("purchase_order_id", ID, nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Text()) for name in ("sent_at", "sent_to", "sending_at", "address")),
        sa.Column("content", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_copies")),
        _link("copies", "purchase_order_id", "purchase_orders"),
        sa.UniqueConstraint("purchase_order_id", "revision", name=op.f("uq_copies_purchase_order_id_revision")),
    )
    op.create_index(op.f("ix_copies_sent_at"), "copies", ["sent_at"])


def _add_columns() -> None:
    op.add_column("locations", sa.Column("contact", sa.Text()))
    op.add_column("terms", sa.Column("made_from", sa.BigInteger()))
    with op.batch_alter_table("stock_facts") as facts:
        facts.add_column(sa.Column("order_id", ID))
        facts.add_column(sa.Column("then", sa.Text()))
        facts.add_column(sa.Column("reopened", sa.Text()))
        facts.create_foreign_key(op.f("fk_stock_facts_order_id"), "orders", ["order_id"], ["id"])
    with op.batch_alter_table("deliveries") as deliveries:
        deliveries.add_column(sa.Column("money_places", sa.Integer()))
        deliveries.add_column(sa.Column("is_fixed", sa.Boolean()))
        deliveries.add_column(sa.Column("shown_on", ID))
    with op.batch_alter_table("orders") as orders:
        orders.add_column(sa.Column("moved_from", sa.BigInteger()))
        orders.add_column(sa.Column("purchase_order_id", ID))
        orders.add_column(sa.Column("supplier_id", ID))
        for name in ("price", "replaced"):
            orders.add_column(sa.Column(name, sa.BigInteger(), nullable=False, server_default="0"))
        for name in ("asked", "agreed", "note"):
            orders.add_column(sa.Column(name, sa.Text()))
        for name in ("placed_elsewhere", "stays_confirmed", "has_news"):
            orders.add_column(sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))
        orders.add_column(sa.Column("assumed_at_most", sa.BigInteger()))


def _drop_columns() -> None:
    with op.batch_alter_table("deliveries") as deliveries:
        for name in ("has_come", "lines", "value", "is_unsent", "versions", "sent", "sent_at", "sent_to", "sending_at"):
            deliveries.drop_column(name)
        deliveries.alter_column("money_places", nullable=False)
        deliveries.alter_column("is_fixed", nullable=False)
        deliveries.create_foreign_key(op.f("fk_deliveries_shown_on"), "purchase_orders", ["shown_on"], ["id"])
    op.create_index(op.f("ix_deliveries_shown_on"), "deliveries", ["shown_on"])
    with op.batch_alter_table("orders") as orders:
        orders.drop_column("placed_with")
        orders.create_foreign_key(op.f("fk_orders_purchase_order_id"), "purchase_orders", ["purchase_order_id"], ["id"])
        orders.create_foreign_key(op.f("fk_orders_supplier_id"), "suppliers", ["supplier_id"], ["id"])
    op.create_index(op.f("ix_orders_purchase_order_id"), "orders", ["purchase_order_id"])
    op.create_index(op.f("ix_orders_status_due_purchase_order_id"), "orders", ["status", "due", "purchase_order_id"])
    op.create_index(
        op.f("ix_orders_has_news"),
        "orders",
        ["has_news"],
        sqlite_where=sa.text("has_news = 1"),
        postgresql_where=sa.text("has_news"),
    )
