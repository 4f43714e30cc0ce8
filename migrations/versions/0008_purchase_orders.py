"""The paper, the agreement and the lorry become records of their own.

Each delivery becomes a purchase order of the same number, and stays as its lorry. Until now a line went to another
delivery with its date, and only the quantities of the last copy were kept. The rest of that copy is drawn up here from
the records as they stand.
"""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
ONE = 1_000_000
MAIN = 1
AT_ONCE = 500  # ids in a query; older SQLite takes 999
STANDS = "(status = 'open' OR received > 0)"


def upgrade() -> None:
    _add_tables()
    _add_columns()
    _make_purchase_orders()
    _fill_lines()
    _carry_over_what_was_sent()
    op.execute("UPDATE orders SET delivery_id = NULL WHERE asked IS NULL")
    _link_returns()
    _drop_columns()


def _link(table: str, column: str, to: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint([column], [f"{to}.id"], name=op.f(f"fk_{table}_{column}"))


def _add_tables() -> None:
    op.create_table(
        "purchase_orders",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("supplier_id", ID, nullable=False),
        sa.Column("location_id", ID, nullable=False),
        sa.Column("due", sa.Integer(), nullable=False),
        sa.Column("copies", sa.Integer(), nullable=False),
        sa.Column("must_resend", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_purchase_orders")),
        _link("purchase_orders", "supplier_id", "suppliers"),
        _link("purchase_orders", "location_id", "locations"),
    )
    op.create_index(op.f("ix_purchase_orders_due"), "purchase_orders", ["due"])
    op.create_index(op.f("ix_purchase_orders_supplier_id_copies"), "purchase_orders", ["supplier_id", "copies"])
    op.create_table(
        "copies",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("purchase_order_id", ID, nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        *(sa.Column(name, sa.Text()) for name in ("sent_at", "sent_to", "sending_at", "address")),
        sa.Column("content", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_copies")),
        _link("copies", "purchase_order_id", "purchase_orders"),
        sa.UniqueConstraint("purchase_order_id", "revision", name=op.f("uq_copies_purchase_order_id_revision")),
    )
    op.create_index(op.f("ix_copies_sent_at"), "copies", ["sent_at"])


def _add_columns() -> None:
    op.add_column("locations", sa.Column("contact", sa.Text()))
    op.add_column("terms", sa.Column("made_from", sa.BigInteger()))
    with op.batch_alter_table("stock_facts") as facts:
        facts.add_column(sa.Column("order_id", ID))
        facts.add_column(sa.Column("then", sa.Text()))
        facts.add_column(sa.Column("reopened", sa.Text()))
        facts.create_foreign_key(op.f("fk_stock_facts_order_id"), "orders", ["order_id"], ["id"])
    with op.batch_alter_table("deliveries") as deliveries:
        deliveries.add_column(sa.Column("money_places", sa.Integer()))
        deliveries.add_column(sa.Column("is_fixed", sa.Boolean()))
        deliveries.add_column(sa.Column("shown_on", ID))
    # Outside a batch, or SQLite would copy all the orders once more.
    op.add_column("orders", sa.Column("moved_from", sa.BigInteger()))
    op.add_column("orders", sa.Column("purchase_order_id", ID))
    op.add_column("orders", sa.Column("supplier_id", ID))
    for name in ("price", "replaced"):
        op.add_column("orders", sa.Column(name, sa.BigInteger(), nullable=False, server_default="0"))
    for name in ("asked", "agreed", "note"):
        op.add_column("orders", sa.Column(name, sa.Text()))
    for name in ("placed_elsewhere", "stays_confirmed", "has_news"):
        op.add_column("orders", sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("orders", sa.Column("assumed_at_most", sa.BigInteger()))


def _make_purchase_orders() -> None:
    op.execute(
        """
        INSERT INTO purchase_orders (id, supplier_id, location_id, due, copies, must_resend)
        SELECT id, supplier_id, location_id, due, versions + CASE WHEN sending_at IS NULL THEN 0 ELSE 1 END, FALSE
        FROM deliveries
        """
    )
    # Free freight was held against the exact value, which has 12 decimals.
    op.execute(
        """
        UPDATE deliveries SET money_places = 12, is_fixed = has_come,
            shown_on = CASE WHEN lines > 0 OR has_come THEN id END
        """
    )


def _fill_lines() -> None:
    """All that does not depend on a copy. `placed_with` is 0 for an order placed elsewhere, or else its last paper."""
    price = "(SELECT price FROM terms WHERE terms.id = orders.terms_id) - rebate"
    its_delivery = "SELECT 1 FROM deliveries WHERE deliveries.id = orders.delivery_id"
    # A line that was closed with nothing did not count towards free freight, and must not make it free now.
    may_turn_free = f"EXISTS ({its_delivery} AND lines > 0 AND cost > 0 AND free_above IS NOT NULL)"
    quantity = f"CASE WHEN NOT {STANDS} AND {may_turn_free} THEN 0 ELSE quantity END"
    is_untold = "placed_with IS NULL AND delivery_id IS NOT NULL AND status = 'open'"
    op.execute(
        f"""
        UPDATE orders SET
            price = {price},
            supplier_id = (SELECT supplier_id FROM terms WHERE terms.id = orders.terms_id),
            purchase_order_id = delivery_id,
            asked = CASE WHEN status <> 'cancelled' THEN '[' || due || ',' || {quantity} || ',' || ({price}) || ']' END,
            has_news = ({is_untold} AND receipts IS NULL),
            placed_elsewhere = (
                run_id IS NULL OR COALESCE(placed_with = 0, FALSE) OR ({is_untold} AND receipts IS NOT NULL)
            )
        """
    )


class Agreed(NamedTuple):
    quantity: int
    due: int
    price: int
    is_sure: bool


class Line(NamedTuple):
    id: int
    delivery_id: int
    placed_with: int | None
    quantity: int
    due: int
    ordered_on: int
    status: str
    received: int
    assumed: int
    price: int
    ref: str | None
    has_news: bool  # if it was never on a copy
    list_price: int
    price_breaks: str | None
    item: str
    name: str
    unit: str

    @property
    def wanted(self) -> int:
        if self.status in ("closed", "cancelled"):
            return self.received
        return self.quantity

    def price_of(self, quantity: int) -> int:
        if not quantity or quantity in (self.quantity, self.wanted):
            return self.price
        breaks = sorted(json.loads(self.price_breaks or "[]"))
        return min([self.list_price, *(price for least, price in breaks if quantity >= least)])

    def differs_from(self, agreed: Agreed) -> bool:
        outstanding = self.quantity - self.received if self.status == "open" else 0
        if outstanding != max(0, agreed.quantity - self.received):
            return True
        return outstanding > 0 and (self.due, self.price) != (agreed.due, agreed.price)


class Delivery(NamedTuple):
    id: int
    due: int
    cost: int
    free_above: int | None
    booked: str
    has_come: bool
    is_unsent: bool
    versions: int
    sent: dict[int, int]  # quantity by order, on the last of those versions
    sent_at: str | None
    sent_to: str | None
    sending_at: str | None  # a further version is in doubt, and says what its lines are now
    supplier: str
    supplier_address: str | None
    email: str | None
    location_id: int
    location: str
    address: str | None


def _rows(query: str, ids: Collection[int]) -> Iterator[sa.Row[Any]]:
    statement, ordered = sa.text(query).bindparams(sa.bindparam("ids", expanding=True)), sorted(ids)
    for start in range(0, len(ordered), AT_ONCE):
        yield from op.get_bind().execute(statement, {"ids": ordered[start : start + AT_ONCE]}).all()


def _write(statement: str, rows: list[dict[str, Any]]) -> None:
    if rows:
        op.get_bind().execute(sa.text(statement), rows)


def _deliveries(ids: Collection[int]) -> dict[int, Delivery]:
    query = """
        SELECT d.id, due, cost, d.free_above, booked, has_come, is_unsent, versions, sent, sent_at, sent_to, sending_at,
            s.name, s.address, s.email, l.id, l.name, l.address
        FROM deliveries d JOIN suppliers s ON s.id = d.supplier_id JOIN locations l ON l.id = d.location_id
        WHERE d.id IN :ids
    """
    found = (Delivery._make(row)._replace(sent=dict(json.loads(row.sent or "[]"))) for row in _rows(query, ids))
    return {delivery.id: delivery for delivery in found}


def _lines(column: str, ids: Collection[int]) -> dict[int, Line]:
    query = f"""
        SELECT o.id, delivery_id, placed_with, quantity, due, ordered_on, status, received, assumed, o.price, ref,
            has_news, t.price, t.price_breaks, i.code, i.name, i.unit
        FROM orders o JOIN terms t ON t.id = o.terms_id JOIN items i ON i.id = t.item_id
        WHERE o.{column} IN :ids ORDER BY o.id
    """
    return {line.id: line for line in map(Line._make, _rows(query, ids))}


def _carry_over_what_was_sent() -> None:
    connection = op.get_bind()
    settings = {row.key: row.value for row in connection.execute(sa.text("SELECT key, value FROM settings"))}
    concerned = """
        SELECT id FROM purchase_orders WHERE copies > 0
        UNION SELECT delivery_id FROM orders WHERE placed_with > 0
    """
    ids = sorted(connection.scalars(sa.text(concerned)))
    for start in range(0, len(ids), AT_ONCE):
        _carry_over(ids[start : start + AT_ONCE], settings)


def _carry_over(ids: list[int], settings: dict[str, str]) -> None:
    deliveries, lines = _deliveries(ids), _lines("delivery_id", ids)
    lines_on = defaultdict(list)
    for line in lines.values():
        lines_on[line.delivery_id].append(line)
    origins = {line.placed_with for line in lines.values() if line.placed_with}
    lines |= _lines("id", {order_id for delivery in deliveries.values() for order_id in delivery.sent} - lines.keys())
    deliveries |= _deliveries(origins - deliveries.keys())
    told, copies, to_resend = [], [], []
    for delivery in (deliveries[delivery_id] for delivery_id in ids):
        own, has_news = lines_on[delivery.id], False
        for line in own:
            agreed = _agreed(line, delivery, deliveries.get(line.placed_with or 0))
            is_news = line.differs_from(agreed) if agreed else bool(line.has_news)
            has_news |= is_news
            if agreed or line.placed_with:
                text = json.dumps(agreed, separators=(",", ":")) if agreed else None
                told.append({"id": line.id, "agreed": text, "has_news": is_news, "moved_from": _moved_from(line)})
        gone = [lines[order_id] for order_id in delivery.sent if lines[order_id].delivery_id != delivery.id]
        if delivery.versions or delivery.sending_at:
            copies.append(_last_copy(delivery, own, gone, settings))
        if _must_resend(delivery, own, gone, has_news):
            to_resend.append({"id": delivery.id})
    _write("UPDATE orders SET agreed = :agreed, has_news = :has_news, moved_from = :moved_from WHERE id = :id", told)
    _write("UPDATE purchase_orders SET must_resend = TRUE WHERE id = :id", to_resend)
    _write(
        """
        INSERT INTO copies (id, purchase_order_id, revision, sent_at, sent_to, sending_at, address, content)
        VALUES (:id, :id, :revision, :sent_at, :sent_to, :sending_at, :address, :content)
        """,
        copies,
    )


def _must_resend(delivery: Delivery, own: list[Line], gone: list[Line], has_news: bool) -> bool:
    """Whether it has news that its lines do not show, or that giving one its old date back would hide."""
    if not delivery.is_unsent or delivery.sending_at:
        return False
    if gone or any(_moved_from(line) and line.status == "open" for line in own):
        return True
    return delivery.versions > 0 and not (has_news and delivery.sent_at)


def _moved_from(line: Line) -> int | None:
    return line.placed_with if line.placed_with and line.placed_with != line.delivery_id else None


def _agreed(line: Line, delivery: Delivery, origin: Delivery | None) -> Agreed | None:
    """`origin` is the purchase order that last asked for the line."""
    if delivery.sending_at and line.wanted:
        return Agreed(line.wanted, line.due, line.price, is_sure=False)
    if origin is None:
        return None
    is_over = not line.wanted or (line.assumed and not delivery.versions)
    if is_over and _moved_from(line) and line.id not in delivery.sent:
        return None  # it was cancelled, or assumed to have come, before this purchase order ever had it
    if delivery.sending_at or not delivery.is_unsent:
        return Agreed(line.wanted, line.due, line.price, is_sure=not delivery.sending_at)
    if line.id in origin.sent:
        quantity = origin.sent[line.id]
        is_sure = bool(origin.sent_at) and not origin.sending_at
        return Agreed(quantity, origin.due, line.price_of(quantity), is_sure)
    if _moved_from(line):  # the supplier has heard that it moves, but lacks the paper that it has moved to
        return Agreed(line.wanted, origin.due, line.price, is_sure=False)
    return Agreed(0, line.due, line.price, is_sure=True)


def _last_copy(delivery: Delivery, own: list[Line], gone: list[Line], settings: dict[str, str]) -> dict[str, Any]:
    if delivery.sending_at:
        quantities = {line.id: line.wanted for line in own}
        lines = [line for line in own if line.wanted or line.id in delivery.sent] + gone
    else:
        quantities = delivery.sent
        lines = [line for line in own if line.id in delivery.sent or line.placed_with == delivery.id] + gone
    printed = [(line, quantities.get(line.id, 0)) for line in lines]
    company, company_address = settings.get("company_name") or "", settings.get("company_address") or None
    place = {"name": delivery.location, "address": delivery.address}
    if delivery.location_id == MAIN:
        place = {"name": company or delivery.location, "address": delivery.address or company_address}
    revision = delivery.versions if delivery.sending_at else delivery.versions - 1
    last_ordered = max((line.ordered_on for line in lines), default=delivery.due)
    paper = {
        "number": _number(delivery.id),
        "revision": revision,
        "is_copy": False,
        "dated": (delivery.sending_at or delivery.sent_at or _date(last_ordered))[:10],
        "due": _date(delivery.due),
        "buyer": {"name": company, "address": company_address, "email": settings.get("mail_from") or None},
        "supplier": {"name": delivery.supplier, "address": delivery.supplier_address, "email": delivery.email},
        "place": place,
        "lines": [_printed(delivery, line, quantity) for line, quantity in printed],
        "delivery_cost": _money(ONE * _freight(delivery, printed)),
        "currency": settings.get("currency") or "",
    }
    return {
        "id": delivery.id,
        "revision": revision,
        "sent_at": None if delivery.sending_at else delivery.sent_at,
        "sent_to": None if delivery.sending_at else delivery.sent_to,
        "sending_at": delivery.sending_at,
        "address": place["address"],
        "content": json.dumps(paper, ensure_ascii=False, separators=(",", ":")),
    }


def _printed(delivery: Delivery, line: Line, quantity: int) -> dict[str, str]:
    price = line.price_of(quantity)
    return {
        "order": f"PL-{line.id:06d}",
        "item": line.item,
        "name": line.name,
        "quantity": _decimal(quantity),
        "unit": line.unit,
        "price": _decimal(price),
        "value": _money(quantity * price),
        "due": _date(delivery.due),
        "remark": _remark(delivery, line, quantity),
    }


def _remark(delivery: Delivery, line: Line, quantity: int) -> str:
    """A copy may be mailed again, and must not then get anything delivered twice."""
    was = delivery.sent.get(line.id)
    if not quantity:
        fate = "Cancelled" if not line.wanted else "Taken off this order"
        if line.wanted and line.delivery_id != delivery.id:
            fate = f"Moved to {_number(line.delivery_id)}, {_date(line.due)}"
        return f"{fate}; was {_decimal(was)}" if was else fate
    if line.status == "closed" and quantity == line.received:
        return f"Delivered; the other {_decimal(line.quantity - line.received)} is cancelled"
    if line.status == "received" and not line.assumed:
        return "Already delivered: not a new order"
    if was is not None:
        return "" if was == quantity else f"Changed from {_decimal(was)}"
    if line.placed_with == delivery.id:
        return "Back on this order"
    if line.placed_with:
        came = f"; {_decimal(line.received)} has come" if line.received and line.status == "open" else ""
        return f"Moved here from {_number(line.placed_with)}: not a new order{came}"
    if line.placed_with == 0 or line.ref:
        return f"Already ordered as {line.ref}: not a new order" if line.ref else "Already ordered: not a new order"
    return "New line" if delivery.versions else ""


def _freight(delivery: Delivery, printed: list[tuple[Line, int]]) -> int:
    """As the copy had it. What is booked follows the lines as they are now."""
    is_current = not delivery.is_unsent and delivery.sent == {
        line.id: line.wanted for line, _ in printed if line.wanted and line.delivery_id == delivery.id
    }
    if is_current or delivery.sending_at or delivery.has_come:
        return sum(amount for _, amount in json.loads(delivery.booked))
    goods = 0
    for line, quantity in printed:
        was_closed_short = line.status == "closed" and 0 < quantity == line.received  # and charged as ordered
        goods += (line.quantity if was_closed_short else quantity) * line.price_of(quantity)
    is_free = delivery.free_above is not None and goods >= delivery.free_above * ONE
    return 0 if is_free or not delivery.sent else delivery.cost


def _number(delivery_id: int) -> str:
    return f"DL-{delivery_id:06d}"


def _date(day: int) -> str:
    return date.fromordinal(day).isoformat()


def _decimal(millionths: int) -> str:
    return f"{Decimal(f'{millionths}E-6'):f}".rstrip("0").rstrip(".")


def _money(value: int) -> str:
    """A price times a quantity, with the two decimals that every paper had."""
    cents = (200 * value + ONE * ONE) // (2 * ONE * ONE)
    return f"{cents // 100}.{cents % 100:02d}"


def _link_returns() -> None:
    """Each return was stored together with a row in the ledger, which names the order."""
    query = "SELECT * FROM {} WHERE kind = 'supplier return' ORDER BY id"
    connection, orders = op.get_bind(), defaultdict(list)
    for movement in connection.execute(sa.text(query.format("movements"))):
        orders[movement.stock_point_id, movement.quantity].append(movement.order_id)
    links = [
        {"id": fact.id, "order_id": candidates.pop(0)}
        for fact in connection.execute(sa.text(query.format("stock_facts")))
        if (candidates := orders[fact.stock_point_id, fact.quantity])
    ]
    _write("UPDATE stock_facts SET order_id = :order_id WHERE id = :id", links)


def _drop_columns() -> None:
    with op.batch_alter_table("deliveries") as deliveries:
        for name in ("has_come", "lines", "value", "is_unsent", "versions", "sent", "sent_at", "sent_to", "sending_at"):
            deliveries.drop_column(name)
        deliveries.alter_column("money_places", nullable=False)
        deliveries.alter_column("is_fixed", nullable=False)
        deliveries.create_foreign_key(op.f("fk_deliveries_shown_on"), "purchase_orders", ["shown_on"], ["id"])
    op.create_index(op.f("ix_deliveries_shown_on"), "deliveries", ["shown_on"])
    with op.batch_alter_table("orders") as orders:
        orders.drop_column("placed_with")
        orders.create_foreign_key(op.f("fk_orders_purchase_order_id"), "purchase_orders", ["purchase_order_id"], ["id"])
        orders.create_foreign_key(op.f("fk_orders_supplier_id"), "suppliers", ["supplier_id"], ["id"])
    op.create_index(op.f("ix_orders_purchase_order_id"), "orders", ["purchase_order_id"])
    op.create_index(op.f("ix_orders_status_due_purchase_order_id"), "orders", ["status", "due", "purchase_order_id"])
    op.create_index(
        op.f("ix_orders_has_news"),
        "orders",
        ["has_news"],
        sqlite_where=sa.text("has_news = 1"),
        postgresql_where=sa.text("has_news"),
    )
