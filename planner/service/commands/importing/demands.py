"""Importing demands: read the rows, find which are news, check those, and store them."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from planner.service.commands.demands import RefCounter, stop_demands
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.demand_checks import check_news
from planner.service.commands.importing.demand_news import News, find_news
from planner.service.commands.importing.demand_rows import DemandRows, read_rows
from planner.service.ties import tell_of_freed
from planner.store.catalogue import point_names, project_names
from planner.store.demands import StoredDemand, share_refs, store_demands
from planner.units import show, to_date

_PROGRESS_EVERY = 20_000


def import_demands(batch: Batch) -> None:
    rows = read_rows(batch)
    news = find_news(batch, rows)
    check_news(batch, rows, news)
    batch.stop_if_unclear()
    revisions = [_revision(batch, rows, row, old) for row, old in news.revised]
    _store(batch, rows, news, revisions)
    _summarise(batch, rows, news, revisions)


def _store(batch: Batch, rows: DemandRows, news: News, revisions: list[StoredDemand]) -> None:
    tx = batch.tx
    new_handle = RefCounter(tx, filter(None, rows.refs))
    stopped = [old.revised(tx.today, cancelled=True) for old in news.cancelled] + stop_demands(tx, news.done)
    stopped = [demand._replace(imported=True) for demand in stopped]
    shared = _shared_refs(rows, news)
    added = _new_demands(batch, rows, news.added, new_handle, shared)
    store_demands(tx.connection, chain(revisions, stopped, added), tx.today, tx.author)
    share_refs(tx.connection, {ref: new_handle() for ref in sorted(shared & news.handles)})
    new_handle.save()
    tell_of_freed(tx, [old for row, old in news.revised if old.task_id and not rows.ties[row]])
    batch.summary.cancelled = len(stopped)


def _shared_refs(rows: DemandRows, news: News) -> set[str]:
    """Those that will cover several demands, which so need handles of their own."""
    renamed = (row for row, old in news.revised if _takes_ref(rows, row, old))
    given = [ref for row in chain(news.added, renamed) if (ref := rows.refs[row])]
    shared = news.handles.intersection(given) | news.their_refs.intersection(given)
    if len(set(given)) < len(given):
        shared.update(ref for ref, count in Counter(given).items() if count > 1)
    return shared


def _takes_ref(rows: DemandRows, row: int, old: StoredDemand) -> bool:
    return bool(rows.refs[row]) and not old.has_ref and rows.refs[row] != old.ref


def _new_demands(
    batch: Batch, rows: DemandRows, added: list[int], new_handle: RefCounter, shared: set[str]
) -> Iterator[StoredDemand]:
    today, notice = batch.tx.today, batch.choices.notice_days or 0
    for done, row in enumerate(added):
        if not done % _PROGRESS_EVERY:
            batch.progress(done, len(added))
        ref, due, tie = rows.refs[row], rows.dues[row], rows.ties[row]
        is_history = batch.choices.history and due < today
        known_on = rows.known_on[row] or (due - notice if is_history else today)
        demand = StoredDemand(
            ref=ref if ref and ref not in shared else new_handle(),
            revision=1,
            stock_point_id=rows.points[row],
            project_id=rows.projects[row],
            quantity=rows.quantities[row],
            due=due,
            note=rows.notes[row],
            is_history=is_history,
            cancelled=False,
            imported=True,
            known_on=known_on,
            first_known_on=known_on,
            owed_from=today if due < today and not is_history else None,
            their_ref=ref if ref in shared else None,
            source_id=batch.source_id,
        )
        yield demand._replace(task_id=tie.task_id, days_before=tie.days_before) if tie else demand
    batch.progress(len(added), len(added))


def _revision(batch: Batch, rows: DemandRows, row: int, old: StoredDemand) -> StoredDemand:
    today, due, tie = batch.tx.today, rows.dues[row], rows.ties[row]
    is_history = due < today and (old.is_history or (due != old.due and batch.choices.history))
    # Correcting history is not news on the day of the correction.
    known_on = old.known_on if is_history and old.is_history else max(today, old.known_on, rows.known_on[row] or 0)
    owed_from = old.owed_from
    if due != old.due:
        owed_from = today if due < today and not is_history else None
    return old.revised(
        today,
        stock_point_id=rows.points[row],
        project_id=rows.projects[row],
        quantity=rows.quantities[row],
        due=due,
        note=rows.notes[row] or old.note,
        is_history=is_history,
        known_on=known_on,
        owed_from=owed_from,
        cancelled=False,
        imported=True,
        their_ref=rows.refs[row] if _takes_ref(rows, row, old) else old.their_ref,
        source_id=batch.source_id or old.source_id,
        task_id=tie.task_id if tie else None,
        days_before=tie.days_before if tie else 0,
    )


def _summarise(batch: Batch, rows: DemandRows, news: News, revisions: list[StoredDemand]) -> None:
    summary = batch.summary
    summary.added, summary.changed, summary.unchanged = len(news.added), len(revisions), news.unchanged
    summary.show(
        f"add {show(rows.quantities[row])} of {rows.items[row].code} due {to_date(rows.dues[row])}"
        for row in news.added
    )
    summary.show(_describe_change(batch, change.old, new) for change, new in zip(news.revised, revisions, strict=True))
    summary.show(f"cancel {old.ref}: {show(old.quantity)} due {to_date(old.due)}" for old in news.cancelled + news.done)
    text = "line(s) are done, and no longer ordered. Count their items if they took stock."
    batch.note(len(news.done), text, "lines_done")


def _describe_change(batch: Batch, old: StoredDemand, new: StoredDemand) -> str:
    places = point_names(batch.tx.connection, [old.stock_point_id, new.stock_point_id])
    projects = project_names(batch.tx.connection)

    def describe(demand: StoredDemand) -> str:
        text = f"{show(demand.quantity)} of {places[demand.stock_point_id]} due {to_date(demand.due)}"
        if demand.project_id:
            text += f" for {projects[demand.project_id]}"
        if demand.note and old.note != new.note:
            text += f" ({demand.note[:40]})"
        return text

    return f"change {old.ref} from {'cancelled' if old.cancelled else describe(old)} to {describe(new)}"
