"""Which column is the item: asked about before all else, and held against the rows that it would make one item."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import combinations
from typing import NamedTuple

from planner.errors import Notice
from planner.files import Table
from planner.files.tables.samples import is_long_code, mostly
from planner.files.tables.vocabulary import is_likely
from planner.service.unit_names import same_unit
from planner.store.catalogue import key_of

_MOST_COMPARED = 30  # variants of one item


class _Thing(NamedTuple):
    """What a row says of its item."""

    code: str
    name: str
    heading: str
    unit: str
    price: float | None


def item_question(table: Table) -> Notice | None:
    return next((question for question in table.questions if question.field == "item"), None)


def may_number_lines(table: Table) -> bool:
    """Some systems call an order's line its item: 10, 20, 30."""
    column = table.headers.get("item")
    texts = table.first_cells.get(column, ()) if isinstance(column, str) and "item" not in table.named else ()
    return bool(texts) and all(re.fullmatch(r"0*\d{1,3}", text) for text in texts)


def question_about_line_numbers(table: Table, known: Collection[str]) -> Notice | None:
    column = str(table.headers["item"])
    numbers = table.first_cells[column]
    if mostly(key_of(text) in known for text in numbers):
        return None
    are_tens = all(text.endswith("0") for text in numbers)
    for header, texts in table.first_cells.items():
        has_codes = mostly(map(is_long_code, texts)) and are_tens and is_likely("item", header)
        if header not in table.headers.values() and (has_codes or mostly(key_of(text) in known for text in texts)):
            text = f"Column {column!r} may only number the lines. The item may be {header!r}, or else {column!r}."
            return Notice(text, "column_unclear", "item", (header, column))
    return None


def with_best_choices(
    question: Notice, table: Table, known: Collection[str], read_as: Callable[[str], Table]
) -> Notice:
    """First a column of known codes; or else the likeliest, joined with whatever tells its things apart."""
    shares = {
        header: sum(key_of(text) in known for text in texts) / len(texts)
        for header, texts in table.first_cells.items()
        if texts and (header in question.choices or not all(text.isdigit() and len(text) < 4 for text in texts))
    }
    best = max(shares, key=shares.__getitem__, default="")
    if not (best and shares[best] > 1 / 2):
        if not question.choices:
            return question
        read = read_as(question.choices[0])
        mixed = _mixed_things(
            read, [row for row, code in enumerate(read.columns["item"]) if code and key_of(code) not in known]
        )
        best = _choices(read, question.choices[0], mixed)[0]
    if question.choices[:1] == (best,):
        return question
    choices = tuple(dict.fromkeys((best, *question.choices)))
    return replace(question, text=f"{question.text} The likeliest is {best!r}.", code="column_unclear", choices=choices)


def doubt_about_new_items(table: Table, rows: Iterable[int]) -> Notice | None:
    """Whether some of these rows would make one item of different things."""
    if not (mixed := _mixed_things(table, rows)):
        return None
    one, other = mixed[0]
    count = len({key_of(thing.code) for thing, _ in mixed})
    text = (
        f"{count:,} new item(s) would be made of different things, such as {one.code}: "
        f"{_described(one)} and {_described(other)}."
    )
    column = table.headers.get("item")
    if "item" in table.named or not isinstance(column, str):
        return Notice(f"{text} Each has its latest price.", "mixed_items", "item")
    return Notice(f"{text} Say what tells the items apart.", "column_unclear", "item", _choices(table, column, mixed))


def _described(thing: _Thing) -> str:
    price = "" if thing.price is None else f"at {thing.price:g}"
    return repr(" ".join(filter(None, (thing.heading[:40], thing.name[:40], thing.unit and f"in {thing.unit}", price))))


def _mixed_things(table: Table, rows: Iterable[int]) -> list[tuple[_Thing, _Thing]]:
    """The pairs that differ, though they have one code."""
    codes, names, units, prices, amounts, quantities = map(
        table.column, ("item", "name", "unit", "price", "value", "quantity")
    )
    things: dict[str, dict[_Thing, None]] = defaultdict(dict)
    for row in rows:
        price = prices[row]
        if price is None and amounts[row] and quantities[row]:
            price = abs(amounts[row] / quantities[row])
        if len(found := things[key_of(codes[row])]) < _MOST_COMPARED:
            found[
                _Thing(
                    codes[row],
                    names[row] or "",
                    table.heading_above(row),
                    units[row] or "",
                    float(price) if price else None,
                )
            ] = None
    return [pair for found in things.values() for pair in combinations(found, 2) if _differ(*pair)]


def _differ(one: _Thing, other: _Thing) -> bool:
    if _other_unit(one, other):
        return True
    has_other_price = one.price is not None and other.price is not None and one.price != other.price
    return has_other_price and (_other_name(one, other) or one.heading != other.heading)


def _other_unit(one: _Thing, other: _Thing) -> bool:
    return bool(one.unit and other.unit) and not same_unit(one.unit, other.unit)


def _other_name(one: _Thing, other: _Thing) -> bool:
    return bool(one.name and other.name) and _letters(one.name) != _letters(other.name)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def _is_reworded(one: _Thing, other: _Thing) -> bool:
    """In a long history a product gets new prices and another wording, but keeps its sizes."""
    has_same_sizes = re.findall(r"\d+", one.name) == re.findall(r"\d+", other.name)
    is_alike = SequenceMatcher(None, _letters(one.name)[:200], _letters(other.name)[:200]).ratio() > 3 / 4
    return has_same_sizes and is_alike and one.heading == other.heading and not _other_unit(one, other)


def _choices(table: Table, column: str, mixed: list[tuple[_Thing, _Thing]]) -> tuple[str, ...]:
    """The column alone, and joined with as few others as tell all its things apart; the likelier first."""
    if not mixed:
        return (column,)
    parts = [column]
    if any(_other_name(*pair) for pair in mixed) and table.headers["name"] != column:
        parts.append(str(table.headers["name"]))
    if any(one.heading != other.heading and not _other_name(one, other) for one, other in mixed):
        parts.insert(0, "@heading")
    if any(
        _other_unit(one, other) and not _other_name(one, other) and one.heading == other.heading for one, other in mixed
    ):
        parts.append(str(table.headers["unit"]))
    is_one_thing = 2 * sum(_is_reworded(*pair) for pair in mixed) > len(mixed)
    return (column, "+".join(parts)) if is_one_thing else ("+".join(parts), column)
