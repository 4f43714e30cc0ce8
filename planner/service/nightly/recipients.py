"""Who is still owed a dispatch's mail. It follows `mail_to` as that is now, until all there have the mail."""

from planner.service.addresses import mailbox
from planner.service.settings import Settings
from planner.store.dispatches import Dispatch

SERVED = "served"
SENDING = "sending"  # stored before the mail leaves, so that neither a crash nor a second scheduler repeats it
UNKNOWN = "unknown"  # only a person can tell whether it arrived


def state_of(one: Dispatch, address: str) -> str | None:
    """None for one who certainly does not have the mail."""
    return one.recipients.get(mailbox(address))


def in_state(one: Dispatch, settings: Settings, *states: str | None) -> list[str]:
    addresses = settings["mail_to"] if one.channel == "mail" else None
    each_once = {mailbox(address): address for address in addresses or ()}
    return [address for box, address in each_once.items() if one.recipients.get(box) in states]


def all_are_served(one: Dispatch, settings: Settings) -> bool:
    return bool(in_state(one, settings, SERVED)) and not in_state(one, settings, None, SENDING, UNKNOWN)


def marked(one: Dispatch, addresses: list[str], state: str | None) -> Dispatch:
    states = {**one.recipients, **dict.fromkeys(map(mailbox, addresses), state)}
    return one._replace(recipients={box: state for box, state in states.items() if state})
