"""The stored demand, replayed in memory under each rule."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from planner.errors import InputError, Notice
from planner.progress import Progress, no_progress
from planner.service import values
from planner.service.actor import Actor, Transaction
from planner.service.learning import delays_by_now
from planner.service.results import Listing
from planner.simulation.backtest import Backtest, BacktestRow
from planner.simulation.rolling import PointHistory
from planner.store.catalogue import point_names
from planner.store.demands import load_histories
from planner.store.points import load_terms
from planner.units import BEGINNING


def read_histories(tx: Transaction, point_ids: Collection[int] | None = None) -> list[PointHistory]:
    histories = load_histories(tx.connection, point_ids)
    names, terms = point_names(tx.connection, histories), load_terms(tx.connection, histories, tx.today)
    return [
        PointHistory(
            names[point_id].item, replace(terms[point_id][0], valid_from=BEGINNING), entries, names[point_id].location
        )
        for point_id, entries in histories.items()
    ]


def load_backtest(
    actor: Actor,
    since: date | str | None = None,
    until: date | str | None = None,
    late_cost: values.Number | None = None,
) -> Backtest:
    """`late_cost` is tried in place of the setting."""
    with actor.reading() as tx:
        points = read_histories(tx)
        passed = [e.due for point in points for e in point.revisions if e.due < tx.today and e.stands_on(tx.today)]
        if not passed and not until:
            text = "No demand has fallen due yet, so there is nothing to backtest. Import history, or give a last day."
            raise InputError(text, code="no_history", field="until")
        first, last = tx.day(since, "since") if since else None, tx.day(until, "until") if until else max(passed)
        policy = replace(tx.policy, money_places=tx.settings.money_places)
        if late_cost is not None:
            policy = replace(policy, late_cost=values.money(late_cost, "late_cost"))
            policy = replace(policy, delays=delays_by_now(tx) if policy.prices_waiting else {})
        return Backtest(points, policy, first, last)


def compare_rules(
    backtest: Backtest, rules: Sequence[str], by: str | None = None, progress: Progress = no_progress
) -> Listing[BacktestRow]:
    if by not in (None, "item"):
        raise InputError(
            f"A backtest cannot be split by {by!r}, only by item.", code="bad_choice", field="by", choices=["item"]
        )
    rows, bounded = backtest.compare(rules, bool(by), progress)
    legend = (
        f"Demand due {backtest.period}, from no stock and at today's terms. "
        "gap_pct is the cost above hindsight, with waiting added and dead stock written off."
    )
    notes = [Notice(legend, "legend")]
    if bounded:
        text = f"Hindsight is only a lower bound for {bounded} item(s), with limits, price breaks or a large group."
        notes.append(Notice(text, "hindsight_is_bound"))
    if not backtest.prices_waiting and any(row.shortage_unit_days for row in rows):
        text = "Some lines came with less notice than the lead time. Without a late_cost, their waiting counts as free."
        notes.append(Notice(text, "shortages", "late_cost"))
    if backtest.prices_waiting and not any(row.late_days for row in rows):
        text = "No line waited, since each had notice enough for its lead time."
        notes.append(Notice(text, "nothing_waited"))
    if backtest.has_margins:
        text = "Every order comes on its day here, so asking for it early shows its holding and not what it saves."
        notes.append(Notice(text, "margins_not_tried"))
    return Listing(BacktestRow, rows, notes, {"item": by})
