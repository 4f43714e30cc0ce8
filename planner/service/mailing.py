"""Sending one mail over checked TLS, and knowing who has it."""

import mimetypes
import os
import re
import smtplib
import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from email import policy
from email.message import EmailMessage
from email.utils import formatdate
from pathlib import Path
from typing import NamedTuple

from planner.errors import InputError, Notice, PlannerError
from planner.service.addresses import mail_address
from planner.service.settings import Settings

PASSWORD_VARIABLE = "PLANNER_SMTP_PASSWORD"
_STEP_SECONDS = 30  # to connect and start TLS; giving up that early cannot double a mail
_HAND_OVER_SECONDS = 300  # for all that follows, up to the mail's last byte
_LAST_REPLY_SECONDS = 600  # RFC 5321, 4.5.3.2.6
_STOPPING_SECONDS = 60  # for that reply once told to stop; within the systemd unit's TimeoutStopSec
_GOODBYE_SECONDS = 2
_POLICY = policy.SMTP.clone(cte_type="7bit")  # which needs no 8BITMIME anywhere on the way


class Outcome(NamedTuple):
    """Each recipient is in exactly one of these, spelled as given."""

    served: list[str]
    refused: dict[str, str]  # with the reason; these do not have the mail, so it is safe to try again
    unknown: list[str]  # the server got the whole mail but never answered, so another try may double it


def send_mail(
    settings: Settings,
    recipients: Sequence[str],
    subject: str,
    body: str,
    attachments: Sequence[Path],
    message_id: str,
    *,
    before_sending: Callable[[list[str]], None] = lambda accepted: None,
    stopping: threading.Event | None = None,
) -> Outcome:
    """Raises a PlannerError only where it is certain that nobody has the mail.

    `message_id` is the part before the @, in ASCII. `before_sending` gets the recipients whom the server
    has accepted. It is the place to store that they may have the mail, or to raise and so send nothing.
    """
    if not (settings["smtp_host"] and settings["mail_from"]):
        raise PlannerError(
            "Mail needs a server and a sender. Set smtp_host and mail_from.", code="mail_incomplete", field="smtp_host"
        )
    sender = mail_address(settings["mail_from"][0], "mail_from")
    message = _compose(sender, subject, body, attachments, message_id)
    with _connected(settings) as server, _limited(server, stopping or threading.Event()) as limit:
        _log_in(server, settings["smtp_user"])
        usable, refused = _usable(recipients, server)
        accepted, turned_down = _address(server, sender, usable) if usable else ({}, {})
        refused |= turned_down
        if not accepted:
            return Outcome([], refused, [])
        message["To"] = ", ".join(dict.fromkeys(accepted.values()))
        content = message.as_bytes(policy=_POLICY.clone(utf8=server.command_encoding != "ascii"))
        before_sending(list(accepted))
        code, words = _hand_over(server, content, limit)
        if 200 <= code < 300:
            return Outcome(list(accepted), refused, [])
        if 400 <= code < 600:
            return Outcome([], refused | dict.fromkeys(accepted, _reply(code, words)), [])
        return Outcome([], refused, list(accepted))


def refusal(address: str, reason: str) -> Notice:
    """Why a recipient does not have the mail, and what mends that."""
    if reason.startswith("552") or re.search(r"\b5\.(3\.4|2\.3)\b", reason):
        text = f"The mail is too large for {address} ({reason}). Have the limit raised, or pass it on another way."
        return Notice(text, "mail_too_large")
    if reason.startswith("4"):
        return Notice(f"The mail server cannot take the mail for {address} now ({reason}). Try later.", "mail_deferred")
    return Notice(f"{address} was refused ({reason}). Check the address.", "mail_refused", "email")


def _compose(sender: str, subject: str, body: str, attachments: Sequence[Path], message_id: str) -> EmailMessage:
    message = EmailMessage(_POLICY)
    message["From"], message["Date"], message["Subject"] = sender, formatdate(), " ".join(subject.split())
    message["Message-ID"] = f"<{message_id}@{sender.rpartition('@')[2]}>"
    message.set_content(body)
    for path in attachments:
        kind, _, subtype = (mimetypes.guess_type(path)[0] or "application/octet-stream").partition("/")
        message.add_attachment(path.read_bytes(), maintype=kind, subtype=subtype, filename=path.name)
    return message


@contextmanager
def _connected(settings: Settings) -> Iterator[smtplib.SMTP]:
    host, port, context = settings["smtp_host"], settings["smtp_port"], ssl.create_default_context()
    try:
        if settings["smtp_security"] == "tls":
            server: smtplib.SMTP = smtplib.SMTP_SSL(host, port, timeout=_STEP_SECONDS, context=context)
        else:
            server = smtplib.SMTP(host, port, timeout=_STEP_SECONDS)
        try:
            if settings["smtp_security"] == "starttls":
                server.starttls(context=context)
            yield server
            with suppress(OSError):  # a rough goodbye must not pass for a mail that failed
                if server.sock:
                    server.sock.settimeout(_GOODBYE_SECONDS)
                    server.quit()
        finally:
            with suppress(OSError):
                server.close()
    except UnicodeError:
        raise PlannerError(
            "The mail server's name must be a host name, and the login and password plain ASCII.",
            code="mail_failed",
            field="smtp_host",
        ) from None
    except OSError as error:  # smtplib's and ssl's errors are among these
        raise PlannerError(
            f"{host}:{port}: {str(error).rstrip('.')}. Check the smtp settings and {PASSWORD_VARIABLE}.",
            code="mail_failed",
            field="smtp_host",
        ) from None


class _Limit:
    """How long the server may take. A socket's own timeout would neither heed a stop nor end a trickle."""

    def __init__(self) -> None:
        self.allow(_HAND_OVER_SECONDS, once_stopping=0)
        self.reached = False

    def allow(self, seconds: float, once_stopping: float) -> None:
        self._ends, self._once_stopping = time.monotonic() + seconds, once_stopping

    def watch(self, connection: socket.socket, stopping: threading.Event, done: threading.Event) -> None:
        stopped_at = float("inf")
        while not done.wait(0.05):
            now = time.monotonic()
            stopped_at = min(stopped_at, now) if stopping.is_set() else stopped_at
            if now >= min(self._ends, stopped_at + self._once_stopping):
                self.reached = True
                with suppress(OSError):  # beneath TLS, whose state belongs to the thread that waits
                    socket.socket.shutdown(connection, socket.SHUT_RDWR)
                return


@contextmanager
def _limited(server: smtplib.SMTP, stopping: threading.Event) -> Iterator[_Limit]:
    assert server.sock is not None
    server.sock.settimeout(None)
    limit, done = _Limit(), threading.Event()
    watcher = threading.Thread(target=limit.watch, args=(server.sock, stopping, done), daemon=True)
    watcher.start()
    try:
        yield limit
    except OSError:
        if limit.reached:
            raise TimeoutError("stopped waiting for the server, with nothing sent") from None
        raise
    finally:
        done.set()
        watcher.join()


def _log_in(server: smtplib.SMTP, user: str | None) -> None:
    server.ehlo_or_helo_if_needed()
    if not user:
        return
    if not (password := os.environ.get(PASSWORD_VARIABLE)):
        raise PlannerError(
            f"smtp_user is set, but {PASSWORD_VARIABLE} is not. Set it in the scheduler's environment.",
            code="mail_failed",
            field="smtp_user",
        )
    server.login(user, password)


def _usable(recipients: Sequence[str], server: smtplib.SMTP) -> tuple[dict[str, str], dict[str, str]]:
    """Recipients with their addresses as this server takes them, and the others with the reason."""
    usable, refused = {}, {}
    for recipient in recipients:
        try:
            address = mail_address(recipient)
        except InputError as error:
            refused[recipient] = str(error)
            continue
        if address.isascii() or server.has_extn("smtputf8"):
            usable[recipient] = address
        else:
            refused[recipient] = "the server lacks SMTPUTF8, so the name before the @ must be plain ASCII"
    return usable, refused


def _address(server: smtplib.SMTP, sender: str, usable: dict[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The recipients whom the server accepts, and those whom it refuses with its reason."""
    options = []
    if not "".join([sender, *usable.values()]).isascii():
        options = ["SMTPUTF8", "BODY=8BITMIME"] if server.has_extn("8bitmime") else ["SMTPUTF8"]
    code, words = server.mail(sender, options)
    if code != 250:
        raise smtplib.SMTPException(f"the sender {sender} was refused ({_reply(code, words)})")
    replies = {address: server.rcpt(address) for address in dict.fromkeys(usable.values())}
    accepted = {name: address for name, address in usable.items() if replies[address][0] in (250, 251)}
    return accepted, {name: _reply(*replies[address]) for name, address in usable.items() if name not in accepted}


def _hand_over(server: smtplib.SMTP, content: bytes, limit: _Limit) -> tuple[int, bytes]:
    """The server's verdict, or code 0 for none. smtplib's `data` would not tell how far a failed one came."""
    code, words = server.docmd("DATA")
    if 400 <= code < 600:
        return code, words
    if code != 354:
        raise smtplib.SMTPException(_reply(code, words))
    server.send(re.sub(rb"(?m)^\.", b"..", content.removesuffix(b"\r\n")))
    limit.allow(_LAST_REPLY_SECONDS, once_stopping=_STOPPING_SECONDS)
    try:
        server.send(b"\r\n.\r\n")
        return server.getreply()
    except OSError:
        return 0, b""


def _reply(code: int, words: bytes) -> str:
    return " ".join(f"{code} {words.decode(errors='replace')}".split())[:300]
