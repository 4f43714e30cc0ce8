"""An item's terms from one day on, and the company's policy."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial

from planner.planning.calendar import Calendar
from planner.planning.delays import Delays
from planner.planning.pack_prices import PackPrices
from planner.rules.loads import Breaks, Tariff
from planner.rules.problem import Costs, Options
from planner.rules.registry import DEFAULT_RULE, JOINT, RULES
from planner.units import BEGINNING, ONE, RATE_ONE, Day, Money, Quantity, Rate

_options = lru_cache(Options)  # most items have the same


@dataclass(slots=True)
class Terms:
    """As they apply at one stock point, with the company's defaults filled in."""

    id: int = 0
    valid_from: Day = BEGINNING
    price: Money = 0
    order_cost: Money = 0
    holding_rate: Rate = 0
    holding_cost: Rate | None = None  # per unit and day; replaces price times rate
    days_per_year: int = 365
    lead_days: int = 0
    min_qty: Quantity = 0
    multiple: Quantity | None = None
    max_qty: Quantity | None = None
    rule: str = DEFAULT_RULE
    period_days: int = 7
    max_cover_days: int | None = None
    merge_last_lot: bool = False
    change_cost: Money = 0
    max_ahead_value: Money | None = None
    retired: bool = False
    perishable: bool = False
    safety_stock: Quantity = 0
    supplier_id: int | None = None
    delivery_cost: Money = 0
    free_above: Money | None = None
    supplier_days: str | None = None  # names its calendar, if the supplier has one
    price_breaks: Breaks = ()
    pack_prices: PackPrices = ()
    safety_days: int | None = None
    supplier_safety_days: int | None = None

    @property
    def set_margin(self) -> int | None:
        """In working days; None where it is left to be learnt. What does not keep cannot come early."""
        if self.perishable:
            return 0
        return self.supplier_safety_days if self.safety_days is None else self.safety_days

    @property
    def is_joint(self) -> bool:
        return self.rule == JOINT and bool(self.delivery_cost) and not self.perishable

    @property
    def buys_ahead(self) -> bool:
        return RULES[self.rule].buys_ahead and not (self.retired or self.perishable)

    @property
    def holding_estimate(self) -> float:
        """In the currency, for one step of `Quantity` and one day."""
        holding, scale = daily_holding(self.price, self.holding_rate, self.holding_cost, self.days_per_year)
        return holding / scale

    @property
    def own_delivery_cost(self) -> Money:
        """An item that is sized alone reckons with a delivery for each lot."""
        return 0 if self.rule == JOINT and not self.perishable else self.delivery_cost

    @property
    def smallest_load(self) -> Quantity:
        least = max(self.min_qty, 1)
        return least + -least % (self.multiple or 1)

    @property
    def largest_load(self) -> Quantity | None:
        if self.max_qty is None:
            return None
        return self.max_qty - self.max_qty % (self.multiple or 1)

    def tariff(self) -> Tariff:
        return Tariff(
            price=self.price,
            breaks=self.price_breaks,
            smallest=self.smallest_load,
            step=self.multiple or 1,
            largest=self.largest_load,
            shared_cost=self.own_delivery_cost,
        )

    def rebate(self, quantity: Quantity) -> Money:
        """What an order of that size takes off the price of each unit."""
        return self.price - self.tariff().price_of(quantity) if self.price_breaks else 0

    def costs(self) -> Costs:
        holding, scale = daily_holding(self.price, self.holding_rate, self.holding_cost, self.days_per_year)
        return Costs.reduced((self.order_cost + self.own_delivery_cost) * (scale // ONE), holding, scale)

    def options(self) -> Options:
        return _options(self.period_days, self.max_cover_days, self.merge_last_lot)


def daily_holding(price: Money, rate: Rate, holding_cost: Rate | None, days_per_year: int) -> tuple[int, int]:
    """The cost of holding one step of `Quantity` for a day, as numerator and denominator."""
    if holding_cost is not None:
        return holding_cost, RATE_ONE * ONE
    return price * rate, ONE * RATE_ONE * ONE * days_per_year


@dataclass(frozen=True, slots=True)
class Policy:
    """The company settings that planning depends on."""

    calendar: Calendar = field(default_factory=Calendar)
    assume_receipts: bool = True
    placing: str | None = None  # "assumed", "confirmed", or else confirmed only for the suppliers in `sent_to`
    sent_to: Collection[int] = ()
    money_places: int = 2  # for a backtest's freight
    horizon_days: int | None = None
    expedite_days: int = 10
    postpone_days: int = 7
    reduce_share: Rate = RATE_ONE // 20
    project_ends: Mapping[int, Day] = field(default_factory=dict)
    supplier_calendar: Callable[[str], Calendar] | None = None
    late_cost: Money = 0  # for a demand line and evening
    project_late_costs: Mapping[int | None, Money] = field(default_factory=dict)
    waiting_from: Day = BEGINNING  # the first evening on which waiting is counted
    delays: Mapping[int | None, Delays] = field(default_factory=dict)  # by supplier, and under None for the others

    @property
    def prices_waiting(self) -> bool:
        return bool(self.late_cost) or any(self.project_late_costs.values())

    def late_cost_of(self, project: int | None) -> Money:
        return self.project_late_costs.get(project, self.late_cost)

    def buffers(self, terms: Terms) -> bool:
        """Whether stock may be kept for demand at short notice."""
        return terms.buys_ahead and self.prices_waiting

    def delays_of(self, terms: Terms) -> Delays | None:
        if not (self.delays and terms.supplier_id):
            return None
        return self.delays.get(terms.supplier_id) or self.delays.get(None)

    def delays_to_plan_for(self, terms: Terms) -> Delays | None:
        return self.delays_of(terms) if self.delays and terms.set_margin is None else None

    def wanted_on(self, terms: Terms) -> Callable[[Day], Day]:
        """From a need's day to that of its delivery, with any margin that a person has set."""
        calendar = self.calendar_of(terms)
        if (terms.safety_days or terms.supplier_safety_days) and (margin := terms.set_margin):
            return partial(calendar.delivery_ahead, margin)
        return calendar.delivery_day

    def calendar_of(self, terms: Terms) -> Calendar:
        if terms.supplier_days and self.supplier_calendar:
            return self.supplier_calendar(terms.supplier_days)
        return self.calendar
