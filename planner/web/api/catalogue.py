"""Items, suppliers and projects."""

from typing import Any

from starlette.responses import Response

from planner.access import catalogue, site
from planner.fields import ITEM_FIELDS, LOCATION_FIELDS, OFFER_FIELDS, PROJECT_FIELDS, SUPPLIER_FIELDS
from planner.service.queries.browsing.catalogue import ProjectAtLocation
from planner.service.queries.items import ItemRow
from planner.service.queries.offers import OfferRow
from planner.service.queries.suppliers import SupplierRow
from planner.web.api.calls import Caller, Read, Write, listing, whole, writing
from planner.web.api.schemas import Body, Change, body_model

NewItem: Any = body_model("NewItem", Body, ITEM_FIELDS, "item")
ItemChange: Any = body_model("ItemChange", Change, ITEM_FIELDS)
NewOffer: Any = body_model("NewOffer", Body, OFFER_FIELDS, "item", "supplier")
NewSupplier: Any = body_model("NewSupplier", Body, SUPPLIER_FIELDS, "supplier")
SupplierChange: Any = body_model("SupplierChange", Change, SUPPLIER_FIELDS)
NewProject: Any = body_model("NewProject", Change, PROJECT_FIELDS | LOCATION_FIELDS, "project")


@listing("/items", ItemRow)
def items(call: Read, search: str | None = None) -> Response:
    return call.page(site.list_items, search=search)


@writing("POST", "/items", 201, ItemRow)
def add_item(call: Write, body: NewItem) -> Response:
    return call.once(lambda desk: catalogue.add_item(desk, **body.given()))


@writing("PATCH", "/items/{item:path}", 200, ItemRow)
def edit_item(call: Write, item: str, body: ItemChange) -> Response:
    return call.once(lambda desk: catalogue.edit_item(desk, item, **body.given()))


@listing("/offers", OfferRow)
def offers(desk: Caller, item: str | None = None) -> Response:
    return whole(desk, catalogue.list_offers(desk, item).rows)


@writing("POST", "/offers", 200, OfferRow)
def add_offer(call: Write, body: NewOffer) -> Response:
    """Adds it, or sets what is given."""
    return call.once(lambda desk: catalogue.add_offer(desk, **body.given()))


@writing("DELETE", "/offers", 200, OfferRow)
def remove_offer(call: Write, item: str, supplier: str) -> Response:
    return call.once(lambda desk: catalogue.remove_offer(desk, item, supplier))


@listing("/suppliers", SupplierRow)
def suppliers(desk: Caller) -> Response:
    return whole(desk, catalogue.list_suppliers(desk).rows)


@writing("POST", "/suppliers", 201, SupplierRow)
def add_supplier(call: Write, body: NewSupplier) -> Response:
    return call.once(lambda desk: catalogue.add_supplier(desk, **body.given()))


@writing("PATCH", "/suppliers/{supplier:path}", 200, SupplierRow)
def edit_supplier(call: Write, supplier: str, body: SupplierChange) -> Response:
    return call.once(lambda desk: catalogue.edit_supplier(desk, supplier, **body.given()))


@listing("/projects", ProjectAtLocation, "Project")
def projects(desk: Caller) -> Response:
    return whole(desk, site.list_projects(desk))


@writing("POST", "/projects", 200, ProjectAtLocation, "SavedProject")
def save_project(call: Write, body: NewProject) -> Response:
    """Adds it, or sets what is given."""
    return call.once(lambda desk: catalogue.save_project(desk, **body.given()))
