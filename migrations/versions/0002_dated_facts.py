"""Stock follows from dated facts: counts keep their own rows, and an assumed receipt is no receipt."""

import json
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("books", sa.Column("last_entry_day", sa.Integer()))
    op.add_column("terms", sa.Column("perishable", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("demands", sa.Column("owed_from", sa.Integer()))
    op.add_column("movements", sa.Column("happened_on", sa.Integer()))
    op.add_column("orders", sa.Column("assumed_on", sa.Integer()))
    op.add_column("orders", sa.Column("assumed", sa.BigInteger(), nullable=False, server_default="0"))
    op.add_column("orders", sa.Column("awaited_through", sa.Integer(), nullable=False, server_default="0"))
    op.add_column("orders", sa.Column("doubt", sa.Text()))
    op.add_column("orders", sa.Column("returned", sa.BigInteger(), nullable=False, server_default="0"))
    op.add_column("stock_points", sa.Column("wasted", sa.BigInteger(), nullable=False, server_default="0"))
    facts = op.create_table(
        "stock_facts",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("stock_point_id", ID, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("at", sa.Text()),
        sa.Column("carried", sa.BigInteger()),
        sa.ForeignKeyConstraint(["stock_point_id"], ["stock_points.id"], name=op.f("fk_stock_facts_stock_point_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stock_facts")),
    )
    op.create_index(op.f("ix_stock_facts_stock_point_id"), "stock_facts", ["stock_point_id"])

    # Format 0001 took a line that was entered after its day to be still owed.
    op.execute("UPDATE demands SET owed_from = active_from WHERE revision = 1 AND due < active_from AND NOT is_history")
    op.bulk_insert(facts, _last_counts(_convert_receipts()))
    with op.batch_alter_table("stock_points") as table:
        table.drop_column("counts")


def _rows(query: str) -> list[Any]:
    return list(op.get_bind().execute(sa.text(query)))


def _convert_receipts() -> dict[int, int]:
    """Returns what each stock point had received by its last count."""
    op.execute(
        "UPDATE orders SET awaited_through = CASE WHEN status = 'open' AND due = ordered_on AND due = "
        "(SELECT counted_through FROM stock_points WHERE stock_points.id = stock_point_id) "
        "THEN due ELSE ordered_on - 1 END"
    )
    received: dict[int, int] = {}
    changes = []
    for order_id, point, counted_through, text in _rows(
        "SELECT orders.id, stock_point_id, counted_through, receipts FROM orders "
        "JOIN stock_points ON stock_points.id = stock_point_id WHERE receipts IS NOT NULL"
    ):
        receipts = json.loads(text)
        received[point] = received.get(point, 0) + sum(amount for day, amount, _ in receipts if day <= counted_through)
        stated = [[day, amount, None] for day, amount, kind in receipts if kind != "assumed receipt"]
        day, amount = (None, 0) if stated else receipts[-1][:2]
        changes.append({"id": order_id, "stated": json.dumps(stated) if stated else None, "day": day, "amount": amount})
    if changes:
        update = "UPDATE orders SET receipts = :stated, assumed_on = :day, assumed = :amount WHERE id = :id"
        op.get_bind().execute(sa.text(update), changes)
    return received


def _last_counts(received: dict[int, int]) -> list[dict[str, Any]]:
    """Only the counts' differences were kept. Each last count is rebuilt so that the facts give today's stock."""
    found = dict(_rows("SELECT stock_point_id, sum(quantity) FROM movements WHERE kind = 'count' GROUP BY 1"))
    needed = dict(
        _rows(
            "SELECT stock_point_id, sum(quantity) FROM demands JOIN stock_points ON stock_points.id = stock_point_id "
            "WHERE due <= counted_through AND coalesce(owed_from, 0) <= counted_through "
            "AND (on_time IS NOT NULL OR issued > 0) AND (withdrawn_on IS NULL OR active) GROUP BY 1"
        )
    )
    facts: list[dict[str, Any]] = []
    for point, through, settled, text in _rows(
        "SELECT id, counted_through, settled_through, counts FROM stock_points ORDER BY id"
    ):
        if point not in found:
            continue
        total = int(found[point])
        net = received.get(point, 0) + total - int(needed.get(point, 0))  # below zero is owed
        last = _unexplained(text, through)
        if max(net, last) < 0 or last > received.get(point, 0) + total:
            last = 0
        day, at = (through, "end") if through > settled else (through + 1, "start")
        count = {"kind": "count", "day": day, "at": at, "quantity": max(net, last), "carried": total - last}
        facts.append({"id": len(facts) + 1, "stock_point_id": point, **count})
    return facts


def _unexplained(counts: str | None, through: int) -> int:
    """What the last count found that no correction has accounted for since."""
    for day, found, corrected, used in json.loads(counts)[0][-1:] if counts else ():
        if day == through and not used:
            return int(found - (min(corrected, found, key=abs) if corrected * found > 0 else 0))
    return 0
