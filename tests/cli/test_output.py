import sys

import pytest

from planner.cli.output import Output


@pytest.mark.parametrize("columns", [60, 80, 120])
def test_at_a_terminal_a_wide_table_fits_and_loses_nothing(capsys, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    row = {"item": "BOARD"} | {f"some_figure_{n}": 10_000 + n for n in range(12)} | {"text": "many words " * 20}
    Output().show_rows(list(row), [row])
    printed = capsys.readouterr().out
    assert max(map(len, printed.splitlines())) <= columns
    assert (printed.count("words"), printed.count("100")) == (20, 12)
