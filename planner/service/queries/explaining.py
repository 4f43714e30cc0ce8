"""Why an order was placed, from what was stored with it that night."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from planner.planning.costing import EXACT, Prices, to_money
from planner.planning.deliveries import delivery_charge
from planner.planning.model import Order
from planner.planning.sizing import goods_value, round_up
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.registry import RULES
from planner.service.actor import Actor, Transaction
from planner.service.names import find_order
from planner.service.queries.solving import as_decimal, describe_steps
from planner.service.results import Listing
from planner.store.catalogue import point_names, project_names
from planner.store.demands import demands_by_id
from planner.store.events import events_of_order
from planner.store.orders import basis_of, order_number, orders_at
from planner.store.terms import stored_terms, terms_by_id
from planner.units import ONE, roughly, show, to_date

Basis = dict[str, Any]
_MOST_NEEDS_SHOWN = 12


class ExplanationRow(NamedTuple):
    order: str
    section: str
    text: str


def explain(actor: Actor, order: str) -> Listing[ExplanationRow]:
    with actor.reading() as tx:
        point_id, found = find_order(tx, order)
        name = point_names(tx.connection, [point_id])[point_id]
        if basis := basis_of(tx.connection, found.id):
            terms = terms_by_id(tx.connection, stored_terms(tx.connection, found.terms_id).made_from or found.terms_id)
            late = ", later than it was needed" if found.late else ""
            sections = {
                "order": [f"{name}, ordered on {to_date(found.ordered_on)} for {to_date(basis['due'])}{late}."],
                "covers": list(_covers(tx, basis, found)),
                "netting": list(_netting(tx, basis, point_id)),
                "rule": list(_rule(basis, terms)),
                "delivery": list(_delivery(basis, terms)),
                "margin": list(_margin(basis, terms)),
                "buffer": [basis["buffer"]] if "buffer" in basis else [],
                "rounding": list(_rounding(basis, terms)),
            }
        else:
            sections = {"order": [f"{name}, entered by a person on {to_date(found.ordered_on)}; no rule sized it."]}
        history = events_of_order(tx.connection, point_id, found.id)
    sections["since"] = [f"{to_date(day)}, {who}: {text}." for day, who, text in history]
    number = order_number(found.id)
    rows = [ExplanationRow(number, section, text) for section, texts in sections.items() for text in texts]
    return Listing(ExplanationRow, rows)


def _covers(tx: Transaction, basis: Basis, order: Order) -> Iterator[str]:
    covered, projects = dict(basis["covers"]), project_names(tx.connection)
    for demand in sorted(demands_by_id(tx.connection, covered), key=lambda demand: demand.due):
        part = show(covered[demand.id]) + (
            f" of {show(demand.quantity)}" if covered[demand.id] < demand.quantity else ""
        )
        owner = f", project {projects[demand.project_id]}" if demand.project_id else ""
        yield f"{part} for {demand.ref}, due {to_date(demand.due)}{owner}."
    if basis["for_safety_stock"]:
        yield f"{show(basis['for_safety_stock'])} to restore the {_reserve(basis)}."
    if spare := sum(order.shares.values()) - sum(covered.values()) - basis["for_safety_stock"]:
        yield f"{show(spare)} for no known demand ({_why_spare(order)})."


def _reserve(basis: Basis) -> str:
    kept = {"safety stock": basis["safety_stock"], "buffer": "buffer" in basis}
    return " and the ".join(name for name, is_kept in kept.items() if is_kept) or "buffer"


def _why_spare(order: Order) -> str:
    if order.ahead:
        return "bought ahead"
    return "for a lower price" if order.rebate else "from rounding"


def _netting(tx: Transaction, basis: Basis, point_id: int) -> Iterator[str]:
    yield f"Open demand: {show(basis['demand'])}. Safety stock: {show(basis['safety_stock'])}."
    yield f"In stock: {show(basis['on_hand'])}."
    ids = {order.sequence: order.id for _, order in orders_at(tx.connection, [point_id])}
    for sequence, quantity, due in basis["open_orders"]:
        yield f"On order: {show(quantity)} on {order_number(ids[sequence])}, due {to_date(due)}."
    if not basis["open_orders"]:
        yield "On order: nothing."
    needs = [f"{show(quantity)} on {to_date(day)}" for day, quantity in zip(basis["days"], basis["needs"], strict=True)]
    more = [f"and {len(needs) - _MOST_NEEDS_SHOWN} more"] if len(needs) > _MOST_NEEDS_SHOWN else []
    yield f"Net needs: {', '.join(needs[:_MOST_NEEDS_SHOWN] + more)}."


def _rule(basis: Basis, terms: Terms) -> Iterator[str]:
    if terms.perishable:
        yield "It is perishable, so each day's needs are a lot of their own."
        return
    problem = Problem(basis["days"], basis["needs"], terms.costs(), terms.options())
    holding = as_decimal(Fraction(problem.costs.holding * ONE, problem.costs.scale))
    fee = f", a delivery cost of {show(terms.delivery_cost)}" if terms.delivery_cost else ""
    yield (
        f"{terms.rule} ({RULES[terms.rule].title}), with an order cost of {show(terms.order_cost)}{fee} "
        f"and holding at {holding:f} a unit and day."
    )
    if terms.is_joint:
        yield "The delivery days were chosen for all of the supplier's items here, and then this item's lots on them."
        return
    first = to_date(problem.days[0])
    steps = [step for step in describe_steps(terms.rule, problem, to_date) if step.lot == first]
    for step in steps:
        yield "{quantity:f} on {need}: {comparison}: {value:f} against {against:f}: {outcome}.".format(**step._asdict())
    if basis["rule_quantity"] == sum(problem.quantities):
        yield f"It stopped at {show(basis['rule_quantity'])}, having covered every known need."
    else:
        yield f"It stopped at {show(basis['rule_quantity'])}; the next need gets a lot of its own."
    if "reason" in basis:
        yield f"Bought ahead of all known demand: {show(basis['ahead'])}. {basis['reason']}"


def _delivery(basis: Basis, terms: Terms) -> Iterator[str]:
    if not (delivery := basis.get("delivery")):
        return
    others, need = delivery["other_items"], basis["days"][0]
    if delivery["on_its_way"]:
        yield "It rides on a delivery that was already on its way."
    else:
        yield f"It shares the delivery with {others} other item(s)." if others else "No other item shares the delivery."
    if delivery["is_free"]:
        yield f"The delivery is free, since its goods reach {show(terms.free_above or 0)}."
    if delivery["on_its_way"] or others:
        quantity, early = sum(basis["loads"]), need - basis.get("sized_for", basis["due"])
        fee = delivery_charge(terms.delivery_cost, terms.free_above, goods_value(quantity, terms)) * EXACT // ONE
        holding = Prices.at(terms).daily_holding * quantity * early
        coming = f"coming {early} day(s) sooner costs {to_money(holding)} in holding" if early else "it comes no sooner"
        yield f"A delivery of its own on {to_date(need)} would have cost {to_money(fee)}, and {coming}."
        yield (
            f"That saved {to_money(fee - holding)}." if fee > holding else "It pays by what it saves the other orders."
        )


def _margin(basis: Basis, terms: Terms) -> Iterator[str]:
    if not (margin := basis.get("margin")):
        return
    why = f"a margin of {terms.set_margin} working day(s) is set"
    if not terms.set_margin:
        why = f"its supplier is reckoned to be late with {margin['late_share']:.0%} of its lines"
    worth = "."
    if margin["waiting_saved"]:
        worth = (
            f"; that is expected to save about {roughly(margin['waiting_saved'])} in waiting, "
            f"for {roughly(margin['holding_added'])} in holding."
        )
    yield f"It was asked for {to_date(basis['due'])} instead of {to_date(margin['usual_day'])}, because {why}{worth}"


def _rounding(basis: Basis, terms: Terms) -> Iterator[str]:
    loads, sized = basis["loads"], basis["sized_quantity"]
    if basis["damped"]:
        yield f"Damping kept the earlier delivery dates, so the lot is for {show(sized)}."
    if not (basis["damped"] or terms.is_joint or "ahead" in basis) and sized != basis["rule_quantity"]:
        yield f"Sized at {show(sized)} instead, where purchases, loads and holding cost least together."
    limits = [f"{word} {show(n)}" for word, n in (("minimum", terms.min_qty), ("multiple", terms.multiple)) if n]
    if sum(loads) > sized:
        if sum(loads) > round_up(sized, terms):
            limits.append("price break")
        yield f"Raised from {show(sized)} to {show(sum(loads))} for the {' and '.join(limits)}."
    else:
        yield "None was needed."
    if rebate := terms.rebate(loads[0]):
        yield f"An order of {show(loads[0])} has the price {show(terms.price - rebate)} instead of {show(terms.price)}."
    if len(loads) > 1:
        yield f"Split for the maximum {show(terms.max_qty or 0)} into loads of {', '.join(map(show, loads))}."
