"""A schedule's materials and renumbered tasks, on the pages and in the HTTP API."""

import pytest

from tests.support.loaded_schedules import Work, loaded_xer

FILE = loaded_xer(Work("T1", "03-10", [("SAND", 12), ("LIME", 3)]), unit="", price=4321)


@pytest.fixture
def company(new_company):
    return new_company("sqlite")


def preview_of(client, text):
    form = client.form("/schedule?project=Elm", "/schedule/upload")
    return client.post("/schedule/upload", data=form, files={"file": ("a.xer", text)}).headers["location"]


def tied(company):
    return [row for row in company.rows("demands", "task", "item", "quantity") if row[0]]


def test_a_site_is_offered_the_materials_but_makes_no_item_and_sees_no_price(company, person):
    site = person("site")
    preview = preview_of(site, FILE)
    assert "Take its materials too" in site.get(preview).text
    page = site.get(f"{preview}&materials=yes").text
    assert ("A buyer can add" in page, "Make those items" in page, "4,321" in page) == (True, False, False)
    for more in ("new_items=true", "set=price%3D1"):
        assert site.post(f"/api/v1/schedules?project=Elm&materials=true&{more}", content=FILE).status_code == 403
    site.submit(f"{preview}&materials=yes", "/schedule/store")
    assert tied(company) == [("T1", "SAND", "12")]


def test_a_buyer_is_asked_for_the_costs_of_new_items(company, person):
    buyer = person("buyer")
    preview = f"{preview_of(buyer, FILE)}&materials=yes&new_items=yes"
    assert 'name="set.order_cost"' in buyer.get(preview).text
    buyer.submit(f"{preview}&set.order_cost=75", "/schedule/store")
    assert tied(company) == [("T1", "SAND", "12"), ("T1", "LIME", "3")]
    answer = buyer.post("/api/v1/schedules?project=Elm&materials=true", content=FILE).json()
    assert (answer["materials_added"], answer["materials_unchanged"]) == (0, 2)


def test_a_site_reties_its_requests_by_a_list(company, person):
    site = person("site")
    site.submit(preview_of(site, FILE), "/schedule/store")
    company("add-demand SAND 5 --project Elm --task T1")
    site.submit(preview_of(site, loaded_xer(Work("N1", "03-12", name="Other"))), "/schedule/store")
    form = site.form("/schedule/retie?project=Elm", "/schedule/retie/upload")
    preview = site.post("/schedule/retie/upload", data=form, files={"file": ("a.csv", "old,new\nT1,N1\n")})
    site.submit(preview.headers["location"], "/schedule/retie")
    assert tied(company) == [("N1", "SAND", "5")]
