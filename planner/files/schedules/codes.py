"""A list of renumbered tasks: the old code of each, and the new."""

from planner.files.layouts import Field, Layout
from planner.files.phrases import quoted
from planner.files.reader import read_table
from planner.files.table import ReadOptions, refuse

_LAYOUT = Layout(
    "codes",
    (
        Field("old", "code", "The task's code until now", other_headers="Old code, Old ID, Was", required=True),
        Field("new", "code", "Its code from now on", other_headers="New code, New ID, Now", required=True),
    ),
)


def read_codes(data: bytes, options: ReadOptions) -> dict[str, str]:
    table = read_table(data, _LAYOUT, options)
    if table.problems or table.questions:
        raise refuse(table.problems, table.questions)
    codes: dict[str, str] = {}
    seen: dict[str, str] = {}
    for row, (old, new) in enumerate(zip(table.column("old"), table.column("new"), strict=True)):
        if seen.setdefault(old.casefold(), new.casefold()) != new.casefold():
            raise refuse([table.problem(row, "old", f"{quoted(old)} has two new codes; keep one")])
        codes[old] = new
    return codes
