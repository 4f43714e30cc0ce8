"""A company's demand replayed under each rule, and the rules to choose from that."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from planner.errors import InputError
from planner.planning.costing import to_money
from planner.planning.terms import Policy
from planner.progress import Progress, no_progress
from planner.rules.registry import ITEM_RULES, JOINT, PUBLISHED_RULES, rule_name
from planner.simulation.hindsight import group_hindsight
from planner.simulation.rolling import Outcome, Period, PointHistory, experience_of, groups_of, simulate_group, total
from planner.units import BEGINNING, Day, divide_rounded, to_decimal

_HINDSIGHT, _CURRENT, _CHOSEN = "hindsight", "current", "chosen"
Outcomes = dict[str, dict[str, Outcome]]  # by item, then by rule


class BacktestRow(NamedTuple):
    item: str | None
    rule: str
    orders: int
    ordering_cost: Decimal
    holding_cost: Decimal
    total_cost: Decimal
    hindsight_cost: Decimal
    gap_pct: Decimal | None
    dead_stock_value: Decimal
    leftover_value: Decimal
    shortage_unit_days: Decimal
    days_of_inventory: Decimal | None
    setups_changed: int
    quantity_changed: Decimal
    instability: Decimal
    hindsight_is_lower_bound: bool
    saving: Decimal | None  # against lot for lot, where that was replayed too
    saving_pct: Decimal | None
    deliveries: int
    delivery_cost: Decimal
    discount: Decimal
    late_days: int
    late_cost: Decimal


class Choice(NamedTuple):
    rules: dict[str, str]  # by item
    chosen_on: Period
    measured_on: Period
    saving: Decimal  # against today's rules
    saving_pct: Decimal | None
    loses: bool


class Backtest:
    def __init__(self, points: list[PointHistory], policy: Policy, first_due: Day | None, last_day: Day) -> None:
        self._points = points
        self._policy = replace(policy, waiting_from=BEGINNING)
        self.prices_waiting = policy.prices_waiting
        self.has_margins = any(point.terms.set_margin or policy.delays_to_plan_for(point.terms) for point in points)
        self._revisions = [revision for point in points for revision in point.revisions]
        self.period = self._period(first_due, last_day)
        self._experience = experience_of(point.revisions for point in points)
        # Where deliveries cost nothing, `joint` is the same as `ww`.
        self._shared = [JOINT] if any(point.terms.delivery_cost for point in points) else []

    def compare(self, rules: Sequence[str], by_item: bool, progress: Progress) -> tuple[list[BacktestRow], int]:
        """Also returns for how many items hindsight is only a lower bound."""
        rules = _named(rules) or [*ITEM_RULES, *self._shared]
        outcomes = self._replay(self.period, [*rules, _HINDSIGHT], progress)
        bounded = sum(by_rule[_HINDSIGHT].is_bound for by_rule in outcomes.values())
        if by_item:
            rows = [_row(item, rule, outcomes[item]) for item in sorted(outcomes) for rule in rules]
        else:
            company = {rule: total(by_rule[rule] for by_rule in outcomes.values()) for rule in (*rules, _HINDSIGHT)}
            rows = [_row(None, rule, company) for rule in rules]
        return rows, bounded

    def choose(self, rules: Sequence[str], by_item: bool, progress: Progress) -> Choice:
        """On the first two thirds of the demands, measured on the rest."""
        candidates = _named(rules) or [*PUBLISHED_RULES, *self._shared]
        earlier, later = self._split()
        choices = _choose(self._replay(earlier, candidates, progress), candidates, by_item, self._items())
        after = self._replay(later, [_CHOSEN, _CURRENT], no_progress, choices)
        cost_now = sum(outcome[_CURRENT].score for outcome in after.values())
        saving = cost_now - sum(outcome[_CHOSEN].score for outcome in after.values())
        discount = sum(outcome[_CURRENT].account.discount for outcome in after.values())
        return Choice(choices, earlier, later, to_money(saving), _percent(saving, cost_now + discount), saving < 0)

    def _items(self) -> list[str]:
        return sorted({point.item for point in self._points})

    def _period(self, first_due: Day | None, last_day: Day) -> Period:
        revisions = [revision for revision in self._revisions if (first_due or 0) <= revision.due <= last_day]
        if not revisions:
            raise InputError("No demand is due in that period. Check its dates.", code="empty_period", field="since")
        first_day = min(last_day, *(revision.known_on for revision in revisions))
        return Period(first_day, first_due or min(revision.due for revision in revisions), last_day)

    def _split(self) -> tuple[Period, Period]:
        whole = self.period
        dues = sorted(revision.due for revision in self._revisions if whole.has(revision))
        earlier = [due for due in dues[: max(1, len(dues) * 2 // 3)] if due < dues[-1]]
        if not earlier:
            raise InputError(
                "The history is too short to choose on one part and measure on another. Import more.",
                code="history_too_short",
            )
        return self._period(whole.first_due, earlier[-1]), self._period(earlier[-1] + 1, whole.last_day)

    def _replay(self, period: Period, rules: list[str], progress: Progress, chosen: Mapping[str, str] = {}) -> Outcomes:
        groups = groups_of(point for point in self._points if any(map(period.has, point.revisions)))
        outcomes: Outcomes = {}
        for done, group in enumerate(groups):
            for step, rule in enumerate(rules, done * len(rules) + 1):
                for point, outcome in zip(group, self._replay_group(group, period, rule, chosen), strict=True):
                    outcomes.setdefault(point.item, {}).setdefault(rule, Outcome()).add(outcome)
                progress(step, len(groups) * len(rules))
        return outcomes

    def _replay_group(
        self, group: list[PointHistory], period: Period, rule: str, chosen: Mapping[str, str]
    ) -> list[Outcome]:
        if rule == _HINDSIGHT:
            return group_hindsight(group, self._policy, period)
        if rule == _CHOSEN:
            group = [point.under(rule=chosen[point.item]) for point in group]
        elif rule != _CURRENT:
            group = [point.under(rule=rule) for point in group]
        return simulate_group(group, self._policy, period, self._experience)


def _named(rules: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(map(rule_name, rules)))


def _choose(outcomes: Outcomes, rules: list[str], by_item: bool, items: list[str]) -> dict[str, str]:
    """The company's best rule, unless `by_item` and another was cheaper for the item."""
    ranked = sorted(rules, key=lambda rule: sum(outcome[rule].score for outcome in outcomes.values()))
    choices = dict.fromkeys(items, ranked[0])
    if by_item:
        for item, by_rule in outcomes.items():
            choices[item] = min(ranked, key=lambda rule: by_rule[rule].score)
    return choices


def _percent(part: int, whole: int) -> Decimal | None:
    return Decimal(divide_rounded(1000 * part, whole)).scaleb(-1) if whole else None


def _row(item: str | None, rule: str, outcomes: dict[str, Outcome]) -> BacktestRow:
    outcome, best = outcomes[rule], outcomes[_HINDSIGHT]
    plain = outcomes.get("lfl")
    account = outcome.account
    cost, ordering = to_money(account.total_cost), to_money(account.ordering_cost)
    return BacktestRow(
        item=item,
        rule=rule,
        orders=account.orders,
        ordering_cost=ordering,
        holding_cost=cost - ordering,
        total_cost=cost,
        hindsight_cost=to_money(best.account.total_cost),
        gap_pct=_percent(outcome.score - best.score, best.score + best.account.discount),
        dead_stock_value=to_money(outcome.dead_stock_value),
        leftover_value=to_money(outcome.leftover_value),
        shortage_unit_days=to_decimal(account.shortage_unit_days),
        days_of_inventory=account.days_of_inventory,
        setups_changed=outcome.setups_changed,
        quantity_changed=to_decimal(outcome.quantity_changed),
        instability=Decimal(f"{outcome.instability:.6f}"),
        hindsight_is_lower_bound=best.is_bound,
        saving=to_money(plain.score) - to_money(outcome.score) if plain else None,
        saving_pct=_percent(plain.score - outcome.score, plain.score + plain.account.discount) if plain else None,
        deliveries=account.deliveries,
        delivery_cost=to_money(account.delivery_cost),
        discount=to_money(account.discount),
        late_days=account.late_days,
        late_cost=to_money(account.late_cost),
    )
