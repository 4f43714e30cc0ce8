"""Importing stock: each row is a count."""

from planner.errors import InputError
from planner.planning.model import Fact, Kind
from planner.service import values
from planner.service.commands.importing.batch import Batch
from planner.service.commands.stock import book_count, save_counts
from planner.units import Quantity, show


def import_stock(batch: Batch) -> None:
    items, summary = batch.items(), batch.summary
    quantities = batch.parsed("quantity", lambda cell: values.number(cell, "quantity"))
    locations = batch.parsed("location", batch.places.location)
    batch.stop_on_problems()
    row_of: dict[int, int] = {}
    counts: dict[int, Quantity] = {}
    for row, point_id in enumerate(batch.points(items, locations)):
        if row_of.setdefault(point_id, row) != row:
            line = batch.table.lines[row_of[point_id]]
            batch.complain(row, "item", f"{items[row].code} is also on line {line}. Add them up into one row.")
        counts[point_id] = quantities[row] or 0
    batch.stop_on_problems()
    # An old count, booked again today, would bring back stock that has been used since.
    if batch.was_imported_before(counts.items()) and not batch.choices.replace:
        summary.unchanged = len(counts)
        batch.tx.warn("Skipped: these counts were imported before.", "counts_repeated", "merge")
        return
    unplaced = (("anywhere", items[row_of[point_id]].id, counted) for point_id, counted in counts.items())
    if batch.was_imported_before(unplaced) and not batch.choices.replace:
        batch.tx.warn(
            "The same counts were imported for other locations. If by mistake, count again there.", "possible_double"
        )
    differences = []
    tx = batch.tx
    facts = {point_id: Fact(Kind.COUNT, tx.today, counted, batch.choices.at) for point_id, counted in counts.items()}
    points = list(tx.points_this_morning(counts, with_past=True))
    for point in points:
        try:
            if found := book_count(tx, point, facts[point.id]):
                differences.append((items[row_of[point.id]].code, counts[point.id], found))
        except InputError as error:
            batch.complain(row_of[point.id], "quantity", error.notice)
    save_counts(tx, facts, points)
    summary.changed, summary.unchanged = len(differences), len(counts) - len(differences)
    summary.show(f"count {code}: {show(now - found)} becomes {show(now)}" for code, now, found in differences)
