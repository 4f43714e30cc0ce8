"""Demands, with how far each has come, and the tasks that they wait for."""

from datetime import date
from typing import NamedTuple

from planner.planning.progress import LATELY_DAYS, DemandProgress, State, progress_at
from planner.service.cursors import cursor_after, page_of
from planner.service.names import find_demand
from planner.service.queries import tasks
from planner.service.queries.browsing.choice import choose, search_text, window
from planner.service.queries.demands import DemandRow, list_demands
from planner.service.queries.tasks import TaskRow
from planner.service.results import Page
from planner.service.viewer import Viewer
from planner.store import paging
from planner.store.catalogue import key_of, point_names
from planner.store.demands import demands_by_id
from planner.units import to_date


class TrackedDemand(NamedTuple):
    row: DemandRow
    state: State
    expected: date | None
    name: str | None  # of its item


class ProjectState(NamedTuple):
    """Enough to tell whether someone else has just moved it."""

    project: str
    first_need: date | None


class TaskWithMaterials(NamedTuple):
    row: TaskRow
    materials: list[TrackedDemand]


def demand_page(
    viewer: Viewer,
    cursor: str | None = None,
    size: int = 100,
    *,
    project: str | None = None,
    item: str | None = None,
    search: str | None = None,
    only_open: bool = False,
    lately: bool = False,
) -> Page[TrackedDemand]:
    """`lately` keeps the open ones and those just met."""
    choice = choose(viewer, item=item, search=search, project=project)
    with viewer.reading() as tx:
        since = tx.today - LATELY_DAYS if lately else None
        found = paging.demand_page(tx.connection, choice, window(cursor, size), only_open=only_open, since=since)
    return Page(_tracked(viewer, found.ids), cursor_after(found.last))


def own_demand(viewer: Viewer, ref: str) -> TrackedDemand:
    with viewer.together() as moment, moment.reading() as tx:
        return _tracked(moment, [find_demand(tx, ref, viewer.project_ids()).id])[0]


def project_state(viewer: Viewer, project: str) -> ProjectState:
    name = viewer.project(project).name
    first = demand_page(viewer, size=1, project=name, only_open=True).rows
    return ProjectState(name, first[0].row.due if first else None)


def _tracked(viewer: Viewer, ids: list[int]) -> list[TrackedDemand]:
    with viewer.together() as moment, moment.reading() as tx:
        stored = {demand.ref: demand for demand in demands_by_id(tx.connection, ids)}
        names = point_names(tx.connection, {demand.stock_point_id for demand in stored.values()})
        progress: dict[int, DemandProgress] = {}
        for point in tx.points_this_morning(names):
            progress |= progress_at(point, tx.today, tx.next_run, tx.policy)
        rows = list_demands(moment, ids=ids).rows
    tracked = []
    for row in rows:
        demand = stored[row.ref]
        state, expected = progress.get(demand.id, DemandProgress("here"))
        name = names[demand.stock_point_id].name or None
        tracked.append(TrackedDemand(row, state, to_date(expected) if expected else None, name))
    return tracked


def own_tasks(viewer: Viewer, project: str | None = None, search: str = "") -> list[TaskRow]:
    if project or not viewer.is_limited:
        rows = tasks.list_tasks(viewer, viewer.project(project).name if project else None).rows
    else:
        rows = [row for name in viewer.project_names for row in tasks.list_tasks(viewer, name).rows]
    words = key_of(search_text(search)).split()
    return [row for row in rows if all(word in key_of(f"{row.task} {row.name or ''}") for word in words)]


def look_ahead(viewer: Viewer, project: str, weeks: int, cursor: str | None, size: int) -> Page[TaskWithMaterials]:
    """Tasks that have materials come first."""
    ahead = tasks.look_ahead(viewer, viewer.project(project).name, weeks)
    page = page_of(sorted(ahead, key=lambda task: not task.demands), cursor, size)
    ids = [demand.id for task in page.rows for demand in task.demands]
    tracked = {demand.row.ref: demand for demand in _tracked(viewer, ids)}
    rows = [
        TaskWithMaterials(task.row, [tracked[demand.ref] for demand in task.demands if demand.ref in tracked])
        for task in page.rows
    ]
    return Page(rows, page.next)
