import random
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest

from planner import Planner
from tests.support.company import MONDAY
from tests.support.loaded_schedules import WRITERS, Work, loaded_xer
from tests.support.needs import shared
from tests.support.schedules import importing, sheet, slip


@pytest.fixture
def elm(company):
    """Task 10 starts on Wednesday 03-03, and uses 100 of A."""
    company.item("--unit m3")
    take(company, walls(100))
    return company


def walls(remaining, used=0, **changes):
    return replace(Work("10", "03-03", [("A", remaining, used)]), **changes)


def taking(company, *works, options=""):
    return importing(company, loaded_xer(*works, day=company.today), f"--materials {options}")


def take(company, *works, options=""):
    return company(taking(company, *works, options=options))


def demand(company):
    return [(Decimal(quantity), *rest) for quantity, *rest in company.rows("demands", "quantity", "task", "due")]


def bought(company):
    company.run_through(company.today + timedelta(3))
    return sum(order[0] for order in company.orders())


def test_the_airport_gives_its_known_figures(company):
    data = shared("data/schedules/airport.xer").read_bytes()
    company.on("2012-05-01")
    assert "Left out 62 material assignments" in company(importing(company, data))
    assert "--set price=" in company.refuses(importing(company, data, "--materials --new-items"))
    answer = slip(company, data, "--materials --new-items --set price=10 --set order_cost=75")
    assert (answer["materials_added"], len(answer["new_items"])) == (62, 6)
    rows = company.rows("demands", "item", "quantity", "due")
    concrete, slabs = ([row for row in rows if row[0] == item] for item in ("RCON", "HCS"))
    assert (len(concrete), sum(Decimal(row[1]) for row in concrete), concrete[0][2]) == (
        37,
        Decimal("17688.61"),
        "2012-06-13",
    )
    assert (len(slabs), sum(Decimal(row[1]) for row in slabs)) == (6, 11423)


def test_known_materials_add_up_and_the_others_are_told_of_or_made(company):
    company.item("--unit m³")
    company.item("--name 'bulk b'", "X1")
    work = Work("10", "03-08", [("a", 30), ("B", 5), ("a", 12), ("C", 7)])
    before = company.contents()
    assert "2 added" in take(company, work, options="--dry-run")
    assert company.contents() == before
    assert "no known item: 'C'" in take(company, work)
    company(importing(company, loaded_xer(work, price=4), "--materials --new-items --set order_cost=9 --set price=1"))
    assert company.rows("demands", "item", "quantity") == [("A", "42"), ("X1", "5"), ("C", "7")]
    assert ("C", "m3", 4) in [(*row[:2], Decimal(row[2])) for row in company.rows("items", "item", "unit", "price")]


def test_a_resource_may_be_counted_in_one_of_its_items_packs(company):
    company.item("--unit sheet --pack pallet=42")
    company(importing(company, loaded_xer(walls(2.5), unit="pallets"), "--materials"))
    assert company.rows("demands", "quantity") == ["105"]


@pytest.mark.parametrize(
    ("text", "options", "told"),
    [
        (loaded_xer(walls(5), unit="t"), "--materials", "counted in m3"),
        (loaded_xer(walls(-5)), "--materials", "no usable quantity"),
        (loaded_xer(walls(5), day="02-01"), "--materials", "older"),
        (sheet(("10", "03-03")), "--materials", "no resources"),
        (loaded_xer(walls(5)), "--new-items", "--materials"),
        (loaded_xer(walls(5)), "--materials --set price=3", "--new-items"),
        (loaded_xer(walls(100), walls(5, code="20", start="01-04")), "--materials", "--history or --overdue"),
    ],
    ids=range(7),
)
def test_what_is_in_doubt_is_refused(elm, text, options, told):
    assert told in elm.refuses(importing(elm, text, options))


@pytest.mark.parametrize(("option", "total"), [("--history", 100), ("--overdue", 105)])
def test_a_task_long_past_is_bought_for_only_if_it_is_overdue(elm, option, total):
    take(elm, walls(100), walls(5, code="20", start="01-04"), options=option)
    assert bought(elm) == total


@pytest.mark.parametrize("counted", [False, True])
@pytest.mark.parametrize(
    ("remaining", "used", "total"), [(100, 0, 100), (60, 0, 100), (60, 40, 100), (60, 70, 130), (0, 150, 100)]
)
def test_what_a_task_has_been_given_is_not_bought_again(elm, remaining, used, total, counted):
    elm.run_through("03-05")
    if counted:
        elm("count A 0 --at start")
    take(elm, walls(remaining, used, has_started=True))
    assert (bought(elm), elm.stock()) == (total, (0, 0))


def test_what_was_used_before_the_first_import_is_never_bought(company):
    company.item()
    take(company, walls(60, 40, start="02-25", has_started=True))
    assert bought(company) == 60
    take(company, walls(0, uses=[], start="02-25", has_started=True))
    take(company, walls(30, 70, start="02-25", has_started=True))
    assert bought(company) == 60


def test_a_change_by_hand_stays_until_the_schedule_changes_and_a_cancellation_for_good(elm):
    elm("change-demand PD-000001 --quantity 120")
    assert "stay so" in take(elm, walls(100, start="03-10"))
    assert demand(elm) == [(120, "10", "2027-03-10")]
    assert "now holds" in take(elm, walls(150, start="03-10"))
    assert demand(elm) == [(150, "10", "2027-03-10")]
    elm("cancel-demand PD-000001")
    assert "cancelled here" in take(elm, walls(170, start="03-10"))
    take(elm, walls(170, start="03-10"))
    assert demand(elm) == []


@pytest.mark.parametrize(("typed", "total"), [(30, 100), (100, 100), (120, 120)])
def test_what_was_typed_for_the_task_counts_towards_it(company, typed, total):
    company.item()
    slip(company, loaded_xer(walls(100)))
    company(f"add-demand A {typed} --project Elm --task 10")
    for _ in range(2):
        take(company, walls(100))
        assert sum(row[0] for row in demand(company)) == total


def test_without_the_option_materials_only_move(elm):
    assert "keep their quantities" in elm(importing(elm, loaded_xer(walls(5, start="03-10"))))
    assert demand(elm) == [(100, "10", "2027-03-10")]


def test_a_task_with_a_new_code_and_name_is_not_given_its_material_twice(elm):
    elm.run_through("03-05")
    renamed = walls(60, 40, code="A10", name="Outer walls", has_started=True)
    assert "A10 may be 10" in elm.refuses(taking(elm, renamed))
    slip(elm, loaded_xer(renamed, day="03-05"))
    codes = elm.file("old,new\n10,A10\n")
    elm(f"retie --project Elm --codes {codes}")
    take(elm, renamed)
    assert (bought(elm), demand(elm)) == (100, [(100, "A10", "2027-03-03")])


def test_typed_demand_is_retied_by_name_after_a_preview(company):
    company.item()
    slip(company, loaded_xer(Work("1", "03-08"), Work("2", "03-15", name="Roof")))
    for task in "12":
        company(f"add-demand A {task} --project Elm --task {task} --days-before 1")
    slip(company, loaded_xer(Work("A1", "03-10"), Work("A2", "03-15", name="Tiles")))
    before = company.contents()
    assert "no successor: 2" in company("retie --project Elm --dry-run")
    assert company.contents() == before
    with Planner(company.db, today=MONDAY) as planner:
        assert planner.retie(project="Elm") == [{"was": "1", "task": "A1", "name": "Walls", "days": 2, "demands": 1}]
    assert demand(company)[0] == (1, "A1", "2027-03-09")


def test_codes_that_are_used_again_are_retied_once(elm):
    elm("add-demand A 7 --project Elm --task 10")
    take(elm, Work("10", "03-02", name="Drains"), walls(100, code="20"), Work("30", "03-09", name="Roof"))
    line = f"retie --project Elm --codes {elm.file('old,new' + chr(10) + '10,20' + chr(10) + '20,30')}"
    elm(line)
    assert "already" in elm.refuses(line)
    assert sorted(demand(elm)) == [(7, "20", "2027-03-03"), (100, "20", "2027-03-03")]


@pytest.mark.both_databases
def test_materials_that_were_taken_for_the_new_codes_are_not_retied(company):
    company.item()
    take(company, walls(1, start="03-08"), walls(20, code="20", start="03-15"))
    take(company, walls(1, code="20", start="03-09"), walls(20, code="30", start="03-16"), Work("40", "03-23"))
    company("retie --project Elm --codes " + str(company.file("old,new\n10,20\n20,30\n")))
    assert sorted(demand(company)) == [(1, "20", "2027-03-09"), (20, "30", "2027-03-16")]


@pytest.mark.both_databases
@pytest.mark.parametrize("name", ["Walls", "Outer walls"])
def test_materials_are_retied_once_although_the_code_that_went_had_none(company, name):
    company.item()
    take(company, Work("5", "03-01", name="Start"), walls(100))
    company.run_through("03-05")
    works = Work("10", "03-01", name="Site opens"), walls(60, 40, code="20", name=name, has_started=True)
    roof = Work("30", "03-22", name="Roof")
    slip(company, loaded_xer(*works, roof, day="03-05"))
    company("retie --project Elm --codes " + str(company.file("old,new\n5,10\n10,20\n20,30\n")))
    take(company, *works, roof)
    assert (bought(company), company.rows("demands", "quantity", "task")) == (100, [("100", "20")])


def test_a_quantity_may_be_typed_as_it_is_shown_in_packs(company):
    company.item("--unit bag --pack pallet=56")
    company("add-demand A '2 pallet + 13 bag' 2027-03-10")
    assert company.rows("demands", "quantity", "in_packs") == [("125", "2 pallet + 13 bag")]
    assert "no pack 'box'" in company.refuses("add-demand A '2 pallet + 1 box' 2027-03-10")


class Site:
    """What each task truly needs, which a scheduler reports more or less well."""

    def __init__(self, dice):
        self.dice, self.today = dice, MONDAY
        self.starts, self.needs, self.used, self.codes = {}, {}, Counter(), {}
        self.records_use = {}
        for _ in range(5):
            self.add_task()

    def add_task(self):
        name = f"Work {len(self.records_use)}"
        self.records_use[name] = self.dice.random() < 0.6
        self.starts[name] = self.today + timedelta(self.dice.randint(1, 9))
        self.codes[name] = str(1000 + len(self.records_use))
        self.needs[name] = {item: self.dice.randint(10, 99) for item in self.dice.sample("AB", self.dice.randint(1, 2))}

    def revise(self):
        dice = self.dice
        for name, needs in list(self.needs.items()):
            item, luck = dice.choice("AB"), dice.random()
            if self.starts[name] < self.today:
                if luck < 0.3:
                    needs[item] = needs.get(item, 0) + dice.randint(1, 30)
            elif luck < 0.3:
                needs[item] = dice.randint(10, 99)
            elif luck < 0.4:
                needs.pop(item, None)
            elif luck < 0.5 and len(self.needs) > 2:
                del self.needs[name]
            elif luck < 0.8:
                self.starts[name] = self.today + timedelta(dice.randint(0, 6))
        if dice.random() < 0.4:
            self.add_task()

    def work(self, days):
        self.today += timedelta(days)
        for name, needs in self.needs.items():
            if self.starts[name] < self.today and self.records_use[name]:
                for item, need in needs.items():
                    self.used[name, item] = self.dice.randint(self.used[name, item], need)

    def renumber(self):
        self.codes = dict(zip(self.codes, map(str, self.dice.sample(range(1, 25), len(self.codes))), strict=True))

    def export(self, write):
        works = []
        for name, needs in self.needs.items():
            uses = [(item, need - self.used[name, item], self.used[name, item]) for item, need in needs.items()]
            works.append(Work(self.codes[name], self.starts[name], uses, name, self.starts[name] < self.today))
        return write(*works, day=self.today).encode()


@pytest.mark.parametrize("seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.long) for seed in range(6, 60))])
def test_over_generated_versions_just_what_the_tasks_need_is_bought(company, seed):
    dice, write = random.Random(seed), WRITERS[seed % len(WRITERS)]
    site = Site(dice)
    company("settings workdays=mon,tue,wed,thu,fri,sat,sun")  # as the site works, and uses only what has come
    for item in "AB":
        company.item(code=item)
    for version in range(8):
        with Planner(company.db, today=site.today) as planner:
            if dice.random() < 0.3:
                site.renumber()
            if version and dice.random() < 0.3:
                planner.import_schedule(site.export(write), project="Elm")
            site.revise()
            planner.import_schedule(site.export(write), project="Elm", materials=True, add=True)
            stored = company.contents()
            planner.import_schedule(site.export(write), project="Elm", materials=True)
            assert company.contents() == stored
            asked = Counter()
            for row in planner.demands():
                asked[row["task"], row["item"]] += row["quantity"]
            assert asked == {
                (site.codes[name], item): n for name, needs in site.needs.items() for item, n in needs.items()
            }
        days = dice.randint(1, 3) if version < 7 else 10
        for day in range(days):
            with Planner(company.db, today=site.today + timedelta(day)) as planner:
                planner.run()
        site.work(days)
    total = sum(sum(needs.values()) for needs in site.needs.values())
    assert sum(order[0] for order in company.on(site.today).orders()) == total
