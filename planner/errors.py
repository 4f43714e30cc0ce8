"""What a user may be told: warnings and errors, in words that suit every front end."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True)
class Notice:
    """The text names the cause and the fix, but no flag or command: a front end adds those from the rest."""

    text: str
    code: str  # never changes, so that programs can rely on it
    field: str | None = None  # the argument at fault, or the one that would settle the matter
    choices: tuple[str, ...] = ()  # for that field
    details: tuple["Notice", ...] = ()  # such as each bad row of a file
    facts: Mapping[str, object] = dataclasses.field(default_factory=dict, compare=False)  # for a front end's wording
    question: str | None = None  # what to ask before it is stored, where a person can be asked

    def __str__(self) -> str:
        return "\n  ".join([self.text, *map(str, self.details)])


class PlannerError(Exception):
    """Something could not be done. The command line exits with status 1."""

    def __init__(
        self,
        *message: object,
        code: str = "failed",
        field: str | None = None,
        choices: Iterable[str] = (),
        details: Iterable[Notice] = (),
        **facts: object,
    ) -> None:
        super().__init__(*message)
        self.code, self.field, self.choices = code, field, tuple(choices)
        self.notice = Notice(super().__str__(), code, field, self.choices, tuple(details), facts)

    @classmethod
    def of(cls, notice: Notice) -> Self:
        error = cls(notice.text, code=notice.code, field=notice.field, choices=notice.choices)
        error.notice = notice
        return error

    def __str__(self) -> str:
        return str(self.notice)


class InputError(PlannerError, ValueError):
    """What was asked is wrong or impossible, and nothing was stored. Exit status 2."""


@contextmanager
def renaming_fields(names: Mapping[str, str]) -> Iterator[None]:
    """Where one entry has many lines, so that an error points to the line at fault."""
    try:
        yield
    except InputError as error:
        raise InputError.of(replace(error.notice, field=names.get(error.field or "", error.field))) from None
