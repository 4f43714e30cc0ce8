"""What a page prints can be typed back."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.errors import InputError
from planner.service import values
from planner.service.packs import Packing, read_packs
from planner.units import to_scaled
from planner.web.wording import day, money, number, prose

AMOUNTS = st.decimals(Decimal("0.001"), 10**7, places=3)


@given(AMOUNTS, st.sampled_from(" \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}"))
def test_a_number(amount, space):
    packing, printed = (
        Packing("A", "m", read_packs("roll=2")),
        number(amount).replace("\N{NARROW NO-BREAK SPACE}", space),
    )
    assert packing.quantity(printed) == packing.quantity(f"{printed} m") == to_scaled(amount)
    assert packing.quantity(f"{printed} roll") == 2 * to_scaled(amount)
    assert packing.price(money(amount)).price == to_scaled(amount)


@pytest.mark.parametrize("typed", ["1 35", "12 3456", "1234 567", "1 350 20", "0 350", "1.5 000", "1,350"])
def test_spaces_elsewhere_are_no_number(typed):
    with pytest.raises(InputError):
        values.number(typed, "quantity")


@given(st.dates(date(2020, 1, 1), date(2040, 1, 1)))
def test_a_date(when):
    assert values.day(day(when), "due", date(2027, 3, 1).toordinal()) == when.toordinal()
    assert prose(f"Due {when}, or {when:%A} {when}.") == f"Due {day(when)}, or {day(when)}."


@pytest.mark.parametrize(
    "text",
    [
        "LOT-2027-03-01 is retired",
        "'2027-03-01' is no number",
        "There is no date 2027-02-30.",
        "Write them like 2027-03-26,2027-07-12..2027-07-30.",
    ],
)
def test_what_only_looks_like_a_date_in_a_sentence_is_left_alone(text):
    assert prose(text) == text
