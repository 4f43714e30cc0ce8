"""Items' dated terms. An edit adds a row, so costs and explanations of the past stay as they were."""

from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import Connection, select

from planner.planning.costing import Prices
from planner.planning.terms import Terms
from planner.store import tables as t
from planner.store.bulk import among, append_rows, fetch, update_rows
from planner.store.points import TERMS_COLUMNS

TermsRow = dict[str, Any]
_COLUMNS = [name for name in t.terms.c.keys() if name != "id"]  # noqa: SIM118


def current_terms(connection: Connection, item_ids: Collection[int] | None = None) -> dict[int, TermsRow]:
    """The latest row of each item."""
    query = select(t.terms).where(t.terms.c.replaced_on.is_(None))
    if item_ids is not None:
        query = query.where(among(connection, t.terms.c.item_id, item_ids))
    return {row["item_id"]: dict(row) for row in connection.execute(query).mappings()}


def add_terms(connection: Connection, rows: Sequence[TermsRow]) -> None:
    """A row that carries an `id` replaces that one from its own `valid_from` on."""
    replaced = [(row["valid_from"], row["id"]) for row in rows if "id" in row]
    update_rows(connection, t.terms, ["replaced_on"], replaced)
    append_rows(connection, t.terms, _COLUMNS, [tuple(map(row.get, _COLUMNS)) for row in rows])


def terms_by_id(connection: Connection, terms_id: int) -> Terms:
    return Terms(*connection.execute(select(*TERMS_COLUMNS).where(t.terms.c.id == terms_id)).one())


def load_prices(connection: Connection, terms_ids: Collection[int]) -> dict[int, Prices]:
    query = select(*t.terms.c["id", "price", "holding_rate", "holding_cost", "days_per_year"])
    rows = fetch(connection, query.where(among(connection, t.terms.c.id, terms_ids)))
    return {row[0]: Prices.of(*row[1:]) for row in rows}
