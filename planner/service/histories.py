"""The stored demand as it became known, for replaying in memory."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from planner.planning.outlook import Entry
from planner.planning.terms import Terms
from planner.service.session import Work
from planner.store.catalogue import point_names
from planner.store.demands import load_histories
from planner.store.points import load_terms
from planner.units import BEGINNING


class PointHistory(NamedTuple):
    item: str
    terms: Terms  # today's, as if they had always applied
    entries: list[Entry]


def read_histories(work: Work, point_ids: Collection[int] | None = None) -> list[PointHistory]:
    histories = load_histories(work.connection, point_ids)
    names, terms = point_names(work.connection, histories), load_terms(work.connection, histories, work.today)
    return [
        PointHistory(names[point_id].item, replace(terms[point_id][0], valid_from=BEGINNING), entries)
        for point_id, entries in histories.items()
    ]
