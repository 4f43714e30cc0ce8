"""Which column holds which field."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from planner.errors import InputError
from planner.files.formats.grid import column_letters
from planner.files.layouts import Field, Layout
from planner.files.table import ReadOptions
from planner.files.tables.header import HEADING, Name
from planner.files.tables.vocabulary import FURTHER_HEADERS
from planner.files.values.numbers import CURRENCY_CODES
from planner.files.values.scales import is_other_scale, is_unit, split_bracket, without_time_unit

# How sure a claim is, the surest first. Each group of further headers ranks one lower than the one before.
MAPPED, _NAMED, _ALIASED, DOUBTFUL, _FURTHER = range(5)
_BY_A_PART = 100  # added where only one row of a header names the field
_CURRENCY_LAST = re.compile(rf"[\W_](?:in )?(?:{CURRENCY_CODES})$", re.IGNORECASE)


class Claim(NamedTuple):
    rank: int
    positions: list[int]  # several are rivals

    @property
    def position(self) -> int:
        return self.positions[0]


class Mapped(NamedTuple):
    field: str
    positions: list[int]
    parts: tuple[int, ...] = ()  # where it is made of several columns; its position is then the first of them


class Missing(NamedTuple):
    field: str
    wording: str  # with the fields that would do as well


class _Meaning(NamedTuple):
    """A field that a header may stand for."""

    rank: int
    field: Field

    @property
    def turn(self) -> int:
        """Of whole headers, a doubtful one chooses after all others but a row's value, which may have its name."""
        if self.rank == DOUBTFUL:
            return _BY_A_PART - 2
        return self.rank + _BY_A_PART - 1 if self.field.name == "value" else self.rank


class _Candidate(NamedTuple):
    meaning: _Meaning
    position: int


@lru_cache(maxsize=4096)
def simplified(name: str) -> str:
    """A header without its case, accents, spacing and punctuation."""
    name = unicodedata.normalize("NFKD", name[:200]).casefold()
    name = re.sub(r"(?<=\w)\s*#", "no", name)
    return "".join(filter(str.isalnum, name)) or name.strip()


def is_letter(header: str) -> bool:
    return bool(re.fullmatch("@[A-Za-z]{1,3}", header.strip()))


def positions_of(header: str, names: Sequence[Name]) -> list[int]:
    """The columns that a person means by a header, or by a letter such as @C."""
    header = header.strip()
    if exact := [position for position, name in enumerate(names) if name.whole == header]:
        return exact
    if is_letter(header):
        return [position for position in range(len(names)) if f"@{column_letters(position)}" == header.upper()]
    simple = simplified(header)
    alike = [position for position, name in enumerate(names) if simplified(name.whole) == simple]
    return alike or [position for position, name in enumerate(names) if simple in map(simplified, name.parts)]


def _parts_of(header: str, field: Field, names: Sequence[Name]) -> tuple[int, ...]:
    """A+B joins texts, and A*B multiplies numbers. Empty unless each part is one column."""
    parts = [
        [HEADING] if field.is_text and _is_heading(part) else positions_of(part, names)
        for part in header.split("+" if field.is_text else "*")
    ]
    is_made = (field.is_text or field.is_number) and (len(parts) > 1 or _is_heading(header))
    return tuple(part[0] for part in parts) if is_made and all(len(part) == 1 for part in parts) else ()


def _is_heading(header: str) -> bool:
    return header.strip().lower() == "@heading"


class FieldFinder:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self.layout = layout
        self.options = options
        self._fields = {simplified(field.name): field.name for field in layout.fields}
        self._vocabulary: dict[str, list[_Meaning]] = {}
        for field in layout.fields:
            for rank, headers in _headers_by_rank(layout, field).items():
                for header in filter(None, headers):
                    self._vocabulary.setdefault(simplified(header), []).append(_Meaning(rank, field))
        for left, right in options.mapping.items():
            if not self._readings(left, right):
                fields = ", ".join(self._fields.values())
                text = f"The mapping {left}={right} names no field of {layout.name}. A FIELD is one of {fields}."
                raise InputError(text, code="bad_mapping", field="map")

    def _readings(self, left: str, right: str) -> list[tuple[str, str]]:
        """The (field, header) pairs that one mapping could mean, the documented one first."""
        pairs = ((simplified(left), right), (simplified(right), left))
        return [(self._fields[field], header) for field, header in pairs if field in self._fields]

    def mapped(self, names: Sequence[Name], left: str, right: str) -> Mapped | None:
        """A field that is mapped to nothing is not read."""
        for field, header in self._readings(left, right):
            if not header.strip():
                return Mapped(field, [])
            is_one_column = any(name.whole == header.strip() for name in names)
            if not is_one_column and (parts := _parts_of(header, self.layout[field], names)):
                return Mapped(field, [part for part in parts if part != HEADING][:1], parts)
            if positions := positions_of(header, names):
                return Mapped(field, positions)
        return None

    def missing(self, found: Collection[str]) -> list[Missing]:
        from_headings = (field for field, header in self.options.mapping.items() if _is_heading(header))
        given, one_of = {*found, *self.options.defaults, *from_headings}, self.layout.one_of
        required = (field.name for field in self.layout.fields if field.required and field.stand_in not in given)
        missing = [Missing(field, field) for field in required if field not in given]
        if one_of and given.isdisjoint(one_of):
            missing.append(Missing(one_of[0], " or ".join(one_of)))
        return missing

    def claims(self, names: Sequence[Name], *, by_letter: bool = True) -> dict[str, Claim]:
        """The columns with the best claim to each field. A column serves one field, unless it is mapped."""
        claims: dict[str, Claim] = {}
        for left, right in self.options.mapping.items():
            if (by_letter or not is_letter(right)) and (mapped := self.mapped(names, left, right)):
                claims.setdefault(mapped.field, Claim(MAPPED, [])).positions.extend(mapped.positions)
        taken = {position for claim in claims.values() for position in claim.positions}
        candidates = [
            _Candidate(meaning, position)
            for position, name in enumerate(names)
            if name.whole
            for meaning in self._meanings(name)
        ]
        for meaning, position in sorted(candidates, key=lambda candidate: candidate.meaning.turn):
            # An amount is as often money, so it gives way to any other header for the quantity.
            if position in taken or (meaning.rank == DOUBTFUL and meaning.field.stand_in in claims):
                continue
            claim = claims.setdefault(meaning.field.name, Claim(meaning.rank, []))
            if claim.rank == meaning.rank:
                claim.positions.append(position)
                taken.add(position)
        claims = {field: claim for field, claim in claims.items() if claim.positions}
        one_of = self.layout.one_of
        surest = min((claims[field].rank for field in one_of if field in claims), default=MAPPED)
        return {field: claim for field, claim in claims.items() if field not in one_of or claim.rank == surest}

    def _meanings(self, name: Name) -> list[_Meaning]:
        """Of the whole header, or else the first of its lowest part that has any."""
        if meanings := self._look_up(name.whole):
            return meanings
        scale = split_bracket(name.whole).scale
        for part in reversed(name.parts):
            if meanings := self._look_up(f"{part} ({scale})" if scale else part):
                return [_Meaning(meanings[0].rank + _BY_A_PART, meanings[0].field)]
        return []

    def _look_up(self, header: str) -> list[_Meaning]:
        """As it is, or else without its unit of time, its bracket or its currency."""
        if meanings := self._known(header):
            return meanings
        bare, scale = split_bracket(header)
        timed = [meaning for meaning in self._known(without_time_unit(header)) if meaning.field.days]
        plain = [
            meaning
            for meaning in self._known(bare)
            if not (meaning.field.is_number and is_other_scale(scale)) and (meaning.rank != DOUBTFUL or is_unit(scale))
        ]
        money = [meaning for meaning in self._known(_CURRENCY_LAST.sub("", header)) if meaning.field.kind == "money"]
        return [_Meaning(max(meaning.rank, _ALIASED), meaning.field) for meaning in timed or plain or money]

    def _known(self, header: str) -> list[_Meaning]:
        return self._vocabulary.get(simplified(header), [])


def _headers_by_rank(layout: Layout, field: Field) -> dict[int, list[str]]:
    headers = {_NAMED: [field.name], _ALIASED: field.aliases, DOUBTFUL: [field.doubtful_header]}
    further = "; ".join(FURTHER_HEADERS.get(key, "") for key in (field.name, f"{layout.name}.{field.name}"))
    return headers | {rank: group.split(", ") for rank, group in enumerate(further.split("; "), _FURTHER)}
