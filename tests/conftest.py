import gc
import shutil
from contextlib import ExitStack, closing
from itertools import count

import pytest
from hypothesis import settings

from planner.service.commands.company import create_database
from tests.support.company import Company
from tests.support.kept_open import KeptOpen
from tests.support.needs import require
from tests.support.postgres import PostgresServer, find_binaries

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


gc.set_threshold(200_000, 50, 100)  # as the `planner` program does; the commands run in this process


@pytest.hookimpl(tryfirst=True)  # before -m chooses by the markers
def pytest_collection_modifyitems(items):
    """A test's PostgreSQL half is `long`, which leaves it to scripts/faults, unless it is marked `both_databases`."""
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if parameters.get("backend") == "postgresql" and not item.get_closest_marker("both_databases"):
            item.add_marker("long")


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch):
    monkeypatch.delenv("PLANNER_DB", raising=False)
    monkeypatch.delenv("PLANNER_TODAY", raising=False)
    monkeypatch.setenv("PLANNER_USER", "tester")


@pytest.fixture(scope="session")
def postgres():
    require(find_binaries(), "PostgreSQL")
    with closing(PostgresServer()) as server:
        yield server


@pytest.fixture(scope="session")
def postgres_template(postgres):
    url = postgres.new_database()
    create_database(url).close()
    return postgres.name_of(url)


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "planner.db"
    create_database(path).close()
    return path


@pytest.fixture(params=["sqlite", "postgresql"])
def backend(request):
    return request.param


@pytest.fixture
def new_company(request, tmp_path):
    """Makes companies that have had `init` and nothing else, or copies of one that nobody has open."""
    numbers, made = count(1), []

    def make(backend, copy_of=None):
        if backend == "sqlite":
            original = copy_of.db if copy_of else request.getfixturevalue("sqlite_template")
            return Company(shutil.copy(original, tmp_path / f"company{next(numbers)}.db"), tmp_path)
        server = request.getfixturevalue("postgres")
        original = server.name_of(copy_of.db) if copy_of else request.getfixturevalue("postgres_template")
        url = server.new_database(original)
        made.append((server, url))
        return Company(url, tmp_path)

    yield make
    for server, url in made:
        server.execute(f"DROP DATABASE {server.name_of(url)} WITH (FORCE)")


@pytest.fixture(scope="session")
def kept_open():
    """By backend, each made when it is first needed."""
    kept = {}
    with pytest.MonkeyPatch.context() as patches:
        yield kept, patches
    for one in kept.values():
        one.close()


@pytest.fixture
def kept(request, backend, kept_open, tmp_path_factory):
    kept, patches = kept_open
    if backend not in kept:
        if backend == "sqlite":
            address = shutil.copy(request.getfixturevalue("sqlite_template"), tmp_path_factory.mktemp("kept"))
        else:
            address = request.getfixturevalue("postgres").new_database(request.getfixturevalue("postgres_template"))
        kept[backend] = KeptOpen(address, patches)
    return kept[backend]


@pytest.fixture
def company(kept, tmp_path):
    """A company that has had `init` and nothing else. For a database of its own, use `new_company`."""
    kept.reset()
    return Company(kept.address, tmp_path)


@pytest.fixture
def nowhere(request, backend, tmp_path):
    """A company whose database has not been made yet."""
    address = tmp_path / "new.db" if backend == "sqlite" else request.getfixturevalue("postgres").new_database()
    return Company(address, tmp_path)


@pytest.fixture
def mail_server(tmp_path, monkeypatch):
    """Starts SMTP servers, which this process and its children trust and have the password for."""
    from tests.support import smtp

    smtp.AUTHORITY.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    monkeypatch.setenv("PLANNER_SMTP_PASSWORD", smtp.PASSWORD)
    with ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(closing(smtp.MailServer(*args, **options)))


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    path = require(found, "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--disable-gpu"]
        )
