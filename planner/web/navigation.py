"""Which pages and forms a user is shown. Each names its use case, and that says who may call it."""

from typing import Any

from planner.access.desk import Desk, UseCase

USE_CASES: dict[str, UseCase[..., Any]] = {}  # by path; a page and the form at the same path share one

_ON_SITE = {
    "/ask": "Ask",
    "/requests": "Requests",
    "/arriving": "Deliveries",
    "/stock": "Stock",
    "/schedule": "Schedule",
}
_IN_THE_OFFICE = {
    f"/{name}": name.capitalize()
    for name in [
        "morning",
        "reports",
        "requests",
        "deliveries",
        "orders",
        "stock",
        "schedule",
        "items",
        "suppliers",
        "projects",
        "import",
        "runs",
        "users",
        "settings",
    ]
}


def may(desk: Desk | None, path: str) -> bool:
    return path not in USE_CASES or (desk is not None and desk.may(USE_CASES[path]))


def sections(desk: Desk) -> dict[str, str]:
    """Their labels, by path."""
    offered = _ON_SITE if desk.is_limited else _IN_THE_OFFICE
    return {path: label for path, label in offered.items() if may(desk, path)}
