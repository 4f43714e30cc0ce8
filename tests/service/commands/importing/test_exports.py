"""Files as systems print them. Each test stands for a kind of file."""

import io
import re
import shlex
import zipfile

import openpyxl
import pytest
import xlsxwriter
from odf import opendocument, table, text

from tests.support.importing import demands, load, refusal

HISTORY = "--history --notice-days 14"
PURCHASES = """Date,Item,Qty,Unit price,Vendor
2026-01-12,BEAM,4,90.00,Mill
2026-01-19,SAND,30,2.10,Quarry
2026-02-09,BEAM,6,95.00,Mill
"""


@pytest.fixture
def company(company):
    load(company, "item,unit,price,order_cost\nSAND,t,20,100\nSTUD,pc,4,50\nWOOL,roll,30,60\n", kind="items")
    return company


def stock(company):
    return {(item, place): n for item, place, n in company.rows("stock", "item", "location", "on_hand") if n != "0"}


def test_unknown_items_are_made_from_the_rows(company):
    told = refusal(company, PURCHASES)
    assert all(part in told for part in ("--new-items --set order_cost=AMOUNT.", "--history", "--notice-days"))
    assert "New items: BEAM." in company(f"import demands - --new-items --set order_cost=75 {HISTORY}", PURCHASES)
    assert company.rows("items BEAM", "price", "order_cost", "supplier") == [("95", "75", "Mill")]


def test_a_price_list_gets_its_order_cost_from_set(company):
    prices = "Item code,Description,UoM,Unit price,Per\nTILES,,,,\nTILE,Roof tile,pc,180,100\nLATH,Batten,m,2,\n"
    assert "--set order_cost=" in refusal(company, prices, kind="items")
    assert load(company, prices, "--set order_cost=75", "items") == (2, 0, 0, 0)
    assert company.rows("items TILE", "price", "order_cost") == [("1.8", "75")]
    assert "no field 'colour'" in refusal(company, prices, "--set colour=red", "items")
    assert "not a number" in refusal(company, prices, "--set order_cost=some", "items")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_bad_rows_can_be_passed_over_mended_and_imported(company, suffix):
    rows = "item;quantity;due\nSAND;2,5;2027-03-08\nSAND;-3;2027-03-09\nSTUD;0;2027-03-10\nWOOL;;2027-03-11\n"
    rejects = company.folder / f"bad.{suffix}"
    assert "--skip-bad" in refusal(company, rows)
    load(company, rows, f"--skip-bad {rejects} --dry-run")
    assert not rejects.exists()
    assert company.rows(f"import demands {company.file(rows)} --skip-bad {rejects}", "added", "skipped") == [(1, 2)]
    if suffix == "csv":
        assert "negative" in rejects.read_text()
        rejects.write_text(rejects.read_text().replace("'-3", "3").replace("WOOL;;", "WOOL;1;"))
    else:
        book = openpyxl.load_workbook(rejects)
        book.active["B2"], book.active["B3"] = 3, 1
        book.save(rejects)
    company(f"import demands {rejects} --replace")
    assert demands(company) == [("2.5", "03-08"), ("3", "03-09"), ("1", "03-11")]


def test_a_line_whose_row_is_passed_over_is_not_cancelled(company):
    rows = "item,quantity,due\nSAND,{},2027-03-08\nSTUD,5,2027-03-09\n"
    load(company, rows.format(7))
    load(company, rows.format("seven"), f"--replace --skip-bad {company.folder / 'bad.csv'}")
    assert demands(company) == [("7", "03-08"), ("5", "03-09")]


def test_the_refusal_of_a_movement_list_gives_the_options_that_let_it_in(company):
    rows = "Posting Date,Move,Material,Quantity\n"
    rows += "2026-04-01,GR,SAND,80\n2026-04-02,GI,SAND,-12\n2026-04-09,GI,SAND,-30\n2026-04-09,GI,STUD,-7\n"
    (options,) = re.findall(r'--negate --only "[^"]*"', refusal(company, rows))
    assert "3 added" in company(f"import demands - {options} {HISTORY}", rows)
    assert [quantity for quantity, _ in demands(company)] == ["12", "30", "7"]
    assert "'GR', 'GI'" in refusal(company, rows, "--only Move=XX")


@pytest.mark.both_databases
def test_a_bill_of_quantities_has_headings_totals_and_no_dates(company):
    bill = (
        "No,Item,Unit,Qty,Rate\n1,Groundwork,,,\n1.1,SAND,t,14,20\n,,,14,\n2,Walls,,,\n2.1,STUD,pcs,200,4\n"
        "2.2,WOOL,roll,9,30\n,Walls total,,209,\n,,,223,\n"
    )
    assert "--set due=" in refusal(company, bill)
    told = company("import demands - --set due=2027-04-05 --set project=Elm", bill)
    assert ("heading on lines 2, 5" in told, "totals row on lines 4, 8, 9, 3 rows in all" in told) == (True, True)
    assert company.rows("demands", "quantity", "due", "project") == [
        (n, "2027-04-05", "Elm") for n in ("14", "200", "9")
    ]
    assert "line 3: STUD has no quantity" in refusal(company, "item,quantity,due\nSAND,1,2027-05-03\nSTUD,,\n")
    assert "item is missing" in refusal(company, "item,quantity\nSAND,1\nSTUD,2\n,4\n", kind="stock")


def test_a_report_by_item_names_each_one_above_its_rows(company):
    report = ",Date,Qty\nSAND,,\n,2027-03-08,1\n,2027-03-09,2\nTotal for SAND,,3\nSTUD,,\n,2027-03-10,5\n"
    load(company, report)
    assert company.rows("demands", "item", "quantity") == [("SAND", "1"), ("SAND", "2"), ("STUD", "5")]


def test_a_zero_is_no_demand_and_cancels_its_line(company):
    rows = "ref,item,quantity,due\n1,SAND,5,2027-03-08\n2,STUD,{},2027-03-09\n"
    assert load(company, rows.format(0))[0] == 1
    load(company, rows.format(4))
    assert (load(company, rows.format(0))[2], demands(company)) == (1, [("5", "03-08")])


def test_one_purchase_order_may_have_several_deliveries(company):
    header, rows = (
        "PO,item,quantity,due\n",
        ["77,SAND,8,2027-03-15\n", "77,SAND,9,2027-04-12\n", "77,WOOL,3,2027-03-15\n"],
    )
    assert load(company, header + "".join(rows), kind="orders") == (3, 0, 0, 0)
    assert load(company, header + rows[1], kind="orders") == (0, 0, 0, 1)
    assert "may be" in refusal(company, header + rows[1].replace("04-12", "04-19"), kind="orders")
    assert load(company, header + "".join(rows).replace("04-12", "04-19"), kind="orders") == (0, 1, 0, 2)
    assert company.rows("orders", "quantity", "ref") == [("8", "77"), ("9", "77"), ("3", "77")]


def test_bins_are_added_up(company):
    load(company, "item,Bin code,quantity\nSTUD,R1,25\nSTUD,R2,15\nWOOL,R1,2\n", kind="stock")
    assert stock(company) == {("STUD", "main"): "40", ("WOOL", "main"): "2"}


@pytest.mark.parametrize(
    ("headers", "dates"),
    [
        ("w/c 08/03,w/c 15/03", ["03-08", "03-15"]),
        ("W/C 3/8,W/C 3/15", ["03-08", "03-15"]),
        ("Week ending 14 Mar,Week ending 21 Mar", ["03-08", "03-15"]),
        ("2027-W10,KW 11 2027", ["03-08", "03-15"]),
        ("w/c 27/12,w/c 03/01", ["12-27", "01-03"]),
        ("Apr 2027,2027-05", ["04-01", "05-01"]),
        ("Apr-27,May-27", ["04-01", "05-01"]),
        ("2027,\n,April,May", ["04-01", "05-01"]),
    ],
)
def test_week_and_month_columns_are_due_on_their_first_days(company, headers, dates):
    told = company("import demands -", f"item,{headers}\nSAND,1,2\n")
    assert (demands(company), "demand is due on its" in told) == (list(zip("12", dates, strict=True)), True)


def test_a_week_without_a_year_or_a_date_is_refused(company):
    assert "Week 12" in refusal(company, "item,2027-03-08,Week 12\nSAND,1,2\n")


@pytest.mark.parametrize(
    ("header", "cell", "options", "days"),
    [
        ("Lead time (weeks)", "6", "", 30),
        ("Wait in wks", "6", "--map 'lead_days=Wait in wks'", 30),
        ("Lead time (weeks)", "6", "--map lead_days=@D", 30),
        ("lead time\n,(EUR),(EUR),(weeks)", "6", "", 30),
        ("Lead time\n,,,weeks", "1.5", "", 8),
        ("Lead time", "2W", "", 10),
        ("Lead time (weeks)", "4 days", "", 4),
        ("Lead time (calendar days)", "14", "", 10),
        ("Lead time (hours)", "48", "", None),
    ],
)
def test_a_time_unit_is_converted_or_refused(company, header, cell, options, days):
    items = f"item,price,order_cost,{header}\nDOOR,200,70,{cell}\n"
    if days is None:
        assert "cannot be converted" in refusal(company, items, options, "items")
    else:
        load(company, items, options, "items")
        assert company.rows("items DOOR", "lead_days") == [days]


def test_another_scale_is_never_taken_as_it_stands(company):
    items = "item,Price (per 100),order_cost,Storage a year\nNAIL,250,5,3\n"
    assert "another scale" in refusal(company, items, "--map price=@B --map holding_cost=@D", "items")
    load(company, items, "--map price=@B", "items")
    assert company.rows("items NAIL", "price") == ["2.5"]


@pytest.mark.parametrize(
    "header",
    [
        "Particulars,1 Mar 2027\n,Closing Balance\n,Quantity",
        ",quantity",
        "Stock list\nItem,Qty\ncode,on hand",
        "Particulars,Closing Balance,,Opening Balance,\n,Quantity,Value,Quantity,Value",
    ],
)
def test_a_header_may_take_several_rows_or_lack_the_item(company, header):
    load(company, f"{header}\nSAND,12\nSTUD,7\n", kind="stock")
    assert stock(company) == {("SAND", "main"): "12", ("STUD", "main"): "7"}


def test_only_what_is_outstanding_is_open(company):
    rows = "item,Quantity,Outstanding Quantity,due\nSAND,90,15,2027-03-15\nWOOL,8,8,2027-03-15\nSTUD,70,0,2027-04-16\n"
    load(company, rows)
    assert demands(company) == [("15", "03-15"), ("8", "03-15")]


def test_units_and_locations_are_found_under_their_erp_headers(company):
    rows = "Item,Quantity,Unit of Measure Code,Location Code,Due date\nSAND,{},EAST,2027-03-15\n"
    assert "counted in t, not kg" in refusal(company, rows.format("900,kg"))
    load(company, rows.format("9,t"))
    assert company.rows("demands", "location") == ["EAST"]


@pytest.mark.parametrize(("word", "open_lines"), [("--overdue", 2), ("--history", 3)])
def test_a_weekly_need_that_rolls_on_is_not_taken_for_a_slip_unasked(company, word, open_lines):
    rows = "item,quantity,due\nSAND,5,2027-03-{}\nSAND,5,2027-03-{}\n"
    load(company, rows.format("02", "09"))
    company.run_through("03-04")
    assert "--history or --overdue" in refusal(company, rows.format("09", "16"), "--replace")
    load(company, rows.format("09", "16"), f"--replace {word}")
    assert len(demands(company)) == open_lines


@pytest.mark.parametrize("word", ["", "--replace"])
def test_a_file_wholly_in_the_past_leaves_the_future_alone(company, word):
    load(company, "item,quantity,due\nSAND,5,2027-03-15\n")
    assert load(company, "item,quantity,due\nSAND,5,2026-03-16\n", f"{HISTORY} {word}") == (1, 0, 0, 0)


@pytest.mark.parametrize("ways", [("", "--add"), ("--source east", "--source west")])
@pytest.mark.both_databases
def test_two_sites_may_number_their_lines_alike(company, ways):
    east, west = (
        f"ref,item,quantity,due,project\n1,SAND,{n},2027-03-08,{p}\n2,STUD,{n},2027-03-09,{p}\n"
        for n, p in ("1E", "2W")
    )
    load(company, east, ways[0])
    if not ways[0]:
        assert "--add" in refusal(company, west)
    assert load(company, west, ways[1]) == (2, 0, 0, 0)
    assert load(company, east.replace(",1,", ",3,"), ways[0]) == (0, 2, 0, 0)
    load(company, east.replace(",1,", ",3,") + "3,WOOL,1,2027-03-10,E\n", ways[0])
    load(company, west + "3,WOOL,2,2027-03-10,W\n", f"{ways[0] and ways[1]} --replace")
    assert sorted(company.rows("demands", "project", "quantity")) == [*(("E", n) for n in "133"), *[("W", "2")] * 3]
    handles = company.rows("demands --ref 1", "ref")
    assert sorted(re.findall(r"PD-\d+", company.refuses("cancel-demand 1"))) == sorted(handles)
    company(f"cancel-demand {handles[0]}")
    company("change-demand 1 --quantity 9")


@pytest.mark.both_databases
def test_a_source_remembers_how_to_read_its_files(company):
    rows = "Was;Wieviel;Wann;Art\nSAND;-1.000;{};out\nSAND;5;{};in\n"
    options = "--map item=Was --map quantity=@B --map due=Wann --only art=out --negate --decimal comma --date-order dmy"
    load(company, rows.format(*["04/05/2027"] * 2), f"--source ERP {options} --set project=Elm")
    load(company, rows.format(*["05/05/2027"] * 2), "--source erp --replace")
    assert company.rows("demands", "quantity", "due", "project") == [("1000", "2027-05-05", "Elm")]
    assert "may be PD-000001" in refusal(company, "item,quantity,due,project\nSAND,1000,2027-05-05,Elm\n")


def test_codes_that_lost_their_zeros_name_the_same_things(company):
    load(company, "item,price,order_cost\n0042,1,1\n", kind="items")
    load(company, "item,quantity,due,project,location\n0042,5,2027-03-08,007,01\n")
    assert load(company, "item,quantity,due,project,location\n42,5,2027-03-08,7,1\n") == (0, 0, 0, 1)
    assert "may be 0042" in refusal(company, "item,price,order_cost\n42,2,1\n", kind="items")


@pytest.mark.parametrize(
    ("status", "after"), [("Cancelled", ("cancelled", {})), ("Delivered", ("received", {("SAND", "main"): "8"}))]
)
@pytest.mark.parametrize("day", ["03-02", "03-05"])
@pytest.mark.both_databases
def test_an_order_that_the_file_calls_ended_is_no_longer_expected(company, status, after, day):
    rows = "PO,item,quantity,due,status\n5,SAND,8,2027-03-03,{}\n"
    load(company, rows.format("open"), kind="orders")
    company.run_through(day)
    for _ in range(2):
        load(company, rows.format(status), kind="orders")
    assert (company.rows("orders", "status")[0], stock(company)) == after


@pytest.mark.both_databases
def test_the_unit_of_an_item_in_use_changes_only_as_a_label(company):
    company("count SAND 5")
    assert load(company, "item,unit\nSAND,tonnes\nSTUD,pack\n", kind="items") == (0, 2, 0, 0)
    assert "--relabel" in refusal(company, "item,unit\nSAND,kg\n", kind="items")
    assert load(company, "item,unit\nSAND,kg\n", "--relabel", "items") == (0, 1, 0, 0)


def test_a_formula_that_was_never_calculated_is_not_zero(company):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["item", "quantity"])
        sheet.write_row(1, 0, ["SAND", "=3*4"])
    assert "no saved result" in refusal(company, data.getvalue(), kind="stock")
    calculated = io.BytesIO()
    with zipfile.ZipFile(data) as source, zipfile.ZipFile(calculated, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b' fullCalcOnLoad="1"', b""))
    assert load(company, calculated.getvalue(), kind="stock") == (0, 0, 0, 1)


def test_an_ods_error_saved_as_zero_is_not_zero(company):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Stock")
    for cells in (["item", "quantity"], ["SAND", "#DIV/0!"]):
        sheet.addElement(row := table.TableRow())
        for shown in cells:
            is_error = shown.startswith("#")
            row.addElement(
                cell := table.TableCell(**({"valuetype": "float", "value": 0} if is_error else {"valuetype": "string"}))
            )
            cell.addElement(text.P(text=shown))
    book.spreadsheet.addElement(sheet)
    book.save(data := io.BytesIO())
    assert "spreadsheet error" in refusal(company, data.getvalue(), kind="stock")


def test_too_many_columns_are_named_as_the_cause(company):
    assert "5,000 columns" in refusal(company, "item,quantity," + ",".join(f"c{n}" for n in range(20_000)) + "\n")


def test_one_refusal_names_all_that_the_next_command_needs(company):
    rows = "Wat;Hoeveel;Wanneer\nNAIL;1.500;03/04/2026\nNAIL;-2;04/04/2026\nSAND;7;05/04/2026\n"
    assert '--map item="Wat"' in refusal(company, rows)
    told = refusal(company, rows, "--map item=Wat")
    maps = " ".join(["--map item=Wat", *re.findall(r'--map \w+="(?!HEADER)\w+"', told)])
    flags = ("--date-order", "--decimal", "--history", "--notice-days", "--new-items", "--set price", "--skip-bad")
    assert [flag for flag in flags if flag not in told] == ["--skip-bad"]  # which rows are bad depends on the answers
    options = f"{maps} --date-order dmy --decimal comma {HISTORY} --new-items --set price=1 --set order_cost=9"
    assert load(company, rows, f"{options} --skip-bad {shlex.quote(str(company.folder / 'bad.csv'))}")[0] == 2


@pytest.mark.parametrize(
    ("receipt", "issue"), [("inbound", "outbound"), ("PURCHASE", "SITE_ISSUE"), ("StockIn", "StockOut"), ("101", "261")]
)
def test_receipts_and_issues_of_one_sign_are_not_added_up(company, receipt, issue):
    # Sorted by type, so that the issues come after any sample.
    rows = "Date,Part ID,Type,Qty\n" + f"2026-04-01,SAND,{receipt},80\n" * 2100 + f"2026-04-02,SAND,{issue},12\n"
    assert f'--only "Type={issue}"' in refusal(company, rows, HISTORY)
    assert load(company, rows, f"--only Type={issue} {HISTORY}")[0] == 1


def test_both_directions_can_be_asked_for_and_other_types_need_no_answer(company):
    rows = "Date,Item,Type,Qty\n2027-04-01,SAND,{},8\n2027-04-02,STUD,{},2\n"
    assert load(company, rows.format("in", "out"), "--only Type=in,out --dry-run")[0] == 2
    assert load(company, rows.format("Rental", "Hire"))[0] == 2


def test_a_file_without_a_header_keeps_its_first_row(company):
    prices = "Nail;0,25\nScrew;0,4\nBolt;1,5\n"
    assert "item=@A" in refusal(company, prices, kind="items")
    options = "--map item=@A --map price=@B --set order_cost=75"
    assert load(company, prices, options, "items")[0] == 3
    assert company.rows("items Nail", "price") == ["0.25"]
    assert load(company, "Item;2027\nHook;2,5\n", options, "items")[0] == 1
    rows = "SAND,5,2027-03-08\nSTUD,7,2027-03-09\n"
    assert load(company, rows, "--map item=@A --map quantity=@B --map due=@C")[0] == 2


def test_a_row_with_a_date_and_a_word_like_material_is_no_wide_header(company):
    rows = "Order,Sort,What,Date,Sum paid\n" + "".join(f"P{n},Material,Pipe,2027-03-0{n},50{n}\n" for n in (1, 2, 3))
    assert "no column for item. Line 1 has 'Order'" in refusal(company, rows)


def test_an_empty_date_column_is_one_question(company):
    rows = "Purchase order date,Delivery date,Item,Qty\n2027-03-08,,SAND,5\n2027-03-09,,STUD,7\n"
    told = refusal(company, rows)
    assert '--map due="Purchase order date"' in told
    assert "is missing" not in told
    assert load(company, rows, '--map due="Purchase order date"')[0] == 2


def test_the_numbers_of_a_bill_are_not_taken_for_item_codes(company):
    bill = "Item no,Description,Qty,rate_eur\n1,Kerb,40,12\n2,Gully,3,90\n3,Pipe,60,7\n"
    options = "--new-items --set due=2027-04-05 --set order_cost=75"
    assert '--map item="Description"' in refusal(company, bill, options)
    assert load(company, bill, f'{options} --map item="Item no" --dry-run')[0] == 3
    load(company, bill, f"{options} --map item=Description")
    assert company.rows("items Gully", "price") == ["90"]


@pytest.mark.both_databases
def test_a_question_offers_the_column_with_the_likeliest_header(company):
    rows = "Seq,Buyer,Our part,Total required,List cost net,Date\n7,Desk,KERB,40,12,2027-03-08\n"
    assert '--map item="Our part"' in refusal(company, rows)
    told = refusal(company, rows, '--new-items --set order_cost=75 --map item="Our part"')
    assert all(f"--map {pair}" in told for pair in ('quantity="Total required"', 'price="List cost'))


def test_a_price_that_does_not_give_the_rows_values_is_questioned(company):
    rows = "Item,Date,Qty,Unit price,{},Line total\nNAIL,2027-03-08,4,0.05,25,100\nSCREW,2027-03-09,2,0.1,20,40\n"
    options = "--new-items --set order_cost=75"
    assert "far from 'Line total'" in company(f"import demands - {options} --dry-run", rows.format("Weight"))
    assert '--map price="Box price"' in refusal(company, rows.format("Box price"), options)
    assert load(company, rows.format("Box price"), f'{options} --map price="Unit price" --dry-run')[0] == 2
    load(company, rows.format("Box price"), f'{options} --map price="Box price"')
    assert company.rows("items NAIL", "price") == ["25"]
