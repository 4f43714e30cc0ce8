"""What to order, and when. The names in `__all__` are the public API; all else is private.

>>> import planner
>>> planner.solve({1: 100, 2: 100, 8: 350}, order_cost=200, holding_cost="0.2").total_cost
Decimal('420')
"""

from importlib import import_module
from typing import TYPE_CHECKING

from planner.errors import InputError, PlannerError

if TYPE_CHECKING:
    from planner.api import Planner
    from planner.service.queries.solving import Lot, Solution, solve

__version__ = "1.2.0"
__all__ = ["InputError", "Lot", "Planner", "PlannerError", "Solution", "solve"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `planner --help` does not wait for the database libraries.
    if name not in __all__:
        raise AttributeError(f"module 'planner' has no attribute {name!r}")
    return getattr(import_module("planner.api" if name == "Planner" else "planner.service.queries.solving"), name)
