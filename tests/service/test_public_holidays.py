import pytest


@pytest.fixture
def backend():
    return "sqlite"


def test_setting_a_country_shows_the_days_that_it_closes_in_the_coming_year(company):
    shown = company.attempt("settings holidays=se")
    days = [line[:10] for line in shown.stdout.splitlines() if line.startswith("20")]
    assert (days[0], days[-1], shown.stderr) == ("2027-03-26", "2028-01-06", "")
    assert {"2027-06-25", "2027-12-24"} <= set(days)  # the eves
    assert "2027-03-07" not in days  # a plain Sunday
    assert "se" in company.rows("settings holidays=se", "value")
    assert "coming year" not in company("settings holidays=none")


@pytest.mark.parametrize(
    ("code", "words"),
    [("GB", "GB needs a region"), ("CH", "CH-ZH"), ("UA", "No public holidays"), ("US", "Some regions")],
)
def test_a_country_that_leaves_holidays_open_says_so(company, code, words):
    shown = company.attempt(f"settings holidays={code}")
    assert (shown.exit_code, words in shown.stderr) == (0, True)


@pytest.mark.parametrize("code", ["DE-Augsburg", "de-augsburg", "DE-AUGSBURG"])
def test_a_region_is_found_in_any_letter_case(company, code):
    shown = company.on("2028-08-01").attempt(f"settings holidays={code}")
    assert (shown.exit_code, shown.stderr) == (0, "")
    company.item()
    company("add-demand A 1 2028-08-08")  # the town's own holiday, on a Tuesday
    company("run")
    assert company.plan() == [(1, "08-07")]


def test_an_unknown_region_lists_the_known_ones(company):
    assert "GB-ENG, GB-NIR" in company.refuses("settings holidays=GB-London")
