"""Bills of quantities, whose rows name tasks in place of dates."""

import pytest

from tests.support.importing import demands, load, refusal
from tests.support.schedules import sheet, slip

BILLS = {
    "plain": "item,qty,task,days before\nA,100,T,\nA,100,U,\nA,30,V,1\n",
    "own refs": "item,qty,task,days before,ref\nA,100,T,,1\nA,100,U,,2\nA,30,V,1,3\n",
    "one ref": "item,qty,task,days before,ref\nA,100,T,,B\nA,100,U,,B\nA,30,V,1,B\n",
}
ELM = "--project Elm"


@pytest.fixture
def elm(company):
    company.item()
    slip(company, sheet(("T", "03-08"), ("U", "03-08"), ("V", "03-17")))
    return company


@pytest.fixture(params=BILLS)
def bill(request, elm):
    assert load(elm, BILLS[request.param], ELM) == (3, 0, 0, 0)
    return BILLS[request.param]


@pytest.mark.parametrize("options", ["", "--replace", "--add"])
def test_the_bill_again_adds_and_moves_nothing_whatever_its_tasks_have_done(elm, bill, options):
    assert demands(elm) == [("100", "03-08"), ("100", "03-08"), ("30", "03-16")]
    elm.run_through("03-10")
    slip(elm, sheet(("T", "03-11", "03-09"), ("U", "03-24")))
    before = elm.contents()["demands"]
    assert load(elm, bill, f"{ELM} {options}") == (0, 0, 0, 3)
    assert elm.contents()["demands"] == before


def test_a_new_quantity_after_a_slip_revises_its_own_line(elm, bill):
    elm.run_through("03-10")
    slip(elm, sheet(("T", "03-11", "03-09"), ("U", "03-24"), ("V", "03-17")))
    assert load(elm, bill.replace("100,T", "120,T").replace("100,U", "90,U"), f"{ELM} --replace") == (0, 2, 0, 1)
    assert elm.rows("demands", "task", "quantity", "due") == [
        ("T", "120", "2027-03-08"),
        ("V", "30", "2027-03-16"),
        ("U", "90", "2027-03-24"),
    ]


def test_the_bill_again_leaves_a_date_that_was_set_by_hand(elm, bill):
    elm(f"change-demand {elm.rows('demands', 'ref')[2]} --due 2027-03-30")
    slip(elm, sheet(("T", "03-08"), ("U", "03-08"), ("V", "03-19")))
    assert load(elm, bill, f"{ELM} --replace") == (0, 0, 0, 3)
    assert demands(elm)[2] == ("30", "03-30")


def test_a_row_that_may_be_a_stored_line_is_asked_about(elm):
    elm("add-demand A 100 --project Elm --task T --days-before 2")
    elm("add-demand A 30 2027-03-17 --project Elm")
    for row in ("A,100,T", "A,30,V"):
        assert "--replace" in refusal(elm, f"item,qty,task\n{row}\n", ELM)


def test_a_dated_list_becomes_a_bill_without_doubling(elm):
    load(elm, "item,qty,due\nA,100,2027-03-05\n", ELM)
    assert "--replace" in refusal(elm, "item,qty,task\nA,100,T\n", ELM)
    load(elm, "item,qty,task\nA,100,T\n", f"{ELM} --replace")
    assert elm.rows("demands", "task", "due") == [("T", "2027-03-08")]


def test_a_dated_file_again_leaves_a_line_that_has_since_been_tied(elm):
    text = "item,qty,due\nA,100,2027-03-05\n"
    load(elm, text, ELM)
    elm("change-demand PD-000001 --task V")
    assert load(elm, text, ELM) == load(elm, text.replace("03-05", "03-17"), ELM) == (0, 0, 0, 1)
    assert elm.rows("demands", "task") == ["V"]


@pytest.mark.both_databases
def test_an_old_export_moves_nothing_back_but_a_date_typed_over_frees_its_line(elm, bill):
    export = elm("demands --format csv")
    slip(elm, sheet(("T", "03-10"), ("U", "03-24"), ("V", "03-19")))
    assert load(elm, export) == (0, 0, 0, 3)
    assert load(elm, export.replace("2027-03-16", "2027-04-01")) == (0, 1, 0, 2)
    assert elm.rows("demands", "task", "due") == [("T", "2027-03-10"), ("U", "2027-03-24"), (None, "2027-04-01")]


def test_rows_may_have_a_task_or_a_date_and_beside_a_date_the_task_may_be_any_text(elm):
    load(elm, "item,qty,due,task\nA,1,,T\nA,2,2027-03-09,\nA,3,2027-03-10,Tiling upstairs\n", ELM)
    assert elm.rows("demands", "task") == ["T", None, None]


def test_a_row_without_a_usable_task_is_refused(elm):
    slip(elm, sheet(("T", "03-08")))
    told = refusal(elm, "item,qty,task,project\nA,1,X,Elm\nA,1,,Elm\nA,1,T,\nA,1,T,Oak\nA,1,V,Elm\n")
    for cause in ("no task 'X'", "is missing", "--project", "no schedule", "left the schedule"):
        assert cause in told
