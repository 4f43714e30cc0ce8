"""Settling which field each of a header's columns holds, and telling the user."""

from planner.errors import InputError
from planner.files.formats.grid import Cell, Grid
from planner.files.layouts import CAUSE_COLUMN
from planner.files.phrases import listed, quoted
from planner.files.tables.claims import DOUBTFUL, MAPPED, Claim, FieldFinder, positions_of
from planner.files.tables.header import HEADING, Header, StatedUnit, WideForm, column_names
from planner.files.tables.header_questions import Draft, ask_about_columns
from planner.files.tables.money_columns import drop_costs_taken_for_names, settle_pricing
from planner.files.tables.samples import counts_up, filled_texts, is_figure
from planner.files.tables.supplier_codes import claim_columns
from planner.files.tables.wide_header import refuse_unreadable_dates, wide_form
from planner.files.values.scales import is_unit, split_bracket

_WHEN_AND_HOW_MUCH = ("quantity", "due", "period", "outstanding")


def read_header(
    line_number: int, rows: list[list[Cell]], below: list[list[Cell]], fields: FieldFinder, grid: Grid
) -> Header:
    is_workbook = grid.delimiter is None
    names = column_names(rows, least_width=max(map(len, below), default=0) if is_workbook else 0)
    header = Header(line_number, [name.whole for name in names])
    draft = Draft(header, names, claim_columns(names, below, fields, grid), below, fields, grid)
    _take_mappings(draft)
    header.only = {_only_column(draft, name): values for name, values in fields.options.only.items()}
    _take_headless_item(draft)
    if wide := _find_wide_form(draft):
        _take_wide_form(draft, wide)
    drop_costs_taken_for_names(draft)
    header.pricing = settle_pricing(draft)
    ask_about_columns(draft)
    from_the_left = sorted(draft.claims, key=lambda field: draft.claims[field].positions)
    header.positions = {field: draft.claims[field].position for field in from_the_left}
    _report_columns(header, grid)
    for field in ("quantity", "outstanding"):
        if field in draft.claims:
            _read_quantity_header(draft, field)
    return header


def _take_mappings(draft: Draft) -> None:
    for left, right in draft.fields.options.mapping.items():
        if not (mapped := draft.fields.mapped(draft.names, left, right)):
            text = f"There is no column {quoted(right)} for the mapping {left}={right}. {draft.as_found}."
            raise InputError(text, code="unknown_column", field="map")
        if mapped.parts:
            draft.header.parts[mapped.field] = list(mapped.parts)


def _only_column(draft: Draft, name: str) -> int:
    if len(positions := positions_of(name, draft.names)) != 1:
        text = f"Rows cannot be chosen by {quoted(name)}: there is no one such column. {draft.as_found}."
        raise InputError(text, code="unknown_filter", field="only")
    return positions[0]


def _take_headless_item(draft: Draft) -> None:
    """A first column without a header holds the items, unless it only numbers the rows."""
    if not draft.lacks("item") or draft.header.names[0]:
        return
    texts = filled_texts(0, draft.below)
    if texts and not (counts_up(texts, 0) or counts_up(texts, 1)):
        draft.claims["item"] = Claim(MAPPED, [0])
        draft.grid.notes.append("Column A has no header, and is read as the item.")


def _find_wide_form(draft: Draft) -> WideForm | None:
    layout, options = draft.fields.layout, draft.fields.options
    if not draft.fields.missing(draft.claims):
        return None
    if wide := wide_form(draft.names, draft.claims, layout, options):
        return wide
    # If it would be wide but for its item, only the item's column need be asked for.
    if not draft.lacks("item") or "quantity" in draft.claims:
        return None
    wide = wide_form(draft.names, ["item"], layout, options)
    could_be_data = wide and len(wide.columns) == 1 and any(map(is_figure, draft.header.names))
    return None if could_be_data else wide


def _take_wide_form(draft: Draft, wide: WideForm) -> None:
    draft.header.wide = wide
    draft.claims = {
        field: claim
        for field, claim in draft.claims.items()
        if field not in _WHEN_AND_HOW_MUCH and claim.position not in wide.columns
    }
    refuse_unreadable_dates(draft.header)
    if wide.period:
        start = "its Monday" if wide.period == "week" else "its first day"
        text = f"Each {wide.period}'s demand is due on {start}, the first on {min(wide.columns.values())}."
        draft.grid.warn(text, "period_columns")


def _called(header: Header, position: int) -> str:
    return "the headings" if position == HEADING else quoted(header.unique_name(position))


def _report_columns(header: Header, grid: Grid) -> None:
    if header.positions:
        columns = {field: [position] for field, position in header.positions.items()} | header.parts
        read = (
            f"{field} from {' and '.join(_called(header, part) for part in parts)}" for field, parts in columns.items()
        )
        grid.notes.append(f"Columns: {', '.join(read)}.")
    if header.wide:
        first, last = header.names[min(header.wide.columns)], header.names[max(header.wide.columns)]
        grid.notes.append(f"Wide form: quantities are in columns {first} to {last}.")
    used = {*header.read, *header.only}
    unused = (name for position, name in enumerate(header.names) if position not in used)
    if ignored := [quoted(name) for name in unused if name not in ("", CAUSE_COLUMN)]:
        grid.warn(f"Ignored columns: {listed(ignored, most=30)}.", "columns_ignored")


def _read_quantity_header(draft: Draft, field: str) -> None:
    """It may give the unit, or leave in doubt that the column is a quantity at all."""
    header, name = draft.header, draft.header.name_of(field)
    if draft.claims[field].rank == DOUBTFUL:
        text = f"Column {quoted(name)} was read as the quantity. If it is money, say which column is."
        draft.grid.warn(text, "column_assumed", "quantity")
    scale = split_bracket(name).scale
    has_unit = header.unit or "unit" in header.positions or "unit" in draft.fields.options.mapping
    if is_unit(scale) and not has_unit:
        header.unit = StatedUnit(scale, name)
    elif scale:
        draft.grid.warn(f"Column {quoted(name)} was taken to be in each item's own unit.", "unit_assumed")
