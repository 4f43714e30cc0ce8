"""The web app, in this process or as a server of its own on loopback."""

import html
import re
import socket
import threading
from contextlib import contextmanager, suppress

import uvicorn
from fastapi.testclient import TestClient

from planner.service import credentials
from planner.store.users import user_called
from planner.web.server import address_of, create_app
from tests.support.processes import stop, wait_until

PASSWORD = "gravel horse lantern"
USERS = {
    "site": "site --project Elm",
    "other": "site --project Oak",
    "buyer": "buyer",
    "controller": "controller",
    "admin": "admin",
}
# No other figure in the company is like these.
MONEY = re.compile(r"7[.,]31|73[.,]10|61[.,]7\b|43[.,]9\b|6[.,]97")


def fill(company):
    """Elm and Oak each have a site of their own, with a demand, an order and a delivery."""
    company("add-supplier Yard --delivery-cost 61.7 --email sales@example.com")
    company(
        "add-item SAND --name 'Washed sand' --unit t --price 7.31 --order-cost 43.9 --holding-cost 1 "
        "--lead-days 2 --supplier Yard --price-break 900:6.97"
    )
    for project, ref in (("Elm", "E-1"), ("Oak", "O-1")):
        company(f"add-project {project} --location {project.lower()}-site")
        company(f"add-demand SAND 10 2027-03-03 --project {project} --ref {ref}")
    company("run")
    return {
        name: re.search(r"/set-password\S+", company(f"add-user {name} --role {role}"))[0]
        for name, role in USERS.items()
    }


def secret_for(company, name, kind):
    with company.actor() as actor, actor.database.writing() as connection:
        return credentials.issue(connection, user_called(connection, name), kind, None)


class Person(TestClient):
    """Has both a session and a token, unless it is nobody."""

    def __init__(self, app, company, name=None, **options):
        super().__init__(app, follow_redirects=False, **options)
        if name:
            self.cookies.set("planner", secret_for(company, name, "session"), "testserver.local")
            self.headers["Authorization"] = f"Bearer {secret_for(company, name, 'token')}"

    def form(self, page, action):
        return fields_of(self.get(page).text, action)

    def submit(self, page, action, **typed):
        """Says yes if it is asked first."""
        answer = self.try_to(page, action, **typed)
        return self.post(action, data=fields_of(answer.text, action)) if questions_in(answer) else answer

    def try_to(self, page, action, **typed):
        return self.post(action, data=self.form(page, action) | typed)

    def read(self, page):
        return words_of(self.get(page))


def fields_of(page, action):
    """The hidden and prefilled fields of a form. One whose name is repeated has a list."""
    text = page.split(f'method="post" action="{action}"', 1)[1].split("</form>")[0]
    fields = {}
    for one in (dict(re.findall(r'([\w-]+)="([^"]*)"', tag)) for tag in re.findall(r"<input[^>]*>", text)):
        if "name" in one and one.get("type") not in ("radio", "checkbox", "file"):
            fields.setdefault(html.unescape(one["name"]), []).append(html.unescape(one.get("value", "")))
    return {name: values if len(values) > 1 else values[0] for name, values in fields.items()}


def words_of(answer):
    """What a person reads on the page."""
    main = answer.text.partition("<main")[2].partition("</main>")[0]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", f"<{main}")).split())


def questions_in(answer):
    return words_of(answer) if "<h1>Is that right?" in answer.text else None


@contextmanager
def served(company, options="--no-schedule"):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = company.folder / f"{port}.log"
    with log.open("w") as output:
        server = company.start(f"serve --port {port} {options}", output=output)
    try:
        wait_until(lambda: "Serving on" in log.read_text() or server.poll() is not None)
        server.url, server.log = f"http://127.0.0.1:{port}", log
        yield server
    finally:
        with suppress(ProcessLookupError):
            stop(server)


@contextmanager
def served_here(office):
    """In a thread, which starts faster and lets a test turn the day. Yields its address."""
    with socket.create_server(("127.0.0.1", 0)) as listening:
        server = uvicorn.Server(uvicorn.Config(create_app(office), log_config=None, ws="none"))
        thread = threading.Thread(target=server.run, args=([listening],))
        thread.start()
        try:
            wait_until(lambda: server.started)
            yield address_of(listening)
        finally:
            server.should_exit = True
            thread.join()
