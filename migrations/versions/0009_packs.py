"""Items' packs, and prices that were given for a pack. Nothing stored so far has either."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("items", sa.Column("packs", sa.Text()))
    op.add_column("terms", sa.Column("pack_prices", sa.Text()))
    op.add_column("orders", sa.Column("pack_prices", sa.Text()))
