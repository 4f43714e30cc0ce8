import io
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from planner.errors import InputError
from planner.files import LAYOUTS, limits, read_table, write_csv, write_rows, write_template

SUFFIXES = [".csv", ".tsv", ".xlsx"]
TEXTS = [
    "=1+1",
    "-x",
    "'=a",
    "''+a",
    "@a",
    "00123",
    "<b>x</b>",
    "[red]x",
    '="a"',
    "#N/A",
    "<r>&</r>",
    "_x0041_",
]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("number", ["1.125", "13.872", "1E+3", "1E-6", "123456789012.123456", "-5"])
def test_f7_what_is_written_reads_back(tmp_path, suffix, number):
    rows = [{"item": text, "quantity": Decimal(number), "due": date(2027, 3, 4), "note": None} for text in TEXTS]
    write_rows(tmp_path / f"out{suffix}", list(rows[0]), rows)
    table = read_table(tmp_path / f"out{suffix}", LAYOUTS["demands"])
    assert table.columns == {field: [row[field] for row in rows] for field in rows[0]}


def test_f7_csv_has_no_formulas_and_no_exponents():
    stream = io.StringIO()
    write_csv(stream, list("abcdef"), [{"a": "=1+1", "b": Decimal("-1E+3"), "c": 1e-7, "d": True, "e": "\t=1"}])
    assert stream.getvalue() == "a,b,c,d,e,f\n'=1+1,-1000,0.0000001,yes,'\t=1,\n"


def test_f7_a_workbook_has_real_values_and_no_formulas(tmp_path):
    moment = datetime.fromisoformat("2027-03-01T02:30+01:00")
    row = {"text": "=1+1", "number": Decimal("2.50"), "day": date(2027, 3, 1), "at": moment, "flag": False}
    write_rows(tmp_path / "out.xlsx", list(row), [row])
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [cell.data_type for cell in sheet[2]] == ["s", "n", "d", "d", "b"]
    assert sheet.freeze_panes == "A2"
    assert sheet.column_dimensions["D"].width > len("2027-03-01 02:30:00")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_failed_export_leaves_the_old_file(tmp_path, suffix):
    def rows():
        yield {"item": "A"}
        raise RuntimeError("lost the database")

    path = tmp_path / f"out{suffix}"
    path.write_text("old")
    with pytest.raises(RuntimeError):
        write_rows(path, ["item"], rows())
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize(("name", "message"), [("out.pdf", "must end in"), ("gone/out.xlsx", "no folder")])
def test_a_path_that_cannot_be_written(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        write_rows(tmp_path / name, ["item"], [])


def test_more_rows_than_excel_holds(tmp_path):
    with pytest.raises(InputError, match=r"1,048,576 rows.*\.csv"):
        write_rows(tmp_path / "out.xlsx", [], [{}] * limits.EXCEL_ROWS)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("kind", LAYOUTS)
def test_an_unfilled_template_imports_nothing(tmp_path, kind, suffix):
    write_template(tmp_path / f"blank{suffix}", kind, io.StringIO())
    table = read_table(tmp_path / f"blank{suffix}", LAYOUTS[kind])
    assert (len(table), table.warnings) == (0, [])


def test_a_template_keeps_codes_as_text(tmp_path):
    write_template(tmp_path / "blank.xlsx", "stock", io.StringIO())
    book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    assert book.sheetnames == ["stock", "Planner help"]
    assert book["stock"].column_dimensions["A"].number_format == "@"


def test_a_template_without_a_path_is_csv():
    write_template(None, "stock", stream := io.StringIO())
    assert stream.getvalue() == "item,quantity,location,unit,counted_on\n"


def test_importing_the_package_loads_no_workbook_library():
    code = "import sys, planner.files; print({'pandas', 'python_calamine', 'xlsxwriter'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
