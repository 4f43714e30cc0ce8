"""Building schedules. Every project's end so far was set by hand, and stays where it is."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "tasks",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("project_id", ID, nullable=False),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("code", "key", "name")),
        *(sa.Column(name, sa.Integer(), nullable=False) for name in ("start", "finish")),
        sa.Column("has_started", sa.Boolean(), nullable=False),
        sa.Column("gone_on", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tasks")),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=op.f("fk_tasks_project_id")),
        sa.UniqueConstraint("project_id", "key", name=op.f("uq_tasks_project_id_key")),
    )
    op.create_table(
        "schedules",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("project_id", ID, nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("status_date", sa.Integer()),
        sa.Column("saved", sa.Text()),
        sa.Column("day", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("entered_by", "entered_at")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_schedules")),
        sa.ForeignKeyConstraint(["project_id"], ["projects.id"], name=op.f("fk_schedules_project_id")),
    )
    op.add_column("projects", sa.Column("schedule_ends", sa.Integer()))
    with op.batch_alter_table("demands") as demands:
        demands.add_column(sa.Column("task_id", ID))
        demands.add_column(sa.Column("days_before", sa.BigInteger(), nullable=False, server_default="0"))
        demands.create_foreign_key(op.f("fk_demands_task_id"), "tasks", ["task_id"], ["id"])
    tied = sa.text("task_id IS NOT NULL")
    op.create_index(op.f("ix_demands_task_id"), "demands", ["task_id"], sqlite_where=tied, postgresql_where=tied)
