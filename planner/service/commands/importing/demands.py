"""Importing demands: reading the rows, and storing what `identity` finds to be news."""

from collections.abc import Iterator
from itertools import chain

from planner.errors import InputError
from planner.service import values
from planner.service.commands.demands import RefCounter, read_ref, still_open
from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.identity import DemandRows, News, find_news
from planner.service.commands.importing.lookalikes import catch_lookalikes, restore_refs
from planner.service.names import retired
from planner.store.catalogue import point_names, project_names
from planner.store.demands import Demand, store_demands
from planner.units import show, to_date

_PROGRESS_EVERY = 20_000


def import_demands(batch: Batch) -> None:
    rows, tx, summary = _read_rows(batch), batch.tx, batch.summary
    restore_refs(batch, rows)
    news = find_news(batch, rows)
    _leave_out_what_is_done(batch, rows, news)
    catch_lookalikes(batch, rows, news)
    moved = [row for row, old in news.revised if rows.dues[row] != old.due and not old.is_history]
    _require_word_on_the_past(batch, rows, news.added + moved)
    _note_what_is_added(batch, rows, news.added)
    for row in chain(news.added, (row for row, _ in news.revised)):
        if rows.items[row].retired and not _is_history(batch, rows, row):
            batch.complain(row, "item", retired(rows.items[row]).notice)
    batch.stop_on_problems()

    refs = RefCounter(tx, filter(None, rows.refs))
    revisions = [_revision(batch, rows, row, old) for row, old in news.revised]
    cancellations = [old.revised(tx.today, cancelled=True, imported=True) for old in news.cancelled]
    store_demands(
        tx.connection,
        chain(revisions, cancellations, _new(batch, rows, news.added, refs)),
        tx.today,
        tx.author,
    )
    refs.save()

    summary.added, summary.changed, summary.cancelled = len(news.added), len(revisions), len(cancellations)
    summary.unchanged = news.unchanged
    summary.show(f"add {_describe(rows, row)}" for row in news.added)
    summary.show(_describe_change(batch, old, new) for (_, old), new in zip(news.revised, revisions, strict=True))
    summary.show(f"cancel {old.ref}: {show(old.quantity)} due {to_date(old.due)}" for old in news.cancelled)


def _read_rows(batch: Batch) -> DemandRows:
    items, quantities, dues, refs = batch.items(), batch.quantities(), batch.days("due"), batch.parsed("ref", read_ref)
    known_on = batch.days("known_on")
    notes = batch.parsed("note", lambda note: values.text(note, "note"))
    projects = batch.parsed("project", batch.places.project)
    locations = batch.parsed("location", batch.places.location)
    marks = batch.marks()
    batch.stop_on_problems()
    places = (at or (project and project.location_id) for at, project in zip(locations, projects, strict=True))
    project_ids = [project and project.id for project in projects]
    return DemandRows(refs, items, batch.points(items, places), project_ids, quantities, dues, notes, known_on, marks)


def _require_word_on_the_past(batch: Batch, rows: DemandRows, changed: list[int]) -> None:
    batch.require_word_on_the_past(
        sorted(row for row in changed if rows.dues[row] < batch.tx.today),
        "Say whether they are history (met already, so nothing is ordered) or overdue (still owed).",
    )


def _leave_out_what_is_done(batch: Batch, rows: DemandRows, news: News) -> None:
    """Nothing may be ordered for a row that is said to have been met."""
    added = [row for row in news.added if rows.marks[row] is not Mark.DONE or _is_history(batch, rows, row)]
    batch.note(len(news.added) - len(added), "row(s) are marked as done, and are left out.", "done_left_out")
    revised = [
        (row, old)
        for row, old in news.revised
        if old.is_history or old.due >= batch.tx.today or not _is_history(batch, rows, row)
    ]
    batch.note(
        len(news.revised) - len(revised),
        "past row(s) differ from lines that were planned for, and as history they change nothing.",
        "history_differs",
    )
    news.added, news.revised = added, revised
    # Cancelling these could put material back in stock that the site has used, so a person must decide.
    done = [line for row, line in chain(news.kept.items(), revised) if rows.marks[row] is Mark.DONE]
    waiting = still_open(batch.tx, [line for line in done if not (line.cancelled or line.is_history)])
    batch.note(
        len(waiting),
        f"line(s) are marked as done but are open here, and will be ordered for: "
        f"{', '.join(line.ref for line in waiting[:10])}. Cancel them, and count if stock was used.",
        "done_but_open",
    )


def _note_what_is_added(batch: Batch, rows: DemandRows, added: list[int]) -> None:
    today = batch.tx.today
    past = [row for row in added if rows.dues[row] < today]
    if not batch.choices.history:
        batch.note(len(past), "row(s) are overdue, and the next run orders for them.", "overdue_rows")
    elif batch.choices.notice_days is None and any(rows.known_on[row] is None for row in past):
        raise InputError(
            "Nothing was stored: history needs to say when each line became known. Add a known_on column, "
            "or say how many days of notice they had.",
            code="notice_needed",
            field="notice_days",
        )
    else:
        batch.note(len(past), "row(s) are history, and nothing is ordered for them.", "history_rows")
    later = sum((rows.known_on[row] or 0) > today for row in added)
    batch.note(later, "row(s) have a known_on after today; no run sees them until then.", "known_later")


def _is_history(batch: Batch, rows: DemandRows, row: int) -> bool:
    return batch.choices.history and rows.dues[row] < batch.tx.today


def _new(batch: Batch, rows: DemandRows, added: list[int], refs: RefCounter) -> Iterator[Demand]:
    today, notice = batch.tx.today, batch.choices.notice_days or 0
    for done, row in enumerate(added):
        if not done % _PROGRESS_EVERY:
            batch.progress(done, len(added))
        history = _is_history(batch, rows, row)
        known_on = rows.known_on[row] or (rows.dues[row] - notice if history else today)
        owed_from = today if rows.dues[row] < today and not history else None
        said = (rows.points[row], rows.projects[row], rows.quantities[row], rows.dues[row], rows.notes[row])
        yield Demand(rows.refs[row] or refs(), 1, *said, history, False, True, known_on, known_on, owed_from)
    batch.progress(len(added), len(added))


def _revision(batch: Batch, rows: DemandRows, row: int, old: Demand) -> Demand:
    today, due = batch.tx.today, rows.dues[row]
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
    )


def _describe(rows: DemandRows, row: int) -> str:
    return f"{show(rows.quantities[row])} of {rows.items[row].code} due {to_date(rows.dues[row])}"


def _describe_change(batch: Batch, old: Demand, new: Demand) -> str:
    places = point_names(batch.tx.connection, [old.stock_point_id, new.stock_point_id])
    projects = project_names(batch.tx.connection)
    before, after = (
        f"{show(line.quantity)} of {places[line.stock_point_id]} due {to_date(line.due)}"
        + (f" for {projects[line.project_id]}" if line.project_id else "")
        + (f" ({line.note[:40]})" if line.note and old.note != new.note else "")
        for line in (old, new)
    )
    return f"change {old.ref} from {'cancelled' if old.cancelled else before} to {after}"
