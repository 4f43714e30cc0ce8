"""The items, projects and locations that a file's rows name."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from planner.files import Problem
from planner.service import values
from planner.service.commands.importing.batch import Batch
from planner.service.commands.importing.new_items import ask_for_terms, make_items, suggest_making
from planner.service.commands.importing.spellings import Spellings, Thing
from planner.service.names import Places, unknown
from planner.service.suggestions import near_matches
from planner.service.unit_names import same_unit
from planner.store.catalogue import MAIN, Item, ensure_points, items_by_key, key_of, locations_by_key, projects_by_key

_MOST_SUGGESTED_FOR = 5  # comparing is slow, and in a file of strangers no hint helps


class RowPlaces(NamedTuple):
    projects: list[int | None]
    points: list[int]


def read_items(batch: Batch, dates: Sequence[int | None] = ()) -> list[Any]:
    """Each row's item, with the unit column checked against it. Call once the other columns are checked."""
    tx = batch.tx
    codes = batch.parsed("item", partial(values.name, field="item"))
    distinct = [code for code in dict.fromkeys(codes) if code]
    known = Spellings(items_by_key(tx.connection, tx.today), distinct)
    strangers = {code for code in distinct if not known.get(code)}
    by_name = _items_named(batch, strangers, known)
    strangers -= by_name.keys()
    if strangers and batch.choices.new_items:
        make_items(batch, codes, strangers, dates)
        known = Spellings(items_by_key(tx.connection, tx.today), distinct)
    elif batch.choices.new_items and "item" not in batch.table.columns:  # told now, to spare another refusal
        ask_for_terms(batch)
    elif strangers:
        suggest_making(batch, len(strangers))
    found: dict[str | None, Item | None] = {code: by_name.get(code) or known.get(code) for code in distinct}
    if still_unknown := [code for code in distinct if not found[code]]:
        _refuse_unknown_items(batch, codes, still_unknown, known)
    items = list(map(found.get, codes))
    if "unit" in batch.table.columns:
        _check_units(batch, items)
    for heading in batch.table.headings:
        if heading.item and known.get(heading.item):  # no heading after all
            batch.add_problem(Problem(heading.line_number, "", f"{heading.item} has no quantity"))
    return items


def _items_named(batch: Batch, strangers: set[str], known: Spellings[Item]) -> dict[str, Item]:
    """Those that are no item's code, but the name of just one. Making them anew would buy one thing as two."""
    if not strangers:
        return {}
    named = defaultdict(list)
    for item in known.known.values():
        named[key_of(item.name)].append(item)
    found = {text: named[key_of(text)][0] for text in sorted(strangers) if len(named[key_of(text)]) == 1}
    told = values.first_few([f"{text} is {item.code}" for text, item in found.items()])
    batch.note(len(found), f"item(s) are given by name and not by code: {told}.", "items_by_name")
    return found


def _refuse_unknown_items(batch: Batch, codes: list[str | None], strangers: list[str], known: Spellings[Item]) -> None:
    known_codes = [item.code for item in known.known.values()]
    causes = {
        code: unknown("item", code, near_matches(code, known_codes if place < _MOST_SUGGESTED_FOR else ())).notice
        for place, code in enumerate(strangers)
    }
    for row, code in enumerate(codes):
        # A row whose item could not be made has been told why.
        if code in causes and (batch.is_good(row) or not batch.choices.new_items):
            batch.complain(row, "item", causes[code])


def _check_units(batch: Batch, items: list[Item | None]) -> None:
    for row, (item, unit) in enumerate(zip(items, batch.table.columns["unit"], strict=True)):
        if item and unit and item.unit and not same_unit(unit, item.unit):
            cause = f"{item.code} is counted in {item.unit}, not {unit}. Convert the quantity to {item.unit}."
            batch.complain(row, "unit", cause)


def check_names(batch: Batch) -> None:
    for field in ("project", "location"):
        if field in batch.table.columns:
            batch.parsed(field, partial(values.name, field=field))


def read_places(batch: Batch, rows: Sequence[int], items: list[Item]) -> RowPlaces:
    """Each row's project and stock point. Only the given rows make new ones."""
    connection, places = batch.tx.connection, Places(batch.tx)
    projects = _find_or_make(batch.table.column("project"), rows, projects_by_key(connection), places.project)
    named_locations = _find_or_make(batch.table.column("location"), rows, locations_by_key(connection), places.location)
    locations = [
        location or (project.location_id if project else MAIN)
        for location, project in zip(named_locations, projects, strict=True)
    ]
    point_of = ensure_points(connection, ((items[row].id, locations[row]) for row in rows))
    points = [point_of.get((item.id, place), 0) if item else 0 for item, place in zip(items, locations, strict=True)]
    return RowPlaces([project.id if project else None for project in projects], points)


def _find_or_make(
    names: list[Any], rows: Sequence[int], stored: dict[str, Thing], make: Callable[[str], Thing]
) -> list[Thing | None]:
    known = Spellings(stored, names)
    found = {name: known.get(name) or make(name) for name in dict.fromkeys(map(names.__getitem__, rows)) if name}
    return list(map(found.get, names))
