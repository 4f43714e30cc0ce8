"""What the long lists can be sorted by: for each table, the columns under the names that its rows are shown with."""

from typing import Any

from sqlalchemy import ColumnElement, Double, Table, cast, func, select

from planner.store import tables as t
from planner.store.orders import STANDS

_DEMAND, _ORDER, _POINT, _PAPER = t.demands.c, t.orders.c, t.stock_points.c, t.purchase_orders.c
_VALUE = cast(_ORDER.quantity - _ORDER.replaced, Double) * _ORDER.price


def _key_of(table: Table, row_id: ColumnElement[Any]) -> ColumnElement[Any]:
    named = table.alias().c
    return select(named.key).where(named.id == row_id).scalar_subquery()


def _key_at(table: Table, link: str, point_id: ColumnElement[Any]) -> ColumnElement[Any]:
    """Of a stock point's item or location."""
    point, named = t.stock_points.alias().c, table.alias().c
    return select(named.key).where(point.id == point_id, named.id == point[link]).scalar_subquery()


def _term(name: str) -> ColumnElement[Any]:
    terms = t.terms.c
    latest = select(terms[name]).where(terms.item_id == t.items.c.id, terms.made_from.is_(None))
    return latest.order_by(terms.id.desc()).limit(1).scalar_subquery()


SORTS: dict[str, dict[str, ColumnElement[Any]]] = {
    "demands": {
        "entered_at": _DEMAND.id,
        "item": _key_at(t.items, "item_id", _DEMAND.stock_point_id),
        "project": _key_of(t.projects, _DEMAND.project_id),
        **{name: _DEMAND[name] for name in ("ref", "quantity", "due", "entered_by")},
    },
    "orders": {
        "order": _ORDER.id,
        "item": _key_at(t.items, "item_id", _ORDER.stock_point_id),
        "location": _key_at(t.locations, "location_id", _ORDER.stock_point_id),
        "supplier": _key_of(t.suppliers, _ORDER.supplier_id),
        "delivery": _ORDER.purchase_order_id,
        "value": _VALUE,
        **{name: _ORDER[name] for name in ("quantity", "due", "ordered_on", "status")},
    },
    "purchase_orders": {
        "delivery": _PAPER.id,
        "supplier": _key_of(t.suppliers, _PAPER.supplier_id),
        "location": _key_of(t.locations, _PAPER.location_id),
        "due": _PAPER.due,
        "value": select(func.coalesce(func.sum(_VALUE), 0))
        .where(_ORDER.purchase_order_id == _PAPER.id, STANDS)
        .scalar_subquery(),
    },
    "items": {
        "item": t.items.c.key,
        **{name: t.items.c[name] for name in ("name", "unit")},
        **{name: _term(name) for name in ("supplier", "price", "order_cost", "lead_days")},
    },
    "stock_points": {
        "item": _key_of(t.items, _POINT.item_id),
        "location": _key_of(t.locations, _POINT.location_id),
        "on_hand": _POINT.on_hand,
    },
}
