"""Pairing off a file's rows with stored records: demands, orders or counts. `identity.py` says by what rule."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Generic, Literal, NamedTuple, TypeVar

from planner.units import Day, Quantity

Stored = TypeVar("Stored")


class Tie(NamedTuple):
    task_id: int
    days_before: int


class Says(NamedTuple):
    """What a row and a record have in common, and so can be compared by."""

    item: int
    project: int | None
    point: int
    due: Day
    quantity: Quantity
    tie: Tie | None = None  # then `due` is what the task gives today, so that a slip makes no row look new

    @property
    def task(self) -> int | None:
        return self.tie.task_id if self.tie else None


@dataclass(slots=True, eq=False)
class Row:
    index: int
    says: Says
    ref: str | None = None  # as `ref_key` gives it
    is_placed: bool = True  # the file names its location
    has_ended: bool = False  # the file calls it done or cancelled
    is_history: bool = False


@dataclass(slots=True, eq=False)
class Record(Generic[Stored]):
    stored: Stored
    now: Says
    imported: Says | None = None  # what a file last said, if one has
    handle: str | None = None  # as `ref_key` gives it
    their_ref: str | None = None  # likewise, where it has one besides its handle
    has_ref: bool = False  # other than a number of ours
    is_live: bool = True  # not cancelled
    is_open: bool = True
    is_foreign: bool = False  # only it or the file has a source

    @property
    def refs(self) -> tuple[str | None, ...]:
        return (self.handle, self.their_ref) if self.their_ref else (self.handle,)

    @property
    def usual_ref(self) -> str | None:
        return self.their_ref or self.handle


Aspect = Literal["item", "project", "point", "due", "quantity", "tie", "task"]
Version = Literal["now", "imported"]
Key = Callable[[Says], Hashable]
Pairs = dict[Row, Record[Stored]]


def same(*aspects: Aspect) -> Key:
    """The key that pairs those who agree in these."""
    return attrgetter(*aspects) if aspects else lambda _: None


def exactly(says: Says) -> Hashable:
    return says


class Matcher(Generic[Stored]):
    """Each pass takes some of the `rows` and `records` that are left. Both are ordered sets, the earliest first."""

    def __init__(self, rows: Iterable[Row], records: Iterable[Record[Stored]]) -> None:
        self.rows = dict.fromkeys(sorted(rows, key=lambda row: (row.has_ended, row.says.due)))
        self.records = dict.fromkeys(sorted(records, key=lambda record: (not record.is_live, record.now.due)))
        self.sure: Pairs[Stored] = {}
        self.doubtful: Pairs[Stored] = {}

    def listed(self) -> list[Record[Stored]]:
        """The records left that an earlier version of this file may have stored."""
        return [record for record in self.records if record.imported and record.is_live and not record.is_foreign]

    def suspect(
        self,
        records: list[Record[Stored]],
        key: Key,
        among: Iterable[Row] | None = None,
        *,
        by_ref: bool = False,
        without_history: bool = False,
    ) -> Pairs[Stored]:
        """Adds to the doubtful pairs. A row and a record with different refs are never alike."""
        rows = [row for row in (self.rows if among is None else among) if not row.has_ended]
        if without_history:
            rows = [row for row in rows if not row.is_history]
        if by_ref:
            found = self.pair(rows, records, key, by_ref=True)
        else:
            found = self.pair([row for row in rows if not row.ref], records, key)
            found |= self.pair(rows, [record for record in records if not record.has_ref], key)
        self.doubtful |= found
        return found

    def pair(
        self,
        rows: list[Row],
        records: list[Record[Stored]],
        key: Key,
        *,
        by_ref: bool = False,
        only_one: bool = False,
        versions: Sequence[Version] = ("now", "imported"),
    ) -> Pairs[Stored]:
        """In order of date. With `only_one`, only where there is one row and one record to choose from."""
        rows = [row for row in rows if row in self.rows and (row.ref or not by_ref)]
        if not rows or not (alike := self._by_key(records, key, by_ref, versions)):
            return {}
        keys = [(row.ref if by_ref else None, key(row.says)) for row in rows]
        rows_with_key = Counter(keys if only_one else ())
        pairs: Pairs[Stored] = {}
        for row, row_key in zip(rows, keys, strict=True):
            found = [record for record in alike.get(row_key, ()) if record in self.records]
            if found and (not only_one or (rows_with_key[row_key] == 1 and _leaves_no_choice(found))):
                pairs[row] = found[0]
                del self.rows[row], self.records[found[0]]
        return pairs

    def _by_key(
        self, records: list[Record[Stored]], key: Key, by_ref: bool, versions: Sequence[Version]
    ) -> dict[Hashable, list[Record[Stored]]]:
        """Those that are left, each under every ref and key that it has."""
        alike: dict[Hashable, list[Record[Stored]]] = defaultdict(list)
        for record in filter(self.records.__contains__, records):
            refs = record.refs if by_ref else (None,)
            for version in versions:
                if says := getattr(record, version):
                    for ref in refs:
                        group = alike[ref, key(says)]
                        if not group or group[-1] is not record:
                            group.append(record)
        return alike


def _leaves_no_choice(records: list[Record[Stored]]) -> bool:
    """A cancelled record is no rival to a live one."""
    live = [record for record in records if record.is_live]
    return len(live or records) == 1
