"""Files that come a second time in another guise, and must neither double nor lose anything."""

import pytest

from tests.support.importing import demands, load, refusal


@pytest.fixture
def company(company):
    company.item("--unit kg")
    company.item(code="B")
    return company


@pytest.mark.parametrize("maps", [("", "--map project=Contract"), ("--map project=Contract", "")])
def test_a_file_read_with_and_without_its_projects_is_the_same_needs(company, maps):
    text = "item,quantity,due,Contract\nA,100,2027-03-08,North\nA,100,2027-03-08,South\n"
    load(company, text, maps[0])
    assert "may be PD-000001" in refusal(company, text, maps[1])
    assert load(company, text, f"{maps[1]} --replace") == (0, 2, 0, 0)
    assert load(company, text, maps[1]) == (0, 0, 0, 2)
    assert company.rows("demands", "project") == (["North", "South"] if maps[1] else [None, None])


@pytest.mark.parametrize(
    "rows", [",A,100,2027-03-08,P\n,B,1,2027-03-09,P", ",A,120,2027-03-08,P", "R,A,100,2027-03-08,P"]
)
def test_a_row_that_may_be_another_files_is_asked_about(company, rows):
    load(company, "item,quantity,due\nA,100,2027-03-08\n")
    text = f"ref,item,quantity,due,project\n{rows}\n"
    assert "may be PD-000001" in refusal(company, text)
    load(company, text, "--replace")
    assert company.rows("demands --item A", "project") == ["P"]


def test_two_projects_may_send_equal_files(company):
    for project in ("North", "South"):
        assert load(company, f"item,quantity,due,project\nA,100,2027-03-08,{project}\n") == (1, 0, 0, 0)


def test_a_file_is_unchanged_after_its_project_has_moved(company):
    text = "item,quantity,due,project\nA,100,2027-03-08,P\n"
    load(company, text)
    company("add-project P --location north")
    assert load(company, text) == (0, 0, 0, 1)
    assert load(company, text + "A,5,2027-03-09,P\n", "--add") == (1, 0, 0, 1)
    assert company.rows("demands", "location") == ["main", "north"]


@pytest.mark.parametrize("kind", ["demands", "orders"])
@pytest.mark.parametrize("refs", [("001", "1"), ("1", "001"), ("Ré-1", "rÉ-1")])
def test_a_ref_that_lost_or_gained_its_zeros_or_case_is_the_same_line(company, kind, refs):
    first, second = (f"ref,item,quantity,due\n{ref},A,100,2027-03-08\n" for ref in refs)
    load(company, first, kind=kind)
    assert load(company, second, kind=kind) == load(company, second, "--add", kind) == (0, 0, 0, 1)


@pytest.mark.parametrize("rows", ["A,North,5\nB,South,0\n", "B,South,\n"])
def test_a_project_whose_wide_row_is_emptied_needs_nothing(company, rows):
    header = "item,project,2027-03-08\n"
    load(company, header + "A,North,5\nB,South,40\n")
    assert "--replace" in refusal(company, header + rows)
    load(company, header + rows, "--replace")
    assert demands(company) == [("5", "03-08")]


def test_an_open_line_that_the_file_calls_done_is_no_longer_ordered(company):
    text = "ref,item,quantity,due,status\nR1,A,100,2027-03-08,{}\n"
    load(company, text.format("open"))
    assert [load(company, text.format("closed")) for _ in range(2)] == [(0, 0, 1, 0), (0, 0, 0, 1)]
    company.run_through("03-08")
    assert company.orders() == []


def test_a_closed_row_of_nothing_is_left_out_of_history(company):
    text = "item,quantity,due,status\nA,0,2027-02-01,closed\nA,5,2027-02-02,closed\n"
    told = company("import demands - --history --notice-days 2", text)
    assert "1 added" in told
    assert "1 row(s) are marked as done, and are left out" in told


def test_a_revision_says_what_the_line_was(company):
    load(company, "ref,item,quantity,due,project\n1,A,100,2027-03-10,N\n")
    told = company("import demands - --replace", "ref,item,quantity,due,project\n1,B,7,2027-03-20,S\n")
    assert "from 100 of A due 2027-03-10 for N to 7 of B due 2027-03-20 for S" in told


def test_a_unit_in_the_quantitys_header_is_checked(company):
    assert "counted in kg, not t" in refusal(company, "item,Qty (t),due\nA,5,2027-03-08\n")
    assert load(company, "item,Qty (KG),due\nA,5,2027-03-08\n") == (1, 0, 0, 0)


def test_amount_is_the_quantity_only_for_want_of_another(company):
    load(company, "item,Qty,Amount,due\nA,5,47.50,2027-03-08\n")
    assert "If it is money" in company("import demands - --add", "item,Amount (kg),due\nA,6,2027-03-09\n")
    assert demands(company) == [("5", "03-08"), ("6", "03-09")]


@pytest.mark.parametrize("ref", ["4", ""])
def test_an_order_read_again_with_its_location_is_not_a_second_one(company, ref):
    text = f"po,item,qty,eta,Depot\n{ref},A,100,2027-03-10,north\n"
    load(company, text, kind="orders")
    assert "another location" in refusal(company, text, "--map location=Depot", "orders")
    company("cancel-order 1")
    assert load(company, text, "--map location=Depot", "orders") == (1, 0, 0, 0)


def test_one_purchase_order_may_go_to_two_locations(company):
    text = "po,item,qty,eta,site\n4,A,100,2027-03-10,north\n"
    load(company, text, kind="orders")
    assert load(company, text + "4,A,100,2027-03-10,south\n", kind="orders") == (1, 0, 0, 1)


@pytest.mark.parametrize(("answer", "stock"), [("--replace", ["0", "100"]), ("--add", ["100", "100"])])
@pytest.mark.both_databases
def test_counts_read_again_with_their_location_are_asked_about(company, answer, stock):
    text = "item,qty,Depot\nA,100,north\n"
    load(company, text, kind="stock")
    assert "counted at main" in refusal(company, text, "--map location=Depot", "stock")
    load(company, text, f"--map location=Depot {answer}", "stock")
    assert company.rows("stock A", "on_hand") == stock
    company("check")


@pytest.mark.parametrize(
    ("columns", "first", "later"),
    [("Open qty", "100", "70"), ("Quantity,Open qty", "160,100", "160,70"), ("Qty,Qty received", "160,60", "160,90")],
)
def test_an_export_of_open_quantities_agrees_with_the_receipts_here(company, columns, first, later):
    def told(quantities, due="2027-03-10"):
        return company("import orders -", f"PO,Item,{columns},ETA\n45,A,{quantities},{due}\n")

    told(first)
    company("receive 45 30")
    assert "0 added, 1 unchanged" in told(later)
    stale = told(first)
    assert "PL-000001 has 100 to come in the file but 70 here" in stale
    assert "0 added, 1 unchanged" in stale
    told(later, "2027-03-11")
    assert company.rows("orders", "quantity", "received", "due") == [("100", "30", "2027-03-11")]


@pytest.mark.parametrize(("answer", "order"), [("receive 45 30", ("100", "30")), ("--replace", ("70", "0"))])
def test_an_open_quantity_that_falls_is_a_delivery_or_a_cut_as_the_user_says(company, answer, order):
    text = "PO,Item,Open qty,ETA\n45,A,{},2027-03-10\n46,A,0,2027-03-10\n47,A,-1,2027-03-10\n"
    assert load(company, text.format(100), kind="orders") == (1, 0, 0, 0)
    assert "`receive PL-000001 30` first" in refusal(company, text.format(70), kind="orders")
    if answer != "--replace":
        company(answer)
    load(company, text.format(70), "--replace" * (answer == "--replace"), "orders")
    assert company.rows("orders", "quantity", "received") == [order]


@pytest.mark.parametrize(
    ("columns", "cells", "cause"),
    [
        ("Open qty (t)", "5", "not t"),
        ("Qty,Outstanding", "5,1250", "more than was ordered"),
        ("Open qty", "", "missing"),
    ],
)
def test_an_open_quantity_that_cannot_be_right_is_refused(company, columns, cells, cause):
    assert cause in refusal(company, f"PO,Item,{columns},ETA\n45,A,{cells},2027-03-10\n", kind="orders")


@pytest.mark.parametrize("cell", ["No", "2027-02-01", "-"])
def test_a_received_column_need_not_hold_quantities(company, cell):
    assert load(company, f"PO,Item,Qty,Received,ETA\n45,A,5,{cell},2027-03-10\n", kind="orders") == (1, 0, 0, 0)


def test_receipts_since_an_export_are_not_added_to_its_quantity(company):
    company("add-order A 90 2027-03-08")
    company("receive 1 80")
    told = company("import orders -", "order,item,quantity,received,due\nPL-000001,A,100,60,2027-03-08\n")
    assert (company.rows("orders", "quantity"), "40 to come in the file but 20 here" in told) == (["100"], True)


def test_replace_takes_a_ref_without_its_zeros_for_the_stored_one(company):
    load(company, "ref,item,quantity,due\n001,A,100,2027-03-01\n")
    company.run_through("03-03")
    assert load(company, "ref,item,quantity,due\n1,A,100,2027-03-10\n", "--replace") == (0, 1, 0, 0)
    company.run_through("03-10")
    assert len(company.orders()) == 1


def test_a_heading_in_a_wide_file_speaks_for_no_project(company):
    load(company, "item,quantity,due\nA,100,2027-03-01\n")
    assert load(company, "item,project,2027-03-08\nBoards,,\nA,P,5\n", "--replace") == (1, 0, 0, 0)
