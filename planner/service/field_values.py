"""The declared fields' values: from what is typed to what is stored, and from that to what is listed."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from planner.errors import InputError
from planner.fields import Field, Type
from planner.rules.registry import rule_name
from planner.service import values
from planner.service.addresses import mail_address
from planner.service.packs import edited_packs
from planner.service.settings import closed_days, weekdays
from planner.store.points import write_breaks
from planner.units import to_date, to_decimal

_LONGEST_LIST_OF_DAYS = 4000


def parse_fields(declared: Mapping[str, Field], given: Mapping[str, object], owner: str) -> dict[str, Any]:
    require_declared(declared, given, owner)
    return {name: parse_field(declared[name], value) for name, value in given.items()}


def require_declared(declared: Mapping[str, Field], given: Iterable[str], owner: str) -> None:
    """`owner` begins a sentence, like "An item"."""
    for name in given:
        if name not in declared:
            text = f"{owner} has no {name!r}. It has: {', '.join(declared)}."
            raise InputError(text, code="unknown_field", field=name, choices=declared)


def parse_field(field: Field, value: Any) -> Any:
    """None, or the word `none`, clears the field. A date stays as typed, since `+2w` depends on the day."""
    if field.type is Type.WEEKDAYS and value in ("", [], ()):
        text = "A supplier needs a day to deliver on. Give some, like tue,thu; or mon-sun for any."
        raise InputError(text, code="no_delivery_day", field=field.name)
    if is_cleared(field, value):
        return field.default
    match field.type:
        case Type.TEXT | Type.ADDRESS:
            return values.text(value, field.name, field.most or values.LONGEST_TEXT)
        case Type.NAME:
            return values.name(value, field.name)
        case Type.EMAIL:
            return _mail_addresses(field, value)
        case Type.AMOUNT | Type.QUANTITY if field.above_zero:
            return values.quantity(value, field.name)
        case Type.AMOUNT | Type.QUANTITY:
            return values.number(value, field.name, field.places)
        case Type.RATE:
            return values.rate(value, field.name)
        case Type.DAYS:
            return values.whole(value, field.name, 1 if field.above_zero else 0, field.most or values.MOST_DAYS)
        case Type.YES_OR_NO:
            return values.yes_or_no(value, field.name)
        case Type.RULE:
            return rule_name(value)
        case Type.PRICE_BREAKS:
            return write_breaks(values.price_breaks(value, field.name))
        case Type.PACKS:
            return edited_packs(None, value)
        case Type.WEEKDAYS | Type.DATES:
            return _list_of_days(field, value)
        case Type.DATE:
            return value


def is_cleared(field: Field, value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in _clearing_words(field))


def _clearing_words(field: Field) -> tuple[str, ...]:
    if field.type in (Type.TEXT, Type.NAME):  # "None" may be what it is called
        return ("",)
    return ("", "none") if field.type in (Type.ADDRESS, Type.EMAIL) else ("", "none", "default")


def _mail_addresses(field: Field, value: object) -> str:
    text = values.text(", ".join(map(str, value)) if isinstance(value, list | tuple) else value, field.name)
    addresses = [mail_address(part, field.name) for part in re.split("[,;]", text) if part.strip()]
    return ", ".join(dict.fromkeys(addresses or [mail_address(text, field.name)]))


def _list_of_days(field: Field, value: object) -> str:
    """Checked, and kept as it was written."""
    joined = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    text = values.text(joined, field.name, _LONGEST_LIST_OF_DAYS)
    check = weekdays if field.type is Type.WEEKDAYS else closed_days
    check(text, field.name)
    return text


def listed(field: Field, stored: Any) -> Any:
    if stored is None or stored == "":
        return None
    if field.type is Type.DATE:
        return to_date(stored)
    return to_decimal(stored, field.places) if field.is_decimal else stored


def row_type(name: str, fields: Iterable[Field], **first: Any) -> Any:
    """The named tuple for a listing of these fields, after the columns `first`."""
    columns = first | {field.name: _listed_type(field) for field in fields}
    return NamedTuple(name, list(columns.items()))


def _listed_type(field: Field) -> Any:
    others: dict[Type, Any] = {Type.DAYS: int, Type.YES_OR_NO: bool, Type.DATE: date}
    kind = Decimal if field.is_decimal else others.get(field.type, str)
    return kind if field.required or field.default is not None else kind | None
