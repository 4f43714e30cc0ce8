"""What stays written out beside the declared fields must agree with them."""

import dataclasses
import inspect

import pytest

from planner import Planner
from planner.fields import ITEM_FIELDS, LOCATION_FIELDS, PROJECT_FIELDS, SUPPLIER_FIELDS, Type
from planner.planning.terms import Terms
from planner.service.settings import SETTINGS
from planner.store import tables
from planner.store.catalogue import Project
from planner.store.suppliers import Supplier
from planner.store.terms import ItemTerms

LABELS = {"name", "unit", "packs"}
BOOKKEEPING = {"made_from", "id", "item_id", "valid_from", "replaced_on", "entered_by", "own", "site_safety_stocks"}
COPIED = {"days_per_year", "supplier_id", "delivery_cost", "free_above", "supplier_days"}  # from settings and supplier
COPIED |= {"supplier_safety_days"}
BOOKKEEPING |= {"pack_prices"}  # part of the prices
SAMPLES = {
    Type.TEXT: "Some text",
    Type.NAME: "Some name",
    Type.ADDRESS: "1 Example Road",
    Type.EMAIL: "sales@example.com",
    Type.AMOUNT: "12.5",
    Type.QUANTITY: "6",
    Type.RATE: "0.25",
    Type.DAYS: "9",
    Type.YES_OR_NO: "yes",
    Type.RULE: "ww",
    Type.PRICE_BREAKS: "3:11",
    Type.PACKS: "pallet=42",
    Type.WEEKDAYS: "tue,thu",
    Type.DATE: "2027-06-01",
    Type.DATES: "2027-07-12..2027-07-30",
}


def test_an_items_fields_are_the_columns_of_its_tables_and_of_its_terms():
    terms = ITEM_FIELDS.keys() - LABELS
    assert set(tables.items.c.keys()) >= LABELS
    assert set(tables.terms.c.keys()) - BOOKKEEPING - COPIED == terms
    assert set(ItemTerms._fields) == set(tables.terms.c.keys()) - {"replaced_on"}
    assert {field.name for field in dataclasses.fields(Terms)} - BOOKKEEPING - COPIED <= terms


def test_a_suppliers_a_projects_and_a_locations_fields_are_the_columns_of_their_tables():
    identity = {"id", "name", "key"}
    assert set(tables.suppliers.c.keys()) - identity == set(Supplier._fields) - identity == SUPPLIER_FIELDS.keys()
    assert set(tables.locations.c.keys()) - identity == LOCATION_FIELDS.keys()
    assert set(tables.projects.c.keys()) - identity == set(Project._fields) - identity
    assert {name.removesuffix("_id") for name in Project._fields} - identity - {
        "schedule_ends"
    } == PROJECT_FIELDS.keys()


def test_a_field_that_is_never_blank_is_stored_with_its_default():
    for fields, record in ((ITEM_FIELDS, ItemTerms), (SUPPLIER_FIELDS, Supplier)):
        defaults = {name: field.default for name, field in fields.items() if field.default is not None}
        assert defaults
        assert defaults == {name: record._field_defaults[name] for name in defaults}


def test_an_inherited_field_has_its_setting():
    assert {name for name, field in ITEM_FIELDS.items() if field.inherited} == ITEM_FIELDS.keys() & SETTINGS.keys()


@pytest.mark.parametrize(
    ("method", "fields"),
    [
        (Planner.add_item, ITEM_FIELDS),
        (Planner.add_supplier, SUPPLIER_FIELDS),
        (Planner.add_project, PROJECT_FIELDS),
        (Planner.add_location, LOCATION_FIELDS),
    ],
)
def test_the_python_api_takes_every_field_and_requires_the_required(method, fields):
    signature = inspect.signature(method)
    signature.bind("self", "name", **dict.fromkeys(fields))
    keywords = [one for one in signature.parameters.values() if one.kind is one.KEYWORD_ONLY]
    assert {one.name for one in keywords} <= fields.keys()
    assert [one.name for one in keywords if one.default is one.empty] == [
        name for name in fields if fields[name].required
    ]


def flag(field):
    if field.type is Type.YES_OR_NO:
        return f"--{field.name.replace('_', '-')}"
    name = {Type.PRICE_BREAKS: "price-break", Type.PACKS: "pack"}.get(field.type, field.name.replace("_", "-"))
    return f"--{name} '{SAMPLES[field.type]}'"


def as_listed(field):
    return {Type.YES_OR_NO: True, Type.DAYS: 9}.get(field.type, SAMPLES[field.type])


@pytest.mark.parametrize(
    ("kind", "verb", "fields"),
    [
        (
            "item",
            "edit",
            {name: field for name, field in ITEM_FIELDS.items() if name != "perishable"},
        ),  # it bars safety stock
        ("supplier", "add", SUPPLIER_FIELDS),
        ("project", "add", PROJECT_FIELDS),
        ("location", "add", LOCATION_FIELDS),
    ],
)
def test_each_field_goes_from_its_flag_to_its_listing(company, kind, verb, fields):
    company("add-item A --price 1 --order-cost 1")
    company(f"{verb}-{kind} A {' '.join(map(flag, fields.values()))}")
    (row,) = [row for row in company.rows(f"{kind}s") if row[kind] == "A"]
    assert {name: row[name] for name in fields} == {name: as_listed(field) for name, field in fields.items()}


@pytest.mark.parametrize(("kind", "fields"), [("item", ITEM_FIELDS), ("supplier", SUPPLIER_FIELDS)])
def test_each_field_goes_from_its_column_to_its_listing(company, kind, fields):
    fields = {name: field for name, field in fields.items() if name != "safety_stock"}
    cells = ";".join(SAMPLES[field.type] for field in fields.values())
    company(f"import {kind}s -", f"{kind};{';'.join(fields)}\nA;{cells}\n")
    (row,) = [row for row in company.rows(f"{kind}s") if row[kind] == "A"]
    assert {name: row[name] for name in fields} == {name: as_listed(field) for name, field in fields.items()}
