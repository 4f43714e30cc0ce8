"""Suppliers, deliveries and price breaks. Named suppliers get no delivery cost, so no plan or cost changes."""

import json
import unicodedata
from collections import defaultdict
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _create_tables()
    op.add_column("locations", sa.Column("address", sa.Text()))
    for table, names in (
        ("terms", ["delivery_cost"]),
        ("stock_points", ["planned_for"]),
        ("orders", ["rebate"]),
        ("postings", ["deliveries", "delivery_cost", "discount"]),
    ):
        for name in names:
            op.add_column(table, sa.Column(name, sa.BigInteger(), nullable=False, server_default="0"))
    with op.batch_alter_table("terms") as terms:
        terms.add_column(sa.Column("supplier_id", ID))
        terms.add_column(sa.Column("free_above", sa.BigInteger()))
        terms.add_column(sa.Column("supplier_days", sa.Text()))
        terms.add_column(sa.Column("price_breaks", sa.Text()))
        terms.create_foreign_key(op.f("fk_terms_supplier_id"), "suppliers", ["supplier_id"], ["id"])
    with op.batch_alter_table("orders") as orders:
        orders.add_column(sa.Column("meant_for", sa.Integer()))
        orders.add_column(sa.Column("delivery_id", ID))
        orders.add_column(sa.Column("placed_with", sa.BigInteger()))
        orders.create_foreign_key(op.f("fk_orders_delivery_id"), "deliveries", ["delivery_id"], ["id"])
    op.create_index(op.f("ix_orders_delivery_id"), "orders", ["delivery_id"])
    _make_suppliers()
    _make_deliveries()


def _create_tables() -> None:
    op.create_table(
        "suppliers",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("delivery_cost", sa.BigInteger(), nullable=False),
        sa.Column("free_above", sa.BigInteger()),
        *(sa.Column(name, sa.Text()) for name in ("delivery_days", "closed_days", "email", "address")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_suppliers")),
        sa.UniqueConstraint("key", name=op.f("uq_suppliers_key")),
    )
    op.create_table(
        "deliveries",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("supplier_id", ID, nullable=False),
        sa.Column("location_id", ID, nullable=False),
        sa.Column("due", sa.Integer(), nullable=False),
        sa.Column("cost", sa.BigInteger(), nullable=False),
        sa.Column("free_above", sa.BigInteger()),
        sa.Column("booked", sa.Text(), nullable=False),
        sa.Column("has_come", sa.Boolean(), nullable=False),
        sa.Column("lines", sa.Integer(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("is_unsent", sa.Boolean(), nullable=False),
        sa.Column("versions", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Text()) for name in ("sent", "sent_at", "sent_to", "sending_at")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_deliveries")),
        sa.ForeignKeyConstraint(["supplier_id"], ["suppliers.id"], name=op.f("fk_deliveries_supplier_id")),
        sa.ForeignKeyConstraint(["location_id"], ["locations.id"], name=op.f("fk_deliveries_location_id")),
        sa.UniqueConstraint(
            "supplier_id", "location_id", "due", name=op.f("uq_deliveries_supplier_id_location_id_due")
        ),
    )
    op.create_index(op.f("ix_deliveries_due"), "deliveries", ["due"])


def _run(statement: str, rows: list[dict[str, Any]]) -> None:
    if rows:
        op.get_bind().execute(sa.text(statement), rows)


def _make_suppliers() -> None:
    """Names that differ only in letter case are one supplier."""
    suppliers: dict[str, dict[str, Any]] = {}
    links = []
    for terms_id, name in op.get_bind().execute(
        sa.text("SELECT id, supplier FROM terms WHERE supplier <> '' ORDER BY id")
    ):
        key = " ".join(unicodedata.normalize("NFC", name).casefold().split())
        supplier = suppliers.setdefault(key, {"id": len(suppliers) + 1, "name": name, "key": key})
        links.append({"supplier": supplier["id"], "id": terms_id})
    _run("INSERT INTO suppliers (id, name, key, delivery_cost) VALUES (:id, :name, :key, 0)", list(suppliers.values()))
    _run("UPDATE terms SET supplier_id = :supplier WHERE id = :id", links)


def _make_deliveries() -> None:
    """The buyer has placed the orders so far in some other way, so none of these is to be sent."""
    op.execute("UPDATE orders SET placed_with = 0")
    connection = op.get_bind()
    orders = sa.text(
        "SELECT t.supplier_id, p.location_id, o.due, o.id, o.stock_point_id, o.terms_id, o.ordered_on, o.shares, "
        "o.quantity, t.price FROM orders o JOIN terms t ON t.id = o.terms_id "
        "JOIN stock_points p ON p.id = o.stock_point_id "
        "WHERE t.supplier_id IS NOT NULL AND (o.status = 'open' OR o.received > 0) ORDER BY o.id"
    )
    grouped = defaultdict(list)
    for order in connection.execute(orders):
        grouped[order[:3]].append(order)
    last_posting = connection.execute(sa.text("SELECT coalesce(max(id), 0) FROM postings")).scalar_one()
    deliveries = []
    for number, ((supplier, location, due), lines) in enumerate(grouped.items(), 1):
        first = lines[0]
        payer = {"point": first.stock_point_id, "project": json.loads(first.shares)[0][0], "terms": first.terms_id}
        cents = sum((line.quantity * line.price + 5 * 10**9) // 10**10 for line in lines)
        deliveries.append(
            {"id": number, "supplier": supplier, "location": location, "due": due, "lines": len(lines), "no": False}
            | {"value": str(cents), "booked": json.dumps([[list(payer.values()), 0]])}
            | {"posting": last_posting + number, "day": first.ordered_on, **payer}
        )
    _run(
        "INSERT INTO deliveries (id, supplier_id, location_id, due, cost, booked, has_come, lines, value, is_unsent, "
        "versions) VALUES (:id, :supplier, :location, :due, 0, :booked, :no, :lines, :value, :no, 0)",
        deliveries,
    )
    _run(
        "INSERT INTO postings (id, stock_point_id, day, project_id, terms_id, orders, ordering_cost, purchased, held, "
        "owed, issued, lines_due, lines_late, deliveries) "
        "VALUES (:posting, :point, :day, :project, :terms, 0, 0, 0, 0, 0, 0, 0, 0, 1)",
        deliveries,
    )
    links = [{"delivery": number, "id": line.id} for number, lines in enumerate(grouped.values(), 1) for line in lines]
    _run("UPDATE orders SET delivery_id = :delivery WHERE id = :id", links)
