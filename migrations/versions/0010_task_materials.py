"""What each schedule last said of its tasks' materials."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "task_materials",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        *(sa.Column(name, ID, nullable=False) for name in ("task_id", "item_id")),
        *(sa.Column(name, sa.BigInteger(), nullable=False) for name in ("needed", "got_elsewhere", "asked")),
        sa.Column("refs", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_task_materials")),
        sa.ForeignKeyConstraint(["task_id"], ["tasks.id"], name=op.f("fk_task_materials_task_id")),
        sa.ForeignKeyConstraint(["item_id"], ["items.id"], name=op.f("fk_task_materials_item_id")),
        sa.UniqueConstraint("task_id", "item_id", name=op.f("uq_task_materials_task_id_item_id")),
    )
