"""Projects, and the locations that they draw on."""

from contextlib import nullcontext
from typing import NamedTuple

from planner.errors import InputError
from planner.fields import LOCATION_FIELDS, PROJECT_FIELDS
from planner.service import values
from planner.service.actor import Actor
from planner.service.commands.late_costs import changing_late_cost
from planner.service.doubts import doubt_name
from planner.service.field_values import parse_fields
from planner.service.names import Places
from planner.service.queries.places import list_locations
from planner.service.results import Result
from planner.store import catalogue


class SavedProject(NamedTuple):
    name: str
    is_new: bool
    changed: bool


def add_project(actor: Actor, name: str, **given: object) -> Result[SavedProject]:
    """For a project that exists, sets what is given and not blank."""
    changes = parse_fields(
        PROJECT_FIELDS, {field: value for field, value in given.items() if value not in (None, "")}, "A project"
    )
    with actor.writing() as tx:
        places = Places(tx)
        known = places.known_project(name)
        if not known:
            doubt_name(tx, "project", values.name(name, "project"), [*catalogue.project_names(tx.connection).values()])
        project = known or catalogue.add_project(tx.connection, values.name(name, "project"))
        if "location" in changes:
            changes["location_id"] = places.location(changes.pop("location"))
            if known:
                tx.warn("Demand already entered keeps its location, and is delivered there.", "demand_stays")
        if changes.get("ends"):
            changes["ends"] = tx.day(changes["ends"], "ends")
        saved = project._replace(**changes)
        with changing_late_cost(tx) if saved.late_cost != project.late_cost else nullcontext():
            catalogue.save_project(tx.connection, saved)
    return tx.result(SavedProject(project.name, is_new=not known, changed=bool(changes)))


def require_address_free(actor: Actor, location: str, address: str) -> None:
    """Refuses an address for a location that has another one."""
    key = catalogue.key_of(values.name(location, "location"))
    for row in list_locations(actor).rows:
        if catalogue.key_of(row.location) == key and row.address and row.address.split() != address.split():
            text = (
                f"The address of {row.location} is {row.address}. Keep that, or give the project a location of its own."
            )
            raise InputError(text, code="address_taken", field="location")


def set_address_of(actor: Actor, project: str, **given: object) -> Result[str]:
    """It is the location's, which other projects may share."""
    with actor.together(writing=True) as moment, moment.writing() as tx:
        own = Places(tx).existing_project(project)
        place = catalogue.locations_by_id(tx.connection)[own.location_id]
        add_location(moment, place.name, **given)
        projects = catalogue.projects_by_key(tx.connection).values()
        others = [other.name for other in projects if other.location_id == place.id and other.id != own.id]
        if (others or place.id == catalogue.MAIN) and place != catalogue.locations_by_id(tx.connection)[place.id]:
            also = f", also those for {values.first_few(others)}" if others else ""
            text = (
                f"This address and contact are for all deliveries to {place.name}{also}. "
                f"If they are only for {own.name}, give it a location of its own."
            )
            tx.doubt(text, "shared_address", "location")
    return tx.result(place.name)


def add_location(actor: Actor, name: str, **given: object) -> Result[str]:
    """For a location that exists, sets what is given."""
    name = values.name(name, "location")
    changes = parse_fields(
        LOCATION_FIELDS, {field: value for field, value in given.items() if value is not None}, "A location"
    )
    with actor.writing() as tx:
        location_id = Places(tx).location(name)
        catalogue.save_location(
            tx.connection, catalogue.locations_by_id(tx.connection)[location_id]._replace(**changes)
        )

    return tx.result(name)
