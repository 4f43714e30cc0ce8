"""From the names that people type to the things they mean."""

from functools import cached_property

from sqlalchemy import select

from planner.errors import InputError
from planner.service import values
from planner.service.session import Work
from planner.service.suggestions import did_you_mean, near_matches
from planner.store import tables as t
from planner.store.bulk import fetch, insert_one
from planner.store.catalogue import (
    Item,
    Project,
    ensure_points,
    items_by_key,
    key_of,
    locations_by_key,
    projects_by_key,
)
from planner.store.points import MAIN

_MOST_SUGGESTED_FOR = 20  # in a file full of new projects, a likeness means nothing


class UnknownItemError(InputError):
    def __init__(self, code: str, matches: list[str]) -> None:
        hint = f"Did you mean {' or '.join(matches)}?" if matches else "`planner items` lists them."
        super().__init__(f"There is no item {code!r}. {hint}")
        self.matches = matches


def find_item(work: Work, code: str) -> Item:
    code = values.name(code, "item")
    key = key_of(code)
    if item := items_by_key(work.connection, [key]).get(key):
        return item
    known = fetch(work.connection, select(*t.items.c["code", "name"]))
    named = [known_code for known_code, name in known if key in name.casefold()][:3]
    matches = near_matches(code, (known_code for known_code, _ in known))
    raise UnknownItemError(code, list(dict.fromkeys(matches + named))[:3])


def require_in_use(item: Item) -> Item:
    if item.retired:
        raise InputError(f"{item.code} is retired. Bring it back with `planner edit-item {item.code} --no-retired`.")
    return item


class Places:
    """Projects and locations. A new name is made on the spot, and `news` says so, in case it is a typo."""

    def __init__(self, work: Work) -> None:
        self._work = work
        self.news: list[str] = []

    @cached_property
    def _projects(self) -> dict[str, Project]:
        return projects_by_key(self._work.connection)

    @cached_property
    def _locations(self) -> dict[str, int]:
        return locations_by_key(self._work.connection)

    def known_project(self, name: str) -> Project | None:
        return self._projects.get(key_of(values.name(name, "project")))

    def existing_project(self, name: str) -> Project:
        if project := self.known_project(name):
            return project
        hint = did_you_mean(name, (project.name for project in self._projects.values()))
        raise InputError(f"There is no project {name!r}. {hint or '`planner projects` lists them.'}")

    def project(self, name: str) -> Project:
        if project := self.known_project(name):
            return project
        name = values.name(name, "project")
        self._tell("project", name, [project.name for project in self._projects.values()])
        project_id = insert_one(self._work.connection, t.projects, name=name, key=key_of(name), location_id=MAIN)
        self._projects[key_of(name)] = project = Project(project_id, name, MAIN, None)
        return project

    def location(self, name: str | None) -> int:
        if not name:
            return MAIN
        name = values.name(name, "location")
        key = key_of(name)
        if key not in self._locations:
            self._tell("location", name, list(self._locations))
            self._locations[key] = insert_one(self._work.connection, t.locations, name=name, key=key)
        return self._locations[key]

    def point(self, item: Item, location_id: int) -> int:
        place = (item.id, location_id)
        return ensure_points(self._work.connection, [place])[place]

    def _tell(self, kind: str, name: str, others: list[str]) -> None:
        similar = near_matches(name, others) if len(self.news) < _MOST_SUGGESTED_FOR else []
        if name.isdigit():  # a spreadsheet drops leading zeros
            similar = [other for other in others if other.lstrip("0") == name.lstrip("0")] or similar
        self.news.append(f"{name} is a new {kind}" + (f" (there is also {similar[0]})." if similar else "."))
