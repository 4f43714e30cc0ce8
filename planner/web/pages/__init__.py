"""The pages, by who uses them. Importing a module adds its routes."""

from planner.web.pages import buying, catalogue, entrance, importing, oversight, schedules, site
from planner.web.visit import router

__all__ = ["buying", "catalogue", "entrance", "importing", "oversight", "router", "schedules", "site"]
