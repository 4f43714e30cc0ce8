import io
import zipfile
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from planner.errors import InputError

HEADER = ["item", "quantity", "due"]
DAY = date(2027, 3, 1)
ROWS = [HEADER, ["A", 5, DAY]]


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def xlsx_book(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def xlsx(rows):
    return saved(xlsx_book(Plan=rows))


def xls(rows):
    book = xlwt.Workbook()
    as_date = xlwt.easyxf(num_format_str="yyyy-mm-dd")
    book.add_sheet("Empty")
    sheet = book.add_sheet("Plan")
    for number, row in enumerate(rows):
        for position, value in enumerate(row):
            if value == "#REF!":
                sheet.row(number).set_cell_error(position, value)
            elif value is not None:
                style = as_date if isinstance(value, date) else xlwt.Style.default_style
                sheet.write(number, position, value, style)
    return saved(book)


def ods_cell(value):
    if value is None:
        return TableCell()
    if isinstance(value, date):
        return TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return TableCell(valuetype="float", value=value)
    cell = TableCell(valuetype="string")
    cell.addElement(P(text=value))
    return cell


def ods(rows, last_repeats=1):
    book, sheet = OpenDocumentSpreadsheet(), Table(name="Plan")
    for values in rows:
        row = TableRow(numberrowsrepeated=last_repeats if values is rows[-1] else 1)
        for value in values or [None]:
            row.addElement(ods_cell(value))
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    return saved(book)


def edited(data, part, old, new):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return stream.getvalue()


def ods_with_errors(rows):
    as_error = b'calcext:value-type="error" xmlns:calcext="urn:calcext"><text:p>#REF!'
    return edited(ods(rows), "content.xml", b"><text:p>#REF!", b" " + as_error)


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_each_format_gives_the_same_table(read, workbook):
    rows = [
        [],
        [None, "Call-offs"],
        [None, "Item Code", "Qty", "Need date"],
        [None, 123.0, 0.1 + 0.2, DAY],
        [None, "00123", "13,75", datetime.fromisoformat("2027-03-01T14:30")],
        [None, 1.5, 1.125, "1 Mar 2027"],
        [None, "Total", 15.175],
    ]
    table = read(workbook(rows))
    assert table.columns == {
        "item": ["123", "00123", "1.5"],
        "quantity": [Decimal("0.3"), Decimal("13.75"), Decimal("1.125")],
        "due": [DAY] * 3,
    }
    assert (list(table.line_numbers), table.problems) == ([4, 5, 6], [])


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_the_wide_form_with_real_dates(read, workbook):
    table = read(workbook([["item", DAY, date(2027, 3, 8)], ["A", 0, 4]]))
    assert table.columns == {"item": ["A"], "quantity": [4], "due": [date(2027, 3, 8)]}


@pytest.mark.parametrize("workbook", [xlsx, xls, ods_with_errors])
def test_an_error_cell_is_not_taken_for_a_blank(read, workbook):
    [problem] = read(workbook([["item", DAY], ["A", "#REF!"]])).problems
    assert (problem.line_number, problem.column, "spreadsheet error" in problem.cause) == (2, "2027-03-01", True)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["A", "=2+3", DAY], "no saved result"),
        (["A", True, DAY], "not a number"),
        (["A", DAY, DAY], "not a number"),
        (["A", 1, 5], "not a date"),
        ([DAY, 1, DAY], "turned this code into a date"),
        ([12345678901234567, 1, DAY], "rounded"),
    ],
)
def test_cells_that_the_spreadsheet_spoiled(read, row, cause):
    [problem] = read(xlsx([HEADER, ["A", 1, DAY], row])).problems
    assert (problem.line_number, cause in problem.cause) == (3, True)


def test_a_code_keeps_the_zeros_that_its_format_shows(read):
    book = xlsx_book(Plan=[HEADER, [123, 5, DAY]])
    book["Plan"]["A2"].number_format = "00000"
    assert read(saved(book)).column("item") == ["00123"]


def test_a_code_keeps_the_decimals_that_its_format_shows_and_a_quantity_keeps_all(read):
    book = xlsx_book(Plan=[HEADER, [1.1, 1.125, DAY], [1.1, 5, DAY], [2, 5, DAY]])
    for cell, shown in {"A2": "0.00", "B2": "0.00", "A3": "0.0", "A4": "0.0"}.items():
        book["Plan"][cell].number_format = shown
    table = read(saved(book))
    assert (table.column("item"), table.column("quantity")[0]) == (["1.10", "1.1", "2.0"], Decimal("1.125"))
    assert table.warnings == []
    book["Plan"].delete_rows(2, 2)
    assert read(saved(book)).column("item") == ["2.0"]


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_a_code_that_may_have_lost_a_zero_is_pointed_out(read, workbook):
    assert "1.1 may have been 1.10" in read(workbook([HEADER, [1.1, 5, DAY]])).warnings[0]


def test_a_merged_cell_applies_to_its_rows_unless_it_is_a_quantity(read):
    book = xlsx_book(Plan=[*ROWS, [None, 6, DAY], ["B", None, DAY]])
    book["Plan"].merge_cells("A2:A3")
    book["Plan"].merge_cells("B3:B4")
    table = read(saved(book))
    assert table.column("item") == ["A", "A", "B"]
    assert [(problem.line_number, problem.column) for problem in table.problems] == [(4, "quantity")]
    assert "merged" in table.warnings[0]


def test_a_quantity_merged_over_several_dates_is_a_problem(read):
    book = xlsx_book(Plan=[["item", DAY, date(2027, 3, 8)], ["A", 5]])
    book["Plan"].merge_cells("B2:C2")
    assert [(problem.line_number, problem.column) for problem in read(saved(book)).problems] == [(2, "2027-03-08")]


def test_a_header_may_be_two_rows_high(read):
    book = xlsx_book(Plan=[["Call-offs"], HEADER, [], ["A", 5, DAY]])
    for cells in ("A1:C1", "A2:A3", "B2:B3", "C2:C3"):
        book["Plan"].merge_cells(cells)
    table = read(saved(book))
    assert (list(table.line_numbers), table.problems) == ([4], [])


def test_several_sheets_with_data_are_a_question(read):
    data = saved(xlsx_book(North=ROWS, South=[["Artikel", "Antal"], ["B", 1]], West=[HEADER, ["C", 1, DAY]]))
    with pytest.raises(InputError, match=r"'North', 'South', 'West'.*--sheet"):
        read(data)
    with pytest.raises(InputError, match="no sheet 'East'"):
        read(data, sheet="East")
    assert read(data, sheet="west").column("item") == read(data, sheet="3").column("item") == ["C"]


def test_what_is_hidden_or_passed_over_is_told(read):
    book = xlsx_book(Cover=[["Fill in the next sheet."]], Plan=ROWS, Old=ROWS, Blank=[])
    book["Old"].sheet_state = "hidden"
    book["Plan"].row_dimensions[2].hidden = True
    table = read(saved(book))
    assert len(table) == 1
    assert all(told in " ".join(table.warnings) for told in ("'Cover'", "'Old'", "1 hidden row"))


@pytest.mark.parametrize("address", ["XFD1048576", "C1048576"])
def test_a_far_away_cell_is_refused(read, address):
    book = xlsx_book(Plan=ROWS)
    book["Plan"][address] = "x"
    with pytest.raises(InputError, match="stray cells"):
        read(saved(book))


def test_a_far_away_cell_in_an_old_workbook_is_refused(read):
    with pytest.raises(InputError, match="row 65,536 and column IV"):
        read(xls([*ROWS, *[[]] * 65_533, [None] * 255 + ["x"]]))


def test_far_away_formatting_is_harmless(read):
    book = xlsx_book(Plan=ROWS)
    book["Plan"]["XFD1048576"].number_format = "0.0"
    assert len(read(saved(book))) == len(read(ods([*ROWS, []], last_repeats=1_048_000))) == 1


def test_endlessly_repeated_rows_are_refused(read):
    with pytest.raises(InputError, match="The limits are"):
        read(ods(ROWS, last_repeats=10**9))


def test_a_workbook_that_unpacks_to_far_more_is_refused(read):
    data = edited(xlsx(ROWS), "xl/worksheets/sheet1.xml", b"<sheetData>", b"<sheetData>" + b" " * 30_000_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read(data)


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
def test_a_cut_off_workbook_is_refused(read, workbook):
    with pytest.raises(InputError, match="damaged"):
        read(workbook(ROWS)[:700])
