"""The pages, by what they are about. Importing a module adds its routes."""

from planner.web.pages import admin, buying, catalogue, entrance, importing, oversight, requests, schedules, stock
from planner.web.pages.routes import router

__all__ = [
    "admin",
    "buying",
    "catalogue",
    "entrance",
    "importing",
    "oversight",
    "requests",
    "router",
    "schedules",
    "stock",
]
