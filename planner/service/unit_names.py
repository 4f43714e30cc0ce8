"""Telling when two spellings of a unit or a pack mean the same."""

import re
import unicodedata
from functools import lru_cache

_SPELLINGS = {
    "pc": "pce piece ea each st stk nr no number unit",
    "t": "tonne ton",
    "kg": "kilo kilogram kilogramme",
    "l": "litre liter ltr",
    "m": "metre meter mtr",
    "m2": "sqm squaremetre squaremeter",
    "m3": "cum cbm cubicmetre cubicmeter",
    "bag": "bg",
    "box": "bx",
    "bundle": "bdl bndl",
    "carton": "ctn",
    "pack": "pk pck",
    "packet": "pkt",
    "pair": "pr",
    "pallet": "pal plt",
    "roll": "rl",
    "sheet": "sht",
}
_USUAL = {spelling: usual for usual, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_PLURAL_ENDING = re.compile(r"(?:(?<=x)|(?<=ch|sh|ss))es$|(?<=.[^s])s$")


@lru_cache(maxsize=4096)
def unit_key(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold().replace("(s)", "")  # m² is m2
    plain = re.sub(r"\s|\.(?!\d)", "", plain)
    singular = _PLURAL_ENDING.sub("", re.sub(r"(?<=..)ies$", "y", plain))
    return _USUAL.get(singular, singular)


def same_unit(one: str, other: str) -> bool:
    return one == other or unit_key(one) == unit_key(other)


def is_usual_unit(name: str) -> bool:
    return unit_key(name) in _SPELLINGS
