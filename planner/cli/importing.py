"""The import command, and the file options that it shares with solve and backtest."""

import functools
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import actor, command, done, given, on_option
from planner.cli.output import Output
from planner.cli.schedules import show_slip
from planner.cli.terminal import progress_bar, say, tell, warn

if TYPE_CHECKING:
    from planner.service.commands.importing import Choices, Summary

_KINDS = click.Choice(["items", "demands", "stock", "orders", "suppliers", "prices", "receipts", "schedule"])
_COUNTS = ("added", "changed", "cancelled", "unchanged", "skipped")
_MOST_NAMED = 30


def _pairs(pairs: tuple[str, ...], flag: str, form: str) -> dict[str, str]:
    if any("=" not in pair for pair in pairs):
        raise click.BadParameter(f"write it as {form}.", param_hint=flag)
    return dict(pair.split("=", 1) for pair in pairs)


def reads_a_file(function: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options that say how to read a file, as its argument `reading`."""

    @click.option("--sheet", help="Which sheet of a workbook to read.")
    @click.option(
        "--map",
        "maps",
        metavar="FIELD=HEADER",
        multiple=True,
        help="Name a column: quantity=Antal, due=@C or item=@heading+Size.",
    )
    @click.option("--set", "sets", metavar="FIELD=VALUE", multiple=True, help="For a field that is missing or blank.")
    @click.option("--only", metavar="HEADER=VALUE[,VALUE]", multiple=True, help="Keep only these rows.")
    @click.option("--negate", is_flag=True, help="Issues are written as negative numbers.")
    @click.option("--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="How to read 03/04/2027.")
    @click.option("--decimal", type=click.Choice(["point", "comma"]), help="How to read 1,000 and 1.000.")
    @click.option("--encoding", help="The text encoding, like cp1252, where it cannot be told.")
    @functools.wraps(function)
    def with_reading(maps: tuple[str, ...], sets: tuple[str, ...], only: tuple[str, ...], **rest: Any) -> None:
        from planner.files import ReadOptions

        reading = ReadOptions(
            mapping=_pairs(maps, "--map", "FIELD=HEADER, like quantity=Antal"),
            defaults=_pairs(sets, "--set", "FIELD=VALUE, like order_cost=75"),
            only=_pairs(only, "--only", "HEADER=VALUE, like Plant=1000"),
            decimal_mark=rest.pop("decimal"),
            **{name: rest.pop(name) for name in ("sheet", "negate", "date_order", "encoding")},
        )
        function(reading=reading, **rest)

    return with_reading


skip_bad_option = click.option(
    "--skip-bad",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Go on without the bad rows, and write them here.",
)


def bytes_of(file: str, skip_bad: Path | None = None) -> bytes:
    from planner.files import read_bytes

    if skip_bad and skip_bad.resolve() == Path(file).resolve():
        raise click.BadParameter("that is the file being read. Give another name.", param_hint="--skip-bad")
    return read_bytes(sys.stdin.buffer if file == "-" else Path(file))


@command(
    "import",
    "import demands needs.xlsx --dry-run\n"
    "import demands erp.csv --source erp --only Type=261 --negate --new-items --set order_cost=75\n"
    'import schedule week-12.xer --project "Harbour school" --dry-run\n'
    "import --template items --output items.xlsx",
)
@click.argument("kind", type=_KINDS, required=False)
@click.argument("file", required=False)
@click.option("--dry-run", is_flag=True, help="Show how the file is read and what would change.")
@click.option("--project", help="Whose schedule it is. For demands: the project of rows that name none.")
@click.option("--which", metavar="NAME", help="For a schedule: which of the file's projects to read.")
@click.option("--materials", is_flag=True, help="For a schedule: make demand of the materials that its tasks use.")
@click.option("--source", metavar="NAME", help="Remember how to read files from here, and keep their lines apart.")
@click.option("--new-items", is_flag=True, help="Make unknown items from the rows' name, unit, price and supplier.")
@skip_bad_option
@click.option("--history", is_flag=True, help="Rows past due were met already; nothing is ordered for them.")
@click.option("--overdue", is_flag=True, help="Rows past due are still owed.")
@click.option("--notice-days", type=int, help="For history without known_on: days of notice it had.")
@click.option("--replace", is_flag=True, help="The file is the new version of what is stored, even an older schedule.")
@click.option("--add", is_flag=True, help="The file comes on top of earlier imports.")
@click.option("--offers", is_flag=True, help="For prices: each row is the offer of the supplier that it names.")
@click.option("--relabel", is_flag=True, help="For items: a new unit is only a new label.")
@click.option("--at", type=click.Choice(["start", "end"]), help="For stock: when in the day it was counted.")
@on_option
@reads_a_file
@click.option("--template", type=_KINDS, help="Write an empty file of this kind, to fill in.")
@click.option("--output", type=click.Path(path_type=Path), help="Where to write the template.")
@click.option("--format", "form", type=click.Choice(["table", "csv", "json"]), default="table")
def import_file(
    kind: str | None, file: str | None, template: str | None, output: Path | None, form: str, **choices: Any
) -> None:
    """Import items, demands, stock, orders, suppliers, prices, receipts or a schedule.

    FILE is CSV, TSV, xlsx, xls or ods, or - for standard input. A schedule may also be Primavera XER or XML,
    or Microsoft Project XML. All of it is stored or nothing,
    and importing it again adds nothing.
    """
    if template:
        return _write_template(template, output)
    if not kind or not file or output:
        raise click.UsageError("Give the kind and the file, as in `import demands FILE`. --output is for --template.")
    project, which, materials = choices.pop("project"), choices.pop("which"), choices.pop("materials")
    if kind == "schedule":
        return _import_schedule(file, project, which, form, materials=materials, **choices)
    if which or materials or (project and kind != "demands"):
        raise click.UsageError("--which and --materials are for a schedule, and --project for a schedule or demands.")
    from dataclasses import replace

    from planner.service.commands import importing

    if project:
        choices["reading"] = replace(choices["reading"], defaults={**choices["reading"].defaults, "project": project})
    chosen, company = importing.Choices(**choices), actor()
    with progress_bar("Reading") as progress:
        read = importing.read_file(company, kind, bytes_of(file, chosen.skip_bad), chosen, progress)
    warn(read.table.warnings)
    report = say if form == "table" else tell
    if chosen.dry_run:
        for note in read.table.notes:
            report(note)
    with progress_bar("Storing") as progress:
        summary = done(importing.import_file(company, read, progress))
    for example in summary.examples:
        if chosen.dry_run or not example.startswith(("add", "count")):  # what is overwritten is always told
            report(f"  {example}")
    if made := summary.new_items:
        more = f" and {len(made) - _MOST_NAMED:,} more" if len(made) > _MOST_NAMED else ""
        report(f"New items: {', '.join(made[:_MOST_NAMED])}{more}.")
    tell_of_skipped(summary, read.choices)
    for sentence in summary.read_back:
        report(sentence)
    counts = {name: getattr(summary, name) for name in _COUNTS}
    if form != "table":
        return Output(form).show_rows(_COUNTS, [counts])
    outcome = ", ".join(f"{count:,} {name}" for name, count in counts.items() if count or name == "added")
    return say(
        f"Dry run, nothing was stored. It would give: {outcome}." if chosen.dry_run else f"Imported {kind}: {outcome}."
    )


def _import_schedule(
    file: str,
    project: str | None,
    which: str | None,
    form: str,
    reading: Any,
    dry_run: bool,
    replace: bool,
    **rest: Any,
) -> None:
    if not project:
        raise click.UsageError("Say whose schedule it is, with --project NAME.")
    materials, new_items, add = rest.pop("materials"), rest.pop("new_items"), rest.pop("add")
    past = [name for name in ("history", "overdue") if materials and rest.pop(name)]
    if len(past) > 1:
        raise click.UsageError("Give --history or --overdue, not both.")
    if unfit := [name for name, value in rest.items() if value is not None and value is not False]:
        raise click.UsageError(f"--{unfit[0].replace('_', '-')} is not for a schedule.")
    from planner.service.commands.materials.choices import MaterialChoices, item_terms_among
    from planner.service.commands.schedules import import_schedule

    reading, terms = item_terms_among(reading)
    chosen = MaterialChoices(materials, new_items, terms, past=past[0] if past else None, add=add)
    older = replace or given().force
    result = import_schedule(
        actor(), bytes_of(file), project, reading=reading, which=which, dry_run=dry_run, older=older, materials=chosen
    )
    show_slip(done(result), form, dry_run)


def tell_of_skipped(summary: "Summary", choices: "Choices") -> None:
    if summary.skipped:
        where = "would be written to" if choices.dry_run else "are in"
        tell(f"{summary.skipped:,} bad row(s) are passed over, and {where} {choices.skip_bad} with their causes.")


def _write_template(kind: str, output: Path | None) -> None:
    from planner.files import write_template

    if output and output.exists():  # it may be the one that someone has filled in
        raise click.BadParameter(f"{output} exists. Give a new name.", param_hint="--output")
    write_template(output, kind, sys.stdout)
    if output:
        tell(f"Wrote {output}. Fill it in, then: planner import {kind} {output}")


COMMANDS = [import_file]
