"""The stored demand replayed in memory under each rule, and the rules to choose from that."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from planner.errors import InputError
from planner.planning.costing import to_money
from planner.rules.registry import RULES, rule_name
from planner.service.histories import read_histories
from planner.service.items import set_rules
from planner.service.session import Listing, Progress, Row, Session, no_progress
from planner.simulation.rolling import Outcome, experience_of, hindsight, restricts_lots, simulate
from planner.units import Day, divide_rounded, to_date, to_decimal

_HINDSIGHT, _CURRENT = "hindsight", "current"
_COLUMNS = (
    *("rule", "orders", "ordering_cost", "holding_cost", "total_cost", "hindsight_cost", "gap_pct"),
    *("dead_stock_value", "leftover_value", "shortage_unit_days", "days_of_inventory"),
    *("setups_changed", "quantity_changed", "instability", "hindsight_is_lower_bound"),
)
Outcomes = dict[str, dict[str, Outcome]]  # by item, then by rule


@dataclass(frozen=True)
class Period:
    """The lines due from `first_due` to `last_day`, planned from when the first of them was known."""

    first_day: Day
    first_due: Day
    last_day: Day

    def __str__(self) -> str:
        return f"{to_date(self.first_due)} to {to_date(self.last_day)}"


class Backtest:
    def __init__(self, session: Session, since: date | str | None = None, until: date | str | None = None) -> None:
        self._session = session
        with session.reading() as work:
            self._points, self._policy = read_histories(work), replace(work.policy, assume_receipts=True)
            passed = [e.due for p in self._points for e in p.entries if e.due < work.today and e.stands_on(work.today)]
            if not passed and not until:
                raise InputError(
                    "No demand has fallen due yet, so there is nothing to backtest. "
                    "Import some with `planner import demands FILE --history`, or give --to."
                )
            self.period = self._period(work.day(since) if since else None, work.day(until) if until else max(passed))
        self._experience = experience_of(point.entries for point in self._points)

    def compare(self, rules: Sequence[str], by_item: bool = False, progress: Progress = no_progress) -> Listing:
        rules = _named(rules) or list(RULES)
        outcomes = self._replay(self.period, [*rules, _HINDSIGHT], progress)
        bounded = {point.item for point in self._points if restricts_lots(point.terms) and point.item in outcomes}
        if by_item:
            rows = [
                {"item": item} | _row(rule, outcomes[item], item in bounded)
                for item in sorted(outcomes)
                for rule in rules
            ]
        else:
            company = {rule: _total(by_rule[rule] for by_rule in outcomes.values()) for rule in (*rules, _HINDSIGHT)}
            rows = [_row(rule, company, bool(bounded)) for rule in rules]
        notes = [
            f"Demand due {self.period}, from no stock and at today's terms. "
            "gap_pct is the cost above hindsight, with dead stock written off."
        ]
        if bounded:
            notes.append(
                f"Hindsight ignores the minimums, multiples or limits of {len(bounded)} item(s), "
                "so it is only a lower bound."
            )
        if any(row["shortage_unit_days"] for row in rows):
            notes.append("Some lines came with less notice than the lead time. Shortages are not in the cost.")
        return Listing(("item", *_COLUMNS) if by_item else _COLUMNS, rows, notes)

    def apply(self, rules: Sequence[str], by_item: bool = False, progress: Progress = no_progress) -> list[str]:
        """Choose on the first two thirds of the lines, measure on the rest, and keep what did not lose."""
        candidates = _named(rules) or [name for name, rule in RULES.items() if not rule.buys_ahead]
        earlier, later = self._split()
        choices = _choose(self._replay(earlier, candidates, progress), candidates, by_item, self._items())
        after = self._replay(later, [*set(choices.values()), _CURRENT], no_progress)
        cost_now = sum(outcome[_CURRENT].score for outcome in after.values())
        saving = cost_now - sum(outcome[choices[item]].score for item, outcome in after.items())
        counts = ", ".join(f"{rule} for {count} item(s)" for rule, count in Counter(choices.values()).most_common())
        share = f" ({Decimal(divide_rounded(1000 * abs(saving), cost_now)).scaleb(-1)}%)" if cost_now else ""
        report = [
            f"Chosen on demand due {earlier}: {counts}.",
            f"Measured on the later demand, due {later}: {'a saving' if saving >= 0 else 'a loss'} of "
            f"{to_money(abs(saving))}{share} against today's rules.",
        ]
        if saving < 0:
            return [*report, "So today's rules are kept."]
        return [*report, f"Changed the rule of {set_rules(self._session, choices)} item(s)."]

    def _items(self) -> list[str]:
        return sorted({point.item for point in self._points})

    def _period(self, first_due: Day | None, last_day: Day) -> Period:
        entries = [e for point in self._points for e in point.entries if (first_due or 0) <= e.due <= last_day]
        if not entries:
            raise InputError("No demand is due in that period. Check --from and --to.")
        first_day = min(last_day, *(entry.known_on for entry in entries))
        return Period(first_day, first_due or min(entry.due for entry in entries), last_day)

    def _split(self) -> tuple[Period, Period]:
        whole = self.period
        dues = sorted(e.due for p in self._points for e in p.entries if whole.first_due <= e.due <= whole.last_day)
        earlier = [due for due in dues[: max(1, len(dues) * 2 // 3)] if due < dues[-1]]
        if not earlier:
            raise InputError("The history is too short to choose on one part and measure on another. Import more.")
        return self._period(whole.first_due, earlier[-1]), self._period(earlier[-1] + 1, whole.last_day)

    def _replay(self, period: Period, rules: list[str], progress: Progress) -> Outcomes:
        points = [p for p in self._points if any(period.first_due <= e.due <= period.last_day for e in p.entries)]
        outcomes: Outcomes = {}
        for done, (item, terms, entries) in enumerate(points, 1):
            span = (self._policy, period.first_day, period.last_day)
            for rule in rules:
                if rule == _HINDSIGHT:
                    outcome = hindsight(entries, terms, *span, period.first_due)
                else:
                    ruled = terms if rule == _CURRENT else replace(terms, rule=rule)
                    outcome = simulate(entries, ruled, *span, self._experience, period.first_due)
                outcomes.setdefault(item, {}).setdefault(rule, Outcome()).add(outcome)
            progress(done, len(points))
        return outcomes


def _named(rules: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(map(rule_name, rules)))


def _total(outcomes: Iterable[Outcome]) -> Outcome:
    total = Outcome()
    for outcome in outcomes:
        total.add(outcome)
    return total


def _choose(outcomes: Outcomes, rules: list[str], by_item: bool, items: list[str]) -> dict[str, str]:
    """The company's best rule, unless `by_item` and another was cheaper for the item."""
    ranked = sorted(rules, key=lambda rule: sum(outcome[rule].score for outcome in outcomes.values()))
    choices = dict.fromkeys(items, ranked[0])
    for item, by_rule in outcomes.items() if by_item else ():
        choices[item] = min(ranked, key=lambda rule: by_rule[rule].score)
    return choices


def _row(rule: str, outcomes: dict[str, Outcome], lower_bound: bool) -> Row:
    outcome, best = outcomes[rule], outcomes[_HINDSIGHT]
    account = outcome.account
    gap = Decimal(divide_rounded(1000 * (outcome.score - best.score), best.score)).scaleb(-1) if best.score else None
    total, ordering = to_money(account.total_cost), to_money(account.ordering_cost)
    figures = (
        *(rule, account.orders, ordering, total - ordering, total, to_money(best.account.total_cost), gap),
        *(to_money(outcome.dead_stock_value), to_money(outcome.leftover_value)),
        *(to_decimal(account.shortage_unit_days), account.days_of_inventory),
        *(
            outcome.setups_changed,
            to_decimal(outcome.quantity_changed),
            Decimal(f"{outcome.instability:.6f}"),
        ),
        lower_bound,
    )
    return dict(zip(_COLUMNS, figures, strict=True))
