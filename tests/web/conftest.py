from contextlib import closing

import pytest

from planner.access.desk import Office
from planner.store.database import Database
from planner.web.server import create_app
from tests.support.company import MONDAY
from tests.support.web import Person, fill


@pytest.fixture
def links(company):
    return fill(company)


@pytest.fixture
def app(company, links):
    with closing(Database.open(company.db)) as database:
        yield create_app(Office(database, MONDAY))


@pytest.fixture
def person(app, company):
    return lambda name=None, **options: Person(app, company, name, **options)
