import io
import random
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from planner.errors import InputError
from planner.files import ReadOptions, limits
from planner.files.schedules import read_schedule
from tests.support.loaded_schedules import WRITERS, Work, element, loaded_project_xml, loaded_xer
from tests.support.needs import shared
from tests.support.schedules import project_xml, sheet, xer

TASKS = [("10", "03-08"), ("20", "03-15", "03-02")]


def read(content, which=None, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return {task.code: task for task in read_schedule(data, ReadOptions(**options), which).tasks}


def refusal(content, which=None):
    with pytest.raises(InputError) as raised:
        read(content, which)
    return raised.value


def real(name):
    return read(shared(f"data/schedules/{name}").read_bytes())


def test_real_schedules_give_their_known_facts():
    baseline, update = real("harbour-baseline.xer"), real("harbour-update.xer")
    assert (len(baseline), len(update), baseline.keys() - update.keys()) == (132, 131, {"EC1080"})
    assert (baseline["EC1660"].start, update["EC1660"].start) == (date(2012, 1, 6), date(2012, 1, 31))
    assert update["EC1170"][2:] == (date(2010, 12, 15), date(2011, 1, 31), True)
    assert [task.name[:4] for task in real("cp1251.xer").values()] == ["Зада", "Тест"]
    dutch = real("schependomlaan-mspdi.xml")
    assert (len(dutch), dutch["30"].start) == (157, date(2015, 3, 12))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("write", [sheet, xer, project_xml])
def test_every_format_gives_the_same_tasks(write, encoding):
    assert list(read(write(*TASKS).replace("Work", "Vägg").encode(encoding)).values()) == [
        ("10", "Vägg 10", date(2027, 3, 8), date(2027, 3, 12), False),
        ("20", "Vägg 20", date(2027, 3, 2), date(2027, 3, 19), True),
    ]


def test_other_tables_of_an_xer_need_not_be_text_and_a_name_may_break_its_line():
    text = xer(*TASKS).replace("Work 10", 'Vägg 6""\r\nnorth').encode()
    data = text.replace(b"%T\tTASK", b"%T\tCURRTYPE\r\n%F\tsign\r\n%R\t\xa3\x81\0\r\nmore\r\n%T\tTASK")
    assert read(data)["10"].name.split() == ["Vägg", '6"', "north"]


def test_a_file_of_several_projects_asks_which():
    text = xer(*TASKS, projects=[("Elm", "Y"), ("Oak", "Y"), ("Linked", "N")])
    for which in (None, "Ash"):
        assert (refusal(text, which).field, refusal(text, which).choices) == ("which", ("Elm", "Oak"))
    assert read(text, "oak")["10"].start == date(2027, 3, 9)
    assert read(xer(*TASKS, projects=[("Linked", "N"), ("Oak", "Y")]))["10"].start == date(2027, 3, 9)
    assert refusal(xer(*TASKS, projects=[("Elm", "Y")] * 2)).choices == ("Elm (0)", "Elm (1)")


def test_blank_inactive_and_external_tasks_are_left_out_and_a_summary_is_kept():
    kinds = {0: "", 1: "<IsNull>1</IsNull>", 2: "<Active>0</Active>", 3: "<ExternalTask>1</ExternalTask>"}
    kinds[4] = "<Summary>1</Summary>"
    more = "".join(
        f"<Task><UID>{uid}</UID>{kind}<Start>2027-03-01T08:00:00</Start></Task>" for uid, kind in kinds.items()
    )
    assert list(read(project_xml(more=more + "<Task><UID>5</UID></Task>"))) == ["4"]


def test_a_list_copied_from_primavera_or_project_is_read():
    tasks = read(
        "Activity ID,Activity Name,Start,Finish,Actual Start,% Complete\nGroundworks,,,,,\n"
        "A1,Total station survey,15-Feb-27 A,19-Feb-27 A,NA,0%\nA2,Walls,08-Mar-27*,12-Mar-27,NA,0%\n"
        "A3,Roof tight,,19-Mar-27,NA,0%\nA4,Drains,22-Feb-27,05-Mar-27,NA,40%\n"
    )
    assert [(code, task.start.day, task.has_started) for code, task in tasks.items()] == [
        ("A1", 15, True),
        ("A2", 8, False),
        ("A3", 19, False),
        ("A4", 22, True),
    ]


def test_workbooks_are_read_and_an_mpp_is_refused_with_the_way_out():
    rows = [["Unique ID", "ID", "Task Name", "Start"], [30, 1, "Walls", "Mon 15/03/27"]]
    new, old, xlsx, xls = openpyxl.Workbook(), xlwt.Workbook(), io.BytesIO(), io.BytesIO()
    page = old.add_sheet("tasks")
    for line, row in enumerate(rows):
        new.active.append(row)
        for column, cell in enumerate(row):
            page.write(line, column, cell)
    new.active["D2"] = datetime.fromisoformat("2027-03-15T08:00")
    new.save(xlsx)
    old.save(xls)
    assert read(xlsx.getvalue())["30"].start == read(xls.getvalue())["30"].start == date(2027, 3, 15)
    assert "Save As" in str(refusal(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + b"MSProject.MPP14"))


def test_every_bad_row_of_a_spreadsheet_is_named():
    text = (
        "task,name,start,finish\nA,a,2027-03-08,\na,b,2027-03-08,\n,c,2027-03-08,\nD,d,,\nE,e,2027-03-08,2027-03-01\n"
    )
    assert [one.text[:6] for one in refusal(text + "F,f,soon,\n").notice.details] == [f"line {n}" for n in range(3, 8)]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (project_xml(*TASKS).replace("?>", '?><!DOCTYPE Project [<!ENTITY a "b">]>'), "not_a_schedule"),
        ("<html><Project/></html>", "not_a_schedule"),
        ("<APIBusinessObjects><Project/></APIBusinessObjects>", "no_tasks"),
        (project_xml(more="<a>" * 100), "damaged_schedule"),
        (project_xml(*TASKS).replace("?>", ' encoding="nonsense"?>'), "damaged_schedule"),
        (xer(*TASKS).replace("2027-03-08", "2027-13-08"), "damaged_schedule"),
        (xer(*TASKS).replace("Work 10\t", ""), "damaged_schedule"),
        *[(write(), "no_tasks") for write in (sheet, xer, project_xml)],
    ],
)
def test_what_is_no_whole_schedule_is_refused(content, code):
    assert refusal(content).code == code


@pytest.mark.parametrize("write", [sheet, xer, project_xml])
@pytest.mark.parametrize(("limit", "most"), [("TASKS", 1), ("FILE_BYTES", 50)])
def test_an_oversized_schedule_is_refused(monkeypatch, write, limit, most):
    monkeypatch.setattr(limits, limit, most)
    assert refusal(write(*TASKS)).code == "file_too_large"


@pytest.mark.parametrize("write", [xer, project_xml])
def test_a_file_cut_off_anywhere_is_refused(write):
    text = write(*TASKS).rstrip()
    for end in range(len(text)):
        refusal(text[:end])


@pytest.mark.parametrize("write", [sheet, xer, project_xml])
def test_a_mangled_file_is_read_or_refused_and_never_crashes(write):
    dice, whole = random.Random(1), write(*TASKS).encode()
    pieces = [
        b"",
        b"\t",
        b"\n",
        b"\0",
        b"\xff",
        b"%T",
        b"\n%F\t",
        b"\n%R\t",
        b"<",
        b"</Task>",
        b"<Task>",
        b"&",
        b'"',
        b"9",
    ]
    readable = []
    for _ in range(1500):
        data = bytearray(whole)
        for _ in range(dice.randint(1, 4)):
            at, source = dice.randrange(len(data)), dice.randrange(len(whole))
            data[at : at + dice.choice((0, 1, 1, 20))] = dice.choice([*pieces, whole[source : source + 30]])
        with suppress(InputError):
            readable.append(read(bytes(data)))
    assert 50 < len(readable) < 1450  # both outcomes are tried
    assert all(task.code and task.start <= task.finish for tasks in readable for task in tasks.values())


def whole(text):
    return read_schedule(text if isinstance(text, bytes) else text.encode(), ReadOptions())


def test_a_levelled_activity_starts_when_primavera_shows_it():
    text = xer(("10", "03-08")).replace("early_end_date", "early_end_date\trestart_date\treend_date")
    task = read(text.replace("17:00", "17:00\t2027-04-18 08:00\t2027-04-22 17:00"))["10"]
    assert (task.start, task.finish) == (date(2027, 4, 18), date(2027, 4, 22))


@pytest.mark.parametrize(
    ("typed", "is_date"),
    [
        *((text, False) for text in ("TBD", "After phase 1", "Q3 2027", "week 12")),
        *((text, True) for text in ("Mon 3/1/27", "1 maart 2027", "Mar 1", "2027-03-01T08:00:00")),
    ],
)
def test_a_manual_task_with_words_for_a_start_has_none(typed, is_date):
    task = element("Task", UID=5, Manual=1, Start="2027-03-01T08:00:00", Finish="2027-03-02T17:00:00", StartText=typed)
    schedule = whole(project_xml(*TASKS, more=task))
    assert [task.code for task in schedule.tasks[2:]] == (["5"] if is_date else [])
    assert [warning.code for warning in schedule.warnings] == ([] if is_date else ["rows_skipped"])


def test_an_embedded_subproject_is_read_and_a_linked_one_is_told_of():
    inner = loaded_project_xml(Work("10", "04-05", [("SAND", 3)]))
    more = element("Task", inner, UID=7, Start="2027-04-05", IsSubproject=1)
    schedule = whole(project_xml(*TASKS, more=more + element("Task", UID=8, Start="2027-04-05", IsSubproject=1)))
    starts = {task.code: str(task.start) for task in schedule.tasks}
    assert (starts["10"], starts["7/10"]) == ("2027-03-08", "2027-04-05")
    assert [(one.task, one.remaining) for one in schedule.assignments] == [("7/10", 3)]
    assert [warning.code for warning in schedule.warnings] == ["subprojects_linked"]


@pytest.mark.parametrize("write", WRITERS)
def test_months_and_days_need_no_leading_zero(write):
    schedule = whole(write(Work("10", "03-08")).replace("2027-03-0", "2027-3-"))
    assert (schedule.tasks[0].start, schedule.status_date) == (date(2027, 3, 8), date(2027, 3, 1))


@pytest.mark.parametrize(
    ("write", "encoding", "odd"),
    [
        *((write, "utf-8", b"\x81") for write in WRITERS),
        (loaded_xer, "cp1252", b"\x81"),
        (loaded_project_xml, "utf-8", b"\x0b"),
        (loaded_project_xml, "utf-8", b"&#x1;"),
    ],
)
def test_one_odd_byte_spoils_only_itself(write, encoding, odd):
    schedule = whole(write(Work("10", "03-08", name="Vägg ~ A")).encode(encoding).replace(b"~", odd))
    assert schedule.tasks[0].name == "Vägg \ufffd A"
    assert "odd_bytes" in [warning.code for warning in schedule.warnings]


def test_an_xer_in_an_unknown_code_page_asks_for_it_and_not_for_csv():
    data = loaded_xer(Work("10", "03-08", name="הנחת יסודות")).encode("cp1255").replace(b"\xe4", b"\xa4")
    assert (refusal(data).code, "CSV" in str(refusal(data))) == ("encoding_unclear", False)
    assert read(data, encoding="cp1255")["10"].name.endswith("יסודות")


@pytest.mark.parametrize("write", WRITERS)
def test_every_format_gives_the_same_materials(write):
    schedule = whole(write(Work("10", "03-08", [("SAND", 12.5, 4)]), price=9.5))
    assert [task.start for task in schedule.tasks] == [date(2027, 3, 8)]
    assert schedule.assignments == [("10", ("SAND", "Bulk SAND", "m3", Decimal("9.5")), 4, Decimal("12.5"))]


def test_a_rate_is_never_a_quantity_and_a_cost_never_a_material():
    text = loaded_project_xml(Work("10", "03-08", [("SAND", 40), ("FEE", 1)]))
    text = text.replace("<Code>FEE", "<IsCostResource>1</IsCostResource><Code>FEE")
    text = text.replace("<RemainingWork>", "<Units>8</Units><HasFixedRateUnits>0</HasFixedRateUnits><RemainingWork>")
    assert [one.remaining for one in whole(text).assignments] == [40]
    assert [one.remaining for one in whole(text.replace("RemainingWork", "Other")).assignments] == [None]


def test_spaces_at_the_ends_of_an_xers_lines_lose_no_field():
    text = loaded_xer(Work("10", "03-08", [("SAND", 12, 4)]))
    assert whole(text.replace("\r\n", "  \r\n")) == whole(text)
