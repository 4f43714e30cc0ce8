"""Items and their terms."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from planner.errors import InputError
from planner.planning.sizing import largest_load, smallest_load
from planner.planning.terms import Terms
from planner.rules.registry import rule_name
from planner.service import values
from planner.service.names import Places, find_item
from planner.service.session import Listing, Session, Work, log
from planner.service.settings import Settings
from planner.store import tables as t
from planner.store.bulk import append_rows, to_json, update_rows
from planner.store.catalogue import CURRENT_TERMS, Item, ensure_points, items_by_key, key_of
from planner.store.points import MAIN, wake_points
from planner.store.terms import TermsRow, add_terms, current_terms
from planner.units import BEGINNING, PLACES, RATE_ONE, RATE_PLACES, show, to_date, to_decimal

FIELDS: dict[str, Callable[[Any, str], Any]] = {
    "name": values.text,
    "unit": lambda value, label: values.text(value, label, 40),
    "supplier": lambda value, label: values.name(value, label),
    "price": values.money,
    "order_cost": values.money,
    "holding_rate": values.rate,
    "holding_cost": lambda value, label: values.number(value, label, RATE_PLACES),
    "lead_days": lambda value, label: values.whole(value, label, 0, 1000),
    "min_qty": values.number,
    "multiple": values.quantity,
    "max_qty": values.quantity,
    "safety_stock": values.number,
    "rule": lambda value, _: rule_name(value),
    "period_days": lambda value, label: values.whole(value, label, 1),
    "max_cover_days": lambda value, label: values.whole(value, label, 1, 36600),
    "merge_last_lot": values.yes_or_no,
    "change_cost": values.money,
    "max_ahead_value": values.money,
    "retired": values.yes_or_no,
}
# Terms that follow the company's setting of the same name unless the item has its own.
INHERITED = (
    *("holding_rate", "days_per_year", "rule", "period_days"),
    *("max_cover_days", "merge_last_lot", "change_cost", "max_ahead_value"),
)
_BLANK: dict[str, Any] = {
    **dict.fromkeys(("name", "unit", "supplier", "own"), ""),
    **dict.fromkeys(("lead_days", "min_qty", "safety_stock"), 0),
    **dict.fromkeys(("price", "order_cost", "holding_cost", "multiple", "max_qty", "site_safety_stocks")),
    "retired": False,
}
_PLACES = {
    **dict.fromkeys(("price", "order_cost", "min_qty", "multiple", "max_qty", "safety_stock"), PLACES),
    **dict.fromkeys(("change_cost", "max_ahead_value"), PLACES),
    **dict.fromkeys(("holding_rate", "holding_cost"), RATE_PLACES),
}


@dataclass
class ItemEdit:
    code: str
    item: Item | None  # None for a new one
    before: TermsRow
    after: TermsRow  # with the item's name and unit among the terms

    @property
    def changed(self) -> list[str]:
        return [key for key, value in self.after.items() if value != self.before.get(key)]


def parse_field(field: str, value: object) -> Any:
    """None, or the word `none`, clears a term or hands it back to the company's setting."""
    if field not in FIELDS:
        raise InputError(f"An item has no {field!r}. It has: {', '.join(FIELDS)}.")
    clearing = ("",) if field in ("name", "unit", "supplier") else ("", "none", "default")
    if value is None or (isinstance(value, str) and value.strip().lower() in clearing):
        return None
    return FIELDS[field](value, field.replace("_", " "))


def draft_edit(
    code: str, item: Item | None, stored: TermsRow | None, given: Mapping[str, Any], settings: Settings
) -> ItemEdit:
    """`given` holds parsed values. Raises if the terms that result make no sense."""
    before = {**stored, "name": item.name, "unit": item.unit} if item and stored else {}
    after = dict(before or _BLANK)
    own = set(after["own"].split())
    if given.get("holding_rate") is not None and "holding_cost" not in given:
        after["holding_cost"] = None  # it would override the rate just given
    for field, value in given.items():
        after[field] = _BLANK.get(field) if value is None else value
        if field in INHERITED:
            own = own - {field} if value is None else own | {field}
    after["own"] = " ".join(sorted(own))
    after.update(inherited_terms(after, settings))
    _check_terms(code, after)
    return ItemEdit(code, item, before, after)


def inherited_terms(row: TermsRow, settings: Settings) -> TermsRow:
    own = row["own"].split()
    return {field: settings[field] for field in INHERITED if field not in own}


def _check_terms(code: str, row: TermsRow) -> None:
    for field in ("price", "order_cost"):
        if row[field] is None:
            raise InputError(f"{code} has no {field.replace('_', ' ')}. Give one; 0 is allowed.")
    if row["max_qty"] is not None:
        terms = Terms(min_qty=row["min_qty"], multiple=row["multiple"], max_qty=row["max_qty"])
        if smallest_load(terms) > (largest_load(terms) or 0):
            raise InputError(
                f"No order of {code} fits: its minimum and multiple need at least {show(smallest_load(terms))}, "
                f"but its maximum is {show(row['max_qty'])}. Raise the maximum or lower the others."
            )


def store_edits(work: Work, edits: Iterable[ItemEdit]) -> None:
    connection = work.connection
    edits = [edit for edit in edits if edit.changed]
    new = [edit for edit in edits if edit.item is None]
    names = [(edit.code, key_of(edit.code), edit.after["name"], edit.after["unit"]) for edit in new]
    ids = append_rows(connection, t.items, ("code", "key", "name", "unit"), names)
    # First terms reach back, so that history from before the item was entered has a price too.
    stamp = {"valid_from": BEGINNING, "entered_by": work.author.entered_by}
    add_terms(connection, [{**edit.after, **stamp, "item_id": n} for edit, n in zip(new, ids, strict=True)])
    ensure_points(connection, [(item_id, MAIN) for item_id in ids])

    old = [edit for edit in edits if edit.item]
    renamed = [(edit.after["name"], edit.after["unit"], edit.after["item_id"]) for edit in old]
    update_rows(connection, t.items, ("name", "unit"), renamed)
    change_terms(work, [edit.after for edit in old if set(edit.changed) - {"name", "unit"}], "terms changed")
    if steep := [
        edit.code for edit in edits if "holding_rate" in edit.changed and edit.after["holding_rate"] > RATE_ONE
    ]:
        log.warning("%s: the holding rate is above 100%% a year. For 20%% write 0.2 or 20%%.", ", ".join(steep[:5]))


def change_terms(work: Work, rows: list[TermsRow], why: str) -> None:
    """The rows replace the items' current terms from today on."""
    if not rows:
        return
    if (latest := max(row["valid_from"] for row in rows)) > work.today:
        raise InputError(f"There are terms dated {to_date(latest)} already. Use that date or a later one.")
    stamp = {"valid_from": work.today, "entered_by": work.author.entered_by}
    add_terms(work.connection, [row | stamp for row in rows])
    sites = [(row["item_id"], int(site)) for row in rows for site in json.loads(row["site_safety_stocks"] or "{}")]
    points = ensure_points(work.connection, [*sites, *((row["item_id"], MAIN) for row in rows)])
    wake_points(work.connection, work.today, points.values())
    work.record((point_id, None, why) for point_id in points.values())


def add_item(session: Session, code: str, **given: object) -> str:
    code = values.name(code, "item code")
    parsed = {field: parse_field(field, value) for field, value in given.items()}
    with session.writing() as work:
        if taken := items_by_key(work.connection, [key_of(code)]).get(key_of(code)):
            raise InputError(f"There is an item {taken.code} already. Change it with `planner edit-item`.")
        store_edits(work, [draft_edit(code, None, None, parsed, work.settings)])
    return f"Added item {code}."


def edit_item(session: Session, code: str, location: str | None = None, **given: object) -> str:
    """`location` says where the safety stock is kept."""
    parsed = {field: parse_field(field, value) for field, value in given.items()}
    if not parsed:
        raise InputError("Nothing to change. Give at least one option, such as --price.")
    if location and set(parsed) != {"safety_stock"}:
        raise InputError("Only safety stock differs by location. Give --location with --safety-stock alone.")
    with session.writing() as work:
        item, places = find_item(work, code), Places(work)
        stored = current_terms(work.connection, [item.id])[item.id]
        if (site := places.location(location)) != MAIN:
            stocks = json.loads(stored["site_safety_stocks"] or "{}") | {str(site): parsed["safety_stock"] or 0}
            parsed = {"site_safety_stocks": to_json(stocks)}
        edit = draft_edit(item.code, item, stored, parsed, work.settings)
        store_edits(work, [edit])
    if not edit.changed:
        return f"{item.code} is like that already."
    if "unit" in edit.changed and item.unit:
        log.warning("The unit is only a label: no quantity or price was converted.")
    if "retired" in edit.changed and edit.after["retired"]:
        return f"Retired {item.code}. It takes no new demand; demand already entered is still planned."
    return " ".join([f"Changed {item.code} from {to_date(work.today)} on.", *places.news])


def set_rules(session: Session, rules: Mapping[str, str]) -> int:
    """Give each item, by code, its rule. Returns how many had another one."""
    with session.writing() as work:
        items, terms = items_by_key(work.connection), current_terms(work.connection)
        chosen = ((items[key_of(code)], rule) for code, rule in rules.items())
        edits = [
            draft_edit(item.code, item, terms[item.id], {"rule": rule}, work.settings)
            for item, rule in chosen
            if terms[item.id]["rule"] != rule
        ]
        store_edits(work, edits)
    return len(edits)


def list_items(session: Session, code: str | None = None) -> Listing:
    with session.reading() as work:
        query = select(*t.items.c["code", "name", "unit"], t.terms).join(t.terms, CURRENT_TERMS)
        if code:
            query = query.where(t.items.c.id == find_item(work, code).id)
        stored = sorted(work.connection.execute(query).mappings(), key=lambda row: row["code"])
        company = work.settings.texts
    rows = [[row["code"], *(_shown(field, row) for field in FIELDS)] for row in stored]
    note = f"A blank follows the company's settings: rule {company['rule']}, holding rate {company['holding_rate']}."
    return Listing.of(["item", *FIELDS], rows, [note] if rows else [])


def _shown(field: str, row: Mapping[Any, Any]) -> object:
    value = row[field]
    if value is None or value == "" or (field in INHERITED and field not in row["own"].split()):
        return None
    return to_decimal(value, _PLACES[field]) if field in _PLACES else value
