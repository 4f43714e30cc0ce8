"""Users and their credentials, and what the web app needs to be quick and to store each entry once."""

import unicodedata
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def _create(name: str, *parts: Any, per_user: bool = False) -> None:
    """A plain name is a text that is required."""
    columns = [sa.Column(part, sa.Text(), nullable=False) if isinstance(part, str) else part for part in parts]
    if per_user:
        link = sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f(f"fk_{name}_user_id"))
        columns = [sa.Column("user_id", ID, nullable=False), *columns, link]
    key = sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{name}"))
    op.create_table(name, sa.Column("id", ID, autoincrement=False, nullable=False), *columns, key)


def upgrade() -> None:
    _create(
        *("users", "name", "key", "role", "projects"),
        sa.Column("disabled", sa.Boolean(), nullable=False),
        sa.Column("password", sa.Text()),
        sa.Column("last_project_id", sa.BigInteger()),
        sa.UniqueConstraint("key", name=op.f("uq_users_key")),
    )
    one_digest = sa.UniqueConstraint("digest", name=op.f("uq_credentials_digest"))
    _create(
        "credentials", "kind", "digest", "created_at", sa.Column("expires_at", sa.Text()), one_digest, per_user=True
    )
    _create("attempts", "digest", "at")
    one_key = sa.UniqueConstraint("user_id", "key", name=op.f("uq_answers_user_id_key"))
    _create("answers", "key", "request", "answer", "at", one_key, per_user=True)
    _create("uploads", "key", "name", sa.Column("data", sa.LargeBinary(), nullable=False), "at", per_user=True)
    _create("changes", "user_name", "at", "what", "subject")
    for table, *columns in (
        ("attempts", "digest"),
        ("answers", "at"),
        ("changes", "subject"),
        ("demands", "project_id", "due"),
        ("orders", "due"),
    ):
        op.create_index(op.f(f"ix_{table}_{'_'.join(columns)}"), table, columns)
    op.add_column("items", sa.Column("words", sa.Text()))
    words = [
        {"id": item, "words": " ".join(unicodedata.normalize("NFC", f"{code} {name}").casefold().split())}
        for item, code, name in op.get_bind().execute(sa.text("SELECT id, code, name FROM items"))
    ]
    if words:
        op.get_bind().execute(sa.text("UPDATE items SET words = :words WHERE id = :id"), words)
