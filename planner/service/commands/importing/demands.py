"""Importing demands: reading the rows, and storing those that are news."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from planner.service import values
from planner.service.commands.demands import RefCounter, read_ref, stop_demands
from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.demand_news import DemandRows, News, find_news, tie_of
from planner.service.commands.importing.naming import check_names, read_items, read_places
from planner.service.commands.importing.tasks import read_ties, refuse_gone_tasks
from planner.service.names import retired
from planner.service.ties import tell_of_freed
from planner.service.unissued import still_open
from planner.store.catalogue import point_names, project_names
from planner.store.demands import StoredDemand, share_refs, store_demands
from planner.units import Day, show, to_date

_PROGRESS_EVERY = 20_000


def import_demands(batch: Batch) -> None:
    rows, tx, summary = _read_rows(batch), batch.tx, batch.summary
    news = find_news(batch, rows)
    _check(batch, rows, news)
    batch.stop_if_unclear()

    refs = RefCounter(tx, filter(None, rows.refs))
    revisions = [_revision(batch, rows, row, old) for row, old in news.revised]
    stopped = [old.revised(tx.today, cancelled=True) for old in news.cancelled] + stop_demands(tx, news.done)
    stopped = [line._replace(imported=True) for line in stopped]
    shared = _shared_refs(rows, news)
    store_demands(
        tx.connection, chain(revisions, stopped, _new(batch, rows, news.added, refs, shared)), tx.today, tx.author
    )
    share_refs(tx.connection, {ref: refs() for ref in sorted(shared & news.handles)})
    refs.save()
    tell_of_freed(tx, [old for row, old in news.revised if old.task_id and not rows.ties[row]])

    summary.added, summary.changed, summary.cancelled = len(news.added), len(revisions), len(stopped)
    summary.unchanged = news.unchanged
    summary.show(f"add {_describe(rows, row)}" for row in news.added)
    summary.show(_describe_change(batch, old, new) for (_, old), new in zip(news.revised, revisions, strict=True))
    summary.show(f"cancel {old.ref}: {show(old.quantity)} due {to_date(old.due)}" for old in news.cancelled + news.done)
    batch.note(
        len(news.done), "line(s) are done, and no longer ordered. Count their items if they took stock.", "lines_done"
    )


def _read_rows(batch: Batch) -> DemandRows:
    (quantities, outstanding), dues, marks = batch.ordered_and_open(), batch.days("due"), batch.marks()
    refs, known_on = batch.parsed("ref", read_ref), batch.days("known_on")
    notes = batch.parsed("note", lambda note: values.text(note, "note"))
    check_names(batch)
    ties = read_ties(batch, dues)
    items = read_items(batch, dues)
    good = batch.good_rows(items, quantities, dues)
    for row in good if "outstanding" in batch.table.columns else ():
        if outstanding[row] is not None and not _is_history(batch, dues[row]):
            quantities[row], marks[row] = (
                outstanding[row] or quantities[row],
                marks[row] if outstanding[row] else Mark.DONE,
            )
    if zeros := [row for row in good if not quantities[row] and not marks[row]] if 0 in quantities else []:
        batch.note(len(zeros), "row(s) have the quantity 0, which is no demand.", "rows_skipped")
        for row in zeros:
            marks[row] = Mark.CANCELLED
    projects, points = read_places(batch, good, items)
    return DemandRows(good, refs, items, points, projects, quantities, dues, notes, known_on, marks, ties)


def _check(batch: Batch, rows: DemandRows, news: News) -> None:
    """Leaves out the news that must not be stored, and asks about the rest."""
    today, dues, choices = batch.tx.today, rows.dues, batch.choices
    added = [row for row in news.added if rows.marks[row] is not Mark.DONE or _is_history(batch, dues[row])]
    batch.note(len(news.added) - len(added), "row(s) are marked as done, and are left out.", "rows_skipped")
    revised = [
        pair
        for pair in news.revised
        if pair[1].is_history or pair[1].due >= today or not _is_history(batch, dues[pair[0]])
    ]
    left_alone = len(news.revised) - len(revised)
    batch.note(
        left_alone,
        "past row(s) differ from lines that were planned for, and as history change nothing.",
        "history_differs",
    )
    for row in chain(added, (row for row, _ in revised)):
        if rows.items[row].retired and not _is_history(batch, dues[row]):
            batch.complain(row, "item", retired(rows.items[row]).notice)
    tying = chain(added, (row for row, old in revised if rows.ties[row] != tie_of(old)))
    refuse_gone_tasks(batch, {row: tie for row in tying if (tie := rows.ties[row])})
    news.added = [row for row in added if batch.is_good(row)] if batch.bad_line_numbers else added
    news.revised = [(row, old) for row, old in revised if batch.is_good(row)]

    past = [row for row in news.added if dues[row] < today]
    moved = [row for row, old in news.revised if today > dues[row] != old.due and not old.is_history]
    unchecked = (
        [row for row, due in enumerate(dues) if due and due < today and not rows.items[row]]
        if not choices.skip_bad and len(rows.good) < len(dues)
        else []
    )
    without_notice = choices.notice_days is None and any(rows.known_on[row] is None for row in past + unchecked)
    meaning = "Say whether they are history (met already, so nothing is ordered) or overdue (still owed)."
    batch.ask_about_the_past(past + moved + unchecked, meaning)
    if without_notice and not choices.overdue:
        text = "History needs to say when each line became known. Add a known_on column, or give the days of notice."
        batch.ask(text, "notice_needed", "notice_days")
    what = (
        "history, and nothing is ordered for them" if choices.history else "overdue, and the next run orders for them"
    )
    batch.note(len(past), f"row(s) are {what}.", "past_rows_stored")
    later = sum((rows.known_on[row] or 0) > today for row in news.added)
    batch.note(later, "row(s) have a known_on after today; no run sees them until then.", "known_later")
    if choices.overdue:
        text = "row(s) are stored as history, and stay so. Enter any that is owed as a new demand."
        batch.note(sum(line.is_history for line in news.kept), text, "stays_history")
    elif choices.history:
        planned = [line for line in news.kept if line.due < today and not (line.is_history or line.cancelled)]
        text = "row(s) are stored as owed, and stay so. Cancel any that was met."
        batch.note(len(still_open(batch.tx, planned)), text, "stays_owed")


def _is_history(batch: Batch, due: Day) -> bool:
    return batch.choices.history and due < batch.tx.today


def _shared_refs(rows: DemandRows, news: News) -> set[str]:
    """Those that will cover several lines, which so need handles of their own."""
    given = [rows.refs[row] for row in news.added] + [
        rows.refs[row] for row, old in news.revised if _takes_ref(rows, row, old)
    ]
    if not news.refs_in_use and len(set(given)) == len(given):
        return set()
    return {ref for ref, count in Counter(given).items() if ref and (count > 1 or ref in news.refs_in_use)}


def _takes_ref(rows: DemandRows, row: int, old: StoredDemand) -> bool:
    return bool(rows.refs[row]) and not old.has_ref and rows.refs[row] != old.ref


def _new(
    batch: Batch, rows: DemandRows, added: list[int], refs: RefCounter, shared: set[str]
) -> Iterator[StoredDemand]:
    today, notice, source = batch.tx.today, batch.choices.notice_days or 0, batch.source_id
    for done, row in enumerate(added):
        if not done % _PROGRESS_EVERY:
            batch.progress(done, len(added))
        ref, due = rows.refs[row], rows.dues[row]
        history = batch.choices.history and due < today
        known_on = rows.known_on[row] or (due - notice if history else today)
        handle, their_ref = (ref, None) if ref and ref not in shared else (refs(), ref)
        said = (rows.points[row], rows.projects[row], rows.quantities[row], due, rows.notes[row])
        owed_from = today if due < today and not history else None
        origin, tie = (known_on, known_on, owed_from, their_ref, source), rows.ties[row] or (None, 0)
        yield StoredDemand(handle, 1, *said, history, False, True, *origin, *tie)
    batch.progress(len(added), len(added))


def _revision(batch: Batch, rows: DemandRows, row: int, old: StoredDemand) -> StoredDemand:
    today, due = batch.tx.today, rows.dues[row]
    task_id, days_before = rows.ties[row] or (None, 0)
    history = due < today and (old.is_history or (due != old.due and batch.choices.history))
    # Correcting history is not news on the day of the correction.
    known_on = old.known_on if history and old.is_history else max(today, old.known_on, rows.known_on[row] or 0)
    return old.revised(
        today,
        stock_point_id=rows.points[row],
        project_id=rows.projects[row],
        quantity=rows.quantities[row],
        due=due,
        note=rows.notes[row] or old.note,
        is_history=history,
        known_on=known_on,
        owed_from=old.owed_from if due == old.due else today if due < today and not history else None,
        cancelled=False,
        imported=True,
        their_ref=rows.refs[row] if _takes_ref(rows, row, old) else old.their_ref,
        source_id=batch.source_id or old.source_id,
        task_id=task_id,
        days_before=days_before,
    )


def _describe(rows: DemandRows, row: int) -> str:
    return f"{show(rows.quantities[row])} of {rows.items[row].code} due {to_date(rows.dues[row])}"


def _describe_change(batch: Batch, old: StoredDemand, new: StoredDemand) -> str:
    places = point_names(batch.tx.connection, [old.stock_point_id, new.stock_point_id])
    projects = project_names(batch.tx.connection)
    before, after = (
        f"{show(line.quantity)} of {places[line.stock_point_id]} due {to_date(line.due)}"
        + (f" for {projects[line.project_id]}" if line.project_id else "")
        + (f" ({line.note[:40]})" if line.note and old.note != new.note else "")
        for line in (old, new)
    )
    return f"change {old.ref} from {'cancelled' if old.cancelled else before} to {after}"
