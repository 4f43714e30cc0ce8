"""Transactions and locks. Writers take turns; readers see one moment and never wait."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sqlalchemy import Connection, inspect, text
from sqlalchemy.exc import DBAPIError

from planner.errors import InputError, PlannerError
from planner.store.address import describe, parse_address
from planner.store.engines import SQLITE_WAIT, WAIT_SECONDS, new_engine
from planner.store.failures import DatabaseError, explain, not_ours, sqlite_code

_PACKAGE = Path(__file__).parent.parent
# In a wheel they are inside the package, and in a checkout beside it.
MIGRATIONS = _PACKAGE / "_migrations" if (_PACKAGE / "_migrations").is_dir() else _PACKAGE.parent / "migrations"
# Every format there has been, oldest first. Alembic is slow to import, so these are read from the files' names.
FORMATS = tuple(sorted(path.name[:4] for path in MIGRATIONS.glob("versions/[0-9]*.py")))

_LONGEST_PAUSE_SECONDS = 0.5
_WRITE_LOCK = 0x706C616E_01
_RUN_LOCK = 0x706C616E_02


class Database:
    def __init__(self, target: str | Path, *, may_create: bool = False) -> None:
        self.url = parse_address(target)
        self.name = describe(self.url)
        self.path = Path(self.url.database or "") if self.url.drivername == "sqlite" else None
        if self.path and self.path.is_dir():
            raise InputError(
                f"{self.name} is a folder. Give the database's file.", code="not_a_database", field="database"
            )
        if self.path and not may_create and not self.path.exists():
            raise InputError(
                f"There is no database at {self.name}. Check the path, or make one.",
                code="no_database",
                field="database",
            )
        if self.path and not self.path.parent.is_dir():
            raise InputError(
                f"There is no folder {self.path.parent}. Make it first, or check the path.",
                code="not_a_database",
                field="database",
            )
        self.engine = new_engine(self.url, may_create)
        self.queue = threading.Lock()  # writers wait here, so that they take no connection from readers

    @classmethod
    def open(cls, target: str | Path) -> "Database":
        database = cls(target)
        try:
            database.require_current_format()
        except BaseException:
            database.close()
            raise
        return database

    def close(self) -> None:
        self.engine.dispose()

    def require_current_format(self) -> None:
        if self.format() != FORMATS[-1]:
            raise PlannerError(
                f"{self.name} is from an earlier release. Upgrade it once.", code="old_format", field="database"
            )

    def format(self) -> str:
        """Refuses, untouched, a database that is not ours or that is newer than this release."""
        with self.reading() as connection:
            names = set(inspect(connection).get_table_names())
            if not names:
                raise InputError(f"{self.name} is empty. Set it up first.", code="no_database", field="database")
            if not {"alembic_version", "books", "stock_points"} <= names:
                raise not_ours(self.name)
            version = str(connection.scalar(text("SELECT version_num FROM alembic_version")))
        if version not in FORMATS:
            raise PlannerError(
                f"{self.name} was written by a newer release (format {version}). Install that release to open it.",
                code="newer_format",
                field="database",
            )
        return version

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.connect() as connection:
            connection.exec_driver_sql(
                "BEGIN" if self.path else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"
            )
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self.queue, self.connect() as connection:
            self.begin_writing(connection)
            yield connection
            connection.commit()

    def begin_writing(self, connection: Connection) -> None:
        if not self.path:
            connection.exec_driver_sql(
                "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; "
                f"SET LOCAL lock_timeout = '{WAIT_SECONDS}s'; SELECT pg_advisory_xact_lock({_WRITE_LOCK})"
            )
            return
        # SQLite's own wait backs off to 100 ms, and would sleep through the pauses that a run leaves.
        connection.exec_driver_sql("PRAGMA busy_timeout = 3")
        deadline = time.monotonic() + WAIT_SECONDS
        try:
            while True:
                try:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                    return
                except DBAPIError as error:
                    if not sqlite_code(error.orig).startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                        raise
                    time.sleep(0.001)
        finally:
            connection.exec_driver_sql(SQLITE_WAIT)

    def give_way(self) -> None:
        """Between the transactions of a long job, let in a writer that waits. PostgreSQL queues them itself."""
        if self.path:
            time.sleep(0.012)
        deadline = time.monotonic() + _LONGEST_PAUSE_SECONDS
        while time.monotonic() < deadline and self._is_queued():
            time.sleep(0.02)

    def _is_queued(self) -> bool:
        if self.queue.locked():
            return True
        time.sleep(0.001)  # it is free for a moment between two writers
        return self.queue.locked()

    @contextmanager
    def run_lock(self, *, wait: bool) -> Iterator[bool]:
        """Yields whether this process is now the only one running. The lock dies with its holder.

        On PostgreSQL it also dies, unnoticed, with its session. So it keeps work from being done twice, but
        whatever must never happen twice is checked in a writing transaction as well.
        """
        with self._file_lock(self.path, wait) if self.path else self._advisory_lock(wait) as held:
            yield held

    @contextmanager
    def _file_lock(self, path: Path, wait: bool) -> Iterator[bool]:
        from filelock import FileLock, Timeout

        lock = FileLock(f"{path}.lock", mode=path.stat().st_mode & 0o666 | 0o600)  # for all who share the database
        try:
            lock.acquire(blocking=wait)
        except Timeout:
            yield False
            return
        except OSError as error:
            raise DatabaseError(
                f"Cannot write {path}.lock: {error.strerror}. Check the folder's permissions and free space.",
                code="database_failed",
            ) from None
        try:
            yield True
        finally:
            lock.release()

    @contextmanager
    def _advisory_lock(self, wait: bool) -> Iterator[bool]:
        with self.connect() as connection:
            function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
            # This session idles while others do the work. Servers before 14 have no such setting.
            connection.exec_driver_sql(
                "SELECT set_config(name, '0', false) FROM pg_settings WHERE name = 'idle_session_timeout'"
            )
            held = connection.exec_driver_sql(f"SELECT {function}({_RUN_LOCK})").scalar() is not False
            connection.commit()
            try:
                yield held
            finally:
                with suppress(DBAPIError):  # a lost connection has lost the lock with it
                    connection.exec_driver_sql("SELECT pg_advisory_unlock_all()")

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        """A connection whose failures come out as one line that a user can act on."""
        driver_error: type[Exception] = self.engine.dialect.loaded_dbapi.Error
        try:
            with self.engine.connect() as connection:
                yield connection
        except DBAPIError as error:
            raise explain(error.orig or error, self.url) from None
        except driver_error as error:  # from bulk work on the driver's own cursor
            raise explain(error, self.url) from None


class Joined(Database):
    """A database inside a transaction that is under way, so that several use cases see one moment or commit as one."""

    def __init__(self, database: Database, connection: Connection) -> None:
        vars(self).update(vars(database))  # the same address, engine and queue
        self._connection = connection

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        yield self._connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self._connection.begin_nested():
            yield self._connection
