"""Items, suppliers and projects."""

from collections import defaultdict
from typing import Any

from starlette.responses import Response

from planner.access import buying, catalogue, site
from planner.access.desk import Desk
from planner.fields import ITEM_FIELDS, LOCATION_FIELDS, OFFER_FIELDS, PROJECT_FIELDS, SUPPLIER_FIELDS
from planner.web.pages.routes import ROWS, action, page
from planner.web.pages.stock import supplier_names
from planner.web.rendering import url
from planner.web.visit import Then, Visit

_MOST_CHARTS = 6
_MOST_LOTS = 50
_PROJECT_FORM = PROJECT_FIELDS | LOCATION_FIELDS


@page("/items", site.list_items)
def items(visit: Visit) -> Response:
    found = site.list_items(visit.desk, visit["cursor"], 2 * ROWS, search=visit["search"])
    return visit.show(
        "items.html", found=found, fields={name: field for name, field in ITEM_FIELDS.items() if field.is_basic}
    )


@action("/items/add", catalogue.add_item, items)
def add_item(desk: Desk, visit: Visit) -> Then:
    result = catalogue.add_item(desk, visit["item"], **visit.filled(*ITEM_FIELDS))
    return Then(url("/item", item=result.value.item), f"Added {result.value.item}.", result)


@page("/item", buying.projection)
def item_page(visit: Visit) -> Response:
    desk, item = visit.desk, site.item(visit.desk, visit["item"])
    return visit.show(
        "item.html",
        item=item,
        fields=ITEM_FIELDS,
        charts=_projection_charts(desk, item),
        lots=buying.plan(desk, item.item)[:_MOST_LOTS],
        levels=site.list_stock(desk, item=item.item).rows,
        orders=site.list_orders(desk, item=item.item, status="open").rows,
        offers=catalogue.list_offers(desk, item.item).rows,
        offer_fields=OFFER_FIELDS,
        suppliers=[name for name in supplier_names(desk) if name != item.supplier],
    )


def _projection_charts(desk: Desk, item: Any) -> list[dict[str, Any]]:
    """For the locations where something is to happen."""
    from planner.reports.charts import projection_chart  # matplotlib is slow to import

    by_location = defaultdict(list)
    for day in buying.projection(desk, item.item).as_dicts():
        by_location[day["location"]].append(day)
    moving = [location for location, days in by_location.items() if len(days) > 1]
    return [
        {
            "location": location,
            "days": by_location[location],
            "image": projection_chart(by_location[location], item.unit or "units"),
        }
        for location in moving[:_MOST_CHARTS]
    ]


@action("/item/change", catalogue.edit_item, item_page)
def change_item(desk: Desk, visit: Visit) -> Then:
    changes = visit.changed(ITEM_FIELDS)
    if "packs" in changes:  # the form lists them all, so one that is left out goes
        changes["packs"] = f"none; {changes['packs']}"
    result = catalogue.edit_item(desk, visit["item"], visit.seen, **changes)
    return Then(url("/item", item=result.value.item), "Changed from today on.", result)


@action("/offer/save", catalogue.add_offer, item_page)
def save_offer(desk: Desk, visit: Visit) -> Then:
    result = catalogue.add_offer(desk, visit["item"], visit["supplier"], **visit.filled(*OFFER_FIELDS))
    return Then(url("/item", item=result.value.item), f"Saved the offer from {result.value.supplier}.", result)


@action("/offer/remove", catalogue.remove_offer, item_page)
def remove_offer(desk: Desk, visit: Visit) -> Then:
    result = catalogue.remove_offer(desk, visit["item"], visit["supplier"])
    return Then(url("/item", item=result.value.item), f"Removed the offer from {result.value.supplier}.", result)


@page("/suppliers", catalogue.list_suppliers)
def suppliers(visit: Visit) -> Response:
    return visit.show("suppliers.html", rows=catalogue.list_suppliers(visit.desk).rows, fields=SUPPLIER_FIELDS)


@action("/suppliers/add", catalogue.add_supplier, suppliers)
def add_supplier(desk: Desk, visit: Visit) -> Then:
    result = catalogue.add_supplier(desk, visit["supplier"], **visit.filled(*SUPPLIER_FIELDS))
    return Then("/suppliers", f"Added {result.value.supplier}.", result)


@page("/supplier", catalogue.supplier_named)
def supplier_page(visit: Visit) -> Response:
    return visit.show(
        "supplier.html", row=catalogue.supplier_named(visit.desk, visit["supplier"]), fields=SUPPLIER_FIELDS
    )


@action("/supplier/change", catalogue.edit_supplier, supplier_page)
def change_supplier(desk: Desk, visit: Visit) -> Then:
    changes = {name: text or None for name, text in visit.changed(SUPPLIER_FIELDS).items()}
    result = catalogue.edit_supplier(desk, visit["supplier"], visit.seen, **changes)
    return Then("/suppliers", f"Changed {result.value.supplier} from today on.", result)


@page("/projects", site.list_projects)
def projects(visit: Visit) -> Response:
    rows = site.list_projects(visit.desk)
    name = None if visit.failure and not visit.seen else visit["project"]  # one being added stays so
    chosen = next((project for project in rows if project.row.project == name), None)
    return visit.show("projects.html", rows=rows, chosen=chosen, fields=_PROJECT_FORM)


@action("/projects/save", catalogue.save_project, projects)
def save_project(desk: Desk, visit: Visit) -> Then:
    changes = visit.changed(_PROJECT_FORM)
    for name, cleared in (("ends", "none"), ("location", "main")):
        if changes.get(name) == "":
            changes[name] = cleared
    result = catalogue.save_project(desk, visit["project"], visit.seen, from_form=True, **changes)
    return Then("/projects", f"Saved {result.value.row.project}.", result)
