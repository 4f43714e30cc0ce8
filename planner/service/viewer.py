"""A logged-in user, who may be limited to some projects and their locations."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from planner.errors import InputError
from planner.service import values
from planner.service.actor import Actor
from planner.service.credentials import Holder
from planner.service.names import Places, unknown
from planner.store.catalogue import Project, key_of, location_names, projects_by_key


@dataclass(frozen=True, kw_only=True)
class Viewer(Actor):
    """Look names up before a transaction, or inside `together`: a second connection may wait for the first."""

    account: Holder

    @property
    def is_limited(self) -> bool:
        return self.account.projects is not None

    @cached_property
    def projects(self) -> list[Project]:
        """By name."""
        with self.reading() as tx:
            known = projects_by_key(tx.connection)
        own = self.account.projects
        return [known[key] for key in sorted(known) if own is None or known[key].id in own]

    @property
    def project_names(self) -> list[str]:
        return [project.name for project in self.projects]

    @property
    def usual_project(self) -> str | None:
        last = [project.name for project in self.projects if project.id == self.account.last_project_id]
        return next(iter(last or self.project_names), None)

    @cached_property
    def locations(self) -> dict[int, str]:
        with self.reading() as tx:
            names = location_names(tx.connection)
        if self.is_limited:
            return {project.location_id: names[project.location_id] for project in self.projects}
        return names

    def known_project(self, name: str) -> Project | None:
        key = key_of(values.name(name, "project"))
        return next((project for project in self.projects if key_of(project.name) == key), None)

    def project(self, name: str) -> Project:
        """Someone else's is refused as if there were none."""
        if project := self.known_project(name):
            return project
        if self.is_limited:
            text = f"You have no project {name!r}."
            raise InputError(text, code="forbidden", field="project", choices=self.project_names)
        with self.reading() as tx:
            return Places(tx).existing_project(name)

    def location(self, name: str) -> int:
        key = key_of(values.name(name, "location"))
        for location_id, known in self.locations.items():
            if key_of(known) == key:
                return location_id
        if self.is_limited:
            text = f"You have no location {name!r}."
            raise InputError(text, code="forbidden", field="location", choices=self.locations.values())
        raise unknown("location", name)

    def project_ids(self, name: str | None = None) -> Collection[int] | None:
        """The one named, or else the user's. None is all."""
        return [self.project(name).id] if name else self.account.projects

    def location_ids(self, name: str | None = None) -> Collection[int] | None:
        if name:
            return [self.location(name)]
        return self.locations if self.is_limited else None
