from planner.planning.advice import Advice, Concern
from planner.planning.model import Demand, Order, StockPoint
from planner.planning.progress import progress_at, to_confirm
from planner.planning.remedies import Remedy, remedy_for
from planner.planning.terms import Policy, Terms
from tests.planning.yard import day, sent_order

TODAY = 740_000


def order_of(quantity, due):
    return Order(quantity=quantity, due=due, ordered_on=TODAY - 1, terms_id=0, shares={None: quantity}, sequence=due)


def progress(*, needed_in, on_hand=0, ordered_for=None, next_run=TODAY):
    point = StockPoint(id=1, terms=[Terms(lead_days=3)], on_hand=on_hand)
    point.demands = [Demand(due=TODAY + needed_in, id=1, quantity=10)]
    point.orders = [] if ordered_for is None else [order_of(10, TODAY + ordered_for)]
    return progress_at(point, TODAY, next_run, Policy()).get(1)


def test_a_demand_is_requested_then_ordered_then_coming_in_its_last_week_and_then_here():
    assert progress(needed_in=20) == ("requested", None)
    assert progress(needed_in=20, ordered_for=8) == ("ordered", TODAY + 8)
    assert progress(needed_in=20, ordered_for=7) == ("coming", TODAY + 7)
    assert progress(needed_in=20, on_hand=10) is None


def test_a_demand_is_late_if_its_order_is_or_if_the_next_run_cannot_make_it():
    assert progress(needed_in=5, ordered_for=6) == ("late", TODAY + 6)
    assert progress(needed_in=3) == ("requested", None)
    assert progress(needed_in=3, next_run=TODAY + 1) == ("late", TODAY + 4)


def test_all_of_an_order_that_is_only_assumed_received_is_still_to_confirm():
    yard, order = sent_order(100)
    yard.wait_until(5)
    assert (order.received, to_confirm(order, yard.policy)) == (100, 100)
    yard.receive(order, 60)
    assert to_confirm(order, yard.policy) == 40


def test_a_site_never_sees_as_coming_what_the_supplier_was_not_told_of():
    yard, order = sent_order(60)
    more = yard.need(30, due=5)
    yard.change_order(order, 90)
    assert to_confirm(order, yard.policy) == 60
    assert progress_at(yard.point, yard.today, yard.today, yard.policy)[more.id] == ("requested", None)
    yard.send(order)
    assert progress_at(yard.point, yard.today, yard.today, yard.policy)[more.id] == ("coming", day(4))


def test_advice_on_an_order_or_a_transfer_has_a_remedy_and_a_late_need_has_none():
    order = order_of(100, TODAY + 5)
    remedies = {concern: remedy_for(Advice(concern, 40, TODAY + 2, order=order)) for concern in Concern}
    assert remedies[Concern.REDUCE] == Remedy("reduce", quantity=60)
    assert remedies[Concern.EXPEDITE] == Remedy("move", quantity=40, due=TODAY + 2)
    all_of_it = remedy_for(Advice(Concern.EXPEDITE, 100, TODAY + 2, order=order))
    assert all_of_it == remedies[Concern.HELD] == Remedy("move", due=TODAY + 2)
    assert remedy_for(Advice(Concern.LATE_NEED, 40, awaits_a_run=True)) == Remedy("plan")
    assert remedies[Concern.CANCEL] == Remedy("cancel")
    assert remedies[Concern.OVERDUE_ORDER] == remedies[Concern.MAYBE_CAME] == Remedy("receive")
    assert remedy_for(Advice(Concern.TRANSFER, 40, source=2)) == Remedy("transfer", quantity=40)
    assert remedy_for(Advice(Concern.LATE_NEED, 40)) is None
