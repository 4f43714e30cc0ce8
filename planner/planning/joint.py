"""The rule `joint`: one supplier's items at one location, planned together.

It chooses the delivery days, and then each item's cheapest lots on them. Two such plans, and the previous days,
are starting points. The best is improved a day at a time, for as long as the group's size allows.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import lcm
from operator import attrgetter
from typing import NamedTuple, TypeAlias

import msgspec

from planner.planning.damping import change_cost, on_old_dates
from planner.planning.sizing import goods_value, moved_to_days, plan_cost, rounded_needs, size_lots, suits
from planner.planning.terms import Terms
from planner.rules.delivery_days import Freight, Wanted, cheapest_days
from planner.rules.loads import Lots, by_day
from planner.rules.problem import Problem
from planner.units import ONE, Day

Goods: TypeAlias = Mapping[Day, int]  # the value on each delivery, as `goods_value` counts it

_EFFORT = 6000  # needs looked at while improving: a count, so that the plan never depends on the machine


class Member(NamedTuple):
    problem: Problem
    terms: Terms
    earliest: Day
    dates: Sequence[Day] = ()  # of its previous plan
    reach: Day = 0  # the last need that this had seen


class _Sized(msgspec.Struct, gc=False):
    """One member's part of a plan."""

    cost: int
    lots: Lots


class _Plan(NamedTuple):
    cost: int
    lots: list[Lots]  # by member
    days: set[Day]


class _Advance(NamedTuple):
    """A member's next lot, brought forward to fill a delivery."""

    cost_per_value: int
    member: int
    value: int
    lots: Lots


_by_cost = attrgetter("cost")


def plan_together(members: Sequence[Member], coming: Goods) -> list[Lots]:
    """`coming` are the deliveries that take place in any case."""
    group = _Group(members, coming)
    fresh = group.best()
    kept: dict[int, Lots] = {}
    changes = 0
    for index, (member, lots) in enumerate(zip(members, fresh.lots, strict=True)):
        is_damped = member.terms.change_cost and member.dates
        if is_damped and (old := on_old_dates(member.dates, member.reach, lots, member.problem, member.terms)):
            kept[index] = old
            changes += change_cost(old, lots, member.reach, member.terms)
    if not changes:
        return fresh.lots
    steady = group.priced(_plan_around(kept, members, coming))
    return fresh.lots if steady.cost - fresh.cost > changes * ONE * group.scale else steady.lots


def _plan_around(kept: dict[int, Lots], members: Sequence[Member], coming: Goods) -> list[Lots]:
    """Every member's lots, if some keep theirs."""
    lots = dict(kept)
    if others := {index: member for index, member in enumerate(members) if index not in kept}:
        fixed = with_lots(coming, ((members[index].terms, own) for index, own in kept.items()))
        lots.update(zip(others, _Group(list(others.values()), fixed).best().lots, strict=True))
    return [lots[index] for index in range(len(members))]


def with_lots(goods: Goods, plans: Iterable[tuple[Terms, Lots]]) -> Goods:
    total: dict[Day, int] = defaultdict(int, goods)
    for terms, lots in plans:
        for day, quantity in lots:
            total[day] += goods_value(quantity, terms)
    return dict(total)


class _Group:
    """Amounts are whole, in 1 / (`scale` * ONE * ONE) of the currency."""

    def __init__(self, members: Sequence[Member], coming: Goods) -> None:
        self.members = members
        self.coming = coming
        self.scale = lcm(*{member.problem.costs.scale for member in members})
        supplier = members[0].terms
        free_from = None if supplier.free_above is None else supplier.free_above * ONE
        self._freight = Freight(supplier.delivery_cost * ONE * self.scale, free_from, coming)
        self._need_days = set[Day]().union(*(member.problem.days for member in members))
        # For each member, by the delivery day of each of its needs. Most tries move few members' needs.
        self._sized: list[dict[tuple[Day, ...], _Sized]] = [{} for _ in members]
        self._tries = _EFFORT // sum(len(member.problem.days) for member in members)

    def best(self) -> _Plan:
        needs = [rounded_needs(member.problem, member.terms) for member in self.members]
        alone = [size_lots(member.problem, member.terms) for member in self.members]
        for_needs = self._days_for(needs, pay_orders=True)
        starts = [for_needs, self._days_for(alone, pay_orders=False)]
        previous = set[Day]().union(*(member.dates for member in self.members))
        if previous and self._tries:  # first, so that a tie keeps it
            last = max(previous)
            starts.insert(0, previous | {day for day in for_needs if day > last})
        plans = (self._on_days(days) for days in dict.fromkeys(map(frozenset, starts)))
        best = min(filter(None, plans), key=_by_cost)
        while better := self._improve(best):
            best = better
        if self._freight.free_from is None:
            return best
        return self._fill_up(best, self._freight.free_from)

    def priced(self, lots: list[Lots]) -> _Plan:
        return self._plan(
            [_Sized(self._cost(member, own), own) for member, own in zip(self.members, lots, strict=True)]
        )

    def _plan(self, parts: list[_Sized]) -> _Plan:
        lots = [part.lots for part in parts]
        days = {day for own in lots for day, _ in own}
        goods = dict.fromkeys(days, 0) if self._freight.free_from is None else self._goods(lots)
        freight = sum(self._freight.added_by(day, value) for day, value in goods.items())
        return _Plan(sum(map(_by_cost, parts)) + freight, lots, days)

    def _goods(self, lots: list[Lots]) -> Goods:
        return with_lots({}, zip((member.terms for member in self.members), lots, strict=True))

    def _cost(self, member: Member, lots: Lots) -> int:
        costs = member.problem.costs
        return plan_cost(lots, member.problem.days[-1], costs, member.terms) * (self.scale // costs.scale)

    def _days_for(self, needs: list[Lots], *, pay_orders: bool) -> set[Day]:
        """Without `pay_orders` the needs are lots, which each cost an order wherever they go."""
        wanted = []
        for member, own in zip(self.members, needs, strict=True):
            problem, terms = member.problem, member.terms
            if terms.max_cover_days:  # the limit counts to each need, whatever lot it is in
                own = list(zip(problem.days, problem.quantities, strict=True))
            factor = self.scale // problem.costs.scale * ONE * ONE
            order_cost = problem.costs.order * factor if pay_orders else 0
            holding_cost = problem.costs.holding * factor
            wanted.append(Wanted(own, order_cost, holding_cost, terms.price, member.earliest, terms.max_cover_days))
        return set(cheapest_days(wanted, self._freight))

    def _on_days(self, chosen: Iterable[Day]) -> _Plan | None:
        """None if some need has no day that suits it."""
        days = sorted({*chosen, *self.coming})
        if not days or days[0] > min(self._need_days):
            return None
        last_in_time = {need: days[bisect_right(days, need) - 1] for need in self._need_days}.__getitem__
        parts = []
        for member, known in zip(self.members, self._sized, strict=True):
            deliveries = tuple(map(last_in_time, member.problem.days))
            part = known.get(deliveries)
            if part is None:
                if deliveries[0] < member.earliest or not suits(member.problem, deliveries):
                    return None
                lots = size_lots(moved_to_days(member.problem, deliveries), member.terms)
                part = known[deliveries] = _Sized(self._cost(member, lots), lots)
            parts.append(part)
        return self._plan(parts)

    def _improve(self, plan: _Plan) -> _Plan | None:
        for days in self._neighbours(plan):
            if self._tries <= 0:
                break
            self._tries -= 1
            if (other := self._on_days(days)) and other.cost < plan.cost:
                return other
        return None

    def _neighbours(self, plan: _Plan) -> Iterator[set[Day]]:
        """Drop a day, add one, or move one. The nearest days first, since only they are about to be committed."""
        used = plan.days - self.coming.keys()
        ordered = sorted(used)
        for day in sorted(used | self._need_days):
            if day in used:
                yield used - {day}
                continue
            yield used | {day}
            following = bisect_left(ordered, day)
            for next_to_it in ordered[max(0, following - 1) : following + 1]:
                yield (used - {next_to_it}) | {day}

    def _fill_up(self, plan: _Plan, free_from: int) -> _Plan:
        """Bring lots forward where that makes a delivery free, and pays."""
        for day in sorted({*plan.days, *self.coming}):
            goods = self._goods(plan.lots).get(day, 0) + self.coming.get(day, 0)
            if goods and (missing := free_from - goods) > 0:
                advances = sorted(self._advances(plan, day, missing))
                enough_alone = [advance for advance in advances if advance.value >= missing]
                fuller = [self._filled(plan, chosen, missing) for chosen in (enough_alone, advances)]
                plan = min([plan, *filter(None, fuller)], key=_by_cost)
        return plan

    def _advances(self, plan: _Plan, day: Day, missing: int) -> Iterator[_Advance]:
        for index, (member, lots) in enumerate(zip(self.members, plan.lots, strict=True)):
            following = bisect_right([due for due, _ in lots], day)
            if following == len(lots) or day < member.earliest or member.terms.max_qty:
                continue
            _, quantity = lots[following]
            value = goods_value(quantity, member.terms)
            moved = by_day([*lots[:following], (day, quantity), *lots[following + 1 :]])
            if value and suits(member.problem, [due for due, _ in moved]):
                extra = self._cost(member, moved) - self._cost(member, lots)
                yield _Advance(extra // min(value, missing), index, value, moved)

    def _filled(self, plan: _Plan, advances: list[_Advance], missing: int) -> _Plan | None:
        """With as many of the advances as it takes; None if all of them are too few."""
        lots = list(plan.lots)
        for advance in advances:
            lots[advance.member] = advance.lots
            missing -= advance.value
            if missing <= 0:
                return self.priced(lots)
        return None
