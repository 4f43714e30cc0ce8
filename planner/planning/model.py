"""A stock point and what it is made of."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, TypeAlias

from planner.planning.terms import Terms
from planner.units import BEGINNING, NEVER, Day, Money, Quantity

Project: TypeAlias = int | None
ByProject: TypeAlias = dict[Project, Quantity]


@dataclass(slots=True, eq=False)
class Line:
    """One revision of a demand. A change withdraws it, and the next revision starts afresh."""

    due: Day
    id: int
    quantity: Quantity
    project: Project = None
    active_from: Day = BEGINNING
    withdrawn_on: Day | None = None
    issued: Quantity = 0
    issued_on: Day | None = None
    on_time: bool | None = None  # None until the day it falls due is settled


class Status(StrEnum):
    OPEN = "open"
    RECEIVED = "received"
    CLOSED = "closed"
    CANCELLED = "cancelled"


class Kind(StrEnum):
    """Why stock moved."""

    ASSUMED = "assumed receipt"
    RECEIPT = "receipt"
    CONFIRMATION = "confirmed receipt"  # a person's figure for a delivery that had been assumed
    REVERSAL = "reversal"
    ISSUE = "issue"
    RETURN = "return"
    COUNT = "count"


class Receipt(NamedTuple):
    day: Day
    quantity: Quantity
    kind: Kind


@dataclass(slots=True, eq=False)
class Order:
    quantity: Quantity
    due: Day
    ordered_on: Day
    terms_id: int
    shares: ByProject  # what it was bought for, fixed on the day
    sequence: int  # within its stock point
    id: int | None = None  # None until stored
    status: Status = Status.OPEN
    receipts: list[Receipt] = field(default_factory=list)  # those not reversed
    needs_confirmation: bool = False  # set once someone records a receipt by hand, so that none is assumed
    late: bool = False
    ahead: Quantity = 0  # bought on purpose for demand not entered yet
    basis: dict[str, Any] | None = None  # see `basis.py`; only set on the night it is committed
    ref: str | None = None
    imported: tuple[Quantity, Day] | None = None  # the quantity and date that a file last gave it

    @property
    def received(self) -> Quantity:
        return sum(receipt.quantity for receipt in self.receipts)

    @property
    def outstanding(self) -> Quantity:
        return self.quantity - self.received if self.status is Status.OPEN else 0

    @property
    def purchased(self) -> Quantity:
        return self.quantity if self.status is Status.OPEN else self.received

    @property
    def was_assumed(self) -> bool:
        return bool(self.receipts) and self.receipts[-1].kind is Kind.ASSUMED


class Count(NamedTuple):
    through: Day  # the last day whose movements it includes
    found: Quantity  # more than the records
    corrected: Quantity = 0  # the sum of the corrections made since to days before it
    used: Quantity = 0  # of what it found, the part taken to have met its own day's demand

    @property
    def explained(self) -> Quantity:
        """It depends on their sum alone, so corrections may come in any order."""
        return min(self.corrected, self.found, key=abs) if self.corrected * self.found > 0 else 0


class EarlyIssue(NamedTuple):
    line_id: int
    day: Day
    quantity: Quantity


class Lot(NamedTuple):
    due: Day
    quantity: Quantity
    release: Day
    late: bool = False
    held: bool = False


class Movement(NamedTuple):
    day: Day
    kind: Kind
    quantity: Quantity
    order: Order | None = None
    line: Line | None = None


@dataclass(slots=True)
class Posting:
    """What one day added to the cost accounts of one project at one set of terms.

    `held` and `owed` are changes of level, which accrue every day until a later posting changes
    them. So a stock point where nothing happens needs no postings, and no visit.
    """

    orders: int = 0
    ordering_cost: Money = 0
    purchased: Quantity = 0
    held: Quantity = 0
    owed: Quantity = 0
    issued: Quantity = 0
    lines_due: int = 0
    lines_late: int = 0


@dataclass(slots=True)
class Journal:
    """What has happened to a stock point since it was loaded."""

    movements: list[Movement] = field(default_factory=list)
    postings: dict[tuple[Day, Project, int], Posting] = field(default_factory=dict)
    lines: dict[int, Line] = field(default_factory=dict)
    orders: dict[int, Order] = field(default_factory=dict)  # by sequence


@dataclass(slots=True)
class StockPoint:
    """An item at a location."""

    id: int
    terms: list[Terms]  # oldest first
    on_hand: Quantity = 0
    settled_through: Day = BEGINNING
    orders_placed: int = 0
    # The levels that the postings so far add up to, and the terms they accrue at.
    held: ByProject = field(default_factory=dict)
    owed: ByProject = field(default_factory=dict)
    accrual_terms_id: int = 0
    counted_through: Day = BEGINNING  # the last day whose movements the latest count includes
    counts: list[Count] = field(default_factory=list)  # the latest that found a difference, oldest first
    # A line keeps only its last day of issue, so a count notes what the lines still open had got before it.
    early_issues: list[EarlyIssue] = field(default_factory=list)
    plan: list[Lot] = field(default_factory=list)
    last_need: Day = BEGINNING
    wake_on: Day = NEVER
    lines: list[Line] = field(default_factory=list)  # known and not finished, oldest due first
    coming: list[Line] = field(default_factory=list)  # not known yet, the next to be known last
    orders: list[Order] = field(default_factory=list)  # open
    journal: Journal = field(default_factory=Journal)

    def terms_on(self, day: Day) -> Terms:
        for terms in reversed(self.terms):
            if terms.valid_from <= day:
                return terms
        return self.terms[0]

    def posting(self, day: Day, project: Project, terms_id: int) -> Posting:
        postings = self.journal.postings
        posting = postings.get((day, project, terms_id))
        if posting is None:
            posting = postings[day, project, terms_id] = Posting()
        return posting
