"""How much one file may hold. Each limit is far above real use."""

from planner.errors import InputError

MEGABYTE = 1_000_000
FILE_BYTES = 250 * MEGABYTE
UNPACKED_BYTES = 1_000 * MEGABYTE
ROWS = 2_000_000
COLUMNS = 5_000
CELLS = 20_000_000
CELL_CHARACTERS = 32_767  # Excel's own limit
CODE_CHARACTERS, NAME_CHARACTERS = 200, 2_000
LINE_CHARACTERS = 1_000_000
HEADER_SEARCH_ROWS = 100
TASKS = 200_000
EXCEL_ROWS = 1_048_576


def too_many(what: str, limit: int) -> InputError:
    return InputError(
        f"The file has more than {limit:,} {what}, which is the limit. Split it into parts.",
        code="too_many_columns" if what == "columns" else "file_too_large",
        field="file",
    )


def too_large_a_schedule(limit: str) -> InputError:
    """In parts, each would take the others' tasks for gone."""
    text = f"The schedule has more than {limit}, which is the limit. Export one project, without its resources."
    return InputError(text, code="file_too_large", field="file")
