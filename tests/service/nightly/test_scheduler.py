import signal
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from planner.service.actor import Actor
from planner.service.nightly.scheduler import Scheduler
from planner.service.nightly.status import due_day, status
from tests.support.processes import stop, wait_until

STOCKHOLM = ZoneInfo("Europe/Stockholm")


@pytest.fixture
def scheduler(company):
    with company.actor() as actor:
        yield Scheduler(actor.database, render=lambda _: "page")


def at(day, hour, minute=0):
    return datetime(2027, 3, day, hour, minute, tzinfo=STOCKHOLM).astimezone(UTC)


@pytest.mark.parametrize(
    ("zone", "run_at"),
    [
        ("Europe/Stockholm", "02:30"),  # skipped in spring, and repeated in autumn
        ("America/New_York", "01:30"),  # repeated in autumn
        pytest.param("Europe/Stockholm", "00:30", marks=pytest.mark.long),
        pytest.param("Europe/Stockholm", "01:30", marks=pytest.mark.long),
        pytest.param("America/New_York", "00:30", marks=pytest.mark.long),
        pytest.param("America/New_York", "02:30", marks=pytest.mark.long),
    ],
)
def test_r8_a_year_gives_one_run_for_each_date(company, scheduler, zone, run_at):
    """Ticks at each half hour of the nights around a clock change, and just at run_at on the others."""
    company(f"settings timezone={zone} run_at={run_at}")
    days = [
        datetime.fromisoformat(f"2027-01-01 {run_at}").replace(tzinfo=ZoneInfo(zone)) + timedelta(n) for n in range(365)
    ]
    for made, local in enumerate(days):
        due = local.astimezone(UTC)
        clocks_change = (local - timedelta(2)).utcoffset() != (local + timedelta(1)).utcoffset()
        for half_hours in range(-6, 8) if clocks_change else [0]:
            now = due + timedelta(minutes=30 * half_hours)
            scheduler.tick(now)
            if clocks_change:
                assert company.rows("runs --last 1", "run") == [made + (now >= due)]
    assert company.rows("runs", "day", "status") == [(str(day.date()), "ok") for day in days]


@pytest.mark.parametrize("hour", [1, 12])
def test_r8_after_three_nights_down_it_runs_once(company, scheduler, hour):
    company("settings timezone=Europe/Stockholm run_at=02:30")
    for now in (at(1, 3), at(5, hour), at(5, hour, 1), at(5, 13)):
        scheduler.tick(now)
    assert company.rows("runs", "day") == ["2027-03-01", "2027-03-05"]


def test_a_failed_run_is_retried_with_growing_pauses(company, scheduler, caplog):
    company("settings timezone=Europe/Stockholm")
    company.item("--max-qty 0.001")
    company("add-demand A 10 today")
    for seconds in range(0, 100, 5):
        scheduler.tick(at(1, 3) + timedelta(seconds=seconds))
    assert company.rows("runs", "status") == ["failed"] * 3
    assert "will be tried again: A" in caplog.text
    company("edit-item A --max-qty none")
    scheduler.tick(at(1, 4))
    assert len(company.orders()) == 1


@pytest.mark.both_databases
def test_status_fails_from_the_moment_a_run_is_due_until_it_is_made(company, scheduler):
    company("settings timezone=Europe/Stockholm run_at=02:30")

    def state(now):
        return status(Actor.begin(scheduler.database, None, now), now).status

    scheduler.tick(at(1, 3))
    assert [state(at(2, 2, 29)), state(at(2, 2, 30))] == ["ok", "missing"]
    assert company.on("03-02").attempt("status").exit_code == 1
    company("run")
    company.sql("UPDATE runs SET status = 'running' WHERE id = 2")
    assert state(at(2, 3)) == "interrupted"
    with scheduler.database.run_lock(wait=True):
        assert state(at(2, 3)) == "running"


def test_a_day_given_by_hand_is_due_at_once(company):
    with company.actor() as actor, actor.reading() as tx:
        assert due_day(actor, tx, at(1, 0)) == actor.today


@pytest.mark.parametrize("stop_signal", [signal.SIGTERM, signal.SIGINT])
def test_the_service_runs_at_start_and_stops_cleanly(company, stop_signal):
    company.on(None)
    service = company.start("schedule")
    wait_until(lambda: company.rows("runs", "status") == ["ok"])
    log = stop(service, stop_signal)
    assert (service.returncode, "done" in log, "Scheduler stopped" in log) == (0, True, True)
    assert company.attempt("status").exit_code == 0
