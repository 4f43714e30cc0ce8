"""What only a server has: roles, several hosts, and sessions that end."""

import re
import shlex
import subprocess
from contextlib import closing
from itertools import count
from urllib.parse import quote

import psycopg
import pytest

from planner.errors import PlannerError
from planner.service.nightly import run as nightly
from planner.store.address import parse_address
from tests.support.company import Company
from tests.support.needs import ROOT
from tests.support.processes import wait_until

NUMBERS = count(1)


@pytest.fixture
def role(postgres):
    name = f"clerk{next(NUMBERS)}"
    postgres.execute(f"CREATE ROLE {name} LOGIN")
    return name


def as_role(url, role):
    return url.replace("planner@", f"{role}@")


def test_the_documented_set_up_works_without_a_superuser(postgres, new_company, tmp_path):
    page = (ROOT / "docs" / "operations.md").read_text()
    lines = re.findall(r"^create(?:user|db) .*", page, re.MULTILINE)
    assert len(lines) == 2
    companies = []
    for name in ("made", "copied"):  # here, planner is the superuser's name
        for line in lines:
            program, *arguments = shlex.split(line.replace("planner", name))
            command = [postgres.binaries / program, "--host", postgres.folder, "--username", "planner", *arguments]
            # In a session of its own it has no terminal, and reads the password from its input.
            subprocess.run(command, input=b"word\nword\n", check=True, capture_output=True, start_new_session=True)
        companies.append(Company(as_role(postgres.url(name), name), tmp_path))
    companies[0]("init")
    new_company("sqlite")(f"copy-to {companies[1].db}")
    for company in companies:
        company.item()
        company("add-demand A 10 today")
        company("run")
        company("check")


def test_the_error_for_a_missing_right_names_a_fix_that_works(postgres, role, tmp_path):
    def follow_the_advice(company, line):
        failed = company.attempt(line)
        assert failed.exit_code == 1
        postgres.execute(
            re.search(r'administrator run: (.*")', failed.stderr)[1].replace("GRANT OWNER", f"GRANT {role}")
        )

    url = postgres.new_database()
    owner, other = Company(as_role(url, role), tmp_path), Company(as_role(url, f"{role}b"), tmp_path)
    follow_the_advice(owner, "init")
    owner("init")
    postgres.execute(f"CREATE ROLE {role}b LOGIN; REVOKE CONNECT ON DATABASE {postgres.name_of(url)} FROM PUBLIC")
    follow_the_advice(other, "items")
    follow_the_advice(other, "items")
    other.item()


def test_of_several_hosts_the_one_that_answers_is_used(postgres, tmp_path):
    name = postgres.name_of(postgres.new_database())
    dead, live = quote(str(tmp_path), safe=""), quote(str(postgres.folder), safe="")
    for line, hosts in (("init", f"{dead}:5433,{live}:5432"), ("items", f"{dead},{live}"), ("run", f"{live},{dead}:1")):
        assert "hunter2" not in Company(f"postgresql://planner:hunter2@{hosts}/{name}", tmp_path)(line)
    for login, hosts, status in [
        ("me:hunter2", f"{dead}:1,{dead}:2", 1),
        ("me:1,hunter2/x", f"{dead}:1,{dead}:2", 1),
        ("me:hunter2", f"{dead}:x,{dead}", 2),
        ("me:hunter2", f"{dead},", 2),
    ]:
        failed = Company(f"postgresql://{login}@{hosts}/{name}", tmp_path).attempt("items")
        assert (failed.exit_code, "hunter2" in failed.output) == (status, False)


def test_hosts_may_be_names_or_numbers_with_or_without_ports():
    url = parse_address("postgresql://me:a,b@localhost:5432,[::1]:5433,127.0.0.1/db?sslmode=require")
    assert (url.password, url.database) == ("a,b", "db")
    assert url.query == {"host": "localhost,::1,127.0.0.1", "port": "5432,5433,", "sslmode": "require"}


def test_the_run_lock_outlasts_idle_session_timeout(postgres, new_company):
    company = new_company("postgresql")
    name = postgres.name_of(company.db)
    postgres.execute(f"ALTER DATABASE {name} SET idle_session_timeout = '500ms'")
    with company.actor() as actor, actor.database.run_lock(wait=True):
        with closing(psycopg.connect(company.db)) as younger, psycopg.connect(postgres.url("postgres")) as watcher:
            watcher.autocommit, alive = True, "SELECT 1 FROM pg_stat_activity WHERE pid = %s"
            wait_until(lambda: not watcher.execute(alive, [younger.info.backend_pid]).fetchall())
        with actor.database.run_lock(wait=False) as free:
            assert not free


def test_a_run_that_lost_its_lock_gives_way_and_nothing_is_ordered_twice(postgres, new_company, monkeypatch):
    monkeypatch.setattr(nightly, "_FIRST_BATCH_POINTS", 1)
    company = new_company("postgresql")
    for code in "ABC":
        company.item(code=code)
        company(f"add-demand {code} 10 today")

    def another_takes_over(done, total):
        assert postgres.end_lock_sessions(company.db) == 1
        company("run")

    with company.actor() as actor, pytest.raises(PlannerError, match="lost its lock"):
        nightly.run(actor, another_takes_over)
    assert (company.rows("orders", "item"), company.rows("runs", "status")) == (list("ABC"), ["interrupted", "ok"])
    company("check")
