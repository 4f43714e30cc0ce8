"""How connections to SQLite and to PostgreSQL are made and set up."""

import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, QueuePool, create_engine, event
from sqlalchemy.exc import ArgumentError

from planner.errors import PlannerError
from planner.store.address import bad_address, has_several_hosts

OLDEST_SQLITE = (3, 34)  # as in RHEL 9, and the oldest tested
WAIT_SECONDS = 300  # long enough to sit out the largest import
SQLITE_WAIT = "PRAGMA busy_timeout = 10000"
# So that the server frees the locks of a host that has vanished, and the client notices too.
_POSTGRESQL_OPTIONS = {"connect_timeout": "10", "keepalives_idle": "30", "keepalives_interval": "10"}
_POSTGRESQL_SESSION = (
    "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3; "
    # At the default cost, set for spinning disks, every batch of a run would scan whole tables.
    "SET random_page_cost = 1.1; SET jit = off; SET client_encoding = 'UTF8'"
)


def new_engine(url: URL, may_create: bool) -> Engine:
    if url.drivername == "sqlite":
        return _sqlite_engine(Path(url.database or ""), may_create)
    return _postgresql_engine(url)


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
                f"{SQLITE_WAIT}; PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; "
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
        raise bad_address(
            "The database URL's hosts and ports are not understood. Write them like user@h1:5432,h2:5432/database."
        ) from None

    @event.listens_for(engine, "connect", insert=True)
    def set_up_session(connection: Any, _: object) -> None:
        connection.execute(_POSTGRESQL_SESSION)
        connection.commit()

    return engine
