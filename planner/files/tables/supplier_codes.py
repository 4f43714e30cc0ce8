"""A column "Supplier code" holds either the supplier's code for each item, or our number for the supplier."""

from collections import defaultdict
from collections.abc import Sequence

from planner.errors import Notice
from planner.files.formats.grid import Cell, Grid
from planner.files.phrases import quoted
from planner.files.tables.claims import MAPPED, Claim, FieldFinder, simplified
from planner.files.tables.header import Name, cell_text

_FIELD = "supplier_code"
# What each header is taken for, where it is not the item's code.
_OTHERWISE = {"suppliercode": Name("Supplier no"), "vendorcode": Name("")}
_MANY_SUPPLIERS = 10


def claim_columns(names: Sequence[Name], below: list[list[Cell]], fields: FieldFinder, grid: Grid) -> dict[str, Claim]:
    """As the headers say, but for such a column. That goes by its contents, and where they do not tell, says so."""
    doubtful = {place: _OTHERWISE[key] for place, name in enumerate(names) if (key := _key(name)) in _OTHERWISE}
    if not doubtful or _FIELD not in fields.layout:
        return fields.claims(names)
    for pair in fields.options.mapping.items():
        mapped = fields.mapped(names, *pair)
        for place in mapped.positions if mapped else ():
            doubtful.pop(place, None)

    def claims_with(read_as: dict[int, Name]) -> dict[str, Claim]:
        return fields.claims([read_as.get(place, name) for place, name in enumerate(names)])

    others = claims_with(dict.fromkeys(doubtful, Name("")))
    is_settled = _FIELD in others or _FIELD in fields.options.mapping
    for place in [] if is_settled else doubtful:
        verdict = _holds_item_codes(place, others, below)
        header = names[place].whole
        is_empty = not any(_text(row, place) for row in below)
        if verdict or (header == _FIELD and (verdict is None or is_empty)):
            claims = claims_with(doubtful | {place: Name("")})
            return claims | {_FIELD: Claim(MAPPED, [place])}
        if verdict is None:
            _tell_of_doubt(place, header, claims_with(doubtful), below, fields, grid)
    return claims_with(doubtful)


def _key(name: Name) -> str:
    return simplified(name.parts[-1] if name.parts else name.whole)


def _holds_item_codes(place: int, claims: dict[str, Claim], below: list[list[Cell]]) -> bool | None:
    """A supplier has one number, and its items have a code each. None where the rows would suit both."""

    def cell(row: list[Cell], field: str) -> str:
        return _text(row, claims[field].position).casefold() if field in claims else ""

    items_of: dict[str, dict[str, set[object]]] = defaultdict(lambda: defaultdict(set))  # by supplier and code
    for number, row in enumerate(below):
        if code := _text(row, place):
            items_of[cell(row, "supplier")][code].add(cell(row, "item") or number)
    by_code = [items for codes in items_of.values() for items in codes.values()]
    shared = sum(len(items) for items in by_code if len(items) > 1)
    if not by_code or 2 * shared > sum(map(len, by_code)):
        return False
    if any(supplier and len(codes) > 1 for supplier, codes in items_of.items()):
        return True
    return False if shared else None


def _text(row: list[Cell], place: int) -> str:
    return cell_text(row[place]) if place < len(row) else ""


def _tell_of_doubt(
    place: int, header: str, claims: dict[str, Claim], below: list[list[Cell]], fields: FieldFinder, grid: Grid
) -> None:
    is_supplier = "supplier" in claims and place in claims["supplier"].positions
    is_stored = is_supplier and not fields.layout["supplier"].is_only_checked
    text = f"Column {quoted(header)} may name the supplier, or hold the supplier's code for each item."
    if is_stored and len({_text(row, place) for row in below}) >= _MANY_SUPPLIERS:
        text += " No two items share a value. Name it as the supplier_code, or else as the supplier."
        grid.questions.append(Notice(text, "column_unclear", _FIELD, (header,)))
    else:
        text += f" It was {'read as the supplier' if is_stored else 'not stored'}."
        grid.warnings.append(Notice(text, "supplier_code_unclear", _FIELD, (header,)))
