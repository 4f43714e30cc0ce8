"""Keeping items, suppliers and projects."""

from dataclasses import replace
from typing import Any

from planner.access import site
from planner.access.desk import BUYERS, THE_OFFICE, Desk, Seen, UseCase, use_case
from planner.errors import InputError
from planner.fields import LOCATION_FIELDS
from planner.service.commands import items, offers, places, suppliers
from planner.service.queries import offers as offer_lists
from planner.service.queries import suppliers as supplier_lists
from planner.service.queries.browsing.catalogue import ProjectAtLocation
from planner.service.results import Result

list_suppliers = UseCase(THE_OFFICE, supplier_lists.list_suppliers)
supplier_emails = UseCase(THE_OFFICE, supplier_lists.supplier_emails)
list_offers = UseCase(THE_OFFICE, offer_lists.list_offers)
supplier_named = UseCase(THE_OFFICE, supplier_lists.supplier_row)


@use_case(BUYERS)
def add_item(desk: Desk, /, item: str, **terms: Any) -> Result[Any]:
    result = items.add_item(desk, item, **terms)
    return desk.done("added", f"item {result.value.item.code}", result, site.item(desk, item))


@use_case(BUYERS)
def edit_item(desk: Desk, /, item: str, seen: Seen = None, **terms: Any) -> Result[Any]:
    now = site.item(desk, item)
    desk.require_unchanged(f"item {now.item}", seen, now)
    result = items.edit_item(desk, item, **terms)
    return desk.done("changed", f"item {now.item}", result, site.item(desk, item))


@use_case(BUYERS)
def add_offer(desk: Desk, /, item: str, supplier: str, **terms: Any) -> Result[Any]:
    result = offers.add_offer(desk, item, supplier, **terms)
    return desk.done("saved an offer for", f"item {result.value.item}", result, result.value)


@use_case(BUYERS)
def remove_offer(desk: Desk, item: str, supplier: str) -> Result[Any]:
    result = offers.remove_offer(desk, item, supplier)
    return desk.done("removed an offer for", f"item {result.value.item}", result, result.value)


@use_case(BUYERS)
def add_supplier(desk: Desk, /, supplier: str, **terms: Any) -> Result[Any]:
    result = suppliers.add_supplier(desk, supplier, **terms)
    return desk.done("added", f"supplier {result.value.name}", result, supplier_named(desk, supplier))


@use_case(BUYERS)
def edit_supplier(desk: Desk, /, supplier: str, seen: Seen = None, **terms: Any) -> Result[Any]:
    now = supplier_named(desk, supplier)
    desk.require_unchanged(f"supplier {now.supplier}", seen, now)
    result = suppliers.edit_supplier(desk, supplier, **terms)
    return desk.done("changed", f"supplier {now.supplier}", result, supplier_named(desk, supplier))


@use_case(BUYERS)
def save_project(
    desk: Desk,
    /,
    project: str,
    seen: Seen = None,
    *,
    from_form: bool = False,
    **fields: Any,
) -> Result[ProjectAtLocation]:
    """Its location has the address and contact. A form must not overwrite a project or address it did not show."""
    of_location = {name: fields.pop(name) for name in LOCATION_FIELDS if name in fields}
    known, address = desk.known_project(project), of_location.get("address")
    if from_form and known and not seen:
        raise InputError(
            f"There is a project {project} already. Edit that one.", code="project_exists", field="project"
        )
    if from_form and address is not None and (not seen or "location" in fields):
        places.require_address_free(desk, fields.get("location", "main"), address)
    if known:
        desk.require_unchanged(f"project {known.name}", seen, _project(desk, known.name))
    result = places.add_project(desk, project, **fields)
    name = result.value.name
    if of_location:
        result = replace(
            result, warnings=[*result.warnings, *places.set_address_of(desk, name, **of_location).warnings]
        )
    return desk.done("saved", f"project {name}", result, _project(desk, name))


def _project(desk: Desk, name: str) -> Any:
    afresh = replace(desk)  # a desk remembers its projects
    return next(project for project in site.list_projects(afresh) if project.row.project == name)
