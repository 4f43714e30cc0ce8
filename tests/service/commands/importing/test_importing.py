"""F1 to F7 are the scenarios of those names. How files are read is tested under tests/files."""

import openpyxl
import pytest

from tests.support.importing import demands, load, refusal


@pytest.fixture
def company(company):
    company.item("--unit pcs")
    company.item(code="B")
    return company


def test_f1_a_decimal_comma_is_not_a_thousands_separator(company):
    company("import demands -", "\ufeffitem;quantity;due\r\nA;13,75;2027-03-08\r\n".encode())
    assert demands(company) == [("13.75", "03-08")]


def test_f2_an_ambiguous_date_is_refused_until_something_settles_it(company):
    text = "item,quantity,due\nA,1,03/04/2027\n"
    assert "--date-order" in refusal(company, text)
    load(company, text + "A,2,13/04/2027\n")
    assert demands(company) == [("1", "04-03"), ("2", "04-13")]
    company("settings date_order=mdy")
    load(company, "item,quantity,due,project\nA,3,03/04/2027,US\n")
    assert demands(company)[0] == ("3", "03-04")


def test_f3_item_codes_are_kept_as_typed(company):
    codes = ["00123", "1.10", "12E3", "NA"]
    load(company, "item,price,order_cost\n" + "".join(f"{code},1,1\n" for code in codes), kind="items")
    load(company, "item,quantity,due\n" + "".join(f"{code},1,2027-03-08\n" for code in codes))
    assert company.rows("demands", "item") == codes


def test_f4_a_file_with_refs_is_imported_once_and_a_changed_row_is_a_revision(company):
    text = "ref,item,quantity,due\nR1,A,100,2027-03-08\nR2,A,100,2027-03-08\nR2,A,100,2027-03-08\n"
    assert (load(company, text), load(company, text)) == ((2, 0, 0, 1), (0, 0, 0, 3))
    assert load(company, text.replace("R1,A,100", "R1,B,120"), "--replace") == (0, 1, 0, 2)
    assert company.rows("demands --ref R1 --revisions", "item", "quantity") == [("A", "100"), ("B", "120")]
    assert "also on line 2" in refusal(company, text + "R1,A,5,2027-03-08\n")


def test_f4_a_file_without_refs_is_imported_once_and_a_changed_one_needs_a_word(company):
    text = "item,quantity,due\nA,100,2027-03-08\nA,7,2027-03-09\nA,7,2027-03-09\n"
    assert (load(company, text), load(company, text)) == ((3, 0, 0, 0), (0, 0, 0, 3))
    edited = text.replace("100", "120")
    assert "--replace" in refusal(company, edited)
    assert load(company, edited, "--replace") == (0, 1, 0, 2)
    assert demands(company) == [("120", "03-08"), ("7", "03-09"), ("7", "03-09")]


@pytest.mark.parametrize(
    "changed",
    [
        "item,quantity,due,project\nA,100,2027-03-15,P\nB,5,2027-03-09,P\n",
        "item,quantity,due,project\nB,5,2027-03-09,P\n",
        "item,quantity,due,project\nA,100,2027-04-01,P\n",
        "item,quantity,due,project,ref\nA,100,2027-03-08,P,NEW\n",
    ],
    ids=["a date moved", "a row gone", "nothing in common", "refs added"],
)
def test_replace_makes_the_projects_imported_demand_what_the_file_says(company, changed):
    load(company, "item,quantity,due,project\nA,100,2027-03-08,P\nB,5,2027-03-09,P\nB,1,2027-05-01,Other\n")
    company("add-demand A 2 2027-05-02 --project P")
    assert "--add" in refusal(company, changed)
    load(company, changed, "--replace")
    in_file = [(row.split(",")[1], row.split(",")[2][5:]) for row in changed.splitlines()[1:]]
    assert sorted(demands(company)) == sorted([*in_file, ("1", "05-01"), ("2", "05-02")])


def test_added_files_can_each_be_imported_again(company):
    first, second = (f"item,quantity,due\nA,{quantity},2027-03-08\n" for quantity in (100, 120))
    load(company, first)
    assert load(company, second, "--add") == (1, 0, 0, 0)
    assert [load(company, first), load(company, second), load(company, second, "--add")] == [(0, 0, 0, 1)] * 3


@pytest.mark.parametrize("refs", [("", ""), ("R1", "R2")])
def test_an_old_file_never_undoes_what_people_changed_since(company, refs):
    text = "ref,item,quantity,due,project\n{},A,100,2027-03-02,P\n{},B,5,2027-03-09,P\n".format(*refs)
    load(company, text)
    company("shift-project P --days 3")
    company(f"cancel-demand {company.rows('demands', 'ref')[1]}")
    company.run_through("03-10")
    assert load(company, text) == load(company, text, "--replace") == (0, 0, 0, 2)
    assert demands(company) == [("100", "03-05")]


def test_replace_leaves_issued_lines_alone(company):
    load(company, "item,quantity,due\nA,100,2027-03-01\nA,5,2027-03-09\n")
    company("run")
    assert load(company.on("03-02"), "item,quantity,due\nA,5,2027-03-09\n", "--replace") == (0, 0, 0, 1)


def test_a_row_marked_cancelled_is_never_ordered(company):
    load(company, "ref,item,quantity,due\nR1,A,1,2027-03-08\n")
    text = "ref,item,quantity,due,status\nR1,A,1,2027-03-08,Cancelled\nR2,A,1,2027-03-08,cancelled\n"
    assert (load(company, text), demands(company)) == ((0, 0, 1, 1), [])


def test_f5_every_bad_row_is_named_and_nothing_is_stored(company):
    rows = ["A,1,2027-03-08,pcs,New"] * 1000
    rows[10:10] = ["A,-4,2027-03-08,pcs,", "Z,1,2027-03-08,pcs,", "A,1,2027-02-30,pcs,", "A,1,2027-03-08,kg,"]
    message = refusal(company, "item,quantity,due,unit,project\n" + "\n".join(rows))
    for part in ("4 problems", "line 12, column quantity", "line 13, column item", "line 14, column due", "not kg"):
        assert part in message


def test_f6_past_rows_need_a_word_which_touches_only_them(company):
    text = "item,quantity,due\nA,10,2026-05-01\nA,3,2027-03-01\n"
    assert "--overdue" in refusal(company, text)
    assert "--notice-days" in refusal(company, text, "--history")
    load(company, text, "--history --notice-days 10")
    load(company, "item,quantity,due,project\nB,4,2026-05-01,P\n", "--overdue")
    company("run")
    assert company.rows("orders", "item", "quantity", "late") == [("A", "3", False), ("B", "4", True)]
    assert company.rows("demands --item A", "status", "known_on") == [("history", "2026-04-21"), ("open", "2027-03-01")]
    assert company.cost("shortage_unit_days") == 0


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "[red]x", "'; DROP TABLE items; --", "100%s"])
def test_f7_a_projects_name_stays_text(company, name):
    load(company, f'item,quantity,due,project\nA,1,2027-03-08,"{name}"\n')
    assert name in company("demands")
    company(f"demands --output {company.folder / 'out.xlsx'}")
    (cell,) = [cell for cell in openpyxl.load_workbook(company.folder / "out.xlsx").active[2] if cell.value == name]
    assert cell.data_type == "s"
    assert ",=" not in company("demands --format csv")


def test_a_dry_run_tells_how_the_file_is_read_and_stores_nothing(company):
    before = company.contents()
    path = company.file("Material;Antal;Need date;Job\na;2,5;8 Mar 2027;New\n")
    told = company(f"import demands {path} --map quantity=Antal --dry-run")
    assert all(part in told for part in ("Antal", "add 2.5 of A due 2027-03-08", "New is a new project", "1 added"))
    assert company.contents() == before


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_exports_import_again_unchanged_here_and_elsewhere(company, new_company, suffix):
    company("add-item 007 --name=-x --price 1.125 --order-cost 0 --holding-rate 15% --multiple 0.25 --merge-last-lot")
    company("add-demand 007 1.125 +3d --project =A1 --location north --note 'say \"hi\"'")
    company("add-demand A 1000 +3d")
    other = new_company("sqlite")
    other("settings decimal=comma")
    for kind in ("items", "demands"):
        path = company.folder / f"{kind}.{suffix}"
        company(f"{kind} --output {path}")
        assert company.rows(f"import {kind} {path}", "added", "changed") == [(0, 0)]
        other(f"import {kind} {path}")
        assert other.rows(kind) == company.rows(kind)
    assert "PD-000003" in other("add-demand A 1 +1d")


def test_a_template_can_be_filled_in_and_is_never_overwritten(company):
    path = company.folder / "stock.xlsx"
    company(f"import --template stock --output {path}")
    book = openpyxl.load_workbook(path)
    book.worksheets[0]["A2"], book.worksheets[0]["B2"] = "A", 4
    book.save(path)
    assert "exists" in company.refuses(f"import --template stock --output {path}")
    company(f"import stock {path}")
    assert company.rows("stock A", "on_hand") == ["4"]


def test_a_blank_cell_leaves_an_items_term_as_it_is(company):
    assert load(company, "item,price,order_cost,max_qty\na,12,,0\n", kind="items") == (0, 1, 0, 0)
    assert company.rows("items A", "price", "order_cost", "max_qty") == [("12", "100", None)]
    assert "line 2, column order_cost" in refusal(company, "item,price,order_cost\nNEW,1,\n", kind="items")


def test_an_old_stock_file_does_not_bring_back_what_was_used(company):
    text = "item,quantity,location\nA,30,\nA,4,north\n"
    load(company, text, kind="stock")
    company("add-demand A 30 today")
    company.run_through("03-02")
    assert load(company, text, kind="stock") == (0, 0, 0, 2)
    assert company.rows("stock A", "on_hand") == ["0", "4"]
    assert "Add them up" in refusal(company, text + "a,1,NORTH\n", kind="stock")


def test_an_imported_order_with_our_number_or_a_known_ref_is_that_order(company):
    company("add-demand A 10 today")
    company("run")
    text = "ref,item,quantity,due\nPL-000001,A,10,2027-03-04\nPO-1,B,5,2027-03-08\nPO-1,A,6,2027-03-08\n"
    assert (load(company, text, kind="orders"), load(company, text, kind="orders")) == ((2, 1, 0, 0), (0, 0, 0, 3))
    assert load(company, "ref,item,quantity,due\nPO-1,B,7,2027-03-08\n", kind="orders") == (0, 1, 0, 0)
    assert company.rows("orders", "quantity", "due") == [("10", "2027-03-04"), ("6", "2027-03-08"), ("7", "2027-03-08")]
    company(f"orders --output {company.folder / 'orders.xlsx'}")
    assert company.rows(f"import orders {company.folder / 'orders.xlsx'}", "unchanged") == [3]
    assert "several orders" in company.refuses("receive PO-1")
    assert "not an order of ours" in refusal(
        company, "ref,item,quantity,due\nPL-000001,B,1,2027-03-08\n", kind="orders"
    )


def test_an_order_that_looks_like_one_of_ours_is_not_stored_twice_unasked(company):
    company("add-demand A 10 today")
    company("run")
    assert "may be PL-000001" in refusal(company, "PO,item,qty,due\n45,A,10,2027-03-01\n", kind="orders")
    load(company, "order,ref,item,quantity,due\nPL-000001,45,A,10,2027-03-01\n", kind="orders")
    assert company.rows("orders", "ref") == ["45"]


def test_an_overdue_order_is_not_assumed_to_have_come(company):
    text = "ref,item,quantity,due\nPO-1,A,5,2027-02-01\n"
    assert "--overdue" in refusal(company, text, kind="orders")
    load(company, text, "--overdue", kind="orders")
    company.run_through("03-03")
    assert company.rows("stock A", "on_hand", "on_order") == [("0", "5")]


def test_a_quantity_that_moves_in_a_wide_file_is_not_doubled_by_its_ref(company):
    wide = "ref,item,2027-03-08,2027-03-15\nR1,A,{}\n"
    load(company, wide.format("100,"))
    assert "--replace" in refusal(company, wide.format(",100"))
    load(company, wide.format(",100"), "--replace")
    assert demands(company) == [("100", "03-15")]


@pytest.mark.parametrize("dates", [("15", "08"), ("15", "22")], ids=["the old file", "the file shifted too"])
def test_after_a_shift_both_the_old_and_the_shifted_file_are_no_news(company, dates):
    text = "item,quantity,due,project\nA,100,2027-03-{},P\nA,100,2027-03-{},P\n"
    load(company, text.format("15", "08"))
    company("shift-project P --days 7")
    assert load(company, text.format(*dates), "--replace") == (0, 0, 0, 2)
    assert demands(company) == [("100", "03-15"), ("100", "03-22")]


def test_the_status_column_is_never_passed_over_silently(company):
    load(company, "item,quantity,due\nA,1,2027-03-08\n")
    rows = "A,1,2027-03-08,Void\nA,2,2027-02-08,issued\nA,3,2027-03-09,Delivered\nA,4,2027-03-09,On hold\n"
    told = company("import demands - --overdue --add", "item,quantity,due,status\n" + rows)
    assert (demands(company), "2 row(s) are marked as done" in told, "open: On hold" in told) == (
        [("4", "03-09")],
        True,
        True,
    )


def test_a_later_file_with_history_orders_nothing_for_a_line_already_issued(company):
    load(company, "item,quantity,due\nA,100,2027-03-01\n")
    company("run")
    load(company.on("03-04"), "item,quantity,due\nA,120,2027-03-01\n", "--replace --history --notice-days 3")
    company("run")
    assert len(company.orders()) == 1


def test_rows_that_may_be_double_or_missed_are_asked_about(company):
    def told(rows, options=""):
        return company(f"import demands - {options}", "item,quantity,due\n" + rows)

    told("B,9,2027-02-01\n", "--history --notice-days 1")
    assert "stored as history" in told("B,9,2027-02-01\n", "--overdue")
    company("add-demand B 5 2027-03-09 --ref TYPED")
    assert "may be TYPED" in refusal(company, "item,quantity,due\nA,100,2027-03-01\nB,5,2027-03-09\n")
    told("A,100,2027-03-01\nB,5,2027-03-09\n", "--replace")
    company.run_through("03-02")
    told("A,100,2027-03-15\nB,5,2027-03-09\n", "--replace")
    assert (demands(company)[1:], company.rows("stock A", "on_hand")) == ([("5", "03-09"), ("100", "03-15")], ["100"])


@pytest.mark.both_databases
def test_an_unchanged_order_row_never_undoes_the_buyers_change(company):
    text = "ref,item,quantity,due\nPO1,A,100,2027-03-03\n"
    load(company, text, kind="orders")
    company("change-order PO1 --due 2027-03-10 --quantity 60")
    assert load(company.on("03-05"), text + "PO2,A,5,2027-04-20\n", kind="orders") == (1, 0, 0, 1)
    assert company.rows("orders", "quantity") == ["60", "5"]
    assert "--overdue" in refusal(company, text, "--replace", kind="orders")


def test_a_known_order_is_found_without_its_location_and_in_any_case(company):
    company("add-order A 50 2027-03-10 --location north --ref PO1")
    assert load(company, "ref,item,quantity,due\npo1,A,50,2027-03-10\n", kind="orders") == (0, 0, 0, 1)


def test_order_rows_without_refs_are_imported_once(company):
    text = "item,quantity,due\nA,5,2027-02-25\n"
    assert load(company, text, "--history", kind="orders") == (0, 0, 0, 0)
    assert load(company, text, "--overdue", kind="orders") == (1, 0, 0, 0)
    assert load(company, text + "A,6,2027-03-09\n", kind="orders") == (1, 0, 0, 1)


def test_an_overdue_row_may_be_an_order_that_was_assumed_received(company):
    company("add-demand A 100 today")
    company.run_through("03-03")
    assert "may be PL-000001" in refusal(company, "ref,item,quantity,due\n45,A,100,2027-03-01\n", "--overdue", "orders")
