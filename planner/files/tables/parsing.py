"""The steps of reading: a grid of cells, its header, its data rows, then each column's values."""

from collections.abc import Callable
from dataclasses import replace

from planner.errors import InputError
from planner.files.formats.delimited import open_delimited
from planner.files.formats.grid import BadCell, Grid
from planner.files.layouts import CAUSE_COLUMN, Layout, with_item_columns
from planner.files.phrases import quoted
from planner.files.table import Problem, ReadOptions, Table
from planner.files.tables.body import Body
from planner.files.tables.claims import MAPPED, Claims, Name
from planner.files.tables.headers import Header, HeaderFinder
from planner.files.tables.numeric_codes import restore_trailing_zeros
from planner.files.tables.prices import check_prices, likely_prices
from planner.files.tables.signs import ask_about_directions, sign_hint
from planner.files.tables.wide import WideColumns
from planner.files.values.columns import Column, is_marked_actual, parse_texts, parse_yes_no
from planner.files.values.date_columns import parse_dates
from planner.files.values.number_columns import parse_numbers

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_SIGNATURES = {b"%PDF": "a PDF", b"\x1f\x8b": "compressed", b"SQLite format": "a database"}


def open_grid(data: bytes, layout: Layout, options: ReadOptions) -> tuple[Grid, Header]:
    finder = HeaderFinder(layout, options)
    for signature, what in _OTHER_SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(
                f"The file is {what}. Use a CSV, TSV, xlsx, xls or ods file.", code="not_a_table", field="file"
            )
    if data.startswith(_WORKBOOK_SIGNATURES):
        from planner.files.formats.workbook import open_workbook

        grid = open_workbook(data, options.sheet, finder.rank)
    else:
        grid = open_delimited(data, options.encoding, finder.rank)
        if options.sheet is not None:
            grid.warn("The choice of sheet was ignored, because the file is not a workbook.", "no_sheets", "sheet")
    return grid, finder.find(grid)


def parse_table(
    grid: Grid,
    header: Header,
    layout: Layout,
    options: ReadOptions,
    progress: Callable[[int, int], None] | None,
) -> Table:
    body = Body(grid, header, layout)
    body.collect(progress)
    delimited = grid.delimiter is not None
    headers = {field: header.names[position] for field, position in header.positions.items()}
    for field, position in header.positions.items():
        if layout[field].kind == "code" and not delimited:
            restore_trailing_zeros(body, position, headers[field], grid)
    columns = [
        Column(
            layout[field],
            headers[field],
            body.cells[position],
            body.line_numbers,
            delimited=delimited,
            distinct=body.distinct[position],
        )
        for field, position in header.positions.items()
    ]
    wide = WideColumns(header, header.wide_field, body, layout, delimited=delimited) if header.wide_field else None
    _parse_values([*columns, wide.when, wide.quantity] if wide else columns, options, grid)

    table = Table(body.line_numbers, {}, headers, body.problems, grid.notes, grid.warnings)
    table.questions, table.headings, table.comes_on_top = grid.questions, body.headings, CAUSE_COLUMN in header.names
    defaults = _defaults(layout, options)
    for column in columns:
        if column.field.only_if_numeric and _holds_no_number(column):
            grid.warn(f"Ignored column {quoted(column.header)}, which holds no quantities.", "no_quantities")
            continue
        may_be_blank = column.field.may_be_blank and column.field.stand_in in ("", *headers, *defaults)
        required = (column.field.required and not may_be_blank) or column.field.name in layout.one_of
        if column.field.is_marked:
            table.columns[f"{column.field.name}_is_actual"] = list(map(is_marked_actual, column.cells))
        if column.field.name in defaults:
            column.fill(defaults[column.field.name])
        table.columns[column.field.name] = column.finish(table.problems, required=required)
    if header.unit:
        table.columns["unit"], headers["unit"] = [header.unit[0]] * len(table), header.unit[1]
    if wide:
        wide.unfold(table)
    for field, value in defaults.items():
        table.columns.setdefault(field, [value] * len(table))
    if options.negate:
        for field in table.columns.keys() & {"quantity", "outstanding"}:
            table.columns[field] = [value and -value for value in table.columns[field]]
    terms = Claims(with_item_columns(layout), options.mapping).of([Name(name) for name in header.names])
    table.could_give = {*terms, *defaults, *["price"] * ("value" in terms)}
    table.sign_hint = sign_hint(body, header, table, options)
    if layout.name == "demands":
        ask_about_directions(body, header, table)
    table.likely_prices = [] if "price" in table.could_give else likely_prices(body, header)
    check_prices(body, header, table, is_mapped="price" in terms and terms["price"].rank == MAPPED)
    table.problems.sort(key=lambda problem: problem.line_number)
    return table


def _defaults(layout: Layout, options: ReadOptions) -> dict[str, object]:
    """Each is read as a cell would be, with a decimal point."""
    values = {}
    for name, text in options.defaults.items():
        if name not in layout:
            fields = ", ".join(field.name for field in layout.fields)
            raise InputError(f"There is no field {name!r} to set. There are {fields}.", code="bad_default", field="set")
        column, grid = Column(layout[name], name, [text], [0], delimited=False), Grid(iter(()), int, 0, None, [], [])
        _parse_values([column], replace(options, decimal_mark="point"), grid)
        problems: list[Problem] = []
        (values[name],) = column.finish(problems, required=True)
        for cause in (*grid.questions, *(problem.cause for problem in problems)):
            raise InputError(f"The value set for {name} is not understood: {cause}", code="bad_default", field="set")
    return values


def _holds_no_number(column: Column) -> bool:
    kinds = {type(value) for value in column.values.values()}
    return BadCell in kinds and kinds <= {BadCell, type(None)}


def _parse_values(columns: list[Column], options: ReadOptions, grid: Grid) -> None:
    parse_dates([column for column in columns if column.field.kind == "date"], options.date_order, grid)
    # Those who write decimal commas separate with semicolons, so a comma-separated file is not in their style.
    foreign = options.usual_mark == "comma" and grid.delimiter == ","
    mark = options.decimal_mark or (None if foreign else options.usual_mark)
    parse_numbers([column for column in columns if column.field.is_number], mark, grid, options.workdays)
    for column in columns:
        if column.field.is_text:
            parse_texts(column)
        elif column.field.kind == "yes/no":
            parse_yes_no(column)
