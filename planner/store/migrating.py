"""The way into `migrations/`."""

from collections.abc import Iterator
from contextlib import contextmanager

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, inspect

from planner.errors import InputError, PlannerError
from planner.store.database import MIGRATIONS, Database


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


@contextmanager
def creating(database: Database) -> Iterator[Connection]:
    """Make the tables and let the caller fill them, all in one transaction. Never overwrites."""
    with database.reading() as connection:
        _require_empty(connection, database)
    if database.path:
        with database.connect() as connection:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
    with database.writing() as connection:
        _require_empty(connection, database)
        command.upgrade(alembic_config(connection), "head")
        yield connection


def _require_empty(connection: Connection, database: Database) -> None:
    if inspect(connection).get_table_names():
        raise InputError(
            f"{database.name} already holds a database, and is left as it is. Name a new or empty one.",
            code="database_exists",
            field="database",
        )


def upgrade(database: Database) -> None:
    with database.connect() as connection:
        if database.path:
            # A table rebuild with foreign keys on would cascade; the pragma only works before BEGIN.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        try:
            database.begin_writing(connection)
            command.upgrade(alembic_config(connection), "head")
            if database.path and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                raise PlannerError(
                    "The upgrade would break links between rows, so it was undone.", code="upgrade_failed"
                )
            connection.commit()
        finally:
            connection.invalidate()  # never hand out this connection again
