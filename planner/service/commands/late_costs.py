"""Changing the price of waiting, for the company or a project."""

from collections.abc import Iterator
from contextlib import contextmanager

from planner.service.actor import Transaction
from planner.service.learning import learn_delays
from planner.store.events import Event
from planner.store.points import replan_points


@contextmanager
def changing_late_cost(tx: Transaction) -> Iterator[None]:
    """The new price holds from this evening on."""
    tx.settle_earlier_days()
    yield
    learn_delays(tx)
    replan_points(tx.connection, tx.books.open_day or 0)
    tx.record([Event("the price of waiting changed")])
