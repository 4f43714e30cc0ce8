from datetime import date

import pytest

from planner.errors import InputError
from planner.files import LAYOUTS, limits, read_table

HEADER = "item,quantity,due\n"
ROW = "A,5,2027-03-01\n"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Åkersberga", "utf-16"),
        ("Åkersberga", "utf-16-le"),
        ("Åkersberga", "utf-16-be"),
        ("Åkersberga", "utf-32"),
        ("Béton prêt, m³ Ø12", "cp1252"),
        ("Søndergård", "cp1252"),
        ("Łódź żwir", "cp1250"),
        ("Płyta", "cp1250"),
        ("Štěrk říční", "cp1250"),
        ("Цемент М500", "cp1251"),  # noqa: RUF001
    ],
)
def test_the_encoding_is_found_and_a_code_page_is_told(read, name, encoding):
    table = read(f"item;name\nA;{name}\n".encode(encoding), "items")
    assert table.column("name") == [name]
    assert any("--encoding" in warning for warning in table.warnings) == encoding.startswith("cp")


def test_a_code_page_that_cannot_be_told_must_be_named(read):
    data = "item,name\nA,鸡钉捆齿\n".encode("gbk")
    with pytest.raises(InputError, match="--encoding"):
        read(data, "items")
    assert read(data, "items", encoding="gbk").column("name") == ["鸡钉捆齿"]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        (ROW, {}, "No header row"),
        ("item,Hoeveel,due\n", {}, 'no column for quantity.*--map quantity="HEADER"'),
        ("item,qty,Need date,Delivery date\n", {}, "'Need date'.*'Delivery date'.*--map due="),
        ("item,quantity,quantity,due\n", {}, "@B"),
        (HEADER, {"mapping": {"quantity": "Antal"}}, "no column 'Antal'"),
        (HEADER, {"mapping": {"colour": "Antal"}}, "FIELD is one of"),
        (HEADER, {"encoding": "klingon"}, "not known"),
        (HEADER, {"date_order": "dym"}, "dmy, mdy or ymd"),
        (f'{HEADER}{ROW}"A,5,2027-03-01\n{ROW}', {}, "Line 3 opens a quote"),
        ('item,qty,due,note\nA,5,2027-03-01,"urgent\nB,5,2027-03-01,pipe 2"\n', {}, "Line 2 opens a quote"),
        (f'{HEADER}"2" pipe,5,2027-03-01\n', {}, "Line 2 has text after a closing quote"),
        (f"{HEADER}Å,1,2027-03-01\n".encode() + b"\xe5", {}, "Line 3 is not UTF-8"),
        ("<html><table>", {}, "web page"),
        (b"%PDF-1.7", {}, "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", {}, "neither text nor a workbook"),
    ],
)
def test_trouble_with_the_whole_file_is_one_line(read, content, options, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(content, **options)
    assert "\n" not in str(refusal.value)


def test_a_path_that_is_no_file(tmp_path):
    with pytest.raises(InputError, match="There is no file"):
        read_table(tmp_path / "gone.csv", LAYOUTS["items"])
    with pytest.raises(InputError, match="Cannot read"):
        read_table(tmp_path, LAYOUTS["items"])


@pytest.mark.parametrize("mapping", [{"quantity": "antal"}, {"Antal": "quantity"}])
def test_map_names_a_column_either_way_round(read, mapping):
    assert read("item,quantity,Antal,due\nA,1,2,2027-03-01\n", mapping=mapping).column("quantity") == [2]


def test_map_to_nothing_ignores_a_column(read):
    assert "unit" not in read("item,qty,unit\nA,1,box\n", "stock", mapping={"unit": ""}).columns


def test_a_fields_own_name_wins_over_an_alias(read):
    table = read("Material,ITEM,Qty,Due\nConcrete,A,1,2027-03-01\n")
    assert table.column("item") == ["A"]
    assert "'Material'" in table.warnings[0]


def test_a_header_in_another_scale_is_converted_or_not_taken(read):
    table = read("Item #,Price (EUR),Lead time (weeks),Order cost (thousands)\nA,5,2,1\n", "items")
    assert table.columns == {"item": ["A"], "price": [5], "lead_days": [10]}


@pytest.mark.parametrize(
    ("kind", "header", "fields"),
    [
        (
            "demands",
            "ref,item,quantity,unit,due,project,location,status,issued,known_on,entered_by,revision,note",
            "ref item quantity unit due project location status known_on note",
        ),
        (
            "orders",
            "order,item,name,quantity,unit,packs,supplier,location,ordered_on,due,status,received,late,price,value,ref",
            "order item quantity unit supplier location due status received price ref",
        ),
        (
            "stock",
            "item,name,location,unit,on_hand,on_order,owed,safety_stock",
            "item location unit quantity",
        ),
        ("orders", "Order no,SKU,Qty,ETA", "ref item quantity due"),
    ],
)
def test_extra_columns_are_ignored_and_not_mistaken(read, kind, header, fields):
    assert list(read(header, kind).columns) == fields.split()


def test_rows_that_are_not_data_are_skipped_and_lines_still_count(read):
    table = read(
        "Call-offs; March, 2027\n\nitem,quantity,due,note\n----,--,--,--\n"
        'A,5,2027-03-01,"two\nlines"\n,,,\nitem,quantity,due,note\n"B" , 6 ,2027-03-01,\n'
        "Total,11,,\nPrinted on 1 March\n"
    )
    assert (list(table.line_numbers), table.column("item"), table.problems) == ([5, 9], ["A", "B"], [])
    assert "Skipped the totals row on line 10." in table.warnings


@pytest.mark.parametrize(
    ("kind", "content", "items"),
    [
        ("demands", f"{HEADER}{ROW}Total,5,2027-03-02", ["A", "Total"]),
        ("demands", f"{HEADER}{ROW}Total Rubia 15W40,5,", ["A", "Total Rubia 15W40"]),
        ("stock", "item,quantity\nA,5\nTotal,3", ["A", "Total"]),
        ("stock", "item,quantity\nA,5\nB,3\nTotal,8", ["A", "B"]),
        ("items", "item,unit\nA,kg\nTOTAL,l", ["A", "TOTAL"]),
        ("items", "item,price\nSUM,1\nA,2\nTotal,3", ["SUM", "A"]),
    ],
)
def test_an_item_may_be_called_total(read, kind, content, items):
    assert read(content, kind).column("item") == items


def test_ragged_rows_get_messages(read):
    table = read("item,due,quantity,note\nA,2027-03-01,13,75,x\nB,2027-03-01,1\nC,2027-03-01,1,,,\n")
    assert [(problem.line_number, problem.cause[:19]) for problem in table.problems] == [(2, "the row has 5 cells")]
    assert "fewer cells than headers on line 3" in table.warnings[0]


def test_values_without_a_header_get_a_warning(read):
    assert read("item,quantity,\nA,13,75\n", "stock").warnings == ["Ignored columns that have no header: C."]


def test_the_wide_form_gives_a_demand_per_filled_cell(read):
    table = read(
        "Ref;Material;Job;01/03/2027;15/03/2027;Total\n"
        "R;A;North;1,5;2;3,5\n;B;South;0,0;x;\n;C;South;;-;0\nTotal;;;1,5;2;3,5\n"
    )
    assert table.columns == {
        "item": ["A", "A", "B"],
        "project": ["North", "North", "South"],
        "quantity": [1.5, 2, None],
        "due": [date(2027, 3, 1), date(2027, 3, 15), date(2027, 3, 15)],
    }
    assert table.problems == [(3, "15/03/2027", "'x' is not a number")]
    assert table.problem(0, "due", "too early") == (2, "01/03/2027", "too early")


@pytest.mark.parametrize("header", ["2027-02-30", "Apr 2027", "Week 12", "2027-03-01"])
def test_a_wide_column_without_a_day_of_its_own_is_refused(read, header):
    with pytest.raises(InputError, match=header):
        read(f"item,2027-03-01,{header}\nA,1,2\n")


@pytest.mark.parametrize(
    "content",
    ["period,quantity\n1,10\n3,30\nTotal,40", "item,1,2,3\nA,10,0,30", "period,1,2,3\ndemand,10,,30"],
)
def test_needs_by_period(read, content):
    table = read(content, "needs")
    assert (table.column("period"), table.column("quantity"), table.problems) == ([1, 3], [10, 30], [])


@pytest.mark.parametrize(
    ("content", "message"),
    [("period,due,quantity\n", "both"), ("quantity\n5\n", "period or due"), ("1,2\n2,30\n", "No header")],
)
def test_needs_have_either_periods_or_dates(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, "needs")


@pytest.mark.parametrize(
    ("rest", "count", "message"),
    [
        ("\n", limits.ROWS + 200, "2,000,000 rows"),
        (",", limits.COLUMNS, "5,000 columns"),
        ("x", 200_000, "cell longer"),
        ("x,", limits.LINE_CHARACTERS, "Line 2 is longer"),
    ],
)
def test_limits(read, rest, count, message):
    with pytest.raises(InputError, match=message):
        read(HEADER + rest * count)


def test_an_overlong_cell_is_a_problem(column):
    assert "32,767" in column("note", ["x" * 40_000]).problems[0].cause


def test_a_file_that_is_too_large_is_not_read(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="250 MB"):
        read_table(tmp_path / "big.csv", LAYOUTS["items"])


def test_progress_rises_to_the_total(tmp_path):
    (tmp_path / "long.csv").write_text(HEADER + ROW * 12_000)
    reports = []
    read_table(tmp_path / "long.csv", LAYOUTS["demands"], progress=lambda *report: reports.append(report))
    assert reports == sorted(reports)
    assert reports[0][0] < reports[-1][0] == reports[-1][1]
