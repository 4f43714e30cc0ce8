"""Leaving out the news of a demand file that must not be stored, and asking about the rest."""

from itertools import chain

from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.demand_matching import tie_of
from planner.service.commands.importing.demand_news import News
from planner.service.commands.importing.demand_rows import DemandRows
from planner.service.commands.importing.tasks import refuse_gone_tasks
from planner.service.names import retired
from planner.service.unissued import still_open


def check_news(batch: Batch, rows: DemandRows, news: News) -> None:
    _leave_out_what_is_over(batch, rows, news)
    _refuse_retired_items_and_gone_tasks(batch, rows, news)
    _ask_about_past_rows(batch, rows, news)
    later = sum((rows.known_on[row] or 0) > batch.tx.today for row in news.added)
    batch.note(later, "row(s) have a known_on after today; no run sees them until then.", "known_later")
    _note_what_stays(batch, news)


def _leave_out_what_is_over(batch: Batch, rows: DemandRows, news: News) -> None:
    added = [
        row
        for row in news.added
        if rows.marks[row] is not Mark.DONE or (batch.is_history(rows.dues[row]) and rows.quantities[row])
    ]
    batch.note(len(news.added) - len(added), "row(s) are marked as done, and are left out.", "rows_skipped")
    revised = [
        change
        for change in news.revised
        if change.old.is_history or change.old.due >= batch.tx.today or not batch.is_history(rows.dues[change.row])
    ]
    text = "past row(s) differ from lines that were planned for, and as history change nothing."
    batch.note(len(news.revised) - len(revised), text, "history_differs")
    news.added, news.revised = added, revised


def _refuse_retired_items_and_gone_tasks(batch: Batch, rows: DemandRows, news: News) -> None:
    for row in chain(news.added, (change.row for change in news.revised)):
        if rows.items[row].retired and not batch.is_history(rows.dues[row]):
            batch.complain(row, "item", retired(rows.items[row]).notice)
    if any(rows.ties):
        retied = (row for row, old in news.revised if rows.ties[row] != tie_of(old))
        refuse_gone_tasks(batch, {row: tie for row in chain(news.added, retied) if (tie := rows.ties[row])})
    if batch.bad_line_numbers:
        news.added = [row for row in news.added if batch.is_good(row)]
        news.revised = [change for change in news.revised if batch.is_good(change.row)]


def _ask_about_past_rows(batch: Batch, rows: DemandRows, news: News) -> None:
    today, dues, choices = batch.tx.today, rows.dues, batch.choices
    past = [row for row in news.added if dues[row] < today]
    moved = [row for row, old in news.revised if dues[row] < today and dues[row] != old.due and not old.is_history]
    of_unknown_items = []  # asked about now, to spare another refusal once the items are made
    if not choices.skip_bad and len(rows.good) < len(dues):
        of_unknown_items = [row for row, due in enumerate(dues) if due and due < today and not rows.items[row]]
    meaning = "Say whether they are history (met already, so nothing is ordered) or overdue (still owed)."
    batch.ask_about_the_past(past + moved + of_unknown_items, meaning)
    lacks_known_on = any(rows.known_on[row] is None for row in past + of_unknown_items)
    if lacks_known_on and choices.notice_days is None and not choices.overdue:
        text = "History needs to say when each line became known. Add a known_on column, or give the days of notice."
        batch.ask(text, "notice_needed", "notice_days")
    if choices.history:
        batch.note(len(past), "row(s) are history, and nothing is ordered for them.", "past_rows_stored")
    else:
        batch.note(len(past), "row(s) are overdue, and the next run orders for them.", "past_rows_stored")


def _note_what_stays(batch: Batch, news: News) -> None:
    """The choice between history and overdue changes no demand that is stored already."""
    if batch.choices.overdue:
        text = "row(s) are stored as history, and stay so. Enter any that is owed as a new demand."
        batch.note(sum(demand.is_history for demand in news.kept), text, "stays_history")
    elif batch.choices.history:
        past = (demand for demand in news.kept if demand.due < batch.tx.today)
        planned = [demand for demand in past if not (demand.is_history or demand.cancelled)]
        text = "row(s) are stored as owed, and stay so. Cancel any that was met."
        batch.note(len(still_open(batch.tx, planned)), text, "stays_owed")
