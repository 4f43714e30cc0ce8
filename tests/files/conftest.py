import io

import pytest

from planner.files import LAYOUTS, ReadOptions, read_table


@pytest.fixture(scope="session")
def read():
    """Reads text or bytes as if they came from standard input."""

    def read(content, kind="demands", **options):
        data = content.encode() if isinstance(content, str) else content
        return read_table(io.BytesIO(data), LAYOUTS[kind], ReadOptions(**options))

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
