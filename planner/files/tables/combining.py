"""Values that are made from cells: a field of several columns, and the code of an item that has only a description."""

from collections.abc import Collection
from math import prod
from zlib import crc32

from planner.files import limits
from planner.files.formats.grid import Cell, Grid
from planner.files.layouts import Field, Layout
from planner.files.table import Table
from planner.files.tables.header import HEADING
from planner.files.values.columns import Column


def tell_of_spaces(cells: Collection[Cell], grid: Grid) -> None:
    spaced = [cell for cell in cells if isinstance(cell, str) and " " in cell]
    first_spellings: dict[str, str] = {}
    for cell in spaced:
        plain = " ".join(cell.split())
        other = plain if plain != cell and plain in cells else first_spellings.setdefault(plain, cell)
        if plain and other != cell:
            grid.warn(f"Codes that differ only by spaces are one item, such as {other!r} and {cell!r}.", "codes_merged")
            return


def combine(table: Table, field: Field, parts: list[int], further: dict[int, Column]) -> None:
    """A blank part adds nothing to a text, and multiplies a number by 1."""
    columns = []
    for position in parts:
        if position == HEADING:
            columns.append([table.heading_above(row) for row in range(len(table))])
        elif position in further:
            columns.append(further[position].finish(table.problems, required=False))
        else:
            columns.append(table.columns[field.name])
    rows = list(zip(*columns, strict=True))
    if field.is_text:
        table.columns[field.name] = [" ".join(filter(None, cells)) or None for cells in rows]
    else:
        table.columns[field.name] = [
            first and round(prod((factor for factor in others if factor is not None), start=first), field.places)
            for first, *others in rows
        ]
    if field.required and field.name not in table.headers:
        missing = (row for row, value in enumerate(table.columns[field.name]) if value is None)
        table.problems += (table.problem(row, field.name, "there is no heading above it") for row in missing)


def make_codes(table: Table, layout: Layout) -> None:
    """A description may serve as the item. One that is too long for a code is cut, and stays unlike any other."""
    texts = table.columns.get("item", ())
    too_long = {text for text in set(texts) if text and len(text) > limits.CODE_CHARACTERS}
    if not too_long:
        return
    if "name" in layout:
        names = zip(texts, table.column("name"), strict=True)
        table.columns["name"] = [
            name or (text[: limits.NAME_CHARACTERS] if text in too_long else None) for text, name in names
        ]
    codes = {
        text: f"{text[:80].rstrip()}... {crc32(' '.join(text.casefold().split()).encode()):08x}" for text in too_long
    }
    table.columns["item"] = [codes.get(text, text) for text in texts]
