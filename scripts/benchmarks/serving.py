"""The web app on loopback, with 100,000 items and 1,000,000 open lines."""

import random
import signal
import time
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path
from statistics import quantiles
from typing import Any

import httpx2

from benchmarks.generating import START, write_demands, write_items
from benchmarks.measuring import Results, planner
from tests.support.company import Company
from tests.support.web import secret_for, served

_ITEMS, _CLIENTS, _MOST_ENTRIES = 100_000, 50, 400


def measure(folder: Path, results: Results) -> None:
    company, dice = Company(folder / "web.db", folder).on(START), random.Random(3)
    lines = ((dice.randrange(_ITEMS), 0, dice.randrange(130)) for _ in range(10 * _ITEMS))
    for line in (
        ["init"],
        ["settings", "workdays=mon-sun"],
        ["import", "items", write_items(folder / "items.csv", _ITEMS)],
        ["import", "demands", write_demands(folder / "demands.csv", lines)],
        ["run"],
        ["add-user", "site", "--role", "site", "--project", "P7"],
        ["add-user", "admin", "--role", "admin"],
    ):
        planner(company.db, START, *line)
    site, admin = (_client(company, name) for name in ("site", "admin"))
    with served(company) as server, ThreadPoolExecutor() as pool:
        results.show("the buyer's morning page, just after a start", _seconds(admin, f"{server.url}/morning"), "s")
        results.show("a site's pages and searches, 95%", _site_pages(site, server.url, dice), "ms", most=150)
        slowest = 0.0
        for number in range(10):
            site.post(
                f"{server.url}/api/v1/demands", json={"item": f"I{number:06d}", "quantity": 5, "due": "+1d"}
            ).raise_for_status()
            slowest = max(slowest, _seconds(admin, f"{server.url}/morning"))
        results.show("the morning page after an entry, slowest of 10", slowest, "s", most=1)
        news = write_demands(folder / "news.csv", ((item, 0, 140) for item in range(20_000)), "N").read_bytes()
        for what, work in {
            "a report": lambda: admin.get(f"{server.url}/reports/download?by=item&form=xlsx"),
            "an import": lambda: admin.post(f"{server.url}/api/v1/imports/demands?merge=add", content=news),
        }.items():
            busy = pool.submit(work)
            results.show(f"a site's pages during {what}, 95%", _site_pages(site, server.url, dice, busy), "ms")
            busy.result().raise_for_status()
    for day, kill in ((1, False), (2, True)):
        _enter_during_a_run(company.on(START + timedelta(day)), site, kill, results)


def _client(company: Company, name: str) -> httpx2.Client:
    headers = {"Authorization": f"Bearer {secret_for(company, name, 'token')}"}
    return httpx2.Client(
        cookies={"planner": secret_for(company, name, "session")}, headers=headers, timeout=300, trust_env=False
    )


def _seconds(client: httpx2.Client, url: str) -> float:
    start = time.perf_counter()
    client.get(url).raise_for_status()
    return time.perf_counter() - start


def _site_pages(client: httpx2.Client, url: str, dice: random.Random, until: Future[Any] | None = None) -> float:
    times: list[float] = []
    for _ in range(200 if until else 15):
        number = dice.randrange(_ITEMS)
        searches = [f"/{page}?search=item+{number}" for page in ("ask", "requests", "stock")]
        pages = ["/ask", f"/ask?item=I{number:06d}", "/requests", "/arriving", "/stock", "/schedule", *searches]
        times += [_seconds(client, url + page) for page in pages]
        if until and until.done():
            break
    return 1000 * quantiles(times, n=20, method="inclusive")[-1]


def _enter_during_a_run(company: Company, site: httpx2.Client, kill: bool, results: Results) -> None:
    """After a kill, each client sends its unanswered request again."""
    acknowledged: list[str] = []
    errors, waits, is_over = Counter[int](), [0.0], False

    def post(url: str, note: str) -> None:
        need, start = (
            {"item": f"I{hash(note) % _ITEMS:06d}", "quantity": 1, "due": "+9d", "note": note},
            time.perf_counter(),
        )
        status = site.post(f"{url}/api/v1/demands", json=need, headers={"Idempotency-Key": note}).status_code
        waits.append(time.perf_counter() - start)
        acknowledged.append(note) if status == 201 else errors.update([status])

    def enter(url: str, client: int) -> str | None:
        for note in (f"{company.today} {client} {number}" for number in range(_MOST_ENTRIES) if not is_over):
            try:
                post(url, note)
            except httpx2.TransportError:
                return note
        return None

    with served(company, "") as server, ThreadPoolExecutor(_CLIENTS) as pool:
        clients = [pool.submit(enter, server.url, client) for client in range(_CLIENTS)]
        deadline = time.monotonic() + (4 if kill else 300)
        while " done: " not in server.log.read_text() and time.monotonic() < deadline:
            time.sleep(0.2)
        server.send_signal(signal.SIGKILL) if kill else None
        is_over = True
        unanswered = [note for client in clients if (note := client.result())]
    with served(company) as server:
        for note in unanswered:
            post(server.url, note)
    rows = planner(company.db, company.today, "demands", "--project", "P7", "--format", "json").rows()
    stored = Counter(row["note"] for row in rows if (row["note"] or "").startswith(str(company.today)))
    faults = (
        errors.total()
        + len(unanswered) * (not kill)
        + (stored - Counter(acknowledged)).total()
        + (Counter(acknowledged) - stored).total()
    )
    results.show(
        f"{len(acknowledged)} entries by {_CLIENTS} clients during a run{', killed' * kill}: faults", faults, "", most=0
    )
    results.show("  the longest wait", max(waits), "s")
