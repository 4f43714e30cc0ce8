"""Importing stock: each item's rows at a location are one count."""

from collections.abc import Sequence

from planner.errors import InputError
from planner.planning.correcting import past_of, restate
from planner.planning.model import Fact, Kind, Past, StockPoint
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.matching import Key, Matcher, Record, Row, Says, same
from planner.service.commands.importing.naming import check_names, read_items, read_places
from planner.service.commands.importing.read_back import read_back_quantities
from planner.service.commands.stock import book_count, save_counts
from planner.store.catalogue import MAIN, point_names, points_of_items
from planner.store.events import Event
from planner.store.stock import StoredCount, drop_counts, latest_counts
from planner.units import BEGINNING, Day, Quantity, show, to_date


def import_stock(batch: Batch) -> None:
    tx, summary = batch.tx, batch.summary
    rows = _read_rows(batch)
    counts = {
        row.says.point: Fact(Kind.COUNT, row.says.due, row.says.quantity, batch.choices.at, None, batch.source_id)
        for row in rows
    }
    # An old count, booked again today, would bring back stock that has been used since.
    # Databases hold digests of these tuples, so their form must never change.
    is_dated = batch.choices.on or any(batch.table.column("counted_on"))
    is_old_file = batch.was_imported_before(
        (point, count.quantity, count.day) if is_dated else (point, count.quantity) for point, count in counts.items()
    )
    if is_old_file and not batch.choices.replace:
        summary.unchanged = len(counts)
        tx.warn("Skipped: these counts were imported before.", "counts_repeated", "merge")
        return
    _move_misplaced_counts(batch, rows)
    row_of = {row.says.point: row.index for row in rows}
    differences = []
    points = list(tx.points_this_morning(counts, with_past=True))
    if not is_dated:
        _ask_about_the_title(batch, points)
    for point in points:
        row, count = row_of[point.id], counts[point.id]
        try:
            if found := book_count(tx, point, count):
                code = batch.table.columns["item"][row]
                differences.append(f"count {code}: {show(count.quantity - found)} becomes {show(count.quantity)}")
        except InputError as error:
            if not any(question.code == error.code for question in batch.questions):
                batch.ask(f"Line {batch.table.line_numbers[row]}: {error}", error.code, "at", error.choices)
    save_counts(tx, counts, points)
    summary.changed, summary.unchanged = len(differences), len(counts) - len(differences)
    summary.show(differences)


def _ask_about_the_title(batch: Batch, points: list[StockPoint]) -> None:
    """Only where stock has moved since, or the day makes no difference."""
    days, today = sorted(day.toordinal() for day in batch.table.title_dates), batch.tx.today
    earlier = [day for day in days if day < today]
    if earlier and today not in days and any(_last_moved(past_of(point)) >= earlier[-1] for point in points):
        text = f"The list is headed {to_date(earlier[-1])}, and stock has moved since. Say which day it was counted."
        batch.ask(text, "count_day_unclear", "on", [str(to_date(day)) for day in (earlier[-1], today)])


def _last_moved(past: Past) -> Day:
    days = [demand.issued_on for demand in past.demands] + [order.assumed_on for order in past.orders]
    days += [receipt.day for order in past.orders for receipt in order.receipts]
    days += [fact.day for fact in past.facts if fact.kind is not Kind.COUNT]
    return max(filter(None, days), default=BEGINNING)


def _read_rows(batch: Batch) -> list[Row]:
    """Bins and batches are added up."""
    quantities, days = batch.quantities(), _days(batch)
    check_names(batch)
    items = read_items(batch)
    good = batch.good_rows(items, quantities)
    points = read_places(batch, good, items).points
    bins = list(zip(points, batch.table.column("bin"), batch.table.column("batch"), strict=True))
    good = _without_earlier_lists(batch, good, points, bins, days)
    first_rows: dict[object, int] = {}
    for row in good:
        if (first := first_rows.setdefault(bins[row], row)) != row:
            cause = f"{items[row].code} is also on line {batch.table.line_numbers[first]}."
            batch.complain(row, "item", f"{cause} Add them up, or name the column with their bins.")
    # A count of only some of an item's rows would be too low.
    unread = {item.id for row, item in enumerate(items) if item and not batch.is_good(row)}
    totals: dict[int, Row] = {}
    for row in filter(batch.is_good, good):
        if items[row].id in unread and batch.choices.skip_bad:
            batch.complain(row, "item", "another row of this item has a problem")
            continue
        total = totals.setdefault(points[row], Row(row, _counted(items[row].id, points[row], 0)))
        total.says = total.says._replace(
            quantity=total.says.quantity + quantities[row], due=max(total.says.due, days[row])
        )
    read_back_quantities(batch, good, items, quantities, days)
    return list(totals.values())


def _days(batch: Batch) -> list[Day]:
    """A day that is given for the whole file goes before the rows' own."""
    usual = batch.tx.past_day(batch.choices.on)
    if batch.choices.on:
        return [usual] * len(batch.table)
    return [day or usual for day in batch.parsed("counted_on", batch.tx.past_day)]


def _without_earlier_lists(
    batch: Batch, rows: Sequence[int], points: list[int], bins: Sequence[object], days: list[Day]
) -> list[int]:
    """Where a bin is listed for several days, the file holds one list for each, and only the last is true now."""
    first_days: dict[object, Day] = {}
    last_days: dict[int, Day] = {}
    repeated = set()
    for row in rows:
        last_days[points[row]] = max(days[row], last_days.get(points[row], days[row]))
        if first_days.setdefault(bins[row], days[row]) != days[row]:
            repeated.add(points[row])
    kept = [row for row in rows if points[row] not in repeated or days[row] == last_days[points[row]]]
    batch.note(len(rows) - len(kept), "row(s) have a later count of their item, and are left out.", "rows_skipped")
    return kept


def _counted(item: int, point: int, quantity: Quantity) -> Says:
    return Says(item=item, project=None, point=point, due=0, quantity=quantity)


def _move_misplaced_counts(batch: Batch, rows: list[Row]) -> None:
    """A list that gains or loses its location column would put the same goods in two places."""
    tx = batch.tx
    misplaced = _counts_elsewhere(batch, rows)
    names = point_names(tx.connection, [count.point_id for count in misplaced.values()])
    doubts = [(row, f"the goods counted at {names[count.point_id].location}") for row, count in misplaced.items()]
    batch.ask_which(doubts, "Say whether it replaces that count, or the goods at both locations are there.")
    if misplaced and batch.choices.replace:
        points = list(tx.points_this_morning(names, with_past=True))
        for point in points:
            facts = past_of(point).facts
            del facts[max(place for place, fact in enumerate(facts) if fact.kind is Kind.COUNT)]
            restate(point, tx.today, tx.policy)
        drop_counts(tx.connection, list(misplaced.values()))
        tx.save_entries(points)
        tx.record(Event("count withdrawn: it was for another location", point.id) for point in points)


def _counts_elsewhere(batch: Batch, rows: list[Row]) -> dict[int, StoredCount]:
    """By row, the count that it may be, where one of the two is at the main location and the other is not."""
    places = points_of_items(batch.tx.connection, {row.says.item for row in rows})
    item_of = {point: item for (item, _), point in places.items()}
    at_main = {point for (_, location), point in places.items() if location == MAIN}
    records = [
        Record(count, _counted(item_of[count.point_id], count.point_id, count.quantity))
        for count in latest_counts(batch.tx.connection, item_of)
        if batch.compares_with(count.source_id)
    ]
    matcher = Matcher(rows, records)

    def suspect(key: Key) -> None:
        for is_main in (False, True):
            here = [record for record in matcher.records if (record.now.point in at_main) == is_main]
            elsewhere = [row for row in matcher.rows if (row.says.point in at_main) != is_main]
            matcher.suspect([record for record in here if record.now.quantity], key, elsewhere)

    matcher.pair(rows, list(matcher.records), same("point"))  # counted there before, so it is no mistake
    suspect(same("item", "quantity"))
    if 2 * len(matcher.doubtful) >= len(rows):  # it is that list again, so its other rows were counted anew
        suspect(same("item"))
    return {row.index: record.stored for row, record in matcher.doubtful.items()}
