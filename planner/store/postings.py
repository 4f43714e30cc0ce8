"""Reading what has been booked to the cost accounts."""

from collections.abc import Iterator
from dataclasses import fields
from typing import TYPE_CHECKING, NamedTuple

from sqlalchemy import Connection, func, or_, select

from planner.planning.model import Posting
from planner.store import tables as t
from planner.store.bulk import fetch, fetch_as_text
from planner.units import Day, Money, Quantity

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_POSTING = t.postings.c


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

    names = ["day", "terms_id", *(figure.name for figure in fields(Posting))]
    columns = [func.coalesce(_POSTING[key], 0), *_POSTING[*names]]
    for texts in fetch_as_text(connection, t.postings, columns, _POSTING.day <= last):
        arrays = (np.fromstring(text, dtype=np.int64, sep=",") for text in texts)
        yield dict(zip(["key", *names], arrays, strict=True))
