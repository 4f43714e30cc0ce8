"""Purchase orders: listing, sending and changing them."""

from functools import partial
from typing import Any

from starlette.responses import Response

from planner.access import buying, catalogue, plans, site
from planner.access.desk import Desk
from planner.errors import InputError, Notice, renaming_fields
from planner.service.results import Result
from planner.web.lists import show_list
from planner.web.pages.catalogue import supplier_names
from planner.web.pages.orders import change_as_shown, in_words, outcome
from planner.web.pages.routes import action, page, submission
from planner.web.rendering import attachment, url
from planner.web.visit import Then, Visit

_SHOWN_OF_A_LINE = ("quantity", "due", "price", "supplier")


@page("/deliveries", site.list_deliveries)
def deliveries(visit: Visit) -> Response:
    desk, shown = visit.desk, visit["show"] or ("all" if visit["since"] else "open")
    filters = visit.filled("since", "until", "supplier", "location", "sort")
    find = partial(site.list_deliveries, desk, unsent=shown == "unsent", only_open=shown == "open", **filters)
    sorts = site.sorts(desk, "purchase_orders")
    return show_list(visit, "deliveries.html", find, shown=shown, sorts=sorts, suppliers=supplier_names(desk))


@page("/delivery", site.awaited_on)
def delivery_page(visit: Visit) -> Response:
    desk, delivery = visit.desk, site.awaited_on(visit.desk, visit["delivery"])
    lines = site.delivery_lines(desk, visit["delivery"])
    open_lines = [line for line in lines if line.status == "open"] if desk.may(buying.change_order) else []
    return visit.show(
        "delivery.html",
        delivery=delivery,
        lines=lines,
        editable={f"{name}:{line.order}": getattr(line, name) for line in open_lines for name in _SHOWN_OF_A_LINE},
        receipts=site.list_receipts(desk, subject=delivery.row.delivery),
        suppliers=supplier_names(desk),
        **for_sending(desk) if desk.may(buying.purchase_order) else {},
    )


def for_sending(desk: Desk) -> dict[str, Any]:
    """What a page needs to show purchase orders: to whom they can be mailed, and where the goods go."""
    emails = catalogue.supplier_emails(desk) if plans.can_mail(desk) else {}
    mailed = [name for name, email in emails.items() if email]
    return {"mailed": mailed, "addresses": plans.addresses(desk), "currency": plans.currency(desk)}


@page("/purchase-order", buying.purchase_order)
def purchase_order(visit: Visit) -> Response:
    return attachment(buying.purchase_order(visit.desk, visit["delivery"], visit["kind"], visit["revision"] or None))


@submission("/delivery/send", buying.send, delivery_page)
def send(visit: Visit) -> Response:
    visit.stage("Sending the purchase order")
    work = buying.send(
        visit.desk, visit.key, visit["delivery"], bool(visit["by_hand"]), visit.seen, bool(visit["again"])
    )

    def sent(desk: Desk) -> Then:
        result = work(desk)
        return Then(url("/delivery", delivery=visit["delivery"]), str(result.value), result)

    return visit.once(sent)


@action("/delivery/change", buying.change_delivery, delivery_page)
def change_delivery(desk: Desk, visit: Visit) -> Then:
    cancel, by_supplier = bool(visit["cancel"]), bool(visit["by_supplier"])
    change = visit.filled("due", "supplier")
    result = buying.change_delivery(
        desk, visit["delivery"], visit.seen, cancel=cancel, by_supplier=by_supplier, **change
    )
    number, supplier = result.value.delivery, result.value.supplier
    question = f"This cancels all that is still to come on {number}, from {supplier}." if cancel else None
    if "supplier" in change:
        question = f"Each line gets the price of {change['supplier']}, and its earliest day if ours is too soon."
    message = f"The open lines of {number} are {'cancelled' if cancel else 'changed'}."
    return Then(_where_it_is(desk, number), message, result, question)


def _where_it_is(desk: Desk, number: str) -> str:
    """A draft's lines go with their new day, which may leave it empty."""
    now = site.awaited_on(desk, number).row
    return url("/delivery", delivery=number) if site.delivery_lines(desk, number) or now.to_send else "/deliveries"


@action("/delivery/lines", buying.change_order, delivery_page)
def change_lines(desk: Desk, visit: Visit) -> Then:
    paper = site.awaited_on(desk, visit["delivery"]).row.delivery or ""
    numbers = [name.removeprefix("quantity:") for name in visit.seen if name.startswith("quantity:")]
    said: list[str] = []
    questions: list[str] = []
    warnings: list[Notice] = []
    for number in numbers:
        changes = _changes(visit, number)
        if number in visit.all("cancel"):
            questions.append(f"This cancels {number}: {in_words(site.order(desk, number))}.")
        elif not changes:
            continue
        result = _change_line(desk, visit, number, changes)
        warnings += result.warnings
        said.append(outcome(number, result.value))
        questions += [f"If you go on, {said[-1]}"] if "supplier" in changes else []
    if not said:
        raise InputError("Nothing was changed in the lines.", code="nothing_to_change")
    return Then(_where_it_is(desk, paper), " ".join(said), Result(None, warnings), " ".join(questions))


def _changes(visit: Visit, number: str) -> dict[str, str]:
    fields = {f"{name}:{number}": name for name in (*_SHOWN_OF_A_LINE, "split")}
    changes = {
        fields[field]: visit[field] if fields[field] in ("due", "supplier") else visit.quantity(field)
        for field in visit.changed(fields)
    }
    if changes and number in visit.all("cancel"):
        text = f"{number} is both changed and cancelled. Choose one."
        raise InputError(text, code="change_or_cancel", field=f"quantity:{number}")
    if "split" in changes and ("quantity" in changes or len(changes) == 1):
        text = "To split a line, leave its quantity, and give the part its own day, supplier or price."
        raise InputError(text, code="nothing_to_change", field=f"split:{number}")
    return changes


def _change_line(desk: Desk, visit: Visit, number: str, changes: dict[str, str]) -> Result[Any]:
    """Without changes, it is cancelled."""
    fields = {name: f"{name}:{number}" for name in (*_SHOWN_OF_A_LINE, "split")}
    seen = {name: visit.seen[field] for name, field in fields.items() if field in visit.seen}
    with renaming_fields(fields):
        if not changes:
            return buying.cancel_order(desk, number, seen, bool(visit["by_supplier"]))
        return change_as_shown(desk, number, seen, changes, by_supplier=bool(visit["by_supplier"]))
