"""Real processes, killed and starved. PLANNER_TEST_ROUNDS sets the rounds; scripts/faults runs 200."""

import os
import random
import re
import resource
import shutil
import signal
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest

from tests.support.company import MONDAY, Company
from tests.support.needs import require
from tests.support.postgres import PostgresServer, find_binaries
from tests.support.processes import stop, wait_until

pytestmark = pytest.mark.both_databases

ROUNDS = int(os.environ.get("PLANNER_TEST_ROUNDS", "2"))
FEWER_ROUNDS = range(max(1, ROUNDS // 20))
ITEMS = 4500  # a run then takes several transactions
QUICK_TO_RETRY = (
    "-c",
    "from planner import cli; from planner.service.nightly import scheduler as s; s._FIRST_RETRY /= 30; cli.main()",
)


@pytest.fixture
def company(backend, new_company):
    return new_company(backend)


def fill(company, items=ITEMS):
    """Each item needs 10 today and 20 in a week. Half of them share deliveries, some twenty to a supplier."""
    codes = [f"I{number}" for number in range(items)]
    company("import suppliers -", "supplier,delivery_cost\n" + "".join(f"S{n},70\n" for n in range(items // 40 + 1)))
    terms = ("lfl,\n" if number % 2 else f",S{number % (items // 40 + 1)}\n" for number in range(items))
    rows = "".join(f"{code},10,100,1,{own}" for code, own in zip(codes, terms, strict=True))
    company("import items -", "item,price,order_cost,holding_cost,rule,supplier\n" + rows)
    today = company.today or MONDAY
    rows = "".join(f"{code},10,{today}\n{code},20,{today + timedelta(7)}\n" for code in codes)
    return company.file("item,quantity,due\n" + rows, "demands.csv")


def assert_each_item_ordered_once(company, items=ITEMS):
    assert sorted(company.rows("orders", "item", "quantity")) == sorted((f"I{n}", "10") for n in range(items))
    assert company.cost("delivery_cost") == 70 * len({n % (items // 40 + 1) for n in range(0, items, 2)})
    company("check")


def has_run(company):
    return "ok" in company.rows("runs", "status")


def is_writing(company):
    """Whether some process holds the write lock."""
    with company.actor() as actor, actor.database.connect() as connection:
        if not actor.database.path:
            held = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND mod(objid::bigint, 256) = 1"
            return connection.exec_driver_sql(held).scalar() > 0
        driver = connection.connection.driver_connection
        driver.execute("PRAGMA busy_timeout = 0")
        try:
            driver.executescript("BEGIN IMMEDIATE; ROLLBACK")
        except driver.OperationalError:
            return True
        return False


@pytest.fixture
def kill_while_it_works(backend, new_company):
    """Gives a copy of the company, on which the command was killed after it began to write and before it was done."""

    def kill(company, line, delay, is_done):
        for _ in range(10):
            victim = new_company(backend, copy_of=company)
            process = victim.start(line)
            wait_until(lambda: is_writing(victim) or process.poll() is not None)  # noqa: B023
            time.sleep(delay)
            output = stop(process, signal.SIGKILL)
            if not is_done(victim):
                assert process.returncode == -signal.SIGKILL, output
                return victim
            delay /= 2
        pytest.fail(f"`{line}` was done before each kill")

    return kill


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_killed_import_or_run_is_finished_by_running_it_again(company, kill_while_it_works, seed):
    dice, items = random.Random(seed), 1600
    line = f"import demands {fill(company, items)}"

    def is_imported(company):
        stored = len(company.rows("demands"))
        assert stored in (0, 2 * items)
        return stored > 0

    company = kill_while_it_works(company, line, dice.uniform(0, 0.1), is_imported)
    company(line)
    company = kill_while_it_works(company, "run", dice.uniform(0, 0.4), has_run)
    company("check")
    sizes = Counter(f"S{number % (items // 40 + 1)}" for number in range(0, items, 2))
    assert set(company.rows("deliveries", "supplier", "orders")) <= set(sizes.items())  # none is there in part
    company("run")
    assert is_imported(company)
    assert_each_item_ordered_once(company, items)


@pytest.mark.parametrize("seed", FEWER_ROUNDS)
def test_eight_clients_add_demand_during_runs_and_nothing_is_lost(company, seed):
    company(f"import demands {fill(company)}")
    entered = threading.Event()

    def keep_running():
        while not entered.is_set():
            run = company.start("run --full")
            output = run.communicate()[0]
            assert (run.returncode, "order(s)" in output) == (0, True), output

    def enter(client):
        items = random.Random(seed * 8 + client).sample(range(ITEMS), 2)
        return "".join(company.start(f"add-demand I{item} 1 today").communicate()[0] for item in items)

    with ThreadPoolExecutor(9) as pool:
        running = pool.submit(keep_running)
        try:
            wait_until(lambda: company.rows("runs"))
            answers = "".join(pool.map(enter, range(8)))
        finally:
            entered.set()
        running.result()
    acknowledged = set(re.findall(r"Stored (PD-\d+)", answers))
    company("run")
    assert len(acknowledged) == 16
    assert acknowledged <= set(company.rows("demands", "ref"))
    assert sum(map(int, company.rows("orders", "quantity"))) == 10 * ITEMS + 16
    company("check")


@pytest.mark.parametrize("seed", FEWER_ROUNDS)
def test_two_schedulers_give_one_run_and_either_can_die(company, seed):
    company(f"import demands {fill(company)}")
    first = company.start("schedule --check-every 0.1")
    wait_until(lambda: company.rows("runs"))
    with company.actor() as actor, actor.database.writing():  # holds the run up until the second is there
        second = company.start("schedule --check-every 0.1")
        assert "Scheduler started" in second.stdout.readline()
    time.sleep(random.Random(seed).uniform(0, 0.1))
    stop(first, signal.SIGKILL)
    third = company.start("schedule --check-every 0.1")
    wait_until(lambda: has_run(company))
    assert "Scheduler started" in third.stdout.readline()
    time.sleep(0.5)  # for several more ticks of both
    assert all("ERROR" not in stop(service) for service in (second, third))
    assert company.rows("runs", "status") == ["interrupted", "ok"]
    assert_each_item_ordered_once(company)


@pytest.fixture
def own_server(tmp_path):
    """With log files of 1 MB, so that a limit on file size stops tables from growing but not the log."""
    require(find_binaries(), "PostgreSQL")
    with closing(PostgresServer(initdb_options=["--wal-segsize=1"])) as server:
        company = Company(server.new_database(), tmp_path)
        company("init")
        yield server, company


@pytest.mark.parametrize("seed", FEWER_ROUNDS)
def test_the_scheduler_outlives_a_postgresql_crash_in_the_middle_of_a_run(own_server, seed):
    server, company = own_server
    company(f"import demands {fill(company)}")
    service = company.start("schedule --check-every 0.2", program=QUICK_TO_RETRY)
    wait_until(lambda: company.rows("runs"))
    time.sleep(random.Random(seed).uniform(0, 0.1))
    server.stop("immediate")
    refused = company.attempt("add-demand I1 1 today")
    assert (refused.exit_code, "Check the server" in refused.stderr) == (1, True)
    wait_until(lambda: "Will try again" in service.stdout.readline())
    server.start()
    wait_until(lambda: has_run(company))
    assert ("Traceback" in stop(service), service.returncode) == (False, 0)
    assert company.rows("runs", "status") == ["interrupted", "ok"]
    assert_each_item_ordered_once(company)


def assert_fails_clearly(process, words):
    output = process.communicate()[0]
    assert (process.returncode, words in output, "Traceback" in output) == (1, True, False), output


@pytest.mark.parametrize("seed", FEWER_ROUNDS)
def test_a_full_disk_under_sqlite_loses_nothing(new_company, seed):
    company, room = new_company("sqlite"), random.Random(seed).randint(200_000, 1_000_000)

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    for line in (f"import demands {fill(company)}", "run"):
        assert_fails_clearly(company.start(line, preexec_fn=fill_disk), "disk may be full")
        company("check")
        company(line)
    assert_each_item_ordered_once(company)


def test_a_full_disk_under_postgresql_loses_nothing(own_server):
    server, company = own_server
    for line in (f"import demands {fill(company)}", "run"):
        server.stop()
        server.start(largest_file=2**20)
        assert_fails_clearly(company.start(line), "disk may be full")
        server.stop("immediate")
        server.start()
        company("check")
        company(line)
    assert_each_item_ordered_once(company)


def test_a_read_only_database_says_so_and_loses_nothing(company, backend, request):
    company(f"import demands {fill(company, 3)}")
    wrapper = ()
    if backend == "sqlite":
        Path(company.db).chmod(0o444)
        if os.geteuid() == 0:  # root must give up its right to ignore permissions
            wrapper = (require(shutil.which("setpriv"), "setpriv"), "--bounding-set=-dac_override")
    else:
        server = request.getfixturevalue("postgres")
        server.execute(f"ALTER DATABASE {server.name_of(company.db)} SET default_transaction_read_only = on")
    for line in ("run", "add-demand I1 1 today"):
        assert_fails_clearly(company.start(line, wrapper), "may write" if backend == "sqlite" else "read-only for you")
    assert "I2" in company.start("demands", wrapper).communicate()[0]
    if backend == "sqlite":
        for path in company.folder.glob("*.db*"):
            path.chmod(0o644)
    else:
        server.execute(f"ALTER DATABASE {server.name_of(company.db)} RESET ALL")
    company("run")
    assert_each_item_ordered_once(company, 3)
