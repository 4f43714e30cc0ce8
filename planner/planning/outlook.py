"""What a rule that buys ahead may know on a given day."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from planner.planning.model import Project
from planner.rules.adaptive import Experience, PastDemand, learn
from planner.units import Day, Quantity, to_date


class Revision(NamedTuple):
    """One revision of a demand, as history remembers it."""

    known_on: Day
    due: Day
    quantity: Quantity
    project: Project = None
    withdrawn_on: Day | None = None
    first_known_on: Day | None = None  # of the demand, where this is a later revision
    has_notice: bool = True  # false where nobody has said when it was known

    def stands_on(self, day: Day) -> bool:
        return self.known_on <= day and (self.withdrawn_on is None or self.withdrawn_on > day)


def known_demands(history: Iterable[Revision], day: Day) -> list[PastDemand]:
    demands = [_past_demand(revision) for revision in history if revision.stands_on(day)]
    return sorted(demands, key=lambda demand: (demand.known_on, demand.due, demand.quantity, demand.project or 0))


def _past_demand(revision: Revision) -> PastDemand:
    known_on, due = revision.first_known_on or revision.known_on, revision.due
    has_notice = revision.has_notice and known_on <= due  # a line entered after its day is paperwork
    return PastDemand(known_on, due, revision.quantity, revision.project, has_notice)


class ExperienceByMonth:
    """The company's experience as it stood when the month began, learnt once for each month."""

    def __init__(self, histories: Callable[[], Iterable[Sequence[Revision]]]) -> None:
        self._histories = histories
        self._learnt: dict[Day, Experience] = {}

    def __call__(self, today: Day) -> Experience:
        first = today - to_date(today).day + 1
        if first not in self._learnt:
            known = (known_demands(history, first - 1) for history in self._histories())
            self._learnt[first] = learn((demands for demands in known if demands), first)
        return self._learnt[first]
