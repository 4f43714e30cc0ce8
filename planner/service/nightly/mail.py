"""The buyer's mail, always over TLS with the server's certificate checked."""

import hashlib
import logging
import mimetypes
import os
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, suppress
from email.message import EmailMessage
from email.utils import formatdate
from itertools import groupby
from pathlib import Path

from planner.errors import PlannerError
from planner.service.queries.orders import OrderRow
from planner.service.settings import Settings

PASSWORD_VARIABLE = "PLANNER_SMTP_PASSWORD"
_TIMEOUT_SECONDS = 30
_MOST_LISTED = 200


def send_orders(settings: Settings, label: str, orders: list[OrderRow], attachments: list[Path]) -> None:
    sender = settings["mail_from"][0]
    message = EmailMessage()
    message["From"], message["To"], message["Date"] = sender, ", ".join(settings["mail_to"]), formatdate()
    message["Subject"] = f"Planner {label}: {len(orders) or 'no'} order{'' if len(orders) == 1 else 's'} to place"
    # The same id on a retry, so that a mailbox can drop a mail that did arrive the first time.
    content = hashlib.sha256(repr([row.order for row in orders]).encode()).hexdigest()[:16]
    message["Message-ID"] = f"<planner.{label}.{content}@{sender.partition('@')[2]}>"
    message.set_content("\n".join(_body(orders)))
    for path in attachments:
        kind, _, subtype = (mimetypes.guess_type(path)[0] or "application/octet-stream").partition("/")
        message.add_attachment(path.read_bytes(), maintype=kind, subtype=subtype, filename=path.name)
    _send(settings, message)


def _body(orders: list[OrderRow]) -> Iterator[str]:
    for supplier, rows in groupby(orders[:_MOST_LISTED], key=lambda row: row.supplier):
        yield supplier or "No supplier"
        for row in rows:
            amount = f"{row.quantity:f} {row.unit or ''}".strip()
            late = " (late)" if row.late else ""
            yield f"  {row.order}: {amount} of {row.item} to {row.location} on {row.due}{late}"
        yield ""
    yield "The workbook lists every order." if orders else "There is nothing to order today."
    yield "The page shows what needs attention."


def _send(settings: Settings, message: EmailMessage) -> None:
    host, port, user = settings["smtp_host"], settings["smtp_port"], settings["smtp_user"]
    password = os.environ.get(PASSWORD_VARIABLE, "")
    if user and not password:
        raise PlannerError(
            f"smtp_user is set, but {PASSWORD_VARIABLE} is not. Set it in the scheduler's environment.",
            code="mail_failed",
            field="smtp_user",
        )
    context = ssl.create_default_context()
    try:
        if settings["smtp_security"] == "tls":
            server: smtplib.SMTP = smtplib.SMTP_SSL(host, port, timeout=_TIMEOUT_SECONDS, context=context)
        else:
            server = smtplib.SMTP(host, port, timeout=_TIMEOUT_SECONDS)
        with closing(server):
            if settings["smtp_security"] == "starttls":
                server.starttls(context=context)
            if user:
                server.login(user, password)
            refused = server.send_message(message)
            with suppress(OSError):  # the mail is accepted; a rough goodbye must not send it twice
                server.quit()
    except UnicodeError:
        raise PlannerError(
            "The mail server's name, login and password must be plain ASCII.", code="mail_failed", field="smtp_host"
        ) from None
    except OSError as error:  # smtplib's and ssl's errors are among these
        raise PlannerError(
            f"{host}:{port}: {error}. Check the smtp settings and {PASSWORD_VARIABLE}.",
            code="mail_failed",
            field="smtp_host",
        ) from None
    if refused:
        logging.getLogger("planner").error(
            "The mail server refused %s; the other recipients have the mail.", ", ".join(refused)
        )
