"""Demands, with how far each has come, and the tasks that they wait for."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from planner.planning.model import Order, StockPoint
from planner.planning.progress import LATELY_DAYS, DemandProgress, State, Use, here_if_it_came, progress_at, watch_on
from planner.service.actor import Transaction
from planner.service.cursors import cursor_after, page_of
from planner.service.names import find_demand
from planner.service.queries import tasks
from planner.service.queries.browsing.choice import choose, search_text, sorted_window
from planner.service.queries.demands import DemandRow, list_demands
from planner.service.queries.tasks import TaskRow
from planner.service.results import Page
from planner.service.viewer import Viewer
from planner.store import paging
from planner.store.catalogue import key_of, point_names
from planner.store.demands import asked_together, demands_by_id, used_since
from planner.store.orders import assumed_orders
from planner.store.paging import Choice, Window
from planner.units import to_date

_MOST_SUSPECTS = 60
_LONGEST_LIST, _RECENT_LISTS = 60, 4


class TrackedDemand(NamedTuple):
    row: DemandRow
    state: State
    expected: date | None
    name: str | None  # of its item
    is_assumed: bool  # it is here only if a recent delivery came, which nobody has confirmed


class ProjectState(NamedTuple):
    """Enough to tell whether someone else has just moved it."""

    project: str
    first_need: date | None


class EarlierList(NamedTuple):
    ref: str  # of one of its demands
    due: date
    names: list[str]  # of its items


class TaskWithMaterials(NamedTuple):
    row: TaskRow
    materials: list[TrackedDemand]


def demand_page(
    viewer: Viewer,
    /,
    cursor: str | None = None,
    size: int = 100,
    *,
    project: str | None = None,
    only_open: bool = False,
    lately: bool = False,
    sort: str | None = None,
    among: Collection[int] | None = None,
    **filters: str | None,
) -> Page[TrackedDemand]:
    """`lately` keeps the open ones and those just met."""
    choice, window = choose(viewer, project=project, **filters), sorted_window(viewer, "demands", cursor, size, sort)
    with viewer.reading() as tx:
        since = tx.today - LATELY_DAYS if lately else None
        found = paging.demand_page(tx.connection, choice, window, only_open=only_open, since=since, ids=among)
    return Page(_tracked(viewer, found.ids, as_given=bool(sort)), cursor_after(found.last))


def late_demands(viewer: Viewer, suspects: Collection[int]) -> list[TrackedDemand]:
    """Of the viewer's own: those among the next to be due, and among the `suspects`, that are late."""
    choice = choose(viewer)
    with viewer.reading() as tx:
        soonest = paging.demand_page(tx.connection, choice, Window(_MOST_SUSPECTS), only_open=True, since=None).ids
        own = paging.standing_among(tx.connection, choice, suspects, _MOST_SUSPECTS) if suspects else []
    return [demand for demand in _tracked(viewer, list({*soonest, *own})) if demand.state == "late"]


def list_of(viewer: Viewer, ref: str) -> list[DemandRow]:
    """The demand, and those that were asked for with it."""
    with viewer.together() as moment, moment.reading() as tx:
        demand = find_demand(tx, ref, viewer.project_ids())
        return list_demands(moment, ids=asked_together(tx.connection, demand, _LONGEST_LIST)).rows


def recent_lists(viewer: Viewer, project: str) -> list[EarlierList]:
    """What was last asked for, to be asked for again. The latest first."""
    project_id = viewer.project(project).id
    with viewer.reading() as tx:
        ids = paging.recent_demands(tx.connection, project_id, _LONGEST_LIST)
        standing = paging.standing_among(tx.connection, Choice(), ids, _LONGEST_LIST)
        demands = demands_by_id(tx.connection, standing)
        names = point_names(tx.connection, {demand.stock_point_id for demand in demands})
    lists: dict[tuple[int, int], EarlierList] = {}
    for demand in reversed(demands):
        name = names[demand.stock_point_id]
        first = EarlierList(demand.ref, to_date(demand.due), [])
        lists.setdefault((demand.first_known_on, demand.due), first).names.insert(0, name.name or name.item)
    return list(lists.values())[:_RECENT_LISTS]


def own_demand(viewer: Viewer, ref: str) -> TrackedDemand:
    with viewer.together() as moment, moment.reading() as tx:
        return _tracked(moment, [find_demand(tx, ref, viewer.project_ids()).id])[0]


def project_state(viewer: Viewer, project: str) -> ProjectState:
    name = viewer.project(project).name
    first = demand_page(viewer, size=1, project=name, only_open=True).rows
    return ProjectState(name, first[0].row.due if first else None)


def _tracked(viewer: Viewer, ids: list[int], *, as_given: bool = False) -> list[TrackedDemand]:
    """By due date, or `as_given`."""
    with viewer.together() as moment, moment.reading() as tx:
        stored = {demand.ref: demand for demand in demands_by_id(tx.connection, ids)}
        names = point_names(tx.connection, {demand.stock_point_id for demand in stored.values()})
        progress: dict[int, DemandProgress] = {}
        points = list(tx.points_this_morning(names))
        for point in points:
            progress |= progress_at(point, tx.today, tx.next_run, tx.policy)
        in_doubt = _here_if_it_came(tx, points)
        rows = list_demands(moment, ids=ids).rows
    if as_given:
        places = {demand_id: place for place, demand_id in enumerate(ids)}
        rows.sort(key=lambda row: places[stored[row.ref].id])
    tracked = []
    for row in rows:
        demand = stored[row.ref]
        state, expected = progress.get(demand.id, DemandProgress("here"))
        name = names[demand.stock_point_id].name or None
        is_assumed = state == "here" and demand.id in in_doubt
        tracked.append(TrackedDemand(row, state, to_date(expected) if expected else None, name, is_assumed))
    return tracked


def _here_if_it_came(tx: Transaction, points: list[StockPoint]) -> set[int]:
    """For as long as a site is asked whether it came. The journals have the days that no run has settled yet."""
    since = watch_on(tx.today).assumed_since
    stored: dict[int, dict[int, Order]] = defaultdict(dict)
    for point_id, order in assumed_orders(tx.connection, [point.id for point in points], since):
        stored[point_id][order.sequence] = order
    found: set[int] = set()
    for point in points:
        unseen = [
            (order.assumed_on, order.assumed)
            for order in (stored[point.id] | point.journal.orders).values()
            if order.assumed and order.due >= since and order.assumed_on and order.assumed_on > point.counted_through
        ]
        if unseen:
            days, quantities = zip(*unseen, strict=True)
            used = used_since(tx.connection, point.id, min(days))
            used |= {demand.id: Use(demand.due, demand.issued) for demand in point.journal.demands.values()}
            found |= here_if_it_came(point, sum(quantities), used)
    return found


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
