"""From postings to money. Reports and backtests both count cost here."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import Decimal

from planner.planning.model import Posting
from planner.planning.pack_prices import PackPrices, exact_price
from planner.planning.terms import Terms, daily_holding
from planner.units import ONE, Day, Money, Rate, divide_rounded, from_cents

# Amounts are whole multiples of 1 / EXACT of the currency, so they add up the same in any order.
EXACT = 10**30
CENT = EXACT // 100
_PER_MONEY = EXACT // ONE


@dataclass(frozen=True, slots=True)
class Prices:
    """For one step of `Quantity`."""

    unit: int
    daily_holding: int

    @classmethod
    def of(
        cls, price: Money, rate: Rate, holding_cost: Rate | None, days_per_year: int, pack_prices: PackPrices = ()
    ) -> "Prices":
        holding, scale = daily_holding(price, rate, holding_cost, days_per_year)
        unit = -(-exact_price(price, pack_prices) * _PER_MONEY // ONE)
        return cls(unit=unit, daily_holding=-(-holding * EXACT // scale))  # both rounded up

    @classmethod
    def at(cls, terms: Terms) -> "Prices":
        return cls.of(terms.price, terms.holding_rate, terms.holding_cost, terms.days_per_year, terms.pack_prices)


@dataclass(slots=True)
class Account:
    orders: int = 0
    ordering_cost: int = 0
    holding_cost: int = 0
    purchase_value: int = 0
    shortage_unit_days: int = 0
    stock_value_days: int = 0
    issued_value: int = 0
    lines_due: int = 0
    lines_late: int = 0
    deliveries: int = 0
    delivery_cost: int = 0
    discount: int = 0
    late_days: int = 0
    late_cost: int = 0  # no part of `total_cost`

    def book(self, posting: Posting, prices: Prices, days: int = 1) -> None:
        """`days` is how long the posting's changes of level last."""
        self.orders += posting.orders
        self.ordering_cost += posting.ordering_cost * _PER_MONEY
        self.purchase_value += posting.purchased * prices.unit - posting.discount * _PER_MONEY
        self.discount += posting.discount * _PER_MONEY
        self.deliveries += posting.deliveries
        self.delivery_cost += posting.delivery_cost * _PER_MONEY
        self.issued_value += posting.issued * prices.unit
        self.lines_due += posting.lines_due
        self.lines_late += posting.lines_late
        self.late_days += posting.late_days
        self.late_cost += posting.late_cost * _PER_MONEY
        self.holding_cost += posting.held * days * prices.daily_holding
        self.stock_value_days += posting.held * days * prices.unit
        self.shortage_unit_days += posting.owed * days

    def add(self, other: "Account") -> None:
        for name in _FIGURES:
            setattr(self, name, getattr(self, name) + getattr(other, name))

    @property
    def total_cost(self) -> int:
        return self.ordering_cost + self.holding_cost

    @property
    def days_of_inventory(self) -> Decimal | None:
        """Average stock over average daily use, both by value."""
        if self.issued_value <= 0:
            return None
        return Decimal(divide_rounded(10 * self.stock_value_days, self.issued_value)).scaleb(-1)

    @property
    def on_time_share(self) -> Decimal | None:
        if self.lines_due <= 0:
            return None
        on_time = min(self.lines_due, max(0, self.lines_due - self.lines_late))
        return Decimal(divide_rounded(10_000 * on_time, self.lines_due)).scaleb(-4)


_FIGURES = [figure.name for figure in fields(Account)]


def account_through(postings: Iterable[tuple[Day, Posting]], prices: Prices, last_day: Day) -> Account:
    account = Account()
    for day, posting in postings:
        account.book(posting, prices, max(0, last_day - day + 1))
    return account


def to_cents(amount: int) -> int:
    return divide_rounded(amount, CENT)


def to_money(amount: int) -> Decimal:
    return from_cents(to_cents(amount))
