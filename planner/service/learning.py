"""Keeping the suppliers' delays, which plans rest on, in step with their receipts."""

from collections.abc import Mapping

from planner.planning.delays import Delays
from planner.service.actor import Transaction
from planner.store.books import update_books
from planner.store.catalogue import item_of_each_point
from planner.store.delays import load_delays, load_receipts, rows_of_evidence, save_delays
from planner.store.events import Event
from planner.store.points import replan_points
from planner.store.suppliers import suppliers_by_key
from planner.store.terms import items_of_suppliers
from planner.units import BEGINNING

# A small company learns at every run. A large one, where one receipt matters little, spreads the work.
_ROWS_A_NIGHT, _LONGEST_PAUSE_DAYS = 10_000, 30
_ON_TIME = Delays(())


def delays_by_now(tx: Transaction) -> dict[int | None, Delays]:
    """It only reads."""
    from planner.planning.lateness import learn  # numpy is slow to import

    return learn(load_receipts(tx.connection, BEGINNING, tx.today), tx.today)


def is_time_to_learn(tx: Transaction) -> bool:
    return tx.policy.prices_waiting and not tx.today < (tx.books.learn_on or BEGINNING) <= tx.today + _pause(tx)


def _pause(tx: Transaction) -> int:
    return min(_LONGEST_PAUSE_DAYS, rows_of_evidence(tx.connection) // _ROWS_A_NIGHT)


def learn_delays(tx: Transaction) -> None:
    """After new receipts, or a new price of waiting."""
    tx.forget_policy()
    if tx.policy.prices_waiting:
        _replace_delays(tx, delays_by_now(tx))


def revise_delays(tx: Transaction, learnt: Mapping[int | None, Delays]) -> None:
    """Those that have hardly changed stay as they are, so that plans do not move with every receipt."""
    stored = load_delays(tx.connection)
    kept = {key: old for key, old in stored.items() if key in learnt and not old.is_unlike(learnt[key])}
    _replace_delays(tx, {**learnt, **kept})


def _replace_delays(tx: Transaction, new: Mapping[int | None, Delays]) -> None:
    connection, old = tx.connection, load_delays(tx.connection)
    update_books(connection, learn_on=tx.today + _pause(tx))
    if all(_chances(old, key) == _chances(new, key) for key in {*old, *new}):
        return
    save_delays(connection, new)
    tx.forget_policy()
    supplier_ids = [supplier.id for supplier in suppliers_by_key(connection).values()]
    changed = [key for key in supplier_ids if _chances(old, key) != _chances(new, key)]
    replan_points(
        connection, tx.today, item_of_each_point(connection, items_of_suppliers(connection, tx.today, changed))
    )
    tx.record([Event("suppliers' delays were learnt anew")])


def _chances(delays: Mapping[int | None, Delays], supplier_id: int | None) -> tuple[int, ...]:
    return delays.get(supplier_id, delays.get(None, _ON_TIME)).chances
