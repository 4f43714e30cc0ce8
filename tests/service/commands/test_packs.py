"""Quantities and prices in packs, typed and imported."""

import random
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from planner import Planner
from planner.service.unit_names import same_unit

TACKS = "--unit pcs --pack box=3000 --price 100/box"
BOARDS = "--unit sheet --pack pallet=42"


def bought(company):
    return sum(map(Decimal, company.rows("report costs --by item", "purchase_value")[:1]))


@pytest.mark.both_databases
def test_whole_packs_cost_exactly_their_price_everywhere(company):
    company("add-supplier S --delivery-cost 50 --free-above 10000")
    company.item(f"{TACKS} --supplier S")
    assert "300000 pcs (100 box)" in company("add-demand A '100 boxes' 2027-03-01")
    company.run_through("03-02")
    fields = ("quantity", "in_packs", "packs", "price", "pack_price", "value")
    assert company.rows("orders", *fields) == [("300000", "100 box", None, "0.033333", "100/box", "10000.00")]
    assert company.rows("deliveries", "value") == ["10000.00"]
    assert company.rows("report costs --by item", "purchase_value", "delivery_cost")[0] == ("10000.00", "0.00")
    company("check")


def test_a_purchase_order_shows_both(company, tmp_path):
    company("add-supplier S")
    company.item(f"{TACKS} --supplier S")
    company("add-order A '100 box' 2027-03-10 --unsent")
    company(f"purchase-order DL-000001 --output {tmp_path}/order.xlsx")
    rows = list(load_workbook(tmp_path / "order.xlsx").active.values)
    line = dict(zip(rows[8], rows[9], strict=True))
    assert [line[name] for name in ("Quantity", "In packs", "Pack price", "Amount")] == [
        *(300000, "100 box", "100/box", 10000)
    ]


@pytest.mark.parametrize("seed", range(3))
def test_orders_cost_packs_times_price_through_breaks_and_changes(company, seed):
    dice = random.Random(seed)
    size, listed = dice.choice([7, 2999, 30001]), Decimal(dice.randrange(9000, 20000)) / 100
    lower, own = listed - Decimal("7.01"), listed + Decimal("3.33")
    company.item(f"--pack box={size} --price {listed}/box --price-break '500 box:{lower}/box'")
    company("add-order A '400 box' 2027-03-10")
    company("change-order PL-000001 --quantity '900 box'")
    company("add-order A '300 box' 2027-03-11")
    company(f"change-order PL-000002 --split '100 box' --price {own}/box")
    company("edit-item A --pack box=5 --price 1 --price-break none")
    company.run_through("03-02")
    values = [900 * lower, 200 * listed, 100 * own]
    assert list(map(Decimal, company.rows("orders", "value"))) == values
    assert Decimal(company.rows("orders", "discount")[0]) == 900 * (listed - lower)
    assert bought(company) == sum(values)


def test_every_typed_quantity_may_be_in_packs(company):
    company.item(f"{BOARDS} --min-qty '2 pallets' --multiple 1pallet --max-qty '9 PLT' --safety-stock '0.5 pallet'")
    assert company.rows("items", "min_qty", "multiple", "max_qty", "safety_stock") == [("84", "42", "378", "21")]
    company("add-demand", "A\n3 crate\n3 pallet\n+20d\n")
    assert company.rows("demands", "quantity") == ["126"]
    company("change-demand PD-000001 --quantity '100 sheets'")
    assert company.rows("demands", "quantity", "in_packs") == [("100", "2 pallet + 16 sheet")]
    company("count A '5 pallet'")
    company("transfer A '1 pallet' --from main --to north")
    company("add-order A '4 pallet' 2027-03-10")
    company("receive PL-000001 '3 pallet'")
    company("return PL-000001 '1 pallet'")
    assert company.rows("stock", "on_hand", "in_packs") == [("252", "6 pallet"), ("42", "1 pallet")]


def test_editing_a_pack_changes_nothing_stored(company):
    company.item(TACKS)
    company("add-demand A '2 box' +9d")
    assert "Prices stay" in company("edit-item A --pack BX=2500 --pack pallet=50000")
    assert company.rows("items", "packs", "pack_price") == [("BX=2500; pallet=50000", "100/3000 pcs")]
    assert company.rows("demands", "quantity") == ["6000"]
    company("edit-item A --pack boxes=none")
    assert company.rows("items", "packs") == ["pallet=50000"]
    company("edit-item A --pack none --price 2")
    assert company.rows("items", "packs", "pack_price") == [(None, None)]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("edit-item A --pack box=0", "not above zero"),
        ("edit-item A --pack box", "like pallet=42"),
        ("edit-item A --pack 12=12", "starts with a letter"),
        ("edit-item A --pack Sheets=2", "is counted in sheet"),
        ("edit-item A --unit pallets", "no pack can be called pallet"),
        ("edit-item A --pack box=2 --pack BX=3", "both 2 and 3"),
        ("edit-item A --pack box=none", "Its packs are: pallet=42"),
        ("edit-item A --price 3/box", "Its packs are: pallet=42"),
        ("add-demand A '3 crate' +9d", "Its packs are: pallet=42"),
        ("add-demand A '0 pallet' +9d", "not above zero"),
        ("add-demand A '1,5 pallet' +9d", "decimal point"),
        ("add-demand A '999999999 pallet' +9d", "too large"),
    ],
)
def test_a_bad_pack_is_refused_with_its_cause(company, line, told):
    company.item(BOARDS)
    assert told in company.refuses(line)


def test_spellings_of_a_unit():
    groups = [("box", "BX", "Boxes"), ("pc", "pcs", "EA", "No.", "Nos"), ("m²", "sq. m"), ("case", "cases"), ("m",)]
    for group in groups:
        for other in groups:
            assert {same_unit(one, two) for one in group for two in other} == {group is other}


def test_a_files_cells_and_unit_column_may_name_packs(company):
    company.item(BOARDS)
    rows = ["3 pallet;", "2;PLT", "5;sheets", "1,5 pallets;sheet", "7 sheet;pallet"]
    lines = "".join(f"A;{row};2027-04-0{day}\n" for day, row in enumerate(rows, 1))
    company("import demands -", f"item;quantity;unit;due\n{lines}")
    assert company.rows("demands", "quantity") == ["126", "84", "5", "63", "7"]
    company("import stock -", "item,quantity,unit\nA,2,pallet\n")
    assert company.rows("stock", "on_hand") == ["84"]


def test_an_imported_price_is_for_the_rows_pack(company):
    company.item("--unit pcs --pack box=3000")
    text = "item,quantity,unit,price,due,ref\nA,100,box,100,2027-04-01,X\nA,300000,,200/box,2027-04-02,Y\n"
    assert "worth 30,000.00" in company("import orders -", text)
    company("import orders -", text)
    assert company.rows("orders", "quantity", "value") == [("300000", "10000.00"), ("300000", "20000.00")]
    company("import prices -", "item,quantity,unit,price\nA,0,box,100\nA,10,box,95\n")
    assert company.rows("items", "pack_price", "price_breaks") == [("100/box", "30000:95/box")]


@pytest.mark.parametrize(
    ("columns", "cells", "told"),
    [
        ("quantity,unit", "3,crate", "Its packs are: pallet=42"),
        ("quantity,unit", "3 crate,", "Its packs are: pallet=42"),
        ("quantity,unit", "5 kg,", "is counted in sheet, and has no pack 'kg'"),
        ("quantity,price", "3 pallet,399", "399/pallet or 399/sheet"),
    ],
)
def test_a_row_whose_pack_is_in_doubt_is_refused(company, tmp_path, columns, cells, told):
    company.item(BOARDS)
    (tmp_path / "orders.csv").write_text(f"item,due,{columns}\nA,2027-04-01,{cells}\n")
    assert told in company.refuses(f"import orders {tmp_path}/orders.csv")


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_of_items_brings_back_packs_and_exact_prices(company, tmp_path, kind):
    company.item(f"{TACKS} --pack pallet=90000 --price-break '1 pallet:95/box'")
    before, file = company.rows("items"), tmp_path / f"items.{kind}"
    company(f"items --output {file}")
    company("edit-item A --pack none --pack bag=5 --price 1 --price-break none")
    company(f"import items {file}")
    assert company.rows("items") == before


def test_of_a_price_and_its_pack_price_the_edited_one_counts(company):
    company.item(TACKS)
    for cells, price in (("0.033333,200/box", ("0.066667", "200/box")), ("0.07,200/box", ("0.07", None))):
        company("import items -", f"item,price,pack_price\nA,{cells}\n")
        assert company.rows("items", "price", "pack_price") == [price]


def test_a_count_under_the_header_packs_is_not_a_pack(company):
    assert "Ignored column" in company("import items -", "item,price,order_cost,Packs\nA,2,5,12\n")
    assert company.rows("items", "packs") == [None]


def test_the_python_api_takes_packs_as_a_mapping(company):
    with Planner(company.db, today=company.today) as planner:
        planner.add_item("A", price="100/box", order_cost=1, packs={"box": 3000})
        planner.add_demand("A", "2 box", date(2027, 4, 1))
    assert company.rows("demands", "quantity") == ["6000"]
