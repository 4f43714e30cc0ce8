"""Alembic's entry point. The planner passes its own connection, already in a transaction."""

import os

from alembic import context
from sqlalchemy import Connection

from planner.store.database import Database
from planner.store.tables import metadata


def migrate(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=metadata, render_as_batch=True)
    context.run_migrations()


if given := context.config.attributes.get("connection"):
    migrate(given)
else:  # a developer drafting a migration with `alembic revision --autogenerate`
    with Database(os.environ["PLANNER_DB"], may_create=True).reading() as opened:
        migrate(opened)
