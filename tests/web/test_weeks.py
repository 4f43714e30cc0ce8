"""Each role's week in Chromium, against a real server."""

import re
import socket
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager

import pytest
from playwright.sync_api import expect

from planner.access.desk import Office
from planner.store.database import Database
from planner.web import jobs
from tests.support.browsing import browsing
from tests.support.processes import stop, wait_until
from tests.support.web import PASSWORD, fill, served_here

LONG = "Fire-resistant-plasterboard-type-DF-" * 4 + "<script>alert(1)</script>"
TEN = [f"M{number}" for number in range(10)]


@pytest.fixture
def company(new_company):
    return new_company("sqlite")


class Week:
    """It starts on Monday 03-01, with sand ordered for Elm and for Oak on Wednesday."""

    def __init__(self, company, browser, stack):
        self._company, self._browser, self._links = company, browser, fill(company)
        self._office = Office(stack.enter_context(closing(Database.open(company.db))), company.today)
        self._address = stack.enter_context(served_here(self._office))
        company(f"add-item LONG --name '{LONG}' --price 1 --order-cost 1")

    def goes_on_to(self, day):
        self._company.run_through(day)
        object.__setattr__(self._office, "fixed_day", self._company.today)

    @contextmanager
    def of(self, user, width=1280, **options):
        with browsing(self._browser, self._address + self._links[user], width, **options) as browsing_user:
            yield browsing_user
        self._company("check")


@pytest.fixture
def week(company, browser):
    with ExitStack() as stack:
        yield Week(company, browser, stack)


def add_ten(company, due, project="Elm"):
    """Each from a supplier of its own, and each asked for once."""
    rows = "".join(f"{code},Material {code[1]} of 13 mm,pcs,Firm {code[1]},2,5,2\n" for code in TEN)
    company(f"import items {company.file('item,name,unit,supplier,price,order_cost,lead_days' + chr(10) + rows)}")
    rows = "".join(f"{code},20,2027-{due},{project}\n" for code in TEN)
    company(f"import demands {company.file('item,quantity,due,project' + chr(10) + rows)}")


def asked_by_the_site(company, *fields):
    return [row[1:] for row in company.rows("demands", "entered_by", *fields) if row[0] == "site"]


def test_a_site_manager_on_a_phone(company, week):
    add_ten(company, "04-20")
    company("add-project Ash --location elm-site")
    company("edit-user site --project Elm --project Ash")
    company("add-demand SAND 1 2027-04-20 --project Elm")
    company.sql("UPDATE users SET last_project_id = 1")
    with week.of("site", 360) as site:
        with site.within(15):
            site.go("Ask")
            site.type(**{f"quantity:{code}": "12" for code in TEN})
            site.tap("In 2 weeks", "Ask for it")
        site.sees("Asked for 10 items. The date can be met.")
        assert sorted(asked_by_the_site(company, "item", "quantity", "due")) == [
            (code, "12", "2027-03-15") for code in TEN
        ]

        # What is on the screen is what is stored: the project without a second button, and the day last touched.
        site.go("Ask")
        site.type(project="Ash", due="2027-03-25", search="plasterboard")
        site.tap("In a week", "Search")
        site.type(**{"quantity:LONG": "500 000"}, search="gloves")
        site.tap("Search")
        site.type(text_quantity="20 pairs")
        site.tap("Ask for it")
        site.sees("far more than usual")
        site.tap("No, go back")
        site.type(**{"quantity:LONG": "5"})
        site.tap("Ask for it")
        assert asked_by_the_site(company, "item", "quantity", "due", "project")[0] == ("LONG", "5", "2027-03-08", "Ash")
        assert company.rows("requests", "text", "due", "project") == [("gloves", "2027-03-08", "Ash")]
        site.tap("Fire-resistant", "Change or cancel it", "Cancel the request", "Yes, go on")
        for _ in range(2):
            site.page.go_back()
            site.sees("That request is cancelled")

        company("answer 1 --decline 'They are in the container'")
        week.goes_on_to("03-03")
        site.go("Deliveries")
        site.tap("Nothing came", "Yes, go on")
        site.sees("nothing came today")
        week.goes_on_to("03-04")
        site.go("Ask")
        site.sees("1 request is late: Washed sand", "Declined: gloves")
        with site.within(3):
            site.go("Deliveries")
            site.tap("It all came")
        assert company.rows("orders", "received")[0] == "10"
        site.tap("Undo", "Part of it")
        site.type(**{"PL-000001": "8"}, delivery_note="DN-44", damage="Two bags split")
        site.tap("Record it")
        site.sees("The buyer is told of the damage", "2 t Washed sand")

        week.goes_on_to("03-05")
        site.go("Stock")
        site.tap("Count everything")
        site.type(**{"quantity:SAND": "0", "quantity:M3": "4"})
        site.tap("After", "Save the count")
        site.sees("Counted 2 items.", "M3 is 4 more than the records")
        site.go("Ask")
        site.type(**{"quantity:M1": "9000"})
        site.tap("In a week", "Ask for it")
        site.page.go_back()
        expect(site.page.locator("[name='quantity:M1']")).to_have_value("9000")
        site.go("Requests")
        site.tap("Material 5", "Repeat this request", "In 2 weeks")
        company.sql("DELETE FROM credentials WHERE kind = 'session'")
        site.tap("Ask for it")
        site.type(user="site", password=PASSWORD)
        site.tap("Log in", "Ask for it")
        site.sees("Asked for 10 items")
        site.tap("Move the project")
        site.type(days="3")
        site.tap("Move it")
    assert [due for (due,) in asked_by_the_site(company, "due")].count("2027-03-22") == 10


def test_a_site_manager_follows_the_schedule(company, week):
    def upload(start):
        site.upload(company.file(f"task,name,start,finish\nT1,{LONG},2027-{start},2027-04-30\n"))
        site.tap("See what it moves")

    with week.of("site", 360) as site:
        site.go("Schedule")
        upload("03-22")
        site.tap("Store the schedule", "Ask for a material")
        site.type(**{"quantity:SAND": "6"}, days_before="1")
        site.tap("Ask for it")
        site.go("Schedule")
        site.sees("Order by Wed 17 Mar", "requested")
        upload("03-03")
        site.sees("2 can no longer be met")
        site.tap("Store the schedule")
        upload("03-22")
        site.tap("Use this schedule all the same", "Try again", "Store the schedule")
    assert company.rows("demands --project Elm", "task", "due")[-1] == ("T1", "2027-03-19")


def test_an_entry_waits_out_an_import_in_sight_and_is_stored_once(company, week, monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE_SECONDS", 0.2)
    with week.of("site", 360) as site, closing(Database(company.db)) as importer:
        site.type(**{"quantity:SAND": "7"})
        site.tap("In a week")
        with importer.writing():
            site.find("Ask for it").click()
            site.sees("Waiting for its turn", "do not enter it again")
            site.find("See if it is done").click()
            site.sees("Waiting for its turn")
        site.look()
        site.sees("Asked for.")
    assert asked_by_the_site(company, "quantity") == [("7",)]


def test_a_site_can_ask_and_receive_without_javascript(company, week):
    with week.of("site", 360) as site:
        state, address = site.page.context.storage_state(), site.page.url
        with site.page.context.browser.new_context(java_script_enabled=False, storage_state=state) as plain:
            page = plain.new_page()
            page.goto(address)
            page.fill("[name='quantity:SAND']", "7")
            page.fill("[name=due]", "2027-03-25")
            for name in (
                "Tomorrow",
                "Ask for it",
                "Another day",
                "Ask for it",
                "Deliveries",
                "It all came",
                "Yes, go on",
            ):
                page.locator("a, button, label").filter(has_text=name).first.click()
    assert asked_by_the_site(company, "quantity", "due") == [("7", "2027-03-25")]
    assert company.rows("orders", "received")[0] == "10"


def test_a_buyer(company, week, mail_server):
    mail = mail_server()
    company("settings placing=confirmed " + " ".join(f"{key}={text}" for key, text in mail.settings.items()))
    for number in ("DL-000001", "DL-000002"):
        company(f"send {number} --by-hand")
    add_ten(company, "03-04")
    for code in TEN:
        company(f"edit-supplier 'Firm {code[1]}' --email firm{code[1]}@example.com")
    week.goes_on_to("03-02")
    with week.of("buyer") as buyer:
        with buyer.within(25):
            buyer.go("Morning")
            for code in TEN:
                buyer.sees(f"Material {code[1]} of 13 mm 20 pcs 40.00")
                buyer.tap(re.compile("^Send$"))
        buyer.sees("Every supplier has the latest news", "No need is late")
        assert len(mail.mails) == 10

        company("add-demand M1 30 2027-03-04 --project Oak --note 'The crew is booked'")
        company("ask 'Washed sand, fine' 3 2027-03-16 --project Oak")
        buyer.go("Orders")
        expect(buyer.page).to_have_title("(2) Orders - planner")
        buyer.go("Morning")
        buyer.sees("From Firm 1. For Oak", "The crew is booked", "is late unless it is ordered today")
        buyer.tap("Plan now", re.compile("^Send$"), "Answer", "Washed sand", "Use that item")
        assert (len(mail.mails), company.rows("requests", "item")) == (11, ["SAND"])

        week.goes_on_to("03-03")
        buyer.go("Purchase orders")
        buyer.type(supplier="Firm 2")
        buyer.tap("Show", "DL-")
        (order,) = company.rows("orders --item M2", "order")
        buyer.type(**{f"split:{order}": "5", f"due:{order}": "2027-03-09"})
        buyer.tap("nothing to send", "Save the lines")
        assert company.rows("orders --item M2", "quantity", "due") == [("15", "2027-03-04"), ("5", "2027-03-09")]
        buyer.page.go_back()
        expect(buyer.page.locator(f"[name='split:{order}']")).to_have_value("")
        assert buyer.download("PDF").startswith(b"%PDF")
        buyer.tap(order, "M2", "Transfer")
        company("count M2 9 --at start")
        buyer.type(quantity="5", to_location="elm-site")
        buyer.tap("Record the transfer")
        buyer.sees("Moved 5 of M2 from main to elm-site")

        week.goes_on_to("03-05")
        buyer.go("Planned orders")
        buyer.sees("21.93 at today's prices")
        buyer.tap("SAND")
        buyer.type(price="7,5")
        buyer.tap("Save from today on", "Every movement")
        buyer.go("Requests")
        buyer.tap("Not in the list")
        buyer.go("Suppliers")
        buyer.tap("Yard")
        buyer.type(delivery_days="tue,thu")
        buyer.tap("Save from today on")
        buyer.go("Import")
        buyer.upload(company.file("Thing;Qty;Date\nSAND;3;04/05/2027\nSAND;x;04/06/2027\n"))
        buyer.tap("Preview")
        for answer in ("Thing", "Day first", "Go on without the rows"):
            if not buyer.page.locator("label.choice", has_text=answer).count():
                buyer.tap("Try again")
            buyer.tap(answer)
        buyer.tap("Try again", "Import it")
        buyer.sees("1 added, 1 skipped", "Download the rows")
        buyer.go("Reports")
        buyer.sees("for ordering and holding")
    assert company.rows("demands", "quantity", "due", "entered_by")[-1] == ("3", "2027-05-04", "buyer")
    assert company.rows("items SAND", "price") == ["7.5"]


def test_a_controller(company, week):
    company("settings late_cost=100")
    company("add-demand SAND 5 2027-03-02 --project Elm")
    week.goes_on_to("03-05")
    with week.of("controller") as controller:
        controller.sees("for ordering and holding", "100.00 for 1 day of waiting")
        controller.type(by="project")
        assert re.match(r"project,orders,.*\nElm,2,", controller.download("Download CSV").decode("utf-8-sig"))
        controller.tap("Show", re.compile("^2$"))
        assert re.findall(r"PL-\d+", controller.download("Download CSV").decode()) == ["PL-000003", "PL-000001"]
        controller.go("Reports")
        controller.tap("Saving against lot for lot")
        controller.sees("than ordering lot for lot")
        for section in ("Morning", "Planned orders", "Requests", "Deliveries", "Stock", "Items", "Projects", "Runs"):
            controller.go(section)
            assert not controller.page.locator("main form[method=post]").count()
        controller.tap("Who changed what")
        assert controller.download("Download XLSX").startswith(b"PK")


def test_an_admin_from_an_empty_folder_to_a_sent_purchase_order(browser, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    log, command = tmp_path / "log", [sys.executable, "-m", "planner", "--today", "2027-03-01"]
    (tmp_path / "items.csv").write_text(
        "Code,Description,Supplier,Price,Order cost,Lead time\nCEM,Cement,Mill,9,40,3\n"
    )
    (tmp_path / "needs.csv").write_text("Item,Qty,Date,Project\nCEM,50,2027-03-02,School\n")
    with log.open("w") as output:
        server = subprocess.Popen([*command, "serve", "--port", str(port)], cwd=tmp_path, stdout=output, stderr=output)
    try:
        wait_until(lambda: " done: " in log.read_text())
        with browsing(browser, re.search(rf"http://127.0.0.1:{port}/set-password\S+", log.read_text())[0]) as admin:
            admin.type(company_name="Example Builders", company_address="1 Example Road", currency="EUR")
            admin.tap("Save")
            for what, file in (("items", "items.csv"), ("requests", "needs.csv")):
                admin.tap(f"Import {what}")
                admin.upload(tmp_path / file)
                admin.tap("Preview", "Import it")
            admin.go("Morning")
            admin.sees("No plan has been made", "Needed from Tue 2 Mar 2027 but not there before Thu 4 Mar 2027")
            admin.tap("Plan now")
            assert admin.download("PDF").startswith(b"%PDF")
            admin.tap("Mark as placed")
            admin.sees("DL-000001 is recorded as placed")
            admin.go("Set-up")
            assert not admin.page.locator(".tag.unsent").count()
            admin.tap("Add users", "School")
            admin.type(user="gate")
            admin.tap("Add the user")
            admin.sees(f"http://127.0.0.1:{port}/set-password")
            admin.tap("gate")
            admin.go("Settings")
            admin.type(rule="ww", holidays="Mars")
            admin.tap("Save")
            admin.type(holidays="SE")
            admin.tap("Save", "admin")
        listed = subprocess.run(
            [*command, "edit-user", "gate", "--new-link"], cwd=tmp_path, capture_output=True, text=True
        )
        assert f"127.0.0.1:{port}/set-password" in listed.stdout
    finally:
        stop(server)
