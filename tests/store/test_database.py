import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import select

from planner.planning.night import run_night
from planner.store import tables as t
from planner.store.database import DatabaseError
from planner.store.points import load_points, save_points
from tests.support.company import Company

pytestmark = pytest.mark.both_databases


def test_writers_take_turns(company):
    def add_one(_):
        with actor.database.writing() as connection:
            number = connection.scalar(select(t.books.c.last_ref_number))
            connection.execute(t.books.update().values(last_ref_number=number + 1))

    with company.actor() as actor, ThreadPoolExecutor(4) as pool:
        list(pool.map(add_one, range(100)))
        with actor.reading() as tx:
            assert tx.books.last_ref_number == 100


def test_the_database_itself_refuses_an_order_planned_from_stale_state(company):
    company.item()
    company("add-demand A 10 today")
    with company.actor() as actor:
        with actor.reading() as tx:
            (stale,) = load_points(tx.connection, [1], tx.books.settled_through)
            run_night([stale], tx.today, tx.policy, look_ahead=None)
        company("run")
        with pytest.raises(DatabaseError), actor.database.writing() as connection:
            save_points(connection, [stale])
    assert len(company.orders()) == 1


def test_only_init_makes_a_database_and_it_never_overwrites(nowhere):
    missing = nowhere.attempt("orders")
    assert (missing.exit_code, "planner init" in missing.stderr, list(nowhere.folder.iterdir())) == (2, True, [])
    nowhere("init")
    nowhere.item()
    assert "left as it is" in nowhere.refuses("init")
    assert "left as it is" in nowhere.refuses("demo")


@pytest.mark.parametrize("kind", ["text", "another program's"])
@pytest.mark.parametrize("line", ["init", "run", "upgrade", "add-demand A 1 today"])
def test_a_foreign_file_gets_one_line_and_is_not_touched(tmp_path, kind, line):
    path = tmp_path / "foreign.db"
    if kind == "text":
        path.write_text("item,quantity\n" * 100)
    else:
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript("CREATE TABLE alembic_version (version_num); CREATE TABLE items (id)")
    before = path.read_bytes()
    result = Company(path, tmp_path).attempt(line)
    assert (result.exit_code, len(result.stderr.splitlines())) == (2, 1)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://me:hunter2@/db?host={folder}",
        "postgresql://me@/db?host={folder}&password=hunter2",
        "postgresql://me:x@hunter2@/db?host={folder}",
        "postgresql://me:hunter2@:port/db",
        "postgresql:/me:hunter2@/db",
        "mysql://me:hunter2@/db",
        "host={folder} password=hunter2",
    ],
)
def test_a_password_is_never_printed(tmp_path, new_company, address):
    address, company = address.format(folder=tmp_path), new_company("sqlite")
    results = [Company(address, tmp_path).attempt("orders"), company.attempt(f"copy-to '{address}'")]
    assert [(result.exit_code > 0, "hunter2" in result.output) for result in results] == [(True, False)] * 2


def test_a_backup_made_during_a_write_restores_to_what_was_committed(new_company, tmp_path):
    company = new_company("sqlite")
    company.item()
    company("add-demand A 10 today")
    with company.actor() as actor:  # an open connection keeps the run in the log, out of the file
        company("run")
        with actor.database.writing() as connection:
            connection.execute(t.items.update().values(name="not yet committed"))
            company(f"backup {tmp_path / 'copy.db'}")
            connection.rollback()
    assert "left as it is" in company.refuses(f"backup {tmp_path / 'copy.db'}")
    restored = Company((tmp_path / "copy.db").rename(tmp_path / "restored.db"), tmp_path)
    assert restored.contents() == company.contents()
    assert "0 order(s)" in restored("run")


def test_pg_dump_restores_whole(new_company, postgres, tmp_path):
    company, restored = new_company("postgresql"), Company(postgres.new_database(), tmp_path)
    company.item()
    company("add-demand A 10 today")
    company("run")
    assert "pg_dump" in company.refuses(f"backup {tmp_path / 'copy'}")
    dump = tmp_path / "planner.dump"
    subprocess.run([postgres.binaries / "pg_dump", "--format=custom", "--file", dump, company.db], check=True)
    subprocess.run([postgres.binaries / "pg_restore", "--no-owner", "--dbname", restored.db, dump], check=True)
    assert restored.contents() == company.contents()
    assert "PD-000002" in restored("add-demand A 1 tomorrow")
