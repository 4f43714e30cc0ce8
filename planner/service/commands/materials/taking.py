"""Storing a schedule's materials as demand that is tied to its tasks."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Transaction
from planner.service.commands.demands import RefCounter
from planner.service.commands.importing.options import PAST
from planner.service.commands.materials.choices import MaterialChoices
from planner.service.commands.materials.resources import Stated, Usage
from planner.service.commands.materials.revising import revise
from planner.service.ties import due_for
from planner.service.unissued import still_open
from planner.store.catalogue import Project, ensure_points, item_of_points
from planner.store.demands import StoredDemand, demands_of_project, demands_of_tasks, standing_demands, store_demands
from planner.store.task_materials import TaskMaterial, materials_of, replace_materials
from planner.store.tasks import Task
from planner.units import Quantity

_STALE_DAYS = 31
# By code, in the order in which they are told.
_WARNINGS = {
    "materials_overdue": "are for tasks whose start has passed, and are owed now",
    "materials_entered_before": "were entered earlier for the same task and item, and count towards the schedule's",
    "materials_changed_by_hand": "were changed or cancelled here, and stay so",
    "materials_stay_cancelled": "were cancelled here, and stay so although the schedule has changed. Enter any owed",
    "materials_overruled": "were changed here, but the schedule has changed since, and its quantity now holds",
    "materials_beside": "of this project ask for the same items apart from the schedule. Cancel any that it covers",
}


class Taken(NamedTuple):
    """The counts are of pairs of a task and an item."""

    added: int = 0
    changed: int = 0
    cancelled: int = 0
    unchanged: int = 0


def points_for(tx: Transaction, project: Project, stated: Stated) -> dict[int, int]:
    """By item."""
    points = ensure_points(tx.connection, [(item_id, project.location_id) for item_id in stated.items])
    return {item_id: points[item_id, project.location_id] for item_id in stated.items}


def take_materials(
    tx: Transaction, project: Project, tasks: Mapping[int, Task], stated: Stated, choices: MaterialChoices
) -> Taken:
    """`tasks` are all of the project's, by id. Demand has already moved with them."""
    stored = materials_of(tx.connection, project.id)
    fresh = _fresh_lines(tx, stored, stated)
    lines = [*stored, *fresh]
    demands = standing_demands(tx.connection, [ref for line in lines for ref in line.refs])
    issued = _issued(tx, [demand for demand in demands.values() if not demand.cancelled])
    if not choices.add:
        _refuse_if_renumbered(stored, fresh, tasks, stated, {ref: issued.get(demands[ref].id, 0) for ref in demands})
    points, new_ref = points_for(tx, project, stated), RefCounter(tx, [])
    counts, notable = Counter[str](), defaultdict[str, list[str]](list)
    news, replaced, replacements, stale = [], [], [], []
    for line in lines:
        task, usage = tasks[line.task_id], stated.usage.get((line.task_id, line.item_id), Usage())
        own = [demands[ref] for ref in line.refs if ref in demands]
        revised, quantities, more, remark = revise(line, usage, own, issued, tx.today)
        is_raised = more or any(quantity > demand.quantity for demand, quantity in quantities.items())
        if is_raised and stated.items[line.item_id].retired:
            continue
        for demand, quantity in quantities.items():
            changes = {"quantity": quantity} if quantity else {"cancelled": True}
            news.append(demand.revised(tx.today, **changes))
        if more:
            demand = _new_demand(tx, new_ref(), points[line.item_id], task, more, choices.past == "history")
            news.append(demand)
            revised = revised._replace(refs=(*revised.refs, demand.ref))
            if demand.owed_from:
                notable["materials_overdue"].append(demand.ref)
            if task.finish < tx.today - _STALE_DAYS and not choices.past:
                stale.append(task.code)
        if remark:
            notable[remark] += line.refs
        if revised != line:
            replaced += [line] if line.id else []
            replacements.append(revised)
        if more or quantities:
            counts["cancelled" if not revised.asked else "changed" if own else "added"] += 1
        elif usage != Usage():
            counts["unchanged"] += 1
    _refuse_if_stale(stale)
    notable["materials_beside"] = _demands_beside(tx, project, lines, fresh)
    store_demands(tx.connection, news, tx.today, tx.author)
    new_ref.save()
    replace_materials(tx.connection, replaced, replacements)
    for code, what in _WARNINGS.items():
        if refs := notable[code]:
            tx.warn(f"{len(refs):,} demand line(s) {what}: {values.first_few(refs)}.", code)
    return Taken(**counts)


def _fresh_lines(tx: Transaction, stored: list[TaskMaterial], stated: Stated) -> list[TaskMaterial]:
    """Each takes over what people have already asked for, of its item for its task."""
    known = {(line.task_id, line.item_id) for line in stored}
    pairs = [pair for pair, usage in stated.usage.items() if pair not in known and usage != Usage()]
    taken = {ref for line in stored for ref in line.refs}
    tied = demands_of_tasks(tx.connection, {task_id for task_id, _ in pairs})
    item_of = item_of_points(tx.connection, {demand.stock_point_id for demand in tied})
    refs = defaultdict(list)
    for demand in tied:
        if demand.ref not in taken:
            refs[demand.task_id, item_of[demand.stock_point_id]].append(demand.ref)
    return [TaskMaterial(*pair, refs=tuple(refs.get(pair, ()))) for pair in pairs]


def _issued(tx: Transaction, demands: list[StoredDemand]) -> dict[int, Quantity]:
    """By id, as of this morning."""
    while_open = {demand.id: demand.issued for demand in still_open(tx, demands) if not demand.is_history}
    return {demand.id: while_open.get(demand.id, demand.quantity) for demand in demands}


def _new_demand(
    tx: Transaction, ref: str, point_id: int, task: Task, quantity: Quantity, past_is_history: bool
) -> StoredDemand:
    due = due_for(tx, task, 0)
    is_history = past_is_history and task.finish < tx.today - _STALE_DAYS
    return StoredDemand(
        ref=ref,
        revision=1,
        stock_point_id=point_id,
        project_id=task.project_id,
        quantity=quantity,
        due=due,
        note=None,
        is_history=is_history,
        cancelled=False,
        imported=False,  # or a demand file that lacks it would cancel it
        known_on=due if is_history else tx.today,
        first_known_on=due if is_history else tx.today,
        owed_from=tx.today if due < tx.today and not is_history else None,
        task_id=task.id,
    )


def _demands_beside(
    tx: Transaction, project: Project, lines: list[TaskMaterial], fresh: list[TaskMaterial]
) -> list[str]:
    item_ids, taken = {line.item_id for line in fresh}, {ref for line in lines for ref in line.refs}
    others = [one for one in demands_of_project(tx.connection, project.id, None) if one.ref not in taken]
    item_of = item_of_points(tx.connection, {demand.stock_point_id for demand in others})
    return [one.ref for one in still_open(tx, [one for one in others if item_of[one.stock_point_id] in item_ids])]


def _refuse_if_stale(codes: list[str]) -> None:
    if codes:
        text = f"Nothing was stored. Tasks that should have ended over {_STALE_DAYS} days ago still need materials: "
        text += f"{values.first_few(list(dict.fromkeys(codes)))}. Say whether those are history or overdue."
        raise InputError(text, code="past_rows", field="past", choices=PAST)


def _refuse_if_renumbered(
    stored: list[TaskMaterial],
    fresh: list[TaskMaterial],
    tasks: Mapping[int, Task],
    stated: Stated,
    issued: Mapping[str, Quantity],
) -> None:
    """Where a task that has been given an item is gone, and one like it newly asks for that item."""
    suspects: dict[tuple[int, object], Task] = {}  # by item, and by what may tell the same work
    for line in stored:
        task = tasks[line.task_id]
        if task.gone_on and line.needed and any(issued.get(ref) for ref in line.refs):
            for sign in (("name", task.name), ("whole", line.needed + line.got_elsewhere), ("start", task.start)):
                suspects[line.item_id, sign] = task
    doubts = []
    for line in fresh:
        task, usage = tasks[line.task_id], stated.usage[line.task_id, line.item_id]
        signs = (("name", task.name), ("whole", usage.used + usage.remaining), ("start", task.start))
        if usage.remaining and (old := next(filter(None, (suspects.get((line.item_id, one)) for one in signs)), None)):
            doubts.append(f"{task.code} may be {old.code}")
    if doubts:
        text = f"Nothing was stored. Task {values.first_few(list(dict.fromkeys(doubts)))}, which is gone and has been "
        text += "given its material. If so, import without materials, re-tie the tasks, and import again. "
        text += "If it is other work, say that it is added."
        raise InputError(text, code="maybe_renumbered", field="merge", choices=("add",))
