import pytest

from planner.errors import InputError
from planner.files import ReadOptions
from planner.files.schedules.codes import read_codes


@pytest.mark.parametrize("header", ["old,new", "Old Activity ID,New Activity ID", "Old task,New task"])
def test_codes_are_read_as_typed_without_tasks_that_came_or_went(header):
    data = f"{header}\n0010,1.10\nA20,\n,B30\nA40,B40\n".encode()
    assert read_codes(data, ReadOptions()) == {"0010": "1.10", "A40": "B40"}


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("A1,B1\nA2,B2\n", "one column headed old"),
        ("old,new\n", "No row has both"),
        ("old,new\nA  1,B\na 1,C\n", "two new codes"),
    ],
)
def test_a_list_that_cannot_be_followed_is_refused(text, told):
    with pytest.raises(InputError, match=told):
        read_codes(text.encode(), ReadOptions())
