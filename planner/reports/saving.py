"""What a trial on a file of purchases found, in sentences and as a page."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from planner.reports.templating import render
from planner.rules.registry import RULES
from planner.service.commands.trial import Assumption, Trial
from planner.simulation.backtest import BacktestRow
from planner.units import to_date

_MEANINGS = {
    "order_cost": ("Order cost", "{} for each order, whatever its size"),
    "delivery_cost": ("Delivery cost", "{} for each supplier, location and day"),
    "free_above": ("Free delivery", "from goods worth {}"),
    "holding_rate": ("Holding", "{} of the price a year"),
    "notice_days": ("Notice", "each need known {} days ahead"),
    "lead_days": ("Lead time", "{} working days"),
    "late_cost": ("Waiting", "{} for each line and day"),
    "workdays": ("Delivery days", "{}"),
}
CAVEAT = (
    "The saving is in ordering, holding and any priced waiting, against ordering each line for its own day, with lines "
    "for one item and day together. It is not measured against what was really paid. A purchase history shows when "
    "goods were bought, which may differ from when they were needed, and the best rule was picked on these same lines."
)


class Finding(NamedTuple):
    best: BacktestRow
    plain: BacktestRow


def finding(rows: Sequence[BacktestRow]) -> Finding:
    return Finding(max(rows, key=lambda row: row.saving or 0), next(row for row in rows if row.rule == "lfl"))


def whole_cost(row: BacktestRow) -> Decimal:
    return row.total_cost + row.late_cost


def describe(assumption: Assumption) -> tuple[str, str]:
    label, words = _MEANINGS[assumption.field]
    if assumption.value is None:
        return label, "from the file"
    return label, words.format(assumption.value) + (" (as given)" if assumption.is_given else " (assumed)")


def without_demand(trial: Trial) -> str:
    return f"{trial.without_demand:,} row(s) that are cancelled, repeated or have the quantity 0"


def _prices(trial: Trial) -> str:
    if not trial.price_column:
        return f"{trial.price_given} for every item (as given)"
    otherwise = f", or {trial.price_given} where it is blank" if trial.price_given else ""
    return f"each item's latest, from the column {trial.price_column}{otherwise}"


def render_saving(trial: Trial, rows: Sequence[BacktestRow], file_name: str) -> str:
    best, plain = finding(rows)
    period = trial.backtest.period
    dearest = max(map(whole_cost, rows)) or Decimal(1)
    return render(
        "saving.html",
        rows=sorted(rows, key=lambda row: -(row.saving or 0)),
        best=best,
        plain=plain,
        rules=RULES,
        whole_cost=whole_cost,
        has_waiting=any(row.late_cost for row in rows),
        percent_of_dearest=lambda cost: round(100 * cost / dearest, 1),
        trial=trial,
        first=to_date(period.first_due),
        last=to_date(period.last_day),
        assumptions=map(describe, trial.assumptions),
        prices=_prices(trial),
        without_demand=without_demand(trial),
        as_good=sum(row.saving == best.saving for row in rows) - 1,
        caveat=CAVEAT,
        file_name=file_name,
        currency=trial.currency or "",
    )
