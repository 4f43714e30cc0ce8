import pytest

from planner.planning.purchase_orders import Standing, belongs_on_a_copy, leaves_its_draft, still_open, unloading
from tests.planning.yard import day, sent_order


def two_lorries():
    """60 on day 4 and 20 on day 8, both sent."""
    yard, first = sent_order(60, due=4)
    second = yard.order(20, due=8)
    yard.send(second)
    return yard, first, second


@pytest.mark.parametrize(
    ("facts", "state", "is_waiting"),
    [
        ("has_news has_goods", "unsent", True),
        ("has_goods has_untold_goods", "unsent", False),
        ("has_goods", "placed by hand", False),
        ("has_copy has_goods", "placed by hand", False),
        ("has_copy has_goods was_mailed", "sent", False),
        ("has_copy has_goods is_in_doubt", "may be sent", True),
        ("has_copy has_goods is_in_doubt has_news", "changed", True),
        ("has_copy was_mailed has_news", "changed", True),
        ("has_copy was_mailed", "cancelled", False),
    ],
)
def test_the_state_of_a_purchase_order(facts, state, is_waiting):
    standing = Standing(**{name: name in facts.split() for name in Standing._fields})
    assert (standing.state, standing.is_waiting) == (state, is_waiting)


def test_only_a_drafts_line_goes_with_its_new_date():
    yard, _ = sent_order()
    order = yard.order(5, due=4)
    order.as_stored = order.footing
    yard.change_order(order, 6)
    assert not leaves_its_draft(order, draft_has_copy=False)
    yard.change_order(order, due=5)
    assert leaves_its_draft(order, draft_has_copy=False)
    assert not leaves_its_draft(order, draft_has_copy=True)


def test_a_cancelled_line_is_on_a_copy_only_if_the_supplier_had_it():
    yard, sent = sent_order()
    unsent = yard.order(5, due=4)
    for order in (sent, unsent):
        yard.cancel_order(order)
    assert [belongs_on_a_copy(order, as_record=False) for order in (sent, unsent)] == [True, False]


def test_a_change_to_all_of_it_reaches_the_open_lines_or_else_the_last_assumed_lorry():
    yard, first, second = two_lorries()
    yard.wait_until(5)
    assert still_open([first, second]) == [second]
    yard.wait_until(9)
    assert still_open([first, second]) == [second]
    yard.receive(first)
    yard.receive(second)
    assert still_open([first, second]) == []


@pytest.mark.parametrize(("today", "taken"), [(2, [60]), (4, [60]), (7, [60]), (8, [60, 20]), (9, [60, 20])])
def test_a_receipt_takes_what_is_due_even_if_assumed_or_else_what_is_due_first(today, taken):
    yard, *lines = two_lorries()
    yard.wait_until(today)
    assert list(unloading(lines, day(today), has_copy=True).taken.values()) == taken


@pytest.mark.parametrize("today", [2, 3, 7])
def test_a_repeated_receipt_never_reaches_a_later_lorry(today):
    yard, first, second = two_lorries()
    yard.wait_until(2)
    yard.receive(first)
    found = unloading([first, second], day(today), has_copy=True)
    assert (found.taken, found.later) == ({}, [second])


def test_a_receipt_leaves_what_came_short_that_day_and_what_was_never_sent():
    yard, short = sent_order(60, due=4)
    raised, added = yard.order(10, due=4), yard.order(5, due=4)
    yard.send(raised)
    yard.change_order(raised, 15)
    yard.wait_until(4)
    yard.receive(short, 20)
    found = unloading([short, raised, added], day(4), has_copy=True)
    assert (found.taken, found.recorded, found.unsent) == ({raised: 10}, [short], [raised, added])
