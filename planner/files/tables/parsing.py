"""The steps of reading: a grid of cells, its header, its data rows, each column's values, and the checks."""

from collections.abc import Callable
from dataclasses import replace

from planner.errors import InputError, Notice
from planner.files.checks import check_reading
from planner.files.formats.delimited import open_delimited
from planner.files.formats.grid import BadCell, Grid
from planner.files.layouts import CAUSE_COLUMN, Field, Layout
from planner.files.phrases import quoted
from planner.files.table import Problem, ReadOptions, Table
from planner.files.tables.body import Body
from planner.files.tables.claims import FieldFinder
from planner.files.tables.combining import combine, make_codes, tell_of_spaces
from planner.files.tables.header import HEADING, Header, Name, cell_text
from planner.files.tables.header_search import HeaderFinder
from planner.files.tables.numeric_codes import restore_trailing_zeros
from planner.files.tables.samples import filled_texts
from planner.files.tables.wide import WideColumns
from planner.files.values.columns import Column, is_marked_actual, parse_texts, parse_yes_no
from planner.files.values.date_columns import parse_dates
from planner.files.values.number_columns import may_name_packs, parse_numbers

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_SIGNATURES = {b"%PDF": "a PDF", b"\x1f\x8b": "compressed", b"SQLite format": "a database"}
_CELLS_SHOWN = 200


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
    table = _table_of(body, header, layout, options, grid)
    check_reading(table, header, body, layout, options)
    table.problems.sort(key=lambda problem: problem.line_number)
    return table


def _table_of(body: Body, header: Header, layout: Layout, options: ReadOptions, grid: Grid) -> Table:
    columns = [_column(layout[field], header.positions[field], header, body, grid) for field in header.positions]
    further = {
        field: {
            position: _column(layout[field], position, header, body, grid)
            for position in parts
            if position not in (HEADING, header.positions.get(field))
        }
        for field, parts in header.parts.items()
    }
    to_parse = [*columns, *(column for parts in further.values() for column in parts.values())]
    for column in columns:
        if may_name_packs(layout, column.field) and column.field.name not in header.parts:
            column.units = {}
    wide = None
    if header.wide:
        wide = WideColumns(header, header.wide.field, body, layout, delimited=grid.delimiter is not None)
    _parse_values([*to_parse, wide.when, wide.quantity] if wide else to_parse, options, grid)
    fields, names = FieldFinder(layout, options), [Name(name) for name in header.names]
    table = Table(
        line_numbers=body.line_numbers,
        columns={},
        headers={field: header.name_of(field) for field in header.positions},
        problems=body.problems,
        notes=grid.notes,
        warnings=grid.warnings,
        questions=grid.questions,
        headings=body.skipper.headings,
        comes_on_top=CAUSE_COLUMN in header.names,
        named={mapped.field for pair in options.mapping.items() if (mapped := fields.mapped(names, *pair))},
        passed_over={reason.value: len(numbers) for reason, numbers in body.skipper.skipped.items()},
        unread=() if wide else body.unread,
        kinds={header.unique_name(place): set(map(cell_text, cells)) for place, cells in body.kinds.items()},
        title_dates=header.title_dates,
    )
    rows = [cells for _, cells in body.sample[:_CELLS_SHOWN]]
    table.first_cells = {header.unique_name(place): filled_texts(place, rows) for place in range(len(names))}
    defaults = _defaults(layout, options)
    for column in columns:
        _add_column(table, column, layout, defaults)
    for field, parts in header.parts.items():
        combine(table, layout[field], parts, further[field])
    make_codes(table, layout)
    if header.unit:
        table.columns["unit"] = [header.unit.unit] * len(table)
        table.headers["unit"] = header.unit.header
    if wide:
        wide.unfold(table)
    for field, value in defaults.items():
        table.columns.setdefault(field, [value] * len(table))
    if options.negate:
        for field in table.columns.keys() & {"quantity", "outstanding"}:
            table.columns[field] = [value and -value for value in table.columns[field]]
    return table


def _column(field: Field, position: int, header: Header, body: Body, grid: Grid) -> Column:
    name, delimited = header.names[position], grid.delimiter is not None
    if field.kind == "code" and not delimited:
        restore_trailing_zeros(body, position, name, grid)
    cells, distinct = body.cells[position], body.distinct[position]
    if header.parts:  # it may serve two fields, and a column's values take the place of its distinct cells
        distinct = dict(distinct)
    if field.name == "item":
        tell_of_spaces(distinct, grid)
    return Column(field, name, cells, body.line_numbers, delimited=delimited, distinct=distinct)


def _add_column(table: Table, column: Column, layout: Layout, defaults: dict[str, object]) -> None:
    field = column.field
    if field.only_if_numeric and _holds_no_number(column):
        text = f"Ignored column {quoted(column.header)}, which holds no quantities."
        table.warnings.append(Notice(text, "no_quantities"))
        return
    if field.is_marked:
        table.columns[f"{field.name}_is_actual"] = list(map(is_marked_actual, column.cells))
    if column.units:
        table.columns[f"{field.name}_unit"] = list(map(column.units.get, column.cells))
    if field.name in defaults:
        column.fill(defaults[field.name])
    may_be_blank = field.may_be_blank and field.stand_in in ("", *table.headers, *defaults)
    required = (field.required and not may_be_blank) or field.name in layout.one_of
    table.columns[field.name] = column.finish(table.problems, required=required)


def _defaults(layout: Layout, options: ReadOptions) -> dict[str, object]:
    """Each is read as a cell would be, with a decimal point."""
    values = {}
    for name, text in options.defaults.items():
        if name not in layout:
            fields = ", ".join(field.name for field in layout.fields)
            raise InputError(f"There is no field {name!r} to set. There are {fields}.", code="bad_default", field="set")
        column = Column(layout[name], name, cells=[text], line_numbers=[0], delimited=False)
        grid = Grid(rows=iter(()), position=lambda: 0, size=0, delimiter=None, notes=[], warnings=[])
        _parse_values([column], replace(options, decimal_mark="point"), grid)
        problems: list[Problem] = []
        (values[name],) = column.finish(problems, required=True)
        if causes := [*grid.questions, *(problem.cause for problem in problems)]:
            message = f"The value set for {name} is not understood: {causes[0]}"
            raise InputError(message, code="bad_default", field="set")
    return values


def _holds_no_number(column: Column) -> bool:
    kinds = {type(value) for value in column.values.values()}
    return BadCell in kinds and kinds <= {BadCell, type(None)}


def _parse_values(columns: list[Column], options: ReadOptions, grid: Grid) -> None:
    parse_dates([column for column in columns if column.field.kind == "date"], options.date_order, grid, options.zone)
    # Those who write decimal commas separate with semicolons, so a comma-separated file is not in their style.
    foreign = options.usual_mark == "comma" and grid.delimiter == ","
    mark = options.decimal_mark or (None if foreign else options.usual_mark)
    parse_numbers([column for column in columns if column.field.is_number], mark, grid, options.workdays)
    for column in columns:
        if column.field.is_text:
            parse_texts(column)
        elif column.field.kind == "yes/no":
            parse_yes_no(column)
