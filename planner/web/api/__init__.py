"""The JSON API. Importing a module adds its routes."""

from planner.web.api import buying, catalogue, imports, oversight, site
from planner.web.api.calls import router

__all__ = ["DESCRIPTION", "buying", "catalogue", "imports", "oversight", "router", "site"]

DESCRIPTION = (
    "Fields are those of the command line's JSON. Quantities and money come as text, and may be sent as text or "
    "numbers. A site user gets no price or cost. A write with an Idempotency-Key that was used before gets the first "
    "answer. A change that gives `seen`, the fields as they were read, is refused if any of them has changed."
)
