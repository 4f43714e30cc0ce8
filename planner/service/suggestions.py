"""Near matches for a mistyped name."""

from collections.abc import Iterable
from difflib import get_close_matches


def near_matches(typed: str, names: Iterable[str]) -> list[str]:
    spelled = {name.casefold(): name for name in names}
    return [spelled[match] for match in get_close_matches(typed.casefold(), spelled, n=3, cutoff=0.6)]


def did_you_mean(typed: str, names: Iterable[str]) -> str:
    matches = near_matches(typed, names)
    return f"Did you mean {' or '.join(matches)}?" if matches else ""
