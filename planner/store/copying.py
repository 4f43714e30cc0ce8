"""Whole copies of a database."""

import os
import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from sqlalchemy import func, select

from planner.errors import InputError, PlannerError
from planner.store.bulk import insert_rows, refresh_statistics
from planner.store.database import Database
from planner.store.tables import metadata


def back_up(database: Database, target: Path) -> None:
    """A consistent copy, while others work. It gets its name only once it is whole and on disk."""
    if database.path is None:
        raise InputError(
            "PostgreSQL is backed up with its own tool: pg_dump --format=custom --file FILE URL.",
            code="use_pg_dump",
            field="database",
        )
    if target.exists():
        raise InputError(
            f"{target} exists, and is left as it is. Give a new file name.", code="file_exists", field="file"
        )
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {target.parent}. Make it first.", code="cannot_write", field="file")
    partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
    try:
        with database.reading() as connection, closing(sqlite3.connect(partial)) as copy:
            source = connection.connection.driver_connection
            assert isinstance(source, sqlite3.Connection)
            try:
                source.backup(copy)
                (verdict,) = copy.execute("PRAGMA quick_check").fetchone()
            except sqlite3.Error as error:
                raise PlannerError(
                    f"Cannot write {target}: {error}. Check its folder's free space.", code="cannot_write", field="file"
                ) from None
        if verdict != "ok":
            raise PlannerError(
                f"The copy is damaged ({verdict}), so none was kept. Check the database.", code="damaged_database"
            )
        partial.rename(target)
    finally:
        for suffix in ("", "-wal", "-shm", "-journal"):
            Path(f"{partial}{suffix}").unlink(missing_ok=True)


def copy_database(source: Database, target: Database, progress: Callable[[int, int], None]) -> int:
    """Into an empty database, in one transaction. Returns the number of rows."""
    from planner.store.migrating import creating

    tables = metadata.sorted_tables
    with source.reading() as reader, creating(target) as writer:
        counts = [reader.execute(select(func.count()).select_from(table)).scalar_one() for table in tables]
        done = 0
        for table, count in zip(tables, counts, strict=True):
            rows = reader.execute(select(table).order_by(table.c.id).execution_options(yield_per=20_000))
            for part in rows.partitions():
                insert_rows(writer, table, table.c.keys(), map(tuple, part))
                done += len(part)
                progress(done, sum(counts))
            if writer.execute(select(func.count()).select_from(table)).scalar_one() != count:
                raise PlannerError(
                    f"The table {table.name} did not arrive whole, so nothing was copied.", code="copy_failed"
                )
        refresh_statistics(writer, *tables)
    return done
