"""An item's terms from one day on, and the company's policy."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from planner.planning.calendar import Calendar
from planner.rules.problem import Costs, Options
from planner.rules.registry import DEFAULT_RULE
from planner.units import BEGINNING, ONE, RATE_ONE, Day, Money, Quantity, Rate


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

    def costs(self) -> Costs:
        holding, scale = daily_holding(self.price, self.holding_rate, self.holding_cost, self.days_per_year)
        return Costs.reduced(self.order_cost * (scale // ONE), holding, scale)

    def options(self) -> Options:
        return Options(self.period_days, self.max_cover_days, self.merge_last_lot)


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
    horizon_days: int | None = None
    expedite_days: int = 10
    postpone_days: int = 7
    reduce_share: Rate = RATE_ONE // 20
    project_ends: Mapping[int, Day] = field(default_factory=dict)
