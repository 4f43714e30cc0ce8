"""Connections and transactions. Writers take turns; readers see one moment and never wait."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, QueuePool, create_engine, event, inspect, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from planner.errors import InputError, PlannerError
from planner.store.address import describe, has_several_hosts, parse_address, without_passwords

# Every format there has been, oldest first. Alembic is slow to import, so opening checks this
# list instead, and a test holds it equal to the migrations.
FORMATS = ("0001", "0002", "0003", "0004", "0005", "0006", "0007")

OLDEST_SQLITE = (3, 34)  # as in RHEL 9, and the oldest tested
WAIT_SECONDS = 300  # long enough to sit out the largest import
_LONGEST_PAUSE_SECONDS = 0.5
_WRITE_LOCK = 0x706C616E_01
_RUN_LOCK = 0x706C616E_02
_SQLITE_WAIT = "PRAGMA busy_timeout = 10000"
# So that the server frees the locks of a host that has vanished, and the client notices too.
_POSTGRESQL_OPTIONS = {"connect_timeout": "10", "keepalives_idle": "30", "keepalives_interval": "10"}
_POSTGRESQL_SESSION = (
    "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3; "
    # At the default cost, set for spinning disks, every batch of a run would scan whole tables.
    "SET random_page_cost = 1.1; SET jit = off; SET client_encoding = 'UTF8'"
)


class DatabaseError(PlannerError):
    """The database could not do its part. The transaction under way was rolled back."""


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
        self.queue = threading.Lock()  # a server's writers wait here, without a connection each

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
                raise InputError(
                    f"{self.name} is not a planner database. Check its address.",
                    code="not_a_database",
                    field="database",
                )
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
        with self.connect() as connection:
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
                    if not _sqlite_code(error.orig).startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                        raise
                    time.sleep(0.001)
        finally:
            connection.exec_driver_sql(_SQLITE_WAIT)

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
            raise self._explain(error.orig or error) from None
        except driver_error as error:  # from bulk work on the driver's own cursor
            raise self._explain(error) from None

    def _explain(self, error: BaseException) -> PlannerError:
        cause = without_passwords(" ".join(str(error).split("\n")[0].split()), self.url)
        code = _sqlite_code(error) or getattr(error, "sqlstate", None) or ""
        if code == "SQLITE_NOTADB":
            return InputError(
                f"{self.name} is not a planner database. Check its address.", code="not_a_database", field="database"
            )
        fix = next((fix for codes, fix in _FIXES if code.startswith(codes)), None)
        if cause.startswith(("could not extend file", "could not write")):  # whatever PostgreSQL's code for it
            fix = _FULL_DISK
        elif right := _missing_right(code, cause, self.url):
            fix = f"The role lacks a right. Have an administrator run: {right}."
        elif fix is None and not code and not self.path:
            fix = "Check the server and the URL. If you were making an entry, see whether it is there first."
        return DatabaseError(
            f"The database {self.name} failed: {cause}. {fix or 'Nothing was half-stored.'}", code="database_failed"
        )


class Joined(Database):
    """A database inside a transaction that is under way, so that several use cases see one moment or commit as one."""

    def __init__(self, database: Database, connection: Connection) -> None:
        self.url, self.name, self.path, self.engine = database.url, database.name, database.path, database.engine
        self.queue, self._connection = database.queue, connection

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        yield self._connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self._connection.begin_nested():
            yield self._connection


_FULL_DISK = "The disk may be full: free some space and try again."
_FIXES = (
    (("SQLITE_FULL", "SQLITE_IOERR", "53100"), _FULL_DISK),
    (("SQLITE_READONLY", "SQLITE_CANTOPEN"), "Check that you may write to the file and its folder."),
    (("25006",), "It is read-only for you: check the role's settings and that this is not a standby."),
    (
        ("SQLITE_BUSY", "55P03"),
        "Another program has been writing for a long time: try again when it is done.",
    ),
    (("SQLITE_CORRUPT",), "The file is damaged: restore the latest backup."),
    (("57P",), "The server ended the session or is restarting: try again in a moment."),
)


def _missing_right(code: str, cause: str, url: URL) -> str | None:
    """The statement that grants it."""
    database, role = f'"{url.database}"' if url.database else "NAME", f'"{url.username}"' if url.username else "ROLE"
    if code == "3F000" or (code == "42501" and "public" in cause):  # since 15, only the owner may make tables
        return f"ALTER DATABASE {database} OWNER TO {role}"
    if code == "42501":
        return f"GRANT OWNER TO {role}, where OWNER is the role that made the tables"
    if "permission denied for database" in cause:  # a refused connection has no code
        return f"GRANT CONNECT ON DATABASE {database} TO {role}"
    return None


def _sqlite_code(error: BaseException | None) -> str:
    return str(getattr(error, "sqlite_errorname", ""))


def new_engine(url: URL, may_create: bool) -> Engine:
    return (
        _sqlite_engine(Path(url.database or ""), may_create) if url.drivername == "sqlite" else _postgresql_engine(url)
    )


@cache
def _require_usable_sqlite() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        lack = f"is older than {'.'.join(map(str, OLDEST_SQLITE))}"
    else:
        try:
            with closing(sqlite3.connect(":memory:")) as connection:
                connection.execute("SELECT * FROM json_each('[]')")  # optional before 3.38
            return
        except sqlite3.OperationalError:
            lack = "was built without JSON"
    raise PlannerError(
        f"This Python's SQLite {sqlite3.sqlite_version} {lack}. Use a Python with a newer one, or PostgreSQL.",
        code="old_sqlite",
        field="database",
    )


def _sqlite_engine(path: Path, may_create: bool) -> Engine:
    _require_usable_sqlite()

    def connect() -> sqlite3.Connection:
        uri = f"{path.as_uri()}?mode={'rwc' if may_create else 'rw'}"
        # No isolation level: the driver would start no transaction for a SELECT, so we send BEGIN.
        connection = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
        try:
            connection.executescript(
                f"{_SQLITE_WAIT}; PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; "
                "PRAGMA cache_size = -200000; PRAGMA journal_size_limit = 67108864"
            )
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    return create_engine("sqlite://", creator=connect, poolclass=QueuePool, max_overflow=-1)


def _postgresql_engine(url: URL) -> Engine:
    options = {key: value for key, value in _POSTGRESQL_OPTIONS.items() if key not in url.query}
    if has_several_hosts(url) and "target_session_attrs" not in url.query:
        options["target_session_attrs"] = "read-write"  # libpq would settle for a standby
    try:
        # Nothing is prepared: a plan made while a table was small would be kept as it grows.
        engine = create_engine(
            url, pool_pre_ping=True, pool_timeout=WAIT_SECONDS, connect_args={**options, "prepare_threshold": None}
        )
    except (ArgumentError, ValueError):
        raise InputError(
            "The database URL's hosts and ports are not understood. Write them like user@h1:5432,h2:5432/database.",
            code="bad_address",
            field="database",
        ) from None

    @event.listens_for(engine, "connect", insert=True)
    def set_up_session(connection: Any, _: object) -> None:
        connection.execute(_POSTGRESQL_SESSION)
        connection.commit()

    return engine
