"""Items, suppliers and projects."""

from collections import defaultdict
from functools import partial
from typing import Any

from starlette.responses import Response

from planner.access import catalogue, plans, site
from planner.access.desk import Desk
from planner.fields import ITEM_FIELDS, LOCATION_FIELDS, OFFER_FIELDS, PROJECT_FIELDS, SUPPLIER_FIELDS
from planner.units import to_date
from planner.web.lists import in_memory, show_list
from planner.web.pages.routes import action, page
from planner.web.rendering import url
from planner.web.stock_chart import stock_chart
from planner.web.visit import Then, Visit

NEW_ITEM_FIELDS = {name: field for name, field in ITEM_FIELDS.items() if field.is_basic}
_MOST_CHARTS = 6
_MOST_LOTS = 50
_PROJECT_FORM = PROJECT_FIELDS | LOCATION_FIELDS


def supplier_names(desk: Desk) -> list[str]:
    """To choose from, for those who may."""
    return list(catalogue.supplier_emails(desk)) if desk.may(catalogue.supplier_emails) else []


@page("/items", site.list_items)
def items(visit: Visit) -> Response:
    desk, find = visit.desk, partial(site.list_items, visit.desk, **visit.filled("search", "sort"))
    sorts, suppliers = site.sorts(desk, "items"), supplier_names(desk)
    return show_list(visit, "items.html", find, fields=NEW_ITEM_FIELDS, sorts=sorts, suppliers=suppliers)


@action("/items/add", catalogue.add_item, items)
def add_item(desk: Desk, visit: Visit) -> Then:
    result = catalogue.add_item(desk, visit["item"], **visit.terms(ITEM_FIELDS, visit.filled(*ITEM_FIELDS)))
    return Then(url("/item", item=result.value.item), f"Added {result.value.item}.", result)


@page("/item", plans.projection)
def item_page(visit: Visit) -> Response:
    desk, item = visit.desk, site.item(visit.desk, visit["item"])
    return visit.show(
        "item.html",
        item=item,
        fields=ITEM_FIELDS,
        charts=_stock_charts(desk, item.item),
        lots=plans.plan(desk, item.item)[:_MOST_LOTS],
        levels=site.list_stock(desk, item=item.item).rows,
        orders=site.list_orders(desk, item=item.item, status="open").rows,
        offers=catalogue.list_offers(desk, item.item).rows,
        offer_fields=OFFER_FIELDS,
        suppliers=supplier_names(desk),
    )


def _stock_charts(desk: Desk, item: str) -> list[dict[str, Any]]:
    """For the locations where something has happened, or is to."""
    past, ahead = defaultdict(list), defaultdict(list)
    for entry in plans.ledger(desk, item).rows:
        past[entry.location].append((entry.day, entry.on_hand))
    for day in plans.projection(desk, item).rows:
        ahead[day.location].append(day)
    charts = []
    for location, days in ahead.items():
        shapes = stock_chart(to_date(desk.today), past[location], [(day.day, day.stock) for day in days])
        if shapes or len(days) > 1:
            charts.append({"location": location, "days": days, "shapes": shapes})
    return charts[:_MOST_CHARTS]


@action("/item/change", catalogue.edit_item, item_page)
def change_item(desk: Desk, visit: Visit) -> Then:
    changes = visit.terms(ITEM_FIELDS, visit.changed(ITEM_FIELDS))
    if "packs" in changes:  # the form lists them all, so one that is left out goes
        changes["packs"] = f"none; {changes['packs']}"
    result = catalogue.edit_item(desk, visit["item"], visit.seen, **changes)
    return Then(url("/item", item=result.value.item), "Changed from today on.", result)


@action("/offer/save", catalogue.add_offer, item_page)
def save_offer(desk: Desk, visit: Visit) -> Then:
    terms = visit.terms(OFFER_FIELDS, visit.filled(*OFFER_FIELDS))
    result = catalogue.add_offer(desk, visit["item"], visit["supplier"], **terms)
    return Then(url("/item", item=result.value.item), f"Saved the offer from {result.value.supplier}.", result)


@action("/offer/remove", catalogue.remove_offer, item_page)
def remove_offer(desk: Desk, visit: Visit) -> Then:
    result = catalogue.remove_offer(desk, visit["item"], visit["supplier"])
    item, supplier = result.value.item, result.value.supplier
    question = f"This removes the offer from {supplier} for {item}."
    return Then(url("/item", item=item), f"Removed the offer from {supplier}.", result, question)


@page("/suppliers", catalogue.list_suppliers)
def suppliers(visit: Visit) -> Response:
    find = in_memory(visit, catalogue.list_suppliers(visit.desk).as_dicts(), ("supplier", "email"))
    return show_list(visit, "suppliers.html", find, fields=SUPPLIER_FIELDS)


@action("/suppliers/add", catalogue.add_supplier, suppliers)
def add_supplier(desk: Desk, visit: Visit) -> Then:
    terms = visit.terms(SUPPLIER_FIELDS, visit.filled(*SUPPLIER_FIELDS))
    result = catalogue.add_supplier(desk, visit["supplier"], **terms)
    return Then("/suppliers", f"Added {result.value.supplier}.", result)


@page("/supplier", catalogue.supplier_named)
def supplier_page(visit: Visit) -> Response:
    return visit.show(
        "supplier.html", row=catalogue.supplier_named(visit.desk, visit["supplier"]), fields=SUPPLIER_FIELDS
    )


@action("/supplier/change", catalogue.edit_supplier, supplier_page)
def change_supplier(desk: Desk, visit: Visit) -> Then:
    typed = visit.terms(SUPPLIER_FIELDS, visit.changed(SUPPLIER_FIELDS))
    changes = {name: text or None for name, text in typed.items()}
    result = catalogue.edit_supplier(desk, visit["supplier"], visit.seen, **changes)
    return Then("/suppliers", f"Changed {result.value.supplier} from today on.", result)


@page("/projects", site.list_projects)
def projects(visit: Visit) -> Response:
    rows = site.list_projects(visit.desk)
    name = None if visit.sent_back_to and not visit.seen else visit["project"]  # one being added stays so
    chosen = next((project for project in rows if project.row.project == name), None)
    find = in_memory(visit, visit.desk.shown(rows), ("project", "location", "address"))
    return show_list(visit, "projects.html", find, chosen=chosen, fields=_PROJECT_FORM)


@action("/projects/save", catalogue.save_project, projects)
def save_project(desk: Desk, visit: Visit) -> Then:
    changes = visit.terms(_PROJECT_FORM, visit.changed(_PROJECT_FORM))
    for name, cleared in (("ends", "none"), ("late_cost", "none"), ("location", "main")):
        if changes.get(name) == "":
            changes[name] = cleared
    result = catalogue.save_project(desk, visit["project"], visit.seen, from_form=True, **changes)
    return Then("/projects", f"Saved {result.value.row.project}.", result)
