from planner.planning.model import Status
from tests.planning.yard import Yard, day, refusal, sent_order


def on_order(quantity, *, assume_receipts=False):
    """Due on day 2, for a need on day 9. It is day 3."""
    yard = Yard(assume_receipts=assume_receipts)
    yard.need(quantity, due=9)
    order = yard.order(quantity, due=2)
    yard.wait_until(3)
    return yard, order


def test_the_rest_of_a_part_delivery_is_bought_again_only_once_the_order_is_closed():
    yard, order = on_order(100)
    yard.receive(order, 60)
    assert (yard.stock, order.outstanding, yard.to_buy) == (60, 40, 0)
    yard.receive(order, close=True)
    assert (order.status, order.purchased, yard.to_buy) == (Status.CLOSED, 60, 40)


def test_undoing_a_receipt_opens_the_order_again_and_keeps_both_entries():
    yard, order = on_order(10)
    yard.receive(order, 12)
    assert (yard.stock, order.outstanding) == (12, 0)
    yard.undo_receipt(order)
    assert (yard.stock, order.outstanding) == (0, 10)
    assert yard.ledger == [("receipt", 12), ("reversal", -12)]


def test_an_order_whose_assumed_receipt_was_undone_is_not_assumed_again():
    yard, order = on_order(10, assume_receipts=True)
    yard.undo_receipt(order)
    yard.wait_until(6)
    assert (yard.stock, order.outstanding) == (0, 10)


def test_a_cancelled_order_leaves_its_demand_to_be_bought():
    yard, order = on_order(10)
    yard.cancel_order(order)
    assert (order.status, order.purchased, yard.to_buy) == (Status.CANCELLED, 0, 10)
    assert refusal(yard.receive, order) == "order_cancelled"
    assert refusal(yard.undo_receipt, order) == "no_receipt"


def test_cancelling_keeps_the_part_that_came():
    yard, order = on_order(10)
    yard.receive(order, 4)
    yard.cancel_order(order)
    assert (order.status, yard.stock, yard.to_buy) == (Status.CLOSED, 4, 6)
    assert refusal(yard.receive, order, 6) == "order_closed"


def test_a_full_delivery_cannot_be_received_twice_but_its_date_can_be_corrected():
    yard, order = on_order(10)
    yard.receive(order)
    assert refusal(yard.receive, order) == "order_received"
    yard.receive(order, on=2)
    assert (yard.stock, [receipt.day for receipt in order.receipts]) == (10, [day(2)])


def test_closing_an_order_that_was_assumed_received_needs_the_quantity():
    yard, order = on_order(10, assume_receipts=True)
    assert refusal(yard.receive, order, close=True) == "receipt_needs_quantity"


def test_an_order_cannot_be_cut_below_what_has_come():
    yard, order = on_order(10)
    yard.receive(order, 6)
    assert refusal(yard.change_order, order, 5) == "below_received"


def test_a_new_date_takes_back_an_assumed_receipt_and_a_new_quantity_does_not():
    yard, order = on_order(10, assume_receipts=True)
    yard.change_order(order, 8)
    assert (yard.stock, order.outstanding) == (8, 0)
    yard.change_order(order, 8, due=6)
    assert (yard.stock, order.outstanding) == (0, 8)


def test_a_return_lowers_stock_and_purchases_and_leaves_demand_on_time():
    yard = Yard()
    order, demand = yard.order(25, due=1), yard.need(15, due=2)
    yard.wait_until(4)
    yard.return_goods(order, 5, on=3)
    assert (yard.stock, order.purchased, demand.on_time) == (5, 20, True)
    assert sum(posting.purchased for posting in yard.point.journal.postings.values()) == 20
    assert refusal(yard.return_goods, order, 21, on=3) == "more_than_received"


def test_without_a_quantity_what_was_agreed_has_come():
    yard, order = sent_order(60)
    yard.change_order(order, 90)
    yard.receive(order)
    assert (order.received, order.outstanding) == (60, 30)


def test_the_rest_of_a_line_that_we_closed_may_come_until_the_supplier_is_told():
    yard, order = sent_order(60)
    yard.receive(order, 20, close=True)
    assert refusal(yard.receive, order) == "order_closed"
    yard.receive(order, 10)
    assert (order.received, order.status) == (30, Status.CLOSED)
    yard.send(order)
    assert refusal(yard.receive, order, 10) == "order_closed"


def test_what_we_cut_and_never_sent_may_come_after_all_that_we_wanted():
    yard, order = sent_order(60)
    yard.change_order(order, 40)
    yard.receive(order, 40)
    yard.receive(order, 20)
    assert (yard.stock, order.purchased) == (60, 60)
    assert refusal(yard.receive, order, 20) == "order_received"
