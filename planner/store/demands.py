"""Demand revisions. A change adds a row and withdraws the one before; nothing is overwritten."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, or_, select

from planner.planning.outlook import Entry
from planner.store import tables as t
from planner.store.bulk import Row, among, fetch, insert_rows, next_id
from planner.store.points import wake_points
from planner.units import NEVER, Day, Quantity

IS_CURRENT = t.demands.c.withdrawn_on.is_(None)


class Demand(NamedTuple):
    """What a revision says."""

    ref: str
    revision: int
    stock_point_id: int
    project_id: int | None
    quantity: Quantity
    due: Day
    note: str | None
    is_history: bool
    cancelled: bool
    imported: bool
    known_on: Day
    first_known_on: Day
    id: int = 0
    issued: Quantity = 0

    def asks_the_same_as(self, other: "Demand") -> bool:
        """The same stock point, project, quantity and due date."""
        return self[2:6] == other[2:6]

    def revised(self, today: Day, **changes: object) -> "Demand":
        """The next revision. It keeps this one's id until it is stored, to say what it replaces."""
        news = {"revision": self.revision + 1, "known_on": max(today, self.known_on), "imported": False}
        return self._replace(**(news | changes))  # type: ignore[arg-type]


class Author(NamedTuple):
    entered_by: str
    entered_at: str
    after_run: int


_SAID = Demand._fields[:-2]


def find_demands(connection: Connection, *conditions: ColumnElement[bool]) -> list[Demand]:
    query = select(*t.demands.c[Demand._fields]).where(*conditions).order_by(t.demands.c.id)
    with connection.execute(query.execution_options(yield_per=20_000)) as result:
        return list(map(Demand._make, result))


def store_demands(connection: Connection, demands: Iterable[Demand], today: Day, author: Author) -> None:
    """Store new demands and revisions, and wake the stock points they concern."""
    wake: dict[int, Day] = {}
    withdrawn: dict[Day, list[int]] = defaultdict(list)

    def rows(first_id: int) -> Iterator[Row]:
        for row_id, demand in enumerate(demands, first_id):
            active_from = demand.known_on if demand.known_on > today else today
            active = not (demand.is_history or demand.cancelled)
            if demand.id:
                withdrawn[demand.known_on if demand.is_history else active_from].append(demand.id)
            if active and active_from < wake.get(demand.stock_point_id, NEVER):
                wake[demand.stock_point_id] = active_from
            yield (row_id, *demand[:-2], active_from, *author, active, 0)

    columns = ("id", *_SAID, "active_from", *Author._fields, "active", "issued")
    insert_rows(connection, t.demands, columns, rows(next_id(connection, t.demands)))
    waking: dict[Day, set[int]] = defaultdict(set)
    for point_id, day in wake.items():
        waking[day].add(point_id)
    for day, ids in withdrawn.items():
        waking[day].update(_withdraw(connection, ids, day))
    for day, point_ids in waking.items():
        wake_points(connection, day, point_ids)


def _withdraw(connection: Connection, ids: list[int], day: Day) -> Iterable[int]:
    demands = t.demands.c
    return connection.scalars(
        t.demands.update()
        .where(among(connection, demands.id, ids))
        .values(withdrawn_on=day, active=or_(demands.active, demands.issued > 0))  # issues must be returned
        .returning(demands.stock_point_id)
    ).all()


def load_histories(connection: Connection, point_ids: Collection[int] | None = None) -> dict[int, list[Entry]]:
    """Every revision that asked for something, by stock point."""
    query = select(*t.demands.c["stock_point_id", "known_on", "due", "quantity", "project_id"])
    query = query.add_columns(t.demands.c.withdrawn_on, t.demands.c.first_known_on).where(~t.demands.c.cancelled)
    if point_ids is not None:
        query = query.where(among(connection, t.demands.c.stock_point_id, point_ids))
    histories: dict[int, list[Entry]] = defaultdict(list)
    for row in fetch(connection, query.order_by(t.demands.c.id)):
        histories[row[0]].append(Entry(*row[1:]))
    return histories
