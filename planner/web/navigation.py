"""Which pages and forms a user is shown. Each names its use case, and that says who may call it."""

from typing import Any

from planner.access.desk import Desk, UseCase

USE_CASES: dict[str, UseCase[..., Any]] = {}  # by path; a page and the form at the same path share one

_ON_SITE = {
    "": {"/ask": "Ask", "/requests": "Requests", "/arriving": "Deliveries", "/stock": "Stock", "/schedule": "Schedule"}
}
_IN_THE_OFFICE = {
    "Buying": {
        "/morning": "Morning",
        "/plan": "Planned orders",
        "/deliveries": "Purchase orders",
        "/orders": "Orders",
    },
    "Sites": {"/requests": "Requests", "/arriving": "Deliveries", "/stock": "Stock", "/schedule": "Schedule"},
    "Records": {"/items": "Items", "/suppliers": "Suppliers", "/projects": "Projects", "/import": "Import"},
    "Company": {
        "/reports": "Reports",
        "/runs": "Runs",
        "/users": "Users",
        "/settings": "Settings",
        "/setup": "Set-up",
    },
}


def may(desk: Desk | None, path: str) -> bool:
    return path not in USE_CASES or (desk is not None and desk.may(USE_CASES[path]))


def sections(desk: Desk) -> dict[str, dict[str, str]]:
    """By heading, their labels by path."""
    offered = _ON_SITE if desk.is_limited else _IN_THE_OFFICE
    return {
        heading: {path: label for path, label in pages.items() if may(desk, path)} for heading, pages in offered.items()
    }
