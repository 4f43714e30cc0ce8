"""A flag for each declared field."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import click

from planner.fields import Field, Type

Decorator: TypeAlias = Callable[[Callable[..., None]], Callable[..., None]]

_METAVARS = {Type.NAME: "TEXT", Type.ADDRESS: "TEXT", Type.EMAIL: "ADDRESS", Type.WEEKDAYS: "DAYS"}


def field_option(field: Field, *, required: bool = False) -> Decorator:
    flag, meaning = field.name.replace("_", "-"), f"{field.help}."
    if field.type is Type.RULE:
        meaning += " See `planner rules`."
    if field.type is Type.YES_OR_NO:
        return click.option(f"--{flag}/--no-{flag}", default=None, help=meaning)
    if field.type is Type.PRICE_BREAKS:
        meaning += " May be repeated."
        return click.option("--price-break", field.name, metavar="QUANTITY:PRICE", multiple=True, help=meaning)
    if field.type is Type.PACKS:
        meaning = "What else it is asked for or priced in, like pallet=42. May be repeated. pallet=none removes it."
        return click.option("--pack", field.name, metavar="NAME=QUANTITY", multiple=True, help=meaning)
    return click.option(
        f"--{flag}", metavar=_METAVARS.get(field.type, field.type.name), help=meaning, required=required
    )


def field_options(fields: Iterable[Field], *, adding: bool = False) -> Decorator:
    def add(function: Callable[..., None]) -> Callable[..., None]:
        for field in reversed(list(fields)):
            function = field_option(field, required=adding and field.required)(function)
        return function

    return add


def given_fields(options: dict[str, object]) -> dict[str, object]:
    """A repeated option becomes one text."""
    return {
        name: "; ".join(value) if isinstance(value, tuple) else value
        for name, value in options.items()
        if value not in (None, ())
    }
