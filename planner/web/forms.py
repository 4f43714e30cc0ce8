"""What a template needs to fill in one form: the stored values, or what was typed and what was wrong with it."""

import json
import secrets
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from planner.access.desk import as_text

if TYPE_CHECKING:
    from planner.web.visit import Visit


class Form(NamedTuple):
    visit: "Visit"
    is_sent_back: bool

    @staticmethod
    def new_key() -> str:
        return secrets.token_hex(12)

    @staticmethod
    def seen(row: dict[str, Any], names: Iterable[str]) -> str:
        return json.dumps({name: as_text(row[name]) for name in names})

    def value(self, name: str, stored: object = None) -> str:
        """What was typed; but where that is only what was shown, another's newer value."""
        is_typed = self.is_sent_back and name in self.visit.given and not self.visit.is_as_shown(name)
        return self.visit[name] if is_typed else as_text(stored)

    def chosen(self, name: str, stored: Collection[str]) -> Collection[str]:
        return self.visit.given.getlist(name) if self.is_sent_back else stored

    def error(self, name: str) -> str | None:
        failure = self.visit.failure if self.is_sent_back else None
        if failure and (failure.code, name) == ("long_overdue", "due"):  # more often a slip in the date than overdue
            return failure.text
        return next((one.text for one in (failure, *failure.details) if one.field == name), None) if failure else None
