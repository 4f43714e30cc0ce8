# ruff: noqa: RUF001
import io
import re
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader
from pypdf.generic import ContentStream

from planner.files.writing import fonts
from planner.files.writing.purchase_files import font_warnings, write_purchase_order
from planner.files.writing.purchase_order import Paper, PaperLine, Party
from planner.files.writing.scripts import is_plain, own_font
from tests.support.needs import require

THURSDAY, MONDAY = date(2027, 3, 4), date(2027, 3, 8)
LINE = PaperLine("PL-000001", "CEM", "Cement", Decimal(30), "bag", Decimal("1.5"), Decimal("45.00"), THURSDAY)
PARTIES = Party("Builder"), Party("Yard"), Party("Site", "Gate B", contact="Foreman 070")
FIRST = Paper("DL-000001", 0, False, date(2027, 3, 1), THURSDAY, *PARTIES, (LINE,), Decimal("100.00"), "SEK")
MOVED = replace(LINE, order="PL-000002", due=MONDAY, received=Decimal(27), projects="Bridge", note="By crane")
REVISION = replace(
    FIRST,
    revision=1,
    lines=(LINE, replace(MOVED, remark="Date changed", is_changed=True)),
    changes=("The address was Gate A.",),
)
NOTO, CHINESE = Path("/usr/share/fonts/truetype/noto"), Path("/usr/share/fonts/truetype/wqy/wqy-microhei.ttc")
IN_NO_FONT = "\U000f0001"  # for private use


def named(name):
    return replace(FIRST, lines=(replace(LINE, name=name),))


@pytest.fixture
def written(tmp_path):
    def write(paper, kind):
        write_purchase_order(tmp_path / f"order.{kind}", paper)
        content = io.BytesIO((tmp_path / f"order.{kind}").read_bytes())
        return PdfReader(content) if kind == "pdf" else openpyxl.load_workbook(content).active

    return write


@pytest.fixture
def forms(written):
    """The text of the PDF, the workbook and the mail."""
    return lambda paper: (
        text_of(written(paper, "pdf")),
        " ".join(str(value) for row in written(paper, "xlsx").values for value in row if value is not None),
        paper.as_text(),
    )


@pytest.fixture
def installed_fonts():
    require((NOTO / "NotoSansThai-Regular.ttf").exists() and CHINESE.exists(), "fonts-noto-core or fonts-wqy-microhei")


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


def steps(pdf):
    return [step for page in pdf.pages for step in ContentStream(page.get_contents(), pdf).operations]


def shaped_lines(pdf):
    return [str(operands[1]["/ActualText"]) for operands, operator in steps(pdf) if operator == b"BDC"]


def glyphs(pdf):
    """From left to right, each by a name that depends on its outline alone."""
    return [operands[0] for operands, operator in steps(pdf) if operator == b"Do"]


def test_every_form_of_a_revision_stands_alone(forms):
    facts = ["2027-03-04", "2027-03-08", " 27 ", "Bridge", "By crane", "Date changed", "was Gate A", "Foreman 070"]
    facts += ["all that is still to come", "do not add", "If you have no earlier version", "each line's own date"]
    for text in forms(REVISION):
        assert [fact for fact in facts if fact not in text] == []


def test_the_workbook_keeps_its_released_cells(written):
    rows = list(written(REVISION, "xlsx").values)
    assert [row[0] for row in rows[2:7]] == ["Supplier", "Buyer", "Deliver to", "Deliver on", "Dated"]
    assert rows[8][:8] == ("Line", "Item", "Description", "Quantity", "Unit", "Price", "Amount", "Remark")
    assert rows[8][8:] == ("Due", "Received", "Projects", "Note")
    assert rows[10][3:8] == (30, "bag", 1.5, 45, "Date changed")
    assert rows[10][8:] == (datetime.fromisoformat("2027-03-08"), 27, "Bridge", "By crane")
    assert written(FIRST, "xlsx")["B6"].value.date() == THURSDAY


def test_only_a_changed_line_is_marked(written):
    sheet = written(REVISION, "xlsx")
    assert [sheet[cell].fill.fill_type for cell in ("A10", "A11")] == [None, "solid"]
    assert re.findall(r"(PL-\d+) Changed", text_of(written(REVISION, "pdf"))) == ["PL-000002"]
    assert re.findall(r"\*\* (PL-\d+)", REVISION.as_text()) == ["PL-000002"]


def test_the_mail_names_only_dates_on_which_something_is_to_come():
    assert REVISION.subject == "Revision 1 of purchase order DL-000001 for 2027-03-04 to 2027-03-08, from Builder"
    rest = replace(REVISION, lines=(replace(LINE, quantity=Decimal(0)), MOVED))
    assert "for 2027-03-08, from" in rest.subject
    assert "Delivery on Monday 2027-03-08 to Site, Gate B" in rest.as_text()
    assert "Delivery on" not in replace(rest, lines=rest.lines[:1]).as_text()


@pytest.mark.parametrize(
    ("value", "freight", "price", "total", "number_format"),
    [("45", "100", "1.5", "145", "#,##0"), ("45.000", "0.125", "1.500", "45.125", "#,##0.000")],
)
def test_money_has_its_currencys_decimals(written, value, freight, price, total, number_format):
    paper = replace(FIRST, lines=(replace(LINE, value=Decimal(value)),), delivery_cost=Decimal(freight), currency="X")
    assert f"{price} {value} Goods {value} Delivery {freight} Total before tax, X {total} " in text_of(
        written(paper, "pdf")
    )
    assert f"X: {total}\n" in paper.as_text()
    sheet = written(paper, "xlsx")
    assert {sheet[cell].number_format for cell in ("G10", "G12", "G13", "G14")} == {number_format}
    assert sheet["F10"].number_format == "#,##0.0"


@pytest.mark.parametrize("text", ["=1+1", "<r><t>x</t></r>", "<b>&amp;"])
def test_text_stays_text(written, text):
    paper = replace(FIRST, lines=(replace(LINE, name=text, note=text, projects=text),))
    cells = [written(paper, "xlsx")[cell] for cell in ("C10", "K10", "L10")]
    assert {(cell.value, cell.data_type) for cell in cells} == {(text, "s")}
    assert text_of(written(paper, "pdf")).count(text) == 3


@pytest.mark.parametrize(
    "text", ["Q" * 2000, "QQQQ " * 400, "QQQQQQQQQQQQQQQQQQQ\n" * 100], ids=["solid", "words", "lines"]
)
def test_long_texts_lose_nothing(forms, text):
    party = Party(text, text, contact=text)
    line = replace(LINE, item=text, name=text, unit=text, note=text, projects=text, remark=text)
    paper = replace(REVISION, supplier=party, buyer=party, place=party, lines=(line,), changes=(text,))
    pdf, workbook, mail = (form.replace("Quantity", "").count("Q") / text.count("Q") for form in forms(paper))
    assert (pdf, workbook, mail) == (16, 16, 13)  # the mail does not name the supplier
    assert len(paper.subject) < 200


@pytest.mark.usefixtures("installed_fonts")
@pytest.mark.parametrize("name", ["水泥，" * 667, "מלט " * 500], ids=["solid", "words"])
def test_a_long_name_in_another_script_runs_over_pages(written, name):
    pdf = written(named(name), "pdf")
    lines = shaped_lines(pdf)
    assert "".join(lines).replace(" ", "") == name.replace(" ", "")
    assert {line[0] for line in lines} <= {"水", "泥", "מ"}
    assert len(pdf.pages) > 1


@pytest.mark.usefixtures("installed_fonts")
@pytest.mark.parametrize("name", ["水泥", "ปูนซีเมนต์", "सीमेंट", "أسمنت", "מלט", "ہے", "می\u200cخواهم", "Pipe צינור 50"])
def test_a_script_with_a_font_is_printed_without_a_warning(written, name):
    pdf = written(named(name), "pdf")  # Matplotlib warns of any box, which fails the test
    assert (shaped_lines(pdf), font_warnings(named(name))) == ([name], [])
    assert "incomplete" not in text_of(pdf)


@pytest.mark.usefixtures("installed_fonts")
@pytest.mark.parametrize(
    ("name", "from_the_left"),
    [
        ("אבג", "גבא"),
        ("אב 12 (ג)", ["(", "ג", ")", "1", "2", "ב", "א"]),
        ("x אב y", ["x", "ב", "א", "y"]),
        ("אב xy", ["x", "y", "ב", "א"]),
        ("ببب", "\ufe90\ufe92\ufe91"),  # its last, middle and first forms
        ("\u202e水泥", "水泥"),
    ],
)
def test_letters_are_joined_and_ordered_as_they_are_read(written, name, from_the_left):
    # The zero-width space has even a Latin letter drawn as an outline.
    expected = [glyphs(written(named(f"{letter}\u200b"), "pdf"))[0] for letter in from_the_left]
    assert glyphs(written(named(name), "pdf")) == expected


@pytest.mark.usefixtures("installed_fonts")
def test_a_hindi_vowel_goes_before_its_consonant(written):
    (consonant,) = glyphs(written(named("क"), "pdf"))
    assert glyphs(written(named("कि"), "pdf"))[1:] == [consonant]


def test_dejavu_has_every_character_that_is_taken_for_plain():
    plain = {code for code in range(0x10000) if is_plain(chr(code))}
    for is_bold in (False, True):
        with TTFont(own_font(is_bold=is_bold)) as font:
            assert plain - set(font.getBestCmap()) == set()


@pytest.mark.parametrize("name", ["水泥 水泥", "ปูน", "सीमेंट"])
def test_without_a_font_the_pdf_says_so_and_the_workbook_has_the_text(written, monkeypatch, name):
    monkeypatch.setattr(fonts, "_installed_fonts", list)
    paper = named(f"Grey {name} 42")
    pdf = written(paper, "pdf")
    assert shaped_lines(pdf) == ["Grey [see workbook] 42"]
    assert "This PDF is incomplete" in text_of(pdf)
    assert [warning.code for warning in font_warnings(paper)] == ["no_font"]
    assert written(paper, "xlsx")["C10"].value == f"Grey {name} 42"


@pytest.mark.usefixtures("installed_fonts")
def test_a_font_without_rules_for_a_script_is_not_used(monkeypatch, tmp_path):
    with TTFont(NOTO / "NotoSansDevanagari-Regular.ttf") as font:
        del font["GSUB"]
        font.save(tmp_path / "bare.ttf")
    monkeypatch.setattr(fonts, "_installed_fonts", lambda: [str(tmp_path / "bare.ttf")])
    assert [warning.code for warning in font_warnings(named("सीमेंट"))] == ["no_font"]


@pytest.mark.usefixtures("installed_fonts")
def test_a_sign_and_its_mark_that_share_no_font_are_not_printed_as_boxes(written):
    assert shaped_lines(written(named("\u2983\u102b 42"), "pdf")) == ["[see workbook] 42"]


def test_the_mail_keeps_figures_out_of_text_that_reads_from_the_right():
    assert "30 bag CEM \u2068מלט\u2069 at 1.5" in named("מלט").as_text()


def test_the_buyer_is_warned_of_a_missing_font_and_the_order_still_goes(company, mail_server):
    server = mail_server()
    company("settings " + " ".join(f"{key}={text}" for key, text in server.settings.items()))
    company("add-supplier Yard --email sales@example.com")
    company.item(f"--supplier Yard --name {IN_NO_FONT}")
    company("add-demand A 10 today")
    company("run")
    for line in (f"purchase-order DL-000001 --output {company.folder / 'order.pdf'}", "send DL-000001"):
        assert "no font (such as U+F0001)" in company(line)
    pdf, workbook = (io.BytesIO(part.get_payload(decode=True)) for part in server.mails[0].iter_attachments())
    assert "This PDF is incomplete" in text_of(PdfReader(pdf))
    assert openpyxl.load_workbook(workbook).active["C10"].value == IN_NO_FONT


def test_a_revision_marks_the_lines_that_changed_since_the_last_copy(company):
    company("add-supplier Yard")
    for code in "AB":
        company.item("--supplier Yard --lead-days 2", code)
        company(f"add-demand {code} 10 2027-03-03")
    company("run")

    def marked_after(change):
        company("send DL-000001 --by-hand")
        company(change)
        company(f"purchase-order DL-000001 --output {company.folder / 'order.pdf'}")
        return re.findall(r"(PL-\d+) Changed", text_of(PdfReader(company.folder / "order.pdf")))

    assert marked_after("cancel-order 1") == ["PL-000001"]
    assert marked_after("change-order 2 --quantity 12") == ["PL-000002"]
