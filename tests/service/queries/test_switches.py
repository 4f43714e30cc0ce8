"""The alerts `faster` and `cheaper`, held against really making the move."""

import random
from contextlib import contextmanager, suppress
from datetime import timedelta
from decimal import Decimal

import pytest

from planner import Planner
from planner.reports.costs import cost_report
from planner.service.commands import orders
from planner.service.commands.switching import take_offer
from planner.service.queries.alerts import list_alerts
from planner.service.queries.orders import list_orders
from tests.support.company import MONDAY

FIELDS = ("supplier", "order", "quantity", "price_change", "cost_change", "late_days_saved", "late_cost_saved")


def alerts(company, kind):
    return [tuple(row[name] for name in FIELDS) for row in company.rows("alerts") if row["kind"] == kind]


def take(company, supplier, order=None):
    with company.actor() as actor:
        take_offer(actor, "A", "main", supplier, order)


@pytest.fixture
def late(company):
    company("settings late_cost=100 placing=confirmed workdays=mon-sun")
    company("add-supplier T")
    company.item("--supplier S --lead-days 10")
    company("add-offer A T --price 12 --lead-days 1")
    company("add-demand A 10 2027-03-04")
    return company


@pytest.mark.both_databases
def test_a_faster_offer_is_named_before_and_after_the_night_and_nothing_changes(late):
    assert alerts(late, "faster") == [("T", None, "10", "20.00", "20.00", 7, "700.00")]
    late("run")
    assert alerts(late, "faster") == [("T", "PL-000001", "10", "20.00", "20.00", 7, "700.00")]
    assert "for 20.00 more. That saves 7 day(s) of waiting, worth 700.00." in " ".join(late.rows("alerts", "message"))
    assert late.rows("orders", "supplier", "due") == [("S", "2027-03-11")]


@pytest.mark.parametrize("order", [None, "PL-000001"])
def test_following_it_buys_the_need_once(late, order):
    late("add-offer A T --min-qty 14 --multiple 4 --price 1200")
    if order:
        late("run")
    take(late, "T", order)
    late("run")
    assert late.rows("orders --status open", "supplier", "quantity", "due") == [("T", "16", "2027-03-04")]
    assert late.rows("alerts", "kind") == ["unsent"]


def test_advice_to_reduce_keeps_to_the_offers_minimum(late):
    late("add-offer A T --min-qty 14")
    late("add-order A 30 2027-03-04 --supplier T")
    assert late.rows("alerts", "kind", "quantity") == [("reduce", "16")]


def test_an_offer_that_is_late_too_is_not_advised(late):
    late("add-offer A T --lead-days 4")
    assert not alerts(late, "faster")


def test_only_the_late_part_of_a_large_order_moves(late):
    late("edit-item A --rule ww --holding-cost 0")
    late("add-demand A 500 2027-03-20")
    late("run")
    take(late, "T", "PL-000001")
    assert late.rows("orders", "supplier", "quantity") == [("S", "500"), ("T", "10")]


def test_all_the_loads_of_a_late_pour_move_together(late):
    late("edit-item A --perishable --max-qty 4")
    late("run")
    take(late, "T", "PL-000001")
    late("run")
    assert late.rows("orders --status open", "supplier", "quantity") == [("T", "4"), ("T", "4"), ("T", "2")]


def test_a_lower_price_is_no_saving_where_it_loses_the_free_freight(company):
    company("add-supplier S --delivery-cost 100 --free-above 1000")
    company("add-supplier T --delivery-cost 50")
    company("settings placing=confirmed")
    for item, quantity in (("A", 60), ("B", 50)):
        company.item("--supplier S --lead-days 3", item)
        company(f"add-demand {item} {quantity} 2027-03-04")
    company("run")
    company("add-offer A T --price 7.5 --lead-days 3")
    assert not alerts(company, "cheaper")
    company("add-offer A T --price 7")
    assert alerts(company, "cheaper") == [("T", "PL-000001", "60", "-180.00", "-30.00", 0, "0.00")]
    company("send 1 --by-hand")
    assert not alerts(company, "cheaper")


def generate(planner, dice):
    """Three items that share lorries, some sent, with needs that the last night has not seen."""
    planner.settings(placing=dice.choice(["confirmed", "confirmed", ""]), late_cost=dice.choice([0, 100]))
    for name in "STU":
        freight = {"delivery_cost": dice.choice([0, 40, 90]), "free_above": dice.choice([None, 300, 700])}
        planner.add_supplier(name, **freight, delivery_days=dice.choice([None, None, "mon,wed,fri"]))

    def terms(longest):
        price = dice.randint(7, 12)
        sizes = {"min_qty": dice.choice([0, 0, 25]), "multiple": dice.choice([None, None, 6])}
        breaks = dice.choice([None, f"40:{price - 1}"])
        return sizes | {"price": price, "lead_days": dice.randint(0, longest), "price_breaks": breaks}

    def need(item):
        planner.add_demand(item, dice.randint(1, 40), planner.today + timedelta(dice.randint(0, 9)))

    for item in "ABC":
        own = terms(4) | {"lead_days": 5, "perishable": dice.random() < 0.2}
        planner.add_item(item, order_cost=dice.choice([0, 15]), supplier="S", **own)
        for supplier in "TU":
            planner.add_offer(item, supplier, **terms(5))
        for _ in range(dice.randint(1, 3)):
            need(item)
    planner.add_order("C", 30, MONDAY + timedelta(5), supplier="T", unsent=dice.random() < 0.5)
    planner.run()
    for row in planner.deliveries(unsent=True):
        if dice.random() < 0.3:
            planner.send(row["delivery"], by_hand=True)
    if dice.random() < 0.5:
        need("A")


class _UndoError(Exception):
    pass


@contextmanager
def tried(actor):
    with suppress(_UndoError), actor.together(writing=True) as moment:
        yield moment
        raise _UndoError


def spent(actor):
    (row,) = cost_report(actor, None, None, None).as_dicts()
    return row["purchase_value"] + row["ordering_cost"]


def on_order(actor, item):
    return sum(row.quantity for row in list_orders(actor, item=item, status="open").rows)


def late_quantity(actor, item):
    return sum(row.quantity for row in list_alerts(actor, item).rows if row.kind == "late")


@pytest.mark.parametrize("seed", range(12))
def test_each_alert_costs_what_the_books_then_show_and_no_saving_is_missed(company, seed):
    with Planner(company.db, today=MONDAY) as planner:
        generate(planner, random.Random(seed))
    with company.actor() as actor:
        advised, before = [row for row in list_alerts(actor).rows if row.supplier], spent(actor)
        for row in advised:
            was_late, was_on_order = late_quantity(actor, row.item), on_order(actor, row.item)
            with tried(actor) as moment:
                take_offer(moment, row.item, row.location, row.supplier, row.order)
                assert late_quantity(moment, row.item) <= was_late - (row.kind == "faster")
                assert on_order(moment, row.item) >= was_on_order
                if "next run" not in row.message:  # or it is held against a lot that is not booked
                    assert spent(moment) - before == row.cost_change
        savings = {row.order: row.cost_change for row in advised if row.kind == "cheaper"}
        hurried = {row.item for row in advised if row.kind == "faster"}
        unneeded = {row.order for row in list_alerts(actor).rows if row.kind == "cancel"}
        for order in list_orders(actor, status="open").rows:
            if order.to_send and order.item not in hurried and order.order not in unneeded:
                best = min(
                    spent_after_moving(actor, order, other) - before for other in "STU" if other != order.supplier
                )
                assert savings.get(order.order, 0) <= min(best, 0)


def spent_after_moving(actor, order, supplier):
    """Only a move to the same day counts."""
    with tried(actor) as moment:
        number = orders.change_order(moment, order.order, supplier=supplier).value.new_order
        (new,) = [row for row in list_orders(moment).rows if row.order == number]
        return spent(moment) if new.due == order.due else Decimal("Infinity")
