"""Importing stock: each item's rows at a location are one count."""

from planner.errors import InputError
from planner.planning.correcting import past_of, restate
from planner.planning.model import Fact, Kind
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.identity import Known, Matcher, Row, Says
from planner.service.commands.importing.naming import check_names, read_items, read_places
from planner.service.commands.stock import book_count, save_counts
from planner.store.catalogue import MAIN, point_names, points_of_items
from planner.store.events import Event
from planner.store.stock import StoredCount, drop_counts, latest_counts
from planner.units import show


def import_stock(batch: Batch) -> None:
    tx, summary, day = batch.tx, batch.summary, batch.tx.past_day(batch.choices.on)
    rows = _read_rows(batch)
    counts = {
        row.says.point: Fact(Kind.COUNT, day, row.says.quantity, batch.choices.at, None, batch.source_id)
        for row in rows
    }
    # An old count, booked again today, would bring back stock that has been used since.
    when = (day,) if batch.choices.on else ()
    if (
        batch.was_imported_before((point, count.quantity, *when) for point, count in counts.items())
        and not batch.choices.replace
    ):
        summary.unchanged = len(counts)
        tx.warn("Skipped: these counts were imported before.", "counts_repeated", "merge")
        return
    _move_misplaced_counts(batch, rows)
    row_of, differences = {row.says.point: row.index for row in rows}, []
    points = list(tx.points_this_morning(counts, with_past=True))
    for point in points:
        try:
            if found := book_count(tx, point, counts[point.id]):
                differences.append((batch.table.columns["item"][row_of[point.id]], counts[point.id].quantity, found))
        except InputError as error:
            if not any(question.code == error.code for question in batch.questions):
                batch.ask(
                    f"Line {batch.table.line_numbers[row_of[point.id]]}: {error}", error.code, "at", error.choices
                )
    save_counts(tx, counts, points)
    summary.changed, summary.unchanged = len(differences), len(counts) - len(differences)
    summary.show(f"count {code}: {show(now - found)} becomes {show(now)}" for code, now, found in differences)


def _read_rows(batch: Batch) -> list[Row]:
    """Bins and batches are added up."""
    quantities = batch.quantities()
    check_names(batch)
    items = read_items(batch)
    good = batch.good_rows(items, quantities)
    _, points = read_places(batch, good, items)
    bins = list(zip(points, batch.table.column("bin"), batch.table.column("batch"), strict=True))
    first_rows: dict[object, int] = {}
    for row in good:
        if (first := first_rows.setdefault(bins[row], row)) != row:
            line = batch.table.line_numbers[first]
            cause = f"{items[row].code} is also on line {line}. Add them up, or name the column with their bins."
            batch.complain(row, "item", cause)
    # A count of only some of an item's rows would be too low.
    unread = {item.id for row, item in enumerate(items) if item and not batch.is_good(row)}
    totals: dict[int, Row] = {}
    for row in (row for row in good if batch.is_good(row)):
        if items[row].id in unread and batch.choices.skip_bad:
            batch.complain(row, "item", "another row of this item has a problem")
            continue
        total = totals.setdefault(points[row], Row(row, Says(items[row].id, None, points[row], 0, 0)))
        total.says = total.says._replace(quantity=total.says.quantity + quantities[row])
    return list(totals.values())


def _move_misplaced_counts(batch: Batch, rows: list[Row]) -> None:
    """A list that gains or loses its location column would put the same goods in two places."""
    tx = batch.tx
    places = points_of_items(tx.connection, {row.says.item for row in rows})
    item_of = {point: item for (item, _), point in places.items()}
    at_main = {point for (_, location), point in places.items() if location == MAIN}
    counts = [count for count in latest_counts(tx.connection, item_of) if batch.compares_with(count.source_id)]
    matcher = Matcher(
        rows, [Known(one, Says(item_of[one.point_id], None, one.point_id, 0, one.quantity)) for one in counts]
    )
    matcher.pair(rows, list(matcher.lines), lambda says: says.point)  # counted there before, so it is no mistake
    for loosely in (False, True):
        if loosely and 2 * len(matcher.doubtful) < len(rows):
            break
        for is_main in (False, True):
            lines = [line for line in matcher.lines if line.now.quantity and (line.now.point in at_main) == is_main]
            others = [row for row in matcher.rows if (row.says.point in at_main) != is_main]
            matcher.suspect(
                lines, (lambda says: says.item) if loosely else (lambda says: (says.item, says.quantity)), others
            )
    doubts: list[StoredCount] = [line.stored for line in matcher.doubtful.values()]
    names = point_names(tx.connection, [count.point_id for count in doubts])
    told = [
        (row.index, f"the goods counted at {names[line.now.point].location}") for row, line in matcher.doubtful.items()
    ]
    batch.ask_which(told, "Say whether it replaces that count, or the goods at both locations are there.")
    if doubts and batch.choices.replace:
        points = list(tx.points_this_morning(names, with_past=True))
        for point in points:
            facts = past_of(point).facts
            del facts[max(place for place, fact in enumerate(facts) if fact.kind is Kind.COUNT)]
            restate(point, tx.today, tx.policy)
        drop_counts(tx.connection, doubts)
        tx.save_entries(points)
        tx.record(Event("count withdrawn: it was for another location", point.id) for point in points)
