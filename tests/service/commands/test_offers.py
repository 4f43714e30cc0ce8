"""Second suppliers: their offers, orders on their terms, and their own item codes."""

import json
from decimal import Decimal

import openpyxl
import pytest

from planner import Planner
from tests.support.company import MONDAY

TERMS = ("supplier", "price", "lead_days", "preferred")


@pytest.fixture
def two(company):
    company("settings placing=confirmed")
    company("add-supplier T")
    company("add-supplier U")
    company.item("--supplier S --lead-days 3 --supplier-code S-1 --pack box=3000 --unit pcs")
    company("add-offer A T --price 12 --lead-days 1 --min-qty 20 --multiple 5 --price-break 50:11 --supplier-code T-9")
    return company


def codes_on(company, delivery, options=""):
    path = company.folder / "order.xlsx"
    company(f"purchase-order {delivery} --output {path} {options}")
    head, *rows = list(openpyxl.load_workbook(path).active.values)[8:]
    return [dict(zip(head, row, strict=True)).get("Your code") for row in rows if row[0]]


@pytest.mark.both_databases
def test_offers_are_added_changed_listed_and_removed(two):
    assert two.rows("offers A", *TERMS) == [("S", "10", 3, True), ("T", "12", 1, False)]
    two("add-offer a t --price 13 --multiple none")
    assert two.rows("offers", "price", "lead_days", "min_qty", "multiple")[1:] == [("13", 1, "20", None)]
    two("remove-offer A T")
    assert two.rows("offers", "supplier") == ["S"]


def test_an_offer_without_a_lead_time_has_the_items_and_says_so(two):
    assert "3 working day(s) for A from U" in two("add-offer A U --price 9 --lead-days none")
    assert two.rows("offers", *TERMS)[2] == ("U", "9", 3, False)


def test_an_offer_from_the_items_own_supplier_is_its_own_terms(two):
    assert "own terms change" in two("add-offer A S --price 9")
    assert two.rows("offers", *TERMS) == [("S", "9", 3, True), ("T", "12", 1, False)]
    assert two.rows("items", "price") == ["9"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("add-offer A Nobody --price 1", "no supplier 'Nobody'"),
        ("add-offer B T --price 1", "no item 'B'"),
        ("add-offer A U --price -1", "price"),
        ("add-offer A U --lead-days 1", "needs a price"),
        ("add-offer A U --price 5 --price-break 10:6", "must not have a higher price"),
        ("add-offer A U --price 5/crate", "no pack 'crate'"),
        ("remove-offer A U", "no offer"),
        ("remove-offer A S", "own supplier"),
    ],
)
def test_a_bad_offer_stores_nothing(two, line, cause):
    assert cause in two.refuses(line)


def test_a_moved_order_takes_the_offers_terms_and_code(two):
    two("add-demand A 12 2027-03-02")
    two("run")
    assert "no offer" in two.refuses("change-order 1 --supplier U")
    assert codes_on(two, "DL-000001") == ["S-1"]
    assert "12 is raised to 20" in two("change-delivery 1 --supplier T")
    assert two.rows("orders --status open", "quantity", "price", "due") == [("20", "12", "2027-03-02")]
    assert codes_on(two, "DL-000002") == ["T-9"]
    two("change-order 2 --supplier U --price 7")
    assert two.rows("orders --status open", "price", "due") == [("7", "2027-03-04")]
    assert codes_on(two, "DL-000003") == [None]
    two("change-order 3 --supplier T --quantity 50")
    assert two.cost("purchase_value") == 550
    two("change-order 4 --supplier S")
    assert two.cost("purchase_value") == 500


def test_a_whole_purchase_order_moves_without_an_offer_and_says_which_prices_to_check(two):
    two("add-demand A 12 2027-03-02")
    two("run")
    assert "U has no offer for the item of PL-000001" in two("change-delivery 1 --supplier U")
    assert two.rows("orders --status open", "supplier", "price") == [("U", "10")]


def test_an_entered_or_imported_order_has_its_suppliers_offer(two):
    two("add-offer A U --price 100/box --multiple '1 box' --lead-days 2")
    two("add-order A '100 box' 2027-03-10 --supplier U")
    assert two.cost("purchase_value") == 10_000
    two("import orders -", "item,quantity,due,supplier,ref,price\nA,50,2027-03-11,T,P1,\nA,20,2027-03-12,T,P2,3\n")
    assert two.rows("orders", "price")[1:] == ["11", "3"]


@pytest.mark.parametrize(
    ("line", "typed"), [("edit-item A --supplier t", None), ("import items -", "item,supplier\nA,t")]
)
def test_preferring_an_offer_keeps_the_old_terms_as_one(two, line, typed):
    own, other = two.rows("offers")
    two(line, typed)
    assert two.rows("offers") == [other | {"preferred": True}, own | {"preferred": False}]
    two("edit-item A --supplier S --price 8")
    assert two.rows("offers") == [own | {"price": "8"}, other]


def test_a_new_supplier_without_an_offer_keeps_the_terms_but_not_the_code(two):
    two("add-order A 5 2027-03-10 --unsent")
    assert "A (S-1)" in two("edit-item A --supplier U")
    assert two.rows("offers", "supplier", "price", "supplier_code") == [("U", "10", None), ("T", "12", "T-9")]
    assert codes_on(two, "DL-000001") == ["S-1"]


def test_a_copy_from_before_codes_still_opens_and_a_revision_marks_the_code(two):
    two("add-order A 5 2027-03-10 --unsent")
    two("send 1 --by-hand")
    (copy,) = two.contents()["copies"]
    paper = json.loads(copy.content)
    del paper["lines"][0]["supplier_code"]
    two.sql(f"UPDATE copies SET content = '{json.dumps(paper)}'")
    two("change-order 1 --quantity 6")
    assert codes_on(two, "1", "--revision 0") == [None]
    assert codes_on(two, "1") == ["S-1"]


def test_the_python_api_keeps_offers(two):
    with Planner(two.db, today=MONDAY) as planner:
        planner.add_offer("A", "U", price="9.5", lead_days=2)
        planner.remove_offer("A", "T")
        assert [(row["supplier"], row["price"]) for row in planner.offers("A")] == [("S", 10), ("U", Decimal("9.5"))]


PRICES = "item,supplier,quantity,price,lead_days,Vendor item no\nA,U,0,9,2,U-1\nA,U,100,8,,\nA,S,0,10.5,,\n"


@pytest.mark.both_databases
def test_a_price_list_is_read_as_offers_once(two):
    assert "1 added, 1 changed" in two("import prices - --offers --source list", PRICES)
    assert two.rows("offers", "supplier", "price", "lead_days", "price_breaks", "supplier_code") == [
        ("S", "10.5", 3, None, "S-1"),
        ("T", "12", 1, "50:11", "T-9"),
        ("U", "9", 2, "100:8", "U-1"),
    ]
    assert "2 unchanged" in two("import prices - --source list", PRICES)
    assert "no supplier 'V'" in two.refuses(f"import prices {two.file(PRICES.replace('U,100', 'V,100'))} --offers")


@pytest.mark.parametrize("header", ["Min qty", "From qty"])
def test_an_offers_first_quantity_is_its_minimum(two, header):
    for outcome in ("1 added", "1 unchanged"):
        assert outcome in two("import prices - --offers", f"item,supplier,{header},price\nA,U,200,8\nA,U,100,9\n")
        assert two.rows("offers", "price", "min_qty", "price_breaks")[2] == ("9", "100", "200:8")


def test_the_list_of_offers_can_be_imported_again(two):
    two("add-offer A U --price 100/box --lead-days 2")
    path, before = two.folder / "offers.xlsx", two.rows("offers")
    two(f"offers --output {path}")
    assert "3 unchanged" in two(f"import prices {path} --offers")
    two("remove-offer A T")
    two("remove-offer A U")
    two(f"import prices {path} --offers")
    assert two.rows("offers") == before


def test_without_offers_another_suppliers_row_is_warned_of_and_its_code_left(two):
    assert "--offers" in two("import prices -", "item,supplier,Min qty,price,supplier_code\nA,T,0,7,T-2\n")
    assert two.rows("items", "price", "supplier_code") == [("7", "S-1")]
    assert "--offers" not in two("import prices -", "item,supplier,Min qty,price,supplier_code\nA,S,0,7,S-2\n")
    assert two.rows("items", "supplier_code") == ["S-2"]


@pytest.mark.parametrize(
    ("header", "rows", "stored", "warns"),
    [
        ("Supplier code", "V1 V1 V2", [("V1", None), ("V1", None), ("V2", None)], False),
        ("Supplier code", "V1 V2", [("V1", None), ("V2", None)], True),
        ("Supplier,Supplier code", "S,V1 S,V1 T,V2", [("S", None), ("S", None), ("T", None)], False),
        ("Supplier,supplier_code", "S,V1 S,V1", [("S", None), ("S", None)], False),
        ("Supplier,Vendor code", "S,X1 S,X2 T,X1", [("S", "X1"), ("S", "X2"), ("T", "X1")], False),
        ("Supplier,Vendor code", "S,X1 T,X2", [("S", None), ("T", None)], True),
        ("Supplier,supplier_code", "S,X1 T,X2", [("S", "X1"), ("T", "X2")], False),
        ("Supplier code,Supplier part no", "V1,X1 V2,X2", [("V1", "X1"), ("V2", "X2")], False),
    ],
)
def test_a_column_of_supplier_codes_goes_by_its_contents(company, header, rows, stored, warns):
    lines = [f"item,price,order_cost,{header}", *(f"I{n},1,1,{row}" for n, row in enumerate(rows.split()))]
    assert ("may name the supplier" in company("import items -", "\n".join(lines))) == warns
    assert company.rows("items", "supplier", "supplier_code") == stored


def test_many_codes_that_all_differ_are_asked_about(company):
    path = company.file("item,price,order_cost,Supplier code\n" + "".join(f"I{n},1,1,X{n}\n" for n in range(10)))
    assert '--map supplier_code="Supplier code"' in company.refuses(f"import items {path}")
    company(f"import items {path} --map supplier_code='Supplier code'")
    assert company.rows("items", "supplier", "supplier_code")[0] == (None, "X0")
    company(f"import items {path} --map supplier='Supplier code'")
    assert company.rows("items", "supplier")[0] == "X0"
