"""What has been booked to the cost accounts."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from sqlalchemy import Connection, func, or_

from planner.planning.model import Posting, Project
from planner.store import tables as t
from planner.store.bulk import append_rows, fetch, fetch_as_text, select_record
from planner.units import Day, Money, Quantity

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_POSTING = t.postings.c
_FIGURES = [figure.name for figure in fields(Posting)]
_figures = attrgetter(*_FIGURES)


class PostedTo(NamedTuple):
    stock_point_id: int
    day: Day
    project_id: Project
    terms_id: int


class Charge(NamedTuple):
    terms_id: int
    day: Day
    ordering_cost: Money
    held: Quantity


def charges_between(connection: Connection, first: Day, last: Day) -> list[Charge]:
    """The postings that cost something."""
    costly = or_(_POSTING.held != 0, _POSTING.ordering_cost != 0)
    query = select_record(Charge, t.postings).where(_POSTING.day.between(first, last), costly)
    return list(map(Charge._make, fetch(connection, query)))


def posting_columns(connection: Connection, last: Day, key: str) -> Iterator[dict[str, "NDArray[np.int64]"]]:
    """All postings up to `last`, part by part. The column `key` comes as "key", with 0 for none."""
    import numpy as np

    names = ["day", "terms_id", *_FIGURES]
    columns = [func.coalesce(_POSTING[key], 0), *_POSTING[*names]]
    for texts in fetch_as_text(connection, t.postings, columns, _POSTING.day <= last):
        arrays = (np.fromstring(text, dtype=np.int64, sep=",") for text in texts)
        yield dict(zip(["key", *names], arrays, strict=True))


def add_postings(connection: Connection, postings: Iterable[tuple[PostedTo, Posting]]) -> None:
    rows = [posted_to + _figures(posting) for posted_to, posting in postings]
    append_rows(connection, t.postings, (*PostedTo._fields, *_FIGURES), rows)
