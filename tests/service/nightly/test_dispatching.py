import email
import email.policy
import io
import socket
import ssl
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from planner.reports.page import render_page
from planner.service.nightly.scheduler import Scheduler

NIGHT = datetime(2027, 3, 1, 3, tzinfo=UTC)
PASSWORD = "s3cret-word"

pytestmark = pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS", "ignore:Actor.login_data")


class MailServer:
    """A real SMTP server on loopback, which demands TLS and a login."""

    def __init__(self, authority, security):
        self.mails = []
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert("127.0.0.1").configure_cert(context)
        tls = {"ssl_context": context, "auth_require_tls": False}
        if security == "starttls":
            tls = {"tls_context": context, "require_starttls": True}
        self.controller = Controller(self, "127.0.0.1", self.port, auth_required=True, authenticator=self.login, **tls)

    def login(self, server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"planner", PASSWORD.encode()), handled=False)

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def scheduler(company):
    company("settings timezone=UTC")
    company.item("--supplier 'Timber yard'")
    company("add-demand A 10 today")
    company("add-demand A 20 tomorrow")
    with company.actor() as actor:
        yield Scheduler(actor.database, render_page)


@pytest.fixture
def server(request, company, tmp_path, monkeypatch):
    authority, security = trustme.CA(), getattr(request, "param", "starttls")
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    monkeypatch.setenv("PLANNER_SMTP_PASSWORD", PASSWORD)
    server = MailServer(authority, security)
    company(
        f"settings mail_to=buyer@example.com mail_from=planner@example.com smtp_host=127.0.0.1 "
        f"smtp_port={server.port} smtp_user=planner smtp_security={security}"
    )
    server.controller.start()
    yield server
    server.controller.stop()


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
