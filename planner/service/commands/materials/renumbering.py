"""A schedule's own materials follow a task that has kept its name under another code."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping

from planner.service import values
from planner.service.actor import Transaction
from planner.service.commands.following import Follower, TaskChange, followers_of
from planner.store.catalogue import key_of
from planner.store.stranded_materials import replace_stranded, stranded_tasks
from planner.store.task_materials import TaskMaterial, replace_materials
from planner.store.tasks import Task


def followers_after_renumbering(
    tx: Transaction,
    project_id: int,
    fresh: list[Task],
    changes: list[TaskChange],
    lines: list[TaskMaterial],
    takes_materials: bool,
) -> list[Follower]:
    loaded = {line.task_id for line in lines if line.refs}
    vacated = [old for old, new in changes if not old.gone_on and (new.gone_on or new.name != old.name)]
    successors = _successors(tx, fresh, changes, vacated, loaded)
    hand_over(tx, lines, successors)
    # Re-tying may move only what is neither handed over here nor stated anew for today's codes.
    stranded = stranded_tasks(tx.connection, project_id) | {task.id for task in vacated if task.id in loaded}
    stranded -= {*successors, *(task.id for task in successors.values())}
    replace_stranded(tx.connection, project_id, () if takes_materials else stranded, tx.today)
    own = {ref for line in lines for ref in line.refs}
    followers = []
    for follower in followers_of(tx, changes):
        is_own = follower.demand.ref in own
        if is_own and follower.old.id in successors:
            followers.append(follower._replace(new=successors[follower.old.id]))
        elif not (is_own and follower.new.gone_on and takes_materials):  # which is about to be cancelled
            followers.append(follower)
    return followers


def _successors(
    tx: Transaction, fresh: list[Task], changes: list[TaskChange], vacated: list[Task], loaded: set[int]
) -> dict[int, Task]:
    """Of the `loaded` tasks, by id."""
    arrived = [new for old, new in changes if not new.gone_on and (old.gone_on or new.name != old.name)]
    found = namesakes(vacated, [*fresh, *arrived])
    successors = {task_id: new for task_id, new in found.items() if task_id in loaded and new.id != task_id}
    if pairs := [f"{old.code} is {successors[old.id].code}" for old in vacated if old.id in successors]:
        text = f"{len(pairs):,} task(s) have new codes for the same names, and keep their materials: "
        tx.warn(f"{text}{values.first_few(pairs)}.", "tasks_renumbered")
    if renamed := [task.code for task in arrived if task.id in loaded and task.id not in found]:
        text = f"{len(renamed):,} task(s) are renamed or back, and what their codes have been given still counts: "
        tx.warn(f"{text}{values.first_few(renamed)}. Check that they are the same work.", "materials_of_renamed")
    return successors


def namesakes(olds: Iterable[Task], news: Iterable[Task]) -> dict[int, Task]:
    """By the old task's id, where only one on each side has the name; or, among several, the name and dates."""
    found: dict[int, Task] = {}
    olds, news = list(olds), list(news)
    signs: tuple[Callable[[Task], Hashable], ...] = (
        lambda task: key_of(task.name),
        lambda task: (key_of(task.name), task.start, task.finish),
    )
    for sign in signs:
        old_by_sign, new_by_sign = _grouped(olds, sign), _grouped(news, sign)
        for key, (old, *rivals) in old_by_sign.items():
            if old.name and not rivals and len(new_by_sign[key]) == 1:
                found[old.id] = new_by_sign[key][0]
    return found


def _grouped(tasks: list[Task], sign: Callable[[Task], Hashable]) -> dict[Hashable, list[Task]]:
    groups = defaultdict(list)
    for task in tasks:
        groups[sign(task)].append(task)
    return groups


def hand_over(tx: Transaction, lines: list[TaskMaterial], successors: Mapping[int, Task]) -> None:
    """Two lines that come to share a task and an item become one."""
    involved = {*successors, *(task.id for task in successors.values())}
    old = [line for line in lines if line.task_id in involved]
    new: dict[tuple[int, int], TaskMaterial] = {}
    for line in old:
        task_id = successors[line.task_id].id if line.task_id in successors else line.task_id
        other = new.get((task_id, line.item_id), TaskMaterial(task_id, line.item_id))
        new[task_id, line.item_id] = other._replace(
            needed=other.needed + line.needed,
            got_elsewhere=other.got_elsewhere + line.got_elsewhere,
            asked=other.asked + line.asked,
            refs=other.refs + line.refs,
        )
    replace_materials(tx.connection, old, new.values())
