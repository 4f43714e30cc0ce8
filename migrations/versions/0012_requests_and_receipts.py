"""Requests in free text, what was entered of each receipt, and where log-ins and links come from."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "text_requests",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("text", "status", "asked_by")),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        *(sa.Column(name, sa.Integer(), nullable=False) for name in ("due", "asked_on")),
        sa.Column("project_id", ID),
        *(sa.Column(name, sa.Text()) for name in ("unit", "note", "ref", "reason", "answered_by")),
        sa.Column("answered_on", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_text_requests")),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=op.f("fk_text_requests_project_id")),
    )
    op.create_table(
        "receipt_entries",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("subject", "entered_by", "lines")),
        sa.Column("location_id", ID, nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Text()) for name in ("delivery_note", "damage")),
        *(sa.Column(name, sa.Boolean(), nullable=False) for name in ("nothing_came", "undone", "for_buyer")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_receipt_entries")),
        sa.ForeignKeyConstraint(["location_id"], ["locations.id"], name=op.f("fk_receipt_entries_location_id")),
    )
    for column in ("subject", "day", "for_buyer"):
        op.create_index(op.f(f"ix_receipt_entries_{column}"), "receipt_entries", [column])
    op.create_index(op.f("ix_movements_stock_point_id"), "movements", ["stock_point_id"])
    op.add_column("attempts", sa.Column("address", sa.Text()))
    op.add_column("books", sa.Column("served_at", sa.Text()))
