"""Which item each of a schedule's material resources is, and how much of it each task uses."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError, Notice
from planner.fields import ITEM_FIELDS
from planner.files.phrases import counted, listed, quoted
from planner.files.schedules import Assignment, Material
from planner.service import values
from planner.service.actor import Transaction
from planner.service.commands.items import draft_edit, new_item, store_edits
from planner.service.commands.materials.choices import MaterialChoices
from planner.service.field_values import parse_fields
from planner.service.packs import Pack, Packing
from planner.service.unit_names import same_unit
from planner.store.catalogue import Item, items_by_key, key_of
from planner.store.tasks import Task
from planner.units import PLACES, Quantity, to_decimal, to_scaled

_MOST_TOLD = 20


class Usage(NamedTuple):
    used: Quantity = 0
    remaining: Quantity = 0


class Stated(NamedTuple):
    usage: dict[tuple[int, int], Usage]  # by task and item
    items: dict[int, Item]
    new_items: list[str]
    left_out: int  # assignments


def tell_of_unread(tx: Transaction, assignments: Sequence[Assignment], has_stored: bool) -> None:
    if assignments:
        names = listed([*map(quoted, dict.fromkeys(one.material.code for one in assignments))], most=5)
        text = f"Left out {counted(len(assignments), 'material assignment')}, of {names}."
        if has_stored:
            text += " Those taken earlier follow their tasks, but keep their quantities."
        tx.warn(text, "materials_left_out", "materials")


def read_usage(
    tx: Transaction, assignments: Sequence[Assignment], tasks: Mapping[str, Task], choices: MaterialChoices
) -> Stated:
    """`tasks` are by key."""
    task_of = {code: tasks.get(key_of(" ".join(code.split()))) for code in {one.task for one in assignments}}
    dated = [(one, task) for one in assignments if (task := task_of[one.task])]
    if undated := [one.task for one in assignments if not task_of[one.task]]:
        text = f"Left out {counted(len(undated), 'material assignment')} without a dated task, "
        tx.warn(f"{text}the first on {quoted(undated[0])}.", "materials_undated")
    counts = Counter(one.material for one, _ in dated)
    items = _find_items(tx, list(counts))
    made = []
    if choices.new_items:
        made = _make_items(tx, [material for material in counts if material not in items], choices)
        items = _find_items(tx, list(counts))
    packs = {material: Packing.of(item).pack_called(material.unit or "") for material, item in items.items()}
    _check_units({material: item for material, item in items.items() if not packs[material]})
    if strangers := [material for material in counts if material not in items]:
        text = f"Left out {counted(sum(counts[one] for one in strangers), 'assignment')} of materials that are no "
        text += f"known item: {listed([quoted(one.code) for one in strangers])}."
        tx.warn(text, "unknown_materials", "new_items")
    if retired := [item.code for item in items.values() if item.retired]:
        tx.warn(f"No more is asked for of items that are retired: {listed(retired)}.", "materials_retired")

    usage: dict[tuple[int, int], Usage] = {}
    for assignment, task in dated:
        if item := items.get(assignment.material):
            pack = packs[assignment.material]
            so_far = usage.get((task.id, item.id), Usage())
            usage[task.id, item.id] = Usage(
                used=so_far.used + _quantity(assignment, assignment.used, pack),
                remaining=so_far.remaining + _quantity(assignment, assignment.remaining, pack),
            )
    left_out = len(undated) + sum(counts[one] for one in strangers)
    return Stated(usage, {item.id: item for item in items.values()}, made, left_out)


def _quantity(assignment: Assignment, stated: Decimal | None, pack: Pack | None) -> Quantity:
    if stated and pack:
        stated *= to_decimal(pack.size)
    if stated is None or stated > values.LARGEST:
        text = f"Task {quoted(assignment.task)} has no usable quantity of {quoted(assignment.material.code)}. "
        raise InputError(f"{text}Give it one from zero up, and export again.", code="bad_assignment", field="file")
    return to_scaled(stated)


def _find_items(tx: Transaction, materials: list[Material]) -> dict[Material, Item]:
    """By code, or else by name."""
    by_code = items_by_key(tx.connection, tx.today)
    by_name = defaultdict(list)
    for item in by_code.values():
        if item.name:
            by_name[_key(item.name)].append(item)
    found = {}
    for material in materials:
        name = _key(material.name)
        named = [item for item in by_name[name] if not item.retired] or by_name[name]
        if known := by_code.get(_key(material.code)) or by_code.get(name):
            found[material] = known
        elif len(named) == 1:
            found[material] = named[0]
        elif named:
            text = f"The material {quoted(material.name)} may be {listed([item.code for item in named])}. "
            raise InputError(f"{text}Give the resource its item's code.", code="material_unclear", field="file")
    return found


def _key(text: str) -> str:
    return key_of(" ".join(text.split()))


def _check_units(items: Mapping[Material, Item]) -> None:
    units = {item.id: item.unit for item in items.values() if item.unit}
    faults = []
    for material, item in items.items():
        if material.unit and not same_unit(material.unit, unit := units.setdefault(item.id, material.unit)):
            text = f"{item.code} is counted in {unit}, but the schedule has it in {quoted(material.unit)}."
            faults.append(Notice(text, "other_unit", "file"))
    if faults:
        text = "Nothing was stored. Give each resource its item's unit or a pack of it, with quantities to match."
        raise InputError(text, code="other_unit", field="file", details=faults[:_MOST_TOLD])


def _make_items(tx: Transaction, materials: list[Material], choices: MaterialChoices) -> list[str]:
    given = parse_fields(ITEM_FIELDS, choices.terms, "An item")
    lacking = {
        "price": [one.code for one in materials if not one.price],
        "order_cost": [one.code for one in materials],
    }
    questions = [
        Notice(f"Give the {name.replace('_', ' ')} of {listed([*map(quoted, codes)])}.", "missing_term", name)
        for name, codes in lacking.items()
        if codes and name not in given
    ]
    if questions:
        text = "Nothing was stored. New items need costs that the schedule does not have."
        raise InputError(text, code="missing_terms", field="set", details=questions)
    edits = {}
    for material in materials:
        price = material.price and round(material.price, PLACES)
        stated = {"name": " ".join(material.name.split()), "unit": material.unit, "price": price}
        try:
            terms = given | parse_fields(ITEM_FIELDS, {name: one for name, one in stated.items() if one}, "An item")
            code = values.name(material.code, "item")
        except InputError as error:
            raise InputError(f"Material {quoted(material.code)}: {error}", code=error.code, field="file") from None
        edits[key_of(code)] = draft_edit(new_item(code), [], terms, tx.settings)
    store_edits(tx, edits.values())
    return [edit.item.code for edit in edits.values()]
