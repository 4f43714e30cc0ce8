import io

import pytest

from planner.cli.wording import worded
from planner.errors import InputError
from planner.files import LAYOUTS, ReadOptions, read_table, refuse


@pytest.fixture(scope="session")
def read():
    """Reads text or bytes as if they came from standard input, and words all messages as the command line does."""

    def read(content, kind="demands", **options):
        data = content.encode() if isinstance(content, str) else content
        try:
            table = read_table(io.BytesIO(data), LAYOUTS[kind], ReadOptions(**options))
            if table.questions:
                raise refuse([], table.questions)
        except InputError as error:
            raise InputError(worded(error.notice)) from None
        table.warnings = list(map(worded, table.warnings))
        table.problems = [p if isinstance(p.cause, str) else p._replace(cause=worded(p.cause)) for p in table.problems]
        return table

    return read


@pytest.fixture(scope="session")
def column(read):
    """Reads cells as one column of a file whose other cells are in order."""

    def column(field, cells, kind="demands", delimiter=";", **options):
        others = {"item": "A"} | ({"quantity": "1", "due": "2027-03-01"} if kind == "demands" else {})
        rows = [others | {field: f'"{cell}"'} for cell in cells]
        lines = [delimiter.join(rows[0]), *(delimiter.join(row.values()) for row in rows)]
        return read("\n".join(lines), kind, **options)

    return column
