"""A real SMTP server on loopback. The fixture `mail_server` starts one."""

import asyncio
import email
import email.policy
import socket
import ssl
import threading
import warnings

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import MISSING, SMTP, AuthResult

PASSWORD = "s3cret-word"
AUTHORITY = trustme.CA()


class _Session(SMTP):
    async def push(self, status):
        if status[:4] == "220 " and self.hostname in status:
            status = self.event_handler.turns_away.get("greeting", status)
        await super().push(status)
        if status[:3] == "421":
            self.transport.close()


class _Controller(Controller):
    def factory(self):
        return _Session(self.handler, **self.SMTP_kwargs)


class MailServer:
    """Demands TLS and a login. Change its attributes at any time to make it misbehave."""

    def __init__(self, security="starttls", *, eight_bit=True, smtputf8=True, size_limit=2**25):
        self.mails, self.envelopes = [], []  # each mail that it took, and that mail's recipients
        self.refuses = {}  # the reply, by recipient
        self.rejects = None  # the reply to a whole mail
        self.turns_away = {}  # the reply, by step: "greeting", "EHLO", "AUTH" or "MAIL"
        self.hangs_up = False  # takes the mail, and never says so
        self.stalls_at = None  # "RCPT", or "DATA" once it has the mail: sets `stalled`, and waits for `go_on`
        self.stalled, self.go_on = threading.Event(), threading.Event()
        self._eight_bit = eight_bit
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.settings = {
            "mail_from": "planner@example.com",
            "smtp_host": "127.0.0.1",
            "smtp_port": str(port),
            "smtp_user": "planner",
            "smtp_security": security,
        }
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        AUTHORITY.issue_cert("127.0.0.1").configure_cert(context)
        options = {"ssl_context": context, "auth_require_tls": False}
        if security == "starttls":
            options = {"tls_context": context, "require_starttls": True}
        # It cannot see TLS that was there from the start. pytest puts the filters back after the test.
        warnings.filterwarnings("ignore", "Requiring AUTH while not requiring TLS|Session.login_data")
        options |= {"enable_SMTPUTF8": smtputf8 and eight_bit, "decode_data": not eight_bit}
        options["data_size_limit"] = size_limit
        self._controller = _Controller(self, "127.0.0.1", port, auth_required=True, authenticator=_login, **options)
        self._controller.start()

    def close(self):
        self.go_on.set()
        self._controller.stop()

    async def _stall(self, step):
        if self.stalls_at == step:
            self.stalled.set()
            while not self.go_on.is_set():
                await asyncio.sleep(0.01)

    async def handle_EHLO(self, server, session, envelope, hostname, responses):  # noqa: N802
        session.host_name = hostname
        return [self.turns_away["EHLO"]] if "EHLO" in self.turns_away else responses

    async def handle_AUTH(self, server, session, envelope, arguments):  # noqa: N802
        return self.turns_away.get("AUTH", MISSING)

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        return self.turns_away.get("MAIL", MISSING)

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        await self._stall("RCPT")
        if address in self.refuses:
            return self.refuses[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if not (self._eight_bit or envelope.original_content.isascii()):
            return "554 Only 7-bit mail is taken"
        if self.rejects:
            await self._stall("DATA")
            return self.rejects
        self.envelopes.append(envelope.rcpt_tos)
        self.mails.append(email.message_from_bytes(envelope.original_content, policy=email.policy.default))
        await self._stall("DATA")
        if self.hangs_up:
            server.transport.abort()
        return "250 OK"


def _login(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"planner", PASSWORD.encode()), handled=False)
