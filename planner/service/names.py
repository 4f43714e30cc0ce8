"""From the names that people type to the things they mean."""

import re
from collections.abc import Collection
from functools import cached_property

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Transaction
from planner.service.refs import spellings
from planner.service.suggestions import near_matches
from planner.store import catalogue
from planner.store.catalogue import MAIN, Item, Project, key_of
from planner.store.demands import StoredDemand, revisions_of
from planner.store.orders import PlacedOrder, order_number, orders_called
from planner.store.purchase_orders import PurchaseOrder, purchase_orders_by_id
from planner.store.suppliers import Supplier, suppliers_by_key
from planner.units import show, to_date

OUR_NUMBER = re.compile(r"PL-?(\d{1,15})", re.IGNORECASE)
DELIVERY_NUMBER = re.compile(r"DL-?(\d{1,15})", re.IGNORECASE)
_MOST_TOLD = 10  # in a file full of new projects, a likeness means nothing


def unknown(kind: str, typed: str, matches: list[str] | None = None) -> InputError:
    hint = f" Did you mean {' or '.join(matches)}?" if matches else ""
    return InputError(f"There is no {kind} {typed!r}.{hint}", code="not_found", field=kind, choices=matches or ())


def find_item(tx: Transaction, code: str) -> Item:
    code = values.name(code, "item")
    key = key_of(code)
    if item := catalogue.items_by_key(tx.connection, tx.today, [key]).get(key):
        return item
    known = catalogue.item_names(tx.connection)
    named = [known_code for known_code, name in known.items() if key in name.casefold()][:3]
    raise unknown("item", code, list(dict.fromkeys(near_matches(code, known) + named))[:3])


def item_id_if_given(tx: Transaction, code: str | None) -> int | None:
    return find_item(tx, code).id if code else None


def retired(item: Item) -> InputError:
    return InputError(f"{item.code} is retired. Bring it back first.", code="retired", field="item", item=item.code)


def require_in_use(item: Item) -> Item:
    if item.retired:
        raise retired(item)
    return item


def find_demand(tx: Transaction, ref: str, project_ids: Collection[int] | None = None) -> StoredDemand:
    """Its current revision, which is not cancelled. With `project_ids`, no other project's is found."""
    ref = values.name(ref, "ref")
    current = _demands_called(tx, ref, project_ids) or _demands_called(tx, ref.upper(), project_ids)
    if not current:
        raise unknown("demand", ref)
    live = [demand for demand in current if not demand.cancelled]
    if len(live) > 1:
        told = ", ".join(f"{demand.ref} ({show(demand.quantity)} due {to_date(demand.due)})" for demand in live[:10])
        text = f"{ref} covers several lines. Give one of their handles: {told}."
        raise InputError(text, code="shared_ref", field="ref", choices=[demand.ref for demand in live])
    if not live:
        last = max(current, key=lambda demand: demand.id)
        text = f"{last.ref} was cancelled on {to_date(last.known_on)}. If it is needed after all, ask for it anew."
        raise InputError(text, code="demand_cancelled", field="ref")
    return live[0]


def _demands_called(tx: Transaction, ref: str, project_ids: Collection[int] | None) -> list[StoredDemand]:
    revisions = revisions_of(tx.connection, [ref] if project_ids is None else spellings(ref, project_ids))
    current = {revision.ref: revision for revision in revisions}.values()
    return [demand for demand in current if project_ids is None or demand.project_id in project_ids]


def find_order(tx: Transaction, typed: str) -> PlacedOrder:
    """By our number, with or without its PL-, or by the ref it was given."""
    typed = values.name(str(typed), "order")
    number = OUR_NUMBER.fullmatch(typed) or re.fullmatch(r"(\d{1,15})", typed)
    found = orders_called(tx.connection, typed, int(number[1]) if number else None)
    if not found:
        raise unknown("order", typed)
    if len(found) > 1:
        numbers = [order_number(order.id) for _, order in found[:10]]
        text = f"{typed} could mean several orders. Give one of their numbers: {', '.join(numbers)}."
        raise InputError(text, code="shared_ref", field="order", choices=numbers)
    return found[0]


def find_supplier(tx: Transaction, name: str) -> Supplier:
    known = suppliers_by_key(tx.connection)
    if supplier := known.get(key_of(values.name(name, "supplier"))):
        return supplier
    raise unknown("supplier", name, near_matches(name, (one.name for one in known.values())))


def find_purchase_order(tx: Transaction, typed: str) -> PurchaseOrder:
    """By its number, with or without its DL-."""
    typed = values.name(str(typed), "delivery")
    number = DELIVERY_NUMBER.fullmatch(typed) or re.fullmatch(r"(\d{1,15})", typed)
    if number and (found := purchase_orders_by_id(tx.connection, [int(number[1])])):
        return found[0]
    raise unknown("delivery", typed)


class Places:
    """Projects and locations. A new name is made on the spot, with a warning, in case it is a typo."""

    def __init__(self, tx: Transaction) -> None:
        self._tx = tx
        self._made = 0

    @cached_property
    def _projects(self) -> dict[str, Project]:
        return catalogue.projects_by_key(self._tx.connection)

    @cached_property
    def _locations(self) -> dict[str, int]:
        return catalogue.locations_by_key(self._tx.connection)

    def known_project(self, name: str) -> Project | None:
        return self._projects.get(key_of(values.name(name, "project")))

    def existing_project(self, name: str) -> Project:
        if project := self.known_project(name):
            return project
        raise unknown("project", name, near_matches(name, (project.name for project in self._projects.values())))

    def project(self, name: str) -> Project:
        if project := self.known_project(name):
            return project
        name = values.name(name, "project")
        self._tell("project", name, [project.name for project in self._projects.values()])
        self._projects[key_of(name)] = project = catalogue.add_project(self._tx.connection, name)
        return project

    def existing_location(self, name: str) -> int:
        if (key := key_of(values.name(name, "location"))) not in self._locations:
            raise unknown("location", name, near_matches(name, self._locations) or sorted(self._locations)[:3])
        return self._locations[key]

    def location(self, name: str | None) -> int:
        if not name:
            return MAIN
        name = values.name(name, "location")
        key = key_of(name)
        if key not in self._locations:
            self._tell("location", name, list(self._locations))
            self._locations[key] = catalogue.add_location(self._tx.connection, name)
        return self._locations[key]

    def point(self, item: Item, location_id: int) -> int:
        place = (item.id, location_id)
        return catalogue.ensure_points(self._tx.connection, [place])[place]

    def _tell(self, kind: str, name: str, others: list[str]) -> None:
        similar = near_matches(name, others) if self._made < _MOST_TOLD else []
        if name.isdigit():  # a spreadsheet drops leading zeros
            similar = [other for other in others if other.lstrip("0") == name.lstrip("0")] or similar
        self._made += 1
        if self._made <= _MOST_TOLD:
            also = f" (there is also {similar[0]})" if similar else ""
            text = f"{name} is a new {kind}{also}."
            self._tx.warn(text, "new_name", kind, question=text if similar else None)
        elif self._made == _MOST_TOLD + 1:
            self._tx.warn("More projects or locations are new.", "new_names")
