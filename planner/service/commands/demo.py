"""A generated construction company, taken through its days by the real commands."""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from planner.fields import ITEM_FIELDS
from planner.progress import Progress
from planner.roles import ROLES, SITE
from planner.service.actor import Actor
from planner.service.commands import (
    company,
    demands,
    importing,
    items,
    offers,
    orders,
    places,
    receipts,
    schedules,
    sending,
    stock,
    suppliers,
    text_requests,
    users,
)
from planner.service.commands.materials.choices import MaterialChoices
from planner.service.nightly.run import Runner
from planner.service.queries.deliveries import list_deliveries
from planner.service.queries.demands import list_demands
from planner.service.queries.orders import OrderRow, list_orders
from planner.service.queries.stock import list_stock
from planner.units import Day, to_date

_DAYS = 120
_SEED = 7


class Material(NamedTuple):
    code: str
    name: str
    unit: str
    supplier: str
    price: str
    order_cost: int
    lead_days: int
    multiple: str
    usual_quantity: int
    stage: float  # how far into a project it is used most


_MATERIALS = (
    Material("CONCRETE", "Ready-mixed concrete C30/37", "m3", "Concrete plant", "118", 90, 2, "none", 14, 0.1),
    Material("REBAR-12", "Reinforcing bar 12 mm, 6 m", "bar", "Steel stockist", "7.40", 30, 5, "50", 260, 0.1),
    Material("MESH", "Reinforcing mesh 2.3 x 5 m", "sheet", "Steel stockist", "46", 30, 5, "10", 45, 0.2),
    Material("TIMBER", "Timber C24 45 x 145", "m", "Timber yard", "3.90", 20, 3, "100", 620, 0.4),
    Material("PLYWOOD", "Plywood 18 mm", "sheet", "Timber yard", "34", 20, 3, "25", 70, 0.4),
    Material(
        "WOOL-145",
        "Mineral wool insulation 145 mm",
        "m2",
        "Builders' merchant",
        "8.20",
        15,
        4,
        "24",
        210,
        0.6,
    ),
    Material("STUD-70", "Steel stud 70 mm, 3 m", "pcs", "Builders' merchant", "4.10", 15, 3, "10", 280, 0.6),
    Material("BOARD-13", "Plasterboard 13 mm", "sheet", "Builders' merchant", "399/pallet", 15, 3, "42", 190, 0.7),
    Material("SCREW-41", "Drywall screws 41 mm, 1000", "box", "Fixings wholesaler", "14", 25, 1, "5", 12, 0.7),
    Material("FILLER", "Joint filler 10 l", "tub", "Fixings wholesaler", "19", 25, 2, "1", 22, 0.9),
)
_SPECIAL_TERMS: dict[str, dict[str, object]] = {
    "CONCRETE": {"perishable": True, "max_qty": 24},
    "WOOL-145": {"holding_rate": "0.6"},  # bulky
    "BOARD-13": {
        "holding_rate": "0.5",
        "price_breaks": "10 pallet:373.80/pallet",
        "packs": "pallet=42",
    },  # easily damaged
    "SCREW-41": {"safety_stock": 10, "packs": "carton=5"},
    "REBAR-12": {"price_breaks": "500:7.10; 1000:6.80", "packs": "bundle=50", "rule": "adaptive"},
}
_SUPPLIERS: dict[str, dict[str, object]] = {
    "Steel stockist": {"delivery_cost": 150, "delivery_days": "tue,thu"},
    "Timber yard": {"delivery_cost": 90, "free_above": 9000},
    "Builders' merchant": {"delivery_cost": 80},
    "Local steel yard": {"delivery_cost": 60},
}
_UNRELIABLE = "Timber yard"
# Each project's first and last day, counted from the start of the demo.
_PROJECTS = {
    "Harbour school": (8, 130),
    "Mill Lane flats": (10, 175),
    "Station clinic": (40, 165),
    "Quarry depot": (75, 200),
}
_SCHEDULED = "Quarry depot"  # its demand follows tasks
_WORK = {
    "CONCRETE": "Pour slab",
    "REBAR-12": "Fix reinforcement",
    "MESH": "Lay mesh",
    "TIMBER": "Frame roof",
    "PLYWOOD": "Sheathe roof",
    "WOOL-145": "Insulate",
    "STUD-70": "Frame partitions",
    "BOARD-13": "Board walls",
    "SCREW-41": "Board ceilings",
    "FILLER": "Tape and joint",
}
_IN_THE_SCHEDULE = "FILLER"  # so nobody types its demand for that project
_SLIP_AGE, _SLIP_DAYS = 110, 7
_NEWS_AGE = 104  # from here on, the suppliers and the buyer have news of orders


class Need(NamedTuple):
    project: str
    item: str
    quantity: int
    due: Day


def live_through_demo(today: Actor, progress: Progress) -> None:
    start, dice = today.today - _DAYS, random.Random(_SEED)
    _set_up(replace(today, today=start, user="demo"))
    needs = _generate_needs(start, dice)
    scheduled = sorted({need for known in needs.values() for need in known if need.project == _SCHEDULED}, key=_by_date)
    tasks = {need: f"A{1000 + 10 * number}" for number, need in enumerate(scheduled)}
    news = [_back_order, _confirmed_price, _revision]
    last_workday = today.today - max(0, to_date(today.today).weekday() - 4)
    with today.database.run_lock(wait=True):
        runner = Runner(today, "demo")
        for day in range(start, today.today + 1):
            site = replace(today, today=day, user="site manager")
            if day - start in (0, _SLIP_AGE):
                slip = 0 if day == start else _SLIP_DAYS
                schedules.import_schedule(
                    site, _schedule(tasks, day, slip), _SCHEDULED, materials=MaterialChoices(take=True)
                )
            for need in needs[day]:
                if need in tasks and need.item == _IN_THE_SCHEDULE:
                    continue
                due = None if need in tasks else to_date(need.due)
                demands.add_demand(site, need.item, need.quantity, due, task=tasks.get(need), project=need.project)
            _surprises(site, day - start, dice)
            buyer = replace(site, user="buyer")
            if day - start >= _NEWS_AGE and news and news[0](buyer):
                news.pop(0)
            runner.run(day)
            if day < last_workday:  # the latest are left for whoever tries the demo
                _send_all(buyer)
            progress(day - start, _DAYS)


def _by_date(need: Need) -> tuple[Day, Need]:
    return need.due, need


def _schedule(tasks: dict[Need, str], today: Day, slip: int) -> bytes:
    """As Primavera's XER. What has not started by today comes `slip` days later."""
    work, uses, bays = [], [], Counter[str]()
    for number, (need, code) in enumerate(tasks.items(), 1):
        bays[need.item] += 1
        has_started = need.due < today
        first, name = need.due if has_started else need.due + slip, f"{_WORK[need.item]} in bay {bays[need.item]}"
        work.append((number, 1, code, name, to_date(first) if has_started else "", to_date(first), to_date(first + 7)))
        if need.item == _IN_THE_SCHEDULE:
            used = need.quantity if has_started else 0
            uses.append((number, 1, need.quantity - used, used))
    tables: dict[str, Sequence[tuple[object, ...]]] = {
        "PROJECT proj_id proj_short_name last_recalc_date": [(1, _SCHEDULED, to_date(today))],
        "RSRC rsrc_id rsrc_short_name rsrc_name rsrc_type": [(1, _IN_THE_SCHEDULE, "", "RT_Mat")],
        "TASK task_id proj_id task_code task_name act_start_date restart_date reend_date": work,
        "TASKRSRC task_id rsrc_id remain_qty act_reg_qty": uses,
    }
    rows: list[Sequence[object]] = [("ERMHDR", "20.12")]
    for head, records in tables.items():
        table, *fields = head.split()
        rows += [("%T", table), ("%F", *fields), *(("%R", *record) for record in records)]
    return "".join("\t".join(map(str, row)) + "\n" for row in [*rows, ("%E",)]).encode()


def _send_all(buyer: Actor) -> None:
    for row in list_deliveries(buyer, unsent=True).rows:
        sending.send(buyer, row.delivery, by_hand=True)


def _sent_and_open(buyer: Actor) -> list[OrderRow]:
    """Of goods that keep, and of which nothing has come."""
    rows = list_orders(buyer, status="open").rows
    return [order for order in rows if not (order.to_send or order.received or order.item == "CONCRETE")]


def _back_order(buyer: Actor) -> bool:
    """Like the two below, it says whether there was an order to do it with."""
    order = next((order for order in _sent_and_open(buyer) if order.due == to_date(buyer.today)), None)
    if order:
        site, damage = replace(buyer, user="site manager"), "A quarter was soaked, and went back on the lorry"
        receipts.receive(site, order.order, order.quantity * 3 // 4, delivery_note="DN-20417", damage=damage)
        orders.change_order(buyer, order.order, due="+21d", by_supplier=True)
    return order is not None


def _confirmed_price(buyer: Actor) -> bool:
    if found := _sent_and_open(buyer):
        orders.change_order(buyer, found[0].order, price=round(found[0].price * 104 / 100, 2), by_supplier=True)
    return bool(found)


def _revision(buyer: Actor) -> bool:
    if found := [order for order in _sent_and_open(buyer) if order.due > to_date(buyer.today)]:
        orders.change_order(buyer, found[-1].order, quantity=2 * found[-1].quantity, note="Unload by crane at gate 2")
    return bool(found)


def _set_up(actor: Actor) -> None:
    company.change_settings(
        actor,
        {
            "currency": "EUR",
            "placing": "confirmed",
            "late_cost": 150,
            "company_name": "Demo Construction",
            "company_address": "1 Example Road, Exampleton",
        },
    )
    for name, terms in _SUPPLIERS.items():
        suppliers.add_supplier(actor, name, **terms)
    for material in _MATERIALS:
        terms = {name: value for name, value in material._asdict().items() if name in ITEM_FIELDS}
        items.add_item(actor, material.code, **terms, **_SPECIAL_TERMS.get(material.code, {}))
    for name, (_, last) in _PROJECTS.items():
        places.add_project(actor, name, ends=None if name == _SCHEDULED else to_date(actor.today + last))
    offers.add_offer(actor, "MESH", "Local steel yard", price=49, lead_days=1, multiple=5, supplier_code="M-2350")
    receipts_file = importing.read_file(actor, "receipts", _past_receipts(actor.today), importing.Choices())
    importing.import_file(actor, receipts_file)


def _past_receipts(start: Day) -> bytes:
    """A delivery a week from each supplier, for the half year before. One of them is often days late."""
    dice, rows = random.Random(_SEED), ["supplier,due,received_on"]
    last_tuesday = start - 7 - to_date(start).weekday() + 1
    for supplier in dict.fromkeys(material.supplier for material in _MATERIALS):
        for due in range(last_tuesday - 26 * 7, last_tuesday, 7):
            days_late = dice.choice((0, 0, 0, 1, 2, 3)) if supplier == _UNRELIABLE else 0
            rows.append(f"{supplier},{to_date(due)},{to_date(due + days_late)}")
    return "\n".join(rows).encode()


def _generate_needs(start: Day, dice: random.Random) -> dict[Day, list[Need]]:
    """By the day they become known."""
    needs = defaultdict(list)
    for project, (first, last) in _PROJECTS.items():
        for material in _MATERIALS:
            for _ in range(dice.randint(7, 12)):
                due = start + round(dice.triangular(first, last, first + material.stage * (last - first)))
                due -= max(0, to_date(due).weekday() - 4)
                notice = dice.choice((4, 8, 12, 15, 20, 25, 30, 35, 45, 60))
                quantity = max(1, round(material.usual_quantity * dice.lognormvariate(0, 0.5)))
                needs[max(start, due - notice)].append(Need(project, material.code, quantity, due))
    return needs


def _surprises(site: Actor, age: int, dice: random.Random) -> None:
    """Projects slip, quantities are corrected, deliveries come short, and one need comes too late."""
    if age in (55, _DAYS - 1):
        demands.shift_project(site, "Mill Lane flats" if age == 55 else "Station clinic", 14)
    if age % 6 == 5 and (still_open := list_demands(site, only_open=True).rows):
        demand = dice.choice(still_open)
        quantity = max(1, round(float(demand.quantity) * dice.uniform(0.6, 1.4)))
        demands.change_demand(site, demand.ref, quantity=quantity)
    if age % 20 == 19:
        for order in list_orders(site, status="open").rows:
            if order.due == to_date(site.today):
                receipts.receive(replace(site, user="buyer"), order.order, order.quantity * 4 // 5, close=True)
                break
    if age == 80:  # damaged goods go back
        delivered = [order for order in list_orders(site, item="BOARD-13").rows if order.received]
        stock.count(site, "SCREW-41", list_stock(site, "SCREW-41").rows[0].on_hand - 1, at="start")
        receipts.return_goods(replace(site, user="buyer"), delivered[-1].order, 6, on=delivered[-1].due)
    if age == _DAYS - 2:
        stock.count(site, "PLYWOOD", 30, location="old yard")
    if age == _DAYS:
        demands.add_demand(site, "MESH", 400, "+3d", project="Quarry depot", note="The slab pour was brought forward")
        text_requests.ask(site, "Work gloves, size 10", "20 pairs", "friday", project="Station clinic")


def invite_users(actor: Actor) -> dict[str, str | None]:
    """One in each role, named after it, with the link that lets it in."""
    projects = {SITE: [_SCHEDULED, "Station clinic"]}
    return {role: users.add_user(actor, role, role, projects.get(role, ())).value.link for role in ROLES}
