"""Asking a supplier who tends to be late for a lot some days early: where expected holding plus waiting is least.

Lots are sized first, for the days of their needs, and are only then brought forward. A margin that a person has set
is not found here: that moves the needs themselves. The amounts are estimates, in the currency, and so are floats.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from operator import neg
from typing import NamedTuple, TypeAlias

import msgspec

from planner.planning.calendar import Calendar
from planner.planning.delays import Delays
from planner.planning.deliveries import delivery_charge
from planner.planning.netting import SAFETY_STOCK, Need, Netting
from planner.planning.sizing import goods_value, size_on_dates
from planner.planning.terms import Policy, Terms
from planner.rules.loads import Lots
from planner.rules.problem import Problem
from planner.units import ONE, Day, Quantity

# A demand line's due date, and for each day that it waits what that costs and what it saves in holding.
# A plain tuple, because a night makes millions.
_Line: TypeAlias = tuple[Day, float, float]


class Early(NamedTuple):
    """Lots, and by their days how far each was brought forward."""

    lots: Lots
    margins: dict[Day, int]


class Sharer(NamedTuple):
    """A stock point whose lots share deliveries with others."""

    lots: Lots
    netting: Netting
    terms: Terms


class Worth(NamedTuple):
    waiting_saved: float
    holding_added: float


class _Stake(msgspec.Struct, gc=False):
    """What hangs on one delivery."""

    day: Day  # the latest that suits it
    earliest: Day
    holding: float  # a day, of all that it carries
    lines: list[_Line]

    def with_later(self, later: "_Stake") -> "_Stake":
        earliest = max(self.earliest, later.earliest)
        return _Stake(self.day, earliest, self.holding + later.holding, self.lines + later.lines)

    def cost(self, day: Day, delays: Delays) -> float:
        """Of asking for that day, less what is the same for every day."""
        waiting = sum((price + holding) * delays.days_waited(due - day) for due, price, holding in self.lines)
        return waiting - self.holding * day

    def best_day(self, delays: Delays, calendar: Calendar) -> Day:
        day, earliest, lines = self.day, self.earliest, self.lines
        if not lines or day <= earliest:
            return day
        # Its first line alone is a newsvendor's problem, and the other lines can only speak for more.
        beyond, (due, price, holding) = delays.beyond, lines[0]
        enough = due - bisect_left(beyond, -self.holding / (price + holding), key=neg)
        if enough < day:
            day = enough if enough > earliest else earliest
        longest = len(beyond)
        while day > earliest:
            gain = 0.0  # of one more day
            for due, price, holding in lines:
                if 0 <= due - day < longest:
                    gain += (price + holding) * beyond[due - day]
            if gain <= self.holding:
                break
            day -= 1
        before = calendar.delivery_day(day)
        if before == day:
            return day
        after = calendar.next_working_day(day)
        return before if self.cost(before, delays) < self.cost(after, delays) else after


def bring_forward(
    lots: Lots, problem: Problem, netting: Netting, terms: Terms, delays: Delays, policy: Policy
) -> Early:
    """For a stock point alone."""
    stakes = _stakes(lots, netting.uncovered, netting.reserve, netting.earliest, terms, policy)
    days = _best_days(stakes, delays, policy.calendar_of(terms))
    margins = {day: sized_for - day for sized_for, day in days.items()}
    if len(margins) == len(lots):
        return Early([(days[sized_for], quantity) for sized_for, quantity in lots], margins)
    early = _moved(lots, days)
    # Lots that have joined need reach the minimum only once.
    joined = size_on_dates(problem, terms, [day + early.margins[day] for day, _ in early.lots])
    return bring_forward(joined, problem, netting, terms, delays, policy) if len(joined) < len(lots) else early


def bring_forward_together(
    sharers: Sequence[Sharer], coming: Collection[Day], delays: Delays, policy: Policy
) -> list[Early]:
    """A delivery moves as a whole. On the days in `coming` there is one in any case, which costs nothing more."""
    by_day: dict[Day, _Stake] = {}
    goods: dict[Day, int] = {}
    for lots, netting, terms in sharers:
        stakes = _stakes(lots, netting.uncovered, netting.reserve, netting.earliest, terms, policy)
        for stake, (day, quantity) in zip(stakes, lots, strict=True):
            goods[day] = goods.get(day, 0) + (0 if terms.free_above is None else goods_value(quantity, terms))
            if shared := by_day.get(day):
                shared.earliest = max(shared.earliest, stake.earliest)
                shared.holding += stake.holding
                shared.lines += stake.lines
            else:
                by_day[day] = stake
    supplier = sharers[0].terms
    days = _best_days([by_day[day] for day in sorted(by_day)], delays, policy.calendar_of(supplier))
    for day, stake in by_day.items():
        if rides := [ride for ride in coming if stake.earliest <= ride <= day]:
            ride = min(rides, key=lambda ride: (stake.cost(ride, delays), -ride))
            freight = delivery_charge(supplier.delivery_cost, supplier.free_above, goods[day]) / ONE
            if stake.cost(ride, delays) <= stake.cost(days[day], delays) + freight:
                days[day] = ride
    return [_moved(sharer.lots, days) for sharer in sharers]


def day_to_ask(needs: Sequence[Need], quantity: Quantity, today: Day, terms: Terms, policy: Policy) -> Day:
    """The best day for goods that serve these needs, whatever the lead time."""
    day = policy.wanted_on(terms)(min(demand.due for demand, _ in needs))
    if not (delays := policy.delays_to_plan_for(terms)):
        return day
    calendar = policy.calendar_of(terms)
    (stake,) = _stakes([(day, quantity)], needs, 0, calendar.next_working_day(today), terms, policy)
    return stake.best_day(delays, calendar)


def worth_of_margin(lot: tuple[Day, Quantity], usual_day: Day, netting: Netting, terms: Terms, policy: Policy) -> Worth:
    """What is to be expected of asking for the first lot on its day, against the usual one."""
    if not (delays := policy.delays_of(terms)):
        return Worth(0, 0)
    (stake,) = _stakes([lot], netting.uncovered, netting.reserve, netting.earliest, terms, policy)
    saved = sum(
        price * (delays.days_waited(due - usual_day) - delays.days_waited(due - stake.day))
        for due, price, _ in stake.lines
    )
    return Worth(saved, saved + stake.cost(stake.day, delays) - stake.cost(usual_day, delays))


def margin_for(daily_holding_cost: float, late_cost: float, delays: Delays) -> int:
    """In calendar days, for a lot of one line."""
    if not late_cost:
        return 0
    return bisect_left(delays.beyond, -daily_holding_cost / (late_cost + daily_holding_cost), key=neg)


def _stakes(
    lots: Lots, needs: Iterable[Need], reserve: Quantity, earliest: Day, terms: Terms, policy: Policy
) -> list[_Stake]:
    """A line waits for the lot that brings the last of it, once the stock in reserve is used up."""
    per_step = terms.holding_estimate
    company_price, own_prices = policy.late_cost, policy.project_late_costs
    stakes: list[_Stake] = []
    lines: list[_Line] = []
    left = reserve
    for demand, wanted in needs:
        left -= wanted
        while left < 0:
            if len(stakes) == len(lots):
                return stakes
            day, quantity = lots[len(stakes)]
            lines, left = [], left + quantity
            stakes.append(_Stake(day, earliest, per_step * quantity, lines))
        price = own_prices.get(demand.project, company_price) if own_prices else company_price
        if price and demand.id != SAFETY_STOCK:
            lines.append((demand.due, price / ONE, per_step * wanted))
    return stakes + [_Stake(day, earliest, per_step * quantity, []) for day, quantity in lots[len(stakes) :]]


def _best_days(stakes: list[_Stake], delays: Delays, calendar: Calendar) -> dict[Day, Day]:
    """By the day that each was sized for. One that would overtake the one before joins it, since stock is shared."""
    days: dict[Day, Day] = {}
    before: list[tuple[_Stake, Day]] = []
    for stake in stakes:
        last, day = stake.day, stake.best_day(delays, calendar)
        days[last] = day
        while before and day <= before[-1][1]:
            stake = before.pop()[0].with_later(stake)
            day = stake.best_day(delays, calendar)
            days.update({sized_for: day for sized_for in days if stake.day <= sized_for <= last})
        before.append((stake, day))
    return days


def _moved(lots: Lots, days: dict[Day, Day]) -> Early:
    quantities: dict[Day, Quantity] = {}
    margins: dict[Day, int] = {}
    for sized_for, quantity in lots:
        day = days[sized_for]
        quantities[day] = quantities.get(day, 0) + quantity
        margins.setdefault(day, sized_for - day)
    return Early(sorted(quantities.items()), margins)
