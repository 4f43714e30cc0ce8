"""What a use case returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from planner.errors import Notice


class Record(Protocol):
    """A named tuple. Its field names are promised to programs."""

    @property
    def _fields(self) -> tuple[str, ...]: ...

    def _asdict(self) -> dict[str, Any]: ...


Value = TypeVar("Value")
Row = TypeVar("Row", bound=Record)


@dataclass(frozen=True)
class Result(Generic[Value]):
    value: Value
    warnings: Sequence[Notice] = ()


@dataclass(frozen=True)
class Page(Generic[Row]):
    rows: list[Row]
    next: str | None = None  # the cursor of the page after


@dataclass(frozen=True)
class Listing(Generic[Row]):
    kind: Any  # the rows' class, which names the columns even where there is no row
    rows: list[Row]
    warnings: Sequence[Notice] = ()
    renamed: Mapping[str, str | None] = field(default_factory=dict)  # a field that becomes None is left out

    @property
    def columns(self) -> list[str]:
        return [column for name in self.kind._fields if (column := self.renamed.get(name, name))]

    def as_dicts(self) -> list[dict[str, Any]]:
        rows = [row._asdict() for row in self.rows]
        if not self.renamed:
            return rows
        return [{column: row[name] for name in row if (column := self.renamed.get(name, name))} for row in rows]


class ChartedReport(NamedTuple):
    listing: Listing[Any]
    chart: str | None  # as a data address
