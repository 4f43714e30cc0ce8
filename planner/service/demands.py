"""What site managers do: enter, change, cancel and shift demand."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import count

from planner.errors import InputError
from planner.service import values
from planner.service.answers import Answer, answer, warn_of_counts
from planner.service.names import Places, find_item, require_in_use
from planner.service.session import Session, Work
from planner.service.suggestions import near_matches
from planner.store import tables as t
from planner.store.books import update_books
from planner.store.catalogue import Item, project_names
from planner.store.demands import IS_CURRENT, Demand, find_demands, store_demands
from planner.units import Day, to_date

OUR_REF = re.compile(r"PD-(\d{6,12})")
_SURELY_A_TYPO_DAYS = 31
_DEMANDS = t.demands.c


def read_ref(typed: str) -> str:
    ref = values.name(typed, "ref")
    return ref.upper() if ref[:3] == "pd-" and OUR_REF.fullmatch(ref.upper()) else ref


class RefCounter:
    """Hands out our own refs, past any of that form that a user has given."""

    def __init__(self, work: Work, given: Iterable[str]) -> None:
        self._work = work
        taken = (int(match[1]) for ref in given if ref.startswith("PD-") and (match := OUR_REF.fullmatch(ref)))
        self._numbers = count(max(work.books.last_ref_number, max(taken, default=0)) + 1)

    def __call__(self) -> str:
        return f"PD-{next(self._numbers):06d}"

    def save(self) -> None:
        update_books(self._work.connection, last_ref_number=next(self._numbers) - 1)


def look_up_item(session: Session, code: str) -> Item:
    with session.reading() as work:
        return require_in_use(find_item(work, code))


def similar_project(session: Session, name: str) -> str | None:
    """For a name that is new, the project that may have been meant."""
    with session.reading() as work:
        if Places(work).known_project(name):
            return None
        return next(iter(near_matches(name, project_names(work.connection).values())), None)


def look_up_date(session: Session, typed: str, overdue: bool) -> date:
    with session.reading() as work:
        day = work.day(typed)
        _check_due(work, day, overdue)
        return to_date(day)


def add_demand(
    session: Session,
    item: str,
    quantity: values.Number,
    due: date | str,
    *,
    project: str | None = None,
    location: str | None = None,
    ref: str | None = None,
    note: str | None = None,
    overdue: bool = False,
) -> Answer:
    amount = values.quantity(quantity)
    ref = read_ref(ref) if ref else None
    note = values.text(note or "", "note") or None
    with session.writing() as work:
        found, places, day = require_in_use(find_item(work, item)), Places(work), work.day(due)
        owner = places.project(project) if project else None
        point_id = places.point(found, owner.location_id if owner and not location else places.location(location))
        refs = RefCounter(work, [ref] if ref else [])
        said = (point_id, owner.id if owner else None, amount, day, note)
        demand = Demand(ref or refs(), 1, *said, False, False, False, work.today, work.today)
        if ref and (earlier := find_demands(work.connection, _DEMANDS.ref == ref)):
            return _entered_twice(work, demand, earlier)
        _check_due(work, day, overdue)
        warnings = places.news + _twins(work, demand)
        if owner and owner.ends and day > owner.ends:
            warnings.append(f"{owner.name} is set to end on {to_date(owner.ends)}, before this date.")
        store_demands(work.connection, [demand], work.today, work.author)
        refs.save()
        warn_of_counts(work, [demand])
        return answer(work, _live_demand(work, demand.ref), "Stored", warnings)


def _entered_twice(work: Work, demand: Demand, revisions: list[Demand]) -> Answer:
    if revisions[-1].cancelled:
        raise InputError(f"The ref {demand.ref} belongs to a cancelled demand. Give a new ref.")
    if not any(demand.asks_the_same_as(revision) for revision in revisions):
        raise InputError(
            f"The ref {demand.ref} belongs to another demand. Use `planner change-demand`, or give a new ref."
        )
    return answer(work, revisions[-1], "Already stored", [])


def _check_due(work: Work, due: Day, overdue: bool) -> None:
    if due < work.today - _SURELY_A_TYPO_DAYS and not overdue:
        raise InputError(
            f"{to_date(due)} was {work.today - due} days ago. Check the date, or add --overdue if it is still owed."
        )


def _twins(work: Work, demand: Demand) -> list[str]:
    others = find_demands(
        work.connection,
        _DEMANDS.stock_point_id == demand.stock_point_id,
        _DEMANDS.active,
        _DEMANDS.due == demand.due,
        IS_CURRENT,
    )
    return [
        f"{other.ref} asks for the same. If this is a repeat, use `planner cancel-demand {demand.ref}`."
        for other in others
        if demand.asks_the_same_as(other)
    ][:1]


def change_demand(
    session: Session,
    ref: str,
    *,
    quantity: values.Number | None = None,
    due: date | str | None = None,
    note: str | None = None,
    overdue: bool = False,
) -> Answer:
    if quantity is None and due is None and note is None:
        raise InputError("Nothing to change. Give --quantity, --due or --note.")
    with session.writing() as work:
        old = new = _live_demand(work, ref)
        if quantity is not None:
            new = new._replace(quantity=values.quantity(quantity))
        if due is not None:
            new = new._replace(due=work.day(due))
        if note is not None:
            new = new._replace(note=values.text(note, "note") or None)
        if new == old:
            return answer(work, old, "Unchanged", [])
        if old.is_history and new.due >= work.today:
            raise InputError(f"{old.ref} is history, which is never ordered. Enter a new demand for that date.")
        if new.due != old.due and not old.is_history:
            _check_due(work, new.due, overdue)
        store_demands(work.connection, [new.revised(work.today)], work.today, work.author)
        if not new.asks_the_same_as(old):
            warn_of_counts(work, [old, new])
        return answer(work, _live_demand(work, old.ref), "Changed", [])


def cancel_demand(session: Session, ref: str) -> str:
    with session.writing() as work:
        demand = _live_demand(work, ref)
        store_demands(work.connection, [demand.revised(work.today, cancelled=True)], work.today, work.author)
        warn_of_counts(work, [demand])
    returned = demand.due < work.today and not demand.is_history
    return f"Cancelled {demand.ref}." + (" Whatever was issued for it is back in stock." if returned else "")


def shift_project(session: Session, name: str, days: int, since: date | str | None = None) -> str:
    """Move the open demand; or with `since`, all that is due from that date on, issued or not."""
    if not 0 < abs(days) <= 3660:
        raise InputError(f"A shift of {days} days is none, or over ten years. Check --days.")
    with session.writing() as work:
        project = Places(work).existing_project(name)
        live = (_DEMANDS.project_id == project.id, IS_CURRENT, ~_DEMANDS.cancelled, ~_DEMANDS.is_history)
        if since:
            demands = find_demands(work.connection, *live, _DEMANDS.due >= work.day(since))
        else:
            demands = still_open(work, find_demands(work.connection, *live, _DEMANDS.active))
        moved = [d.revised(work.today, due=values.plausible_day(d.due + days, work.today)) for d in demands]
        store_demands(work.connection, moved, work.today, work.author)
        warn_of_counts(work, demands + moved)
        if moved and project.ends:
            ends = t.projects.update().where(t.projects.c.id == project.id).values(ends=project.ends + days)
            work.connection.execute(ends)
    if not moved:
        return f"{project.name} has no open demand, so nothing moved. --from DATE reaches back to issued lines."
    past = sum(demand.due < work.today for demand in moved)
    warning = f" {past} now fall before today; what they have not been issued is owed." if past else ""
    return f"Moved {len(moved)} demand line(s) of {project.name} by {days} days.{warning}"


def still_open(work: Work, demands: list[Demand]) -> list[Demand]:
    """Those not fully issued by this morning, whether or not a run has settled yesterday."""
    points = work.points_this_morning({demand.stock_point_id for demand in demands if demand.due <= work.today})
    waiting = {line.id for point in points for line in point.lines + point.coming if line.issued < line.quantity}
    return [demand for demand in demands if demand.due > work.today or demand.id in waiting]


def _live_demand(work: Work, ref: str) -> Demand:
    ref = values.name(ref, "ref")
    for spelling in (ref, ref.upper()):
        for demand in find_demands(work.connection, _DEMANDS.ref == spelling, IS_CURRENT):
            if demand.cancelled:
                raise InputError(f"{demand.ref} was cancelled on {to_date(demand.known_on)}. Enter a new demand.")
            return demand
    raise InputError(f"There is no demand {ref!r}. `planner demands` lists the refs.")
