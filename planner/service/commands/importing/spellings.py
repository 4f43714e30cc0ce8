"""Telling when two spellings of a ref or a name mean the same."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Generic, TypeVar

from planner.store.catalogue import key_of

Thing = TypeVar("Thing")


def ref_key(ref: str) -> str:
    return key_of(ref).lstrip("0") or "0"


class Spellings(Generic[Thing]):
    """Stored things by name, found also after a spreadsheet has dropped or added leading zeros."""

    def __init__(self, known: Mapping[str, Thing], in_file: Iterable[str | None]) -> None:
        self.known = known
        self._without_zeros: dict[str, list[str]] = defaultdict(list)
        named = {key_of(name) for name in set(in_file) if name}
        if named - known.keys():
            for key in known:
                if key.isdigit() and key not in named:  # a file that has both means two things
                    self._without_zeros[ref_key(key)].append(key)

    def respelled(self, name: str) -> Thing | None:
        keys = self._without_zeros.get(ref_key(name), ())
        return self.known[keys[0]] if len(keys) == 1 and key_of(name) not in self.known else None

    def get(self, name: str) -> Thing | None:
        return self.known.get(key_of(name)) or self.respelled(name)
