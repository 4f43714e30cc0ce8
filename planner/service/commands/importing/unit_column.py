"""A column of units under a header that nobody knows: unread, it would make 3 pallets 3 bags."""

from collections.abc import Mapping

from planner.errors import Notice
from planner.files import Table
from planner.service.unit_names import is_usual_unit, same_unit
from planner.store.catalogue import Item, key_of


def unread_unit_column(table: Table) -> str | None:
    if "unit" in table.columns or "unit" in table.named or "item" not in table.columns:
        return None
    for header, kinds in table.kinds.items():
        units = [kind for kind in kinds if kind]
        if 2 * sum(len(unit) > 1 and is_usual_unit(unit) and unit.lower() != "no" for unit in units) > len(units):
            return header
    return None


def question_about_units(with_units: Table, items: Mapping[str, Item]) -> Notice | None:
    """Only where reading that column makes a difference."""
    header = with_units.headers["unit"]
    seen: dict[str, str] = {}
    for code, unit in dict.fromkeys(zip(with_units.columns["item"], with_units.columns["unit"], strict=True)):
        if code and unit:
            item = items.get(key_of(code))
            usual = seen.setdefault(key_of(code), (item and item.unit) or unit)
            if not same_unit(unit, usual):
                text = (
                    f"Column {header!r} has {unit} for {code}, which is otherwise counted in {usual}. "
                    "Say whether it is the unit of the quantities."
                )
                return Notice(text, "column_unclear", "unit", (str(header), ""))
    return None
