"""What site managers do: enter, change, cancel and shift demand."""

from collections.abc import Collection, Iterable
from datetime import date
from itertools import count
from typing import Literal, NamedTuple

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.doubts import doubt_quantity
from planner.service.names import Places, find_demand, find_item, require_in_use
from planner.service.packs import Packing
from planner.service.queries.arrivals import Arrival, arrival_of
from planner.service.refs import stored_ref
from planner.service.results import Result
from planner.service.suggestions import near_matches
from planner.service.ties import due_for, find_task, read_days_before, require_scheduled, tell_of_freed
from planner.service.unissued import still_open
from planner.store.books import update_books
from planner.store.catalogue import Item, point_names, project_names, save_project
from planner.store.demands import OUR_REF, StoredDemand, active_demands, demands_of_project, revisions_of, store_demands
from planner.store.stock import counted_through
from planner.store.tasks import tasks_by_id
from planner.units import NEVER, Day, to_date

_SURELY_A_TYPO_DAYS = 31

Outcome = Literal["stored", "already stored", "changed", "unchanged"]


class EnteredDemand(NamedTuple):
    outcome: Outcome
    demand: Arrival
    unit: str
    can_be_met: bool
    in_packs: str | None


class CancelledDemand(NamedTuple):
    ref: str
    was_due: bool  # so whatever was issued for it is back in stock


class CancelledProject(NamedTuple):
    project: str
    demands: int


class Shift(NamedTuple):
    project: str
    moved: int
    now_past: int


def read_ref(typed: str) -> str:
    ref = values.name(typed, "ref")
    return ref.upper() if ref[:3] == "pd-" and OUR_REF.fullmatch(ref.upper()) else ref


class RefCounter:
    """Hands out our own refs, past any of that form that a user has given."""

    def __init__(self, tx: Transaction, given: Iterable[str]) -> None:
        self._tx = tx
        taken = (int(match[1]) for ref in given if ref.startswith("PD-") and (match := OUR_REF.fullmatch(ref)))
        self._numbers = count(max(tx.books.last_ref_number, max(taken, default=0)) + 1)

    def __call__(self) -> str:
        return f"PD-{next(self._numbers):06d}"

    def save(self) -> None:
        update_books(self._tx.connection, last_ref_number=next(self._numbers) - 1)


def look_up_item(actor: Actor, code: str) -> Item:
    with actor.reading() as tx:
        return require_in_use(find_item(tx, code))


def similar_project(actor: Actor, name: str) -> str | None:
    """For a name that is new, the project that may have been meant."""
    with actor.reading() as tx:
        if Places(tx).known_project(name):
            return None
        return next(iter(near_matches(name, project_names(tx.connection).values())), None)


def look_up_date(actor: Actor, typed: str, overdue: bool) -> date:
    with actor.reading() as tx:
        day = tx.day(typed, "due")
        check_due(tx, day, overdue)
        return to_date(day)


def add_demand(
    actor: Actor,
    item: str,
    quantity: values.Number,
    due: date | str | None = None,
    *,
    task: str | None = None,
    days_before: int = 0,
    project: str | None = None,
    location: str | None = None,
    ref: str | None = None,
    note: str | None = None,
    overdue: bool = False,
    within: Collection[int] | None = None,
) -> Result[EnteredDemand]:
    """It is due on a date, or so many working days before a task of its project starts.

    `within` are the only projects whose refs the actor may learn of.
    """
    days_before = read_days_before(days_before)
    _check_date_or_task(due, task, bool(days_before))
    if due is None and task is None:
        raise InputError("It needs a due date or a task. Give one.", code="missing_value", field="due")
    if days_before and task is None:
        raise _no_task()
    ref = read_ref(ref) if ref else None
    note = values.text(note or "", "note") or None
    with actor.writing() as tx:
        found, places = require_in_use(find_item(tx, item)), Places(tx)
        amount = Packing.of(found).quantity(quantity)
        owner = None
        if project:
            owner = places.project(project) if task is None else places.existing_project(project)
        tied = None if task is None else find_task(tx, owner.id if owner else None, task)
        day = due_for(tx, tied, days_before) if tied else tx.day(due or "", "due")
        point_id = places.point(found, owner.location_id if owner and not location else places.location(location))
        if ref and owner and within is not None:
            ref = stored_ref(tx, ref, owner.id, within)
        refs = RefCounter(tx, [ref] if ref else [])
        demand = StoredDemand(
            ref=ref or refs(),
            revision=1,
            stock_point_id=point_id,
            project_id=owner.id if owner else None,
            quantity=amount,
            due=day,
            note=note,
            is_history=False,
            cancelled=False,
            imported=False,
            known_on=tx.today,
            first_known_on=tx.today,
            owed_from=_owed_from(tx, day, overdue),
            task_id=tied.id if tied else None,
            days_before=days_before,
        )
        if ref and (earlier := revisions_of(tx.connection, [ref])):
            return _entered_twice(tx, demand, earlier)
        check_due(tx, day, overdue)
        _warn_of_a_twin(tx, demand, found)
        doubt_quantity(tx, point_id, amount)
        if owner and owner.last_day and day > owner.last_day:
            tx.warn(
                f"{owner.name} is set to end on {to_date(owner.last_day)}, before this date.",
                "after_project_end",
                "due",
            )
        store_demands(tx.connection, [demand], tx.today, tx.author)
        refs.save()
        return _entered(tx, find_demand(tx, demand.ref), "stored")


def _check_date_or_task(due: date | str | None, task: str | None, has_days_before: bool) -> None:
    if due is not None and (task is not None or has_days_before):
        text = "A demand has a date of its own or follows a task. Give one of the two."
        raise InputError(text, code="date_and_task", field="due")


def _no_task() -> InputError:
    return InputError("The days before count from a task's start. Give the task.", code="missing_value", field="task")


def _entered_twice(tx: Transaction, demand: StoredDemand, revisions: list[StoredDemand]) -> Result[EnteredDemand]:
    alike = [revision.ref for revision in revisions if demand.asks_the_same_as(revision)]
    revisions = [revision for revision in revisions if not alike or revision.ref == alike[0]]
    if revisions[-1].cancelled:
        raise InputError(
            f"The ref {demand.ref} belongs to a cancelled demand. Give a new ref.", code="demand_cancelled", field="ref"
        )
    if not alike:
        raise InputError(
            f"The ref {demand.ref} belongs to another demand. Change that one, or give a new ref.",
            code="demand_ref_taken",
            field="ref",
        )
    return _entered(tx, revisions[-1], "already stored")


def _owed_from(tx: Transaction, due: Day, overdue: bool) -> Day | None:
    return tx.today if overdue and due < tx.today else None


def check_due(tx: Transaction, due: Day, overdue: bool) -> None:
    if due < tx.today - _SURELY_A_TYPO_DAYS and not overdue:
        raise InputError(
            f"{to_date(due)} was {tx.today - due} days ago. Check the date, or say that it is overdue.",
            code="long_overdue",
            field="overdue",
        )


def _warn_of_a_twin(tx: Transaction, demand: StoredDemand, item: Item) -> None:
    others = active_demands(tx.connection, [demand.stock_point_id])
    if twin := next((other for other in others if demand.asks_the_same_as(other)), None):
        tx.warn(
            f"{twin.ref} asks for the same. If this is a repeat, cancel {demand.ref}.",
            "twin_demand",
            question=f"Just as much {item.name or item.code} is asked for on that day already. This comes on top.",
            ref=demand.ref,
        )


def _entered(tx: Transaction, demand: StoredDemand, outcome: Outcome) -> Result[EnteredDemand]:
    name = point_names(tx.connection, [demand.stock_point_id])[demand.stock_point_id]
    arrival, delay = arrival_of(tx, demand, name)
    if delay:
        tx.warnings.append(delay)
    is_past = demand.due <= tx.today and not (delay or demand.is_history)
    if is_past and demand.due <= counted_through(tx.connection, demand.stock_point_id):
        tx.warn(
            "This is due before the last count, so the count is taken to include its use.", "before_a_count", "overdue"
        )
    packed = Packing.of(name).in_packs(demand.quantity)
    return tx.result(EnteredDemand(outcome, arrival, name.unit, not (delay or demand.is_history), packed))


def change_demand(
    actor: Actor,
    ref: str,
    *,
    quantity: values.Number | None = None,
    due: date | str | None = None,
    task: str | None = None,
    days_before: int | None = None,
    note: str | None = None,
    overdue: bool = False,
) -> Result[EnteredDemand]:
    if all(given is None for given in (quantity, due, task, days_before, note)) and not overdue:
        raise InputError("Nothing to change. Give a quantity, a due date, a task or a note.", code="nothing_to_change")
    _check_date_or_task(due, task, bool(days_before))
    with actor.writing() as tx:
        old = new = find_demand(tx, ref)
        if quantity is not None:
            name = point_names(tx.connection, [old.stock_point_id])[old.stock_point_id]
            new = new._replace(quantity=Packing.of(name).quantity(quantity))
            doubt_quantity(tx, old.stock_point_id, new.quantity)
        if due is not None:
            new = new._replace(due=tx.day(due, "due")).freed()
            tell_of_freed(tx, [old] if old.task_id else [])
        elif task is not None or days_before is not None:
            new = _tied(tx, new, task, days_before)
        if note is not None:
            new = new._replace(note=values.text(note, "note") or None)
        if new.due != old.due or (overdue and not old.owed_from):
            new = new._replace(owed_from=_owed_from(tx, new.due, overdue))
        if new == old:
            return _entered(tx, old, "unchanged")
        if old.is_history and new.due >= tx.today:
            raise InputError(
                f"{old.ref} is history, which is never ordered. Enter a new demand for that date.",
                code="history_in_future",
                field="due",
            )
        if new.due != old.due and not old.is_history:
            check_due(tx, new.due, overdue)
        store_demands(tx.connection, [new.revised(tx.today)], tx.today, tx.author)
        return _entered(tx, find_demand(tx, old.ref), "changed")


def _tied(tx: Transaction, demand: StoredDemand, code: str | None, days_before: int | None) -> StoredDemand:
    if code is not None:
        task = find_task(tx, demand.project_id, code)
    elif demand.task_id:
        task = require_scheduled(tasks_by_id(tx.connection, [demand.task_id])[demand.task_id])
    elif days_before:
        raise _no_task()
    else:
        return demand
    days = demand.days_before if days_before is None else read_days_before(days_before)
    tied = demand._replace(task_id=task.id, days_before=days)
    return demand if tied == demand else tied._replace(due=due_for(tx, task, days))


def cancel_demand(actor: Actor, ref: str) -> Result[CancelledDemand]:
    with actor.writing() as tx:
        demand = find_demand(tx, ref)
        store_demands(tx.connection, [demand.revised(tx.today, cancelled=True)], tx.today, tx.author)
    return tx.result(CancelledDemand(demand.ref, demand.due < tx.today and not demand.is_history))


def shift_project(actor: Actor, name: str, days: int, since: date | str | None = None) -> Result[Shift]:
    """Move the open demand; or with `since`, all that is due from that date on, issued or not."""
    if not 0 < abs(days) <= 3660:
        raise InputError(
            f"A shift of {days} days is none, or over ten years. Check the days.", code="out_of_range", field="days"
        )
    with actor.writing() as tx:
        project = Places(tx).existing_project(name)
        demands = demands_of_project(tx.connection, project.id, tx.day(since, "since") if since else None)
        demands = demands if since else still_open(tx, demands)
        moved = [
            demand.revised(tx.today, due=values.plausible_day(demand.due + days, "days", tx.today))
            for demand in demands
        ]
        # Still tied, the next schedule would undo the shift for some tasks and keep it for others.
        store_demands(tx.connection, map(StoredDemand.freed, moved), tx.today, tx.author)
        tell_of_freed(tx, [demand for demand in moved if demand.task_id])
        if moved and project.last_day:
            ends, scheduled = (end and end + days for end in (project.ends, project.schedule_ends))
            save_project(tx.connection, project._replace(ends=ends, schedule_ends=scheduled))
    return tx.result(Shift(project.name, len(moved), sum(demand.due < tx.today for demand in moved)))


def cancel_project(actor: Actor, name: str) -> Result[CancelledProject]:
    """Cancel its open demand, and end it today. What has been issued stays used."""
    with actor.writing() as tx:
        project = Places(tx).existing_project(name)
        demands = demands_of_project(tx.connection, project.id, None)
        store_demands(tx.connection, stopped := stop_demands(tx, demands), tx.today, tx.author)
        save_project(tx.connection, project._replace(ends=min(project.last_day or NEVER, tx.today)))
    return tx.result(CancelledProject(project.name, len(stopped)))


def stop_demands(tx: Transaction, demands: list[StoredDemand]) -> list[StoredDemand]:
    """Revisions that want nothing more: the open ones cancelled, or cut to what they have been issued."""
    return [
        demand.revised(tx.today, quantity=demand.issued) if demand.issued else demand.revised(tx.today, cancelled=True)
        for demand in still_open(tx, demands)
    ]
