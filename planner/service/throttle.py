"""How many wrong passwords are allowed.

A stranger's guesses count against the name and the address. Those from a device on which the user has logged in
before count only against that device, so that nobody can lock the owner out of it.
"""

from datetime import timedelta
from typing import NamedTuple

from planner.errors import InputError
from planner.service.credentials import digest, now
from planner.store import Connection
from planner.store.catalogue import key_of
from planner.store.users import (
    addresses_of_attempts,
    addresses_with_attempts,
    attempts_since,
    forget_attempts,
    note_attempts,
)

_TRIES, _TRIES_FROM_AN_ADDRESS, _PERIOD = 5, 50, timedelta(minutes=15)


class Allowance(NamedTuple):
    own: str  # the digest of the name, or of a secret that the user holds
    shared: str | None  # the digest of the address

    @classmethod
    def of_stranger(cls, name: str, address: str) -> "Allowance":
        return cls(_by_name(name), _by_address(address))

    @classmethod
    def of_holder(cls, secret: str) -> "Allowance":
        return cls(digest(f"holder {secret}"), None)

    def require_tries_left(self, connection: Connection) -> None:
        for key, most in ((self.own, _TRIES), (self.shared, _TRIES_FROM_AN_ADDRESS)):
            if key and attempts_since(connection, key, now(-_PERIOD)) >= most:
                text = "Too many wrong passwords. Wait a quarter of an hour"
                text += ", use a device that you have logged in on before, or ask your admin." if self.shared else "."
                raise InputError(text, code="too_many_attempts")

    def spend(self, connection: Connection, address: str) -> None:
        self.require_tries_left(connection)
        note_attempts(connection, list(filter(None, self)), address, now(), now(-_PERIOD))

    def refund(self, connection: Connection) -> None:
        """The password was right."""
        forget_attempts(connection, self.own)
        if self.shared:
            forget_attempts(connection, self.shared, only_last=True)


def locked_from(connection: Connection, name: str) -> list[str]:
    """Where the wrong passwords came from, if they have locked the name."""
    addresses = addresses_of_attempts(connection, _by_name(name), now(-_PERIOD))
    return list(dict.fromkeys(addresses)) if len(addresses) >= _TRIES else []


def locked_addresses(connection: Connection) -> list[str]:
    """From which nobody can log in on a new device. A whole office may share one."""
    return addresses_with_attempts(connection, _TRIES_FROM_AN_ADDRESS, now(-_PERIOD))


def lift_address_locks(connection: Connection) -> None:
    for address in locked_addresses(connection):
        forget_attempts(connection, _by_address(address))


def lift_lock(connection: Connection, name: str) -> None:
    forget_attempts(connection, _by_name(name))


def _by_name(name: str) -> str:
    return digest(f"name {key_of(name)}")


def _by_address(address: str) -> str:
    return digest(f"address {address}")
