"""Which column holds which field."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from planner.errors import InputError
from planner.files.formats.grid import column_letters
from planner.files.layouts import Field, Layout
from planner.files.tables.vocabulary import FURTHER_HEADERS
from planner.files.values.numbers import CURRENCY_CODES
from planner.files.values.scales import is_other_scale, is_unit, split_bracket, without_time_unit

# How sure a claim is, the surest first.
MAPPED, NAMED, ALIASED, _DOUBTFUL, _FURTHER, _BY_A_PART = 0, 1, 2, 3, 4, 100
_CURRENCY_LAST = re.compile(rf"[\W_](?:in )?(?:{CURRENCY_CODES})$", re.IGNORECASE)


class Name(NamedTuple):
    """A column's header, which may run over several rows."""

    whole: str
    parts: tuple[str, ...] = ()


class Claim(NamedTuple):
    rank: int
    positions: list[int]


@lru_cache(maxsize=4096)
def simplified(name: str) -> str:
    """A header without its case, accents, spacing and punctuation."""
    name = unicodedata.normalize("NFKD", name[:200]).casefold()
    name = re.sub(r"(?<=\w)\s*#", "no", name)
    return "".join(filter(str.isalnum, name)) or name.strip()


def positions_of(header: str, names: Sequence[Name]) -> list[int]:
    """The columns that a person means by a header, or by a letter such as @C."""
    header = header.strip()
    exact = [at for at, name in enumerate(names) if name.whole == header]
    if not exact and re.fullmatch("@[A-Za-z]{1,3}", header):
        return [at for at in range(len(names)) if column_letters(at) == header[1:].upper()]
    alike = [at for at, name in enumerate(names) if simplified(name.whole) == simplified(header)]
    return exact or alike or [at for at, name in enumerate(names) if simplified(header) in map(simplified, name.parts)]


class Claims:
    def __init__(self, layout: Layout, mapping: Mapping[str, str]) -> None:
        self.layout, self.mapping = layout, mapping
        self._fields = {simplified(field.name): field.name for field in layout.fields}
        self._ranks: dict[str, list[tuple[int, Field]]] = {}
        for field in layout.fields:
            further = (FURTHER_HEADERS.get(key, "") for key in (field.name, f"{layout.name}.{field.name}"))
            groups = [(NAMED, [field.name]), (ALIASED, field.aliases), (_DOUBTFUL, [field.doubtful_header])]
            groups += enumerate((group.split(", ") for group in "; ".join(further).split("; ")), _FURTHER)
            for rank, headers in groups:
                for header in filter(None, headers):
                    self._ranks.setdefault(simplified(header), []).append((rank, field))
        for left, right in mapping.items():
            if not self._readings(left, right):
                fields = ", ".join(self._fields.values())
                text = f"The mapping {left}={right} names no field of {layout.name}. A FIELD is one of {fields}."
                raise InputError(text, code="bad_mapping", field="map")

    def _readings(self, left: str, right: str) -> list[tuple[str, str]]:
        """The (field, header) pairs that one mapping could mean, the documented one first."""
        pairs = ((simplified(left), right), (simplified(right), left))
        return [(self._fields[field], header) for field, header in pairs if field in self._fields]

    def mapped(self, names: Sequence[Name], left: str, right: str) -> tuple[str, list[int]] | None:
        for field, header in self._readings(left, right):
            if not header.strip():
                return field, []
            if found := positions_of(header, names):
                return field, found
        return None

    def of(self, names: Sequence[Name], *, by_letter: bool = True) -> dict[str, Claim]:
        """The columns with the best claim to each field. A column serves one field, unless it is mapped."""
        claims: dict[str, Claim] = {}
        for left, right in self.mapping.items():
            if (by_letter or not right.startswith("@")) and (found := self.mapped(names, left, right)):
                claims.setdefault(found[0], Claim(MAPPED, [])).positions.extend(found[1])
        taken = {at for claim in claims.values() for at in claim.positions}
        offers = [(*offer, at) for at, name in enumerate(names) if name.whole for offer in self._offers(name)]
        for rank, field, at in sorted(offers, key=lambda offer: (self._order(*offer[:2]), offer[2])):
            # An amount is as often money, so it gives way to any other header for the quantity.
            if at in taken or (rank == _DOUBTFUL and field.stand_in in claims):
                continue
            claim = claims.setdefault(field.name, Claim(rank, []))
            if claim.rank == rank:
                claim.positions.append(at)
                taken.add(at)
        claims = {field: claim for field, claim in claims.items() if claim.positions}
        best = min((claims[field].rank for field in self.layout.one_of if field in claims), default=0)
        return {f: claim for f, claim in claims.items() if f not in self.layout.one_of or claim.rank == best}

    @staticmethod
    def _order(rank: int, field: Field) -> float:
        """Among the further headers, a row's value is the last to be looked for."""
        return _BY_A_PART - 2 if rank == _DOUBTFUL else rank + (_BY_A_PART - 1 if field.name == "value" else 0)

    def _offers(self, name: Name) -> list[tuple[int, Field]]:
        if offers := self._known(name.whole):
            return offers
        scale = split_bracket(name.whole)[1]
        parts = (
            offer for part in reversed(name.parts) for offer in self._known(f"{part} ({scale})" if scale else part)
        )
        return [(rank + _BY_A_PART, field) for rank, field in parts][:1]

    def _known(self, header: str) -> list[tuple[int, Field]]:
        if offers := self._ranks.get(simplified(header)):
            return offers
        bare, scale = split_bracket(header)
        timed = [offer for offer in self._ranks.get(simplified(without_time_unit(header)), ()) if offer[1].days]
        plain = [
            (rank, field)
            for rank, field in self._ranks.get(simplified(bare), ())
            if not (field.is_number and is_other_scale(scale)) and (rank != _DOUBTFUL or is_unit(scale))
        ]
        priced = self._ranks.get(simplified(_CURRENCY_LAST.sub("", header)), ())
        money = [offer for offer in priced if offer[1].kind == "money"]
        return [(max(rank, ALIASED), field) for rank, field in timed or plain or money]


def is_doubtful(claim: Claim) -> bool:
    return claim.rank == _DOUBTFUL
