"""Every released format must open whole. tests/store/formats holds a populated dump of each."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import httpx2
import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import CheckConstraint, MetaData, inspect

from planner.service.queries.papers import purchase_order
from planner.store import database, migrating
from planner.store.tables import metadata
from tests.support.company import Company
from tests.support.importing import load
from tests.support.schedules import sheet
from tests.support.web import PASSWORD, served

pytestmark = pytest.mark.both_databases

FORMATS = Path(__file__).parent / "formats"
RELEASED = sorted(path.stem for path in FORMATS.glob("*.sql"))
# Their state is still "unsent", but with nothing to come they no longer wait to be sent.
DRAFTS_ASSUMED_RECEIVED = {"0007-orders": ("DL-000017", "DL-000026"), "0007-moved": ("DL-000020",)}
REBUILD = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "next", "{newest}"
def upgrade():
    recreate = "always" if op.get_bind().dialect.name == "sqlite" else "auto"
    with op.batch_alter_table("stock_points", recreate=recreate) as table:
        table.add_column(sa.Column("extra", sa.Integer))
    {then}
"""


def test_migrations_and_tables_agree(company):
    with company.actor() as actor, actor.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        for table in metadata.sorted_tables:  # which that comparison leaves out
            declared = {check.name for check in table.constraints if isinstance(check, CheckConstraint)}
            assert {check["name"] for check in inspect(connection).get_check_constraints(table.name)} == declared


def test_the_known_formats_are_the_migrations():
    revisions = ScriptDirectory.from_config(migrating.alembic_config()).walk_revisions()
    assert tuple(reversed([script.revision for script in revisions])) == database.FORMATS


def from_dump(folder, version):
    with closing(sqlite3.connect(folder / "old.db")) as connection:
        connection.executescript((FORMATS / f"{version}.sql").read_text())
    return Company(folder / "old.db", folder).on("03-12")


def not_upgraded(company, backend, version):
    """Puts a dump into the company's empty database in the dump's own format, so that it is migrated there."""
    dump = (FORMATS / f"{version}.sql").read_text()
    with closing(sqlite3.connect(company.db if backend == "sqlite" else ":memory:")) as source:
        source.executescript(dump)
        if backend == "postgresql":
            copy_in_its_format(source, company.db)
    return company.on("03-12")


def copy_in_its_format(source, url):
    source.row_factory = sqlite3.Row
    (revision,) = source.execute("SELECT version_num FROM alembic_version").fetchone()
    with closing(database.Database(url)) as target, target.writing() as connection:
        command.upgrade(migrating.alembic_config(connection), revision)
        schema = MetaData()
        schema.reflect(connection)
        for table in reversed(schema.sorted_tables):
            connection.execute(table.delete())
        for table in schema.sorted_tables:
            if rows := [dict(row) for row in source.execute(f"SELECT * FROM {table.name}")]:
                connection.execute(table.insert(), rows)


def assert_reads_as_it_did(company, listings):
    """Fields may be added, and so may alerts of what is unsent."""
    for line, rows in json.loads((FORMATS / f"{listings}.json").read_text()).items():
        found = company.rows(line)
        if line == "alerts":
            found = [row for row in found if row["kind"] != "unsent"]
        if line == "deliveries --unsent":
            rows = [row for row in rows if row["delivery"] not in DRAFTS_ASSUMED_RECEIVED.get(listings, ())]
        assert [{name: row[name] for name in rows[0]} for row in found] == rows, line
    company("check")


@pytest.mark.parametrize("version", RELEASED)
def test_a_database_of_each_format_opens_whole_and_goes_on(tmp_path, nowhere, version):
    old = from_dump(tmp_path, version)
    old("upgrade")
    assert_reads_as_it_did(old, version)
    old(f"copy-to {nowhere.db}")
    assert nowhere.contents() == old.contents()
    assert_reads_as_it_did(nowhere.on("03-12"), version)
    for company in (old, nowhere):
        company.run_through("03-20")
        company("check")
    assert nowhere.rows("orders") == old.rows("orders")
    assert "left as it is" in old.refuses(f"copy-to {nowhere.db}")


@pytest.fixture
def with_orders(nowhere, backend):
    """Purchase orders in every state, from release 1.1.0. The head of the dump tells what happened to each."""
    company = not_upgraded(nowhere, backend, "0007-orders")
    company("upgrade")
    return company


@pytest.mark.parametrize("backend", ["postgresql"])
@pytest.mark.parametrize("version", RELEASED)
def test_postgresql_migrates_a_database_of_each_format_itself(nowhere, backend, version):
    company = not_upgraded(nowhere, backend, version)
    company("upgrade")
    assert_reads_as_it_did(company, version)


def test_the_nights_after_an_upgrade_order_what_the_release_would_have(with_orders):
    with_orders("settings placing=assumed")
    with_orders.run_through("04-02")
    assert_reads_as_it_did(with_orders, "0007-orders-later")


def test_after_an_upgrade_a_supplier_once_sent_to_brings_only_what_it_was_told(with_orders):
    with_orders.on("03-19")("run")
    received = with_orders.rows("orders", "item", "quantity", "received")
    assert {("UNSENT", "40", "40"), ("SENT", "40", "40"), ("CHANGED", "45", "40"), ("DOUBT", "40", "0")} < set(received)
    for item in ("CHANGED", "DOUBT"):
        assert len(with_orders.rows(f"orders --item {item}")) == 1
        assert "unsent" in with_orders.rows(f"alerts {item}", "kind")


def test_what_suppliers_were_told_before_an_upgrade_is_remembered(with_orders):
    for number in (2, 3, 4, 6, 10, 12, 14, 15, 18, 19, 21, 22, 27):
        assert "Nothing was sent" in with_orders.refuses(f"send {number} --by-hand")
    titles = {
        **dict.fromkeys((1, 8, 17, 23, 24, 25, 26), "Purchase order"),
        **dict.fromkeys((5, 9, 16), "Revision 1 of purchase order"),
        **dict.fromkeys((7, 13), "Cancellation of purchase order"),
    }
    for number, title in titles.items():
        assert with_orders(f"send {number} --by-hand").startswith(f"{title} DL-{number:06} ")
    with_orders("change-order 4 --quantity 60")
    assert with_orders("send 4 --by-hand").startswith("Revision 2 of purchase order DL-000004 ")
    assert with_orders.rows("deliveries --unsent") == []
    with_orders("check")


@pytest.fixture
def with_moves(nowhere, backend):
    """Lines that moved between deliveries, and mail in doubt. The head of the dump tells what happened to each."""
    company = not_upgraded(nowhere, backend, "0007-moved")
    company("upgrade")
    return company


def paper_lines(company, number, revision=None):
    with company.actor() as actor:
        paper = purchase_order(actor, f"DL-{number}", revision).value
    return [(line.quantity, line.price, line.remark) for line in paper.lines]


def test_the_papers_after_an_upgrade_ask_for_each_moved_line_once(with_moves):
    waiting = {
        1: [(0, 10, "Moved to DL-000014, 2027-03-18; was 100")],
        14: [(100, 10, "Moved here from DL-000001: not a new order")],
        15: [(100, 10, "Moved here from DL-000002: not a new order")],
        3: [(0, 10, "Moved to DL-000016, 2027-03-18; was 100")],
        17: [(0, 10, "Cancelled; was 100")],
        5: [(100, 10, "Quantity changed from 0")],
        6: [(0, 10, "Moved to DL-000019, 2027-03-18; was 100")],
        19: [(100, 10, "Moved here from DL-000006: not a new order")],
        7: [(0, 10, "Moved to DL-000020, 2027-03-05; was 100")],
        8: [(100, 10, "")],
        10: [(90, 10, "Quantity changed from 100; Price changed from 8")],
        11: [(100, 10, ""), (5, 10, "Already ordered as PHONE-1: not a new order")],
    }
    assert {number: paper_lines(with_moves, number) for number in waiting} == waiting
    assert paper_lines(with_moves, 10, revision=0) == [(100, 8, "")]
    assert "before copies were kept" in with_moves.refuses("purchase-order DL-5 --revision 0 --output first.xlsx")
    for number in waiting:
        with_moves(f"send {number} --by-hand")
    assert with_moves.rows("deliveries --unsent") == []
    with_moves.on("03-19")("run")
    assert len(with_moves.orders()) == 16
    assert set(with_moves.rows("stock", "on_order", "owed")) == {("0", "0")}
    with_moves("check")


def test_a_moved_line_that_gets_its_old_date_back_must_still_be_sent(with_moves):
    """Its old purchase order has been cancelled, so the supplier would otherwise bring nothing."""
    with_moves("change-order 2 --due 2027-03-16")
    assert ("DL-000015", "unsent") in with_moves.rows("deliveries --unsent", "delivery", "state")
    with_moves.on("03-19")("run")
    assert with_moves.rows("orders --item OLDTOLD", "status", "received") == [("open", "0")]


def test_returns_from_before_an_upgrade_are_undone_on_their_own_orders(with_moves):
    for order, returned in ((16, ["5", "5"]), (13, ["0", "5"]), (16, ["0", "0"])):
        with_moves(f"undo-return {order}")
        assert with_moves.rows("orders --item RETURNS", "returned") == returned
    with_moves("check")


def test_rows_imported_before_an_upgrade_neither_come_again_nor_undo_a_later_change(with_orders):
    text = "item,quantity,due,location,ref\nIMPORTED,30,2027-03-19,norr,ERP-2\nIMPORTED,50,2027-03-16,norr,ERP-1\n"
    with_orders("change-order 25 --quantity 35")
    load(with_orders, text, "--source erp", "orders")
    assert with_orders.rows("orders --item IMPORTED", "ref", "quantity") == [("ERP-1", "50"), ("ERP-2", "35")]


def test_passwords_and_tokens_from_before_an_upgrade_still_work(with_orders):
    site_user = "plt_7xZ3HGh67QmZjGe_ZyT7HJTixBxXsoc0CkEFp5c_ah8"
    disabled_user = "plt_rh0xU9AdmtEfWa0zfnjKc0HS1Jk2UifEeqEp31CtGho"
    with served(with_orders) as server, httpx2.Client(base_url=server.url, trust_env=False, timeout=90) as client:
        projects = client.get("/api/v1/projects", headers={"Authorization": f"Bearer {site_user}"})
        assert [row["project"] for row in projects.json()["rows"]] == ["Skolan"]
        assert client.get("/api/v1/projects", headers={"Authorization": f"Bearer {disabled_user}"}).status_code == 401
        client.post("/login", data={"user": "inkop", "password": PASSWORD})
        assert "DL-000001" in client.get("/deliveries").text


def test_paperwork_that_comes_after_the_upgrade_agrees_with_counts_from_before_it(tmp_path):
    """Each need is 130. Counts found that one lorry had not come, one had, and work had not begun."""
    old = from_dump(tmp_path, "0001-counted")
    old("upgrade")
    assert "0 order(s)" in old("run")
    for line in ("receive 1", "receive 2", "change-demand D --due 2027-03-19"):
        old(line)
    assert old.rows("stock", "on_hand", "on_order") == [("130", "0")] * 3
    old.run_through("03-22")
    assert (len(old.orders()), old.rows("stock", "on_hand", "owed")) == (3, [("0", "0")] * 3)
    old("check")


@pytest.fixture
def later_release(tmp_path, monkeypatch):
    """Pretends to be a release with one more migration, which rebuilds a table that others point to."""

    def install(then=""):
        config = migrating.alembic_config
        folder = shutil.copytree(config().get_main_option("script_location"), tmp_path / "migrations")
        (folder / "versions" / "next.py").write_text(REBUILD.format(newest=database.FORMATS[-1], then=then))

        def later_config(connection=None):
            changed = config(connection)
            changed.set_main_option("script_location", str(folder))
            return changed

        monkeypatch.setattr(migrating, "alembic_config", later_config)
        monkeypatch.setattr(database, "FORMATS", (*database.FORMATS, "next"))

    return install


def test_upgrade_backs_up_first_and_keeps_every_row(tmp_path, nowhere, backend, later_release):
    version = RELEASED[-1]
    (tmp_path / "old").mkdir()
    old = from_dump(tmp_path / "old", version)
    old("upgrade")
    old(f"copy-to {nowhere.db}")
    before = nowhere.on("03-12").contents()
    later_release()
    assert "planner upgrade" in nowhere.refuses("orders", status=1)
    nowhere("upgrade")
    assert nowhere.contents() == before
    assert_reads_as_it_did(nowhere, version)
    backups = [Company(path, tmp_path).contents() for path in tmp_path.glob("*.bak")]
    assert backups == ([before] if backend == "sqlite" else [])


def test_a_migration_that_fails_changes_nothing(backend, new_company, later_release):
    company = new_company(backend)
    company.item()
    later_release(then='op.execute("DELETE FROM settings"); op.execute("SELECT * FROM missing")')
    company.refuses("upgrade", status=1)
    assert "earlier release" in company.refuses("items", status=1)


def test_a_database_from_a_newer_release_is_refused_untouched(company):
    company.sql("UPDATE alembic_version SET version_num = '9999'")
    for line in ("orders", "run", "upgrade"):
        assert "newer release" in company.refuses(line, status=1)


def test_an_end_from_before_schedules_counts_as_set_by_hand(tmp_path):
    old = from_dump(tmp_path, "0001")
    old.sql(f"UPDATE projects SET ends = {date(2027, 9, 1).toordinal()}")
    old("upgrade")
    name = old.rows("projects", "project")[0]
    old(f"import schedule {old.file(sheet(('T', '04-05')))} --project '{name}'")
    assert old.rows("projects", "ends")[0] == "2027-09-01"
