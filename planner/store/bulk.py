"""Reading and writing many rows at the driver's speed."""

import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

import msgspec
from sqlalchemy import (
    ColumnElement,
    Connection,
    Executable,
    Select,
    Table,
    Text,
    any_,
    bindparam,
    cast,
    func,
    literal,
    select,
    text,
    true,
)
from sqlalchemy.types import ARRAY, BigInteger

Row = tuple[Any, ...]
Record = TypeVar("Record", bound=NamedTuple)

_ROWS_AT_ONCE = 200_000
_LISTED = text("SELECT value FROM json_each(:listed)")

# The driver searches in vain for a way to convert each None, which takes several times as long as storing it.
sqlite3.register_adapter(type(None), lambda nothing: nothing)

from_json = msgspec.json.decode


def to_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def is_sqlite(connection: Connection) -> bool:
    return connection.dialect.name == "sqlite"


def among(connection: Connection, column: ColumnElement[Any], values: Collection[Any]) -> ColumnElement[bool]:
    """`column IN values` with one parameter, since both databases limit their number."""
    if is_sqlite(connection):
        return column.in_(_LISTED.bindparams(bindparam("listed", to_json(list(values)), unique=True)))
    # A real array: one cast from text would be parsed again for every row compared.
    return column == any_(literal(list(values), ARRAY(Text if isinstance(column.type, Text) else BigInteger)))


def equal_if_given(column: ColumnElement[Any], value: object) -> ColumnElement[bool]:
    return true() if value is None else column == value


def fetch(connection: Connection, query: Executable) -> list[Row]:
    """Plain tuples. On SQLite a boolean comes as 0 or 1."""
    with connection.execute(query) as result:
        return list(result.cursor.fetchall())


def select_record(kind: type[NamedTuple], table: Table, /, **elsewhere: ColumnElement[Any]) -> Select[Any]:
    """Each field comes from the table's column of that name, unless `elsewhere` gives another."""
    return select(*(elsewhere[name] if name in elsewhere else table.c[name] for name in kind._fields))


def fetch_records(connection: Connection, kind: type[Record], query: Executable) -> list[Record]:
    """For a query from `select_record`. Unlike `fetch`, it gives booleans as such."""
    return list(map(kind._make, connection.execute(query)))


def fetch_by_key(
    connection: Connection, kind: type[Record], query: Select[Any], key: ColumnElement[Any]
) -> dict[Any, Record]:
    """For a query from `select_record`: each record under its value of the column `key`."""
    return {value: kind._make(cells) for *cells, value in fetch(connection, query.add_columns(key.label("by_key")))}


def fetch_number(connection: Connection, query: Executable) -> int | None:
    number = connection.scalar(query)
    return None if number is None else int(number)


def fetch_as_json(connection: Connection, query: Select[Any]) -> str:
    """All rows as one array of arrays, from which msgspec makes objects faster than the driver makes tuples."""
    columns = query.selected_columns
    if is_sqlite(connection):
        rows: ColumnElement[Any] = func.json_group_array(func.json_array(*columns))
    else:
        rows = cast(func.json_agg(func.json_build_array(*columns)), Text)
    return connection.scalar(query.with_only_columns(rows, maintain_column_froms=True)) or "[]"


def fetch_as_text(
    connection: Connection, table: Table, columns: Sequence[ColumnElement[Any]], condition: ColumnElement[bool]
) -> Iterator[Row]:
    """Part by part, each column as one comma-separated text. No column may hold NULL.

    For numbers bound for an array this is three times as fast as making a Python object of each cell.
    """
    as_text = columns if is_sqlite(connection) else [cast(column, Text) for column in columns]
    query = select(*(func.aggregate_strings(column, ",") for column in as_text)).where(condition)
    for first in range(1, next_id(connection, table), _ROWS_AT_ONCE):
        (part,) = fetch(connection, query.where(table.c.id.between(first, first + _ROWS_AT_ONCE - 1)))
        if part[0] is not None:
            yield part


def next_id(connection: Connection, table: Table) -> int:
    """Only a writing transaction can count on it staying free."""
    return int(connection.exec_driver_sql(f"SELECT coalesce(max(id), 0) + 1 FROM {table.name}").scalar_one())


def insert_one(connection: Connection, table: Table, **values: Any) -> int:
    row_id = next_id(connection, table)
    connection.execute(table.insert(), {"id": row_id, **values})
    return row_id


def insert_rows(connection: Connection, table: Table, columns: Sequence[str], rows: Iterable[Row]) -> None:
    names = ", ".join(f'"{name}"' for name in columns)
    cursor: Any = connection.connection.cursor()
    try:
        if is_sqlite(connection):
            marks = ", ".join("?" * len(columns))
            cursor.executemany(f"INSERT INTO {table.name} ({names}) VALUES ({marks})", rows)
            return
        with cursor.copy(f"COPY {table.name} ({names}) FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    finally:
        cursor.close()


def append_rows(connection: Connection, table: Table, columns: Sequence[str], rows: Sequence[Row]) -> range:
    """Insert the rows under new ids, and return those."""
    if not rows:
        return range(0)
    first = next_id(connection, table)
    insert_rows(connection, table, ["id", *columns], ((n, *row) for n, row in enumerate(rows, first)))
    return range(first, first + len(rows))


def update_rows(connection: Connection, table: Table, columns: Sequence[str], rows: list[Row]) -> None:
    """Each row holds the columns' values and then its id."""
    if not rows:
        return
    if is_sqlite(connection):
        assignments = ", ".join(f'"{name}" = ?' for name in columns)
        connection.exec_driver_sql(f"UPDATE {table.name} SET {assignments} WHERE id = ?", rows)
        return
    assignments = ", ".join(
        f'"{name}" = (changed ->> {place})::{table.c[name].type.compile(connection.dialect)}'
        for place, name in enumerate(columns)
    )
    connection.exec_driver_sql(
        f"UPDATE {table.name} SET {assignments} FROM jsonb_array_elements(%s::jsonb) AS changed "
        f"WHERE id = (changed ->> {len(columns)})::bigint",
        (to_json(rows),),
    )


def append_records(
    connection: Connection, table: Table, records: Sequence[Record], /, **computed: Callable[[Record], object]
) -> range:
    """Insert the records under new ids, and return those.

    Each field goes to the column of its name, if there is one. `computed` gives further columns, or encodes a field.
    """
    if not records:
        return range(0)
    return append_rows(connection, table, *_cells(records, _stored_fields(table, records[0]), computed))


def update_records(
    connection: Connection,
    table: Table,
    records: Sequence[Record],
    /,
    only: Sequence[str] | None = None,
    **computed: Callable[[Record], object],
) -> None:
    """Write the records over the rows with their ids: the fields in `only` or else all, and what is `computed`."""
    if records:
        columns, rows = _cells(records, _stored_fields(table, records[0]) if only is None else only, computed)
        ids = map(attrgetter("id"), records)
        update_rows(connection, table, columns, [(*row, row_id) for row, row_id in zip(rows, ids, strict=True)])


def _stored_fields(table: Table, record: NamedTuple) -> list[str]:
    return [name for name in record._fields if name in table.c and name != "id"]


def _cells(
    records: Sequence[Record], names: Sequence[str], computed: dict[str, Callable[[Record], object]]
) -> tuple[list[str], list[Row]]:
    readers: dict[str, Callable[[Record], object]] = {name: attrgetter(name) for name in names}
    readers |= computed
    return list(readers), list(zip(*(map(read, records) for read in readers.values()), strict=True))


def refresh_statistics(connection: Connection, *tables: Table) -> None:
    """After a large load PostgreSQL would otherwise plan for the tables as they were."""
    if not is_sqlite(connection):
        connection.exec_driver_sql(f"ANALYZE {', '.join(table.name for table in tables)}")
