"""The schemas of what the API takes and gives, made from the declared fields and our named tuples."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from types import GenericAlias
from typing import Any, get_args, get_origin, get_type_hints

from pydantic import BaseModel, ConfigDict, StrictFloat, StrictInt, create_model

from planner.access.view import BASE, ONLY_WITH_REVISIONS, SITE_SEES
from planner.fields import Field, Type

Number = str | StrictInt | StrictFloat


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)


class Change(Body):
    seen: dict[str, str] | None = None


class Remark(BaseModel):
    detail: str
    code: str
    field: str | None
    choices: list[str]


class Problem(Remark):
    type: str
    title: str
    status: int
    errors: list[Remark]


def body_model(name: str, base: type[Body], fields: Mapping[str, Field], *required: str) -> Any:
    """The `required` are texts. Null clears any of the others."""
    texts: dict[str, Any] = dict.fromkeys(required, (str, ...))
    others: dict[str, Any] = {field.name: (_sent_as(field) | None, None) for field in fields.values()}
    return create_model(name, __base__=base, **texts, **others)


def _sent_as(field: Field) -> Any:
    if field.type is Type.YES_OR_NO:
        return bool
    return Number if field.is_decimal or field.type is Type.DAYS else str


@cache
def row_model(kind: type, name: str | None, *, warnings: bool = False) -> Any:
    fields = _schema_fields(kind)
    if warnings:
        fields["warnings"] = (list[Remark], ...)
    return create_model(name or kind.__name__, **fields)


@cache
def page_model(row: Any) -> Any:
    return create_model(f"{row.__name__}Page", rows=(list[row], ...), next=(str | None, ...))


def _schema_fields(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    fields = _schema_fields(hints.pop(BASE)) if BASE in hints else {}
    for name, hint in hints.items():
        is_always_shown = name in SITE_SEES.get(kind, hints) and name != ONLY_WITH_REVISIONS
        fields[name] = (_given_as(hint), ... if is_always_shown else None)
    return fields


def _given_as(hint: Any) -> Any:
    """A decimal goes as text."""
    if hint is Decimal:
        return str
    if Decimal in get_args(hint):
        return str | None
    if get_origin(hint) is list and hasattr(get_args(hint)[0], "_fields"):
        return GenericAlias(list, (row_model(get_args(hint)[0], None),))
    return hint
