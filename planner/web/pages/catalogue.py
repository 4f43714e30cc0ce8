"""Items, suppliers and projects."""

from starlette.responses import Response

from planner.access import buying, site
from planner.access.desk import Desk, Right
from planner.web.pages.site import ROWS
from planner.web.rendering import url
from planner.web.visit import Then, Visit, action, page


@page("/items")
def items(visit: Visit) -> Response:
    visit.desk.require(Right.OVERSEE)
    return visit.show(
        "items.html", found=site.list_items(visit.desk, visit["cursor"], 2 * ROWS, search=visit["search"])
    )


@action("/items/add", items)
def add_item(desk: Desk, visit: Visit) -> Then:
    done = buying.add_item(desk, visit["item"], **visit.filled(*buying.ITEM_FIELDS))
    return Then(url("/item", item=done.row["item"]), f"Added {done.row['item']}.", done)


@page("/item")
def item_page(visit: Visit) -> Response:
    desk, item = visit.desk, site.item(visit.desk, visit["item"])
    return visit.show(
        "item.html",
        item=item,
        fields=buying.ITEM_FIELDS,
        charts=buying.projection_charts(desk, item),
        lots=buying.plan(desk, item["item"]),
        levels=site.list_levels(desk, item=item["item"]).rows,
        orders=site.list_orders(desk, item=item["item"], status="open").rows,
    )


@action("/item/change", item_page)
def change_item(desk: Desk, visit: Visit) -> Then:
    done = buying.edit_item(desk, visit["item"], visit.seen, **visit.changed(buying.ITEM_FIELDS))
    return Then(url("/item", item=done.row["item"]), "Changed from today on.", done)


@page("/suppliers")
def suppliers(visit: Visit) -> Response:
    return visit.show("suppliers.html", rows=buying.supplier_rows(visit.desk), fields=buying.SUPPLIER_FIELDS)


@action("/suppliers/add", suppliers)
def add_supplier(desk: Desk, visit: Visit) -> Then:
    done = buying.add_supplier(desk, visit["supplier"], **visit.filled(*buying.SUPPLIER_FIELDS))
    return Then("/suppliers", f"Added {done.row['supplier']}.", done)


@page("/supplier")
def supplier_page(visit: Visit) -> Response:
    (row,) = buying.supplier_rows(visit.desk, visit["supplier"] or " ")
    return visit.show("supplier.html", row=row, fields=buying.SUPPLIER_FIELDS)


@action("/supplier/change", supplier_page)
def change_supplier(desk: Desk, visit: Visit) -> Then:
    changes = {name: text or None for name, text in visit.changed(buying.SUPPLIER_FIELDS).items()}
    done = buying.edit_supplier(desk, visit["supplier"], visit.seen, **changes)
    return Then("/suppliers", f"Changed {done.row['supplier']} from today on.", done)


@page("/projects")
def projects(visit: Visit) -> Response:
    visit.desk.require(Right.OVERSEE)
    rows = buying.project_rows(visit.desk)
    name = None if visit.failure and not visit.seen else visit["project"]  # one being added stays so
    return visit.show("projects.html", rows=rows, chosen=next((row for row in rows if row["project"] == name), None))


@action("/projects/save", projects)
def save_project(desk: Desk, visit: Visit) -> Then:
    changes = visit.changed(("location", "ends", "address"))
    changes |= {"ends": "none"} if changes.get("ends") == "" else {}
    changes |= {"location": "main"} if changes.get("location") == "" else {}
    buying.require_nothing_unseen(desk, visit["project"], visit.seen, changes)
    done = buying.save_project(desk, visit["project"], visit.seen, **changes)
    return Then("/projects", f"Saved {done.row['project']}.", done)
