"""The web app on loopback, with 100,000 items and 1,000,000 open lines."""

import random
import re
import signal
import time
from collections import Counter, defaultdict
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path
from statistics import median, quantiles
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
        _morning("a start", admin, server.url, results)
        results.show("a site's pages and searches, 95%", _site_pages(site, server.url, dice), "ms", most=150)
        _office_pages(admin, server.url, dice, results)
        slowest = 0.0
        for number in range(10):
            _enter(site, server.url, f"I{number:06d}", "+1d")
            slowest = max(slowest, _seconds(admin, f"{server.url}/morning"))
        results.show("the morning page after an entry, slowest of 10", slowest, "s", most=1)
        busy = pool.submit(admin.get, f"{server.url}/reports/download?by=item&form=xlsx")
        results.show("a site's pages during a report, 95%", _site_pages(site, server.url, dice, busy), "ms")
        news = write_demands(
            folder / "news.csv", ((item % _ITEMS, 0, 140) for item in range(200_000)), "N"
        ).read_bytes()
        for what, work in {
            "an import of 200,000 lines": lambda: admin.post(
                f"{server.url}/api/v1/imports/demands?merge=add", content=news
            ),
            "plan now": lambda: admin.post(f"{server.url}/api/v1/runs"),
        }.items():
            busy = pool.submit(work)
            entries = pool.submit(_keep_entering, site, server.url, what, busy)
            results.show(f"a site's pages during {what}, 95%", _site_pages(site, server.url, dice, busy), "ms")
            busy.result().raise_for_status()
            _morning(what, admin, server.url, results)
            waits = entries.result()
            rows = planner(company.db, START, "demands", "--project", "P7", "--format", "json").rows()
            faults = abs(sum(row["note"] == what for row in rows) - len(waits))
            results.show(f"  {len(waits)} entries meanwhile: refused, lost or doubled", faults, "", most=0)
            results.show("  the longest wait", max(waits), "s")
    for day, kill in ((1, False), (2, True)):
        _enter_during_a_run(company.on(START + timedelta(day)), site, kill, results)


def _morning(after: str, admin: httpx2.Client, url: str, results: Results) -> None:
    start = time.perf_counter()
    results.show(f"the morning page, just after {after}", _seconds(admin, f"{url}/morning"), "s", most=2)
    admin.get(f"{url}/api/v1/alerts?limit=1").raise_for_status()
    results.show("  until it has been through every item", time.perf_counter() - start, "s")


def _enter(site: httpx2.Client, url: str, item: str, due: str, note: str | None = None) -> float:
    start = time.perf_counter()
    site.post(f"{url}/api/v1/demands", json={"item": item, "quantity": 5, "due": due, "note": note}).raise_for_status()
    return time.perf_counter() - start


def _keep_entering(site: httpx2.Client, url: str, note: str, until: Future[Any]) -> list[float]:
    waits = []
    while not until.done():
        waits.append(_enter(site, url, f"I{len(waits):06d}", "+30d", note))
        time.sleep(1)
    return waits


def _office_pages(admin: httpx2.Client, url: str, dice: random.Random, results: Results) -> None:
    """Reports and plans are worked out at the first look, and then kept until the records change."""
    for page in ("reports", "plan"):
        results.show(f"the first look at /{page}", _seconds(admin, f"{url}/{page}"), "s")
    times: dict[str, list[float]] = defaultdict(list)
    for _ in range(10):
        number = dice.randrange(_ITEMS)
        for page in [
            *("requests", "orders", "deliveries", "arriving", "stock", "items", "suppliers", "projects", "ask"),
            *("plan", "reports", "runs", "users", "settings", "setup", "import", "schedule"),
            *(f"{page}?search=item+{number}" for page in ("requests", "orders", "items", "stock")),
            *(f"{page}?item=I{number:06d}" for page in ("item", "ledger")),
            f"requests?project=P{number % 200}",
            f"order?order={number % 5000 + 1}",
            f"delivery?delivery={number % 50 + 1}",
        ]:
            times[re.sub("=.*", "", page)].append(1000 * _seconds(admin, f"{url}/{page}"))
    every = [one for of_a_page in times.values() for one in of_a_page]
    results.show("the office's other pages, 95%", quantiles(every, n=20, method="inclusive")[-1], "ms", most=150)
    for page in sorted(times, key=lambda page: -median(times[page]))[:8]:
        results.show(f"  /{page}, median", median(times[page]), "ms")
    sorts = ("requests?sort=due", "requests?sort=item", "orders?sort=-value", "items?sort=price")
    results.show("a whole list sorted, slowest of 4", max(_seconds(admin, f"{url}/{page}") for page in sorts), "s")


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
        pages = [
            "/ask",
            f"/ask?item=I{number:06d}",
            "/requests",
            "/arriving",
            "/stock",
            "/count",
            "/schedule",
            *searches,
        ]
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
