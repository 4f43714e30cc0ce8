"""The buyer's and the controller's pages."""

import csv
import html
import io
import random
import re
from decimal import Decimal

import pytest

from planner.access.desk import Office
from planner.service.queries import alert_board
from planner.service.queries.alerts import list_alerts
from planner.service.settings import SETTINGS
from planner.store.sorts import SORTS
from planner.web import lists, settings_form
from planner.web.pages import morning
from planner.web.server import create_app
from tests.support.web import Person, fields_of


def downloaded(client, address):
    answer = client.get(f"{address}{'&' if '?' in address else '?'}download=csv")
    return list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))


@pytest.fixture
def busy(company, links):
    """Twelve generated items, from three suppliers that charge, with needs that then move."""
    dice = random.Random(5)
    items = "".join(f"I{n:02},Thing {n},u{n % 3},S{n % 3},{dice.randint(5, 90)},{n},{n % 4 + 1}\n" for n in range(12))
    projects = ("Elm", "Oak")
    needs = "".join(
        f"R{n},I{dice.randrange(12):02},{dice.randint(1, 90)},2027-03-{dice.randint(2, 28):02},{projects[n % 2]}\n"
        for n in range(60)
    )
    company(f"import items {company.file('item,name,unit,supplier,price,order_cost,lead_days' + chr(10) + items)}")
    company("edit-supplier S1 --delivery-cost 80")
    company(f"import demands {company.file('ref,item,quantity,due,project' + chr(10) + needs)}")
    company("run")
    company("shift-project Oak --days 12")


def test_only_what_is_needed_sooner_is_brought_forward_and_a_site_hears_once_it_is_sent(company, person):
    company("settings placing=confirmed")
    company("add-order SAND 55 2027-03-12 --location elm-site --unsent")
    company("add-demand SAND 23 2027-03-12 --project Elm")
    company("add-demand SAND 32 2027-03-12 --project Elm --ref SOON")
    company("send DL-000003 --by-hand")
    company("change-demand SOON --due 2027-03-08")
    buyer, site = person("buyer"), person("site")
    assert "Move 32 to Mon 8 Mar 2027" in buyer.read("/morning")
    buyer.submit("/morning", "/order/change")
    assert company.rows("orders", "quantity", "due")[2:] == [("23", "2027-03-12"), ("32", "2027-03-08")]
    assert site.get("/api/v1/demands/SOON").json()["state"] == "requested"
    company("send DL-000003 --by-hand")
    assert site.get("/api/v1/demands/SOON").json()["state"] == "coming"


@pytest.mark.both_databases
def test_each_item_has_one_card_with_its_supplier_and_all_its_alerts(company, person, busy):
    alerts = [row for row in company.rows("alerts") if row["kind"] != "unsent"]
    page = person("buyer").get("/morning").text.partition('id="alerts"')[2].partition("</section>")[0]
    cards = {re.search(r"item=(\w+)", card)[1]: card for card in page.split("<li>")[1:]}
    assert len(alerts) > len(cards) == page.count("<li>") == len({row["item"] for row in alerts})
    assert page.count('class="advice"') == len(alerts)
    assert all(re.search(r"From (S\d|Yard)", card) for card in cards.values())


@pytest.mark.both_databases
def test_a_board_that_goes_part_by_part_finds_what_one_look_finds(company, person, busy, monkeypatch):
    monkeypatch.setattr(alert_board, "_ITEMS_AT_ONCE", 2)
    monkeypatch.setattr(morning, "_PATIENCE_SECONDS", 0)
    page = person("buyer").read("/morning")
    assert ("there may be more" in page, "No need is late" in page) == (True, False)
    board, percents = alert_board.AlertBoard(), []
    with company.actor() as actor:
        for number in range(8):
            company(f"change-demand R{number} --due 2027-04-20")
            survey, truth = board.survey(actor, 0), list_alerts(actor).rows
            percents.append(survey.percent)
            assert {alert.row for alert in survey.alerts} <= set(truth)
    assert (percents[0] < 20, percents[-1], len(survey.alerts)) == (True, 100, len(truth))


def test_a_company_without_a_plan_is_told_so(new_company):
    company = new_company("sqlite")
    company.item("--lead-days 5")
    company("add-demand A 5 2027-03-02")
    company("add-user admin --role admin")
    with company.actor() as actor:
        page = Person(create_app(Office(actor.database, company.today)), company, "admin").read("/morning")
    assert all(words in page for words in ("No plan has been made", "Plan now", "not there before Mon 8 Mar 2027"))


def test_an_order_without_a_supplier_stays_until_someone_has_placed_it(company, person):
    company.item("--lead-days 9")
    company("add-demand A 5 2027-03-12")
    company("run")
    company.sql("UPDATE orders SET ordered_on = ordered_on - 3")
    buyer = person("buyer")
    assert "PL-000003, due Fri 12 Mar" in buyer.read("/morning")
    assert buyer.submit("/morning", "/orders/placed", placed="PL-000001").status_code == 422
    buyer.submit("/morning", "/orders/placed", placed="PL-000003")
    assert "PL-000003" not in buyer.read("/morning")


def test_a_purchase_orders_lines_are_changed_split_and_moved_at_once_or_not_at_all(company, person):
    company("add-supplier Pit")
    for quantity in (20, 30):
        company(f"add-order SAND {quantity} 2027-03-03 --location elm-site --unsent")
    company("send DL-000001 --by-hand")
    buyer, page, before = person("buyer"), "/delivery?delivery=1", company.rows("orders")
    typed = {
        "quantity:PL-000001": "12",
        "split:PL-000003": "5",
        "due:PL-000003": "2027-03-10",
        "supplier:PL-000004": "Pit",
        "price:PL-000004": "seven",
    }
    refused = buyer.submit(page, "/delivery/lines", **typed)
    assert (re.findall(r'name="([^"]+)" aria-invalid', refused.text), company.rows("orders")) == (
        ["price:PL-000004"],
        before,
    )
    stale = fields_of(refused.text, "/delivery/lines") | {"price:PL-000004": "7"}
    asked = buyer.post("/delivery/lines", data=stale)
    assert buyer.post("/delivery/lines", data=fields_of(asked.text, "/delivery/lines")).status_code == 303
    assert buyer.post("/delivery/lines", data=stale | {"key": "another"}).status_code == 409
    assert [
        row
        for row in company.rows("orders --status open", "quantity", "due", "supplier", "location")
        if row[3] == "elm-site"
    ] == [
        ("12", "2027-03-03", "Yard", "elm-site"),
        ("15", "2027-03-03", "Yard", "elm-site"),
        ("5", "2027-03-10", "Yard", "elm-site"),
        ("30", "2027-03-03", "Pit", "elm-site"),
    ]


@pytest.mark.both_databases
def test_every_sort_orders_the_whole_list_across_its_pages(person, busy, monkeypatch):
    monkeypatch.setattr(lists, "_ROWS_AT_ONCE", 9)
    pages = {
        "demands": "requests",
        "orders": "orders",
        "purchase_orders": "deliveries",
        "items": "items",
        "stock_points": "stock",
    }
    buyer = person("buyer")
    for table, page in pages.items():
        count = len(downloaded(buyer, f"/{page}"))
        for column in SORTS[table].keys() - {"entered_at"}:
            cells = [row[column] for row in downloaded(buyer, f"/{page}?sort=-{column}")]
            keys = [Decimal(cell) if re.fullmatch(r"[\d.]+", cell) else cell.casefold() for cell in cells]
            assert (len(keys), keys) == (count, sorted(keys, reverse=True)), (page, column)


@pytest.mark.both_databases
def test_a_download_has_what_the_filters_leave(company, person, busy):
    buyer = person("buyer")
    wanted = [row for row in company.rows("demands --project Elm") if "2027-03-05" <= row["due"] <= "2027-03-15"]
    found = downloaded(buyer, "/requests?project=Elm&since=2027-03-05&until=2027-03-15")
    assert sorted(row["ref"] for row in found) == sorted(row["ref"] for row in wanted) != []
    assert {row["supplier"] for row in downloaded(buyer, "/deliveries?supplier=Yard")} == {"Yard"}
    assert "no supplier" in buyer.read("/orders?supplier=Nobody&download=csv")


def test_the_planned_orders_add_up_at_the_items_prices(company, person, busy):
    prices = {item: Decimal(price) for item, price in company.rows("items", "item", "price")}
    lots = [lot for lot in company.rows("plan") if lot["release"] < "2027-04-12"]
    total = sum(Decimal(lot["quantity"]) * prices[lot["item"]] for lot in lots)
    buyer = person("buyer")
    assert f"{total:,.2f} at today's prices".replace(",", " ") in buyer.read("/plan")
    company("run")
    assert [row["release"] for row in downloaded(buyer, "/plan")] == [
        release for release in company.rows("plan", "release") if release < "2027-04-12"
    ]


@pytest.mark.parametrize("by", ["month", "supplier", "item", "location"])
def test_each_total_leads_to_the_orders_that_make_it(company, person, busy, by):
    controller = person("controller")
    links = re.findall(r'<td class="n"><a href="(/orders[^"]+)">(\d+)', controller.get(f"/reports?by={by}").text)
    values = [
        Decimal(value)
        for orders, value in company.rows(f"report costs --by {by}", "orders", "purchase_value")
        if orders
    ]
    assert len(links) == len(values) > 0
    for (link, count), value in zip(links, values, strict=True):
        orders = downloaded(controller, html.unescape(link))
        assert (len(orders), sum(Decimal(order["value"]) for order in orders)) == (int(count), value)


def test_a_projects_orders_are_those_that_it_has_a_share_in(person):
    assert [row["order"] for row in downloaded(person("controller"), "/orders?project=Oak")] == ["PL-000002"]


@pytest.mark.parametrize("placing", ["assumed", "confirmed"])
def test_the_saving_is_against_an_order_for_each_need_whoever_sends_them(company, person, placing):
    company(f"settings placing={placing} late_cost=1000")
    company("add-item A --price 1 --order-cost 100 --holding-cost 1 --supplier Mill")
    for day in ("08", "09", "10"):
        company(f"add-demand A 5 2027-03-{day}")
    company.run_through("03-11")
    answer = person("controller").get("/reports/download?report=saving&since=2027-03-08")
    assert re.findall(r"([\d.]+),([\d.]+)\n", answer.text) == [
        ("300.00", "0.00"),
        ("115.00", "185.00"),
        ("115.00", "185.00"),
    ]


def test_every_setting_is_in_one_group_and_shows_all_its_choices():
    assert sorted(key for keys in settings_form.GROUPS.values() for key in keys) == sorted(SETTINGS)
    for key, setting in SETTINGS.items():
        if setting.choices:
            assert set(settings_form.choices_of(key)) == {*setting.choices, setting.default}, key


@pytest.mark.both_databases
def test_the_late_requests_can_be_picked_out(person, busy):
    buyer = person("buyer")
    late = {row["ref"] for row in downloaded(buyer, "/requests") if row["state"] == "late"}
    assert {row["ref"] for row in downloaded(buyer, "/requests?show=late")} == late != set()
