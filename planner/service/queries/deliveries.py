"""The purchase orders, which the listings call deliveries, and the state of each."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from planner.planning.deliveries import line_total
from planner.planning.pack_prices import exact_price
from planner.planning.purchase_orders import Standing
from planner.service.actor import Actor, Transaction
from planner.service.names import find_supplier
from planner.service.results import Listing
from planner.store.catalogue import MAIN, locations_by_id
from planner.store.deliveries import deliveries_shown_on
from planner.store.pack_prices import read_pack_prices
from planner.store.purchase_orders import (
    Copy,
    LineSummary,
    PurchaseOrder,
    last_copies,
    line_summaries,
    listed_purchase_orders,
    maybe_waiting,
    purchase_order_number,
    purchase_orders_by_id,
    with_news_that_stays_confirmed,
)
from planner.store.suppliers import suppliers_by_id
from planner.units import ONE, Money, to_date


class DeliveryRow(NamedTuple):
    delivery: str
    supplier: str
    location: str
    due: date
    orders: int
    value: Decimal
    delivery_cost: Decimal
    sent_at: str | None  # none while the supplier lacks news of it
    state: str
    to_send: bool
    revision: int | None  # of its last copy


class Overview(NamedTuple):
    paper: PurchaseOrder
    standing: Standing
    last_copy: Copy | None
    lines: list[LineSummary]
    freight: Money


def list_deliveries(
    actor: Actor,
    *,
    unsent: bool = False,
    supplier: str | None = None,
    since: date | str | None = None,
    until: date | str | None = None,
) -> Listing[DeliveryRow]:
    """By due date, which `since` and `until` bound. `unsent` keeps those that wait to be sent."""
    with actor.reading() as tx:
        ids = maybe_waiting(tx.connection, addresses(tx)) if unsent else None
        papers = listed_purchase_orders(tx.connection, tx.period(since, until), ids)
        if supplier:
            supplier_id = find_supplier(tx, supplier).id
            papers = [paper for paper in papers if paper.supplier_id == supplier_id]
        return Listing(DeliveryRow, [row for row in delivery_rows(tx, papers) if row.to_send or not unsent])


def waiting(tx: Transaction, *, only_confirmed: bool = False, among: Collection[int] | None = None) -> list[Overview]:
    """The purchase orders that are to be sent. `only_confirmed` leaves out those that count as placed anyway."""
    papers = purchase_orders_by_id(
        tx.connection, maybe_waiting(tx.connection, addresses(tx)) if among is None else among
    )
    if only_confirmed and not tx.policy.placing:
        kept = with_news_that_stays_confirmed(tx.connection)
        papers = [paper for paper in papers if paper.supplier_id in tx.policy.sent_to or paper.id in kept]
    return [overview for overview in overviews(tx, papers) if overview.standing.is_waiting]


def addresses(tx: Transaction) -> dict[int, str | None]:
    """By location: where suppliers are told to deliver."""
    found = {place.id: place.address for place in locations_by_id(tx.connection).values()}
    return found | {MAIN: found[MAIN] or tx.settings["company_address"]}


def overviews(tx: Transaction, papers: Sequence[PurchaseOrder]) -> list[Overview]:
    ids = [paper.id for paper in papers]
    copies, current_addresses = last_copies(tx.connection, ids), addresses(tx)
    lines, freight = defaultdict(list), defaultdict(list)
    for line in line_summaries(tx.connection, ids):
        lines[line.purchase_order_id].append(line)
    for delivery in deliveries_shown_on(tx.connection, ids):
        freight[delivery.shown_on].append(sum(delivery.charges().booked.values()))
    found = []
    for paper in papers:
        own, copy = lines[paper.id], copies.get(paper.id)
        is_open = any(line.is_open for line in own)
        is_unseen = is_open or any(line.assumed for line in own)
        has_moved = copy is not None and is_open and copy.address != current_addresses[paper.location_id]
        standing = Standing(
            has_copy=copy is not None,
            # That someone saw all of a first order come shows that the mail did.
            is_in_doubt=copy is not None and bool(copy.sending_at) and (is_unseen or copy.revision > 0),
            was_mailed=copy is not None and bool(copy.sent_to),
            has_news=paper.must_resend or has_moved or any(line.has_news for line in own),
            has_goods=bool(freight[paper.id]) or any(line.stands for line in own),
            has_untold_goods=any(line.is_only_assumed for line in own),
        )
        found.append(Overview(paper, standing, copy, own, sum(freight[paper.id])))
    return found


def delivery_rows(tx: Transaction, papers: Sequence[PurchaseOrder]) -> list[DeliveryRow]:
    suppliers = suppliers_by_id(tx.connection, {paper.supplier_id for paper in papers})
    locations, places = locations_by_id(tx.connection), tx.settings.money_places
    rows = []
    for paper, standing, copy, lines, freight in overviews(tx, papers):
        totals = [
            line_total(line.quantity, exact_price(line.price, read_pack_prices(line.pack_prices)), places)
            for line in lines
            if line.stands
        ]
        rows.append(
            DeliveryRow(
                delivery=purchase_order_number(paper.id),
                supplier=suppliers[paper.supplier_id].name,
                location=locations[paper.location_id].name,
                due=to_date(paper.due),
                orders=len(totals),
                value=as_money(sum(totals), places),
                delivery_cost=as_money(line_total(ONE, freight, places), places),
                sent_at=copy.sent_at if copy and not standing.is_waiting else None,
                state=standing.state,
                to_send=standing.is_waiting,
                revision=copy.revision if copy else None,
            )
        )
    return rows


def as_money(total: int, places: int) -> Decimal:
    """A sum of line totals, with the currency's decimals."""
    return Decimal(f"{total * 10**places // (ONE * ONE)}E-{places}")


def addresses_by_name(actor: Actor) -> dict[str, str | None]:
    with actor.reading() as tx:
        found = addresses(tx)
        return {place.name: found[place.id] for place in locations_by_id(tx.connection).values()}
