"""A stock point and what it is made of.

What a night makes by the hundred thousand is a `msgspec.Struct`, which is built several times as fast as a dataclass.
It gives each instance its own copy of a default such as `[]`.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, TypeAlias

import msgspec

from planner.planning.lines import Asked, Line
from planner.planning.terms import Terms
from planner.units import BEGINNING, NEVER, Day, Money, Quantity

Project: TypeAlias = int | None
ByProject: TypeAlias = dict[Project, Quantity]


class Demand(msgspec.Struct, eq=False, gc=False, array_like=True):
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
    stock_point_id: int = 0
    # The rest matter only for a day that has passed, so they are loaded with the `Past`.
    owed_from: Day = BEGINNING  # someone said on this day that it had not been met yet
    first_known_on: Day = BEGINNING  # of the demand, in any revision
    late_days: int = 0  # these two as booked so far
    late_cost: Money = 0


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
    RETURN = "return"  # an issue taken back
    COUNT = "count"
    SUPPLIER_RETURN = "supplier return"
    TRANSFER = "transfer"
    WASTE = "waste"


class Receipt(NamedTuple):
    """One that a person has recorded; or an assumed one that is set aside, since more is to come on a later day."""

    day: Day
    quantity: Quantity
    undated_on: Day | None = None  # the day it was recorded without a date, so that `day` is provisional
    is_assumed: bool = False


class Doubt(NamedTuple):
    """A count suggests that an order came early (it found more) or never came (less)."""

    day: Day
    difference: Quantity


class Imported(NamedTuple):
    """What a file last said of an order."""

    quantity: Quantity
    due: Day
    price: Money | None = None


class Footing(NamedTuple):
    """All of an order that decides which purchase order it is on, and what its delivery costs."""

    due: Day
    asked: Asked | None
    stands: bool
    terms_id: int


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
    assumed_on: Day | None = None  # when it is taken to have come, once that day has passed
    assumed: Quantity = 0  # what the ledger holds on that assumption
    awaited_through: Day = BEGINNING  # it is known not to have come by the end of this day
    doubt: Doubt | None = None
    returned: Quantity = 0
    late: bool = False
    ahead: Quantity = 0  # bought on purpose for demand not entered yet
    basis: dict[str, Any] | None = None  # see `basis.py`; only set on the night it is committed
    ref: str | None = None
    imported: Imported | None = None
    source_id: int | None = None  # of that file
    rebate: Money = 0  # off the list price of each unit, for its size
    meant_for: Day | None = None  # the need it was brought forward from, to share a delivery
    line: Line = field(default_factory=Line)
    as_stored: Footing | None = None  # when it was loaded

    @property
    def stands(self) -> bool:
        """Some of it has come, or is to come."""
        return self.status is Status.OPEN or bool(self.received)

    @property
    def footing(self) -> Footing:
        return Footing(self.due, self.line.asked, self.stands, self.terms_id)

    @property
    def ordered(self) -> Quantity:
        """As people speak of it: without what is only owed again."""
        return self.quantity - self.line.replaced

    @property
    def wanted(self) -> Quantity:
        """What has come, and what we still want to come."""
        return self.quantity if self.status is Status.OPEN else self.received

    @property
    def stated(self) -> Quantity:
        """What people have seen come."""
        return sum(receipt.quantity for receipt in self.receipts if not receipt.is_assumed)

    @property
    def received(self) -> Quantity:
        if not self.receipts:
            return self.assumed
        return self.assumed + sum(receipt.quantity for receipt in self.receipts)

    @property
    def outstanding(self) -> Quantity:
        return self.quantity - self.received if self.status is Status.OPEN else 0

    @property
    def purchased(self) -> Quantity:
        return self.wanted - self.returned


REPLACED, STILL_NEEDED = "replaced", "still needed"


class Reopened(NamedTuple):
    """How an order stood before it was to be replaced. The order of the fields is part of the database format."""

    replace_by: Day
    due: Day
    agreed_due: Day | None
    beyond_agreed: Quantity  # had come
    shortfall: Quantity  # that it was closed with; below zero if too much had come
    assumed_on: Day | None
    placed_elsewhere: bool


class Fact(NamedTuple):
    """A count, a transfer or a return to the supplier, on the day it happened."""

    kind: Kind
    day: Day
    quantity: Quantity  # what was counted, or else the change in stock
    at: str | None = None  # a count's "start" or "end" of the day; unless it is said, the start
    carried: Quantity | None = None  # in a count from format 0001, the differences that earlier ones found
    source_id: int | None = None  # of the file it came in
    order_id: int | None = None  # of a return
    then: str | None = None  # a return's `REPLACED` or `STILL_NEEDED`; with neither, it was surplus
    reopened: Reopened | None = None  # with `REPLACED`

    @property
    def through(self) -> Day:
        """The last day whose movements a count includes."""
        return self.day if self.at == "end" else self.day - 1


@dataclass(slots=True)
class Past:
    """All that a stock point's stock follows from. It shares its demands and orders with the stock point."""

    demands: list[Demand] = field(default_factory=list)
    orders: list[Order] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)  # as they were entered


class Lot(msgspec.Struct, frozen=True, gc=False, array_like=True):
    """The order of its fields is part of the database format."""

    due: Day
    quantity: Quantity
    release: Day
    late: bool = False
    held: bool = False
    margin: int = 0  # the days by which it was brought forward after sizing, since its supplier tends to be late

    @property
    def sized_for(self) -> Day:
        return self.due + self.margin


class Movement(NamedTuple):
    day: Day
    kind: Kind
    quantity: Quantity
    order: Order | None = None
    demand: Demand | None = None
    happened_on: Day | None = None  # where a person has said so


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
    deliveries: int = 0
    delivery_cost: Money = 0  # a part of `ordering_cost`
    discount: Money = 0
    late_days: int = 0
    late_cost: Money = 0


class Wait(NamedTuple):
    """What was added to a demand's waiting."""

    demand_id: int
    late_days: int
    late_cost: Money


class Journal(msgspec.Struct):
    """What has happened to a stock point since it was loaded."""

    movements: list[Movement] = []
    postings: dict[tuple[Day, Project, int], Posting] = {}
    demands: dict[int, Demand] = {}
    orders: dict[int, Order] = {}  # by sequence
    facts: list[Fact] = []
    waits: list[Wait] = []


class StockPoint(msgspec.Struct):
    """An item at a location."""

    id: int
    terms: list[Terms]  # oldest first
    on_hand: Quantity = 0
    settled_through: Day = BEGINNING
    orders_placed: int = 0
    # The levels that the postings so far add up to, and the terms they accrue at.
    held: ByProject = {}
    owed: ByProject = {}
    accrual_terms_id: int = 0
    counted_through: Day = BEGINNING  # the last day whose movements the latest count includes
    wasted: Quantity = 0
    plan: list[Lot] = []
    last_need: Day = BEGINNING
    wake_on: Day = NEVER
    planned_for: int = 0  # where deliveries are shared: a hash of the needs that `plan` is for
    buffer: Quantity = 0  # against short notice, as sized when it was last about to be ordered
    location_id: int = 0
    demands: list[Demand] = []  # known and not finished, oldest due first
    coming: list[Demand] = []  # not known yet, the next to be known last
    orders: list[Order] = []  # open
    journal: Journal = msgspec.field(default_factory=Journal)
    past: Past | None = None  # loaded only where there is something to correct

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
