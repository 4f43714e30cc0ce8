"""Demand revisions. A change adds a row and withdraws the one before; nothing is overwritten."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from operator import itemgetter
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, bindparam, exists, func, or_, select, true

from planner.planning.outlook import Revision
from planner.planning.progress import Use
from planner.store import tables as t
from planner.store.bulk import (
    Row,
    among,
    equal_if_given,
    fetch,
    fetch_number,
    insert_rows,
    next_id,
    select_record,
)
from planner.store.catalogue import POINTS, of_item
from planner.store.events import Author
from planner.store.points import wake_points
from planner.units import NEVER, Day, Quantity

_DEMAND = t.demands.c
_IS_CURRENT = _DEMAND.withdrawn_on.is_(None)
OUR_REF = re.compile(r"PD-(\d{6,12})")


class StoredDemand(NamedTuple):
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
    owed_from: Day | None = None
    their_ref: str | None = None  # where `ref` is a handle of ours in its place
    source_id: int | None = None
    task_id: int | None = None
    days_before: int = 0  # working days before its task starts
    id: int = 0
    issued: Quantity = 0

    @property
    def has_ref(self) -> bool:
        """Other than a number of ours."""
        return bool(self.their_ref) or not OUR_REF.fullmatch(self.ref)

    def asks_the_same_as(self, other: "StoredDemand") -> bool:
        """The same stock point, project, quantity and due date; or task, if both have one."""
        if self.task_id and other.task_id:
            at_the_same_time = self.task_id == other.task_id and self.days_before == other.days_before
        else:
            at_the_same_time = self.due == other.due
        return (
            at_the_same_time
            and self.stock_point_id == other.stock_point_id
            and self.project_id == other.project_id
            and self.quantity == other.quantity
        )

    def revised(self, today: Day, **changes: object) -> "StoredDemand":
        """The next revision. It keeps this one's id until it is stored, to say what it replaces."""
        news: dict[str, object] = {
            "revision": self.revision + 1,
            "known_on": max(today, self.known_on),
            "imported": False,
        }
        if changes.get("due", self.due) != self.due:
            news["owed_from"] = None
        return self._replace(**(news | changes))  # type: ignore[arg-type]

    def freed(self) -> "StoredDemand":
        """From its task, if it has one."""
        return self._replace(task_id=None, days_before=0)


class NamedDemand(NamedTuple):
    item: str
    unit: str
    project: str | None
    location: str
    ref: str
    revision: int
    quantity: Quantity
    due: Day
    note: str | None
    is_history: bool
    cancelled: bool
    known_on: Day
    withdrawn_on: Day | None
    issued: Quantity
    on_time: bool | None
    entered_by: str
    entered_at: str
    their_ref: str | None
    days_before: int
    task: str | None
    packs: str | None


# What a new row takes from its record as it is. By place, found from the names, since an import may store millions.
_COPIED = [name for name in StoredDemand._fields if name not in ("id", "issued")]
_copied_cells = itemgetter(*map(StoredDemand._fields.index, _COPIED))


def revisions_of(connection: Connection, refs: Collection[str]) -> list[StoredDemand]:
    """Of the demands that have or share these refs, oldest first."""
    return _find(connection, _called(connection, refs))


def _called(connection: Connection, refs: Collection[str]) -> ColumnElement[bool]:
    shared = _DEMAND.their_ref.is_not(None) & among(connection, _DEMAND.their_ref, refs)
    return among(connection, _DEMAND.ref, refs) | shared


def standing_demands(connection: Connection, refs: Collection[str]) -> dict[str, StoredDemand]:
    """The current revision for each ref, cancelled or not. Of several that have come to share one, the first."""
    found = _find(connection, _called(connection, refs), _IS_CURRENT)
    return {one.their_ref: one for one in reversed(found) if one.their_ref} | {one.ref: one for one in found}


def demands_by_id(connection: Connection, ids: Collection[int]) -> list[StoredDemand]:
    return _find(connection, among(connection, _DEMAND.id, ids))


def used_since(connection: Connection, point_id: int, day: Day) -> dict[int, Use]:
    """By id, the demands that were last issued to on that day or later."""
    query = select(_DEMAND.id, _DEMAND.due, _DEMAND.issued).filter_by(stock_point_id=point_id)
    rows = fetch(connection, query.where(_DEMAND.issued_on >= day))
    return {demand_id: Use(due, issued) for demand_id, due, issued in rows}


def notes_of_demands(connection: Connection, ids: Collection[int]) -> dict[int, str]:
    query = select(_DEMAND.id, _DEMAND.note).where(among(connection, _DEMAND.id, ids), _DEMAND.note.is_not(None))
    return dict(fetch(connection, query))


def asked_together(connection: Connection, demand: StoredDemand, most: int) -> list[int]:
    """The ids of those that stand, and were first asked for on the same day, for the same project and date."""
    same = select(_DEMAND.id).filter_by(project_id=demand.project_id, due=demand.due)
    same = same.where(_DEMAND.first_known_on == demand.first_known_on, _IS_CURRENT, ~_DEMAND.cancelled)
    return list(connection.scalars(same.order_by(_DEMAND.id != demand.id, _DEMAND.id).limit(most)))


def active_demands(connection: Connection, point_ids: Collection[int], *, by_hand: bool = False) -> list[StoredDemand]:
    """The current revisions that planning has not finished with; `by_hand` leaves out imported ones."""
    here = among(connection, _DEMAND.stock_point_id, point_ids)
    return _find(connection, here, _DEMAND.active, _IS_CURRENT, ~_DEMAND.imported if by_hand else true())


def demands_of_project(connection: Connection, project_id: int, due_from: Day | None) -> list[StoredDemand]:
    """The active ones; or with `due_from`, all that stand and are due from then on."""
    stands = _IS_CURRENT & ~_DEMAND.cancelled & ~_DEMAND.is_history
    chosen = _DEMAND.active if due_from is None else _DEMAND.due >= due_from
    return _find(connection, _DEMAND.project_id == project_id, stands, chosen)


def demands_of_tasks(
    connection: Connection, task_ids: Collection[int], *, only_active: bool = False
) -> list[StoredDemand]:
    """All that stand, history too; or only those that planning has not finished with."""
    chosen = _DEMAND.active if only_active else true()
    return _find(connection, _tied_to(connection, task_ids), _IS_CURRENT, ~_DEMAND.cancelled, chosen)


def dates_of_tasks(connection: Connection, task_ids: Collection[int]) -> set[tuple[int, int, Day]]:
    """Each task, days before it and due date that a revision has had."""
    query = select(*_DEMAND["task_id", "days_before", "due"]).where(_tied_to(connection, task_ids))
    return set(fetch(connection, query.distinct()))


def _tied_to(connection: Connection, task_ids: Collection[int]) -> ColumnElement[bool]:
    return _DEMAND.task_id.is_not(None) & among(connection, _DEMAND.task_id, task_ids)


def issued_after_their_tasks(connection: Connection, ids: Collection[int]) -> set[int]:
    """Those of these that were issued when their task had gone."""
    query = select(_DEMAND.id).join(t.tasks).where(among(connection, _DEMAND.id, ids))
    return set(connection.scalars(query.where(_DEMAND.issued_on >= t.tasks.c.gone_on)))


def first_day_of_demand(connection: Connection) -> Day | None:
    return fetch_number(connection, select(func.min(_DEMAND.active_from)).where(~_DEMAND.is_history))


def has_demands(connection: Connection) -> bool:
    return connection.scalar(select(_DEMAND.id).limit(1)) is not None


def demands_like(connection: Connection, refs: Collection[str], item_ids: Collection[int]) -> list[StoredDemand]:
    """All revisions of the demands with these refs, and of these items' imported or open demands."""
    points = select(t.stock_points.c.id).where(among(connection, t.stock_points.c.item_id, item_ids))
    searches = [_called(connection, refs), _DEMAND.stock_point_id.in_(points) & (_DEMAND.imported | _DEMAND.active)]
    handles = {handle for search in searches for (handle,) in fetch(connection, select(_DEMAND.ref).where(search))}
    return _find(connection, among(connection, _DEMAND.ref, handles))


def imported_open_demands(
    connection: Connection, project_ids: Collection[int | None], source_id: int | None
) -> list[StoredDemand]:
    """The active demands of these projects that a file from this source, or from none, has stored."""
    owners = [among(connection, _DEMAND.project_id, set(project_ids) - {None})]
    if None in project_ids:
        owners.append(_DEMAND.project_id.is_(None))
    earlier = t.demands.alias().c
    was_imported = exists().where(earlier.ref == _DEMAND.ref, earlier.imported)
    return _find(connection, or_(*owners), _DEMAND.active, _IS_CURRENT, _DEMAND.source_id == source_id, was_imported)


def share_refs(connection: Connection, handles: Mapping[str, str]) -> None:
    """Give each demand whose ref has come to cover other demands too a handle of its own."""
    if handles:
        renaming = (
            t.demands.update()
            .where(_DEMAND.ref == bindparam("old"))
            .values(ref=bindparam("new"), their_ref=_DEMAND.ref)
        )
        connection.execute(renaming, [{"old": old, "new": new} for old, new in handles.items()])


def named_demands(
    connection: Connection,
    *,
    item_id: int | None,
    project_id: int | None,
    refs: Collection[str],
    only_open: bool,
    cancelled: bool,
    revisions: bool,
    ids: Collection[int] | None = None,
) -> Iterator[NamedDemand]:
    """By due date; or every revision, oldest first."""
    names = {"item": t.items.c.code, "project": t.projects.c.name, "location": t.locations.c.name}
    query = (
        select_record(NamedDemand, t.demands, unit=t.items.c.unit, packs=t.items.c.packs, task=t.tasks.c.code, **names)
        .select_from(POINTS.join(t.demands).outerjoin(t.projects, t.projects.c.id == _DEMAND.project_id))
        .outerjoin(t.tasks, t.tasks.c.id == _DEMAND.task_id)
        .where(of_item(item_id), equal_if_given(_DEMAND.project_id, project_id))
    )
    if refs:
        query = query.where(_called(connection, refs))
    if ids is not None:
        query = query.where(among(connection, _DEMAND.id, ids))
    if not revisions:
        query = query.where(_IS_CURRENT, true() if cancelled else ~_DEMAND.cancelled).order_by(_DEMAND.due)
    if only_open:
        query = query.where(_DEMAND.active, _IS_CURRENT)
    return map(NamedDemand._make, connection.execute(query.order_by(_DEMAND.id)))


def _find(connection: Connection, *conditions: ColumnElement[bool]) -> list[StoredDemand]:
    query = select_record(StoredDemand, t.demands).where(*conditions).order_by(_DEMAND.id)
    with connection.execute(query.execution_options(yield_per=20_000)) as result:
        return list(map(StoredDemand._make, result))


def store_demands(connection: Connection, demands: Iterable[StoredDemand], today: Day, author: Author) -> None:
    """Store new demands and revisions, and wake the stock points they concern."""
    wake: dict[int, Day] = {}
    withdrawn: dict[Day, list[int]] = defaultdict(list)
    same_for_all = {"issued": 0, **author._asdict()}
    same_cells = tuple(same_for_all.values())

    def rows(first_id: int) -> Iterator[Row]:
        for row_id, demand in enumerate(demands, first_id):
            active_from = demand.known_on if demand.known_on > today else today
            active = not (demand.is_history or demand.cancelled)
            if demand.id:
                withdrawn[demand.known_on if demand.is_history else active_from].append(demand.id)
            if active and active_from < wake.get(demand.stock_point_id, NEVER):
                wake[demand.stock_point_id] = active_from
            yield (row_id, active_from, active) + _copied_cells(demand) + same_cells  # noqa: RUF005 (faster)

    columns = ("id", "active_from", "active", *_COPIED, *same_for_all)
    insert_rows(connection, t.demands, columns, rows(next_id(connection, t.demands)))
    waking: dict[Day, set[int]] = defaultdict(set)
    for point_id, day in wake.items():
        waking[day].add(point_id)
    for day, ids in withdrawn.items():
        waking[day].update(_withdraw(connection, ids, day))
    for day, point_ids in waking.items():
        wake_points(connection, day, point_ids)


def _withdraw(connection: Connection, ids: list[int], day: Day) -> Iterable[int]:
    chosen = among(connection, _DEMAND.id, ids)
    active = or_(_DEMAND.active, _DEMAND.issued > 0)  # issues must be returned
    connection.execute(t.demands.update().where(chosen).values(withdrawn_on=day, active=active))
    return connection.scalars(select(_DEMAND.stock_point_id).where(chosen)).all()  # SQLite 3.34 has no RETURNING


def load_histories(connection: Connection, point_ids: Collection[int] | None = None) -> dict[int, list[Revision]]:
    """Every revision that asked for something, by stock point."""
    has_notice = ~_DEMAND.is_history | _DEMAND.task_id.is_(None)  # a schedule does not say it of its past tasks
    query = select_record(Revision, t.demands, project=_DEMAND.project_id, has_notice=has_notice)
    query = query.where(~_DEMAND.cancelled)
    if point_ids is not None:
        query = query.where(among(connection, _DEMAND.stock_point_id, point_ids))
    histories: dict[int, list[Revision]] = defaultdict(list)
    for *cells, point_id in fetch(connection, query.add_columns(_DEMAND.stock_point_id).order_by(_DEMAND.id)):
        histories[point_id].append(Revision._make(cells))
    return histories
