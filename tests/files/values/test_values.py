from datetime import date
from decimal import Decimal

import pytest

from planner.errors import InputError
from planner.files import Problem, parse_date, refuse


def test_f1_a_decimal_comma_is_never_a_thousands_separator(read):
    table = read("\ufeffitem;quantity;due\r\nA;13,75;2027-03-01\r\n")
    assert table.columns == {"item": ["A"], "quantity": [Decimal("13.75")], "due": [date(2027, 3, 1)]}


def test_f2_ambiguous_dates_are_refused_naming_the_option(column):
    with pytest.raises(InputError, match=r"'03/04/2027' on line 2.*3 April.*4 March.*--date-order dmy"):
        column("due", ["03/04/2027", "05/06/2027"])


@pytest.mark.parametrize(
    ("other", "order", "month"),
    [("13/04/2027", None, 4), ("04/13/2027", None, 3), ("05/06/2027", "dmy", 4), ("2027-06-05", "mdy", 3)],
)
def test_f2_one_date_or_the_option_settles_the_order(column, other, order, month):
    table = column("due", ["03/04/2027", other], date_order=order)
    assert (table.column("due")[0].month, table.problems) == (month, [])


def test_f3_item_codes_stay_as_typed(column):
    codes = ["NA", "00123", "12E3", "1.10", "None", "TRUE", "1-2", "'x"]
    assert column("item", codes).column("item") == codes


def test_f5_every_bad_cell_is_named_by_line_column_and_cause(read):
    good = "A,1,2027-03-01\n" * 500
    table = read(f"Material,Qty,Need date\n{good}A,ten,2027-03-01\n\n{good},1,2027-03-01\nA,1,2027-02-30\n")
    assert len(table) == 1003
    assert table.column("quantity")[500] is None
    assert str(refuse(table.problems)).splitlines() == [
        "Nothing was stored. The file has 3 problems:",
        "  line 502, column Qty: 'ten' is not a number",
        "  line 1004, column Material: the item is missing",
        "  line 1005, column Need date: '2027-02-30' is not a date; write a real day as YYYY-MM-DD",
    ]


def test_a_long_list_of_problems_ends_in_a_count():
    report = str(refuse([Problem(line, "qty", "bad") for line in range(60, 0, -1)])).splitlines()
    assert (report[1], report[-1], len(report)) == ("  line 1, column qty: bad", "  and 10 more", 52)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1\xa0234,5", "1234.5"),
        ("1'234.50", "1234.5"),
        ("1,234,567", "1234567"),
        ("12,34,567", "1234567"),
        ("0,125", "0.125"),
        ("$1,200.00", "1200"),
        ("13,75 €", "13.75"),
        ("SEK 120,-", "120"),
        ("(5)", "-5"),
        ("\u22125", "-5"),
        ("5-", "-5"),
        ("1.5E+3", "1500"),
    ],
)
def test_spellings_of_a_price(column, text, number):
    assert [str(price) for price in column("price", [text], "items").column("price")] == [number]


@pytest.mark.parametrize("text", ["NaN", "inf", "1,2,3", "1 2", "1_000", "20%", "$5", "1e999", "--5"])
def test_what_is_no_quantity_is_a_problem(column, text):
    table = column("quantity", [text])
    assert (table.column("quantity"), len(table.problems)) == ([None], 1)


@pytest.mark.parametrize(("text", "delimiter"), [("1,000", ","), ("1,000", ";"), ("1.000", ";"), ("1.000", "\t")])
def test_an_ambiguous_number_is_refused_naming_the_option(column, text, delimiter):
    with pytest.raises(InputError, match=r"line 2, column quantity could be .*--decimal point"):
        column("quantity", [text, "7"], delimiter=delimiter)


@pytest.mark.parametrize(
    ("cells", "delimiter", "mark", "first"),
    [
        (["1,000", "2.5"], ";", None, "1000"),
        (["1,000", "2,5"], ";", None, "1"),
        (["1,000"], ";", "point", "1000"),
        (["1.125"], ",", None, "1.125"),
        (["1.125", "2,5"], ",", None, "1125"),
        (["13.75"], ",", "comma", "13.75"),
    ],
)
def test_the_column_or_the_option_settles_the_decimal_mark(column, cells, delimiter, mark, first):
    table = column("quantity", cells, delimiter=delimiter, decimal_mark=mark)
    assert table.column("quantity")[0] == Decimal(first)


def test_another_column_can_show_the_decimal_mark(read):
    assert read("item;price;min_qty\nA;13,75;1.000\n", "items").column("min_qty") == [1000]


def test_a_setting_that_the_column_contradicts_is_not_followed_silently(column):
    assert "--decimal point" in column("quantity", ["1.125", "2.5"], decimal_mark="comma").problems[0].cause
    assert "read as 1125" in column("quantity", ["1.125"], delimiter=",", decimal_mark="comma").warnings[0]
    assert "--date-order dmy" in column("due", ["13/04/2027"], date_order="mdy").problems[0].cause


def test_rates_whole_numbers_and_yes_or_no(read):
    table = read("item,holding_rate,lead_days,retired\nA,20%,3 days,Yes\nB,0.2,2.5,maybe\n", "items")
    assert table.column("holding_rate") == [Decimal("0.2")] * 2
    assert (table.column("lead_days"), table.column("retired")) == ([3, None], [True, None])
    assert [problem.column for problem in table.problems] == ["lead_days", "retired"]


def test_a_per_cent_sign_in_the_header_applies_to_the_column(read):
    table = read("item,Holding rate (%)\nA,20\nB,0.5\n", "items")
    assert (table.column("holding_rate"), table.problems[0].line_number) == ([Decimal("0.2"), None], 3)


def test_long_fractions_are_rounded_with_a_warning(read):
    table = read("item,price,holding_cost\nA,0.33333333333,0.33333333333\n", "items")
    assert table.column("price") + table.column("holding_cost") == [
        Decimal("0.333333"),
        Decimal("0.333333333"),
    ]
    assert "6 decimals" in table.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-14T08:00:00+01:00",
        "2027/3/14",
        "20270314",
        "14.03.2027",
        "3/14/27 12:00 AM",
        "14/03/27",
        "14-Mar-27",
        "Sunday, March 14th, 2027",
        "14. März 2027",
    ],
)
def test_spellings_of_a_date(column, text):
    assert column("due", [text]).column("due") == [parse_date(text, None)] == [date(2027, 3, 14)]


def test_an_excel_day_number_is_read_with_a_warning(column):
    table = column("due", ["46447", "12"])
    assert table.column("due") == [date(2027, 3, 1), None]
    assert "Excel dates" in table.warnings[0]


def test_dates_in_two_orders_are_refused(column):
    with pytest.raises(InputError, match=r"different orders.*line 2.*line 3"):
        column("due", ["13/04/2027", "04/13/2027"])


@pytest.mark.parametrize("text", ["03/04/2027", "27-03-14", "2027-02-29", "46447", "March 2027", "soon", ""])
def test_a_typed_date_must_be_one_certain_day(text):
    with pytest.raises(InputError, match="YYYY-MM-DD"):
        parse_date(text, None)


def test_a_typed_date_follows_the_setting():
    assert parse_date("03/04/2027", "mdy") == parse_date("27-03-04", "ymd") == date(2027, 3, 4)


def test_text_is_trimmed_composed_and_shared(column):
    first, second, third = column("project", [" Malmo\u0308\xa0A\u200b", "Oslo", "Oslo"]).column("project")
    assert first == "Malmö A"
    assert second is third
