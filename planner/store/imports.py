"""What is remembered of imported files and their sources."""

from sqlalchemy import Connection, select

from planner.store import tables as t
from planner.store.bulk import fetch_number, insert_one, refresh_statistics, update_rows
from planner.store.catalogue import key_of
from planner.units import Day


def remembered_options(connection: Connection, source: str, kind: str) -> str | None:
    stored = connection.scalar(select(t.sources.c.options).filter_by(key=key_of(source), kind=kind))
    return str(stored) if stored else None


def remember_options(connection: Connection, source: str, kind: str, options: str) -> int:
    """Returns the source's id."""
    if source_id := fetch_number(connection, select(t.sources.c.id).filter_by(key=key_of(source), kind=kind)):
        update_rows(connection, t.sources, ["options"], [(options, source_id)])
        return source_id
    return insert_one(connection, t.sources, name=source, key=key_of(source), kind=kind, options=options)


def note_import(connection: Connection, kind: str, fingerprint: str, day: Day) -> bool:
    """Returns whether a file with this fingerprint had been noted before."""
    if connection.scalar(select(t.imports.c.id).filter_by(kind=kind, fingerprint=fingerprint)):
        return True
    insert_one(connection, t.imports, kind=kind, fingerprint=fingerprint, day=day)
    return False


def note_large_import(connection: Connection) -> None:
    refresh_statistics(connection, t.items, t.terms, t.stock_points, t.demands, t.orders)
