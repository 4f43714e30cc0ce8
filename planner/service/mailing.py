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
_CLOSING = 421  # the reply with which a server hangs up
_POLICY = policy.SMTP.clone(cte_type="7bit")  # which needs no 8BITMIME anywhere on the way


class Reason(NamedTuple):
    """Why a recipient does not have the mail."""

    text: str
    code: int = 0  # of the server's reply, if it was asked
    is_about_recipient: bool = True  # and not about the mail as a whole

    def __str__(self) -> str:
        return self.text

    @property
    def is_temporary(self) -> bool:
        return 400 <= self.code < 500

    @property
    def status(self) -> str | None:
        """The finer code of RFC 3463, which not every server gives."""
        found = re.match(r"\d{3} ([45]\.\d+\.\d+)\b", self.text)
        return found[1] if found else None

    @property
    def is_too_large(self) -> bool:
        # 552 also stands for a full mailbox, too many recipients or a blocked attachment.
        return self.status in ("5.3.4", "5.2.3") or (self.code == 552 and self.status in (None, "5.0.0", "5.3.0"))


class Outcome(NamedTuple):
    """Each recipient is in exactly one of these, spelled as given."""

    served: list[str]
    refused: dict[str, Reason]  # these do not have the mail, so it is safe to try again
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
    if not settings.can_mail:
        raise PlannerError(
            "Mail needs a server and a sender. Set smtp_host and mail_from.", code="mail_incomplete", field="smtp_host"
        )
    sender = mail_address(settings["mail_from"][0], "mail_from")
    message = _compose(sender, subject, body, attachments, message_id)
    with _connected(settings) as server, _limited(server, stopping or threading.Event()) as limit:
        _log_in(server, settings["smtp_user"])
        usable, refused = _usable(recipients, server)
        accepted, turned_down = _address(server, sender, usable, len(message.as_bytes())) if usable else ({}, {})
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
            return Outcome([], refused | dict.fromkeys(accepted, _reply(code, words, is_about_recipient=False)), [])
        return Outcome([], refused, list(accepted))


def refusal(address: str, reason: Reason, if_wrong: str = "Check the address.") -> Notice:
    """Why a recipient does not have the mail, and what mends that."""
    if reason.is_too_large:
        text = f"The mail is too large for {address} ({reason}). Have the limit raised, or pass it on another way."
        return Notice(text, "mail_too_large")
    if reason.is_temporary or reason.status in ("5.2.2", "5.5.3"):  # a full mailbox; too many recipients
        return Notice(f"The mail server cannot take the mail for {address} now ({reason}). Try later.", "mail_deferred")
    if reason.is_about_recipient and not (reason.status or "").startswith("5.7."):  # which is a rule of the server's
        return Notice(f"{address} was refused ({reason}). {if_wrong}", "mail_refused", "email")
    text = f"The mail server refused the mail for {address} ({reason}). Ask whoever runs it, or pass it on another way."
    return Notice(text, "mail_refused")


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
                _greet(server)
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
        if isinstance(error, smtplib.SMTPResponseException):
            reason = _reply(error.smtp_code, error.smtp_error)
            if reason.is_temporary:
                text = f"The mail server {host}:{port} cannot take mail now ({reason}). Try later."
                raise PlannerError(text, code="mail_deferred") from None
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


def _greet(server: smtplib.SMTP) -> None:
    """smtplib would answer a "try later" with HELO, and report only that the server has hung up."""
    code, words = server.ehlo()
    if 400 <= code < 500:
        raise smtplib.SMTPHeloError(code, words)
    if code != 250:
        code, words = server.helo()
    if code != 250:
        raise smtplib.SMTPHeloError(code, words)


def _log_in(server: smtplib.SMTP, user: str | None) -> None:
    _greet(server)
    if not user:
        return
    if not (password := os.environ.get(PASSWORD_VARIABLE)):
        raise PlannerError(
            f"smtp_user is set, but {PASSWORD_VARIABLE} is not. Set it in the scheduler's environment.",
            code="mail_failed",
            field="smtp_user",
        )
    server.login(user, password)


def _usable(recipients: Sequence[str], server: smtplib.SMTP) -> tuple[dict[str, str], dict[str, Reason]]:
    """Recipients with their addresses as this server takes them, and the others with the reason."""
    usable, refused = {}, {}
    for recipient in recipients:
        try:
            address = mail_address(recipient)
        except InputError as error:
            refused[recipient] = Reason(str(error))
            continue
        if address.isascii() or server.has_extn("smtputf8"):
            usable[recipient] = address
        else:
            refused[recipient] = Reason("the server lacks SMTPUTF8, so the name before the @ must be plain ASCII")
    return usable, refused


def _address(
    server: smtplib.SMTP, sender: str, usable: dict[str, str], size: int
) -> tuple[dict[str, str], dict[str, Reason]]:
    """The recipients whom the server accepts, and those whom it refuses with its reason."""
    options = []
    if not "".join([sender, *usable.values()]).isascii():
        options = ["SMTPUTF8", "BODY=8BITMIME"] if server.has_extn("8bitmime") else ["SMTPUTF8"]
    if server.has_extn("size"):  # or a server may hang up halfway through too large a mail, without a reason
        options.append(f"SIZE={size}")
    reply = _reply(*server.mail(sender, options), is_about_recipient=False)
    if reply.is_temporary or reply.is_too_large:
        return {}, dict.fromkeys(usable, reply)
    if reply.code != 250:
        raise smtplib.SMTPException(f"the sender {sender} was refused ({reply})")
    replies = {}
    for address in dict.fromkeys(usable.values()):
        reply = replies[address] = _reply(*server.rcpt(address))
        if reply.code == _CLOSING:
            return {}, dict.fromkeys(usable, reply)
    accepted = {name: address for name, address in usable.items() if replies[address].code in (250, 251)}
    return accepted, {name: replies[address] for name, address in usable.items() if name not in accepted}


def _hand_over(server: smtplib.SMTP, content: bytes, limit: _Limit) -> tuple[int, bytes]:
    """The server's verdict, or code 0 for none. smtplib's `data` would not tell how far a failed one came."""
    code, words = server.docmd("DATA")
    if 400 <= code < 600:
        return code, words
    if code != 354:
        raise smtplib.SMTPException(_reply(code, words).text)
    server.send(re.sub(rb"(?m)^\.", b"..", content.removesuffix(b"\r\n")))
    limit.allow(_LAST_REPLY_SECONDS, once_stopping=_STOPPING_SECONDS)
    try:
        server.send(b"\r\n.\r\n")
        return server.getreply()
    except OSError:
        return 0, b""


def _reply(code: int, words: bytes | str, *, is_about_recipient: bool = True) -> Reason:
    text = words if isinstance(words, str) else words.decode(errors="replace")
    return Reason(" ".join(f"{code} {text}".split())[:300], code, is_about_recipient)
