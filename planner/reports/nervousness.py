"""How much the plans have changed, and why."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from planner.errors import Notice
from planner.reports.groups import BY_TIME, group_names, period
from planner.service.actor import Actor, Transaction
from planner.service.names import item_id_if_given
from planner.service.results import Listing
from planner.store.catalogue import point_names
from planner.store.plans import Change, TermsSpan, plan_changes, terms_spans
from planner.store.runs import last_run_of_each_day
from planner.units import Day, to_date, to_decimal

_LEGEND = Notice(
    "Instability runs from 0 (no plan ever changed) to 1 (every plan changed wholly every night).", "legend"
)


class NervousnessRow(NamedTuple):
    group: Any  # a name, a month or a date
    plans_changed: int
    setups_changed: int
    quantity_changed: Decimal
    instability: Decimal


class _Sums(NamedTuple):
    plans_changed: int = 0
    setups_changed: int = 0
    quantity_changed: int = 0
    instability: float = 0.0


class ChangeRow(NamedTuple):
    day: date
    item: str
    location: str
    setups_changed: int
    quantity_changed: Decimal
    instability: Decimal
    cause: str | None


def nervousness_report(
    actor: Actor, since: date | str | None = None, until: date | str | None = None, by: str | None = None
) -> Listing[NervousnessRow]:
    with actor.reading() as tx:
        return nervousness(tx, *period(tx, since, until, by), by)


def nervousness(tx: Transaction, first: Day, last: Day, by: str | None) -> Listing[NervousnessRow]:
    """Instability is the mean over all nights of all stock points, the quiet ones included."""
    # As Python objects, since exact quantities may add up past 64 bits.
    changes = pd.DataFrame(plan_changes(tx.connection, first, last), columns=Change._fields, dtype=object)
    instability = changes["instability"].astype(float)
    # Several runs on one day may not take that night past 1.
    nightly = instability.groupby([changes["stock_point_id"], changes["day"]]).transform("sum")
    changes = changes.assign(plans_changed=1, instability=instability / nightly.clip(lower=1))
    groups = group_names(tx, changes, by) if by else pd.Series("", index=changes.index)
    added_up = changes[list(_Sums._fields)].groupby(groups).sum()
    totals = {key: _Sums._make(cells) for key, *cells in added_up.itertuples(name=None)}
    nights = _nights(tx, first, last, by)
    keys = set(totals) if by else {""}
    if by in BY_TIME:  # a quiet day or month has its row too
        keys.update(nights)
    rows = [_row(key, totals.get(key, _Sums()), nights.get("" if by == "project" else key, 0)) for key in sorted(keys)]
    if by not in BY_TIME:
        rows.sort(key=lambda row: (-row.instability, -row.setups_changed))
    return Listing(NervousnessRow, rows, [_LEGEND], {"group": by})


def _row(group: Any, sums: _Sums, nights: int) -> NervousnessRow:
    return NervousnessRow(
        group=group or None,
        plans_changed=int(sums.plans_changed),
        setups_changed=int(sums.setups_changed),
        quantity_changed=to_decimal(int(sums.quantity_changed)),
        instability=Decimal(f"{sums.instability / max(1, sums.instability, nights):.6f}"),
    )


def _nights(tx: Transaction, first: Day, last: Day, by: str | None) -> dict[Any, int]:
    """For each group, the stock points there were, added up over the nights with a run."""
    runs = last_run_of_each_day(tx.connection, first, last)
    days, run_ids = np.array([*runs], dtype=np.int64), np.array([*runs.values()], dtype=np.int64)
    spans = pd.DataFrame(terms_spans(tx.connection), columns=TermsSpan._fields, dtype=np.int64)
    starts = np.maximum(
        np.searchsorted(days, spans["valid_from"]),
        np.searchsorted(run_ids, spans["created_after_run"], "right"),
    )
    ends = np.maximum(starts, np.searchsorted(days, spans["until"]))
    if by in BY_TIME:
        size = len(days) + 1
        counts = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(ends, minlength=size))[:-1]
        spans = pd.DataFrame({"day": days.tolist()}, dtype=object)
    else:
        counts = ends - starts
    if by in (None, "project"):
        return {"": int(counts.sum())}
    totals = pd.Series(counts).groupby(group_names(tx, spans, str(by))).sum()
    return {key: int(total) for key, total in totals.items()}


def change_report(
    actor: Actor,
    since: date | str | None = None,
    until: date | str | None = None,
    item: str | None = None,
) -> Listing[ChangeRow]:
    with actor.reading() as tx:
        return changes(tx, *period(tx, since, until, None), item)


def changes(
    tx: Transaction, first: Day, last: Day, item: str | None = None, latest: int | None = None
) -> Listing[ChangeRow]:
    """Each change of plan with the news that caused it, oldest first."""
    stored = plan_changes(tx.connection, first, last, item_id_if_given(tx, item), latest)
    names = point_names(tx.connection, {change.stock_point_id for change in stored})
    rows = [
        ChangeRow(
            day=to_date(change.day),
            item=names[change.stock_point_id].item,
            location=names[change.stock_point_id].location,
            setups_changed=change.setups_changed,
            quantity_changed=to_decimal(change.quantity_changed),
            instability=Decimal(f"{change.instability:.6f}"),
            cause=change.cause,
        )
        for change in stored
    ]
    return Listing(ChangeRow, rows)
