"""Each role's day in Chromium, against a real server. axe looks at every page on the way."""

from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.support.web import PASSWORD, fill, served

LONG = "Fire-resistant-plasterboard-type-DF-" * 4 + "<script>alert(1)</script>"


@pytest.fixture
def company(new_company):
    return new_company("sqlite")


class Day:
    def __init__(self, page):
        self.page, self._looked_at = page, set()

    def look(self):
        if (place := (self.page.url.partition("?")[0], self.page.title())) not in self._looked_at:
            self._looked_at.add(place)
            faults = Axe().run(self.page).response["violations"]
            assert [
                (fault["id"], fault["nodes"][0]["html"])
                for fault in faults
                if fault["impact"] in ("serious", "critical")
            ] == []
            assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), place

    def tap(self, *names):
        for name in names:
            self.page.locator("a, button, summary, label").filter(has_text=name).filter(visible=True).first.click()
            self.page.wait_for_load_state()
            self.look()

    def type(self, **values):
        for name, value in values.items():
            field = self.page.locator(f"[name='{name}']").filter(visible=True).first
            field.select_option(value) if field.evaluate("one => one.tagName") == "SELECT" else field.fill(value)

    @property
    def text(self):
        return self.page.inner_text("main")


@pytest.fixture
def day_of(company, browser):
    links = fill(company)
    company(f"add-item LONG --name '{LONG}' --price 1 --order-cost 1")

    @contextmanager
    def day_of(user, width=1200):
        with served(company) as server, browser.new_context(viewport={"width": width, "height": 740}) as context:
            day, trouble = Day(context.new_page()), []
            day.page.set_default_timeout(20_000)
            day.page.on("console", lambda message: "status of 4" in message.text or trouble.append(message.text))
            day.page.on(
                "request", lambda request: request.url.startswith((server.url, "data:")) or trouble.append(request.url)
            )
            day.page.goto(server.url + links[user])
            day.look()
            day.type(password=PASSWORD)
            day.tap("Save and log in")
            yield day
            assert trouble == []
        company("check")

    return day_of


def test_a_site_manager_on_a_phone(company, day_of):
    with day_of("site", 360) as day:
        day.tap("Washed sand", "In a week", "A note")
        day.type(quantity="many", note="By the gate")
        day.tap("Ask for it")
        assert day.page.locator("[aria-invalid]").input_value() == "many"
        day.type(quantity="7")
        day.tap("Ask for it")
        assert ("The date can be met" in day.text, "By the gate" in day.text) == (True, True)
        day.tap("Change or cancel it")
        day.type(quantity="8")
        day.tap("Save the change", "Ask for more")
        day.type(search="plasterboard")
        day.tap("Search", "Fire-resistant", "Tomorrow")
        day.type(quantity="1")
        day.tap(
            "Ask for it", "Requests", "Fire-resistant", "Change or cancel it", "Cancel the request", "Move the project"
        )
        day.type(days="2")
        day.tap("Move it")
        assert company.rows("demands --project Elm", "quantity", "due") == [("10", "2027-03-05"), ("8", "2027-03-10")]
        day.tap("Deliveries", "Part of it")
        day.type(**{"PL-000001": "4"})
        day.tap("Record it")
        assert "6 t" in day.text
        day.tap("It all came")
        assert "Nothing is on its way" in day.text
        day.tap("Stock", "Washed sand", "After")
        day.type(quantity="9")
        day.tap("Save the count")
        assert "1 less than the records" in day.text
        day.tap("site", "Log out")
        day.type(user="site", password=PASSWORD)
        day.tap("Log in")
        assert "What do you need" in day.text


def test_a_site_manager_follows_the_schedule(company, day_of):
    def upload(start):
        day.page.set_input_files(
            "[type=file]", company.file(f"task,name,start,finish\nT1,{LONG},2027-{start},2027-04-30\n")
        )
        day.tap("See what it moves")

    with day_of("site", 360) as day:
        day.tap("Schedule")
        upload("03-22")
        day.tap("Store the schedule", "Ask for a material", "Washed sand")
        day.type(quantity="6", days_before="1")
        day.tap("Ask for it", "Schedule")
        assert ("Order by Wed 17 Mar" in day.text, "requested" in day.text) == (True, True)
        upload("03-03")
        assert ("2 can no longer be met" in day.text, "cost" in day.text) == (True, False)
        day.tap("Store the schedule")
        assert "late" in day.text
        upload("03-22")
        day.tap("Yes", "Try again", "Store the schedule")  # it is older than the stored one
    assert company.rows("demands --project Elm", "task", "due")[-1] == ("T1", "2027-03-19")


def test_a_buyers_morning(company, day_of):
    company("change-demand O-1 --quantity 4")
    with day_of("buyer") as day:
        day.tap("Reduce to 4")
        assert "No need is late" in day.text
        with day.page.expect_download() as download:
            day.tap("PDF")
        assert download.value.path().read_bytes().startswith(b"%PDF")
        day.tap("Placed by hand", "Placed by hand")
        assert "Every supplier has the latest news" in day.text
        day.tap("Deliveries", "DL-000001", "PL-000001")
        assert "10 for E-1" in day.text
        day.tap("SAND")
        assert day.page.locator("img").count() == 2
        day.type(price="7.5")
        day.tap("Save from today on", "Orders", "Items", "LONG", "Projects", "Suppliers", "Yard")
        day.type(delivery_days="tue,thu")
        day.tap("Save from today on", "Import")
        file = company.file("Thing;Qty;Date\nSAND;3;04/05/2027\nSAND;x;04/06/2027\n")
        day.page.set_input_files("[type=file]", file)
        day.tap("Preview")
        for answer in ("Thing", "dmy", "Yes"):
            if not day.page.locator("label.choice", has_text=answer).count():
                day.tap("Try again")
            day.tap(answer)
        day.tap("Try again")
        assert "1 added, 1 skipped" in " ".join(day.text.split())
        day.tap("Import it")
        assert "Download the rows" in day.text
    assert company.rows("demands", "quantity", "due", "entered_by")[-1] == ("3", "2027-05-04", "buyer")
    assert (company.rows("items SAND", "price"), company.rows("suppliers", "delivery_days")) == (["7.5"], ["tue,thu"])


def test_a_controllers_reports(day_of):
    with day_of("controller") as day:
        assert "211.20 for ordering and holding" in day.text  # two orders and two deliveries
        day.type(by="project")
        day.tap("Show")
        assert day.page.locator("img").count() == 1
        with day.page.expect_download() as download:
            day.tap("Download CSV")
        assert "Elm,1,105.60" in download.value.path().read_text()
        day.type(report="nervousness", since="2027-03-02")
        day.tap("Show", "Morning", "Items", "SAND")
        assert not day.page.locator("main button").count()


def test_an_admins_users_and_settings(company, day_of):
    with day_of("admin") as day:
        day.tap("Users", "Oak")
        day.type(user="gate")
        day.tap("Add the user")
        assert "/set-password?token=" in day.text
        day.tap("other")
        day.type(disabled="yes")
        day.tap("Save", "Settings")
        day.type(rule="ww", timezone="Mars")
        day.tap("Save")
        day.type(timezone="UTC")
        day.tap("Save", "Runs")
        assert ("is done" in day.text, "changed rule in" in day.text.replace("timezone, ", "")) == (True, True)
    assert {("gate", "Oak", False), ("other", "Oak", True)} <= set(
        company.rows("users", "user", "projects", "disabled")
    )
