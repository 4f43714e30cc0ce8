"""Stock: looking at it, counting it and moving it."""

from functools import partial

from starlette.responses import Response

from planner.access import buying, plans, site
from planner.access.desk import Desk
from planner.errors import InputError, Notice, renaming_fields
from planner.service.commands.stock import Counted
from planner.service.results import Result
from planner.web.lists import ROWS_AT_A_DESK, in_memory, show_list
from planner.web.pages.routes import ROWS, action, page
from planner.web.rendering import url
from planner.web.visit import Then, Visit
from planner.web.wording import counted, number

_DIFFERENCES_TOLD = 10


@page("/stock", site.list_stock)
def stock_page(visit: Visit) -> Response:
    desk, search = visit.desk, visit["search"]
    if not desk.is_limited:
        find = partial(site.list_stock, desk, **visit.filled("search", "location", "sort"))
        return show_list(visit, "stock_table.html", find, sorts=site.sorts(desk, "stock_points"))
    found = site.list_stock(desk, visit["cursor"], ROWS, search=search)
    # One that the site has never had may still turn up there.
    others = site.list_items(desk, size=ROWS, search=search).rows if search and not found.rows else []
    return visit.show("stock.html", found=found, others=others)


@page("/ledger", plans.ledger)
def ledger_page(visit: Visit) -> Response:
    desk, item = visit.desk, site.item(visit.desk, visit["item"])
    rows = plans.ledger(desk, item.item).as_dicts()[::-1]
    return show_list(visit, "ledger.html", in_memory(visit, rows, ("location", "kind", "order", "ref")), item=item)


@page("/count", site.count)
def count_page(visit: Visit) -> Response:
    desk, own = visit.desk, list(visit.desk.locations.values())
    location = desk.locations[desk.location(visit["location"])] if visit["location"] else None
    location = location or (own[0] if len(own) == 1 else None)
    if visit["item"]:
        return visit.show("count.html", item=site.item(desk, visit["item"]), location=location)
    found = site.list_stock(desk, visit["cursor"], ROWS_AT_A_DESK, location=location) if location else None
    return visit.show("count_sheet.html", location=location, found=found)


@action("/count", site.count, count_page)
def count(desk: Desk, visit: Visit) -> Then:
    if not (fields := visit.quantities()) and not visit["next"]:
        raise InputError("Type how much there is of at least one material.", code="missing_value", field="quantity")
    counts: list[Counted] = []
    warnings: list[Notice] = []
    for code, field in fields.items():
        with renaming_fields({"quantity": field}):
            result = site.count(desk, code, visit.quantity(field), **visit.filled("location", "at", "on"))
        counts.append(result.value)
        warnings += result.warnings
    if visit["item"] and counts:
        (one, *_) = counts
        message = f"Counted {number(one.quantity)}, {_difference(one)} the records."
        return Then(url("/stock", search=one.item), message, Result(None, warnings))
    where = url("/count", location=visit["location"], cursor=visit["next"]) if visit["next"] else "/stock"
    return Then(where, _summary(counts), Result(None, warnings))


def _difference(count: Counted) -> str:
    found = count.difference
    return f"{number(abs(found))} {'more' if found > 0 else 'less'} than" if found else "the same as"


def _summary(counts: list[Counted]) -> str:
    differing = [count for count in counts if count.difference]
    told = [f"{count.item} is {_difference(count)} the records." for count in differing[:_DIFFERENCES_TOLD]]
    if untold := len(differing) - len(told):
        told.append(f"{untold} more differ.")
    return " ".join([f"Counted {counted(len(counts), 'item')}.", *(told or ["Nothing differs from the records."])])


@page("/transfer", buying.transfer)
def transfer_page(visit: Visit) -> Response:
    return visit.show("transfer.html")


@action("/transfer", buying.transfer, transfer_page)
def transfer(desk: Desk, visit: Visit) -> Then:
    source, target, on = visit["from_location"], visit["to_location"], visit["on"] or None
    with renaming_fields({"target": "to_location"}):
        result = buying.transfer(desk, visit["item"], visit.quantity(), source, target, on, seen=visit.seen)
    moved = result.value
    message = f"Moved {number(moved.quantity)} of {moved.item} from {moved.from_location} to {moved.to_location}."
    return Then(url("/stock", search=moved.item), message, result)
