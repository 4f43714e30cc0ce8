import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from planner import InputError, Planner
from planner.service.queries.tasks import look_ahead
from tests.support.company import MONDAY
from tests.support.importing import demands
from tests.support.needs import shared
from tests.support.schedules import importing, project_xml, sheet, slip, xer


@pytest.fixture
def elm(company):
    """100 of A follow task T, which starts on Monday 03-08."""
    company.item("--lead-days 2")
    slip(company, sheet(("T", "03-08"), ("U", "03-22")))
    company("add-demand A 100 --project Elm --task t --ref D")
    return company


def gone_alerts(company):
    return [message for kind, message in company.rows("alerts", "kind", "message") if kind == "task_gone"]


def test_the_harbour_update_moves_demand_that_was_tied_to_the_baseline(company):
    baseline, update = (shared(f"data/schedules/harbour-{name}.xer").read_bytes() for name in ("baseline", "update"))
    company.on("2010-09-01").item()
    assert slip(company, baseline)["added"] == 132
    for task in ("EC1660", "EC1170", "EC1080"):
        company(f"add-demand A 10 --project Elm --task {task} --ref {task}")
    moved = slip(company, update)["demands"]
    assert [(row["ref"], row["was"], row["due"]) for row in moved] == [("EC1660", "2012-01-06", "2012-01-31")]
    assert ["EC1080" in message for message in gone_alerts(company)] == [True]
    assert "--replace" in company.refuses(importing(company, baseline))


def test_days_before_are_working_days_and_give_the_day_to_order_by(elm):
    elm("settings workdays=mon,tue,wed,thu,fri")
    elm("add-demand A 5 --project Elm --task U --days-before 1")
    assert elm.rows("demands", "due", "task", "days_before") == [("2027-03-08", "T", 0), ("2027-03-19", "U", 1)]
    assert elm.rows("tasks", "task", "order_by") == [("T", "2027-03-04"), ("U", "2027-03-17")]
    with elm.actor() as actor:
        ((task, (demand,)),) = look_ahead(actor, "Elm", weeks=3)
    assert (task.task, demand.ref) == ("T", "D")


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("add-demand A 1 --task T", "--project"),
        ("add-demand A 1 --project Elm --task X", "no task"),
        ("add-demand A 1 +3d --project Elm --task T", "one of the two"),
        ("add-demand A 1 +3d --days-before 2", "one of the two"),
        ("add-demand A 1 --project Elm --task T --days-before -1", "negative"),
        ("change-demand D --due +3d --task U", "one of the two"),
        ("import schedule x.csv", "--project"),
        ("import schedule x.csv --project Elm --history", "not for a schedule"),
    ],
)
def test_what_makes_no_sense_is_refused(elm, line, told):
    assert told in elm.refuses(line)


def test_the_same_schedule_and_a_dry_run_change_nothing(elm):
    elm.run_through("03-06")
    before, later = elm.contents(), sheet(("T", "03-18"), ("V", "03-22"))
    assert slip(elm, sheet(("U", "03-22"), ("T", "03-08")))["unchanged"] == 2
    foreseen = slip(elm, later, "--dry-run")
    assert "rises by 1,000.00" in elm(importing(elm, later, "--dry-run"))
    assert elm.contents() == before
    assert slip(elm, later) == foreseen
    assert [foreseen[count] for count in ("added", "changed", "removed", "unchanged")] == [1, 1, 1, 0]
    assert [(row["order"], row["state"], row["days"]) for row in foreseen["orders"]] == [("PL-000001", "early", 10)]
    assert elm.rows("alerts", "kind") == ["postpone"]
    assert "Already stored" in elm("add-demand A 100 --project Elm --task T --ref D")


def test_a_task_brought_forward_makes_an_order_late_and_a_date_missed(company):
    company.item("--lead-days 5")
    slip(company, sheet(("T", "03-08")))
    company("add-demand A 100 --project Elm --task T")
    company("run")
    told = slip(company, sheet(("T", "03-04")))
    assert [(row["state"], row["days"]) for row in told["orders"]] == [("late", 4)]
    assert [(row["task"], row["due"], row["expected"]) for row in told["missed"]] == [("T", "2027-03-04", "2027-03-08")]


@pytest.mark.parametrize("flag", ["--replace", "--force"])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (xer(("1", "03-08"), data_date="02-01"), xer(("1", "03-15"), data_date="02-08")),
        tuple(
            project_xml(("1", day), head=f"<LastSaved>2027-02-01T{hour}:00:00</LastSaved>")
            for day, hour in (("03-08", 10), ("03-15", 11))
        ),
        (sheet(("1", "03-08")), sheet(("1", "03-15"))),
    ],
    ids=["xer", "xml", "sheet"],
)
def test_an_older_schedule_is_refused_until_the_user_insists(company, first, second, flag):
    slip(company, first)
    slip(company, second)
    assert "older" in company.refuses(importing(company, first))
    assert slip(company, first, flag)["tasks"][0]["days"] == -7
    assert slip(company, second)["tasks"][0]["days"] == 7


@pytest.mark.parametrize("tasks", [[("T", "03-08"), ("t", "03-09")], [("T", "2927-03-08")]])
def test_a_schedule_with_a_bad_task_stores_nothing(company, tasks):
    company.refuses(importing(company, xer(*tasks)))


@pytest.mark.both_databases
def test_material_assumed_used_is_back_in_stock_when_its_task_slips(elm):
    elm.run_through("03-09")
    assert elm.stock() == (0, 0)
    assert "back in stock" in elm(importing(elm, sheet(("T", "03-15"))))
    assert elm.stock() == (100, 0)
    elm.run_through("03-16")
    assert (len(elm.orders()), elm.stock()) == (1, (0, 0))
    elm("check")


def test_demand_of_a_task_that_has_started_stays(elm):
    elm.run_through("03-11")
    assert slip(elm, xer(("T", "03-15", "03-10")))["demands"] == []
    assert (demands(elm), elm.stock()) == ([("100", "03-08")], (0, 0))


def test_work_not_begun_is_still_bought_for_when_it_moves_to_before_a_count(elm):
    elm.on("03-03")("count A 0")
    slip(elm, xer(("T", "03-02")))
    elm("run")
    assert [quantity for quantity, *_ in elm.orders()] == [100]


@pytest.mark.parametrize("mend", ["change-demand D --task U", "change-demand D --due 2027-03-08", "cancel-demand D"])
def test_demand_of_a_gone_task_keeps_its_date_and_its_alert_until_a_person_acts(elm, mend):
    slip(elm, sheet(("U", "03-22")))
    assert (demands(elm), len(gone_alerts(elm)), elm.rows("tasks", "task")) == ([("100", "03-08")], 1, ["U"])
    assert "left the schedule" in elm.refuses("add-demand A 1 --project Elm --task T")
    elm.run_through("03-10")
    assert (len(elm.orders()), len(gone_alerts(elm))) == (1, 1)
    elm(mend)
    assert gone_alerts(elm) == []


@pytest.mark.both_databases
def test_finished_work_may_leave_the_schedule_without_an_alert(elm):
    elm.run_through("03-10")
    slip(elm, sheet(("U", "03-22")))
    assert gone_alerts(elm) == []


def test_a_task_that_comes_back_takes_its_demand_along(elm):
    slip(elm, sheet(("U", "03-22")))
    assert slip(elm, sheet(("T", "03-11"), ("U", "03-22")))["added"] == 1
    assert (demands(elm), gone_alerts(elm)) == ([("100", "03-11")], [])


@pytest.mark.parametrize("how", ["change-demand D --due 2027-03-10", "shift-project Elm --days 2", "import demands {}"])
def test_a_date_set_by_hand_frees_the_demand_until_it_is_tied_again(elm, how):
    file = elm.file("ref,item,quantity,due,project\nD,A,100,2027-03-10,Elm\n")
    assert "no longer follows" in elm(how.format(file))
    slip(elm, sheet(("T", "03-15")))
    assert elm.rows("demands", "due", "task") == [("2027-03-10", None)]
    elm("change-demand D --task T")
    elm("change-demand D --quantity 80")
    slip(elm, sheet(("T", "03-17")))
    assert demands(elm) == [("80", "03-17")]


def test_the_last_finish_is_the_end_unless_one_is_set_by_hand(elm):
    assert elm.rows("projects", "ends") == ["2027-03-26"]
    elm("add-demand A 1 2027-04-01 --project Elm")
    assert elm.rows("alerts", "kind") == ["ended"]
    elm("add-project Elm --ends 2027-05-01")
    slip(elm, sheet(("T", "06-01")))
    assert elm.rows("projects", "ends") == ["2027-05-01"]
    elm("add-project Elm --ends none")
    assert elm.rows("projects", "ends") == ["2027-06-05"]


@pytest.mark.both_databases
def test_the_python_api_imports_and_ties(elm):
    with Planner(elm.db, today=MONDAY) as planner:
        ref = planner.add_demand("A", 5, project="Elm", task="T")["ref"]
        planner.change_demand(ref, task="U", days_before=1)
        told = planner.import_schedule(sheet(("T", "03-08"), ("U", "03-26")).encode(), project="Elm")
        assert [(row["ref"], row["due"]) for row in told["demands"]] == [(ref, date(2027, 3, 25))]
        assert [row["task"] for row in planner.tasks(project="Elm")] == ["T", "U"]
        with pytest.raises(InputError) as raised:
            planner.import_schedule(sheet(("T", "03-08"), ("U", "03-22")).encode(), project="Elm")
        assert (raised.value.code, raised.value.field) == ("older_schedule", "older")


def set_up(company):
    company("add-supplier Yard --delivery-cost 90 --free-above 1500")
    company("add-item A --price 10 --order-cost 5 --holding-cost 0.05 --supplier Yard --lead-days 2")
    company("add-item B --price 12 --order-cost 5 --holding-cost 0.08 --supplier Yard --lead-days 2")
    company("add-item C --price 8 --order-cost 40 --holding-cost 0.1 --rule ww --lead-days 4 --price-break 90:7.5")


def test_weekly_updates_order_and_cost_the_same_as_changes_by_hand(company, new_company, backend):
    dice, by_hand = random.Random(3), new_company(backend)
    starts = {f"T{number}": MONDAY + timedelta(dice.randint(4, 28)) for number in range(8)}
    lines = [(f"D{n}", dice.choice("ABC"), dice.randint(10, 80), dice.choice([*starts]), n % 3) for n in range(20)]
    started = set()
    for one in (company, by_hand):
        set_up(one)
        one("settings workdays=mon,tue,wed,thu,fri,sat,sun")
    slip(company, xer(*starts.items()))
    for ref, item, quantity, task, before in lines:
        company(f"add-demand {item} {quantity} --ref {ref} --project Elm --task {task} --days-before {before}")
        by_hand(f"add-demand {item} {quantity} {starts[task] - timedelta(before)} --ref {ref} --project Elm")
    for week in range(1, 7):
        today = MONDAY + timedelta(7 * week)
        for one in (company, by_hand):
            one(f"replay --to {today - timedelta(1)}")
            one.on(today)
        started |= {task for task, start in starts.items() if start < today and dice.random() < 0.6}
        for task in (task for task in starts if task not in started):
            starts[task] = max(today, starts[task] + timedelta(dice.randint(-4, 8)))
        tasks = [(task, start, *[start] * (task in started)) for task, start in starts.items()]
        slip(company, xer(*tasks, data_date=today))
        for ref, _, _, task, before in lines:
            by_hand(f"change-demand {ref} --due {starts[task] - timedelta(before)}")
    assert len(company.orders()) > 5
    for listing in ("orders", "report costs", "stock"):
        assert company.rows(listing) == by_hand.rows(listing)
    company("check")


@pytest.mark.parametrize("start", ["03-03", "03-10", "03-14", "03-30"])
def test_the_price_of_a_slip_is_what_the_books_show_in_the_end(company, new_company, backend, start):
    """B follows no task, but shares its deliveries with A."""
    steady, costs = new_company(backend), []
    for one in (steady, company):
        set_up(one)
        slip(one, sheet(("T", "03-12"), ("U", "03-04")))
        for need in ("A 60 --task T", "B 50 2027-03-12", "C 50 --task T", "C 45 2027-03-15", "A 20 --task U"):
            one(f"add-demand {need} --project Elm")
        one("run")
        one.on("03-02")
    foreseen = slip(company, sheet(("T", start), ("U", "03-06")))["cost_change"]
    for one in (steady, company):
        one("replay --to 2027-04-02")
        costs.append(one.on("04-02").cost() - one.cost("discount"))
    assert Decimal(foreseen) == costs[1] - costs[0] != 0
