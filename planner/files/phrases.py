"""Cells, lines and counts as a message shows them."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(value: object) -> str:
    """A cell as a message shows it: short, on one line, and without control characters."""
    text = str(value).strip()
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def listed(values: Sequence[object], most: int = 12) -> str:
    shown = ", ".join(map(str, values[:most]))
    return shown if len(values) <= most else f"{shown} and {len(values) - most:,} more"


def either(choices: Sequence[str]) -> str:
    return " or ".join(map(quoted, choices[:5]))


def on_lines(line_numbers: Sequence[int]) -> str:
    return f"line{'' if len(line_numbers) == 1 else 's'} {listed(line_numbers, most=5)}"
