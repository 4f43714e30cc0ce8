"""The import command, and the file options that it shares with solve."""

import functools
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import actor, command, done
from planner.cli.output import Output
from planner.cli.terminal import progress_bar, say, tell, warn

if TYPE_CHECKING:
    from planner.files import ReadOptions, Table

_KINDS = click.Choice(["items", "demands", "stock", "orders"])
_COUNTS = ("added", "changed", "cancelled", "unchanged")


def reads_a_file(function: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options that say how to read a file, as its argument `reading`."""

    @click.option("--sheet", help="Which sheet of a workbook to read.")
    @click.option("--map", "maps", metavar="FIELD=HEADER", multiple=True, help="Name a column, like quantity=Antal.")
    @click.option("--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="How to read 03/04/2027.")
    @click.option("--decimal", type=click.Choice(["point", "comma"]), help="How to read 1,000 and 1.000.")
    @click.option("--encoding", help="The text encoding, like cp1252, where it cannot be told.")
    @functools.wraps(function)
    def with_reading(
        sheet: str | None,
        maps: tuple[str, ...],
        date_order: str | None,
        decimal: str | None,
        encoding: str | None,
        **rest: Any,
    ) -> None:
        from planner.files import ReadOptions

        if any("=" not in pair for pair in maps):
            raise click.BadParameter("write it as FIELD=HEADER, like quantity=Antal.", param_hint="--map")
        mapping = dict(pair.split("=", 1) for pair in maps)
        function(reading=ReadOptions(sheet, mapping, date_order, decimal, encoding), **rest)

    return with_reading


def read_file(file: str, kind: str, reading: "ReadOptions") -> "Table":
    from planner.files import LAYOUTS, read_table

    with progress_bar("Reading") as progress:
        table = read_table(sys.stdin.buffer if file == "-" else Path(file), LAYOUTS[kind], reading, progress)
    warn(table.warnings)
    return table


@command("import", "import demands schedule.xlsx --dry-run\nimport --template items --output items.xlsx")
@click.argument("kind", type=_KINDS, required=False)
@click.argument("file", required=False)
@click.option("--dry-run", is_flag=True, help="Show how the file is read and what would change.")
@click.option("--history", is_flag=True, help="Rows past due were met already; nothing is ordered for them.")
@click.option("--overdue", is_flag=True, help="Rows past due are still owed.")
@click.option("--notice-days", type=int, help="For history without known_on: days of notice it had.")
@click.option("--replace", is_flag=True, help="The file is the new version for its projects.")
@click.option("--add", is_flag=True, help="The file comes on top of earlier imports.")
@click.option("--at", type=click.Choice(["start", "end"]), help="For stock: when today it was counted.")
@reads_a_file
@click.option("--template", type=_KINDS, help="Write an empty file of this kind, to fill in.")
@click.option("--output", type=click.Path(path_type=Path), help="Where to write the template.")
@click.option("--format", "form", type=click.Choice(["table", "csv", "json"]), default="table")
def import_file(
    kind: str | None,
    file: str | None,
    reading: "ReadOptions",
    template: str | None,
    output: Path | None,
    form: str,
    **choices: Any,
) -> None:
    """Import items, demands, stock or orders.

    FILE is CSV, TSV, xlsx, xls or ods, or - for standard input. All of it is stored or nothing,
    and importing it again adds nothing.
    """
    if template:
        return _write_template(template, output)
    if not kind or not file or output:
        raise click.UsageError("Give the kind and the file, as in `import demands FILE`. --output is for --template.")
    from planner.service.commands.importing import Choices, import_table

    chosen, company = Choices(**choices), actor()
    with company.reading() as tx:
        usual = {
            "date_order": reading.date_order or tx.settings["date_order"],
            "usual_mark": tx.settings["decimal"],
        }
    table = read_file(file, kind, replace(reading, **usual))
    report = say if form == "table" else tell
    for note in table.notes if chosen.dry_run else ():
        report(note)
    with progress_bar("Storing") as progress:
        summary = done(import_table(company, kind, table, chosen, progress))
    for example in summary.examples:
        if chosen.dry_run or not example.startswith(("add", "count")):  # what is overwritten is always told
            report(f"  {example}")
    counts = {name: getattr(summary, name) for name in _COUNTS}
    if form != "table":
        return Output(form).show_rows(_COUNTS, [counts])
    outcome = ", ".join(f"{count:,} {name}" for name, count in counts.items() if count or name == "added")
    return say(
        f"Dry run, nothing was stored. It would give: {outcome}." if chosen.dry_run else f"Imported {kind}: {outcome}."
    )


def _write_template(kind: str, output: Path | None) -> None:
    from planner.files import write_template

    if output and output.exists():  # it may be the one that someone has filled in
        raise click.BadParameter(f"{output} exists. Give a new name.", param_hint="--output")
    write_template(output, kind, sys.stdout)
    if output:
        tell(f"Wrote {output}. Fill it in, then: planner import {kind} {output}")


COMMANDS = [import_file]
