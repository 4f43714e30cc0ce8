"""The projects and the stock locations."""

from typing import Any

from planner.fields import LOCATION_FIELDS, PROJECT_FIELDS
from planner.service.actor import Actor
from planner.service.field_values import listed, row_type
from planner.service.results import Listing
from planner.store.catalogue import Project, location_names, locations_by_id, projects_by_key

ProjectRow = row_type("ProjectRow", PROJECT_FIELDS.values(), project=str)
LocationRow = row_type("LocationRow", LOCATION_FIELDS.values(), location=str)


def list_projects(actor: Actor) -> Listing[Any]:
    """A project with no end of its own ends with its schedule."""
    with actor.reading() as tx:
        projects, locations = projects_by_key(tx.connection).values(), location_names(tx.connection)
    rows = [
        project_row(project._replace(ends=project.last_day), locations[project.location_id]) for project in projects
    ]
    return Listing(ProjectRow, sorted(rows))


def project_row(project: Project, location: str) -> Any:
    stored = project._asdict() | {"location": location}
    return ProjectRow(project.name, **{name: listed(field, stored[name]) for name, field in PROJECT_FIELDS.items()})


def list_locations(actor: Actor) -> Listing[Any]:
    with actor.reading() as tx:
        places = sorted(locations_by_id(tx.connection).values())
    rows = [LocationRow(place.name, **{name: getattr(place, name) for name in LOCATION_FIELDS}) for place in places]
    return Listing(LocationRow, rows)
