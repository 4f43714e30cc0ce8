"""Filling in the pages' templates."""

from decimal import Decimal

from jinja2 import Environment, PackageLoader, StrictUndefined

from planner.units import to_date


def render(template: str, **facts: object) -> str:
    return _environment().get_template(template).render(facts)


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("planner.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.filters.update(
        number=lambda value: "\N{EN DASH}" if value is None else f"{Decimal(value):,f}",
        percent=lambda share: "\N{EN DASH}" if share is None else f"{share:.1%}",
        day=to_date,
        upper_first=lambda text: text[:1].upper() + text[1:],
    )
    return environment
