"""The pages, by what they are about. Importing a module adds its routes."""

from importlib import import_module
from pkgutil import iter_modules

from planner.web.pages.routes import router

for module in iter_modules(__path__):
    import_module(f"{__name__}.{module.name}")

__all__ = ["router"]
