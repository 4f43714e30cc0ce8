import io
import signal
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest

from planner.reports.page import render_page
from planner.service import mailing
from planner.service.nightly import dispatching
from planner.service.nightly.scheduler import Scheduler
from tests.support.processes import stop, wait_until

pytestmark = pytest.mark.both_databases

NIGHT = datetime(2027, 3, 1, 3, tzinfo=UTC)
BUYER, OTHER, TYPO = "buyer@example.com", "other@example.com", "ohter@example.com"


@pytest.fixture
def scheduler(company):
    company("settings timezone=UTC")
    company.item("--supplier 'Timber yard'")
    company("add-demand A 10 today")
    company("add-demand A 20 tomorrow")
    with company.actor() as actor:
        yield Scheduler(actor.database, render_page)


@pytest.fixture
def server(request, company, mail_server):
    server = mail_server(getattr(request, "param", "starttls"))
    company(f"settings mail_to={BUYER} " + " ".join(f"{key}={text}" for key, text in server.settings.items()))
    return server


@pytest.fixture
def tick(scheduler):
    """Each an hour after the last, which is past any pause between tries."""
    hours = iter(range(20))
    scheduler.render = lambda _: "page"
    return lambda: scheduler.tick(NIGHT + timedelta(hours=next(hours)))


def trouble(company):
    shown = company.attempt("status")
    return shown.output if shown.exit_code == 1 else None


def ordered(workbook):
    return [(row[0], row[3]) for row in openpyxl.load_workbook(workbook).active.values][1:]


@pytest.mark.parametrize("server", ["starttls", "tls"], indirect=True)
def test_the_buyer_gets_one_mail_with_the_orders_and_the_page(scheduler, server):
    for minutes in (0, 1, 90):
        scheduler.tick(NIGHT + timedelta(minutes=minutes))
    (mail,) = server.mails
    assert (mail["To"], mail["Subject"]) == ("buyer@example.com", "Planner 2027-03-01: 1 order to place")
    assert "PL-000001: 10 of A" in mail.get_body().get_content()
    workbook, page = (part.get_payload(decode=True) for part in mail.iter_attachments())
    assert ordered(io.BytesIO(workbook)) == [("PL-000001", 10)]
    assert b"PL-000001" in page


@pytest.mark.parametrize(("variable", "wrong"), [("PLANNER_SMTP_PASSWORD", "other-word"), ("SSL_CERT_FILE", "/none")])
def test_a_failed_mail_is_shown_and_retried_and_never_repeats_the_run(
    company, scheduler, server, monkeypatch, caplog, variable, wrong
):
    with monkeypatch.context() as broken:
        broken.setenv(variable, wrong)
        scheduler.tick(NIGHT)
        scheduler.tick(NIGHT + timedelta(1))
    shown = company.on("03-02").attempt("status")
    assert (shown.exit_code, "mail dispatch of 2027-03-01 failed" in shown.output, server.mails) == (1, True, [])
    assert "will be tried again" in caplog.text
    assert "-word" not in caplog.text + shown.output
    scheduler.tick(NIGHT + timedelta(1, hours=1))
    assert [mail.get_body().get_content().count("PL-00000") for mail in server.mails] == [1, 1]
    assert (company.attempt("status").exit_code, company.rows("runs", "orders")) == (0, [1, 1])


def test_each_order_reaches_the_folder_once_even_from_a_run_by_hand(company, scheduler, tmp_path):
    folder = tmp_path / "out"
    folder.write_text("a file is in the way")
    company(f"settings report_folder={folder}")
    scheduler.tick(NIGHT)
    assert "folder dispatch of 2027-03-01 failed" in company.attempt("status").output
    folder.unlink()
    company("add-demand A 5 today")
    company("run")
    scheduler.tick(NIGHT + timedelta(hours=1))
    assert {path.name: ordered(path) for path in folder.glob("*.xlsx")} == {
        "orders-2027-03-01.xlsx": [("PL-000001", 10)],
        "orders-2027-03-01-2.xlsx": [("PL-000002", 5)],
    }
    assert "Materials report" in (folder / "report-2027-03-01.html").read_text()


def test_a_refused_recipient_is_shown_and_is_alone_tried_again(company, server, tick):
    company(f"settings mail_to={BUYER},{OTHER}")
    server.refuses[OTHER] = "452 Mailbox full"
    tick()
    tick()
    assert f"cannot take the mail for {OTHER} now (452 Mailbox full)" in trouble(company)
    server.refuses.clear()
    company(f"settings mail_to=Buyer@EXAMPLE.com,{OTHER}")
    tick()
    tick()
    assert (server.envelopes, trouble(company)) == ([[BUYER], [OTHER]], None)


def test_only_a_refused_address_is_blamed_on_the_address(company, server, tick):
    def advice():
        tick()
        return [words for words in ("Try later", "too large", "correct it in mail_to") if words in trouble(company)]

    server.turns_away["greeting"] = "421 Too busy"
    assert advice() == ["Try later"]
    server.turns_away = {"MAIL": "552 Over the limit"}
    assert advice() == ["too large"]
    server.turns_away, server.rejects = {}, "451 Local error"
    assert advice() == ["Try later"]
    server.rejects, server.refuses[BUYER] = None, "550 No such user"
    assert advice() == ["correct it in mail_to"]
    server.refuses.clear()
    tick()
    assert (server.envelopes, trouble(company)) == ([[BUYER]], None)


def test_tries_stop_when_the_refused_address_is_removed(company, server, tick):
    company(f"settings mail_to={BUYER},{TYPO}")
    server.refuses[TYPO] = "550 No such user"
    tick()
    company(f"settings mail_to={BUYER}")
    assert trouble(company) is None
    tick()
    company(f"settings mail_to={BUYER},{OTHER}")
    tick()
    assert server.envelopes == [[BUYER]]


def test_a_corrected_address_gets_every_night_that_it_missed(company, scheduler, server, tick):
    company(f"settings mail_to={BUYER},{TYPO}")
    server.refuses[TYPO] = "550 No such user"
    tick()
    scheduler.tick(NIGHT + timedelta(1))
    company.on("03-02")(f"settings mail_to={BUYER},{OTHER}")
    scheduler.tick(NIGHT + timedelta(1, hours=1))
    assert (server.envelopes, trouble(company)) == ([[BUYER], [BUYER], [OTHER], [OTHER]], None)
    first, second = sorted(mail.get_body().get_content() for mail in server.mails[2:])
    assert ("PL-000001" in first, "PL-000002" in second, f"sent earlier to {BUYER}" in first) == (True,) * 3


def test_a_bad_address_in_store_stops_neither_commands_nor_the_others_mail(company, server, tick):
    assert "cannot end with a period" in company.refuses(f"settings mail_to={OTHER}.")
    company.sql(f"UPDATE settings SET value = '{BUYER},{OTHER}.' WHERE key = 'mail_to'")
    company("settings currency=SEK")
    tick()
    assert (server.envelopes, "is not a mail address" in trouble(company)) == ([[BUYER]], True)


@pytest.mark.parametrize(("answer", "copies"), [("--arrived", 1), ("--lost", 2)])
def test_an_unacknowledged_mail_waits_for_a_person(company, server, tick, answer, copies):
    server.hangs_up = True
    tick()
    server.hangs_up = False
    tick()
    assert (len(server.mails), "planner resolve-mail 2027-03-01" in trouble(company)) == (1, True)
    assert "Choose one of: 2027-03-01." in company.refuses(f"resolve-mail 2027-03-02 {answer}")
    assert f"Choose one of: {BUYER}." in company.refuses(f"resolve-mail 2027-03-01 {answer} --to {OTHER}")
    assert "either" in company.refuses("resolve-mail 2027-03-01")
    company(f"resolve-mail 2027-03-01 {answer}")
    tick()
    tick()
    assert (len(server.mails), trouble(company)) == (copies, None)
    assert len({mail["Message-ID"] for mail in server.mails}) == 1


def test_a_silent_server_holds_up_neither_the_folder_nor_the_next_run(company, scheduler, server, tick, monkeypatch):
    monkeypatch.setattr(mailing, "_LAST_REPLY_SECONDS", 0.3)
    monkeypatch.setattr(dispatching, "_ROUND_SECONDS", 0)
    company(f"settings report_folder={company.folder / 'out'}")
    server.stalls_at = "DATA"
    tick()
    scheduler.tick(NIGHT + timedelta(1))
    wait_until(lambda: len(server.mails) == 2)
    assert [mail["Subject"][8:18] for mail in server.mails] == ["2027-03-01", "2027-03-02"]
    assert len(list(company.folder.glob("out/*.xlsx"))) == 2


def test_a_scheduler_killed_as_the_mail_goes_out_does_not_send_it_again(company, server, tick):
    server.stalls_at = "DATA"
    service = company.start("schedule")
    wait_until(server.stalled.is_set)
    assert trouble(company) is None
    stop(service, signal.SIGKILL)
    wait_until(lambda: trouble(company))
    server.go_on.set()
    tick()
    assert (len(server.mails), "never acknowledged" in trouble(company)) == (1, True)


@pytest.mark.parametrize("backend", ["sqlite"])
def test_sigterm_does_not_wait_for_a_server_that_has_no_mail_yet(company, server, tick):
    server.stalls_at = "RCPT"
    service = company.start("schedule")
    wait_until(server.stalled.is_set)
    assert ("with nothing sent" in stop(service), service.returncode) == (True, 0)
    server.go_on.set()
    tick()
    assert (server.envelopes, trouble(company)) == ([[BUYER]], None)


@pytest.mark.parametrize("backend", ["postgresql"])
@pytest.mark.parametrize("step", ["RCPT", "DATA"])
def test_a_run_lock_lost_in_the_middle_of_a_mail_doubles_nothing(company, postgres, scheduler, server, tick, step):
    server.stalls_at = step
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(tick)
        wait_until(server.stalled.is_set)
        server.stalls_at = None
        assert postgres.end_lock_sessions(company.db) == 1
        Scheduler(scheduler.database, scheduler.render).tick(NIGHT)
        server.go_on.set()
        first.result()
    tick()
    assert (server.envelopes, len(company.orders()), trouble(company)) == ([[BUYER]], 1, None)


@pytest.mark.parametrize("backend", ["postgresql"])
def test_a_run_lock_lost_before_the_files_are_written_does_not_write_them_again(company, postgres, scheduler):
    folder = company.folder / "out"
    company(f"settings report_folder={folder}")

    def render_while_another_takes_over(_):
        assert postgres.end_lock_sessions(company.db) == 1
        Scheduler(scheduler.database, lambda _: "page").tick(NIGHT)
        folder.rename(company.folder / "placed")
        return "page"

    Scheduler(scheduler.database, render_while_another_takes_over).tick(NIGHT)
    assert (folder.exists(), len(list(company.folder.glob("placed/*"))), trouble(company)) == (False, 2, None)
