"""What a purchase order says: the next copy to send, with its differences marked, or one that was sent."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import msgspec

from planner.errors import InputError
from planner.files.writing.purchase_files import font_warnings
from planner.files.writing.purchase_order import Paper, PaperLine, Party
from planner.planning.agreement import has_news
from planner.planning.deliveries import line_total
from planner.planning.model import Order, Status, StockPoint
from planner.planning.purchase_orders import belongs_on_a_copy
from planner.service.actor import Actor, Transaction
from planner.service.names import find_purchase_order
from planner.service.packs import Packing
from planner.service.queries.deliveries import Overview, addresses, as_money, overviews
from planner.service.queries.offers import all_offers, offer_from
from planner.service.results import Result
from planner.store.catalogue import MAIN, PointName, locations_by_id, point_names, project_names
from planner.store.demands import demands_by_id
from planner.store.orders import PlacedOrder, bases_of, lines_of, order_number, orders_by_id
from planner.store.purchase_orders import PurchaseOrder, copy_content, purchase_order_number
from planner.store.suppliers import suppliers_by_id
from planner.store.terms import terms_with_ids
from planner.units import ONE, show, to_date, to_decimal


class Sheet(NamedTuple):
    """A purchase order with its lines as they stand this morning."""

    overview: Overview
    lines: list[PlacedOrder]
    points: dict[int, StockPoint]

    @property
    def orders(self) -> list[Order]:
        return [line.order for line in self.lines]

    @property
    def number(self) -> str:
        return purchase_order_number(self.overview.paper.id)


def load_sheet(tx: Transaction, purchase_order: PurchaseOrder) -> Sheet:
    stored = lines_of(tx.connection, [purchase_order.id])
    points = {point.id: point for point in tx.points_this_morning({line.point_id for line in stored})}
    current = {
        order.id: order
        for point in points.values()
        for order in (*point.orders, *point.journal.orders.values(), *(point.past.orders if point.past else ()))
    }
    lines = [PlacedOrder(point_id, current.get(order.id, order)) for point_id, order in stored]
    (overview,) = overviews(tx, [purchase_order])
    return Sheet(overview, lines, points)


def purchase_order(actor: Actor, delivery: str, revision: int | None = None) -> Result[Paper]:
    """What the supplier is to be told next; or, if there is no news, a copy of what it was told."""
    with actor.reading() as tx:
        found = find_purchase_order(tx, delivery)
        sheet = load_sheet(tx, found)
        if needs_new_copy(tx, sheet) and revision in (None, found.copies):
            paper = draw_up(tx, sheet)
        else:
            paper = frozen_copy(tx, found, found.copies - 1 if revision is None else revision)
    tx.warnings += font_warnings(paper)
    return tx.result(paper)


def needs_new_copy(tx: Transaction, sheet: Sheet) -> bool:
    """A copy in doubt is sent once more as it was, unless that would undo the supplier's news since."""
    stored, standing = sheet.overview.paper, sheet.overview.standing
    if standing.has_news or not stored.copies:
        return True
    if not standing.is_in_doubt:
        return False
    last = frozen_copy(tx, stored, stored.copies - 1)
    printed = {line.order: (line.quantity + line.received, line.due, line.price) for line in last.lines}
    return any(
        printed.get(order_number(order.id))
        != (to_decimal(agreed.quantity), to_date(agreed.due), to_decimal(agreed.price))
        for order in sheet.orders
        if (agreed := order.line.agreed)
    )


def frozen_copy(tx: Transaction, purchase_order: PurchaseOrder, revision: int) -> Paper:
    is_known = 0 <= revision < purchase_order.copies
    if is_known and (content := copy_content(tx.connection, purchase_order.id, revision)):
        return replace(msgspec.json.decode(content, type=Paper), is_copy=True)
    number, last = purchase_order_number(purchase_order.id), purchase_order.copies - 1
    if is_known:
        text = f"Revision {revision} of {number} was sent before copies were kept. The last is {last}."
    else:
        text = f"{number} has no revision {revision}. " + (
            f"The last is {last}." if last >= 0 else "It was never sent."
        )
    raise InputError(text, code="no_revision", field="revision")


def draw_up(tx: Transaction, sheet: Sheet) -> Paper:
    """The next copy. Of a draft with nothing to come, it is a record of what came."""
    stored, settings = sheet.overview.paper, tx.settings
    as_record = not stored.copies and not any(order.outstanding or has_news(order) for order in sheet.orders)
    lines = [line for line in sheet.lines if belongs_on_a_copy(line.order, as_record=as_record)]
    if not (lines or stored.copies):
        text = f"{sheet.number} has no orders left, and was never sent."
        raise InputError(text, code="empty_delivery", field="delivery")
    last = frozen_copy(tx, stored, stored.copies - 1) if stored.copies else None
    printed = tuple(_lines(tx, lines, last, as_record))
    is_to_come = any(line.quantity for line in printed)
    freight = line_total(ONE, sheet.overview.freight if is_to_come else 0, settings.money_places)
    supplier = suppliers_by_id(tx.connection, [stored.supplier_id])[stored.supplier_id]
    paper = Paper(
        number=sheet.number,
        revision=stored.copies,
        is_copy=as_record or sheet.overview.standing.state == "placed by hand",
        dated=to_date(tx.today),
        due=to_date(stored.due),
        buyer=Party(settings["company_name"] or "", settings["company_address"], (settings["mail_from"] or [None])[0]),
        supplier=Party(supplier.name, supplier.address, supplier.email),
        place=_place(tx, stored.location_id),
        lines=printed,
        delivery_cost=as_money(freight, settings.money_places),
        currency=settings["currency"] or "",
    )
    return replace(paper, changes=tuple(_changes(paper, last))) if last and is_to_come else paper


def _place(tx: Transaction, location_id: int) -> Party:
    location, company = locations_by_id(tx.connection)[location_id], tx.settings["company_name"]
    name = company if company and location_id == MAIN else location.name
    place = Party(name, addresses(tx)[location_id], contact=location.contact)
    if not company:
        tx.warn("The purchase order lacks your company's name.", "no_company_name", "company_name")
    if not place.address:
        tx.warn(f"The purchase order lacks the address of {name}.", "no_address", "address", location=location.name)
    return place


def _changes(paper: Paper, last: Paper) -> Iterator[str]:
    if paper.place.address != last.place.address:
        yield f"The delivery address has changed; it was {' '.join((last.place.address or 'not given').split())}."
    if paper.place.contact != last.place.contact:
        yield f"The contact has changed; it was {last.place.contact or 'not given'}."
    if paper.delivery_cost != last.delivery_cost:
        yield f"The delivery charge has changed from {last.delivery_cost:f} to {paper.delivery_cost:f}."


def _lines(tx: Transaction, lines: list[PlacedOrder], last: Paper | None, as_record: bool) -> Iterator[PaperLine]:
    names, projects = point_names(tx.connection, {line.point_id for line in lines}), project_names(tx.connection)
    notes, earlier = (
        notes_of(tx, [line.order for line in lines]),
        {line.order: line for line in last.lines} if last else {},
    )
    codes = _supplier_codes(tx, [line.order for line in lines])
    for point_id, order in lines:
        owners = ", ".join(sorted(projects[project] for project in order.shares if project))
        line = _line(tx, order, names[point_id], as_record)
        line = replace(line, projects=owners, note=notes[order], supplier_code=codes[order])
        was = earlier.pop(line.order, None)
        differences, is_new = list(_differences(line, was)), last is not None and was is None
        is_changed = is_new or bool(differences and was and (was.quantity or line.quantity))
        remarks = [*differences, *_standing(order, line, is_new=is_new)]
        yield replace(line, remark="; ".join(remarks), is_changed=is_changed)
    for was in earlier.values():  # only in a format where lines could move
        if was.quantity:
            yield replace(
                was,
                quantity=Decimal(0),
                in_packs="",
                value=0 * was.value,
                remark=_where_it_went(tx, was),
                is_changed=True,
            )


def _supplier_codes(tx: Transaction, orders: list[Order]) -> dict[Order, str]:
    """What each line's supplier calls the item now; or, if it has no offer any more, did when it was ordered."""
    terms = terms_with_ids(tx.connection, {order.terms_id for order in orders})
    offers = all_offers(tx, {own.item_id for own in terms.values()})
    codes = {}
    for order in orders:
        own = terms[order.terms_id]
        codes[order] = (offer_from(offers[own.item_id], order.line.supplier_id) or own).supplier_code or ""
    return codes


def _line(tx: Transaction, order: Order, name: PointName, as_record: bool) -> PaperLine:
    """What is only assumed to have come is still asked for, since it may be late."""
    received = 0 if as_record else order.stated
    quantity, places = max(0, order.wanted - received), tx.settings.money_places
    return PaperLine(
        order=order_number(order.id),
        item=name.item,
        name=name.name,
        quantity=to_decimal(quantity),
        unit=name.unit,
        price=to_decimal(order.line.price),
        value=as_money(line_total(quantity, order.line.exactly(order.line.price), places), places),
        due=to_date(order.due),
        received=to_decimal(received),
        in_packs=Packing.of(name).in_packs(quantity) or "",
        pack_price=Packing.of(name).pack_price(order.line.price, order.line.pack_prices) or "",
    )


def _differences(line: PaperLine, was: PaperLine | None) -> Iterator[str]:
    if was is None:
        return
    was_to_come = max(Decimal(0), was.quantity + was.received - line.received)
    if not line.quantity:
        if was_to_come:
            yield f"The other {was_to_come:f} is cancelled" if line.received else f"Cancelled; was {was_to_come:f}"
        elif not line.received:
            yield "Cancelled"
        return
    if line.quantity != was_to_come:
        yield f"Quantity changed from {was_to_come:f}"
    if line.due != was.due:
        yield f"Date changed from {was.due}"
    if line.price != was.price:
        yield f"Price changed from {was.pack_price or format(was.price, 'f')}"
    if line.note != was.note:
        yield "Note changed"
    if was.supplier_code and line.supplier_code != was.supplier_code:
        yield f"Your code changed from {was.supplier_code}"
    elif line.supplier_code != was.supplier_code:
        yield "Your code added"


def _standing(order: Order, line: PaperLine, *, is_new: bool) -> Iterator[str]:
    if order.line.moved_from and order.outstanding:
        yield f"Moved here from {purchase_order_number(order.line.moved_from)}: not a new order"
    elif order.line.placed_elsewhere and order.line.agreed is None:
        yield f"Already ordered as {order.ref}: not a new order" if order.ref else "Already ordered: not a new order"
    elif is_new and line.quantity:
        yield "New line"
    if line.received and line.quantity:
        yield f"{line.received:f} has come; {line.quantity:f} more is to come"
    elif order.stated and order.status is not Status.OPEN:
        yield "Already delivered: not a new order"
    if order.line.replaced and order.outstanding:
        yield f"{show(min(order.line.replaced, order.outstanding))} of it replaces goods that went back"
    if unseen := order.received - order.stated:
        yield f"We take {show(unseen)} of it to have come; do not deliver that twice"


def _where_it_went(tx: Transaction, was: PaperLine) -> str:
    (found,) = orders_by_id(tx.connection, [int(was.order.removeprefix("PL-"))])
    order = found.order
    if order.status is Status.CANCELLED:
        return f"Cancelled; was {was.quantity:f}"
    number = purchase_order_number(order.line.purchase_order_id or 0)
    return f"Moved to {number}, {to_date(order.due)}; was {was.quantity:f}"


def notes_of(tx: Transaction, orders: list[Order]) -> dict[Order, str]:
    """Each line's own, or else those of the demands that it was bought for."""
    bases = bases_of(tx.connection, [order.id or 0 for order in orders if order.line.note is None])
    covers = {order_id: [demand_id for demand_id, _ in basis["covers"]] for order_id, basis in bases.items()}
    demands = demands_by_id(tx.connection, [demand_id for ids in covers.values() for demand_id in ids])
    notes = {demand.id: demand.note for demand in demands if demand.note}
    return {
        order: order.line.note
        or "; ".join(
            dict.fromkeys(notes[demand_id] for demand_id in covers.get(order.id or 0, ()) if demand_id in notes)
        )
        for order in orders
    }
