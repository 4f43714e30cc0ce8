"""Changing, splitting and cancelling an order, and moving it to another supplier.

A change is ours, and then the supplier must be told; or it is `by_supplier`, and then it is agreed already.
"""

from planner.planning.agreement import expected, must_be_sent, set_assumption_aside
from planner.planning.amending import OrderStateError, amending, await_again, require_open
from planner.planning.lines import Asked
from planner.planning.model import Order, Status, StockPoint
from planner.planning.netting import net_needs
from planner.planning.ordering import book_order
from planner.planning.terms import Policy, Terms
from planner.units import Day, Money, Quantity, share_out, show


def change_order(
    point: StockPoint,
    today: Day,
    policy: Policy,
    order: Order,
    quantity: Quantity | None,
    due: Day | None,
    terms: Terms | None = None,
    *,
    by_supplier: bool = False,
) -> None:
    """With `terms` it is priced anew. Without a new date, what was assumed to have come still is."""
    require_open(order)
    if by_supplier:
        require_told(order, policy)
    stated = quantity
    quantity = (stated or order.ordered) + order.line.replaced
    if quantity < (recorded := order.received - order.assumed):
        text = (
            f"has {show(recorded - order.line.replaced)} received already. Give at least that, or undo a receipt first."
        )
        raise OrderStateError(text, code="below_received", field="quantity")
    line, was = order.line, Asked(order.due, order.quantity, order.line.price)
    is_in_time = changes_freight(order, today, policy)
    with amending(point, today, policy, order):
        if due and (due != order.due or order.doubt):
            _move(point, today, order, due, all_of_it=by_supplier or quantity <= order.received)
        order.quantity = quantity
        if terms:
            order.terms_id, order.rebate = terms.id, terms.rebate(order.ordered)
            line.price, line.pack_prices = terms.price - order.rebate, terms.pack_prices
        if by_supplier and line.agreed:
            # Only what they spoke of is agreed, so that a change of ours that waits to be sent still does.
            line.agreed = line.agreed._replace(
                quantity=quantity if stated else line.agreed.quantity,
                due=due or line.agreed.due,
                price=line.price if terms else line.agreed.price,
            )
        elif is_in_time and line.asked and not by_supplier and was != (order.due, quantity, line.price):
            # A date that the supplier gave does not become one that we asked for by being left alone.
            line.asked = Asked(line.asked.due if order.due == was.due else order.due, quantity, line.price)
        if order.assumed_on and quantity != was.quantity:
            both = expected(order, policy)
            line.assumed_at_most = both.quantity if both else min(was.quantity, line.assumed_at_most or was.quantity)


def _move(point: StockPoint, today: Day, order: Order, due: Day, *, all_of_it: bool) -> None:
    """A new date says that it has not come. But of an order that is partly open, we move only the rest."""
    if order.status is Status.OPEN and not all_of_it:
        set_assumption_aside(order)
    order.due = due
    order.assumed_on = order.line.assumed_at_most = None
    await_again(point, today, order)


def hear_of_the_end(order: Order) -> None:
    """The supplier says that nothing more will come."""
    if order.line.agreed:
        order.line.agreed = order.line.agreed._replace(quantity=order.received)


def require_told(order: Order, policy: Policy) -> None:
    if order.line.is_untold and must_be_sent(order.line, policy):
        text = "has not been sent, so its supplier can have no news of it. Send it first, or change it as your own."
        raise OrderStateError(text, code="not_sent_yet", field="by_supplier")


def changes_freight(order: Order, today: Day, policy: Policy) -> bool:
    """Whether a change of ours still changes the freight."""
    line = order.line
    if line.asked is None or not line.asked.quantity:  # split from a line whose freight could no longer change
        return False
    if line.is_untold and must_be_sent(line, policy):
        return True
    return today <= line.asked.due and not order.received


def cancel_order(point: StockPoint, today: Day, policy: Policy, order: Order, *, by_supplier: bool = False) -> None:
    """What has been received stays: such an order is closed short."""
    require_open(order)
    if by_supplier:
        require_told(order, policy)
    is_in_time = changes_freight(order, today, policy)
    with amending(point, today, policy, order):
        if order.status is Status.OPEN and not by_supplier:
            set_assumption_aside(order)
        order.status = Status.CLOSED if order.receipts else Status.CANCELLED
    line = order.line
    if by_supplier:
        hear_of_the_end(order)
    elif is_in_time and line.asked:
        line.asked = line.asked._replace(quantity=order.received) if order.received else None


def split_order(
    point: StockPoint,
    today: Day,
    policy: Policy,
    order: Order,
    terms: Terms,
    part: Quantity,
    *,
    by_supplier: bool = False,
) -> Order:
    """That much of it becomes a line of its own, at the same price and with no order cost. `terms` are the order's."""
    line, was_asked, is_in_time = order.line, order.line.asked, changes_freight(order, today, policy)
    agreed = line.agreed
    _cut(point, today, policy, order, part, by_supplier)
    new = book_order(point, today, order.due, share_out(part, order.shares), terms, order.rebate, order_cost=0)
    new.line.purchase_order_id, new.line.note = line.purchase_order_id, line.note
    new.line.placed_elsewhere = line.placed_elsewhere and agreed is None
    new.line.stays_confirmed = line.stays_confirmed
    if by_supplier and agreed:
        moved = min(part, max(0, agreed.quantity - (order.received - order.assumed)))
        line.agreed, new.line.agreed = (
            agreed._replace(quantity=agreed.quantity - moved),
            agreed._replace(quantity=moved),
        )
    if was_asked is None:  # it was cancelled in time and came anyway, so we asked for no lorry
        new.line.asked = None
    elif not is_in_time:  # its value stays with the first line
        new.line.asked = was_asked._replace(quantity=0)
    elif by_supplier:  # the lorry stays as we asked for it, and we may still change either line
        moved = min(part, was_asked.quantity)
        line.asked = was_asked._replace(quantity=was_asked.quantity - moved)
        new.line.asked = was_asked._replace(quantity=moved)
    elif new.line.asked:
        new.line.asked = new.line.asked._replace(due=was_asked.due)
    return new


def _cut(
    point: StockPoint, today: Day, policy: Policy, order: Order, part: Quantity, by_supplier: bool = False
) -> None:
    require_open(order)
    most = min(order.quantity - (order.received - order.assumed), order.ordered)
    if part >= most:
        text = f"has {show(most)} to come, so only less than that can be split off. Change the whole order instead."
        raise OrderStateError(text, code="split_too_large", field="split")
    change_order(point, today, policy, order, order.ordered - part, None, by_supplier=by_supplier)


def change_supplier(
    point: StockPoint,
    today: Day,
    policy: Policy,
    order: Order,
    terms: Terms,
    due: Day | None,
    part: Quantity | None = None,
    quantity: Quantity | None = None,
) -> Order:
    """The rest of it, or that part, is cancelled and ordered anew on `terms`: as much, or else `quantity`."""
    line, purchased = order.line, order.purchased
    due = due or day_for_another_supplier(point, today, policy, order, terms)
    is_confirmed = must_be_sent(line, policy)
    if part:
        _cut(point, today, policy, order, part)
    else:
        cancel_order(point, today, policy, order)
    quantity = quantity or purchased - order.purchased
    order_cost = cost_of_ordering_anew(order, part, terms, policy)
    new = book_order(point, today, due, share_out(quantity, order.shares), terms, terms.rebate(quantity), order_cost)
    new.line.note, new.line.stays_confirmed = line.note, is_confirmed
    return new


def cost_of_ordering_anew(order: Order, part: Quantity | None, terms: Terms, policy: Policy) -> Money:
    """An order that never went out has cost nothing twice, and a split never does."""
    return 0 if part or (order.line.is_untold and must_be_sent(order.line, policy)) else terms.order_cost


def day_for_another_supplier(point: StockPoint, today: Day, policy: Policy, order: Order, terms: Terms) -> Day:
    """The same day, or that of the need where it was late for it; but never before the new supplier's earliest."""
    netting = net_needs(point, today, point.terms_on(today), policy)
    needs = [cover.demand.due for cover in netting.covers + netting.held if cover.order is order]
    calendar, day = policy.calendar_of(terms), min([order.due, *needs])
    day = calendar.next_working_day(day) if terms.perishable else calendar.delivery_day(day)
    return max(day, calendar.earliest_delivery(today, terms.lead_days))
