"""Reading what has been booked to the cost accounts."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from sqlalchemy import Connection, func, or_, select

from planner.planning.model import Posting
from planner.store import tables as t
from planner.store.bulk import append_rows, fetch, fetch_as_text
from planner.units import Day, Money, Quantity

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_POSTING = t.postings.c
_FIGURES = [figure.name for figure in fields(Posting)]
_figures = attrgetter(*_FIGURES)


class Charge(NamedTuple):
    terms_id: int
    day: Day
    ordering_cost: Money
    held: Quantity


def charges_between(connection: Connection, first: Day, last: Day) -> list[Charge]:
    """The postings that cost something."""
    costly = or_(_POSTING.held != 0, _POSTING.ordering_cost != 0)
    query = select(*_POSTING[Charge._fields]).where(_POSTING.day.between(first, last), costly)
    return list(map(Charge._make, fetch(connection, query)))


def posting_columns(connection: Connection, last: Day, key: str) -> Iterator[dict[str, "NDArray[np.int64]"]]:
    """All postings up to `last`, part by part. The column `key` comes as "key", with 0 for none."""
    import numpy as np

    names = ["day", "terms_id", *_FIGURES]
    columns = [func.coalesce(_POSTING[key], 0), *_POSTING[*names]]
    for texts in fetch_as_text(connection, t.postings, columns, _POSTING.day <= last):
        arrays = (np.fromstring(text, dtype=np.int64, sep=",") for text in texts)
        yield dict(zip(["key", *names], arrays, strict=True))


def add_postings(connection: Connection, postings: Iterable[tuple[Any, ...]]) -> None:
    """Each is a stock point, a day, a project, the terms and the `Posting`."""
    rows = [(*posting[:4], *_figures(posting[4])) for posting in postings]
    append_rows(connection, t.postings, ("stock_point_id", "day", "project_id", "terms_id", *_FIGURES), rows)
