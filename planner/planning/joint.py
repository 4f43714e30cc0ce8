"""The rule `joint`: one supplier's items at one location, planned together.

It chooses the delivery days, and then each item's cheapest lots on them. Two such plans, and the previous days,
are starting points. The best is improved a day at a time, for as long as the group's size allows.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import lcm
from typing import NamedTuple, TypeAlias

from planner.planning.damping import change_cost, on_old_dates
from planner.planning.deliveries import delivery_charge
from planner.planning.sizing import goods_value, moved_to_dates, plan_cost, rounded_needs, size_lots, suits
from planner.planning.terms import Terms
from planner.rules.delivery_days import Wanted, cheapest_days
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


class _Plan(NamedTuple):
    cost: int
    lots: list[Lots]  # by member

    def days(self) -> set[Day]:
        return {day for lots in self.lots for day, _ in lots}


def plan_together(members: Sequence[Member], coming: Goods) -> list[Lots]:
    """`coming` are the deliveries that take place in any case."""
    group = _Group(members, coming)
    fresh = group.best()
    kept = {
        index: old
        for index, (member, lots) in enumerate(zip(members, fresh.lots, strict=True))
        if member.terms.change_cost and member.dates
        if (old := on_old_dates(member.dates, member.reach, lots, member.problem, member.terms))
    }
    changes = sum(change_cost(old, fresh.lots[at], members[at].reach, members[at].terms) for at, old in kept.items())
    if not changes:
        return fresh.lots
    others = [member for index, member in enumerate(members) if index not in kept]
    fixed = with_lots(coming, ((members[index].terms, lots) for index, lots in kept.items()))
    theirs = iter(_Group(others, fixed).best().lots if others else ())
    steady = group.priced([kept.get(index) or next(theirs) for index in range(len(members))])
    return fresh.lots if steady.cost - fresh.cost > changes * ONE * group.scale else steady.lots


def with_lots(goods: Goods, plans: Iterable[tuple[Terms, Lots]]) -> Goods:
    total: dict[Day, int] = defaultdict(int, goods)
    for terms, lots in plans:
        for day, quantity in lots:
            total[day] += goods_value(quantity, terms)
    return dict(total)


class _Group:
    """Amounts are whole, in 1 / (`scale` * ONE * ONE) of the currency."""

    def __init__(self, members: Sequence[Member], coming: Goods) -> None:
        self.members, self.coming, self.supplier = members, coming, members[0].terms
        self.scale = lcm(*{member.problem.costs.scale for member in members})
        self._fee = self.supplier.delivery_cost * ONE * self.scale
        self._sized: list[dict[tuple[Day, ...], tuple[int, Lots]]] = [{} for _ in members]
        self._tries = _EFFORT // sum(len(member.problem.days) for member in members)

    def best(self) -> _Plan:
        needs = [rounded_needs(member.problem, member.terms) for member in self.members]
        alone = [size_lots(member.problem, member.terms) for member in self.members]
        starts = [self._days_for(needs, pay_orders=True), self._days_for(alone, pay_orders=False)]
        previous = {day for member in self.members for day in member.dates}
        if previous and self._tries:  # first, so that a tie keeps it
            starts.insert(0, previous | {day for day in starts[0] if day > max(previous)})
        plans = (self._on_days(days) for days in dict.fromkeys(map(frozenset, starts)))
        best = min(filter(None, plans), key=lambda plan: plan.cost)
        while better := self._improve(best):
            best = better
        return self._fill_up(best) if self.supplier.free_above is not None else best

    def fee(self, day: Day, goods: int) -> int:
        """What these goods add to the cost of that day's delivery."""
        if self.supplier.free_above is None:
            return 0 if day in self.coming else self._fee
        terms, there = self.supplier, self.coming.get(day)
        paid = 0 if there is None else delivery_charge(terms.delivery_cost, terms.free_above, there)
        return (delivery_charge(terms.delivery_cost, terms.free_above, goods + (there or 0)) - paid) * ONE * self.scale

    def priced(self, lots: list[Lots]) -> _Plan:
        return self._plan([(self._cost(member, one), one) for member, one in zip(self.members, lots, strict=True)])

    def _plan(self, sized: list[tuple[int, Lots]]) -> _Plan:
        lots = [one for _, one in sized]
        goods = (
            dict.fromkeys((day for one in lots for day, _ in one), 0)
            if self.supplier.free_above is None
            else self._goods(lots)
        )
        return _Plan(sum(cost for cost, _ in sized) + sum(self.fee(*load) for load in goods.items()), lots)

    def _goods(self, lots: list[Lots]) -> Goods:
        return with_lots({}, zip((member.terms for member in self.members), lots, strict=True))

    def _cost(self, member: Member, lots: Lots) -> int:
        costs = member.problem.costs
        return plan_cost(lots, member.problem.days[-1], costs, member.terms) * (self.scale // costs.scale)

    def _days_for(self, needs: list[Lots], *, pay_orders: bool) -> set[Day]:
        """Without `pay_orders` the needs are lots, which each cost an order wherever they go."""
        wanted = []
        for (problem, terms, earliest, _, _), own in zip(self.members, needs, strict=True):
            factor, cover = self.scale // problem.costs.scale * ONE**2, terms.max_cover_days
            order_cost, holding_cost = problem.costs.order * factor * pay_orders, problem.costs.holding * factor
            if cover and own != (plain := list(zip(problem.days, problem.quantities, strict=True))):
                own = plain  # the limit counts to each need
            wanted.append(Wanted(own, order_cost, holding_cost, terms.price, earliest, cover))
        return set(cheapest_days(wanted, self.coming, self.fee))

    def _on_days(self, chosen: Iterable[Day]) -> _Plan | None:
        """None if some need has no day that suits it."""
        days, sized = sorted({*chosen, *self.coming}), []
        for member, known in zip(self.members, self._sized, strict=True):
            problem = member.problem
            dates = days[bisect_left(days, member.earliest) : bisect_right(days, problem.days[-1])]
            if not suits(problem, dates):
                return None
            moved = moved_to_dates(problem, dates)
            if (key := tuple(moved.days)) not in known:
                lots = size_lots(moved, member.terms)
                known[key] = self._cost(member, lots), lots
            sized.append(known[key])
        return self._plan(sized)

    def _improve(self, plan: _Plan) -> _Plan | None:
        for days in self._neighbours(plan):
            self._tries -= 1
            if (other := self._on_days(days)) and other.cost < plan.cost:
                return other
        return None

    def _neighbours(self, plan: _Plan) -> Iterator[set[Day]]:
        """Drop a day, add one, or move one. The nearest days first, since only they are about to be committed."""
        used = plan.days() - self.coming.keys()
        ordered = sorted(used)
        for day in sorted(used.union(*(member.problem.days for member in self.members))) if self._tries > 0 else ():
            around = bisect_left(ordered, day)
            moves = [used ^ {day, other} for other in ordered[max(0, around - 1) : around + 1] if day not in used]
            for days in (used ^ {day}, *moves):
                if self._tries <= 0:
                    return
                yield days

    def _fill_up(self, plan: _Plan) -> _Plan:
        """Bring lots forward where that makes a delivery free, and pays."""
        for day in sorted({*plan.days(), *self.coming}):
            there = self._goods(plan.lots).get(day, 0) + self.coming.get(day, 0)
            if there and (missing := (self.supplier.free_above or 0) * ONE - there) > 0:
                fuller = [self._bring_forward(plan, day, missing, whole_only) for whole_only in (True, False)]
                plan = min([plan, *filter(None, fuller)], key=lambda one: one.cost)
        return plan

    def _bring_forward(self, plan: _Plan, day: Day, missing: int, one_lot: bool) -> _Plan | None:
        """The items' next lots, the cheapest to hold first; with `one_lot`, only one that is enough alone."""
        offers = []
        for index, (member, lots) in enumerate(zip(self.members, plan.lots, strict=True)):
            at = bisect_right(lots, day, key=lambda lot: lot[0])
            if at < len(lots) and member.earliest <= day and (value := goods_value(lots[at][1], member.terms)):
                moved = by_day([*lots[:at], (day, lots[at][1]), *lots[at + 1 :]])
                fits = suits(member.problem, [due for due, _ in moved]) and not member.terms.max_qty
                if fits and (value >= missing or not one_lot):
                    extra = self._cost(member, moved) - self._cost(member, lots)
                    offers.append((extra // min(value, missing), index, value, moved))
        chosen = list(plan.lots)
        for _, index, value, moved in sorted(offers):
            chosen[index], missing = moved, missing - value
            if missing <= 0:
                return self.priced(chosen)
        return None
