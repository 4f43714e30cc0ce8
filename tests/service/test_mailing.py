import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from planner.errors import InputError, PlannerError
from planner.service import mailing
from planner.service.addresses import mail_address
from planner.service.mailing import Outcome, send_mail
from planner.service.settings import Settings
from tests.support.processes import wait_until

BUYER = "buyer@example.com"


def send(server, recipients=(BUYER,), subject="Orders", body="Text", attachments=(), sender=None, **options):
    settings = Settings(server.settings | ({"mail_from": sender} if sender else {}))
    return send_mail(settings, recipients, subject, body, attachments, "order.1", **options)


@pytest.mark.parametrize(
    "address",
    [BUYER, "buyer@localhost", "Sales@mailhub", "a+b@erp.local", "o'neil@site.test", "a@[127.0.0.1]", "åsa@example.se"],
)
def test_an_address_that_can_work_is_kept(address):
    assert mail_address(f" {address} ") == address


@pytest.mark.parametrize(
    "address",
    [
        *(f"{BUYER}.", "buyer@localhost.", "buyer", "localhost", "", "@localhost", "a@.local", "a..b@example.com"),
        *("a@b@example.com", "a;b@example.com", f"B <{BUYER}>", f"{BUYER}\nBcc: {BUYER}", "a@-example.com"),
    ],
)
def test_an_address_that_cannot_work_is_refused(address):
    with pytest.raises(InputError, match="not a mail address"):
        mail_address(address)


def test_any_script_passes_a_server_without_8bitmime_or_smtputf8(mail_server, tmp_path):
    server, file = mail_server(eight_bit=False), tmp_path / "beställning.txt"
    file.write_text("Spån", encoding="utf-8")
    body = "Brädgård: 5 m² 石膏\n.\n..\n" + "å" * 2000 + "\n"
    recipients = ["inkop@straße.example", "åsa@example.com"]
    outcome = send(server, recipients, "Beställning\n1", body, [file], sender="planner@bräd.example")
    assert (outcome.served, "SMTPUTF8" in outcome.refused["åsa@example.com"]) == (recipients[:1], True)
    (mail,) = server.mails
    assert (server.envelopes, mail["Subject"]) == ([["inkop@xn--strae-oqa.example"]], "Beställning 1")
    assert mail["Message-ID"] == "<order.1@xn--brd-rla.example>"
    assert mail.get_body().get_content().splitlines() == body.splitlines()
    assert [(part.get_filename(), part.get_payload(decode=True)) for part in mail.iter_attachments()] == [
        (file.name, file.read_bytes())
    ]


def test_a_name_in_any_script_passes_a_server_with_smtputf8(mail_server):
    server = mail_server()
    assert send(server, ["åsa@example.com"], body="a\n.\nb\n").served == server.envelopes[0] == ["åsa@example.com"]
    assert server.mails[0].get_content().splitlines() == ["a", ".", "b"]


def test_refusals_come_back_with_the_reason(mail_server):
    server = mail_server()
    server.refuses["gone@example.com"] = "550 No such user"
    gone = {"gone@example.com": "550 No such user"}
    assert send(server, [*gone]) == Outcome([], gone, [])
    assert send(server, [*gone, BUYER]) == Outcome([BUYER], gone, [])
    server.rejects = "552 Too large"
    assert send(server, [*gone, BUYER]) == Outcome([], gone | {BUYER: "552 Too large"}, [])


def test_a_slow_last_reply_is_waited_for_even_while_stopping(mail_server):
    server, stopping = mail_server(), threading.Event()
    server.stalls_at = "DATA"
    with ThreadPoolExecutor(1) as pool:
        sent = pool.submit(send, server, stopping=stopping)
        wait_until(server.stalled.is_set)
        stopping.set()
        wait([sent], 0.3)
        server.go_on.set()
        assert sent.result() == Outcome([BUYER], {}, [])


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_a_last_reply_that_never_comes_is_unknown(mail_server, monkeypatch, security):
    monkeypatch.setattr(mailing, "_STOPPING_SECONDS", 0)
    server = mail_server(security)
    server.stalls_at = "DATA"
    assert send(server, stopping=server.stalled) == Outcome([], {}, [BUYER])


def test_a_server_that_stalls_before_it_has_the_mail_is_a_plain_failure(mail_server, monkeypatch):
    monkeypatch.setattr(mailing, "_HAND_OVER_SECONDS", 0.2)
    server = mail_server()
    server.stalls_at = "RCPT"
    with pytest.raises(PlannerError, match="nothing sent"):
        send(server)
    assert server.mails == []
