from datetime import date

from hypothesis import given
from hypothesis import strategies as st

from planner.planning.calendar import Calendar

MONDAY = date(2027, 3, 1).toordinal()


def test_lead_time_starts_on_the_first_working_day():
    assert Calendar(range(5)).earliest_delivery(MONDAY + 5, 2) == MONDAY + 9


@given(st.sets(st.integers(0, 6), min_size=1), st.sets(st.integers(0, 60)), st.integers(0, 40), st.integers(0, 12))
def test_the_earliest_delivery_is_released_on_the_first_working_day(weekdays, closed, today, lead):
    calendar = Calendar(weekdays, lambda day: day - MONDAY in closed)
    working = [
        MONDAY + n for n in range(today, 400) if date.fromordinal(MONDAY + n).weekday() in weekdays and n not in closed
    ]
    assert calendar.earliest_delivery(MONDAY + today, lead) == working[lead]
    assert calendar.release_date(working[lead], lead) == working[0]
