"""The `adaptive` rule: size a lot for the order book and for the demand not entered yet.

The work needs numpy, which is loaded on first use so that commands that never plan start quickly.
"""

from collections.abc import Iterable, Sequence

from planner.rules.adaptive.facts import NO_BUFFER, Buffer, BufferTerms, Decision, Experience, Outlook, PastDemand
from planner.rules.problem import Problem
from planner.units import Day, Money, Quantity

__all__ = [
    "NO_BUFFER",
    "Buffer",
    "BufferTerms",
    "Decision",
    "Experience",
    "Outlook",
    "PastDemand",
    "learn",
    "size_buffer",
    "size_first_lot",
]


def learn(histories: Iterable[Sequence[PastDemand]], as_of: Day) -> Experience:
    """How often the company's items are asked for again, and at what age they fall out of use.

    Each history holds one stock point's demands, sorted by `known_on`. Those entered on or after
    `as_of` are ignored.
    """
    from planner.rules.adaptive.learning import fit_experience

    return fit_experience(histories, as_of)


def size_first_lot(
    problem: Problem, firm: Quantity, price: Money, most_ahead: Quantity | None, outlook: Outlook
) -> Decision:
    """The size of the lot that must be committed tonight, and why.

    `firm` is the best first lot for the known needs alone. `most_ahead` limits what may be bought
    beyond all of them.
    """
    from planner.rules.adaptive.sizing import choose_size

    return choose_size(problem, firm, price, most_ahead, outlook)


def size_buffer(terms: BufferTerms, outlook: Outlook) -> Buffer:
    """The stock to keep for demand that will be entered inside the lead time, and why."""
    from planner.rules.adaptive.buffering import choose_buffer

    return choose_buffer(terms, outlook)
