import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from planner.errors import InputError, PlannerError
from planner.service import mailing
from planner.service.addresses import mail_address
from planner.service.mailing import Outcome, Reason, refusal, send_mail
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
    assert (outcome.served, "SMTPUTF8" in outcome.refused["åsa@example.com"].text) == (recipients[:1], True)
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
    gone = {"gone@example.com": Reason("550 No such user", 550)}
    assert send(server, [*gone]) == Outcome([], gone, [])
    assert send(server, [*gone, BUYER]) == Outcome([BUYER], gone, [])
    server.rejects = "552 Too large"
    assert send(server, [*gone, BUYER]) == Outcome([], gone | {BUYER: Reason("552 Too large", 552, False)}, [])


def complaint(server, **options):
    """What a person is told of a mail that nobody got."""
    try:
        outcome = send(server, **options)
    except PlannerError as error:
        return error.code, str(error)
    assert (outcome.served, outcome.unknown, server.mails) == ([], [], [])
    notice = refusal(BUYER, outcome.refused[BUYER])
    return notice.code, notice.text


LATER, LARGE = ("mail_deferred", "Try later."), ("mail_too_large", "Have the limit raised")
ADDRESS, RULE = ("mail_refused", "Check the address."), ("mail_refused", "Ask whoever runs it")
SETTINGS = "mail_failed", "Check the smtp settings"


@pytest.mark.parametrize(
    ("step", "reply", "expected"),
    [
        ("greeting", "421 Too busy", LATER),
        ("greeting", "554 No service", SETTINGS),
        ("EHLO", "421 4.7.0 Too many connections", LATER),
        ("AUTH", "454 4.7.0 Temporary failure", LATER),
        ("AUTH", "535 5.7.8 Wrong password", SETTINGS),
        ("MAIL", "451 Local error", LATER),
        ("MAIL", "452 4.3.1 Insufficient storage", LATER),
        ("MAIL", "550 Unknown sender", SETTINGS),
        ("RCPT", "450 4.2.0 Greylisted", LATER),
        ("RCPT", "452 Too many recipients", LATER),
        ("RCPT", "552 5.2.2 Mailbox full", LATER),
        ("RCPT", "552 5.2.3 Over this user's limit", LARGE),
        ("RCPT", "550 5.1.1 No such user at 10.5.3.4", ADDRESS),
        ("RCPT", "554 5.7.1 Relay access denied", RULE),
        ("DATA", "451 Try again", LATER),
        ("DATA", "421 Shutting down", LATER),
        ("DATA", "552 Too much mail data", LARGE),
        ("DATA", "554 5.3.4 Too big for system", LARGE),
        ("DATA", "552 5.7.0 Attachment blocked", RULE),
        ("DATA", "554 Looks like spam", RULE),
    ],
)
def test_each_refusal_names_what_mends_it(mail_server, step, reply, expected):
    server = mail_server()
    if step == "RCPT":
        server.refuses[BUYER] = reply
    elif step == "DATA":
        server.rejects = reply
    else:
        server.turns_away[step] = reply
    code, text = complaint(server)
    assert code == expected[0]
    assert [advice for _, advice in (LATER, LARGE, ADDRESS, RULE, SETTINGS) if advice in text] == [expected[1]]
    assert reply[4:] in text


def test_too_large_a_mail_is_refused_before_any_of_it_is_handed_over(mail_server):
    server, claimed = mail_server(size_limit=2000), []
    assert complaint(server, body="Text\n" * 500, before_sending=claimed.extend)[0] == "mail_too_large"
    assert claimed == []
    assert send(server).served == [BUYER]


def test_a_server_that_closes_between_recipients_defers_them_all(mail_server):
    server = mail_server()
    server.refuses["second@example.com"] = "421 Shutting down"
    assert complaint(server, recipients=[BUYER, "second@example.com", "third@example.com"])[0] == "mail_deferred"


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
