"""The first format."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "books",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("open_day", sa.Integer(), nullable=True),
        sa.Column("last_run_day", sa.Integer(), nullable=True),
        sa.Column("last_run_id", sa.BigInteger(), nullable=False),
        sa.Column("settled_through", sa.Integer(), nullable=False),
        sa.Column("last_ref_number", sa.BigInteger(), nullable=False),
        sa.Column("planned_with", sa.Text(), nullable=False),
        sa.Column("running_costs", sa.Text(), nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_books_one_row")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_books")),
    )
    op.create_table(
        "deliveries",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("after_order", sa.BigInteger(), nullable=False),
        sa.Column("last_order", sa.BigInteger(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("delivered_at", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_deliveries")),
        sa.UniqueConstraint("channel", "day", "last_order", name=op.f("uq_deliveries_channel_day_last_order")),
    )
    op.create_table(
        "imports",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_imports")),
        sa.UniqueConstraint("kind", "fingerprint", name=op.f("uq_imports_kind_fingerprint")),
    )
    op.create_table(
        "items",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("unit", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_items")),
        sa.UniqueConstraint("key", name=op.f("uq_items_key")),
    )
    op.create_table(
        "locations",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_locations")),
        sa.UniqueConstraint("key", name=op.f("uq_locations_key")),
    )
    op.create_table(
        "runs",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("started_by", sa.Text(), nullable=False),
        sa.Column("started_at", sa.Text(), nullable=False),
        sa.Column("finished_at", sa.Text(), nullable=True),
        sa.Column("planned", sa.Integer(), nullable=False),
        sa.Column("orders", sa.Integer(), nullable=False),
        sa.Column("setups_changed", sa.Integer(), nullable=False),
        sa.Column("quantity_changed", sa.BigInteger(), nullable=False),
        sa.Column("settled_through", sa.Integer(), nullable=True),
        sa.Column("ordering_cents", sa.Text(), nullable=True),
        sa.Column("holding_cents", sa.Text(), nullable=True),
        sa.Column("failures", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_runs")),
    )
    with op.batch_alter_table("runs", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_runs_day"), ["day"], unique=False)

    op.create_table(
        "settings",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_settings")),
        sa.UniqueConstraint("key", name=op.f("uq_settings_key")),
    )
    op.create_table(
        "projects",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("location_id", ID, nullable=False),
        sa.Column("ends", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["location_id"], ["locations.id"], name=op.f("fk_projects_location_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_projects")),
        sa.UniqueConstraint("key", name=op.f("uq_projects_key")),
    )
    op.create_table(
        "stock_points",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("item_id", ID, nullable=False),
        sa.Column("location_id", ID, nullable=False),
        sa.Column("created_after_run", sa.BigInteger(), nullable=False),
        sa.Column("on_hand", sa.BigInteger(), nullable=False),
        sa.Column("settled_through", sa.Integer(), nullable=False),
        sa.Column("orders_placed", sa.Integer(), nullable=False),
        sa.Column("levels", sa.Text(), nullable=True),
        sa.Column("accrual_terms_id", sa.BigInteger(), nullable=False),
        sa.Column("counted_through", sa.Integer(), nullable=False),
        sa.Column("counts", sa.Text(), nullable=True),
        sa.Column("plan", sa.Text(), nullable=True),
        sa.Column("last_need", sa.Integer(), nullable=False),
        sa.Column("wake_on", sa.Integer(), nullable=False),
        sa.Column("planned_in_run", sa.BigInteger(), nullable=False),
        sa.CheckConstraint("on_hand >= 0", name=op.f("ck_stock_points_stock_not_negative")),
        sa.ForeignKeyConstraint(["item_id"], ["items.id"], name=op.f("fk_stock_points_item_id")),
        sa.ForeignKeyConstraint(["location_id"], ["locations.id"], name=op.f("fk_stock_points_location_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stock_points")),
        sa.UniqueConstraint("item_id", "location_id", name=op.f("uq_stock_points_item_id_location_id")),
    )
    op.create_table(
        "terms",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("item_id", ID, nullable=False),
        sa.Column("valid_from", sa.Integer(), nullable=False),
        sa.Column("replaced_on", sa.Integer(), nullable=True),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("order_cost", sa.BigInteger(), nullable=False),
        sa.Column("holding_rate", sa.BigInteger(), nullable=False),
        sa.Column("holding_cost", sa.BigInteger(), nullable=True),
        sa.Column("days_per_year", sa.Integer(), nullable=False),
        sa.Column("lead_days", sa.Integer(), nullable=False),
        sa.Column("min_qty", sa.BigInteger(), nullable=False),
        sa.Column("multiple", sa.BigInteger(), nullable=True),
        sa.Column("max_qty", sa.BigInteger(), nullable=True),
        sa.Column("rule", sa.Text(), nullable=False),
        sa.Column("period_days", sa.Integer(), nullable=False),
        sa.Column("max_cover_days", sa.Integer(), nullable=True),
        sa.Column("merge_last_lot", sa.Boolean(), nullable=False),
        sa.Column("change_cost", sa.BigInteger(), nullable=False),
        sa.Column("max_ahead_value", sa.BigInteger(), nullable=True),
        sa.Column("retired", sa.Boolean(), nullable=False),
        sa.Column("safety_stock", sa.BigInteger(), nullable=False),
        sa.Column("site_safety_stocks", sa.Text(), nullable=True),
        sa.Column("own", sa.Text(), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["item_id"], ["items.id"], name=op.f("fk_terms_item_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_terms")),
    )
    with op.batch_alter_table("terms", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_terms_item_id"), ["item_id"], unique=False)

    op.create_table(
        "demands",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("ref", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("stock_point_id", ID, nullable=False),
        sa.Column("project_id", ID, nullable=True),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("due", sa.Integer(), nullable=False),
        sa.Column("note", sa.Text(), nullable=True),
        sa.Column("is_history", sa.Boolean(), nullable=False),
        sa.Column("cancelled", sa.Boolean(), nullable=False),
        sa.Column("imported", sa.Boolean(), nullable=False),
        sa.Column("known_on", sa.Integer(), nullable=False),
        sa.Column("first_known_on", sa.Integer(), nullable=False),
        sa.Column("active_from", sa.Integer(), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.Text(), nullable=False),
        sa.Column("after_run", sa.BigInteger(), nullable=False),
        sa.Column("withdrawn_on", sa.Integer(), nullable=True),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("issued", sa.BigInteger(), nullable=False),
        sa.Column("issued_on", sa.Integer(), nullable=True),
        sa.Column("on_time", sa.Boolean(), nullable=True),
        sa.CheckConstraint("quantity > 0 AND issued >= 0 AND issued <= quantity", name=op.f("ck_demands_issued_once")),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=op.f("fk_demands_project_id")),
        sa.ForeignKeyConstraint(["stock_point_id"], ["stock_points.id"], name=op.f("fk_demands_stock_point_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_demands")),
        sa.UniqueConstraint("ref", "revision", name=op.f("uq_demands_ref_revision")),
    )
    with op.batch_alter_table("demands", schema=None) as batch_op:
        batch_op.create_index(
            "ix_demands_for_planning",
            [
                "stock_point_id",
                "active",
                "due",
                "id",
                "quantity",
                "project_id",
                "active_from",
                "withdrawn_on",
                "issued",
                "issued_on",
                "on_time",
            ],
            unique=False,
        )

    op.create_table(
        "orders",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("stock_point_id", ID, nullable=False),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.Column("terms_id", ID, nullable=False),
        sa.Column("run_id", ID, nullable=True),
        sa.Column("ordered_on", sa.Integer(), nullable=False),
        sa.Column("shares", sa.Text(), nullable=False),
        sa.Column("late", sa.Boolean(), nullable=False),
        sa.Column("ahead", sa.BigInteger(), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("due", sa.Integer(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("received", sa.BigInteger(), nullable=False),
        sa.Column("received_on", sa.Integer(), nullable=True),
        sa.Column("receipts", sa.Text(), nullable=True),
        sa.Column("needs_confirmation", sa.Boolean(), nullable=False),
        sa.Column("ref", sa.Text(), nullable=True),
        sa.Column("imported", sa.Text(), nullable=True),
        sa.Column("basis", sa.Text(), nullable=True),
        sa.CheckConstraint("quantity > 0 AND received >= 0", name=op.f("ck_orders_quantities")),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f("fk_orders_run_id")),
        sa.ForeignKeyConstraint(["stock_point_id"], ["stock_points.id"], name=op.f("fk_orders_stock_point_id")),
        sa.ForeignKeyConstraint(["terms_id"], ["terms.id"], name=op.f("fk_orders_terms_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_orders")),
        sa.UniqueConstraint("stock_point_id", "sequence", name=op.f("uq_orders_stock_point_id_sequence")),
    )
    with op.batch_alter_table("orders", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_orders_ordered_on"), ["ordered_on"], unique=False)
        batch_op.create_index(batch_op.f("ix_orders_stock_point_id_status"), ["stock_point_id", "status"], unique=False)

    op.create_table(
        "plans",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("stock_point_id", ID, nullable=False),
        sa.Column("run_id", ID, nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("terms_id", ID, nullable=False),
        sa.Column("lots", sa.Text(), nullable=True),
        sa.Column("setups_changed", sa.Integer(), nullable=False),
        sa.Column("quantity_changed", sa.BigInteger(), nullable=False),
        sa.Column("instability", sa.Double(), nullable=False),
        sa.Column("project_id", ID, nullable=True),
        sa.Column("cause", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=op.f("fk_plans_project_id")),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f("fk_plans_run_id")),
        sa.ForeignKeyConstraint(["stock_point_id"], ["stock_points.id"], name=op.f("fk_plans_stock_point_id")),
        sa.ForeignKeyConstraint(["terms_id"], ["terms.id"], name=op.f("fk_plans_terms_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_plans")),
    )
    with op.batch_alter_table("plans", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_plans_stock_point_id_day"), ["stock_point_id", "day"], unique=False)

    op.create_table(
        "postings",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("stock_point_id", ID, nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("project_id", ID, nullable=True),
        sa.Column("terms_id", ID, nullable=False),
        sa.Column("orders", sa.Integer(), nullable=False),
        sa.Column("ordering_cost", sa.BigInteger(), nullable=False),
        sa.Column("purchased", sa.BigInteger(), nullable=False),
        sa.Column("held", sa.BigInteger(), nullable=False),
        sa.Column("owed", sa.BigInteger(), nullable=False),
        sa.Column("issued", sa.BigInteger(), nullable=False),
        sa.Column("lines_due", sa.Integer(), nullable=False),
        sa.Column("lines_late", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=op.f("fk_postings_project_id")),
        sa.ForeignKeyConstraint(["stock_point_id"], ["stock_points.id"], name=op.f("fk_postings_stock_point_id")),
        sa.ForeignKeyConstraint(["terms_id"], ["terms.id"], name=op.f("fk_postings_terms_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_postings")),
    )
    with op.batch_alter_table("postings", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_postings_day"), ["day"], unique=False)

    op.create_table(
        "events",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("stock_point_id", ID, nullable=True),
        sa.Column("order_id", ID, nullable=True),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("entered_by", sa.Text(), nullable=False),
        sa.Column("entered_at", sa.Text(), nullable=False),
        sa.Column("after_run", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["order_id"], ["orders.id"], name=op.f("fk_events_order_id")),
        sa.ForeignKeyConstraint(["stock_point_id"], ["stock_points.id"], name=op.f("fk_events_stock_point_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_events")),
    )
    with op.batch_alter_table("events", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_events_stock_point_id"), ["stock_point_id"], unique=False)

    op.create_table(
        "movements",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("stock_point_id", ID, nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("quantity", sa.BigInteger(), nullable=False),
        sa.Column("order_id", ID, nullable=True),
        sa.Column("demand_id", ID, nullable=True),
        sa.ForeignKeyConstraint(["demand_id"], ["demands.id"], name=op.f("fk_movements_demand_id")),
        sa.ForeignKeyConstraint(["order_id"], ["orders.id"], name=op.f("fk_movements_order_id")),
        sa.ForeignKeyConstraint(["stock_point_id"], ["stock_points.id"], name=op.f("fk_movements_stock_point_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_movements")),
    )
