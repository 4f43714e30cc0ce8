"""Who is still owed a dispatch's mail. It follows `mail_to` as that is now, until all there have the mail."""

from planner.service.addresses import mailbox
from planner.service.settings import Settings
from planner.store.dispatches import Dispatch

OWED = None  # certainly does not have the mail; such an address is not stored
SERVED = "served"
SENDING = "sending"  # stored before the mail leaves, so that neither a crash nor a second scheduler repeats it
UNKNOWN = "unknown"  # only a person can tell whether it arrived


def state_of(dispatch: Dispatch, address: str) -> str | None:
    return dispatch.recipients.get(mailbox(address))


def in_state(dispatch: Dispatch, settings: Settings, *states: str | None) -> list[str]:
    if dispatch.channel != "mail":
        return []
    each_once = {mailbox(address): address for address in settings["mail_to"] or ()}
    return [address for box, address in each_once.items() if dispatch.recipients.get(box) in states]


def all_are_served(dispatch: Dispatch, settings: Settings) -> bool:
    return bool(in_state(dispatch, settings, SERVED)) and not in_state(dispatch, settings, OWED, SENDING, UNKNOWN)


def marked(dispatch: Dispatch, addresses: list[str], state: str | None) -> Dispatch:
    states = {**dispatch.recipients, **dict.fromkeys(map(mailbox, addresses), state)}
    return dispatch._replace(recipients={box: state for box, state in states.items() if state})
