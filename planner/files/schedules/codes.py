"""A list of renumbered tasks: the old code of each, and the new."""

from planner.errors import InputError
from planner.files.layouts import Field, Layout
from planner.files.phrases import quoted
from planner.files.reader import read_table
from planner.files.table import ReadOptions, refuse

_CODES = ("code", "ID", "task", "task code", "task ID", "activity", "activity ID", "unique ID")
_OLD_HEADERS = ", ".join(["Was", *(f"Old {code}" for code in _CODES)])
_NEW_HEADERS = ", ".join(["Now", *(f"New {code}" for code in _CODES)])
_LAYOUT = Layout(
    "codes",
    (
        Field("old", "code", "The task's code until now", other_headers=_OLD_HEADERS, required=True, may_be_blank=True),
        Field("new", "code", "Its code from now on", other_headers=_NEW_HEADERS, required=True, may_be_blank=True),
    ),
)


def read_codes(data: bytes, options: ReadOptions) -> dict[str, str]:
    """A row with one code is a task that was added or removed, and is left out."""
    table = read_table(data, _LAYOUT, options)
    if table.questions:  # their answers are options of an import, which re-tying lacks
        text = "Nothing was stored. The file needs one column headed old and one headed new, with the tasks' codes."
        raise InputError(text, code="no_codes", field="file")
    if table.problems:
        raise refuse(table.problems)
    codes: dict[str, str] = {}
    seen: dict[str, str] = {}
    for row, (old, new) in enumerate(zip(table.column("old"), table.column("new"), strict=True)):
        if old and new:
            if seen.setdefault(_key(old), _key(new)) != _key(new):
                raise refuse([table.problem(row, "old", f"{quoted(old)} has two new codes; keep one")])
            codes[old] = new
    if not codes:
        text = "Nothing was stored. No row has both an old and a new code. Give one for each renumbered task."
        raise InputError(text, code="no_codes", field="file")
    return codes


def _key(code: str) -> str:
    return " ".join(code.split()).casefold()
