"""Saying what became of a mail that the server never acknowledged."""

from datetime import date
from typing import NamedTuple

from planner.errors import InputError
from planner.service.actor import Actor
from planner.service.addresses import mailbox
from planner.service.nightly.dispatching import label, waiting_dispatches
from planner.service.nightly.recipients import SENDING, SERVED, UNKNOWN, in_state, marked
from planner.service.results import Result
from planner.store.dispatches import save_dispatch
from planner.store.events import Event


class ResolvedMail(NamedTuple):
    mail: str
    recipients: list[str]


def resolve_mail(actor: Actor, mail: date | str, *, arrived: bool, to: str | None = None) -> Result[ResolvedMail]:
    """`mail` is as its subject names it. One that has not arrived is sent again by the scheduler."""
    name = str(mail).strip()
    # With the run lock, so that no mail is on its way just now.
    with actor.database.run_lock(wait=True), actor.writing() as tx:
        in_doubt = {
            label(tx, one): (one, addresses)
            for one in waiting_dispatches(tx)
            if (addresses := in_state(one, tx.settings, SENDING, UNKNOWN))
        }
        if name not in in_doubt:
            hint = f"Choose one of: {', '.join(in_doubt)}." if in_doubt else "Nor is any other."
            raise InputError(
                f"No mail of {name!r} is in doubt. {hint}", code="mail_not_in_doubt", field="mail", choices=in_doubt
            )
        one, addresses = in_doubt[name]
        meant = [address for address in addresses if not to or mailbox(address) == mailbox(to)]
        if not meant:
            raise InputError(
                f"The mail of {name} is not in doubt for {to!r}. Choose one of: {', '.join(addresses)}.",
                code="mail_not_in_doubt",
                field="to",
                choices=addresses,
            )
        error = one.error if arrived else one.error or "It did not arrive, and waits to be sent again."
        save_dispatch(tx.connection, marked(one, meant, SERVED if arrived else None)._replace(error=error))
        tx.record([Event(f"mail of {name} {'arrived' if arrived else 'did not arrive'} at {', '.join(meant)}")])
    return tx.result(ResolvedMail(name, meant))
