"""Which stored line a row is: one rule for demands, orders and counts.

A row *is* a line if it has its ref, item and project, told apart by location and date where the ref covers
several; or, without a ref, if it says exactly the same. It *may be* a line that it only resembles,
and then a person must say. Letter case and leading zeros in a ref make no difference.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from planner.store.catalogue import key_of
from planner.units import Day, Quantity

Stored = TypeVar("Stored")


class Tie(NamedTuple):
    task_id: int
    days_before: int


class Says(NamedTuple):
    item: int
    project: int | None
    point: int
    due: Day
    quantity: Quantity
    tie: Tie | None = None  # then `due` is what the task gives today, so that a slip makes no row look new


@dataclass(slots=True, eq=False)
class Row:
    index: int
    says: Says
    ref: str | None = None  # as `ref_key` gives it
    is_placed: bool = True  # the file names its location
    has_ended: bool = False  # the file calls it done or cancelled
    is_history: bool = False


@dataclass(slots=True, eq=False)
class Known(Generic[Stored]):
    stored: Stored
    now: Says
    imported: Says | None = None  # what a file last said, if one has
    refs: tuple[str, ...] = ()  # its handle and the ref it was given, as `ref_key` gives them
    has_ref: bool = False  # other than a number of ours
    is_live: bool = True  # not cancelled
    is_open: bool = True
    is_foreign: bool = False  # only it or the file has a source


Key = Callable[[Says], Hashable]
Pairs = dict[Row, Known[Stored]]


def ref_key(ref: str) -> str:
    return key_of(ref).lstrip("0") or "0"


class Matcher(Generic[Stored]):
    """Each pass pairs off some of the rows and lines that are left."""

    def __init__(self, rows: Iterable[Row], lines: Iterable[Known[Stored]]) -> None:
        self.rows = dict.fromkeys(sorted(rows, key=lambda row: (row.has_ended, row.says.due)))
        self.lines = dict.fromkeys(sorted(lines, key=lambda line: (not line.is_live, line.now.due)))
        self.sure: Pairs[Stored] = {}
        self.doubtful: Pairs[Stored] = {}

    def find_sure(self, *, knows_projects: bool, is_old_file: bool) -> None:
        own = [line for line in self.lines if not line.is_foreign]
        numbered = [row for row in self.rows if row.ref]
        owner: Key = (lambda says: says[:2]) if knows_projects else (lambda says: says.item)
        if tied := [row for row in numbered if row.says.tie]:  # two tasks may start on one day
            self.sure |= self.pair(tied, own, lambda says: says, by_ref=True)
            self.sure |= self.pair(tied, own, lambda says: (says[:2], says[3:]), by_ref=True, only_one=True)
            self.sure |= self.pair(tied, own, lambda says: (says[:2], says.tie), by_ref=True, only_one=True)
        for detail in (slice(3, 5), slice(3, 4), slice(0)):  # date and quantity, date, neither
            for places, rows in ((slice(2, 3), numbered), (slice(0), [row for row in numbered if not row.is_placed])):

                def key(says: Says, places: slice = places, detail: slice = detail) -> Hashable:
                    return owner(says), says[places], says[detail]

                lines = own if detail.stop or not rows else self._alone_or_open(own, owner)
                self.sure |= self.pair(rows, lines, key, by_ref=True, only_one=detail.stop != 5 or not places.stop)

        # An old file speaks of lines as they were imported, a new one more likely of lines as they are now.
        plain, listed = [row for row in self.rows if not row.ref], [line for line in own if line.imported]
        for version in ("imported", "now") if is_old_file else ("now", "imported"):
            lines = [line for line in listed if line.is_live or version == "imported"]
            self.sure |= self.pair(plain, lines, lambda says: says, versions=[version])
        # A row that leaves its location to its project is the same line after the project has moved.
        unplaced = [row for row in plain if row.says.project and not row.is_placed]
        self.sure |= self.pair(unplaced, listed, lambda says: says._replace(point=0))
        # A row that only gives the date which a line has from its task is that line.
        following = [line for line in listed if line.now.tie and line.is_live]
        dated = [row for row in plain if not row.says.tie] if following else []
        self.sure |= self.pair(dated, following, lambda says: says[:5], versions=["now"])

    def _alone_or_open(self, lines: list[Known[Stored]], owner: Key) -> list[Known[Stored]]:
        """A further delivery under a ref is no new date for one of its earlier deliveries."""
        counts = Counter((line.refs[-1:], owner(line.now)) for line in lines)
        return [line for line in lines if line.is_open or counts[line.refs[-1:], owner(line.now)] == 1]

    def find_doubtful(self, *, refs_name_lines: bool) -> None:
        """`refs_name_lines` is for demands, where a ref with another item may be a change; on an order it is usual."""
        # A cancelled line is not revived beside a live one that may have taken its place.
        heirs = {(line.refs[-1:], line.now.item) for line in self.lines if line.is_live and not line.now.project}
        for row, line in list(self.sure.items()) if heirs else ():
            if row.ref and not (line.is_live or row.has_ended) and (line.refs[-1:], line.now.item) in heirs:
                del self.sure[row]
                self.rows[row] = None
        # Two projects that are known to number their lines alike are not taken for each other.
        shared = {line.refs[-1] for row, line in self.sure.items() if row.ref}
        apart = {line.now.project for line in self.lines if shared.intersection(line.refs)}
        apart -= {row.says.project for row in self.rows} | {None, *(line.now.project for line in self.sure.values())}
        own = [line for line in self.lines if line.is_live and not line.is_foreign and line.now.project not in apart]
        self.suspect(own, lambda says: says.item, by_ref=True)
        if refs_name_lines:
            self.suspect(own, lambda _: None, by_ref=True)
        self.suspect([line for line in self.lines if line.is_foreign], lambda says: says[:2], by_ref=True)

        listed = self.listed()
        if self.sure:  # it is a list again, in which a line may have been given another ref
            self.doubtful |= self.pair(
                [row for row in self.rows if not row.has_ended],
                [line for line in listed if line.is_open],
                lambda says: says,
            )
        if tied := [row for row in self.rows if row.says.tie]:
            of_tasks = [line for line in self.lines if line.is_live and line.now.tie and not line.imported]
            self.suspect(listed, lambda says: (says[:2], says.tie and says.tie.task_id), tied)
            self.suspect(of_tasks, lambda says: (says[:2], says.tie and says.tie.task_id, says.quantity), tied)
        self.suspect(listed, lambda says: says[:4])
        self.suspect([line for line in self.lines if line.is_open], lambda says: says[:5])  # also those entered by hand
        self.suspect([line for line in listed if line.is_open], lambda says: (says[:2], says.quantity), planned=True)

    def listed(self) -> list[Known[Stored]]:
        """The lines left that an earlier version of this file may have stored."""
        return [line for line in self.lines if line.imported and line.is_live and not line.is_foreign]

    def suspect(
        self,
        lines: list[Known[Stored]],
        key: Key,
        among: Iterable[Row] | None = None,
        *,
        by_ref: bool = False,
        planned: bool = False,
    ) -> Pairs[Stored]:
        """`planned` leaves out history. A row and a line with different refs are never alike."""
        rows = [
            row
            for row in (self.rows if among is None else among)
            if not (row.has_ended or (planned and row.is_history))
        ]
        if by_ref:
            found = self.pair(rows, lines, key, by_ref=True)
        else:
            found = self.pair([row for row in rows if not row.ref], lines, key)
            found |= self.pair(rows, [line for line in lines if not line.has_ref], key)
        self.doubtful |= found
        return found

    def pair(
        self,
        rows: list[Row],
        lines: list[Known[Stored]],
        key: Key,
        *,
        by_ref: bool = False,
        only_one: bool = False,
        versions: Iterable[str] = ("now", "imported"),
    ) -> Pairs[Stored]:
        """In order of date. With `only_one`, only where there is one row and one line to choose from."""
        rows = [row for row in rows if row in self.rows and (row.ref or not by_ref)]
        alike: dict[Hashable, dict[Known[Stored], None]] = defaultdict(dict)
        for line in (line for line in lines if line in self.lines) if rows else ():
            for says in filter(None, (getattr(line, version) for version in versions)):
                for ref in line.refs if by_ref else [None]:
                    alike[ref, key(says)][line] = None
        keys = [(row.ref if by_ref else None, key(row.says)) for row in rows] if alike else []
        rivals = Counter(keys) if only_one else None
        pairs: Pairs[Stored] = {}
        for row, row_key in zip(rows, keys, strict=False):
            found = [line for line in alike.get(row_key, ()) if line in self.lines]
            if found and (
                rivals is None or rivals[row_key] == len([line for line in found if line.is_live] or found) == 1
            ):
                pairs[row] = found[0]
                del self.rows[row], self.lines[found[0]]
        return pairs
