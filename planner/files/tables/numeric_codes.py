"""Codes that a workbook holds as numbers, in which 1.10 and 1.1 are the same."""

from planner.files.formats.grid import Grid
from planner.files.phrases import quoted
from planner.files.tables.body import Body


def restore_trailing_zeros(body: Body, position: int, header: str, grid: Grid) -> None:
    """Give the column's codes the decimals that their cells show, or warn that some may be lost."""
    if not any(isinstance(cell, float) for cell in body.distinct[position]):
        return
    cells, decimals = body.cells[position], grid.decimals_shown(position)
    doubtful = None
    for index, (line_number, cell) in enumerate(zip(body.line_numbers, cells, strict=True)):
        if not isinstance(cell, float):
            continue
        if line_number in decimals and float(shown := f"{cell:.{decimals[line_number]}f}") == cell:
            cells[index] = shown
        elif not cell.is_integer():
            doubtful = cell
    body.replace(position, cells)
    if doubtful:
        grid.warn(
            f"Column {quoted(header)} holds codes as numbers, so {doubtful} may have been {doubtful}0. "
            "If so, format the column as text and type them again.",
            "numeric_codes",
        )
