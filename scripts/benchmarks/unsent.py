"""What waits to be sent, with a million orders behind it.

The planner makes and sends one week's purchase orders. Those rows are then copied into earlier weeks as received,
since living through a million orders would take hours.
"""

import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from statistics import median

from benchmarks.generating import START, write_demands, write_items, write_suppliers
from benchmarks.measuring import Results, planner
from planner import Planner

_ITEMS, _SUPPLIERS, _ORDERS = 10_000, 200, 1_000_000
_LEFT_UNSENT = 100


def measure(folder: Path, results: Results) -> None:
    path = folder / "unsent.db"
    planner(path, START, "init")
    planner(path, START, "settings", "workdays=mon-sun", "placing=confirmed")
    planner(path, START, "import", "suppliers", write_suppliers(folder / "suppliers.csv", _SUPPLIERS))
    planner(path, START, "import", "items", write_items(folder / "items.csv", _ITEMS, _SUPPLIERS))
    demands = write_demands(folder / "demands.csv", ((item, 0, 0) for item in range(_ITEMS)))
    planner(path, START, "import", "demands", demands)
    planner(path, START, "run")
    with Planner(path, today=START) as company:
        for row in company.deliveries()[_LEFT_UNSENT:]:
            company.send(row["delivery"], by_hand=True)
    results.show("orders", _repeat_into_the_past(path), "")
    today = START + timedelta(1)
    listings = [planner(path, today, "deliveries", "--unsent", "--format", "json") for _ in range(5)]
    results.show("purchase orders to send", len(listings[0].rows()), "", least=_LEFT_UNSENT)
    results.show("deliveries --unsent", median(listing.seconds for listing in listings), "s", most=1)


def _repeat_into_the_past(path: Path) -> int:
    """Returns how many orders there are then."""
    with closing(sqlite3.connect(path)) as connection, connection:
        orders, papers = (_value(connection, f"SELECT max(id) FROM {name}") for name in ("orders", "purchase_orders"))
        is_sent = f"id <= {orders} AND agreed IS NOT NULL"
        for week in range(1, _ORDERS // _value(connection, f"SELECT count(*) FROM orders WHERE {is_sent}") + 2):
            earlier = {"id": f"id + {week * papers}", "due": f"due - {7 * week}"}
            on_its_paper = {"purchase_order_id": f"purchase_order_id + {week * papers}"}
            _copy(connection, "purchase_orders", f"id <= {papers} AND copies", earlier)
            _copy(connection, "copies", f"id <= {papers}", on_its_paper | {"id": earlier["id"]})
            received = {"status": "'received'", "received": "quantity", "sequence": f"sequence + {100 * week}"}
            _copy(connection, "orders", is_sent, earlier | on_its_paper | received | {"id": f"id + {week * orders}"})
        return _value(connection, "SELECT count(*) FROM orders")


def _value(connection: sqlite3.Connection, query: str) -> int:
    return int(connection.execute(query).fetchone()[0])


def _copy(connection: sqlite3.Connection, table: str, which: str, changed: dict[str, str]) -> None:
    columns = [column for column, *_ in connection.execute(f"SELECT * FROM {table} LIMIT 0").description]
    cells = ", ".join(changed.get(column, column) for column in columns)
    connection.execute(f"INSERT INTO {table} SELECT {cells} FROM {table} WHERE {which}")
