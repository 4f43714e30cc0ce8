"""The buyer's answer to a request in free text."""

import re
from typing import Any

from starlette.responses import Response

from planner.access import buying, catalogue, site
from planner.access.desk import Desk
from planner.errors import InputError
from planner.service.queries.text_requests import RequestRow
from planner.service.results import Result
from planner.web.pages.catalogue import NEW_ITEM_FIELDS, supplier_names
from planner.web.pages.routes import action, page
from planner.web.visit import Then, Visit
from planner.web.wording import goods

_MOST_MATCHES = 8


@page("/answer", buying.answer)
def answer_page(visit: Visit) -> Response:
    desk, asked = visit.desk, site.text_request(visit.desk, visit["request"])
    return visit.show(
        "answer.html",
        asked=asked,
        matches=_matches(desk, visit["search"] or asked.text),
        fields=NEW_ITEM_FIELDS,
        suppliers=supplier_names(desk),
    )


def _matches(desk: Desk, text: str) -> list[Any]:
    """The items with all of its words, and then those with one of the longest."""
    words = sorted(re.findall(r"\w{4,}", text), key=len, reverse=True)[:2]
    found: dict[str, Any] = {}
    for search in dict.fromkeys([text, *words]):
        found |= {item.item: item for item in site.list_items(desk, size=_MOST_MATCHES, search=search).rows}
    return [item for item in found.values() if not item.retired][:_MOST_MATCHES]


@action("/answer", buying.answer, answer_page)
def give_an_item(desk: Desk, visit: Visit) -> Then:
    if not visit["item"]:
        raise InputError("Choose the item, or add a new one.", code="missing_value", field="item")
    return _then(desk, buying.answer(desk, visit["request"], item=visit["item"], quantity=visit.quantity()))


@action("/answer/new-item", buying.answer, answer_page)
def give_a_new_item(desk: Desk, visit: Visit) -> Then:
    added = catalogue.add_item(desk, visit["item"], **visit.terms(NEW_ITEM_FIELDS, visit.filled(*NEW_ITEM_FIELDS)))
    answered = buying.answer(desk, visit["request"], item=added.value.item, quantity=visit.quantity())
    return _then(desk, Result(answered.value, [*added.warnings, *answered.warnings]))


def _then(desk: Desk, result: Result[RequestRow]) -> Then:
    demand = site.demand(desk, result.value.ref or "")
    what = goods(demand.row.quantity, demand.row.unit, demand.name or demand.row.item)
    return Then("/morning", f"{result.value.text} is now a request for {what}.", result)


@action("/answer/decline", buying.answer, answer_page)
def decline(desk: Desk, visit: Visit) -> Then:
    result = buying.answer(desk, visit["request"], decline=visit["decline"])
    return Then("/morning", f"Declined {result.value.text}. The site sees your reason.", result)
